"""The edges of history's lines and pages, of billing periods and of a statement's sums."""

import pytest

from bot.services.ledger import history
from engine.records import Record
from engine.times import local
from tests.support.ledger import (
    MINUTE_PRICE,
    POSTPAID,
    START,
    SURF_FEE,
    book,
    call,
    day,
    enter,
    own_plan,
    prepaid,
    reading,
    topup,
    wait,
)
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE


def costs(lines):
    return [line.cost for line in lines]


def test_lines_hold_fees_and_records_in_order_with_both_ends(sim, checkpoint_every):
    checkpoint_every(1)
    enter(sim, topup(START, 20), book(START, "surf-500"))
    enter(sim, call(day(30), 1), call(day(30) + 1, 2), call(day(30) + 2, 3))
    wait(sim, day(61))
    assert costs(history.lines(sim, 0)) == [0, 0, 0, 0, 99_000, 99_000, 900, 1800, 2700, 99_000]
    assert costs(history.lines(sim, day(30), day(30) + 1)) == [SURF_FEE, 900, 1800]
    assert costs(history.lines(sim, day(30) + 1, day(60) - 1)) == [1800, 2700]
    assert costs(history.lines(sim, day(60), day(60))) == [SURF_FEE]


def test_a_fee_in_the_second_before_a_checkpoint_is_listed(sim, checkpoint_every):
    checkpoint_every(1)
    enter(sim, book(START, "surf-500"))
    wait(sim, day(30))
    enter(sim, call(day(30)))
    assert costs(history.lines(sim, day(30))) == [SURF_FEE, 900]


@pytest.mark.parametrize(
    ("number", "size", "minutes", "older"),
    [
        (1, 1, [4], True),
        (1, 2, [3, 4], True),
        (2, 2, [1, 2], True),
        (3, 2, [0, 0], False),
        (4, 2, [], False),
        (1, 5, [0, 1, 2, 3, 4], True),
        (2, 5, [0], False),
    ],
)
def test_pages_count_back_from_the_newest_line(sim, number, size, minutes, older):
    enter(sim, *(call(day(n), n) for n in (1, 2, 3, 4)))
    lines, has_older = history.page(sim, number, size)
    assert (costs(lines), has_older) == ([n * MINUTE_PRICE for n in minutes], older)


def test_fees_fill_pages_too(sim):
    enter(sim, book(START, "surf-500"))
    wait(sim, day(30))
    pages = [history.page(sim, number, 2) for number in (1, 2, 3)]
    assert [(costs(lines), older) for lines, older in pages] == [
        ([SURF_FEE, SURF_FEE], True), ([0, 0], True), ([0], False),
    ]  # fmt: skip


def period(sim, month):
    found = history.billing_period(sim, month and at(f"2026-{month}-01"))
    return "{:%d.%m.}-{:%d.%m.}".format(*map(local, found))


@pytest.mark.parametrize(
    ("before", "start", "more", "periods"),
    [
        ((), "07-10", "", ["01.06.-01.07.", "01.07.-01.08.", "01.08.-01.09.", "01.09.-01.10."]),
        (
            (),
            "07-10",
            POSTPAID,
            ["10.06.-10.07.", "10.07.-10.08.", "10.08.-10.09.", "10.09.-10.10."],
        ),
        (
            (),
            "07-01",
            POSTPAID,
            ["01.06.-01.07.", "01.07.-01.08.", "01.08.-01.09.", "01.09.-01.10."],
        ),
        (
            prepaid(),
            "07-10",
            POSTPAID,
            ["01.06.-01.07.", "01.07.-10.08.", "10.08.-10.09.", "10.09.-10.10."],
        ),
    ],
)
def test_the_periods_of_june_july_august_and_today(ledger, before, start, more, periods):
    with ledger.sim() as sim:
        enter(sim, *before, *own_plan(at(f"2026-{start}"), more))
        wait(sim, at("2026-09-20"))
        assert [period(sim, month) for month in ("06", "07", "08", None)] == periods


def test_the_running_period_of_a_new_contract_begins_with_it(sim):
    enter(sim, *own_plan(at("2026-07-10"), POSTPAID))
    assert period(sim, None) == "10.07.-10.08."


def test_a_statement_holds_its_first_second_and_not_its_last(sim):
    enter(sim, call(day(1) - 1, 1), call(day(1), 2), call(day(2) - 1, 4), call(day(2), 8))
    found = history.statement(sim, day(1), day(2))
    assert (costs(found.lines), found.by_kind) == ([1800, 3600], {"calls": 5400})
    assert (found.topups, found.unpriced, found.before_start) == (0, 0, 0)


def test_a_statement_sums_by_kind_and_takes_out_the_vat(sim):
    enter(sim, Record(START, "sms", LANDLINE), call(START, 10), book(START, "surf-500"))
    enter(sim, reading(day(1), 3), topup(day(1), 5), Record(day(1), "topup"))
    found = history.statement(sim, START, day(2))
    assert list(found.by_kind.items()) == [("fees", SURF_FEE), ("calls", 9000), ("messages", 900)]
    # 10.89 € × 19 / 119 = 1.7387 €
    assert (found.gross, found.net, found.vat, found.topups) == (108_900, 91_500, 17_400, 25 * EURO)


def test_a_topup_that_a_correction_has_made_void_is_not_summed(sim):
    enter(sim, topup(day(2), 5), *own_plan(day(1), POSTPAID))
    assert history.statement(sim, START, day(3)).topups == 20 * EURO


def test_usage_before_the_first_plan_is_counted_apart_unless_its_cost_is_known(sim):
    enter(sim, call(day(-3)), call(day(-2)), call(day(-1))._replace(charged=119 * EURO))
    found = history.statement(sim, day(-9), START)
    assert (found.before_start, found.unpriced, costs(found.lines)) == (2, 0, [119 * EURO])
    assert (found.net, found.vat) == (100 * EURO, 19 * EURO)


RATES = """format = 1
id = "own"
name = "Test"
[plan.my-plan]
extends = ["germany/regulated"]
name = "Test"
section = "1"
auto_topup = { below = 5, amount = 15 }
rates = [
  { section = "1", kind = ["call"], to = ["german"], price = 0.004 },
  { section = "1", kind = ["data"], price = 0.004, per = "MB", block = "1 MB" },
  { section = "1", kind = ["sms"], to = ["german"], price = 5, vat_free = true },
]
"""


@pytest.fixture
def on_odd_rates(ledger):
    with ledger.sim() as sim:
        enter(sim, Record(START, "tariff", item=RATES), Record(START, "plan", item="my-plan"))
        yield sim


def test_data_is_rounded_to_cents_by_itself_and_the_rest_in_the_total(on_odd_rates):
    enter(on_odd_rates, Record(START, "data", kb=2048), call(START, 4))
    found = history.statement(on_odd_rates, START, day(1))
    # 0.008 € of data are 0.01 €, and with 0.016 € of calls 0.03 €.
    assert (found.by_kind, found.gross) == ({"calls": 160, "data": 100}, 300)


def test_what_is_free_of_vat_or_has_no_price_adds_no_vat(on_odd_rates):
    enter(on_odd_rates, Record(START, "sms", LANDLINE), Record(START, "data", kb=1, country="TR"))
    found = history.statement(on_odd_rates, START, day(1))
    assert (found.gross, found.vat, found.unpriced, found.topups) == (5 * EURO, 0, 1, 15 * EURO)
