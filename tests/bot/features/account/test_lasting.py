import pytest

from bot.words.own import everyday
from bot.words.own.everyday import Said
from bot.words.subjects import lasting, paying
from engine.advice.estimate import Included, Leg, Spend
from engine.money import EURO
from engine.times import DAY, HOUR, Span
from tests.support.days import days_with_messages

NOW = 1_800_000_000


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("die 4,99 waren nur einmal im Urlaub", (True, False, 49_900)),
        ("that was a one-off", (True, False, None)),
        ("Ich habe keinen zusätzlichen Verbrauch, nur die 9,99", (False, True, None)),
        ("I never spend anything extra", (False, True, None)),
        ("das war nicht einmalig", None),
        ("ist das einmalig?", None),
        ("there is a 40 euro one-off fee", None),
    ],
)
def test_what_is_not_usual(text, read):
    assert lasting.read_not_usual(text, NOW) == read


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("Elif bekommt jeden Monat am 1. automatisch 10 Euro aufgeladen", (10 * EURO, 1)),
        ("ich lade jeden Ersten 15 Euro auf", (15 * EURO, 1)),
        ("standing order of 10 euros every month on the 15th", (10 * EURO, 15)),
        ("Dauerauftrag 10 Euro monatlich am 3.", (10 * EURO, 3)),
        ("automatische Aufladung, 10 Euro jeden Monat", (10 * EURO, None)),
        ("der dauerauftrag ist jetzt 15 euro", (15 * EURO, None)),
        ("Nein! Die monatliche Aufladung soll 15 statt 10 Euro sein", (15 * EURO, None)),
        ("Jonas kriegt jeden Monat am 1. zehn Euro aufgeladen, reicht das?", (10 * EURO, 1)),
        ("soll ich jeden Monat 10 Euro aufladen?", None),
    ],
)
def test_a_standing_top_up_is_read(text, read):
    assert paying.read_monthly(text) == read


def test_a_drain_in_cents_exceeds_a_sum_on_the_day_that_it_shows_more():
    drain = Spend(0, 26_300, 1234, (Leg(0, 26_300),))
    for amount in range(0, 30_000, 77):
        time = drain.exceeds(amount)
        assert drain.unlogged(time - 1) <= amount < drain.unlogged(time)


async def plan_for_ten(world, balance):
    """From 4 May, with debits on 1 Jun, 29 Jun and 27 Jul."""
    user = world.person(7, "en")
    await user.say("/myplan 10 € 28 days allnet 25 GB", f"/topup {balance + 10}")
    return user


async def test_each_answer_leads_with_what_was_asked(world):
    user = await plan_for_ten(world, 25)
    assert (await user.say("is it enough until 30 June?")).startswith("Yes, your balance lasts")
    assert "The next top-up is needed by 26 Jul" in user.received[-1].text
    no = "No, you need 5.00 € more until 27 Jul 2026. Top up by 26 Jul 2026."
    assert no in await user.say("will my balance last until 27 July?")
    assert "it rests from 27 Jul 2026" in await user.say("can I skip the next renewal?")
    # 25 + 10 € pay for three debits, and half of the fourth.
    assert "until 24 Aug 2026" in await user.say("if I top up 10 euros, how long will it last?")
    assert "27 Jul 2026, which lacks 5.00 €" in await user.say("tell me when I need to top up")
    await world.wait(days=10)
    await user.say("/balance 22")
    await world.wait(days=10)
    # 3 € in each ten days.
    assert (await user.say("/balance")).startswith("Balance: about 19.00 € (estimated)")
    assert "5.00 € less than my estimate of 19.00 €" in await user.say("/balance 14")
    assert "9.00 € a month" in await user.tap("That was a one-off")
    await user.say("I never spend anything extra", "13 GB left")
    # 12 GB in 20 days leave enough for the other 8, and 14 € pay for 1 June.
    assert (await user.say("is it enough now?")).startswith("Yes, at your pace")
    await world.wait(days=10)
    assert "estimated)" not in await user.say("/balance") and await user.balance() == "4.00 €"


async def test_a_standing_top_up_is_entered_and_raises_no_alarm(world):
    user = await plan_for_ten(world, 2)
    await user.say("I get an automatic top-up of 10 euros every month", "the 1st")
    assert "first on 1 Jun 2026" in await user.say("yes")
    # The second 10 € come on 1 July, two days after the second debit.
    assert "No, you need 8.00 € more until 10 Jul" in await user.say("is it enough until 10 July?")
    assert not await days_with_messages(world, user, 27)
    await world.wait(days=5)
    told = user.read()
    assert "Monthly top-up entered: 10.00 € on 1 Jun" in told and "could not" not in told
    assert await user.balance() == "2.00 €"
    assert "debited on 1 Jun 2026, and paid until 29 Jun" in await user.say(
        "did the renewal go through?"
    )
    await user.say("the standing order is cancelled")
    await world.wait(days=30)
    assert await user.balance() == "2.00 €"


