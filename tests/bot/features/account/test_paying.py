"""Keeping a plan paid, warnings by the estimate, habits, and removing an older entry."""

import pytest


@pytest.fixture
async def caller(world):
    """On 4 May: 20 € less a fee of 10 €, and calls to India at 15 cents."""
    user = world.person(7, "en")
    await user.say("/myplan 10 € 28 days allnet 15 GB", "/topup 20")
    await user.say("/myplan to India 15 cents a minute")
    return user


async def test_an_automatic_top_up_is_a_draft_and_a_debit_from_the_bank_a_top_up(caller):
    assert "with your provider" in await caller.say("set up auto top up")
    assert "Balance: 25.00 €" in await caller.say("its on auto top up, they took 15 from my bank")
    answer = await caller.say("I have an automatic top up of 15 euro whenever it drops below 5")
    assert "Draft" in answer and "15.00 € by itself when the balance falls below 5.00 €" in answer


async def test_paying_late_or_while_away(caller):
    assert "your plan pauses" in await caller.say("what happens if I top up late?")
    assert "rests" in await caller.say("can I pause my plan while Im away?")
    answer = await caller.say(
        "put in 25 euros. I am flying to India on 10 June for 3 weeks, do I still have to pay?"
    )
    assert "Balance: 35.00 €" in answer and "Yes, the fee is due" in answer


async def test_a_weekly_call_is_priced_for_a_month(caller):
    # 20 min × 30 ÷ 7 are 86 min, at 0.15 €.
    assert "12.90 € a month" in await caller.say("how much is 20 minutes to India every week?")


async def test_an_older_entry_is_removed_and_undo_skips_its_gap(caller):
    await caller.say("called India 1 min", "also called India twice, 20 min and 30 min")
    # 51 × 0.15
    assert "7.65 €" in await caller.say("how much did I spend on India calls this month?")
    assert "remove this entry?" in await caller.say("delete that 20 minute call, I never made it")
    # 10 − 31 × 0.15
    assert "Balance: 5.35 €" in await caller.tap("Remove")
    assert "30 min" in await caller.say("/undo")
    assert "Balance: 10.00 €" in await caller.say("/undo")


async def test_a_renewal_is_warned_of_once_and_by_the_estimate(caller, world):
    await caller.say("/balance 10")
    await world.wait(days=10)
    await caller.say("/balance 8")
    await world.wait(days=16)
    # 0.20 € a day for the 18 days from that reading to the renewal: 10 − (8 − 3.60)
    told = caller.read()
    assert "probably 5.60 € short" in told and "2.00 € is missing" not in told


async def test_a_reminder_ahead_of_a_day_and_one_after_an_open_question(caller):
    assert "on 18 Jun 2026" in await caller.say("remind me before the trip on 20 June")
    assert "on 13 Jun 2026" in await caller.say("I fly on 20 June, remind me a week before")
    assert "“pack”" in await caller.say("remind me to top up", "remind me on 3 June to pack")
