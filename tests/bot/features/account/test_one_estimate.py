"""Every answer about the balance comes from one computation. The world begins on Monday, 4 May."""

import random
import re

import pytest

from bot.chat.render.formats import Formats
from bot.words.messages.readings import read_reading
from bot.words.subjects import credit, lasting, pace
from bot.words.values.rates import a_month
from bot.words.values.text import fold
from engine.money import as_lacking
from engine.times import DAY, HOUR, local
from tests.support.logs import at

PLAN = "/myplan 10 € 28 days allnet 25 GB", "India is 12 cents a minute"
SUNDAYS = "I call India 20 minutes every Sunday"


def date(time):
    return f"{local(time):%d %B}"


def some_event(draw, now):
    return draw.choice(
        [
            f"I call India {draw.randrange(5, 25)} minutes every Sunday",
            f"I call India {draw.randrange(20, 90)} minutes a month",
            f"/call +919812345678 {draw.randrange(1, 30)} min",
            f"/topup {draw.randrange(5, 20)}",
            f"/balance {draw.randrange(17_000, 18_000) / 100:.2f}",
            f"no calls until {date(now + draw.randrange(2, 20) * DAY)}",
        ]
    )


async def test_the_forecast_for_a_day_is_the_estimate_on_that_day(world):
    draw, users = random.Random(1), [world.person(n, "en") for n in range(7, 12)]
    for user in users:
        await user.say(*PLAN, "/topup 190", SUNDAYS)
    for _ in range(3):
        await world.wait(days=draw.randrange(1, 9))
        for user in users:
            await user.say(some_event(draw, world.now))
    days = draw.randrange(20, 45)
    question = f"is it enough until {date(world.now + days * DAY)}?"
    answers = [await user.say(question) for user in users]
    await world.wait(days=days, hours=23 - local(world.now).hour)
    for user, answer in zip(users, answers, strict=True):
        left = re.search(r"Balance: (?:about )?(\S+) €", await user.say("/balance"))[1]
        assert re.search(rf"leaves (about )?{left} €", answer)


async def test_a_habit_has_one_price_survives_a_fitting_reading_and_pauses(world):
    user = world.person(7, "en")
    await user.say(*PLAN, "/topup 25", SUNDAYS)
    # 20 min × 30 / 7 are 86 min, at 0.12 €.
    assert "10.32 €" in await user.say("what do 20 minutes to India every Sunday cost?")
    # The fee is a twelfth of a year's, so the use is too: 10.32 € × 365 / 360.
    answer = await user.say("how much do I spend a month?")
    assert "10.46 € for your use (10.32 € per 30 days)" in answer
    await world.wait(days=15)
    # Two Sundays have passed, and two come before the debit: 10 + 2 × 2.40 − 10.20.
    assert "2.40 € for one call a week" in await user.say("/balance 10.20")
    for question in (
        "when is the next debit?",
        "is it enough until 1 June?",
        "enough until the 1st?",
    ):
        assert "4.60 €" in await user.say(question)
    # 10.20 € pay for both calls, so only the debit fails.
    assert "short of that. Top up by 31 May" in await user.say("/balance")
    assert "No, less than 30.00 € will do" in await user.say("do I need to top up 30 euros?")
    assert "need not be 30.00 €" in await user.say("why should I top up 30 euros?")
    assert "from 19 May 2026 to 31 May 2026" in await user.say("no calls until 31 May")
    assert "0.20 € will be left" in await user.say("when is the next debit?")
    await user.say("/topup 30", "I am in India from 6 June to 15 June")
    await world.wait(days=41)
    # On 29 June: two fees, and the calls of 21 and 28 June.
    assert "about 15.40 €" in await user.say("/balance")
    assert "about 17.80 €" in await user.say("I didn't call last Sunday")
    # 4.10 € more went since 19 May, but nothing in the pause. So May keeps its 4.80 €.
    await user.say("/balance 16.10")
    assert "that you read: 4.80 €" in await user.say("how much did I spend in May?")
    await user.say("no calls until 5 July", "/balance 12.10", "the 4.00 was a one-off")
    # A one-off counts on the day of its reading, so May's share stays.
    assert "that you read: 4.80 €" in await user.say("how much did I spend in May?")
    assert "no single debit" in await user.say("why were 4.80 € debited in May?")


