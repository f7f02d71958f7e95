"""No value that a message states vanishes, and a sum's role suits the account."""

import pytest

from bot.words import Intent, Vocabulary, read_amount, read_message, read_profile, values_in
from bot.words.subjects.entries.unread import unread_in
from bot.words.subjects.reminders import asks_for_removal
from bot.words.subjects.stated import missing_from, stated_in, with_another
from engine.money import EURO
from tests.support.logs import at

NOW = at("2026-12-19 12:00")


@pytest.mark.parametrize(
    ("text", "reply", "missing"),
    [
        ("they say it ends 30 April", "It ends on 9 Apr 2027.", ["30 April"]),
        ("they say it ends 30 April", "It ends on 30 Apr 2027.", []),
        ("4,99 abgezogen", "Guthaben: 14,99 €", ["4,99"]),
        ("elf Euro vierzig", "Guthaben: 11,40 €", []),
        ("1500 MB verbraucht", "Daten, 1,46 GB", []),
        ("eine halbe Stunde nach Indien", "Anruf, 30 min", ["Indien"]),
        ("nicht 15 Euro, sondern 20 Euro", "20,00 € aufgeladen", []),
        ("bin in Basel, vor 5 Minuten 15 € aufgeladen", "15,00 € aufgeladen", []),
    ],
)
def test_values_that_a_reply_does_not_show(text, reply, missing):
    found = missing_from(reply, stated_in(text, NOW), NOW, {"IN": "Indien", "CH": "Schweiz"}.get)
    assert [value.words for value in found] == missing
    assert all(with_another(text, value) not in (None, text) for value in found)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("so 23 Euro 40 sind noch drauf", [(Intent.READING, read_amount("23,40"))]),
        ("my balance is 13.21, I didnt call anyone", [(Intent.READING, read_amount("13,21"))]),
        ("12.50 and 9gb left", [(Intent.READING, read_amount("12,50"))]),
        ("30 Euro aufgeladen, nein Entschuldigung, es waren nur 15", [(Intent.TOPUP, 15 * EURO)]),
        ("I topped up 30, no sorry, it was 15", [(Intent.TOPUP, 15 * EURO)]),
        (
            "phone says 6.10, and I just bought a 20 euro voucher and put it on",
            [(Intent.READING, read_amount("6.10")), (Intent.TOPUP, 20 * EURO)],
        ),
        ("hab vergessen, vorgestern 10 min telefoniert", [(Intent.LOG, None)]),
        ("doch nicht, mach rückgängig", [(Intent.UNDO, None)]),
        ("actually I still have 14 gigs, was on wifi", [(Intent.READING, None)]),
        ("hab leon 7 mal gesimst der lappen antwortet nich", [(Intent.LOG, None)]),
        ("was on wifi all week so 12 gb", [(Intent.READING, None)]),
        ("hab 2x 10 min telefoniert, einmal war aber Mailbox", [(Intent.LOG, None)]),
        ("also ja oder nein?", [(Intent.UNKNOWN, None)]),
        (
            "Bevor ich die 30 Euro aufgeladen hab, hatte ich 13 Minuten den Arzt angerufen",
            [(Intent.TOPUP, read_amount("30")), (Intent.LOG, None)],
        ),
    ],
)
def test_no_part_is_dropped(text, meant):
    found = read_message(text, NOW, Vocabulary())
    assert [(each.best.intent, each.best.amount) for each in found] == meant


@pytest.mark.parametrize(
    ("text", "days"),
    [
        # It is Saturday, the 19th.
        ("I called mum 10 min on monday and 20 min on tuesday", [14, 15]),
        ("I talked to mum in nigeria 45 min on sunday and 35 min the sunday before", [13, 6]),
        ("I called 10 min on wednesday and 5 min the day before", [16, 15]),
        ("hab gestern 20 min telefoniert und am Montag auch eine Stunde", [18, 14]),
    ],
)
def test_a_listed_call_is_in_the_past_too(text, days):
    found = [each.best for each in read_message(text, NOW, Vocabulary())]
    expected = [(Intent.LOG, at(f"2026-12-{day:02} 12:00")) for day in days]
    assert [(each.intent, each.usage.time) for each in found] == expected


@pytest.mark.parametrize(
    "text",
    [
        "after the 100 minutes its 15 cents",
        "ich hab doch gesagt 6 gb. jetzt sinds noch 3,5",
        "krieg ich meine 11 euro guthaben zurück?",
    ],
)
def test_a_price_or_a_volume_is_no_balance(text):
    meanings = (each for found in read_message(text, NOW, Vocabulary()) for each in found.meanings)
    assert not any(each.intent == Intent.READING and each.amount for each in meanings)


