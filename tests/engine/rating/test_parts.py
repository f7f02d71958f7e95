"""The terms that make up a record's cost, one mechanism at a time. Amounts are in 0.0001 €."""

import pytest

from engine.rating.charge import DONE, Reason, rounded
from engine.tariffs.model import SUBUNITS
from tests.support.products import MONTHLY, book, call, option, plan, row, surf, terms, volume
from tests.support.tariffs import EURO, LANDLINE, MB, account_on, costs, enter

BY_KB = row("data", price=0.01, per="KB")


def on_rows(catalog, *rows, **keys):
    return account_on(catalog, plan(rates=list(rows), **keys))


def test_a_cost_is_rounded_half_up():
    half = SUBUNITS // 2
    assert [rounded(n) for n in (0, half - 1, half, 3 * half - 1, 3 * half)] == [0, 0, 1, 1, 2]


@pytest.mark.parametrize("connection", [{}, {"plus": 0}], ids=["shortcut", "walk"])
@pytest.mark.parametrize(
    ("seconds", "cost", "missing"),
    # A cent a second, and 10 cents at least.
    [(4, 1000, [("minimum", 1, 600)]), (10, 1000, []), (11, 1100, [])],
)
def test_a_minimum_adds_what_is_missing(catalog, connection, seconds, cost, missing):
    account = on_rows(catalog, row("call", price=0.6, increment="1/1", minimum=0.1, **connection))
    charge = call(account, seconds)
    assert charge.cost == cost
    assert [term for term in terms(charge) if term[0] == "minimum"] == missing
    assert sum(part.subunits for part in charge.parts) == cost * SUBUNITS


def test_the_plans_minimum_is_for_calls_that_cost_something(catalog):
    rows = row("call", price=0.06), row("sms", price=0.05), row("call", to=["mailbox"], price=0)
    account = on_rows(catalog, *rows, minimum=0.1)
    assert call(account).cost == 1000
    assert call(account, number="mailbox").cost == 0
    assert enter(account, "2026-03-03", "sms", number=LANDLINE).cost == 500


@pytest.mark.parametrize(("seconds", "hours"), [(0, 1), (1, 1), (3600, 1), (3601, 2), (7201, 3)])
def test_a_minimum_for_each_started_hour(catalog, seconds, hours):
    charge = surf(on_rows(catalog, BY_KB | {"minimum_per_hour": 0.05}), 2, seconds=seconds)
    assert terms(charge) == [("units", 2, 200), ("minimum", hours, hours * 500 - 200)]
    assert charge.cost == hours * 500


@pytest.mark.parametrize(("kb", "cost"), [(5, 500), (6, 600)])
def test_an_hourly_minimum_that_is_reached_adds_nothing(catalog, kb, cost):
    charge = surf(on_rows(catalog, BY_KB | {"minimum_per_hour": 0.05}), kb)
    assert (charge.cost, terms(charge)) == (cost, [("units", kb, cost)])


@pytest.mark.parametrize(("seconds", "by_time"), [(30, []), (60, []), (61, [("units", 60, 1000)])])
def test_first_increment_extra_price_and_connection(catalog, seconds, by_time):
    account = on_rows(catalog, row("call", first=0.5, price=0.1, plus=0.02, connection=0.03))
    minutes = 1 + len(by_time)
    assert terms(call(account, seconds)) == [
        ("first", 60, 5000), *by_time, ("plus", 60 * minutes, 200 * minutes), ("connection", 1, 300)
    ]  # fmt: skip


def test_the_first_price_is_not_due_for_the_rest_of_an_included_call(catalog):
    rows = row("call", price=0, allowance="talk"), row("call", first=0.5, price=0.1)
    account = on_rows(catalog, *rows, allowances={"talk": "2 min"}, **MONTHLY)
    assert terms(call(account, 300)) == [("allowance", 120, 0), ("units", 180, 3000)]


def test_a_tier_with_a_price_is_no_included_use(catalog):
    rows = row("call", price=0.2, allowance="talk"), row("call", price=0.1)
    account = on_rows(catalog, *rows, allowances={"talk": "2 min"}, **MONTHLY)
    assert [terms(call(account)) for _ in range(3)] == [
        [("units", 60, cost)] for cost in (2000, 2000, 1000)
    ]