async def test_nothing_said_of_the_future_moves_todays_estimate(world):
    statements = [
        "I no longer call India",
        SUNDAYS,
        "I call India 60 minutes every Sunday",
        "no calls until 30 June",
        "India is 30 cents a minute",
        "I use 8 GB a month",
    ]
    users = [world.person(n, "en") for n in range(10, 10 + len(statements))]
    for user in users:
        await user.say(*PLAN, "/topup 50", "/balance 40", SUNDAYS)
    await world.wait(days=14)
    for user in users:
        await user.say("/balance 33")
    await world.wait(days=8)
    for user, statement in zip(users, statements, strict=True):
        await user.say(statement)
        # Two calls took 7 €, so the third has taken 3.50 €.
        assert "about 29.50 €" in await user.say("/balance"), statement


async def test_a_habit_beside_each_other_fact(world):
    included, billed, two, fee, unpriced = (world.person(n, "en") for n in range(10, 15))
    ninety = "Ukraine is 9 cents a minute", "I call Ukraine 90 minutes every Sunday"
    await included.say("/myplan 15 € 28 days allnet 20 GB 250 minutes to Ukraine", "/topup 60")
    await billed.say("/myplan 20 € a month contract 10 GB allnet 250 minutes to Ukraine")
    for user in (included, billed):
        await user.say(*ninety)
    await two.say(*PLAN, "/topup 50", "Turkey is 20 cents a minute", SUNDAYS)
    await two.say("I call Turkey 10 minutes every Friday")
    await fee.say(PLAN[0], "/topup 50", "India is 29 cents a minute plus 15 cents connection fee")
    await fee.say("I call India 30 minutes every Sunday")
    await unpriced.say(PLAN[0], "/topup 50", SUNDAYS)
    assert (await unpriced.say("is it enough until 1 June?")).startswith("I cannot tell")
    leaving = world.person(15, "en")
    await leaving.say("aldi talk tarif s", "yes", "6 GB left", "my balance is 9", "25 April")
    # Naming the day of the debit keeps what was read off in that period.
    assert "6 GB of 25 GB left" in await leaving.say("how much data is left?")
    await leaving.say(PLAN[1], SUNDAYS, "I switch to Lidl Connect Smart XS on 23 May")
    short, staying = world.person(16, "en"), world.person(17, "en")
    await short.say("aldi talk tarif s", "yes", "6", "today", PLAN[1], SUNDAYS)
    await short.say("I switch to Lidl Connect Smart XS on 1 June")
    await staying.say("aldi talk tarif s", "yes", "3.40", "23 April")
    # 21 May to 4 June are half of a period of 9.99 €.
    assert "about 5.00 €" in await staying.say("can I pause it from 25 May to 4 June?")
    assert "the fees alone" in await staying.say("how much must I top up until 30 June?")
    assert "3 days before" in await staying.say("will you warn me before my credit runs out?")
    await staying.say("switch me to the 12 euro unlimited one on 21 May", "yes")
    await world.wait(days=15)
    # An offer without a provider is paid from the same balance: 12 − 3.40 €.
    assert "8.60 € short" in staying.read()
    spare = await staying.say("how long can I talk and still renew?")
    assert "21 May 2026 is 8.60 € short already" in spare
    # Four Sundays before the move take 9.60 €, and Lidl's fee is no part of it.
    assert "Top up 3.60 € by 23 May" in short.read()
    for text in ("do I still need to top up?", "how much should I top up to get to 1 June?"):
        answer = await short.say(text)
        assert "need about 3.60 € more" in answer and "In all: 4.80 €" in answer
    # 9 − 2 × 2.40 € are below the warning level, but no call comes before the move.
    assert "balance is probably" not in leaving.read()
    assert "about 4.20 €" in await leaving.say("/balance")

    # On 19 May, two Sundays have taken 180 of the 250 minutes, and no money.
    answer = await included.say("/balance")
    assert "Balance: 45.00 €" in answer and "70 min of 250 min" in answer
    assert "run out about 24 May" in await included.say("how many minutes do I have left?")
    # The next two take 180 − 70 = 110 more, at 0.09 €.
    assert "Usual usage: 9.90 €" in await included.say("/forecast 31 May")
    assert "Usual usage: 9.90 €" in await billed.say("how much will I pay in May?")
    answer = await included.say("called Ukraine twice today, 210 min and 50 min")
    assert "100% of the minutes" in answer and "80%" not in answer
    await billed.say("no calls until 25 May")
    # Without 24 May, the 90 minutes of 31 May exceed the 70 by 20.
    assert "Usual usage: 1.80 €" in await billed.say("/forecast 31 May")
    # 30 × 0.29 + 0.15 €
    assert "8.85 € for one call a week" in await fee.say("/balance")
    # 40 − 2 × 2.40 − 2 × 2.00 €, and then the call of 17 May comes back.
    assert "about 31.20 €" in await two.say("/balance")
    assert "about 33.60 €" in await two.say("I didn't call last Sunday")
    assert "about 6.40 € more" in await two.say("how much did I spend in May?")
    assert "about 29.62 €" in await two.say("I was charged 3.98 for roaming", "yes")
    assert "about 27.63 €" in await two.say("I bought an app for 1.99 from my credit", "yes")
    assert "until 30 Jun 2026" in await two.say("how much do I need to top up for June?")


