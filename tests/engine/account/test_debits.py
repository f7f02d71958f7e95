"""Renewals, failed debits and closing a period. Amounts are in 0.0001 €."""

import pytest

from engine.account.fold import advance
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
from tests.support.tariffs import EURO, account_on, costs, enter

APRIL, MAY = at("2026-04-01"), at("2026-05-01")
DEBITS = "renewed", "failed", "grace", "resumed", "lapsed", "ended"


def top_up(account, time, euros):
    enter(account, time, "topup", amount=round(euros * EURO))


def test_a_renewal_is_told_unless_it_is_free_or_its_day_is_guessed(catalog):
    account = account_on(catalog, plan(**MONTHLY), option(cycle="1 month"), balance=30)
    book(account)
    advance(account, APRIL)
    assert told(account, *DEBITS) == [("renewed", APRIL, 10 * EURO, MAY)]
    assert account.notices[-1].cause == f"renewed my-plan {APRIL}"
    assert (account.bill, account.plan.periods_paid, account.postings[-1].share) == (
        10 * EURO,
        2,
        1,
    )
    enter(account, "2026-04-02", "renewal_unknown")
    assert (account.plan.renewal_known, account.plan.renewal_guessed) == (False, True)
    advance(account, MAY)
    assert (len(told(account, *DEBITS)), account.balance) == (1, 0)


def test_a_failed_debit_is_tried_daily_and_then_given_up(catalog):
    account = account_on(catalog, plan(retry={"days": 4}, **MONTHLY), balance=10)
    for day in (1, 2, 3, 4):
        advance(account, at(f"2026-04-0{day}"))
        assert (account.due, account.plan.given_up) == (at(f"2026-04-0{day + 1}"), False)
    advance(account, MAY)
    last = at("2026-04-05")
    assert told(account, *DEBITS) == [("failed", APRIL, 10 * EURO, last), ("lapsed", last, 0, 0)]
    assert (account.due, account.plan.given_up, account.plan.period_fee()) == (NEVER, True, 0)


def test_a_first_debit_has_its_own_number_of_attempts(catalog):
    table = option(retry={"first_attempts": 3}, **MONTHLY)
    account = account_on(catalog, plan(), table, balance=0)
    book(account)
    advance(account, APRIL)
    third = at("2026-03-03")
    assert told(account, *DEBITS) == [
        ("failed", at("2026-03-01"), 10 * EURO, third), ("lapsed", third, 0, 0)
    ]  # fmt: skip
    assert held_ids(account) == ["my-plan"]


def test_a_top_up_that_suffices_starts_a_new_period(catalog):
    account = account_on(catalog, plan(**volume("10 KB", rollover=True), **MONTHLY), balance=10)
    top_up(account, "2026-04-10 12:00", 9)
    assert (account.plan.status, account.due) == ("unpaid", at("2026-04-11"))
    top_up(account, "2026-04-10 13:00", 1)
    held, now, end = account.plan, at("2026-04-10 13:00"), at("2026-05-10 13:00")
    assert told(account, "resumed") == [("resumed", now, 10 * EURO, end)]
    assert (held.failed, held.retry_at, held.retry_until) == (0, NEVER, NEVER)
    assert (held.size("data"), account.balance, account.last_topup) == (10, 0, now)


def test_a_late_debit_pro_rata_keeps_the_period_and_is_rounded_to_cents(catalog):
    table = plan(retry={"pro_rata": True}, **volume("30 KB"), **MONTHLY)
    account = account_on(catalog, table, balance=10)
    # 20 of April's 30 days are left.
    top_up(account, "2026-04-11 12:00", 7)
    assert (costs(account)[-1], account.plan.end, account.plan.size("data")) == (66700, MAY, 20)


def test_a_daily_retry_finds_the_money_of_a_reading(catalog):
    account = account_on(catalog, plan(retry={"pro_rata": True}, **MONTHLY), balance=10)
    enter(account, "2026-05-05 12:00", "balance", amount=50 * EURO)
    advance(account, at("2026-05-06"))
    # 10 € for 26 of 31 days.
    assert told(account, "resumed") == [("resumed", at("2026-05-06"), 83900, at("2026-06-01"))]


def test_an_unpaid_plan_lapses_at_the_end_of_a_period_too(catalog):
    table = plan(retry={"pro_rata": True, "days": 30}, **MONTHLY)
    account = account_on(catalog, table, balance=10)
    advance(account, MAY)
    assert told(account, "lapsed") == [("lapsed", MAY, 0, 0)]
    assert (account.plan.end, account.due) == (NEVER, NEVER)