@pytest.mark.parametrize(
    ("text", "gigabytes"),
    [
        ("why would I need 100GB? isnt there a smaller one", None),
        ("ich brauche keine 50 GB", None),
        ("100 GB sind zu viel, ich brauche 8", 8),
        ("Die 40 GB waren nur für Februar, normal brauch ich 22", 22),
        ("I never use more than 5 GB", 5),
        ("Emre kommt mit den 2 GB nie hin, er braucht eher 8. Was gibt es bis 10 Euro?", 8),
        ("hab 20 gb, brauche aber nur 3", 3),
        ("keine ahnung so 8 gb", 8),
        ("10 gb no contract", 10),
    ],
)
def test_a_doubted_volume_is_no_usage(text, gigabytes):
    assert read_profile(text).kb == (gigabytes and gigabytes * 1024**2)


def test_a_range_an_interval_and_a_removal():
    assert values_in("maybe 8 or 9 gigs", NOW, None) == ["9 gigs"]
    text = "Wehen alle fünf Minuten, also hab ich die Frau angerufen und 17 Minuten geredet"
    assert 300 not in [each.best.usage.seconds for each in read_message(text, NOW, Vocabulary())]
    assert asks_for_removal("I don't need the reminder on 30 January")
    assert not asks_for_removal("die Erinnerung bitte nicht löschen")


async def test_a_change_waits_while_a_value_is_unused(world):
    world.now, user = NOW, world.person(8)
    await user.say("/start")
    await user.tap("ALDI TALK", "Tarif S")
    await user.say("ja", "so 23 Euro 40 sind noch drauf")
    reply = await user.say("am 6.12., da hatte ich 3 GB")
    assert reply.startswith("„3 GB“ kann ich nicht zuordnen") and "✅" not in reply
    assert "Wann wurde" in await user.tap("Nichts ändern")
    await user.say("am 6.12., da hatte ich 3 GB")
    # 28 days after 6 December.
    assert "03.01.2027" in await user.say("ja")
    assert await user.balance() == "23,40 €"

    reply = await user.say("ich hab am 20.12. 15 euro aufgeladen")
    assert "nehme den 20.12.2025 an" in reply and "✅" not in reply
    reply = await user.say("Wie viel Guthaben habe ich?")
    assert "noch nicht eingetragen" in reply and "23,40 €" in reply

    assert "9,99" not in await user.say("Wann ist die nächste Abbuchung bei 45 Minuten?")
    assert "„45 Minuten“ habe" in await user.tap("Ohne das antworten")
    assert "berücksichtigt" not in await user.say("morgen lade ich 15 Euro auf")

    await user.say("Ich habe keinen zusätzlichen Verbrauch, nur die 9,99")
    assert "Übernehmen" not in user.labels
    assert "Dein Anbieter zeigt" not in await user.say("Auf der Rechnung steht 47,98")
    said = "Bin jetzt in Basel. Es kam eine SMS, dass 4,99 für ein Internetpaket abgezogen wurden"
    assert "18,41 €" in await user.say(said, "ja")  # 23.40 - 4.99

    await user.say("/remind 30.1. Koffer", "/remind 30.1. Pass", "/remind 5.1. Oma")
    assert "Oma" not in await user.say("Nein! Lösch die Erinnerungen vom 30. Januar")
    assert "Koffer" not in await user.say("/remind")
    assert "Am 09.01.2027 steht keine" in await user.say("lösch die Erinnerung am 9. Januar")
    await user.say("und die Erinnerung am 5. Januar kann weg")
    assert "05.01." not in await user.say("/remind")

    await user.say(
        "erinner mich am 7.1. und am 20.1. ans Aufladen", "nein, um 9", "lieber am 22.1."
    )
    listed = await user.say("/remind")
    assert "Aufladen: am 07.01.2027 um 10:00" in listed and "20.01." not in listed
    assert "Aufladen: am 22.01.2027 um 09:00" in listed


async def test_what_is_only_noted_is_a_change_too(world):
    world.now, user = NOW, world.person(8)
    await user.say("Ich habe Aldi Talk S", "ja", "23,40", "6.12.")
    await user.say("Ich telefoniere 200 Minuten im Monat", "Ich telefoniere 50 Minuten im Monat")
    await user.tap("Rückgängig")
    assert "200 min" in await user.say("Ich telefoniere 80 Minuten im Monat nach Indien")
    both = await user.say("Hab 5 min telefoniert. Erinner mich morgen ans Aufladen")
    assert "Indien" in both and "⏰" in both
    assert "5 min: 0,00 €" in await user.tap("Eintragen: 5 min, Deutschland")
    await user.say("lösch die Erinnerung", "erinner mich morgen ans Aufladen", "rückgängig")
    assert "keine Erinnerung" in await user.say("/remind")
    assert await user.balance() == "23,40 €"

    assert "3,00 €" in await user.say("warn mich unter 5 Euro", "nein, 3")
    assert "30 GB" in await user.say("Ich brauche 3 GB im Monat", "Nein, 30")
    await user.say("Ich brauche 8 GB. Zahle ich zu viel?")
    assert "0,12 €" in await user.say("die App sagt, Indien kostet 12 Cent die Minute")
    assert "13,60 €" in await user.say("Die App sagt, ich habe nur noch 9,80. Wieso denn das?")
    assert "berücksichtigt" not in await user.say("ne esim für 14 euro für den urlaub geholt")
    assert "Guthaben: " in await user.say("back from India, what's my balance?")
    await user.say("hab 50 gb für 49,99 nachgekauft")
    assert "Für dein Paket fehlen" in await user.tap("Ja, eintragen")
    assert (await user.say("sind die 50 gb jetzt drin?")).startswith("Nein, noch nicht.")
    await user.say("10 € aufgeladen")
    assert "aufgeladen" not in await user.say("die erste Aufladung waren 25 Euro")
    await user.say("nein", "5 € aufgeladen")
    assert "Korrigiert" not in await user.say("nein, die Gebühr ging von den 20 ab, nicht 9,99")