async def test_a_debit_that_probably_failed_is_not_taken_for_paid(world):
    proves, says, fits, denies, late_payer = users = [world.person(n, "en") for n in range(7, 12)]
    for user in users:
        await user.say(*PLAN, "/topup 25", SUNDAYS)
    await world.wait(days=29)
    # Four Sundays left 5.40 € for the 10 € of 1 June. The ledger paid them, and holds 5 €.
    for question in ("/balance", "/forecast", "when is the next debit?"):
        assert "I cannot tell your balance" in await proves.say(question)
    assert "4.60 € is missing" in await proves.say("/balance 5.40")
    # A plan that restarts on 10 June renews 28 days later.
    late = await proves.say("if I top up on 10 June, when does it renew?")
    assert "next renews on 8 Jul 2026" in late
    assert "you can wait" in await proves.say("how much must I top up?")
    await denies.say("the debit went through")
    assert "1 Jun 2026 as paid" in await denies.tap("It went through")
    assert "go through?" not in await denies.say("2.60")
    assert "What does your phone show?" in await says.say("the debit failed")
    # 5.40 + 20 − 10 €
    assert "about 15.40 €" in await late_payer.say("I topped up 20 yesterday")
    await says.say("/topup 15", "/balance 10.40")
    # The top-up of 2 June has paid it, so the periods count from then.
    assert "30 Jun 2026" in await says.say("when is the next debit?")
    assert "Did the debit of 1 Jun 2026 go through?" in await fits.say("/balance 3")
    await fits.tap("The debit failed")
    assert "unpaid. Top up 7.00 €" in await fits.say("did the debit go through?")


@pytest.mark.parametrize(
    ("lacks", "shown"), [(22_400, 22_400), (22_425, 22_500), (22_451, 22_500), (25, 100), (0, 0)]
)
def test_a_shortfall_is_rounded_up(lacks, shown):
    assert as_lacking(lacks) == shown
    assert ("rounded up" in Formats("en").lacking(lacks)) == (lacks in (22_425, 25))


@pytest.mark.parametrize(
    ("a_year", "minutes"), [(12, 20), (24, 40), (26, 43), (52, 86), (156, 257), (365, 600)]
)
def test_twenty_minutes_so_often_are_so_many_in_30_days(a_year, minutes):
    assert a_month(20, a_year) == minutes


