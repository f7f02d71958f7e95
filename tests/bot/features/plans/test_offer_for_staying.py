"""An offer for staying, a price rise and a sum for later. The world begins on 4 May 2026."""

PLAN = "/myplan Vodafone 29,99 € im Monat Allnet 50 GB 24 Monate Laufzeit auf Rechnung"


async def test_an_offer_keeps_what_it_leaves_out_and_takes_the_objection(world):
    user = world.person(7)
    await user.say(PLAN, "/contract seit 15.03.2025", "Zahle ich zu viel? Ich brauch so 18 GB")
    answer = await user.say("Die bieten mir 24,99 im Monat wenn ich um 2 Jahre verlängere")
    # 12 × (29.99 € - 24.99 €)
    for part in ("50 GB inklusive", "Telefon-Flat", "60,00 € im Jahr günstiger"):
        assert part in answer
    answer = await user.say("Nein, das ist der gleiche Tarif wie jetzt, mit 50 GB und Flat")
    assert "60,00 € im Jahr günstiger" in answer
    assert "60 GB" in await user.say("nein, das hat 60 GB")
    assert "Angaben: 18 GB" in await user.say("ja")
    assert "Angaben: 20 GB" in await user.say("nein, ich brauche 20 GB")
    answer = await user.say("Wenn ich verlängere, 6 Monate 9,99 und danach 24,99, 60 GB. Soll ich?")
    assert "anfangs 6× 9,99 €" in answer and "würdest du mehr sparen" in answer
    two = "ohne 1&1-Netz und o2-Netz"
    assert two in await user.say("Was gibts günstigeres? Muss aber Telekom oder Vodafone Netz sein")
    assert two in await user.say("nur Vodafone Netz", "Telekom Netz geht auch")
    assert "Gespeichert" in await user.say("mein Tarif hat 55 GB", "Wann komm ich raus?", "ja")
    await user.say("/myplan Option 14,99 € 7 Tage 3 GB", "/book Meine Option 1")
    assert "Welche Option" in await user.say("Die soll sich nicht verlängern")
    stays = await user.say("Ich bleibe lieber bei Vodafone. Erinnere mich am 1. Juni ans Kündigen")
    assert "01.06.2026" in stays and "je 30 Tage" not in stays
    assert "1. Vodafone" in await user.say("Ich will bei Vodafone bleiben, was ist günstiger?")


async def test_a_plan_without_a_fee_is_left_on_a_later_day(world):
    user = world.person(7)
    await user.say(
        "/myplan Tchibo 9 Cent pro Minute", "/balance 30", "ich telefoniere 200 min im Monat"
    )
    # 200 × 0.09 € × 365 / 30, less 7.99 € × 365 / 28
    assert "114,84 €" in await user.say("/compare Tchibo Prepaid 7,99 € 28 Tage Allnet-Flat")
    await user.say("Das mache ich, aber erst ab dem 10. Mai")
    assert "Am 10.05.2026 wechselst du" in await user.tap("Ab 10.05.2026")
    await world.wait(days=4)
    await world.wait(days=4)
    assert "114,84 € im Jahr" in await user.say("Was habe ich seit dem Wechsel gespart?")


async def test_a_price_rise_opens_a_way_out_and_counts_in_a_later_sum(world):
    user = world.person(7)
    await user.say(PLAN, "/contract seit 15.03.2023", "Ich habe gekündigt")
    await user.say("Ich möchte einen zweiten Vertrag für meine Frau anlegen")
    await user.say("o2 Mobile M, 24,99 im Monat, 30 GB, seit 1. Juni 2023, waren 2 Jahre Laufzeit")
    await user.say("Meine Frau hat Post von o2, ab 1. August kostet ihr Vertrag 27,99")
    await user.tap("Speichern")
    assert "§ 57 TKG" in await user.say("Darf sie wegen der Preiserhöhung sofort kündigen?")
    assert "§ 57 TKG" in await user.say("Hat sie ein Sonderkündigungsrecht?")
    # His contract ends on 4 June.
    assert "Zusammen 24,99 €" in await user.say("Was zahlen wir ab Juli zusammen im Monat?")
    await user.say("Ich nehme dann ab 5.6. das congstar Jahrespaket")
    # 100 € / 12 + 27.99 €
    assert "Zusammen 36,32 €" in await user.say("Was zahlen wir ab August zusammen im Monat?")
    # 29.99 € + 24.99 €
    today = await user.say("Was zahlen wir zusammen im Monat?")
    assert "Zusammen 54,98 €" in today and "ab 01.08.2026: 36,32 €" in today
    assert (await user.say("Hab gekündigt, für meine Frau auch")).count("gekündigt zum") == 2
    assert "Frau: fehlt in der Summe" in await user.say(
        "Was zahlen wir ab August zusammen im Monat?"
    )
