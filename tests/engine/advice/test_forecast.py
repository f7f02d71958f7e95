import pytest

from engine.account.replay import open_account
from engine.advice.forecast import forecast
from engine.advice.trip import plan_trip
from engine.advice.usage.days import at_home
from engine.advice.usage.log import usage_log
from engine.advice.usage.pace import continued
from engine.times import DAY, add_days
from tests.support.advice import JUNE, a_month_of, call, data, every_day, on_days
from tests.support.logs import at
from tests.support.tariffs import EURO, GB, MB, account_on, package

SPARSE = usage_log(
    on_days([0], call(10)) + on_days([5], call(50)) + on_days([29], data(30 * MB)),
    JUNE,
    add_days(JUNE, 30),
)


@pytest.mark.parametrize("days", [1, 10, 21, 45])
def test_any_stretch_of_a_sparse_log_holds_its_share(days):
    records = continued(SPARSE, start := add_days(JUNE, 40), start + days * DAY)
    assert sum(record.seconds for record in records) == days * 2 * 60
    assert sum(record.kb for record in records) == days * MB


def test_a_longer_stretch_moves_no_record():
    short, long = (continued(a_month_of(80), JUNE, JUNE + days * DAY) for days in (40, 200))
    assert [record.time for record in short] == [record.time for record in long[: len(short)]]


def test_days_abroad_are_not_days_without_usage():
    log = usage_log(on_days(range(20), call(3)) + on_days(range(20, 30), call(3, country="TR")))
    assert (at_home(log).days, at_home(log).monthly.minutes) == (20, 90)


def test_a_trip_costs_in_proportion_to_its_days(catalog):
    account = open_account(catalog, "congstar-prepaid", add_days(JUNE, 35))
    costs = [
        plan_trip(account, SPARSE, "TR", days).as_is.by_family["calls"].cost for days in (10, 21)
    ]
    # Two minutes a day at 1.49 €
    assert costs == [20 * 14_900, 42 * 14_900]


def test_a_dated_trip_meets_the_periods_of_its_dates(catalog):
    account, log = account_on(catalog, package(fee=30)), every_day(30, data(GB // 4))
    whole_month, across = (
        plan_trip(account, log.doubled(), "ES", 10, at(day)).as_is.data.throttled_kb
        for day in ("2026-04-21", "2026-05-01")
    )
    # Half a GB a day has used up April's 10 GB by the 21st, and May begins afresh.
    assert (whole_month, across) == (pytest.approx(5 * GB, abs=GB / 10), 0)


def test_an_unpaid_fee_starts_its_period_with_the_top_up(catalog):
    account = account_on(catalog, package(cycle="28 days"), start="2026-12-19 10:00", balance=0)
    found = forecast(account, a_month_of(), at("2027-01-16 23:59"))
    assert (found.top_up, found.runs_out) == (20 * EURO, account.now)
    assert forecast(account, a_month_of(), found.until, top_up=20 * EURO).runs_out is None


def test_usage_without_a_price_is_not_forecast_as_free(catalog):
    account, log = account_on(catalog, package()), every_day(7, call(5, number="+905321234567"))
    assert forecast(account, log, account.now + 9 * DAY).has_gaps