@pytest.mark.parametrize(
    ("text", "first", "days"),
    [
        ("Gestern habe ich nicht angerufen, sie ist bis Ende Februar zur Kur", "02-07", 22),
        ("Sie kommt im April zu Besuch, da rufe ich sie nicht an", "04-01", 30),
        ("ab 20. Februar telefoniere ich nicht, bis Ende Februar", "02-20", 9),
        ("I'm away in India until 3 March. No calls till then", "02-08", 24),
        ("I won't use the phone from 10 Feb to 3 March", "02-10", 22),
        ("Letzten Sonntag habe ich nicht angerufen, sie war im Krankenhaus", "02-07", 1),
        ("Sie ist jetzt drei Wochen bei mir zu Besuch, da rufe ich nicht an", "02-08", 21),
        ("no calls for two weeks from 1 March", "03-01", 14),
        ("bis 14. Februar telefoniere ich nicht", "02-08", 7),
    ],
)
def test_days_without_use(text, first, days):
    start, end = lasting.days_without_use(text, at("2027-02-08 00:00") + 10 * HOUR)
    assert lasting.tells_of_no_use(text)
    assert (start, end - start) == (at(f"2027-{first} 00:00"), days * DAY)


def test_a_figure_keeps_its_role_beside_another_clause():
    assert pace.tells_balance_plainly("Bei mir stehen 3,93.")
    assert not lasting.tells_of_no_use("Bei mir stehen 3,93. Ich telefoniere nicht in die Schweiz")
    assert pace.used_so_far("hab schon 20 gb weg diesen monat, reicht das noch") == 20 * 1024**2


async def test_a_debit_at_a_top_up_in_mid_period_is_the_last_one_made_late(world):
    user, caller = world.person(7, "en"), world.person(8, "en")
    await user.say(PLAN[0], "/topup 25")
    await caller.say(*PLAN, "/topup 29", "/balance 19", SUNDAYS)
    await world.wait(days=50)
    # Four Sundays left 9.40 € for the debit of 1 June, and three more took 7.20 € in June.
    await caller.say("the debit failed", "2.20")
    assert "that you read: 7.20 €" in await caller.say("how much did I spend in June?")
    await user.say("/topup 15", "they debited my plan today")
    # 25 + 15, less the fees of 4 May and 23 June, and none on 1 June.
    assert await user.balance() == "20.00 €"


@pytest.mark.parametrize(
    ("text", "wants"),
    [
        ("stop warning me about money", True),
        ("thats on purpose, dont nag me till i'm back on 28 march", True),
        ("keine Warnungen bis Ostern", True),
        ("Datenwarnung aus", True),
        ("warn mich, wenn das Guthaben nicht mehr reicht", False),
        ("no more messages to France", False),
        ("Stop the renewal messages please", True),
        ("do not write to me every time it renews, only when the money is low", True),
    ],
)
def test_a_wish_for_quiet(text, wants):
    assert pace.wants_quiet(text) == wants


async def test_a_deadline_precedes_a_trip_and_a_warning_adds_up_after_a_quiet_time(world):
    user = world.person(7, "en")
    await user.say(*PLAN, "/topup 18", "I call India 10 minutes a month")
    away = "I am away from 28 May to 10 June. How much must I top up before?"
    assert "by 27 May 2026" in await user.say(away)
    assert "until 9 Jun 2026. Top up 15 € by 26 May 2026" in await user.say(
        away.replace("28 May to 10 June", "27 May for 2 weeks")
    )
    assert "off until 30 May 2026" in await user.say("stop the warnings until 30 May")
    await world.wait(days=25)
    assert not user.read()
    await world.wait(days=1)
    await world.wait(hours=1)
    # At 0.04 € a day: 10 + 0.08 − (8 − 1.04).
    told = user.read()
    assert "3.12 € short" in told and "about 6.96 €, and I expect 0.08 €" in told
    await user.say("/topup 15")
    await world.wait(days=8)
    # A bare sum still answers that question, eight days later.
    assert "Balance: 11.60 €" in await user.say("/history", "11.60")