@pytest.mark.parametrize("euros", [1, 10])
def test_in_grace_the_conditions_hold_and_the_period_stays(catalog, euros):
    table = plan(retry={"grace_days": 3, "days": 9}, **volume("10 KB"), **MONTHLY)
    account = account_on(catalog, table, balance=10)
    assert surf(account, 4, "2026-04-02").cost == 0
    over = at("2026-04-04")
    assert told(account, *DEBITS) == [("grace", APRIL, 10 * EURO, over)]
    top_up(account, "2026-04-03", euros)
    assert (account.plan.in_force, account.plan.end, account.plan.used) == (True, MAY, {"data": 4})
    advance(account, over)
    assert told(account, *DEBITS)[1:] == [
        ("resumed", at("2026-04-03"), 10 * EURO, MAY)
        if euros == 10
        else ("failed", over, 10 * EURO, at("2026-04-13"))
    ]


def test_a_cancelled_option_ends_with_a_notice_when_its_debit_fails(catalog):
    table = option(term={"minimum": "3 months"}, **MONTHLY)
    account = account_on(catalog, plan(), table, balance=10)
    book(account)
    enter(account, "2026-03-02", "cancel", item="my-option")
    advance(account, MAY)
    assert told(account, *DEBITS) == [("ended", APRIL, 0, 0)]


def test_what_needs_an_option_ends_with_it(catalog):
    tables = (
        option(**MONTHLY),
        option("my-second", requires=["my-option"], cycle="1 month"),
        option("my-third", requires=["my-second"], cycle="1 month"),
        option("my-pass", requires=["my-option"], lasts="90 days"),
        option("my-other", cycle="1 month"),
    )
    account = account_on(catalog, plan(), *tables)
    for name in ("option", "second", "third", "pass", "other"):
        assert book(account, f"my-{name}").status == "ok"
    enter(account, "2026-03-02", "cancel", item="my-option")
    advance(account, APRIL)
    assert held_ids(account) == ["my-plan", "my-other"]
    ended = sorted(n.product.id for n in account.notices if n.kind == "ended")
    assert ended == ["my-option", "my-second", "my-third"]


@pytest.mark.parametrize(("balance", "added"), [(4, 10), (-5, 10), (-6, 20)])
def test_as_many_automatic_top_ups_as_it_takes(catalog, balance, added):
    account = account_on(catalog, plan(auto_topup={"below": 5, "amount": 10}), balance=5)
    enter(account, "2026-04-01", "balance", amount=balance * EURO)
    assert (costs(account), account.balance) == ([-added * EURO], (balance + added) * EURO)
    assert told(account, "auto_topup") == [("auto_topup", APRIL, added * EURO, 0)]
    assert account.last_topup == APRIL


@pytest.mark.parametrize(
    ("minutes", "shortfall", "discount"), [(3, [2 * EURO], []), (5, [], []), (8, [], [-3000])]
)
def test_a_period_closes_with_a_shortfall_or_a_discount(catalog, minutes, shortfall, discount):
    rows = [row("call", price=1), row("data", price=1, per="KB")]
    spend = [{"kind": ["call"], "to": ["german"]}]
    table = plan(rates=rows, minimum_spend=5, spend=spend, discount=10, **POSTPAID)
    account = account_on(catalog, table, balance=0)
    call(account, minutes * 60)
    surf(account, 7)
    assert (account.bill, account.data_bill) == ((38 + minutes) * EURO, 7 * EURO)
    advance(account, APRIL)
    assert (costs(account, "shortfall"), costs(account, "discount")) == (shortfall, discount)
    assert (account.bill, account.data_bill, account.plan.spent) == (31 * EURO, 0, 0)
    assert account.balance == 0


def test_without_a_minimum_the_discount_is_on_all_that_was_spent(catalog):
    spend = [{"kind": ["call"], "to": ["german"]}]
    table = plan(rates=[row("call", price=1)], spend=spend, discount=100, **POSTPAID)
    account = account_on(catalog, table)
    call(account)
    advance(account, APRIL)
    assert costs(account) == [31 * EURO, -EURO, 31 * EURO]


def test_what_is_free_is_had_on_an_overdrawn_balance(catalog):
    tables = option(cycle="1 month"), option("my-pass", lasts="1 day")
    account = account_on(catalog, plan(), *tables, balance=-1)
    assert [book(account, item).status for item in ("my-option", "my-pass")] == ["ok", "ok"]
    assert (account.options[0].status, account.postings) == ("paid", [])
