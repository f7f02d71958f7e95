"""Sentences about several people, and figures beside a top-up that are no top-up."""

import pytest

from bot.words.subjects.entries.objections import Role, read_objection
from bot.words.subjects.entries.top_ups import balance_after_top_up
from bot.words.subjects.groups import Group, group_in, is_on_each, plans_of_two


@pytest.fixture
async def parent(world):
    """On 4 May: 22 € a month of their own, and two children with 20 € each before their fees."""
    user = world.person(7)
    await user.say("/myplan 22 € im Monat Allnet 25 GB auf Rechnung")
    for name, fee in (("Lena", "9,99"), ("Tim", "8,99")):
        await user.say(f"/sim {name}", f"/myplan {fee} € 28 Tage Allnet 15 GB", "/topup 20")
    return user


def test_a_request_to_add_them_drops_neither_of_two():
    said = "Meine Frau hat Telekom und mein Sohn Aldi Talk. Kannst du die mit aufnehmen?"
    assert plans_of_two(said) == ("Meine Frau hat Telekom", "mein Sohn hat Aldi Talk")


async def test_we_both_and_the_kids(parent):
    # 22 + 9.99 + 8.99
    for text in ("Was haben wir im Mai insgesamt ausgegeben?", "What did the family spend in May?"):
        assert (await parent.say(text)).startswith("Zusammen 40,98 €")
    assert (await parent.say("Und im April?")).startswith("Über diese Zeit weiß ich nichts")
    assert "Zusammen 18,98 €" in await parent.say("Was haben die Kinder im Mai ausgegeben?")
    assert (await parent.say("Was habe ich im Mai ausgegeben?")).startswith("📱")
    assert "Zusammen 40,98 €" in await parent.say("nein, alle drei zusammen im Mai")
    # 511.42 (see below) - 3 × 12 × 8.99
    assert "spart ihr 187,78 €" in await parent.say("Was sparen wir mit simplytel Allnet 30 GB?")
    # (22 - 8.99) × 12, and 9.99 × 365 ÷ 28 - 8.99 × 12
    for who, saving in (("ich wechsle", "156,12 €"), ("Lena wechselt", "22,35 €")):
        asked = f"Was sparen wir mit simplytel Allnet 30 GB, wenn {who}?"
        assert f"spart ihr {saving}" in await parent.say(asked)
    assert "verfällt mit dem Zeitraum nicht" in await parent.say("Verfallen Lenas Daten?")
    # 22 × 12 + (9.99 + 8.99) × 365 ÷ 28
    assert "511,42 € im Jahr" in await parent.say("Was zahlen wir alle im Jahr?")
    assert "511,42 € im Jahr" in await parent.say("Was zahlen wir zusammen?", "Und im Jahr?")
    assert "Mit welcher" in await parent.say("Geht es für die Kinder billiger?")
    assert "Je 15,00 € für Lena und Tim?" in await parent.say("hab beiden 15 euro aufgeladen")
    await parent.say("ja")
    # 20 − fee + 15
    assert "25,01 €" in await parent.say("/balance Lena")
    assert "26,01 €" in await parent.say("/balance Tim")
    for text in ("hab jeweils 15 aufgeladen", "ok I put 15 on each"):
        assert "Je 15,00 € für Lena und Tim?" in await parent.say(text)
    await parent.say("ja")
    assert "40,01 €" in await parent.say("/balance Lena")
    assert "41,01 €" in await parent.say("/balance Tim")
    for text in ("I top up 15 each month", "two vouchers, 15 each", "zweimal je 15 aufgeladen"):
        assert not is_on_each(text)


async def test_a_balance_is_no_top_up_and_a_correction_follows_its_entry(parent):
    answer = await parent.say("Lena hat längst selber aufgeladen, sie hat jetzt 6,20")
    assert "Guthaben: 6,20 €" in answer and "aufgeladen" not in answer
    await parent.say("Lena hat 7,30 aufgeladen", "nein nicht aufgeladen, 7,30 ist ihr Guthaben")
    assert "Guthaben: 7,30 €" in await parent.say("/balance Lena")
    assert "Aufladung 7,30" not in await parent.say("/history Lena")
    await parent.say("Lena hat 5 Euro aufgeladen", "nein, doch nicht aufgeladen")
    assert "Guthaben: 7,30 €" in await parent.say("/balance Lena")
    assert "Guthaben: 11,01 €" in await parent.say("/balance Tim")


async def test_the_second_of_two_plans_waits_behind_a_button(user):
    first = await user.say("Meine Tochter Lena hat Aldi Talk S und mein Sohn Tim Lidl Connect")
    assert "📱 Lena" in first and "ALDI TALK" in first
    assert "Lidl Connect hat Tim?" in await user.tap("nächsten Person")
    assert "In der Summe fehlt Lena" in await user.say("/sim")


async def test_a_top_up_asks_for_the_new_expiry(world, user):
    answer = await user.say("Zuletzt aufgeladen habe ich im Februar, 15 Euro")
    assert "schon in deinem Guthaben" in answer and await user.balance() == "15,00 €"
    await user.say("Wann verfällt meine Karte?", "30.6.2026")
    await world.wait(days=1)
    assert "Bis wann gilt deine SIM jetzt?" in await user.say("10 Euro aufgeladen")
    assert "gilt bis 30.06.2027" in await user.say("30.6.2027")
    await world.wait(days=1)
    assert "Macht nichts" in await user.say("/topup 5", "weiß ich nicht")
    assert "06.11.2026" in await user.tap("Alle 6 Monate")


def test_the_words():
    for text in ("Lena topped up, she now has 6.20", "hab aufgeladen, jetzt sind 6,20 € drauf"):
        assert balance_after_top_up(text) == (62000, "")
    assert balance_after_top_up("15 aufgeladen und jetzt hab ich 21") == (210000, "15 aufgeladen")
    for text in ("Lena hat jetzt 15 Euro aufgeladen", "aufgeladen, jetzt 15", "topped up, its 15"):
        assert not balance_after_top_up(text)
    assert read_objection("no, not a top-up, 6.20 is her balance") == (
        Role.LEFT,
        Role.ADDED,
        "6.20",
        True,
    )
    assert not read_objection("Mein Guthaben ist 21,40")
    assert group_in("topped up both with 15 euros") == Group.BOTH
    for text in ("Anrufe mit den Kindern", "alle 4 Wochen", "zeig alle Anrufe", "spent in the US"):
        assert group_in(text) is None


async def test_warnings_claim_no_usage_and_no_debit_day_that_nobody_gave(world):
    user = world.person(7, "en")
    await user.say("/myplan 8,99 € 28 Tage Allnet 15 GB", "/topup 18.01")
    await world.wait(days=29)
    # 8.99 − (18.01 − 2 × 8.99)
    assert "needs 8.96 € more" in user.read()
