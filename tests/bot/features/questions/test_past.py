"""Questions about the past. On this list a minute and an SMS cost 0.09 €, also to Austria."""

from tests.support.logs import at

LOG = (
    "/call 030 23125001 10 min 15.11.", "/call 0171 3920001 20 min 20.11.",
    "/sms 0171 3920001 3 22.11.", "/call 0171 3920001 5 min 5.12.",
    "/call +43 1 2345678 7 min 10.12.", "/data 10 MB 12.12.",
)  # fmt: skip
ANSWERS = {
    # 33 × 0.09
    "Wie viel habe ich im November ausgegeben?": ("2,97 € ausgegeben", "01.11.2026 bis 30.11.2026"),
    # 103 blocks of 100 KB at 0.24 € per MB
    "Was habe ich diesen Monat für Daten ausgegeben?": ("Dafür hast du 2,41 €",),
    "Wie viele Minuten habe ich im November telefoniert?": ("30 min in 2 Anrufen",),
    "Wie viel habe ich im Oktober ausgegeben?": ("nichts eingetragen", "01.10.2026"),
    "Was war mein teuerstes Gespräch?": ("20 min, am 20.11.2026: 1,80 €",),
    "Wen rufe ich am häufigsten an?": ("häufigsten: 01713920001 (Handy), 2×, 25 min, 2,25 €",),
    "Was hat mich der Anruf nach Österreich gekostet?": ("10.12.2026: 0,63 €",),
    "Warum wurden 0,45 € abgebucht?": ("5 min, am 05.12.2026",),
    "Warum wurden 7 € abgebucht?": ("von 7,00 € kenne ich nicht",),
    "Zeig mal die letzten Anrufe": ("4 Posten, zusammen 3,78 €",),
    "Was hat mich Österreich bisher gekostet?": ("0,63 €",),
    "Und wie viel habe ich im November ausgegeben?": ("2,97 € ausgegeben",),
    "Bin zurück aus Spanien. Wie viel habe ich im November ausgegeben?": ("2,97 € ausgegeben",),
    "Bin wieder daheim. Was hat mich der Anruf nach Österreich gekostet?": ("0,63 €",),
    "Was kostet mich Internet in Österreich?": ("Wie viele Daten",),
    "3 MB in der Schweiz": ("Aufenthalt: Schweiz",),
    "Woran erinnern Sie mich jetzt alles?": ("keine Erinnerung",),
    "Was würden wir zu zweit sparen?": ("für eine Person",),
    "Wie viel habe ich im ersten Halbjahr 2026 ausgegeben?": ("kann ich nicht",),
    "mein bruder will auch wechseln, kann er seine nummer behalten?": ("kostenlos",),
    "Abrechnung für November": ("Abrechnung 01.11.2026 bis 30.11.2026",),
}


async def test_each_question_gets_its_own_figure(world):
    world.now, user = at("2026-12-19 10:00"), world.person(7)
    await user.say("/plan congstar-prepaid", "/topup 50", *LOG)
    for question, pieces in ANSWERS.items():
        answer = await user.say(question)
        assert [piece for piece in pieces if piece not in answer] == [], (question, answer)


async def test_a_travel_pack_counts_for_its_country(user):
    await user.say("es gibt ein Schweiz Paket, 1 GB für 4,99, gilt 7 Tage", "ja")
    await user.tap("Buchen")
    assert "4,99 € ausgegeben" in await user.say("Bin daheim. Was hat mich die Schweiz gekostet?")


async def test_a_former_provider_a_lapsing_number_and_a_wish_for_a_country(world):
    user = world.person(7, "en")
    await user.say("/myplan Lebara 14.99 € every 28 days, 20 GB", "/topup 20")
    await user.say("I switch to Penny Mobil Prepaid Smart on 10 May")
    await world.wait(days=7)
    # One fee of Lebara, on 4 May.
    assert "14.99 € at Lebara" in await user.say("how much did lebara cost me in total")
    said = await user.say("what happens if I just don't top up? will I lose my number?")
    assert "while the SIM is valid" in said and "§ 59" not in said
    said = await user.say("lohnt sich ein größerer tarif? am besten mit schweiz drin")
    assert said == "Switzerland: how many minutes a month do you call there?"


async def test_money_that_a_reading_shows_gone_counts_once(user):
    await user.world.wait(days=3)
    await user.say("/balance 10")
    assert "5,00 € ausgegeben" in await user.say("Wie viel habe ich diesen Monat ausgegeben?")
    # The late call explains 0.90 € of those 5 €.
    await user.say("/call 030 23125001 10 min gestern")
    answer = await user.say("Wie viel habe ich diesen Monat ausgegeben?")
    assert "5,00 € ausgegeben" in answer
    assert "verbraucht: 4,10 €" in answer


async def test_a_first_reading_reaches_back_to_the_start(user):
    await user.world.wait(days=30)
    await user.say("/balance 9")
    # 15 € on 4 May less 9 € on 3 June is 0.20 € a day. 28 of these 30 days lie in May.
    assert "5,60 €" in await user.say("Was habe ich im Mai ausgegeben?")
    assert "0,40 €" in await user.say("Was habe ich im Juni ausgegeben?")
