"""Every answer about a contract reads the same end, switch and fees. Today is 19 December 2026."""

import pytest

from bot.words import read_profile
from bot.words.own import bills, sums
from engine.money import CENT
from tests.support.logs import at

CONTRACT = "/myplan Vodafone 39.99 € a month allnet flat 40 GB 24 months term since 10 April 2025"
OFFER = (
    "Vodafone offered me 29.99 a month with 60GB if I extend for 24 months, "
    "plus 40 euro one-off fee"
)


@pytest.fixture
async def me(world):
    world.now = at("2026-12-19 12:00")
    return world.person(7, "en")


async def test_the_last_part_month_is_the_same_everywhere(me, world):
    await me.say(CONTRACT, "I have cancelled")
    # Four fees, and 21 of the 30 days from 10 April: 119.97 € + 27.99 €.
    assert "147.96 €" in await me.say("they confirmed, but say it ends 30 April")
    assert "27.99 €" in await me.say("when is my last bill?")
    await me.say("I've ordered the simplytel 10GB one, starts 1 May")
    # 39.99 € less 6.99 €
    saved = await me.say("how much will I have saved by the end of next year?")
    assert "33.00 € a month, 396.00 € a year, from 1 May 2027" in saved and "no total" in saved
    await world.wait(days=114)
    assert "27.99 € goes on the bill from 10 Apr 2027. It is the last" in me.read()
    for question in ("/balance", "/statement", "what do I pay this month?"):
        answer = await me.say(question)
        assert "27.99 €" in answer and "39.99" not in answer
    await me.say("I withdrew my cancellation")
    assert "Bill since 10 Apr 2027: 39.99 €" in await me.say("/balance")


async def test_an_extension_binds_anew_and_its_one_off_fee_counts(me, world):
    # 12 × 10 €, less half of the 40 €.
    assert "100.00 € a year less" in await me.say(CONTRACT, OFFER)
    assert "399.88 € in the first year" in await me.say("does that include the 40 euro fee?")
    await me.say("I accepted the offer, it starts on 10 April")
    answer = await me.say("/contract")
    assert "until 9 Apr 2029" in answer and "719.76 €" in answer  # 24 × 29.99 €
    await world.wait(days=114)
    told = me.read()
    assert "Give notice" not in told and "-10.00" not in told
    assert "Bill since 10 Apr 2027: 69.99 €" in told


async def test_the_old_contract_runs_on_beside_the_new_plan(me, world):
    await me.say(CONTRACT, "I switch to fraenk on 1 February")
    await world.wait(days=46)
    answer = await me.say("when does my Vodafone contract end?")
    assert "9 Apr 2027" in answer and "79.98 €" in answer  # 10 February and 10 March
    assert "In March you pay 49.99 €" in await me.say("what do I pay in March?")
    saved = await me.say("how much have I saved with the switch?")
    assert "from 10 Apr 2027" in saved and "until then you pay both" in saved
    await world.wait(days=28)
    assert "Have you cancelled Vodafone? Give notice by 9 Mar 2027" in me.read()
    assert "Vodafone is cancelled" in await me.say("I have cancelled my old contract")
    assert "If you give notice today" in await me.say("/contract")


@pytest.mark.parametrize(
    ("text", "asks"),
    [
        ("wieso 15,28? ich zahl doch 10", True),
        ("where does the 15 come from?", True),
        ("wie kommst du darauf?", True),
        ("ist die Anschlussgebühr da schon drin?", True),
        ("wieso 9,99?", False),
        ("why 15 GB?", False),
        ("15,28 aufgeladen", False),
        ("sind SMS da mit drin?", False),
    ],
)
def test_a_question_about_the_last_answer(text, asks):
    assert sums.asks_about(text, [1528 * CENT]) == asks


@pytest.mark.parametrize(
    ("text", "asks"),
    [
        ("when is my last bill?", True),
        ("how much is my last Vodafone bill going to be?", True),
        ("wann ist die letzte Abbuchung?", True),
        ("what was my last bill?", False),
        ("wie hoch war die letzte Rechnung?", False),
    ],
)
def test_the_last_bill_of_a_cancelled_contract(text, asks):
    assert bills.asks_for_final_bill(text, is_ending=True) == asks


