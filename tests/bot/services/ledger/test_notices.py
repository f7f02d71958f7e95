"""Which notices are told: muted groups, overtaken warnings, low balances and reviews."""

import pytest

from bot.services.ledger import notices
from bot.services.ledger.side_effects import SideEffects
from engine.account.state import Notice, NoticeKind
from engine.records import Record
from engine.times import DAY, HOUR
from tests.support.ledger import (
    POSTPAID,
    START,
    book,
    call,
    day,
    enter,
    own_plan,
    reading,
    topup,
    wait,
)
from tests.support.tariffs import EURO, MB, own_file, package


def told(sim, *kinds, about=START + 1):
    """The news after notices of these kinds about the product that was booked last."""
    product = sim.account.held[-1].product
    sim.account.notices = [Notice(sim.account.now, kind, product, 0, 1, about) for kind in kinds]
    return notices.collect(sim, 0)


def test_the_night_lasts_from_ten_to_eight():
    times = (8 * HOUR - 1, 8 * HOUR, 22 * HOUR - 1, 22 * HOUR)
    assert [notices.is_night(START + time) for time in times] == [True, False, False, True]


def test_any_one_part_makes_news():
    parts = ("notices", "drops", "repriced", "side_effects", "low")
    assert [bool(notices.News(**{part: [1]})) for part in parts] == [True] * 5
    assert not notices.News()


@pytest.mark.parametrize(
    ("group", "kinds"),
    [
        ("fees", {"renewed", "resumed", "auto_topup", "ended", "still_bound"}),
        ("failed", {"failed", "grace", "lapsed"}),
        ("short", {"short", "expiring", "expired"}),
        ("allowance", {"allowance"}),
        ("tips", {"presence"}),
    ],
)
def test_muting_a_group_silences_its_kinds_for_good(sim, group, kinds):
    enter(sim, book(START, "minutes-100"), reading(START, 2))
    sim.person.preferences.muted = [group]
    heard = [notice.kind for n in NoticeKind for notice in told(sim, n).notices]
    # A review is told as its verdict, never as a notice.
    assert set(NoticeKind) - set(heard) == {*kinds, "review"}
    sim.person.preferences.muted = []
    assert not told(sim, *NoticeKind)


def test_a_warning_is_dropped_once_its_time_has_come(sim):
    news = told(sim, "allowance", "expiring", "renewed", about=START)
    assert ([notice.kind for notice in news.notices], news.earlier) == (["renewed"], 0)


@pytest.mark.parametrize(("paid_in", "missing"), [(0, [59_000]), (58_999, [1]), (59_000, [])])
def test_a_warning_names_the_sum_that_is_still_missing(sim, paid_in, missing):
    enter(sim, book(START, "minutes-100"), reading(START, 2))
    enter(sim, Record(day(28), "topup", amount=paid_in))
    assert [notice.amount for notice in notices.collect(sim, 0).notices] == missing  # 7.90 − 2


def test_no_sum_is_missing_for_what_does_not_renew(sim):
    enter(sim, book(START, "minutes-100"), reading(START, 2))
    warning = Notice(START, "short", sim.account.held[1].product, 0, 1, day(30))
    enter(sim, Record(day(20), "cancel", item="minutes-100"))
    sim.account.notices = [warning, warning._replace(product=sim.account.catalog.get("surf-500"))]
    assert not notices.collect(sim, 0)


def test_side_effects_are_told_once(sim):
    sim.side_effects = [SideEffects(earlier_balance=1)]
    assert [len(notices.collect(sim, 0).side_effects) for _ in range(2)] == [1, 0]


@pytest.fixture
def fallen(sim):
    """The balance has been 20 € and is 0.92 €, just below the level of 1 €."""
    assert not notices.collect(sim, 0).low
    enter(sim, call(START, 212))
    return sim


@pytest.mark.parametrize(("before", "low"), [(9201, True), (9200, False)])
def test_a_balance_is_low_only_if_it_has_fallen(fallen, before, low):
    assert notices.collect(fallen, before).low is low
    assert not notices.collect(fallen, 20 * EURO).low


