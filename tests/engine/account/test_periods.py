"""Periods, allowances and the options that depend on them. Amounts are in 0.0001 €."""

from fractions import Fraction

import pytest

from engine.account.allowances import data_period, remainders
from engine.account.booking import earliest_end, last_notice_day
from engine.account.fold import advance
from engine.rating.charge import Reason
from engine.times import NEVER
from tests.support.logs import at
from tests.support.products import (
    MONTHLY,
    POSTPAID,
    book,
    call,
    held_ids,
    option,
    plan,
    row,
    surf,
    told,
    volume,
)
from tests.support.tariffs import EURO, account_on, costs, enter, own_file

MARCH, APRIL = at("2026-03-01"), at("2026-04-01")
REFILL = {"allowance": "data", "size": "5 KB", "fee": 1, "times": 3}


def left(account):
    return [(each.left, each.size) for each in remainders(account)]


@pytest.mark.parametrize(
    ("keys", "used", "sizes"),
    [
        (volume("10 KB"), 3, [10, 10]),
        (volume("10 KB", rollover=True), 3, [17, 20]),
        (volume("10 KB", rollover=True), 10, [10, 20]),
        (volume("10 KB", rollover=True) | {"auto_refill": REFILL}, 3, [17, 20]),
        (volume("10 KB", rollover=True) | {"auto_refill": REFILL}, 11, [10, 20]),
    ],
)
def test_unused_data_carries_over_once_and_a_refill_never(catalog, keys, used, sizes):
    account = account_on(catalog, plan(**keys, **MONTHLY))
    surf(account, used)
    for month, size in zip(("04", "05"), sizes, strict=True):
        advance(account, at(f"2026-{month}-01"))
        assert left(account) == [(size, size)]


def test_a_refill_is_for_its_own_allowance_only(catalog):
    rows = [row("data", price=0, allowance="data"), row("call", price=0, allowance="talk")]
    sizes = {"data": "10 KB", "talk": {"size": "2 min", "rollover": True}}
    account = account_on(catalog, plan(paid=rows, allowances=sizes, auto_refill=REFILL, **MONTHLY))
    surf(account, 16)
    assert left(account) == [(4, 20), (120, 120)]
    advance(account, APRIL)
    assert left(account) == [(10, 10), (240, 240)]
    assert call(account, 300, "2026-04-02").status == "unpriced"
    assert costs(account, "refill") == [EURO, EURO]


def test_a_daily_allowance_and_a_cap_outlast_the_renewal(catalog):
    keys = volume("10 KB", per="day") | {"rates": [row("call", price=1, cap="all")]}
    account = account_on(
        catalog, plan(caps={"all": 1}, **keys, **MONTHLY), start="2026-03-10 12:00"
    )
    surf(account, 3, "2026-04-10 10:00")
    call(account, time="2026-04-10 10:00")
    surf(account, 4, "2026-04-10 13:00")
    assert (left(account), call(account, time="2026-04-10 13:00").status) == ([(3, 10)], "blocked")
    surf(account, 1, "2026-04-11")
    assert left(account) == [(9, 10)]


@pytest.mark.parametrize("align", ["calendar", "plan"])
@pytest.mark.parametrize(
    ("since", "size", "paid", "fees"),
    [(None, 10, 1, [10 * EURO]), ("2026-03-22", 10, 1, []), ("2026-02-22", 31, 2, [])],
)
def test_an_aligned_option_begins_with_a_share_of_fee_and_volume(
    catalog, align, since, size, paid, fees
):
    table = option(align=align, fee=31, cycle="1 month", **volume("31 KB", rollover=True))
    account = account_on(catalog, plan(cycle="1 month"), table, start="2026-01-01")
    book(account, time="2026-03-22", since=since and at(since))
    held = account.options[0]
    assert (left(account), costs(account)) == ([(size, size)], fees)
    assert (held.periods_paid, held.end, held.period_fee()) == (paid, APRIL, size * EURO)
    advance(account, APRIL)
    assert left(account) == [(31 + size, 31 + size)]


def test_an_option_keeps_its_own_day_unless_it_is_aligned_with_a_plans_cycle(catalog):
    for keys, align in (({}, "plan"), (MONTHLY, "booking")):
        account = account_on(catalog, plan(**keys), option(align=align, **MONTHLY))
        book(account, time="2026-03-22")
        assert account.options[0].end == at("2026-04-22")