async def test_a_high_bill_the_phone_and_the_last_days(me, world):
    await me.say(CONTRACT, "the phone is another 18 a month on top, over 36 months", "yes")
    # From April 2027 to April 2028.
    assert "12 of them, 216.00 €" in await me.say("what about the phone if I cancel")
    # The bills of January 2027 to March 2028.
    assert "15 instalments are still to come, 270.00 €" in await me.say("it is 36 instalments")
    assert "That leaves 80 days" in await me.say(
        "how many days do I have left to cancel?"
    )  # 9 March
    assert "9.50 € more" in await me.say("my december bill was 67.49, why??")  # less 57.99 €
    assert "67.49 €" in await me.say("/statement")
    assert "ends on 9 Apr 2027" in await me.say("sent the cancellation yesterday")
    assert (await me.say("how much do I still owe them?")).startswith("You pay 173.97 €")
    # 5 of 30 days at 39.99 €, and the whole instalment.
    assert "fee of 24.67 €" in await me.say("they confirmed 14 April", "what is my final bill?")
    assert "fee of 9.67 €" in await me.say("the phone is on 24 months", "and my final bill?")
    await me.say("undo")
    await me.say("I switch to fraenk on 10 April")
    # 12 × (39.99 € − 10 €), less the assumed set-up fee of 39.99 €: half of it, or all.
    saved = await me.say("how much will I save in the first year?")
    assert "339.89 € a year" in saved and "first year it is 319.89 €" in saved
    assert "In May you pay 28.00 €" in await me.say("what will I pay in May?")  # 10 € + 18 €
    assert "2× 18.00 €, which is 36.00 €" in await me.say("/forecast 30 June")  # May and June
    await world.wait(days=114)
    # That final bill, and fraenk's 10 €.
    assert "You spent 34.67 €" in await me.say("how much did I spend in April?")
    await world.wait(days=30)
    # That of 10 May has been paid, and is no part of a fee.
    assert "In May you pay 28.00 €" in await me.say("what will I pay in May?")
    assert "instalment of 18.00 € on 10 May" in await me.say("how much have I spent this year?")
    assert "10 instalments" in await me.say("am I still paying off the Pixel?")  # June to March
    await me.say("my phone is fully paid off now, no more instalments")
    assert "In June you pay 10.00 €" in await me.say("what will I pay in June?")


async def test_a_charge_is_on_one_bill_and_a_switch_saves_for_one_sim(me, world):
    assert "only plan of Vodafone" in await me.say("I have a Vodafone CallYa")
    await me.tap("Discard")
    await me.say("I have Telekom MagentaMobil Basic")
    assert "49.95 € a month" in await me.say("No, mine is MagentaMobil M, I pay 49.95")
    await me.tap("Discard")
    await me.say(CONTRACT)
    assert "really 36 months" in await me.say("the minimum term is 36 months")
    await me.tap("Discard")
    await world.wait(days=25)
    await me.say("my January bill was 47.49, why?")
    assert "nothing to enter" in await me.say("7.50 extra charge")
    assert "on 29 Dec 2026?" in await me.say("7.50 extra charge on 29 December")
    # 2 × 39.99 € + 7.50 €
    assert "You spent 87.48 €" in await me.say("yes", "how much have I spent since December?")
    assert "on 1 Feb 2027" in await me.say("Vodafone always bills me from the 1st of the month")
    order = "I have signed up for fraenk from 12 April, 10 euros a month, no set-up fee"
    assert "It has 20 GB" in await me.say(order, "yes")
    await me.say("/sim add Oliver", "/myplan Oliver 8.99 € every 28 days 25 GB allnet flat")
    saved = await me.say("how much have we saved compared to before?")
    assert "359.88 € a year" in saved and "Oliver" not in saved  # 12 × (39.99 € − 10 €)


async def test_data_is_planned_without_days_away_and_until_the_end(me, world):
    await me.say("/myplan o2 20 € a month 25 GB allnet postpaid since 1 March 2024", "7 GB left")
    await me.say("I'm in Turkey from 27 Dec to 6 Jan")
    await world.wait(days=21)
    # 18.5 days in December, and 2.5 from 7 January.
    assert "readings over 21 days" in await me.say("21 GB left")
    await me.say("I have cancelled, it ends on 19 February")
    await world.wait(days=35)
    # 5 GB for the 7 days from 13 to 19 February.
    assert "at most 730 MB a day" in await me.say("5 GB left")


async def test_a_plan_that_is_over_answers_nothing(me, world):
    await me.say("/myplan o2 22 € a month postpaid allnet 25 GB no minimum term since 1 March 2024")
    assert "§ 57" in await me.say("they raised the price, can I get out?")
    assert "§ 57 Abs. 1 TKG" in await me.tap("Text for that notice")
    await me.say("from February it costs 27 €", "yes")
    more = await me.say("how much more is that a year?")
    assert more.startswith("From 1 Feb 2027") and "60.00 € a year more" in more  # 12 × 5 €
    assert "a year" not in await me.say("is vodafone better than o2")
    assert "over a year old" in await me.say("is CallYa cheaper?")
    assert "fraenk costs" in await me.say("Why is fraenk not in the list?")
    wishes = "o2 reception is rubbish in my flat, I want the Telekom network and no long contract"
    assert "1. Penny" in await me.say("I use 10 GB", wishes)
    await me.say("I cancelled")
    assert "20 Jan 2027 to 28 Feb 2027 you have no" in await me.say("I switch to fraenk on 1 March")
    await world.wait(days=45)
    for text in ("how much data do I have?", "what do I pay a month?", "/cost sms", "/balance"):
        answer = await me.say(text)
        assert "ended on 19 Jan 2027" in answer and "GB" not in answer
    assert "You last paid" in await me.say("/advise")