def test_the_last_unit_of_an_allowance_is_used(catalog):
    account = on_rows(catalog, BY_KB, **volume("10 KB"), **MONTHLY)
    assert [surf(account, kb).cost for kb in (9, 1, 1)] == [0, 0, 100]
    account = on_rows(catalog, BY_KB, **volume("10 KB"), **MONTHLY)
    assert [surf(account, kb).cost for kb in (9, 3)] == [0, 200]
    assert terms(surf(account, 1)) == [("units", 1, 100)]


def test_minutes_and_messages_share_a_pool(catalog):
    included = [row(kind, price=0, allowance="pool") for kind in ("call", "sms")]
    rows = *included, row("call", price=0.6), row("sms", price=0.1)
    account = on_rows(catalog, *rows, allowances={"pool": "5 units"}, increment="1/1", **MONTHLY)
    assert call(account, 90).cost == 0
    # 3.5 units are left: three messages, and then half a minute.
    charge = enter(account, "2026-03-02 12:00", "sms", number=LANDLINE, count=5)
    assert terms(charge) == [("allowance", 3, 0), ("units", 2, 2000)]
    assert terms(call(account, 40)) == [("allowance", 30, 0), ("units", 10, 1000)]


def test_the_rest_of_a_record_goes_on_in_the_next_rows_measure(catalog):
    rows = row("data", price=0.6, per="min", increment="1/1")
    account = on_rows(catalog, rows, **volume("75 KB"), **MONTHLY)
    # A quarter of the volume is left over, and so a quarter of 102 s, rounded up.
    charge = surf(account, 100, seconds=102)
    assert terms(charge) == [("allowance", 75, 0), ("units", 26, 2600)]
    assert surf(account, 100, seconds=102).cost == 10200
    unknown = surf(account, 100)
    assert (unknown.cost, unknown.reason) == (None, Reason.DURATION)


def test_blocks_count_for_each_message_and_data_without_volume_is_free(catalog):
    rows = BY_KB | {"block": "10 KB"}, row("mms", price=0.3, per="300 KB", block="300 KB")
    account = on_rows(catalog, *rows)
    assert [surf(account, kb, seconds=5).cost for kb in (0, 1, 11)] == [0, 1000, 2000]
    assert surf(account, 0) == call(account, 0) == DONE
    assert enter(account, "2026-03-03", "mms", number=LANDLINE, kb=301, count=3).cost == 18000


@pytest.mark.parametrize(("kb", "cost"), [(30, 1000), (31, 2000)])
def test_a_row_holds_up_to_and_including_its_size(catalog, kb, cost):
    account = on_rows(catalog, row("mms", price=0.1, max_size="30 KB"), row("mms", price=0.2))
    assert enter(account, "2026-03-03", "mms", number=LANDLINE, kb=kb).cost == cost


def test_a_bar_on_new_cards_ends_on_its_day_and_beats_a_longer_number(catalog):
    barred = row("call", numbers=["0900"], status="blocked", first_days=10)
    account = on_rows(catalog, row("call", numbers=["09001"], price=1), barred)
    charge = call(account, time="2026-03-10 23:59:59", number="09001123456")
    assert (charge.cost, charge.status, charge.slow_kb) == (0, "blocked", 0)
    assert (charge.reason, terms(charge)) == (Reason.NONE, [("blocked", 60, 0)])
    assert call(account, time="2026-03-11", number="09001123456").cost == EURO


@pytest.mark.parametrize(
    ("seconds", "pieces"), [(600, [600]), (601, [600, 60]), (1320, [600, 600, 120])]
)
def test_each_piece_of_a_cut_call_is_a_connection(catalog, seconds, pieces):
    charge = call(on_rows(catalog, row("call", price=0.06, connection=1), cut="10 min"), seconds)
    assert [units for role, units, _ in terms(charge) if role == "units"] == pieces
    assert charge.cost == sum(pieces) * 10 + len(pieces) * EURO


def test_data_and_calls_at_a_price_for_each_are_not_cut(catalog):
    rows = row("data", price=0.06, per="min", connection=1), row("call", price=1, per="each")
    account = on_rows(catalog, *rows, cut="10 min")
    assert surf(account, 1, seconds=1200).cost == 12000 + EURO
    assert call(account, 1200).cost == EURO


