"""A question changes nothing, and a correction changes only the entry that it can mean."""

import pytest

from bot.words.meaning import Vocabulary
from bot.words.messages.questions import only_asks
from bot.words.messages.sentence import read_sentence
from bot.words.messages.wording.dictation import as_written, in_euros
from engine.money import EURO
from tests.support.logs import at

NOW = at("2026-12-19 12:00")


@pytest.mark.parametrize(
    ("text", "asks"),
    [
        ("how do i get my 41 cents back from aldi lol", True),
        ("hm, sind das 12 Cent nach Indien?", True),
        ("india is 12 cents?", True),
        ("hab noch 12 euro reicht das?", False),
        ("Da steht nur noch 17,10. Wo ist das Geld hin?", False),
        ("Kannst du 15 Euro eintragen?", False),
        ("15 aufgeladen", False),
        ("hab gekündigt, wann endet der Vertrag?", False),
        ("I cancelled. When does it end?", False),
        ("can u log a 15 euro top-up", False),
    ],
)
def test_a_message_that_only_asks(text, asks):
    assert only_asks(text) == asks


@pytest.mark.parametrize(
    ("text", "euros"),
    [
        ("wieviel muss ich aufladen mit den 2 paketen", 0),
        ("reicht es wenn ich 2 reisepakete buche", 0),
        ("how much do I top up for 3 kids", 0),
        ("20 für die Kinder aufgeladen", 20),
    ],
)
def test_a_count_is_no_sum(text, euros):
    assert (read_sentence(text, NOW, Vocabulary()).amount or 0) == euros * EURO


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("15 Euro aufgeladen, hatte nur vergessen es zu schreiben", "15 Euro aufgeladen"),
        ("Hab 20 aufgeladen, aber noch nicht eingetragen", "Hab 20 aufgeladen"),
        ("I topped up 15, I just didn't tell you", "I topped up 15"),
        ("25 aufgeladen, bitte nicht eintragen", None),
        ("25 aufgeladen, hast du das nicht eingetragen", None),
        (
            "Das war Festnetz bei meiner Schwester, kein Handy",
            "Das war Festnetz bei meiner Schwester",
        ),
        ("15 quid of that is the phone, sorry 15 euros", "15 euros of that is the phone"),
    ],
)
def test_what_denies_no_deed_is_left_out(text, meant):
    assert as_written(in_euros(text)) == (meant or text)


async def test_questions_and_corrections_in_a_household(world):
    world.now, user = NOW, world.person(8, "en")
    await user.say(
        "I'm on o2, 34.99 a month for 50 gigs, signed 10 March 2025 for two years", "yes"
    )
    await user.say("my contract began on 3 June 2023")
    assert "began on 3 Jun 2024" in await user.say("no, 2024 not 2023")
    await user.say("my billing day is the 1st", "bought a day pass for 7.50", "when can I cancel?")
    # 34.99 + 7.50
    assert "42.49 €" in await user.say("yes enter the 7.50")

    await user.say("/sim add Paul", "/plan Paul congstar-smart-m", "/topup Paul 50")
    await user.say("my billing day is the 3rd")
    reply = await user.say("No, I meant Paul. How long will Paul's credit last?")
    assert "Undone" not in reply and "40.01 €" in reply  # 50 − 9.99
    assert "Applied" not in await user.say("Paul came with 10 euro credit, now there's 1.01 on it")
    await user.say("is there something cheaper for Paul at 1 GB a month")
    assert "Balance: 1.01 €" in await user.say("Yes please put 1.01")
    await user.say("Paul called Austria for 20 minutes", "Mobile", "Paul's balance?")
    assert "Call to a landline" in await user.say("that was his aunt's landline, not a mobile")


async def test_a_question_changes_no_price(world):
    world.now, user = NOW, world.person(8, "en")
    await user.say("/plan congstar-prepaid")
    await user.say("/compare ALDI 9.99 every 4 weeks, 25 GB, unlimited calls and SMS", "10 GB")
    reply = await user.say("with aldi it is 15 cents a minute to India")
    assert reply.startswith("✅ Saved") and "Undo" in user.received[-1].labels
    reply = await user.say("how do i get my 41 cents back from aldi lol")
    assert "0.41 €" not in reply and "provider" in reply
    reply = await user.say("does aldi charge 20 cents a minute to India")
    assert "✅" not in reply and "reads as a question" in reply
    assert "replace it?" in await user.say("no", "topped up 25", "balance", "I only topped up 10")
    await user.say("no", "got 5 euro bonus")
    assert "Log a top-up: 5.00 €" in user.received[-1].labels
    assert "cannot count “2 packs”" in await user.say("how much to top up with 2 packs")


async def test_second_thoughts_in_a_few_words(world):
    world.now, user = NOW, world.person(8)
    await user.say("Ich habe Aldi Talk S", "ja", "23,40", "6.12.")
    assert "noch nichts geändert" in await user.say("rückgängig")
    assert "erledigt" not in await user.say("Nicht 50, sondern 15 Euro habe ich heute aufgeladen")
    assert "3×" in await user.say("5 sms geschickt", "zwei davon gingen gar nich raus, also nur 3")
    await world.wait(days=2)
    assert "am 20.12.2026" in await user.say("20 aufgeladen", "war gestern")
    assert "löschen?" in await user.say("doch nicht")
    assert "ersetzen?" in await user.say(
        "nein", "guthaben", "ich hab nicht 20 sondern 25 aufgeladen"
    )
    assert "Aufladung eintragen: 10,00 €" in await user.say("nein", "es waren 10 nicht 20")
    assert "kein Preis" not in await user.say("nein", "rechnung war 30")
    assert "01.11.2026" not in await user.say("ausgaben november", "nächste rechnung")
    await user.say("hab 30", "nee 13")
    assert "Mein Guthaben ist 13,00 €" in user.received[-1].labels

    his = "mein mann hat auch aldi, den L, und braucht 12 gb. was wär für den am besten?"
    assert "Welche SIM" in await user.say("ich brauch 6 gb im monat", his)
    await user.tap("Nichts ändern")
    await user.say("Mein Sohn Max hat Penny Mobil Prepaid Smart", "ja", "4", "1.12.")
    assert "Zurückgenommen" not in await user.say("Max hat 10 aufgeladen", "nee 20", "nee ich")
    assert "Es gilt wieder: Aufladung 10,00 €" in await user.say("rückgängig")
    reply = await user.say("Max hat 15 aufgeladen", "nee ich")
    assert "Guthaben: 14,00 €" in reply  # 4 + 10
    reply = await user.say("Max hat 5 aufgeladen", "nein, für mich. Wie lange reicht es?")
    assert "nur deine Frage" in reply and "nach einer Frage" not in reply
    await user.say("nein", "Max wechselt am 1. März zum congstar Jahrespaket")
    assert "Zurückgenommen" in await user.say("nein, für mich")
    assert "Jahrespaket" not in await user.say("wann ist die nächste Abbuchung von Max?")