async def test_an_extension_counts_the_instalment_once(me, world):
    owed = await me.say(CONTRACT, "I have cancelled for 31 January", "how much do I still owe?")
    assert "from today on" in owed and "instalment" not in owed
    await me.say("I withdrew my cancellation")
    await me.say("10 of that is for the phone", "yes", "it is 36 instalments")
    await me.say("/export")
    twin = world.person(9, "en")
    await twin.send(me.file)
    await twin.tap(twin.labels[0])
    assert "the last on 10 Mar 2028" in await twin.say("how many instalments are left?")
    await twin.say("I cancelled")
    assert (await twin.say("how much do I still owe?")).count("12 of them, 120.00 €") == 1
    await me.say("I extended by 24 months from 10 April", "yes")
    assert "In May you pay 39.99 €" in await me.say("what will I pay in May?")
    await world.wait(days=114)
    assert "If you have not ordered it" in me.read()
    assert "In May you pay 39.99 €" in await me.say("what will I pay in May?")
    assert "the last on 10 Mar 2028" in await me.say("how many instalments are left?")


async def test_a_named_plan_is_held_against_the_own(me):
    await me.say("aldi talk")
    await me.tap("Tarif S")
    await me.say("yes", "23.40", "on the 6th")
    assert "Draft" not in await me.say("show my contract")
    assert (await me.say("are international calls included")).startswith("When you travel in")
    # 14.99 € less 9.99 €, 365 / 28 times.
    answer = await me.say("should i go up to tarif M?")
    assert "65.18 € a year more" in answer and "5.00 € higher every 28 days" in answer
    assert "Stay with your plan" in await me.say("/advise 5 GB", "should i go up to tarif M?")
    assert "Tarif M costs 65.18 €" in await me.say("I need 6 GB, is M worth it?")
    assert "on 5 Jan 2027 you switch" in await me.say("I changed, from the 5th I have Tarif L")
    await me.tap("Do not switch after all")
    assert "Which plan starts on 7 Jan" in await me.say("I switch to Smart XL on 7 January")
    await me.say("/cancel", "I will stay with Aldi")
    assert "A selection of 3 plans" in await me.tap("Cheaper at my provider?")
    assert "A prepaid plan rests" in await me.say("can I go without a monthly fee?")
    assert "already the best" in await me.say("I want to stay with Aldi, is there a cheaper one?")
    await me.say("should i go up to tarif M?")
    await me.tap("Take this plan")
    assert "on 3 Jan 2027 you switch" in await me.say("no not today, from the next renewal")
    for text in ("do I have to do anything myself?", "how do I change to Tarif L?"):
        assert "yourself at ALDI TALK, and need not cancel" in await me.say(text)
    assert "I keep your usual usage" in await me.say("in February I need about 40 GB")
    assert "40 GB" not in await me.say("what usage do you have down for me?")


async def test_a_pack_is_a_habit_from_its_second_purchase(me, world):
    pack = "I bought a 5 GB data pack for 4.99", "yes"
    await me.say("/myplan 8.99 € a month postpaid allnet flat 15 GB since 3 September 2026", *pack)
    assert "You now pay 8.87 €" in await me.say("/advise 20 GB")
    await world.wait(days=16)
    # 12 × (8.99 € + 4.99 €) in 365 days.
    assert "You now pay 13.79 €" in await me.say(*pack, "/advise 20 GB")


async def test_the_next_plan_is_asked_about_and_changed(me):
    await me.say(CONTRACT, OFFER)
    # 379.88 € against 12 × 10 € and half of the assumed 39.99 €.
    assert "239.88 € a year less than Vodafone" in await me.say("is fraenk cheaper than the offer?")
    await me.say("I use 68 GB a month", "I switch to Penny Smart Plus on 1 May")
    assert "Shall I change the switch" in await me.say("fraenk is rather good")
    assert (await me.say("are the 50 GB with Penny enough?")).startswith("No: Penny")
    assert "price with Penny" in await me.say("how much is a call to Turkey on my new plan?")
    await me.say("I'd rather have Smart Max instead of Plus")
    assert "Smart Max on 1 May 2027" in await me.say("when do I switch?")
    await me.say("they are raising mine to 44.99 from the next bill", "yes")
    assert "44.99 € for Vodafone on 10 Jan" in await me.say("/balance")


def test_new_is_not_nine():
    assert read_profile("mit dem neuen SMS schreiben").sms is None