@pytest.mark.parametrize(
    ("today", "index", "start", "end"),
    [("2026-02-28", 1, "2026-02-28", "2026-03-31"), ("2026-02-27", 0, "2026-01-31", "2026-02-28"),
     ("2036-01-30 23:00", 119, "2035-12-31", "2036-01-31")],
)  # fmt: skip
def test_short_months_do_not_move_the_day(catalog, today, index, start, end):
    held = account_on(catalog, plan(**MONTHLY), start=today, since="2026-01-31").plan
    assert (held.index, held.start, held.end) == (index, at(start), at(end))


def test_a_new_cycle_counts_from_the_next_renewal(catalog):
    account = account_on(catalog, plan(**MONTHLY))
    enter(account, "2026-03-05", "tariff", item=own_file(plan(fee=10, cycle="7 days")))
    advance(account, APRIL)
    assert (account.plan.start, account.plan.end) == (APRIL, at("2026-04-08"))


def test_a_starter_pack_is_paid_in_the_shop(catalog):
    assert (
        account_on(catalog, plan(setup=9, start_credit=10, bonus=1), balance=0).balance == 11 * EURO
    )
    account = account_on(catalog, plan(setup=9, bonus=1), balance=20)
    assert [(p.kind, p.cost) for p in account.postings] == [("setup", 9 * EURO), ("credit", -EURO)]
    assert account.balance == 12 * EURO


def test_an_option_with_a_delay_prices_nothing_before_its_start(catalog):
    late = option(starts_after="2 days", rates=[row("call", price=0)])
    needy = option("my-needy", requires=["my-option"])
    account = account_on(catalog, plan(rates=[row("call", price=1)]), late, needy)
    assert book(account, "my-needy").reason == Reason.REQUIRES
    book(account)
    early = book(account, "my-needy")
    assert (early.reason, early.detail.name) == (Reason.NOT_YET, "my-option")
    assert [call(account, time=t).cost for t in ("2026-03-02 23:59:59", "2026-03-03")] == [EURO, 0]


def test_a_group_excludes_others_but_not_a_second_pass(catalog):
    passes = [
        option(name, group="g", lasts="9 days", **volume("5 KB")) for name in ("my-a", "my-b")
    ]
    account = account_on(catalog, plan(), *passes, option("my-c", group="h"))
    reasons = [book(account, f"my-{name}").reason for name in "aabc"]
    assert reasons == [Reason.NONE, Reason.NONE, Reason.CONFLICT, Reason.NONE]


def test_an_option_without_a_fitting_variant_says_why(catalog):
    abroad = option(variant=[{"when_in": ["FR"]}, {"when_with": ["my-b"]}])
    account = account_on(
        catalog, plan(), abroad, option("my-b", variant=[{"when_with": ["my-option"]}])
    )
    assert [book(account, i).reason for i in ("my-option", "my-b")] == [
        Reason.COUNTRY,
        Reason.NOT_FOR_PLAN,
    ]


@pytest.mark.parametrize(("used", "passes"), [(4, 2), (5, 1)])
def test_a_used_up_pass_makes_way_for_the_next_of_its_kind(catalog, used, passes):
    tables = (
        option(lasts="9 days", **volume("5 KB")),
        option("my-b", lasts="9 days", rates=[row("call", price=0)]),
    )
    account = account_on(catalog, plan(), *tables)
    book(account)
    surf(account, used)
    for item in ("my-b", "my-b", "my-option"):
        book(account, item, "2026-03-03")
    assert (held_ids(account).count("my-option"), held_ids(account).count("my-b")) == (passes, 2)
    advance(account, APRIL)
    assert (held_ids(account), told(account, "ended")) == (["my-plan"], [])


@pytest.mark.parametrize(("below", "kb"), [({}, 0), ({"below": "2 KB"}, 2)])
def test_an_add_on_waits_until_the_volume_and_earlier_add_ons_are_used(catalog, below, kb):
    refill = {"allowance": "data"} | below
    add_on = option(lasts="period", requires=["my-plan"], refill=refill, **volume("5 KB"))
    account = account_on(catalog, plan(**volume("10 KB"), **MONTHLY), add_on)
    for used in (9 - kb, 4):
        surf(account, used)
        early = book(account, time="2026-03-02 12:00")
        assert (early.reason, early.detail.kb) == (Reason.NOT_USED_UP, kb + 1)
        surf(account, 1)
        assert book(account, time="2026-03-02 12:00").status == "ok"
    assert {(held.host, held.stops) for held in account.options} == {("my-plan", APRIL)}