async def test_the_data_to_spare_is_the_volume_less_the_periods_days(world):
    user = world.person(7, "en")
    await user.say(PLAN[0], "/topup 50", "I use 15 GB a month")
    hasty = world.person(8, "en")
    await hasty.say(PLAN[0], "/topup 50", "6 GB left")
    assert (await hasty.say("will my data last?")).startswith("Probably not")
    await world.wait(hours=3)
    # 25 − 28 × 0.5, and later 8 − 3 × 0.5, at whatever hour.
    assert "about 11 GB to spare" in await user.say("how much data do I have left?")
    answer = await user.say("if I use 1 GB a day, is that enough?")
    assert "no: 1 GB a day are 28 GB" in answer and "end on 29 May" in answer
    await world.wait(days=25)
    await user.say("phone says I used 15 so far")
    assert "10 GB of data left" in await user.tap("10 GB left")
    answer = await user.say(
        "already used 16 GB, will what is left last?", "8 GB left, will it last?"
    )
    assert answer.startswith("Yes") and "of 25 GB left" not in answer
    await user.say("I use 15 GB a month")
    answer = await user.say("how much data do I have left?")
    # 17 GB in 25 days
    assert (
        "about 6.5 GB to spare" in answer and "17 GB went since 4 May 2026, 690 MB a day" in answer
    )


async def test_a_weekly_call_keeps_its_day_after_a_lower_reading(world):
    user = world.person(7, "en")
    await user.say(*PLAN, "/topup 21", SUNDAYS)
    await world.wait(days=14)
    # Two Sundays took 6 €, so the 5 € pay for 24 May and not for 31 May.
    await user.say("/balance 5")
    answer = await user.say("will it be enough for the next two sunday calls?")
    assert "No, you need about 1.00 € more until 31 May 2026. Top up 15 € by 30 May" in answer
    assert "23 May 2026" in await user.say("warn me 7 days before the money is not enough")


async def test_other_use_comes_on_top_and_no_sum_is_added_or_swallowed_unasked(world):
    user = world.person(7, "en")
    await user.say(*PLAN, "/topup 32", "I call India 50 minutes a month")
    for text in ("how long is my 22 euro enough?", "22 euro is enough until July?"):
        assert "top-up of 22" not in await user.say(text)
    await world.wait(days=20)
    # 20 days at 0.20 €, and then ten minutes to a country that the habit does not hold.
    assert "about 18.00 €" in await user.say("Switzerland is included", "yes")
    await user.say("Turkey is 10 cents a minute")
    assert "about 17.00 €" in await user.say("/call +905321234567 10 min")
    # She has a landline, so a call to a mobile is not one of the estimated calls.
    await user.say("I hardly use any data")
    assert "Assumed" not in await user.say("I call India 50 minutes a month on her landline")
    assert "about 15.80 €" in await user.say("called India 10 minutes on her mobile")
    await user.say("/balance 0.72", "I topped up 30 euros yesterday")
    assert "30.72 €" in await user.say("yes")
    await world.wait(days=4)
    await user.say("Ihr Guthaben beträgt 29,50 Euro", "/topup 15")
    # A figure from before the top-up is compared with nothing.
    assert "Applied.\nBalance: 44.50 €" in await user.tap("Apply")


async def test_the_credit_left_behind_holds_no_renewal_that_never_came(world):
    user = world.person(7, "en")
    await user.say("aldi")
    await user.tap("Tarif S", "Yes")
    await user.say("23.41", "today", "I am switching to Penny Mobil Prepaid Smart on 1 June")
    await world.wait(days=28)
    assert "23.41 €" in user.read()
    assert "Balance: 6.00 €" in await user.say("Ihr Guthaben beträgt 6,00 Euro")
    assert "9.99 € for ALDI TALK Tarif S, paid before" in await user.say(
        "how much have I spent since May?"
    )