@pytest.mark.parametrize(
    ("text", "is_costly", "unread"),
    [
        ("20 Euro aufgeladen. Also im Traum.", False, ["Also im Traum"]),
        ("20 Euro aufgeladen, auf meine Bahncard", False, ["auf meine Bahncard"]),
        ("Ach du Schreck. 15 Euro aufgeladen, danke", False, []),
        ("topped up 100 and he has the year plan now", False, ["he has the year plan now"]),
        ("15 Euro aufgeladen. Vielen Dank im Voraus.", False, []),
        ("rang mum 10 mins. She is well.", False, []),
        ("Meine Frau will, dass ich den Vertrag kündige", True, ["Meine Frau will"]),
    ],
)
def test_clauses_that_nothing_has_read(text, is_costly, unread):
    assert unread_in(text, NOW, Vocabulary(), is_costly=is_costly) == unread


async def test_a_doubtful_change_is_read_back(world):
    world.now, user = NOW, world.person(8)
    await user.say("/plan congstar-prepaid", "/topup 50", "/book surf-500")
    refusal = "Mein Schwiegersohn will, dass ich die Surf Flat kündige. Einen Teufel werde ich tun."
    assert "Gebucht, verlängert sich" in await user.say(refusal, "zeig die Surf Flat 500")
    for text in (
        "Kündige die Surf Flat. Einen Teufel werde ich tun.",
        "Mein Guthaben ist 825 Euro",
        "150 € aufgeladen",
    ):
        reply = await user.say(text)
        assert "noch nichts geändert" in reply and "✅" not in reply
    assert "190,10 €" in await user.say("ja")  # 50 - 9.90 + 150
    assert "↩️" not in await user.say("10 € aufgeladen", "dont undo that")
    assert "nicht sicher" in await user.say("15 Euro sind jetzt drauf")
    await user.say("/compare Lycamobile 19,99 € 28 Tage Allnet 15 GB")
    reply = await user.say("hab 30 Euro auf die Lyca aufgeladen")
    assert "Du nennst Lycamobile" in reply and "✅" not in reply


async def test_a_rough_balance_and_an_early_reading_outlast_the_set_up(world):
    world.now, user = NOW, world.person(8)
    await user.say("ich habe ALDI TALK Tarif S", "ja", "weiß ich nicht genau, so 12 Euro")
    await user.say("noch 6 GB", "/balance")
    await user.tap("Abbuchungstag")
    await user.say("5.12.")
    reply = await user.say("/balance")
    assert "12,00 €" in reply and "6 GB von 25 GB bis 02.01.2027" in reply
    await world.wait(seconds=60)
    await user.say("noch 5 GB", "jetzt nur noch 3,5")
    assert "Mein Guthaben ist 3,50 €" in user.labels
    for text in ("wann ist die nächste Abbuchung?", "/balance"):
        assert "„jetzt nur noch 3,5“ ist noch nicht eingetragen" in await user.say(text)
    await user.say("1 GB verbraucht")
    assert "24 GB" in await user.say("nein, 1 GB insgesamt")  # 25 - 1
    assert "📝" not in await user.say("/balance")
    await user.say("ich brauche 8 GB im Monat")
    assert "20 GB im Monat statt mit 8 GB" in await user.say("welcher Tarif passt für 20 GB?")
    await user.say("/balance 3")
    await world.wait(days=16)
    await user.say("/balance")
    await user.tap("Läuft schon")
    assert "30.01.2027" in await user.say("2.1.")  # 28 days later

    reply = await user.say("ich war vom 5. bis 12. Dezember in der Türkei")
    assert "vorbei" in reply and "2027" not in reply
    assert "SIM gilt" not in await user.say("gültig bis 30. Januar")  # the period's end
    await user.say("/balance 12", "schweiz kostet 12 cent pro minute")
    await user.say("ich telefoniere 20 min pro woche in die schweiz")
    # 26 days at 2.40 € a week leave about 3 € of the 12 €, too little for 9.99 € on 30 January.
    for _ in range(2):
        await world.wait(days=28)
        assert "30.01.2027 ist vermutlich gescheitert" in await user.say("/balance")
