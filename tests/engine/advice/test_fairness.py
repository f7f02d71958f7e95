"""A gap or a throttle never wins, and fees count as often as they are paid."""

import pytest

from engine.advice import verdict
from engine.advice.ranking import Comparison, comparable_plans
from engine.advice.usage import stated
from engine.advice.usage.log import Family, usage_log
from engine.records import Kind, Record
from engine.times import add_days
from tests.support.advice import JUNE, a_month_of, call, data, every_day, ids, on_days, ranking_of
from tests.support.logs import at
from tests.support.tariffs import EURO, GB, MB, account_on, package

CALLS_ONLY = """
[plan.my-cheap]
name = "cheap"
section = "1"
fee = 5
cycle = "1 month"
rates = [{ section = "1", kind = ["call"], to = ["german"], price = 0 }]
"""
TURKEY = '{ section = "1", kind = ["call"], to = ["foreign"], to_zone = ["TR"], price = %s }, '
TOP_UP = """
[option.my-more]
name = "more"
section = "1"
for = ["my-plan"]
requires = ["my-plan"]
lasts = "period"
fee = 2
allowances.data = "1 GB"
paid = [{ section = "1", kind = ["data"], price = 0, allowance = "data" }]
"""


def with_turkey(table, price):
    return table.replace("rates = [", "rates = [" + TURKEY % price)


def test_a_plan_without_data_comes_after_one_that_throttles(catalog):
    ranking = ranking_of(catalog, a_month_of(kb=12 * GB), CALLS_ONLY, package(data="1 GB"))
    assert ids(ranking) == ["my-plan", "my-cheap"]


@pytest.mark.parametrize("price", [0, 0.01])
@pytest.mark.parametrize("minutes", [3, 300])
def test_a_plan_without_a_price_for_a_country_comes_last(catalog, price, minutes):
    log = stated.with_calls_abroad(a_month_of(minutes=300), "TR", minutes)
    ranking = ranking_of(catalog, log, package("my-cheap", 5), with_turkey(package(fee=30), price))
    assert ids(ranking) == ["my-plan", "my-cheap"]
    assert ranking[1].gaps == ((Family.CALLS, "DE", "TR"),)


@pytest.mark.parametrize(("minutes", "first"), [(3, "my-large"), (300, "my-plan")])
def test_one_unknown_call_weighs_less_than_slow_data_and_a_habit_more(catalog, minutes, first):
    log = stated.with_calls_abroad(a_month_of(minutes=300, kb=20 * GB), "TR", minutes)
    tables = package("my-large", data="30 GB"), with_turkey(package(data="1 GB"), 0)
    assert ids(ranking_of(catalog, log, *tables))[0] == first


def test_when_all_throttle_the_least_throttled_is_first(catalog):
    tables = package("my-cheap", 3, "1 GB", "30 days"), package(data="10 GB", cycle="30 days")
    ranking = ranking_of(catalog, a_month_of(kb=12 * GB), *tables)
    assert [round(c.shortage.throttled / GB, 2) for c in ranking] == [2, 11]


def test_blocked_data_is_not_called_throttled(catalog):
    barred = 'rates = [{ section = "1", kind = ["data"], in = ["TR"], status = "blocked" }, '
    log = every_day(30, data(5 * MB, country="TR"))
    (choice,) = ranking_of(catalog, log, package().replace("rates = [", barred))
    assert (choice.shortage.throttled, choice.shortage.blocked) == (0, 150 * MB)


@pytest.mark.parametrize("days", [7, 14, 27, 30, 44, 55])
def test_the_same_days_give_the_same_advice_at_any_length(catalog, days):
    log = every_day(days, call(4), Record(0, Kind.SMS, "01763920001", count=4), data(7300))
    plans = [catalog.get(f"congstar-smart-{size}") for size in "ml"]
    ranking = Comparison(catalog, plans, log).ranking()
    # M: 9.99 € + 20 minutes and 20 SMS at 0.09 € + 4.90 € for the 14 MB beyond its 200.
    assert [choice.per_30_days for choice in ranking] == [149_900, 184_900]


@pytest.mark.parametrize(("start", "days"), [("2026-03-25", 7), ("2026-10-10", 30)])
def test_a_clock_change_saves_no_day_flat(catalog, start, days):
    log = every_day(days, data(7300), start=at(f"{start} 00:00"))
    (choice,) = Comparison(catalog, [catalog.get("xtra-card")], log).ranking()
    assert choice.per_30_days == pytest.approx(30 * 9900, rel=0.002)


