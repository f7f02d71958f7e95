"""One pace behind every answer, and the sentences that state it or ask for it."""

import pytest

from bot.words.subjects import pace
from tests.support.days import days_with_messages

GB = 1024**2


async def with_25_gb(world, *said):
    user = world.person(7, "en")
    await user.say("/myplan 9.99 € 28 days allnet 25 GB", "/topup 100", *said)
    return user


async def calling_india(world):
    """22 € are left after the fee, and 120 minutes at 12 cents are 0.48 € a day."""
    user = world.person(7, "en")
    await user.say("/myplan ALDI TALK 14.99 € 28 days allnet 25 GB", "/topup 36.99")
    await user.say("/myplan India 12 cents per minute", "I call India 120 minutes a month")
    return user


async def test_an_early_reading_does_not_outweigh_the_stated_need(world):
    user = await with_25_gb(world, "I use 15 GB a month")
    await world.wait(days=2)
    answer = await user.say("3 GB left")
    assert "(15 GB per 30 days), from the usage you stated" in answer and "22 GB went" in answer
    assert "22 GB went" not in await user.say("sorry, typo, 23 gb")
    assert "15 GB" in await user.say("/advise") and "23 GB" in await user.say("/balance")


async def test_the_periods_total_is_a_reading_and_bought_data_lowers_no_pace(world):
    user = await with_25_gb(world, "I use 18 GB a month")
    await world.wait(days=10)
    # 20 GB in 10 days are 60 GB in 30.
    assert "(60 GB per 30 days)" in await user.say("i've used 20 gigs this month")
    assert "(60 GB per 30 days)" in await user.say("will it last?")
    assert "(18 GB per 30 days)" in await user.say("10 GB left")


async def test_a_warning_comes_at_the_level_asked_for(world):
    user = await with_25_gb(world, "I use 30 GB a month", "warn me when im down to 2 gb")
    # At 1 GB a day, 2 of 25 GB are left after 23 days.
    assert list(await days_with_messages(world, user, 26)) == [23]


async def test_a_debit_that_probably_failed_is_told_beside_the_top_up(world):
    user = await calling_india(world)
    # 14.99 − (22 − 28 × 0.48)
    assert "probably 6.43 € was missing" in (await days_with_messages(world, user, 29))[28]
    spare = "how long can I call India without missing the renewal?"
    for text in ("topped up 15", spare):
        assert "I cannot tell your balance" in await user.say(text)
    # 22 − 29 × 0.48 − 14.99 + 15
    await user.say("/balance 8.09")
    await user.tap("The debit failed")
    assert "30 Jun 2026 is 6.90 € short" in await user.say(spare)
    # 14.99 € × 365 / 28 / 12 = 16.28 €, and 14.40 € × 365 / 360 = 14.60 €.
    assert "30.88 € a month" in await user.say("how much should I top up each month?")


async def test_a_second_top_up_does_not_spend_the_first(world):
    user = world.person(7, "en")
    await user.say("/myplan 9 cents per minute and SMS", "/balance 6", "/advise 200 min 0 sms 0 MB")
    await world.wait(days=60)
    await user.say("/topup 15")
    await world.wait(days=1)
    # The card was empty from day 10 on, and a day costs 0.60 €.
    assert "about 24.40 €" in await user.say("/topup 10")
    assert "Applied" in await user.say("app says 23.90") and await user.balance() == "23.90 €"


@pytest.mark.parametrize(
    ("text", "gb"),
    [
        ("ich brauch keine 42 gb, hab doch 15 gesagt", 15),
        ("9 gb?? i told u 18", 18),
        ("I need 8 GB, not 20 GB", 8),
        ("I don't need 40 GB", 0),
        ("die 66 gb stimmen nich, das war nur weil wlan kaputt war. normal brauch ich so 25", 25),
        ("the 66 GB are wrong, I use 25 GB", 25),
        ("die 66 GB sind zu viel, so viel brauch ich nie", 0),
    ],
)
def test_a_denied_volume_is_not_the_need(text, gb):
    assert pace.volume_insisted_on(text) == gb * GB


@pytest.mark.parametrize(
    ("text", "is_gone"),
    [
        ("it's all gone", True),
        ("hab keine daten mehr", True),
        ("keine datenwarnung mehr", False),
        ("is my data gone?", False),
        ("my internet is gone", False),
        ("mein volumen ist fast leer", False),
    ],
)
def test_only_a_plain_sentence_empties_the_volume(text, is_gone):
    assert pace.says_all_gone(text) == is_gone
