"""Sentences through the whole bot. The user has 15 €; a minute and an SMS cost 0.09 € each."""

from bot.features import find_features
from bot.words import Intent


def test_every_intent_has_its_feature():
    features = find_features()
    assert [i for i in Intent if i not in features.intents and i not in features.commands] == []


async def test_an_unsure_change_takes_a_tap_and_keeps_its_figures(user):
    assert "Was meinst du?" in await user.say("anruf bei oma 9 min")
    assert user.labels[:2] == ["Eintragen: 9 min", "Was es kostet: 9 min"]
    assert await user.balance() == "15,00 €"
    assert "Guthaben: 14,19 €" in await user.tap("Eintragen")  # 15 - 9 × 0.09


async def test_the_last_entry_is_put_right_added_to_and_taken_back(user):
    await user.say("5 min mit 030 23125001 telefoniert")
    assert "Guthaben: 14,37 €" in await user.say("ne, waren 7")  # 15 - 7 × 0.09
    assert "Guthaben: 14,10 €" in await user.say("und danach nochmal 3 min")
    assert "Guthaben: 14,37 €" in await user.say("hab doch nicht telefoniert")
    await user.say("hab doch nicht telefoniert")
    assert await user.balance() == "14,37 €"


async def test_an_entry_that_is_not_the_latest_or_is_old_is_not_changed_unasked(world, user):
    await user.say("10 € aufgeladen", "/topup 5", "hab doch nicht aufgeladen")
    assert await user.balance() == "30,00 €"
    await user.say("20 € aufgeladen")
    world.now += 3600
    assert "Soll ich ihn ersetzen?" in await user.say("ne, waren 25 euro")
    assert "Guthaben: 55,00 €" in await user.tap("Übernehmen")


async def test_each_part_is_done_or_named_as_typed(user):
    answer = await user.say("20 Euro aufgeladen und bestell mir ne Pizzza")
    assert "Guthaben: 35,00 €" in answer
    assert "„bestell mir ne Pizzza“ habe ich ausgelassen" in answer
    await user.say("5 min telefoniert und 2 sms geschrieben")
    both = user.last
    assert "nicht übernehmen" in await user.edit(both, "6 min telefoniert und 2 sms geschrieben")
    assert await user.balance() == "34,37 €"  # 35 - 7 × 0.09