@pytest.mark.parametrize(("level", "low"), [(9201, True), (9200, False)])
def test_a_balance_at_the_level_is_not_low(fallen, level, low):
    fallen.preferences.threshold = level
    assert notices.collect(fallen, 20 * EURO).low is low


def test_a_low_balance_can_be_muted(fallen):
    fallen.person.preferences.muted = ["low"]
    assert not notices.collect(fallen, 20 * EURO)


def test_an_unknown_balance_is_not_low(fallen):
    enter(fallen, Record(START, "balance_unknown"))
    assert not notices.collect(fallen, 20 * EURO)


def test_a_postpaid_plan_is_never_low(fallen):
    enter(fallen, *own_plan(START, POSTPAID))
    assert not notices.collect(fallen, 20 * EURO).low


@pytest.mark.parametrize(("kind", "low"), [("failed", False), ("renewed", True)])
def test_a_notice_that_names_the_sum_missing_replaces_the_low_balance(fallen, kind, low):
    fallen.account.notices = [Notice(START, kind, fallen.account.plan.product, 0)]
    assert notices.collect(fallen, 20 * EURO).low is low


@pytest.mark.parametrize(("days", "runs_out"), [(59, day(59)), (61, None)])
def test_a_low_balance_looks_sixty_days_ahead(ledger, days, runs_out):
    file = own_file(package(cycle=f"{days} days"))
    with ledger.sim() as sim:
        sim.preferences.minutes = sim.preferences.sms = sim.preferences.kb = 0
        enter(sim, topup(START, 10))
        enter(sim, Record(START, "tariff", item=file), Record(START, "plan", item="my-plan"))
        sim.preferences.below_threshold = False
        news = notices.collect(sim, 10 * EURO)
        assert (news.low, news.runs_out) == (True, runs_out)


def review(sim, first_call, calls):
    """The options to drop at the review of the second period, after calls of a minute."""
    enter(sim, topup(START, 50), book(START, "minutes-100"))
    enter(sim, *(call(first_call + n * 5 * DAY) for n in range(calls)))
    wait(sim, day(50))  # three days before the week's notice
    return [(drop.option.id, drop.ends) for drop in notices.collect(sim, 0).drops]


@pytest.mark.parametrize(
    ("first_call", "calls", "drops"),
    [(day(22), 5, [("minutes-100", day(60))]), (day(22), 4, []), (day(22) - 1, 5, [])],
)
def test_a_review_needs_five_records_in_the_last_28_days(sim, first_call, calls, drops):
    assert review(sim, first_call, calls) == drops


@pytest.mark.parametrize(("limit", "count"), [(6, 1), (5, 0)])
def test_a_log_that_is_too_long_to_read_whole_gives_no_review(sim, monkeypatch, limit, count):
    monkeypatch.setattr(notices, "_FACTS_MAX", limit)
    assert len(review(sim, day(22), 5)) == count


def test_a_review_is_about_its_own_option_and_renewal(sim):
    assert review(sim, day(22), 5)
    wait(sim, day(50) + 1)
    assert told(sim, "review", about=day(60) - 1).drops == []
    enter(sim, book(day(50) + 2, "travel-surf"))
    assert told(sim, "review", about=day(60)).drops == []


@pytest.mark.parametrize(("has_readings", "count"), [(False, 1), (True, 0)])
def test_a_review_counts_the_data_that_readings_show(sim, has_readings, count):
    enter(sim, book(START, "surf-500"), Record(day(1), "data", kb=10))
    enter(sim, *(call(day(n)) for n in range(2, 7)))
    if has_readings:
        enter(sim, Record(day(7), "data_left", kb=400 * MB))
        enter(sim, Record(day(19), "data_left", kb=100 * MB))
    wait(sim, day(20))
    assert len(notices.collect(sim, 0).drops) == count
