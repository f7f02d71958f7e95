"""Which SIM a sentence reaches while another one is selected."""

import pytest


@pytest.fixture
async def parent(world):
    """A contract of their own, Lena with 20 − 9.99 € at Lidl, and Tim, who is selected."""
    user = world.person(7)
    await user.say("/myplan congstar 22 € im Monat Allnet 25 GB auf Rechnung")
    for name, plan in (("Lena", "Lidl Connect 9,99"), ("Tim", "8,99")):
        await user.say(f"/sim {name}", f"/myplan {plan} € 28 Tage Allnet 15 GB", "/topup 20")
    return user


async def test_my_and_a_provider_and_a_name_pick_their_sim(parent):
    for text, name in (
        ("wann kann ich meinen eigenen Vertrag kündigen?", "Meine SIM"),
        ("nicht Tims, meinen congstar Vertrag will ich kündigen", "Meine SIM"),
        ("how much data is left on my phone?", "Meine SIM"),
        ("wann wird bei congstar abgebucht?", "Meine SIM"),
        ("Hab Lena 15 Euro aufgeladen", "Lena"),
        ("Wie viel Guthaben hat Lena?", "Lena"),
        ("und bei mir?", "Meine SIM"),
        ("I topped up Lena with 5 from my card", "Lena"),
        ("10 min mit Lena telefoniert", "Tim"),
        ("hab bei Lidl 15 Euro aufgeladen", "Tim"),
    ):
        assert (await parent.say(text)).startswith(f"📱 {name}"), text


async def test_an_objection_moves_the_entry(parent):
    await parent.say("15 Euro aufgeladen", "nein, nicht Tim, das war für Lena")
    # 20 − 8.99, and 20 − 9.99 + 15
    assert "Guthaben: 11,01 €" in await parent.say("/balance")
    assert "Guthaben: 25,01 €" in await parent.say("/balance Lena")


async def test_a_new_relative_gets_no_one_elses_sim(parent):
    # A son without a name could be Tim.
    assert "Welche SIM" in await parent.say("Mein Sohn hat fraenk für 10 Euro")
    assert (await parent.say("Und mein Sohn Paul hat fraenk für 10 Euro")).startswith("📱 Paul\n")


async def test_a_question_for_the_children_is_answered_for_each(parent):
    answer = await parent.say("Wir fahren 10 Tage nach Italien, kostet das für die Kinder extra?")
    assert "📱 Lena" in answer and "📱 Tim" in answer and "Meine SIM" not in answer


async def test_a_doubtful_data_reading_is_asked_about(parent, world):
    assert "mehr als die 15 GB" in await parent.say("noch 40 GB übrig")
    await parent.say("Wie viel Datenvolumen ist noch da?")
    await parent.tap("Stand vom Handy")
    assert "Was meinst du?" in await parent.say("12,04")


async def test_an_old_question_is_not_repeated(parent, world):
    await parent.say("/topup")
    await world.wait(days=1)
    assert "Wie viel hast du" not in await parent.say("blubb blubb")


async def test_a_pack_moves_to_its_owner_and_waits_for_its_first_day(parent):
    await parent.say("I bought a Switzerland pass, 9.99 for 7 days 3GB")
    answer = await parent.say("no not his, mine. and it starts on the 27th")
    assert "📱 Meine SIM\nEin Paket trage ich erst ein, wenn es läuft. Am 27.05.2026" in answer
