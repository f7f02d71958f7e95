"""Whom a sentence is about, and wishes, corrections and set-up in people's own words."""

import pytest

from bot.words import read_wishes

NETWORKS = {"o2": ("o2",), "telekom": ("Telekom",), "vodafone": ("Vodafone",)}
FINN = ("Er hat den Smart S für 7,99 alle vier Wochen mit 15 GB", "11,50", "letzten Montag")
CONTRACT = ("I have congstar, 22 a month, unlimited calls, 25 GB", "yes")


@pytest.mark.parametrize(
    ("text", "network", "avoided"),
    [
        ("nix mehr mit laufzeit und nich wieder o2 netz", None, ("o2",)),
        ("kein bock mehr auf o2 netz", None, ("o2",)),
        ("I am sick of the o2 network", None, ("o2",)),
        ("o2 netz nie wieder", None, ("o2",)),
        ("ich würde nicht unbedingt das o2 netz nehmen", None, ()),
        ("ohne laufzeit im telekom netz", "telekom", ()),
        ("telekom netz und nicht o2", "telekom", ()),
        ("nicht mehr als 10 euro im telekom netz", "telekom", ()),
    ],
)
def test_a_denied_network_is_never_the_wish(text, network, avoided):
    wishes = read_wishes(text, NETWORKS)
    assert (wishes.network, wishes.avoided) == (network, avoided)


@pytest.fixture
async def parent(user):
    await user.say("Finn hat Lidl Connect")
    await user.tap("Neue SIM")
    await user.say(*FINN)
    return user


async def test_a_follow_up_stays_with_the_sim_and_the_set_up_does_not(world, parent):
    await world.wait(days=1)
    assert "📱 Meine SIM" in await parent.say("Guthaben?")
    await parent.say("Hab Finn gerade 15 Euro aufgeladen")
    assert "📱 Finn" in await parent.say("Sein Datenvolumen ist fast leer, er hat nur noch 9 GB")
    assert "📱 Finn" in await parent.say("Wieso? Ich dachte EU-Roaming ist umsonst")
    assert "📱 Meine SIM" in await parent.say("Wie ist mein Guthaben?")


async def test_a_wish_stays_with_its_sim(parent):
    asked = "Er braucht 10 GB, will aber unbedingt im Telekom-Netz bleiben. Geht das günstiger?"
    assert "Tarifen (Telekom-Netz)" in await parent.say(asked)
    assert "Tarifen (Telekom-Netz)" not in await parent.say("Und bei mir? Ich verbrauche so 8 GB")


@pytest.mark.parametrize(
    "text",
    [
        "Finn wechselt am 8.3. zu Lidl Smart L",
        "Finn bekommt ab der nächsten Abbuchung den Smart L",
        "was kostet der Smart L?",
    ],
)
async def test_a_name_means_the_own_providers_plan(parent, text):
    assert "Lidl Connect Smart L" in await parent.say(text)


async def test_a_call_to_someone_abroad_is_asked_about(world):
    user = world.person(8, "en")
    await user.say("aldi talk", "Tarif S", "yes", "3.40", "on the 5th")
    await user.say("/myplan to India 12 cents a minute", "how much is it to call my mum in india")
    assert "Topped up" not in await user.say("i did 3 free refills")
    assert "entered nothing" in await user.say("called her for 20 mins just now")
    assert "2.40 €" in await user.say("yes")  # 20 × 0.12 €
    # 1.00 € ÷ 0.12 €
    assert "8 min" in await user.say("how long can i still talk to her with whats left")
    assert "warnings are off" in await user.say("pls stop the data messages")


async def test_a_further_call_keeps_the_country_and_a_correction_its_day(user):
    said = "Gestern 5 min aufs Handy in die Schweiz telefoniert und am Nikolaustag auch 6 Minuten"
    assert "(Schweiz), 6 min, am 06.12." in await user.say(said)
    await user.say("10 min aufs Handy telefoniert")
    await user.tap("Eintragen: 10 min, Deutschland, Handy")
    assert "(Schweiz), 10 min, am 02." in await user.say("Nein, das war in die Schweiz, am 2.")


@pytest.mark.parametrize(
    "texts",
    [
        ["no idea, a few years ago. they bill me on the 3rd"],
        ["I don't know", "my congstar billing day is the 3rd"],
        ["I don't know", "no, the bill comes on the 3rd of every month"],
        ["10 April 2025", "I get billed on the 3rd"],
    ],
)
async def test_a_billing_day_is_taken(world, texts):
    user = world.person(8, "en")
    await user.say(*CONTRACT, *texts)
    assert "22.00 € for congstar on 3 " in await user.say("/balance")
