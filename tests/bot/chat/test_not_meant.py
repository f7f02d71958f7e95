"""A figure, a name or a length of time is not taken in a role that it was not given."""

from tests.support.logs import at

NOW = at("2026-12-19 12:00")


async def test_a_late_yes_with_the_sum_and_a_denied_provider(world):
    world.now, user = NOW, world.person(8)
    await user.say("/start")
    await user.tap("ALDI TALK", "Tarif S")
    await user.say("ja", "23,47", "am 6.12.", "Was kosten 30 Minuten in die Schweiz?")
    await user.say("Im Heftchen steht 12 Cent die Minute in die Schweiz")
    assert "übernehmen?" in await user.say("Auf dem Handy stehen aber nur 4,48")
    await user.say("Kann ich auch mit WhatsApp in die Schweiz telefonieren, kostet das was?")
    assert "je Minute" not in await user.say("Ja bitte übernehmen Sie die 4,48")
    assert await user.balance() == "4,48 €"
    await user.say("Ich möchte einen zweiten Vertrag für meine Frau anlegen")
    for denial in ("Ich will kein o2 Netz, das geht hier auf dem Dorf nicht", "nicht bei o2"):
        assert "Tarif von o2" not in await user.say(denial)
    assert "Tarif von Vodafone" in await user.say("nicht bei o2, sondern Vodafone")


async def test_an_assumed_price_old_options_and_weeks_without_travel(world):
    world.now, user = NOW, world.person(8, "en")
    await user.say("/start", "Lidl", "I have Smart S, 8.99 every 4 weeks, 15 GB and free calls")
    await user.say("yes", "14,50", "last Tuesday")
    assert "Where are you going" not in await user.say("so I pay double for three weeks?")
    reply = await user.say("I never send SMS, and they are free in my plan")
    assert "not changed your plan" in reply
    reply = await user.say("are SMS free on my plan?")
    assert "My assumption" in reply and "Your saved plan" not in reply
    assert "2×" not in await user.say("so I pay double for three weeks?")
    assert "historic" not in await user.say("/options")
    assert "Where are you going" in await user.say("I am away for three weeks")
    await user.say("Spain")
    assert "14 days" in await user.say("and for two weeks?")
