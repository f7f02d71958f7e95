"""What readings tell about the pace of use."""

import pytest

from engine.account.allowances import data_period, remainders
from engine.account.gauges import Gauge, Stretch
from engine.times import DAY, HOUR
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, MB, account_on, enter, package

EXTRA = """
[option.my-extra]
name = "Extra"
section = "1"
for = ["my-plan"]
fee = 2
lasts = "10 days"
allowances.data = "50 MB"
paid = [{ section = "1", kind = ["data"], price = 0, allowance = "data" }]
"""


def test_a_second_reading_within_a_day_joins_the_last_stretch():
    gauge = Gauge().after_reading(1, Stretch(DAY - 1, 9, 9))
    assert gauge == Gauge(1, 0, ())
    for stretch in (Stretch(2 * DAY, 1, 0), Stretch(3 * DAY, 2, 0), Stretch(DAY, 10, 4)):
        gauge = gauge.after_reading(2, stretch)
    gauge = gauge.after_reading(3, Stretch(HOUR, -3, 1), 7)
    assert gauge == Gauge(3, 7, ((2 * DAY, 1, 0), (3 * DAY, 2, 0), (DAY + HOUR, 7, 5)))
    assert Gauge.load([3, 7, [list(each) for each in gauge.stretches]]) == gauge


def test_the_last_six_stretches_count_unless_the_figure_rose():
    gauge = Gauge()
    for used in (100, -1, 0, 1, 2, 3, 4):
        gauge = gauge.after_reading(1, Stretch(DAY, used, 1))
    assert gauge.measured == Stretch(5 * DAY, 10, 5)


def test_two_readings_show_what_was_used_and_how_much_of_it_was_logged(catalog):
    account = account_on(catalog, plan="congstar-prepaid", balance=0)
    enter(account, "2026-03-01", "balance", amount=20 * EURO)
    enter(account, "2026-03-02", "call", number=LANDLINE, seconds=600)
    enter(account, "2026-03-03", "topup", amount=5 * EURO)
    assert account.topups_since_reading[0][:2] == (at("2026-03-03"), 191_000)
    assert account.money_gauge.logged_days == ((at("2026-03-02"), 9000),)
    # We expect 20 − 0.90 + 5 = 24.10.
    assert enter(account, "2026-03-05", "balance", amount=22 * EURO).detail.money == -21_000
    assert account.money_gauge == Gauge(at("2026-03-05"), 0, ((4 * DAY, 3 * EURO, 9000),))
    assert account.topups_since_reading == ()
    enter(account, "2026-03-06", "plan", item="xtra-card")
    assert account.money_gauge.stretches == ()


def test_a_reading_after_an_unknown_balance_shows_no_pace_and_no_difference(catalog):
    account = account_on(catalog, package(), balance=0)
    enter(account, "2026-03-01", "topup", amount=EURO)
    assert account.money_gauge.since == at("2026-03-01")
    enter(account, "2026-03-01", "balance_unknown")
    assert enter(account, "2026-03-05", "balance", amount=0).detail.money == 0
    assert (account.balance, account.balance_known, account.money_gauge.stretches) == (0, True, ())


@pytest.mark.parametrize(
    ("time", "stretches"), [("03-01 23:59:59", ()), ("03-02", ((DAY, 30 * MB, 0),))]
)
def test_the_first_reading_of_the_data_counts_from_the_periods_start(catalog, time, stretches):
    account = account_on(catalog, package(data="100 MB"))
    enter(account, f"2026-{time}", "data_left", kb=70 * MB)
    assert account.data_gauge == Gauge(at(f"2026-{time}"), 30 * MB, stretches)


def test_readings_of_the_data_within_a_period_and_across_its_end(catalog):
    account = account_on(catalog, package(data="100 MB"))
    enter(account, "2026-03-03", "data_left", kb=70 * MB)
    enter(account, "2026-03-04", "data", kb=5 * MB)
    assert enter(account, "2026-03-06", "data_left", kb=50 * MB).detail.kb == 15 * MB
    enter(account, "2026-03-06 01:00", "data_left", kb=49 * MB)
    # An hour into April tells nothing, and corrects nothing of March.
    enter(account, "2026-04-01 01:00", "data_left", kb=90 * MB)
    assert account.data_gauge.stretches == (
        (2 * DAY, 30 * MB, 0),
        (3 * DAY + HOUR, 21 * MB, 5 * MB),
    )


@pytest.mark.parametrize(
    ("reading", "left"), [(0, [0, 0]), (30, [30, 0]), (120, [100, 20]), (170, [100, 70])]
)
def test_a_reading_fills_the_volume_that_is_used_last_first(catalog, reading, left):
    account = account_on(catalog, package(data="100 MB"), EXTRA)
    enter(account, "2026-03-02", "book", item="my-extra")
    enter(account, "2026-03-03", "data_left", kb=reading * MB)
    ends = at("2026-04-01"), at("2026-03-12")
    found = [(rest.left, rest.until) for rest in remainders(account)]
    assert found == [(mb * MB, end) for mb, end in zip(left, ends, strict=True)]
    assert data_period(account)[:4] == (at("2026-03-01"), ends[0], 150 * MB, reading * MB)
    assert enter(account, "2026-03-03", "data_left", kb=0).detail.kb == reading * MB


@pytest.mark.parametrize(("cycle", "counts"), [("2 days", False), ("3 days", True)])
def test_a_volume_for_a_day_or_two_has_no_pace(catalog, cycle, counts):
    assert bool(data_period(account_on(catalog, package(cycle=cycle)))) == counts