def test_a_dense_log_keeps_its_volume(catalog):
    sessions = [data(MB)._replace(time=JUNE + 288 * n) for n in range(1500)]
    log = usage_log(sessions, JUNE, add_days(JUNE, 5))
    (choice,) = ranking_of(catalog, log, package("my-year", 99, "100 GB", "365 days"))
    # 300 MB a day
    assert choice.shortage.throttled * 365 / 30 == pytest.approx(
        365 * 300 * MB - 100 * GB, rel=0.01
    )


def test_a_year_holds_more_than_twelve_times_thirty_days(catalog):
    (choice,) = ranking_of(
        catalog, a_month_of(kb=9 * GB), package("my-year", 99, "100 GB", "365 days")
    )
    # 9 GB × 365 / 30 = 109.5 GB
    assert choice.shortage.throttled * 365 / 30 == pytest.approx(9.5 * GB, rel=0.001)


def test_ten_gigabytes_a_month_fit_into_ten_gigabytes_a_month(catalog):
    assert ranking_of(catalog, a_month_of(kb=10 * GB), package())[0].shortage.total == 0


def test_a_single_dear_call_counts_once_whatever_the_cycle(catalog):
    records = on_days([3], call(100)) + on_days(range(45), data(500 * MB))
    log = usage_log(records, JUNE, add_days(JUNE, 45))
    (choice,) = ranking_of(catalog, log, package(fee=28, cycle="28 days"))
    # 1 € a day, and 9 € in 45 days
    assert choice.per_30_days == 36 * EURO


@pytest.mark.parametrize(
    "term", ["", 'term = { minimum = "1 month" }', 'term = { minimum = "12 months" }']
)
def test_a_one_off_fee_is_paid_once(catalog, term):
    table = package(fee=6, more=f'setup = 10\nbilling = "postpaid"\n{term}')
    (choice,) = ranking_of(catalog, a_month_of(), table)
    assert (choice.per_year, choice.first_year) == ((72 + 5) * EURO, (72 + 10) * EURO)


def judged(account, log, buys=()):
    plans = [plan for plan in comparable_plans(account.catalog, "mobile") if plan.id[:3] == "my-"]
    return verdict.judge(account, plans, log, buys)[0]


def test_now_holds_only_the_add_ons_that_the_user_buys(catalog):
    account, log = account_on(catalog, package(cycle="30 days"), TOP_UP), a_month_of(kb=15 * GB)
    found = judged(account, log)
    assert (found.present.per_30_days, found.conclusion) == (10 * EURO, "buy_add_ons")
    assert found.present_at_full_speed.per_30_days == (10 + 5 * 2) * EURO
    assert judged(account, log, (("my-more", 1),)).present.per_30_days == 12 * EURO


def test_now_knows_the_introductory_price_that_is_left(catalog):
    table = package(fee=20, more="intro = { periods = 6, fee = 5 }")
    account = account_on(catalog, table, start="2026-03-10", since="2026-01-05")
    # March to June at 5 €, then eight months at 20 €
    assert judged(account, a_month_of()).present.per_year == (4 * 5 + 8 * 20) * EURO


def test_another_provider_waits_for_the_term_and_charges_its_set_up(catalog):
    postpaid = 'billing = "postpaid"\n'
    bound = package(fee=20, more=postpaid + 'term = { minimum = "24 months" }')
    account = account_on(catalog, bound, package("my-other", 10, more=postpaid + "setup = 40"))
    found = judged(account, a_month_of())
    assert found.saving_per_year == (240 - 120 - 40 // 2) * EURO
    assert (found.best.one_off, found.switch.time) == (40 * EURO, at("2028-03-01"))


def test_a_change_within_a_provider_has_no_set_up(catalog):
    same = 'provider = "Test"\nsetup = 40'
    account = account_on(catalog, package(fee=20, more=same), package("my-other", 10, more=same))
    found = judged(account, a_month_of())
    assert (found.saving_per_year, found.switch.new_contract) == (120 * EURO, False)


def test_the_days_added_to_a_log_gain_nothing_from_the_clock_change(catalog):
    log = every_day(35, data(5 * MB), start=at("2026-02-10"))
    (choice,) = Comparison(catalog, [catalog.get("xtra-call")], log).ranking()
    # A day flat of 0.99 € on each day
    assert choice.per_30_days == 30 * 9900
