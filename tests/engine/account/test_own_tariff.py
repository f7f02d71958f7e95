"""Editing and correcting an own plan in its running period. Amounts are in 0.0001 €."""

import pytest

from engine.account.fold import advance
from engine.account.state import Account
from engine.rating.charge import Reason
from engine.times import NEVER
from tests.support.logs import at
from tests.support.products import MONTHLY, book, option, plan, surf, volume
from tests.support.tariffs import EURO, account_on, costs, enter, own_file

DATA = volume("10 KB")
BILLED = MONTHLY | {"billing": "postpaid"}
TODAY = "2026-03-20"


def edit(account, *tables, corrects=True, product="my-plan", time=TODAY):
    said = f'[extra.edit]\nproduct_id = "{product}"\nstatements = []\n'
    said += f"corrects = {str(corrects).lower()}"
    account.postings.clear()
    return enter(account, time, "tariff", item=own_file(*tables, said))


@pytest.mark.parametrize(
    ("old", "new", "since", "posted", "balance", "joined"),
    [
        (MONTHLY, MONTHLY, None, [-10, 12], 38, False),
        (MONTHLY, MONTHLY, "2026-02-25", [], 50, True),
        (MONTHLY, BILLED, None, [-10, 12], 50, False),
        (MONTHLY, BILLED, "2026-02-25", [12], 50, False),
        # A bill has the period's fee once, so it gains the difference: 12 € less 10 €.
        (BILLED, BILLED, None, [2], 50, False),
        (BILLED, BILLED, "2026-02-25", [2], 50, False),
        (BILLED, MONTHLY, None, [-10, 12], 50, False),
        (BILLED, MONTHLY, "2026-02-25", [-10, 12], 50, False),
    ],
)
def test_a_correction_charges_the_running_period_anew(
    catalog, old, new, since, posted, balance, joined
):
    account = account_on(catalog, plan(**old, **DATA), since=since, balance=50)
    surf(account, 4)
    start = account.plan.start
    edit(account, plan(**new | {"fee": 12}, **DATA))
    held = account.plan
    assert (costs(account), account.balance) == ([n * EURO for n in posted], balance * EURO)
    assert account.prepaid or account.running_bill == 12 * EURO
    assert (held.start, held.used, held.periods_paid) == (start, {"data": 4}, 1)
    assert (held.joined, held.charged_fee) == (joined, None)


@pytest.mark.parametrize(("reading", "balance"), [("2026-03-01", 38), ("2026-03-01 00:00:01", 40)])
def test_a_later_reading_holds_the_true_fee_already(catalog, reading, balance):
    account = account_on(catalog, plan(**MONTHLY), balance=50)
    enter(account, reading, "balance", amount=40 * EURO)
    edit(account, plan(fee=12, cycle="1 month"))
    assert (account.balance, account.bill) == (balance * EURO, 12 * EURO)


@pytest.mark.parametrize(
    ("euros", "read", "posted", "status"),
    [
        (50, False, [-10, 4, 4, 4], "paid"),
        (50, True, [-10, 12], "paid"),
        (10, False, [-10, 4, 4], "unpaid"),
    ],
)
def test_with_a_shorter_cycle_each_period_since_the_start_is_charged(
    catalog, euros, read, posted, status
):
    account = account_on(catalog, plan(**MONTHLY, **DATA), balance=euros)
    surf(account, 4)
    if read:
        enter(account, "2026-03-19", "balance", amount=EURO)
    edit(account, plan(fee=4, cycle="7 days", **DATA))
    held = account.plan
    assert costs(account) == [n * EURO for n in posted]
    assert (held.status, held.start, held.used) == (status, at("2026-03-15"), {})


def test_a_second_period_restarts_the_counters(catalog):
    account = account_on(catalog, plan(**MONTHLY, **DATA))
    surf(account, 4)
    edit(account, plan(fee=4, cycle="14 days", **DATA))
    assert (account.plan.used, account.plan.periods_paid) == ({}, 2)


def test_a_corrected_fee_that_the_balance_covers_starts_an_unpaid_plan(catalog):
    account = account_on(catalog, plan(**MONTHLY), balance=5)
    edit(account, plan(fee=8, cycle="1 month"), corrects=False)
    assert account.plan.charged_fee is None
    edit(account, plan(fee=4, cycle="1 month"))
    held = account.plan
    assert (account.balance, held.status, held.start, held.periods_paid) == (
        EURO,
        "paid",
        at(TODAY),
        1,
    )


def test_a_correction_refunds_what_was_charged_before_any_edit(catalog):
    account = account_on(catalog, plan(**MONTHLY), balance=50)
    edit(account, plan(fee=11, cycle="1 month"), corrects=False)
    edit(account, plan(fee=12, cycle="1 month"), product="my-other")
    assert (account.balance, account.plan.charged_fee) == (40 * EURO, 10 * EURO)
    later = account.copy()
    advance(later, at("2026-04-01"))
    assert (later.balance, later.plan.charged_fee) == (28 * EURO, None)
    edit(account, plan())
    assert (account.balance, account.plan.cycle, account.due) == (50 * EURO, None, NEVER)


def test_a_file_that_is_broken_or_lacks_what_is_held_changes_nothing(catalog):
    account = account_on(catalog, plan(), option(**MONTHLY))
    book(account)
    text = account.own_text
    for tables in ([plan()], [plan(), option(lasts="1 day")]):
        outcome = edit(account, *tables)
        assert (outcome.reason, outcome.detail.name) == (Reason.IN_USE, "my-option")
    outcome = edit(account, plan(fee=1))
    assert (outcome.reason, account.own_text) == (Reason.BAD_TARIFF, text)
    assert "a `fee` needs a `cycle`" in outcome.detail.problem


def test_a_file_may_come_before_any_plan(catalog):
    account = Account(catalog)
    edit(account, plan())
    assert "my-plan" in account.own_text
    assert enter(account, TODAY, "plan", item="my-plan").status == "ok"