def test_a_cap_takes_off_the_excess_and_then_blocks_until_the_next_month(catalog):
    account = on_rows(catalog, BY_KB | {"cap": "data"}, caps={"data": 1})
    assert surf(account, 60).cost == 6000
    over = surf(account, 60)
    assert (over.cost, terms(over)) == (4000, [("units", 60, 6000), ("cap", 1, -2000)])
    blocked = surf(account, 7, "2026-03-31 23:59")
    assert (blocked.cost, blocked.reason, blocked.blocked_kb) == (0, Reason.CAP, 7)
    assert (blocked.throttled_kb, blocked.parts[-1].subunits) == (0, 0)
    assert terms(surf(account, 100, "2026-04-01")) == [("units", 100, EURO)]
    assert surf(account, 1, "2026-04-01").status == "blocked"


@pytest.mark.parametrize("status", ["throttled", "blocked"])
def test_only_the_data_beyond_the_volume_is_slow(catalog, status):
    after = row("data", status=status, **({"price": 0} if status == "throttled" else {}))
    keys = volume("100 KB")
    keys["paid"][0]["block"] = "10 KB"
    account = on_rows(catalog, after, **keys, **MONTHLY)
    fast = surf(account, 60)
    assert (fast.slow_kb, fast.throttled_kb, fast.blocked_kb) == (0, 0, 0)
    assert [surf(account, kb).slow_kb for kb in (70, 5)] == [30, 5]


def test_a_day_fee_is_due_once_a_calendar_day(catalog):
    account = on_rows(catalog, row("call", price=0.1, day_fee=0.5))
    for time, fees in (("02 00:00", 1), ("02 23:59", 1), ("03 00:00", 2)):
        assert call(account, time=f"2026-03-{time}").cost == 1000
        assert costs(account, "day") == [5000] * fees


@pytest.mark.parametrize(
    ("kb", "refills", "cost"), [(10, 0, 0), (11, 1, 0), (15, 1, 0), (16, 2, 0), (23, 2, 300)]
)
def test_refills_are_bought_when_needed_and_only_so_often(catalog, kb, refills, cost):
    refill = {"allowance": "data", "size": "5 KB", "fee": 2, "times": 2}
    account = on_rows(catalog, BY_KB, auto_refill=refill, **volume("10 KB"), **MONTHLY)
    assert surf(account, kb).cost == cost
    assert costs(account, "refill") == [2 * EURO] * refills


@pytest.mark.parametrize(
    ("balance", "settled", "cost", "left"),
    [(12, False, 0, 0), (11, False, 100, 9900), (11, True, 0, EURO)],
)
def test_a_refill_needs_money_unless_a_reading_contains_it(catalog, balance, settled, cost, left):
    refill = {"allowance": "data", "size": "5 KB", "fee": 2, "times": 2}
    table = plan(rates=[BY_KB], auto_refill=refill, **volume("10 KB"), **MONTHLY)
    account = account_on(catalog, table, balance=balance)
    surf(account, 10)
    assert (surf(account, 1, settled=settled).cost, account.balance) == (cost, left)


def test_an_add_on_is_offered_only_for_data_that_no_allowance_takes(catalog):
    rows = (
        row("data", price=0.01, per="KB", allowance="data"),
        BY_KB,
        row("call", price=0.1, plus=0),
    )
    table = plan(rates=list(rows), allowances={"data": "10 KB"}, **MONTHLY)
    account = account_on(catalog, table, option(lasts="1 day", fee=1, **volume("1 MB")))
    asked = []

    def buyer(account, row, record, kb):
        asked.append(kb)
        return kb > 1 and book(account, time="2026-03-02 12:00").status == "ok"

    account.buyer = buyer
    assert (call(account).cost, surf(account, 4).cost, asked) == (1000, 400, [])
    # The tier's last 6 KB are paid for. The pass takes 1 MB, and 1 KB is left at the plain price.
    assert (surf(account, 6 + MB + 1).cost, asked) == (700, [MB + 1, 1])
    assert (surf(account, 1).cost, asked) == (100, [MB + 1, 1, 1])
    assert costs(account, "one_off") == [EURO]