def test_an_add_on_that_was_paid_for_holds_even_on_an_unpaid_plan(catalog):
    add_on = option(lasts="period", requires=["my-plan"], fee=1)
    account = account_on(catalog, plan(**MONTHLY), add_on, balance=0)
    assert book(account, time="2026-03-05", fee_paid=True).status == "ok"
    assert (account.options[0].stops, account.balance) == (at("2026-04-05"), -EURO)
    assert account.already_bought is False


@pytest.mark.parametrize(
    ("term", "today", "end", "notice_by"),
    [
        ({}, "2026-03-01", "2026-04-01", "2026-04-01"),
        ({"ends": "next-workday"}, "2026-03-07", "2026-03-09", "2026-03-09"),
        ({"minimum": "2 months"}, "2026-03-06", "2026-05-01", "2026-05-01"),
        ({"notice": "7 days"}, "2026-03-25", "2026-04-01", "2026-03-25"),
        ({"notice": "7 days"}, "2026-03-25 00:00:01", "2026-05-01", "2026-04-24"),
        ({"minimum": "2 months", "renews": "3 months"}, "2026-05-01", "2026-08-01", "2026-08-01"),
        ({"minimum": "2 months", "renews": "3 months"}, "2026-08-02", "2026-11-01", "2026-11-01"),
    ],
)
def test_when_a_cancelled_option_stops(catalog, term, today, end, notice_by):
    account = account_on(catalog, plan(), option(term=term, **MONTHLY))
    book(account)
    advance(account, at(today))
    held = account.options[0]
    assert (earliest_end(held, at(today)), last_notice_day(held, at(today))) == (
        at(end),
        at(notice_by),
    )
    cancelled = enter(account, today, "cancel", item="my-option")
    assert (cancelled.cost, cancelled.detail.time, held.stops) == (0, at(end), at(end))
    kept = book(account, time=today)
    assert (kept.cost, kept.reason, held.stops) == (0, Reason.KEPT, NEVER)


def test_the_remainders_are_those_of_products_in_force_and_no_tiers(catalog):
    tables = option(lasts="9 days", **volume("5 KB")), option("my-b", **volume("7 KB"), **MONTHLY)
    account = account_on(
        catalog, plan(cycle="1 month", **volume("9 KB", tier=True)), *tables, balance=0
    )
    book(account)
    book(account, "my-b")
    surf(account, 5)
    assert [each[1:] for each in remainders(account)] == [
        ("data", "kb", 0, 5, at("2026-03-10"), False)
    ]


def test_a_reading_of_the_data_says_what_the_log_had_missed(catalog):
    account = account_on(
        catalog, plan(**volume("10 KB"), **POSTPAID), option(lasts="9 days", **volume("5 KB"))
    )
    book(account)
    surf(account, 7)
    assert data_period(account) == (MARCH, APRIL, 15, 8, False)
    reading = enter(account, "2026-03-03", "data_left", kb=6)
    assert (reading.cost, reading.detail.kb, left(account)) == (0, 2, [(6, 10), (0, 5)])
    assert account.data_gauge == (at("2026-03-03"), 9, ((2 * 86400, 9, 7),), ())
    surf(account, 1, "2026-03-04")
    assert data_period(account).since_reading(account.data_gauge) == (at("2026-03-03"), 1)


def test_a_plan_without_a_volume_takes_no_reading_of_it(catalog):
    keys = {
        "paid": [row("data", price=0, per="min", allowance="time")],
        "allowances": {"time": "1 h"},
    }
    account = account_on(catalog, plan(**keys, **MONTHLY))
    assert enter(account, "2026-03-03", "data_left", kb=6).reason == Reason.NO_VOLUME


def test_an_unused_copy_has_everything_paid_and_whole(catalog):
    table = plan(align="calendar", fee=31, cycle="1 month", **volume("31 KB"))
    extra = option(paid=[row("call", price=0)], **MONTHLY)
    account = account_on(catalog, table, extra, start="2026-03-22", balance=10)
    book(account, time="2026-03-22")
    surf(account, 4, "2026-03-23")
    fresh = account.unused_copy()
    assert (left(fresh), fresh.can_run_short, fresh.due) == ([(31, 31)], False, account.due)
    assert call(fresh, time="2026-03-23").cost == 0
    assert (left(account), account.plan.share) == ([(6, 10)], Fraction(10, 31))