def test_a_weekly_call_takes_its_money_on_its_day():
    # 1970 began on a Thursday, and 18:00 in Germany was 17:00 UTC.
    drain, saturday = Spend(0, 30 * EURO, legs=(Leg(0, 7 * EURO, 5),)), 2 * DAY + 17 * HOUR
    assert list(drain.steps(0, 10 * DAY)) == [(saturday, 7 * EURO), (saturday + 7 * DAY, 7 * EURO)]
    assert drain.exceeds(7 * EURO) == saturday + 7 * DAY


def test_included_minutes_go_first_in_each_period():
    # 90 minutes at 9 cents each Saturday, of which 250 are included every 28 days.
    calls = Leg(0, 81_000, 5, Included(225_000, 0, Span(28, "days")))
    drain = Spend(0, 0, legs=(calls,))
    costs = [(time // DAY, cost) for time, cost in drain.steps(0, 50 * DAY)]
    assert costs == [(16, 18_000), (23, 81_000), (44, 18_000)]
    # Two calls of 8.10 €, and ten days of other use at 3 € a month.
    assert Leg(0, 81_000, 5, beside=30_000).spent(0, 10 * DAY, ()) == 172_000
    assert calls.spent(0, 28 * DAY, ((0, 7 * DAY),)) == 18_000


async def test_a_habit_counts_from_today_and_an_empty_card_owes_nothing(world):
    user = world.person(7, "en")
    await user.say("/myplan 5 € 28 days 2 GB", "/topup 12")
    await world.wait(days=10)
    await user.say("/advise 100 min 0 sms 0 MB")
    await world.wait(days=10)
    # Ten days at 0.30 €, and not twenty.
    assert "about 4.00 € (estimated)" in await user.say("/balance")
    await world.wait(days=12)
    answer = await user.say("I topped up 15")
    assert "I cannot tell your balance" in answer and "probably failed" in answer
    assert "valid until 5 Jun 2027" in await user.say(
        "it is good for twelve months from the top up"
    )
    await user.say("/balance 15", "I call 50 minutes a month")
    await world.wait(days=20)
    # 12 € by the estimate, and not the 15 € of the entries.
    assert "133 min" in await user.say("how many minutes can I afford?")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("I have no credit left", Said.NO_CREDIT),
        ("mein Guthaben ist leer", Said.NO_CREDIT),
        ("bin gedrosselt", Said.THROTTLED),
        ("bin gedrosselt?", None),
        ("the debit on 9 February failed", Said.DEBIT_FAILED),
        ("diesen monat kam der dauerauftrag nicht", Said.STANDING_MISSED),
    ],
)
def test_everyday_sentences(text, said):
    assert everyday.read(text) == said


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("used half my data", 10),
        ("noch 80 prozent übrig", 16),
        ("80% verbraucht", 4),
        ("80%", None),
    ],
)
def test_a_share_of_20_gb(text, left):
    assert everyday.data_left(text, 20 * 1024**2) == (left and left * 1024**2)


async def test_a_first_fee_counts_once_and_a_must_is_answered_with_no(world):
    user = await plan_for_ten(world, 25)
    assert (await user.say("do I need to top up before 20 May?")).startswith("No, your balance")
    await user.say("Lebara offers 14.99 for 4 weeks with 20 GB. Would that be better?")
    assert "Balance: 5.01 €" in await user.say("I switched to Lebara today, put 20 euros on it")
    other = world.person(8, "en")
    await other.say("aldi")
    await other.tap("Tarif S", "Yes")
    await other.say("20", "today")
    assert "Did the first fee" in await other.say("my balance is 10.01")
    # A slip and its correction cancel out too.
    await other.say("yes", "/balance 40", "/balance 10.01")
    assert "Not entered" not in await other.say("how much did I spend this month?")


async def test_a_switch_on_the_day_of_a_renewal_costs_one_fee(world):
    user = world.person(7, "en")
    await user.say("aldi")
    await user.tap("Tarif S", "Yes")
    await user.say("30", "today", "I am switching to aldi talk m on 1 June")
    # The bot next looks after that day's renewal.
    await world.wait(days=28)
    assert "9.99" not in user.read()
    assert await user.balance() == "15.01 €"
    # Back again, at a renewal that now falls on midnight too.
    await user.say("switch me back to Tarif S from the next renewal")
    await world.wait(days=28)
    told = user.read()
    assert "5.02 €" in told and "14.99" not in told and "below" not in told
    answer = await user.say("/balance 0", "/forecast")
    assert "Your balance is used up" in answer and "0.00 € lasts" not in answer