async def test_few_or_low_readings_do_not_silently_replace_a_habit(world):
    user = world.person(7, "en")
    await user.say(*PLAN, "/topup 60", SUNDAYS)
    beyond = world.person(11, "en")
    await beyond.say("/myplan 15 € 28 days allnet 20 GB 100 minutes to India", "/topup 60", PLAN[1])
    await beyond.say("I call India 60 minutes every Sunday")
    # 60 × 30 / 7 − 100 × 30 / 28 = 150 min, at 0.12 €; a month is 365 / 360 of that.
    assert "18.25 € for your use (18.00 €" in await beyond.say("what do I pay a month?")
    both = world.person(14, "en")
    await both.say(*PLAN, "/topup 50", "Turkey is 20 cents a minute", SUNDAYS)
    await both.say("I call Turkey 10 minutes every Sunday")
    fits, once = world.person(12, "en"), world.person(13, "en")
    await fits.say("/myplan 14 € 28 days allnet 20 GB 120 minutes to India", "/topup 60", PLAN[1])
    await fits.say("I call India 30 minutes every Sunday", "I use 5 GB a month")
    # Four calls are the 120 minutes, so 30 days cost 14 × 30 / 28 €.
    assert "a month for fees" in await fits.say("what do I pay a month?")
    assert "15.00 € per 30 days" in await fits.say("/advise")
    await once.say(PLAN[0], "/topup 50", "/balance 40")
    short, read, monthly = (world.person(n, "en") for n in (8, 9, 10))
    for each in (short, read, monthly):
        await each.say(*PLAN, "/topup 50", SUNDAYS)
    await world.wait(days=6)
    # On Sunday morning, this is the call: 40 − 0.60 €, and 2.40 € on the next Sunday.
    await short.say("/call +919812345678 5 min", "/balance 39.40")
    assert "leaves about 37.00 €" in await short.say("is it enough until 17 May?")
    await read.say("/balance 37.60")
    await once.say("/balance 35.50")
    await both.say("/call +919812345678 20 min")
    assert "today's call as still to come" in await read.say("is it enough until 17 May?")
    assert "leaves about 35.20 €" in await read.say("no calls today", "is it enough until 17 May?")
    await monthly.say("I get 10 euros automatically on the 10th of each month, starting today")
    assert "first on 10 May 2026" in await monthly.tap("Yes, count it")
    answer = await monthly.say("how much data and credit have I got?")
    assert "Balance: 50.00 €" in answer and answer.count("25 GB of 25 GB") == 1
    await world.wait(days=2)
    # One entry stands for one of that day's two calls: 40 − 2.40 − 2.00 €.
    assert "about 35.60 €" in await both.say("/balance")
    # The one Sunday was logged, and says nothing of those to come.
    await user.say("/call +919812345678 10 min")
    assert "2.40 € for one call a week" in await user.say("/balance 48.80")
    await world.wait(days=5)
    # Today's call is entered, and last Sunday's is still estimated: 50 − 2 × 2.40 €.
    assert "about 45.20 €" in await monthly.say("/call +919812345678 20 min")
    # The second call of 60 minutes goes beyond the 100 by 20, at 0.12 €.
    answer = await beyond.say("/call +919812345678 60 min")
    assert "about 42.60 €" in answer and "included minutes are probably gone" in answer
    assert "at 0.12 € a minute" in await beyond.say("how long can I talk to India and still renew?")
    await world.wait(days=22)
    # Four weeks took nothing but the fee, so the 4.50 € were no habit.
    assert "I estimate" not in await once.say("/balance 25.50")
    # 4.00 € beside the fee of 1 June, on five Sundays.
    answer = await user.say("/balance 36")
    assert "0.80 €" in answer and "less than the 10.32 €" in answer
    for text in ("why 0.80 a week?", "but i called home every sunday, did you count that?"):
        assert "I reckon with 0.80 €" in await user.say(text)
    assert "2.40 € for one call a week" in await user.say(SUNDAYS, "/forecast")


async def test_no_data_is_used_on_a_trip_outside_the_eu(world):
    user = world.person(7, "en")
    await user.say(PLAN[0], "/topup 50", "I use 30 GB a month", "I am in India from 6 to 15 May")
    await world.wait(days=14)
    # Four days at home, at 1 GB each.
    assert "about 21 GB" in await user.say("how much data do I have left?")
    await user.say("I am in Turkey from 20 to 22 May")
    assert "You are outside the EU then" in await user.say("how much data do I have left?")


