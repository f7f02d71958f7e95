"""Laws that hold on every plan. Each plan's id seeds its own draws."""

import json
from datetime import date
from random import Random

import pytest

from bot.services.advice.quotes import quote
from engine import load_catalog
from engine.account import snapshot
from engine.account.fold import advance, step
from engine.account.state import Account
from engine.records import USAGE_KINDS, Record
from engine.times import DAY, midnight
from tests.support.logs import NUMBERS, life, usage

START = midnight(date(2018, 1, 31)) + 9000
CATALOG = load_catalog()
every_plan = pytest.mark.parametrize("plan", CATALOG.plans, ids=lambda plan: plan.id)


def started(plan, **values):
    account = Account(CATALOG, keeps_notices=True, **values)
    step(account, Record(START, "plan", item=plan.id))
    return account


def state(account):
    return snapshot.to_json(snapshot.dump(account))


@every_plan
def test_the_money_is_top_ups_minus_postings(plan):
    account, paid_in, used = started(plan), 0, 0
    records = [r for r in life(Random(plan.id), CATALOG, plan, START, 300) if r.kind != "plan"]
    for record in records:
        charge = step(account, record)
        used += charge.cost or 0
        paid_in += record.amount if record.kind == "topup" and charge.status == "ok" else 0
    fees = sum(posting.cost for posting in account.postings)
    assert used > 0
    assert account.balance == (0 if plan.postpaid else paid_in - used - fees)


@every_plan
def test_no_fee_is_taken_from_a_balance_that_does_not_cover_it(plan):
    account = started(plan)
    for record in life(Random(plan.id), CATALOG, plan, START, 300):
        before = account.balance
        advance(account, record.time)
        assert account.balance >= min(0, before)
        before = account.balance
        step(account, record)
        if record.kind not in USAGE_KINDS:
            assert account.balance >= min(0, before)


@every_plan
def test_advancing_in_any_steps_through_snapshots_equals_advancing_at_once(plan):
    random = Random(plan.id)
    at_once, in_steps, postings, notices = started(plan), started(plan), [], []
    records = life(random, CATALOG, plan, START, 120)
    for record in [*records, Record(records[-1].time + 200 * DAY, "topup", amount=1)]:
        for time in sorted(random.randint(in_steps.now, record.time) for _ in range(2)):
            advance(in_steps, time)
            postings += in_steps.postings
            notices += in_steps.notices
            in_steps = snapshot.load(json.loads(state(in_steps)), CATALOG)
        assert step(in_steps, record) == step(at_once, record)
    assert state(in_steps) == state(at_once)
    assert postings + in_steps.postings == at_once.postings
    assert notices + in_steps.notices == at_once.notices


@every_plan
def test_a_quote_equals_the_debit_that_follows_and_changes_nothing(plan):
    account = started(plan)
    for record in life(Random(plan.id), CATALOG, plan, START, 150):
        if record.kind not in USAGE_KINDS:
            step(account, record)
            continue
        advance(account, record.time)
        before, bill = state(account), account.bill
        quoted = quote(account, record)
        assert state(account) == before
        assert step(account, record) == quoted.charge
        assert account.bill - bill == (quoted.total or 0) or quoted.total is None


@every_plan
def test_a_longer_call_is_never_cheaper(plan):
    random, account = Random(plan.id), started(plan, unlimited=True)
    for record in life(random, CATALOG, plan, START, 60):
        step(account, record)
        call = usage(random, record.time)._replace(kind="call", number=random.choice(NUMBERS), kb=0)
        lengths = sorted([0, 30, 31, 60, 61, 7200, 7201, *random.sample(range(9000), 4)])
        costs = [step(account.copy(), call._replace(seconds=n)).cost for n in lengths]
        priced = [cost for cost in costs if cost is not None]
        assert priced == sorted(priced)


@every_plan
@pytest.mark.parametrize("day", [date(2018, 3, 25), date(2018, 10, 28), date(2018, 12, 24)])
def test_calls_across_bands_and_clock_changes_are_billed_whole(plan, day):
    for number in ("03023125001", "01811234567", "070012345678", "0164012345", "1167"):
        for offset, seconds in ((7100, 3700), (10_799, 2), (0, 31 * DAY)):
            call = Record(midnight(day) + offset, "call", number, seconds)
            charge = step(started(plan, unlimited=True), call)
            units = [p.units for p in charge.parts if p.role in ("units", "first", "allowance")]
            assert not units or seconds <= sum(units) < seconds + 60


@every_plan
def test_the_shortcut_for_simple_rows_changes_no_charge(plan, monkeypatch):
    records = life(Random(plan.id), CATALOG, plan, START, 150)
    quick, slow = started(plan), started(plan)
    charges = [step(quick, record) for record in records]
    route = Account.route
    monkeypatch.setattr(Account, "route", lambda *args: route(*args)._replace(simple=()))
    assert [step(slow, record) for record in records] == charges
