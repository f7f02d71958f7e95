"""When each warning is given, to the second and to the unit."""

import pytest

from engine.account.fold import advance
from engine.times import DAY, local
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, MB, account_on, enter, package


def option(more="", cycle="30 days"):
    return f"""
[option.my-extra]
name = "Extra"
section = "1"
for = ["my-plan"]
fee = 2
cycle = "{cycle}"
{more}
"""


def told(account, *kinds):
    return [
        (f"{local(notice.time):%m-%d}", notice.kind, notice.amount)
        for notice in account.notices
        if notice.kind in kinds
    ]


@pytest.mark.parametrize(("balance", "missing"), [(20, []), (19.9999, [1]), (10, [10 * EURO])])
def test_a_renewal_is_warned_of_once_three_days_ahead(catalog, balance, missing):
    # The fee is 10 €, due on 1 March and on 1 April.
    account = account_on(catalog, package(), balance=balance)
    enter(account, "2026-03-28 23:59:59", "data", kb=1)
    assert told(account, "short") == []
    advance(account, at("2026-03-29"))
    enter(account, "2026-03-30", "data", kb=1)
    assert told(account, "short") == [("03-29", "short", each) for each in missing]


def test_a_reading_warns_anew_of_a_renewal_but_not_of_the_volume(catalog):
    account = account_on(catalog, package(data="100 MB"), balance=14)
    enter(account, "2026-03-02", "data", kb=90 * MB)
    enter(account, "2026-03-30", "balance", amount=3 * EURO)
    assert told(account, "short", "allowance") == [
        ("03-02", "allowance", 80), ("03-29", "short", 6 * EURO), ("03-30", "short", 7 * EURO),
    ]  # fmt: skip


def test_a_cancelled_option_needs_no_money_and_ends_with_a_notice(catalog):
    account = account_on(catalog, package(), option(cycle="1 week"), balance=12)
    enter(account, "2026-03-01", "book", item="my-extra")
    enter(account, "2026-03-02", "cancel", item="my-extra")
    advance(account, at("2026-03-20"))
    assert told(account, "short", "ended", "failed") == [("03-08", "ended", 0)]


@pytest.mark.parametrize(
    ("used", "levels"),
    [
        ((80 * MB - 1,), []),
        ((80 * MB, 1), [80]),
        ((99 * MB, MB, 1), [80, 100]),
        ((100 * MB, 1), [100]),
    ],
)
def test_allowance_levels(catalog, used, levels):
    account = account_on(catalog, package(data="100 MB"))
    for kb in used:
        enter(account, "2026-03-02", "data", kb=kb)
    assert [(notice.amount, notice.about) for notice in account.notices] == [
        (level, at("2026-04-01")) for level in levels
    ]


def test_a_reading_of_the_data_warns_too(catalog):
    account = account_on(catalog, package(data="100 MB"))
    enter(account, "2026-03-02", "data_left", kb=20 * MB)
    assert told(account, "allowance") == [("03-02", "allowance", 80)]


def test_the_sim_expires_a_span_after_the_last_top_up(catalog):
    account = account_on(catalog, package(fee=1, more='expires = "3 months"'), balance=50)
    enter(account, "2026-03-10", "topup", amount=EURO)
    advance(account, at("2026-07-20"))
    # 30 days before 10 June
    assert told(account, "expiring", "expired") == [
        ("05-11", "expiring", 0),
        ("06-10", "expired", 0),
    ]


@pytest.mark.parametrize(
    ("more", "cycle", "days"),
    [
        ("", "30 days", ["03-28"]),
        ('term = { notice = "7 days" }', "30 days", ["03-21"]),
        ("", "8 days", ["03-06", "03-14", "03-22", "03-30"]),
        ("", "7 days", []),
        ("advise = false", "30 days", []),
        ('term = { minimum = "90 days" }', "30 days", []),
    ],
)
def test_an_option_is_reviewed_three_days_before_notice_could_end_it(catalog, more, cycle, days):
    account = account_on(catalog, package(), option(more, cycle))
    enter(account, "2026-03-01", "book", item="my-extra")
    advance(account, at("2026-04-01"))
    assert [day for day, _, _ in told(account, "review")] == days


def watched(catalog):
    return account_on(catalog, package(more='presence = { in = ["ES", "FR"], months = 1 }'))


def test_use_abroad_is_counted_in_started_minutes_megabytes_and_messages(catalog):
    account = watched(catalog)
    for country in ("ES", "DE", "DE"):
        for kind, values in (
            ("call", {"seconds": 61}), ("call", {"seconds": 60}), ("call", {"seconds": 0}),
            ("data", {"kb": MB + 1}), ("data", {"kb": MB}), ("sms", {"count": 3}), ("service", {}),
        ):  # fmt: skip
            enter(account, "2026-03-02", kind, number=LANDLINE, country=country, **values)
    # 2 + 1 + 1 + 2 + 1 + 3
    assert list(account.presence.values()) == [(10, 20)]


@pytest.mark.parametrize(
    ("log", "warnings"),
    [
        # By days from 1 March: where, and how many SMS. The window is a month.
        ([(1, "ES", 1), (31, "ES", 1), (32, "ES", 1)], 1),
        ([(1, "ES", 1), (30, "ES", 1)], 0),
        # The log must begin in the window's first week.
        ([(7, "ES", 1), (31, "ES", 1)], 1),
        ([(8, "ES", 1), (31, "ES", 1)], 0),
        # Both use and days must outweigh.
        ([(1, "DE", 2), (2, "ES", 1), (31, "ES", 2)], 1),
        ([(1, "DE", 3), (2, "ES", 1), (31, "ES", 2)], 0),
        ([(1, "DE", 1), (31, "ES", 9)], 0),
        # What lies before the window counts for nothing, and its first day counts.
        ([(0, "DE", 9), (3, "ES", 1), (32, "ES", 1)], 1),
        ([(1, "DE", 9), (3, "ES", 1), (32, "ES", 1)], 0),
        # After a time at home it warns again.
        ([(1, "ES", 1), (2, "ES", 1), (31, "ES", 1), (32, "DE", 9), (32, "ES", 20)], 2),
    ],
)
def test_a_warning_needs_a_whole_window_spent_mostly_abroad(catalog, log, warnings):
    account = watched(catalog)
    for days, country, count in log:
        day = f"{local(at('2026-03-01 12:00') + days * DAY):%F} 12:00"
        enter(account, day, "sms", number=LANDLINE, country=country, count=count)
    assert len(told(account, "presence")) == warnings