@pytest.mark.parametrize(
    ("text", "gb", "is_sure"),
    [
        ("ich habe von den 50 gb noch 48,5 übrig", 48.5, True),
        ("of my 25 gb i have 3.5 left", 3.5, True),
        ("noch 20 gb von meinen 50 gb übrig", 20, True),
        ("21 gb verbraucht von 50", 29, True),
        ("von 50 gb sind 22 weg", 28, True),
        ("hatte 30 gb jetzt noch 24 gb", 24, True),
        ("30 gb 24 gb left", 30, False),
    ],
)
def test_each_volume_has_the_role_of_its_own_words(text, gb, is_sure):
    reading = read_reading(fold(text))
    assert (reading.kb_left, not reading.doubts) == (gb * 1024**2, is_sure)


async def test_data_told_in_shares_a_trips_packs_and_fewer_messages(world):
    user = world.person(7, "en")
    await user.say(*PLAN)
    assert "paid the fee that was due" in await user.say("/topup 16")
    assert "Which days" in await user.say("what did my holiday cost me?")
    assert "4.00 € short" in await user.say("/balance")  # 10 − 6 €
    assert "until 1 Jun" in await user.say("when do I get new data?")
    answer = await user.say(
        "is my money enough for the next debit if I call 20 minutes every Sunday?"
    )
    assert "Yes" not in answer and "10 May" not in answer
    await user.say(
        "I'm in Turkey from 1 to 14 June", "there is a Turkey pack, 5 GB for 14.99, valid 7 days"
    )
    # 2 × 14.99 + 10 − 6 €
    assert "33.98 € more in all" in await user.say("how much must I top up?")
    await world.wait(days=20)
    assert "5 GB of data left" in await user.say(
        "a text says that I've used 80% of my data, will it last?"
    )
    assert "4 GB of data left" in await user.say("21 GB used, 4 GB left")
    answer = await user.say("how much data have I got left? phone says I've used 22 GB")
    assert answer.count("I reckon") == 1
    assert "throttled" in await user.say("what happens when my data runs out?")
    assert "renewals are off" in await user.say("Stop the renewal messages please")
    await user.say("/topup 20", SUNDAYS)
    assert "no use from 24 May" in await user.say("no India calls for the next 3 weeks")
    await world.wait(days=40)
    # The fee of 1 June, and not that of 29 June.
    assert "10.00 € (1 Jun 2026 to 14 Jun 2026)" in await user.say("what did my holiday cost me?")


async def test_a_change_that_never_happened_a_rise_and_the_use_of_a_card_that_was_left(world):
    stays, moves = world.person(7, "en"), world.person(8, "en")
    for user in stays, moves:
        await user.say("aldi")
        await user.tap("Tarif M", "Yes")
        await user.say("40", "today")
    await stays.say("I am switching to ALDI TALK Tarif S on 1 June")
    await moves.say(PLAN[1], SUNDAYS, "I am switching to Penny Mobil Prepaid Smart on 1 June")
    await world.wait(days=29)
    # Four Sundays at 2.40 €
    assert "about 9.60 € more went" in await moves.say("how much did I spend in May?")
    # 20 − 8.99 €
    assert "11.01 € are left" in await moves.say("I topped up 20")
    await stays.say("I switched to ALDI TALK Tarif M")
    assert "Did that happen?" in await stays.tap("Save")
    # 40 − 14.99 €
    assert "25.01 €" in await stays.tap("The change never happened")
    await stays.say("from 29 June my plan costs 15.99")
    await stays.tap("Save")
    # 1 € × 365 / 28
    assert "13.04 € a year more" in await stays.say("how much more does that cost me a year?")


def test_a_few_megabytes_are_not_rounded_to_none():
    assert Formats("en").rough_volume(150 * 1024 // 31) == "5 MB"


def test_what_is_left_beside_a_purchase_is_not_its_price():
    assert (
        credit.spent_from_credit("er hat nur noch 3 Euro drauf, er hat ein Spiel gekauft", 0)
        is None
    )
    assert credit.spent_from_credit("für 3 Euro ein Spiel gekauft", 0) == 30_000
