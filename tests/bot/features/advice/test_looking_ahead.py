"""Forecasts, warnings and reminders know what is settled, and what is no longer so."""

import pytest

from tests.support.logs import at

CONTRACT = "/myplan 49.99 € a month Allnet 50 GB 24 months term since 10 April 2025"
PREPAID = ("aldi talk", "Tarif S", "yes", "23.40", "on the 6th")


@pytest.fixture
async def me(world):
    world.now = at("2026-12-19 12:00")
    return world.person(7, "en")


async def prepaid(me):
    await me.say(PREPAID[0])
    await me.tap(PREPAID[1])
    await me.say(*PREPAID[2:])


async def test_a_cancelled_contract_costs_nothing_after_its_end(me, world):
    await me.say(CONTRACT, "I have cancelled")
    # 10 January, February and March: 3 × 49.99 €.
    assert "149.97 € will be added" in await me.say("/forecast 30 June")
    assert "ends on 9 Apr 2027" in await me.say("But I cancelled, it ends in April")
    # The last period has 31 days, of which 10 March to 1 April are 23: 99.98 € + 37.09 €.
    assert "ends on 1 Apr 2027" in await me.say("No, the 1st of April")
    assert "137.07 € will be added" in await me.say("/forecast 30 June")
    assert "undo the last entry" in await me.say("no that was wrong")
    await me.say("/undo")
    assert "ends on 9 Apr 2027" in await me.say("/contract")
    await world.wait(days=114)
    assert "bill from 10 Apr" not in me.read()


async def test_a_planned_move_is_counted_from_its_day(me):
    await me.say(CONTRACT, "I have cancelled")
    await me.say("I've ordered the congstar yearly one, it starts on 10 April")
    await me.tap("congstar Prepaid Jahrespaket")
    # 3 × 49.99 € and the year's 100 €.
    assert "you pay 249.97 €" in await me.say("What am I paying between now and the summer?")
    assert "In February you pay 49.99 €" in await me.say("what do I pay in February")
    assert "100.00 €" in await me.say("what will I pay from May")


async def test_the_warning_is_about_the_plan_that_will_be_debited(me, world):
    await prepaid(me)
    await me.say("/balance 12", "I switch to Tarif L from the next renewal")
    await world.wait(days=13)
    # 19.99 € less 12 €.
    assert "7.99 € short" in me.read()
    await me.say("/balance 3")
    await world.wait(days=3)
    # The old plan's 9.99 € were never due.
    told = me.read()
    assert "Tarif L: 19.99 € could not be debited" in told
    assert told.count("could not be debited") == 1


async def test_a_day_of_the_month_is_no_amount(me):
    await prepaid(me)
    asked = "i leave on 5 feb and come back 28 feb. how much do i need to put on so it keeps going"
    # 3 and 31 January and 28 February: 3 × 9.99 € less 23.40 €.
    assert "6.57 € more until 28 Feb" in await me.say(asked)
    assert "only counted since 6 Dec" in await me.say("how much have i spent since december")


async def test_long_calls_do_not_pay_for_the_days_to_come(me, world):
    await prepaid(me)
    await me.say("a call to Switzerland costs 12 cents a minute", "yes")
    await me.say("I call Switzerland 30 minutes every week")
    await world.wait(days=14)
    await me.say("called Switzerland for 105 minutes")
    # 23.40 € less 12.60 € and the fee of 3 January leave 0.81 €, at 0.52 € a day.
    assert "lasts until 3 Jan" in await me.say("/forecast")
    assert "no calls to Switzerland" in await me.say("I don't call Switzerland any more")
    assert "not cover the debit on 31 Jan" in await me.say("/forecast")


async def test_a_reminder_counts_back_from_the_deadline_and_can_be_moved(me):
    await me.say(CONTRACT)
    # The term ends on 9 April, so notice is due by 9 March.
    asked = "ok, in April then. remind me a week before the notice deadline"
    assert "remind you on 2 Mar 2027" in await me.say(asked)
    moved = await me.say("move the reminder to 12 March")
    assert "remind you on 12 Mar 2027" in moved
    assert "after 9 Mar 2027" in moved
    assert "2 Mar 2027" not in (await me.say("/remind")).replace("12 Mar", "")


async def test_a_price_rise_and_a_dearer_bill(me):
    await me.say(CONTRACT)
    assert "Usually yes" in await me.say("Can I leave early because of the price rise?")
    assert "2.40 € more" in await me.say("the bill was 52.39 instead of 49.99")


async def test_a_question_in_the_present_is_not_about_last_year(me):
    await me.say(CONTRACT)
    assert "Jan 2026" not in await me.say("what do I pay for a call in January")


async def test_a_contract_that_still_runs_is_not_prepaid(world):
    said = "Mein Tarif ist Telekom MagentaMobil M für 49,95, der Vertrag läuft noch bis Ende April"
    assert "49,95 € im Monat, auf Rechnung" in await world.person(7, "de").say(said)


async def test_the_data_ends_on_the_day_of_its_last_megabyte(me):
    await prepaid(me)
    # 20 GB went in 13 days, so 5 GB last three days and a quarter from noon.
    assert "ends on 22 Dec" in await me.say("5 GB left")
