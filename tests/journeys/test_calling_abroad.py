"""An English speaker on Lebara calls India and Turkey, and visits Switzerland and the UK."""

from tests.support.logs import at


async def test_international_minutes_count_and_unknown_prices_are_never_free(world):
    world.now = at("2026-12-19 10:00")
    caller = world.person(7, "en")
    await caller.say("/start", "Lebara")
    advert = "9.99 € 28 days Allnet 15 GB 250 international minutes to India and Turkey"
    assert "250 min abroad: India" in await caller.say(advert)

    answer = await caller.say(
        "I call India 150 minutes a month and Turkey 60 minutes, 10 GB data. Which plan is best?"
    )
    assert answer.startswith("Stay with your plan for now.")
    assert "India 150 min, Türkiye 60 min" in answer
    assert "1. Lebara: 10.70 € per 30 days (your plan)" in answer
    # 9.99 € × 30/28 - 6.99 € × 360/365
    assert "less than 3.81 € in all" in answer
    assert "no price for calls abroad (India, Türkiye)" in answer
    assert "saves" not in answer

    answer = await caller.say("I meant 300 minutes to India")
    assert "covers calls abroad (India, Türkiye) only in part" in answer

    offer = "/compare 14.99 € 28 days Allnet 20 GB 500 international minutes to India and Turkey"
    await caller.say(offer)
    assert "covers your usage better than your plan" in await caller.say("/advise")

    answer = await caller.say("/advise 10 GB, 2 weeks a year in Switzerland")
    assert "I lack prices for roaming (Switzerland)" in answer
    assert "no price known" in await caller.say("I'm going to Switzerland for a week")

    answer = await caller.say("What does EU roaming cover?")
    assert "15 GB every 28 days" in answer
    assert "Not covered: Switzerland and Turkey; the UK is up to the provider" in answer
