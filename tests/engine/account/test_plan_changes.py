"""Starting, restating and changing a plan, and new tariffs under it. Amounts are in 0.0001 €."""

from dataclasses import replace
from fractions import Fraction

import pytest

from engine.account.fold import advance, change_tariffs
from engine.account.state import Account
from engine.account.switching import SwitchTerms, same_provider, switch_terms
from engine.rating.charge import Reason
from engine.tariffs.catalog import build_catalog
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

OURS = {"provider": "A"}
INTRO = {"intro": {"periods": 2, "fee": 3.1}}
MARCH, CHANGE = at("2026-03-01"), "2026-03-22"


def change(account, time=CHANGE, item="my-offer", **values):
    account.postings.clear()
    return enter(account, time, "plan", item=item, **values)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [("A-b", "a B", True), ("A", "B", False), ("A", None, False), (None, None, False)],
)
def test_own_plans_share_a_provider_only_by_its_name(catalog, one, other, same):
    first, second = ({"provider": name} if name else {} for name in (one, other))
    products = catalog.with_own(own_file(plan(**first), plan("my-offer", **second))).products
    assert same_provider(products["my-plan"], products["my-offer"]) is same
    assert same_provider(products["my-offer"], products["my-offer"])


def test_plans_of_one_list_share_a_provider_unless_both_name_one(catalog):
    one = replace(catalog.plans[0], provider="")
    foreign = next(p for p in catalog.plans if p.price_list is not one.price_list)
    assert same_provider(one, replace(one, id="other", provider="A"))
    assert not same_provider(one, foreign)


def test_a_postpaid_change_charges_the_difference_for_the_days_left(catalog):
    spend = {"minimum_spend": 3.1, "spend": [{"kind": ["call"], "to": ["german"]}]}
    new = plan("my-offer", **volume("62 KB"), **POSTPAID | {"fee": 62}, **OURS)
    account = account_on(catalog, plan(**volume("31 KB"), **POSTPAID, **OURS, **spend), new)
    surf(account, 5)
    change(account)
    # 21 days of the minimum spend, and 10 days at 1 € more.
    assert [(p.kind, p.cost, p.share) for p in account.postings] == [
        ("shortfall", 21000, Fraction(21, 31)), ("period", 10 * EURO, Fraction(10, 31))
    ]  # fmt: skip
    assert (account.plan.left("data", account.now), account.plan.start) == (20, MARCH)
    assert account.bill == 431000


@pytest.mark.parametrize(
    ("time", "fee"), [("2026-03-22", 3.1), ("2026-04-22", 3.1), ("2026-05-22", 31)]
)
@pytest.mark.parametrize("periods", [1, 2])
def test_a_change_names_the_fee_of_the_running_period(catalog, time, fee, periods):
    new = plan("my-offer", intro={"periods": periods, "fee": 3.1}, **POSTPAID, **OURS)
    account = account_on(catalog, plan(**POSTPAID | {"fee": 1}, **OURS), new)
    change(account, time)
    fee = 31 if (time, periods) == ("2026-04-22", 1) else fee
    assert account.postings[-1].price.amount == round(fee * EURO)


@pytest.mark.parametrize(
    ("old", "new"), [(MONTHLY, MONTHLY), (POSTPAID, POSTPAID | {"cycle": "30 days", "fee": 10})]
)
def test_any_other_change_starts_a_period_and_has_no_set_up(catalog, old, new):
    rules = [{"section": "1", "to": ["my-plan"], "fee": 9}, {"section": "1", "fee": 2}]
    tables = plan(change=rules, **old, **OURS), plan("my-offer", setup=40, **new, **OURS)
    account = account_on(catalog, *tables)
    change(account)
    assert (costs(account), account.bill) == ([10 * EURO, 2 * EURO], 12 * EURO)
    assert (account.plan.start, account.started) == (at(CHANGE), MARCH)


def test_a_change_waits_for_its_day(catalog):
    rules = [{"section": "1", "after": "21 days"}]
    account = account_on(catalog, plan(change=rules, **OURS), plan("my-offer", **OURS))
    offer = account.catalog.get("my-offer")
    assert switch_terms(account, offer) == SwitchTerms(True, at(CHANGE), MARCH, 0)
    early = change(account, "2026-03-21 23:59:59")
    assert (early.reason, early.detail.time) == (Reason.TOO_EARLY, at(CHANGE))
    assert change(account).status == "ok"


def test_a_change_that_is_ruled_out_takes_a_new_contract(catalog):
    rules = [{"section": "1", "allowed": False}]
    others = plan("my-offer", setup=4, **OURS), plan("my-far", setup=5)
    account = account_on(catalog, plan(change=rules, **OURS), *others)
    assert [switch_terms(account, account.catalog.get(id_)) for id_ in ("my-offer", "my-far")] == [
        SwitchTerms(True, MARCH, MARCH, 4 * EURO, False),
        SwitchTerms(False, MARCH, MARCH, 5 * EURO, True),
    ]
    assert change(account).reason == Reason.NO_CHANGE
    assert change(account, since=at(CHANGE)).status == "ok"


@pytest.mark.parametrize(
    ("today", "earliest"), [("2026-05-31", "2026-07-01"), ("2026-06-01", "2026-06-01")]
)
def test_a_term_binds_up_to_its_last_day(catalog, today, earliest):
    old = plan(term={"minimum": "3 months"}, **POSTPAID, **OURS)
    account = account_on(catalog, old, plan("my-offer", **POSTPAID, **OURS))
    advance(account, at(today))
    assert switch_terms(account, account.catalog.get("my-offer")).earliest == at(earliest)


def test_a_move_tells_what_the_old_contract_still_costs(catalog):
    old = plan(term={"minimum": "3 months"}, **POSTPAID)
    account = account_on(catalog, old, plan("my-offer", **MONTHLY))
    change(account)
    now = at(CHANGE)
    assert told(account, "still_bound") == [("still_bound", now, 62 * EURO, at("2026-06-01") - 1)]
    assert (account.opened, account.started, account.last_topup) == (MARCH, now, MARCH)
    assert (account.bill, account.prepaid, account.balance) == (10 * EURO, True, -10 * EURO)


def test_a_move_closes_the_day_flat_and_forgets_the_pace(catalog):
    flat = option(on_demand=True, lasts="24 hours", rates=[row("data", price=0)])
    tables = plan(rates=[row("data", opens="my-option")]), flat, plan("my-offer")
    account = account_on(catalog, *tables, balance=9)
    enter(account, "2026-03-02", "balance", amount=9 * EURO)
    enter(account, "2026-03-09", "balance", amount=5 * EURO)
    surf(account, 1, CHANGE)
    assert (len(account.windows), len(account.money_gauge.stretches)) == (1, 1)
    change(account)
    assert (account.windows, account.money_gauge.stretches, account.postings) == ([], (), [])


@pytest.mark.parametrize(("since", "joined"), [(None, False), ("2026-02-20", True)])
def test_restating_a_plan_keeps_its_bill_and_what_is_known_of_it(catalog, since, joined):
    account = account_on(catalog, plan(rates=[row("call", price=1)], **POSTPAID), since=since)
    call(account)
    for _ in range(2):
        held = account.plan
        assert (held.joined, held.renewal_known, account.bill) == (joined, joined, 32 * EURO)
        change(account, "2026-03-05", "my-plan", since=held.start)
    change(account, "2026-03-05", "my-plan", since=at("2026-03-03"))
    assert (account.plan.renewal_known, account.plan.contract_start) == (True, 0)
    advance(account, at("2026-04-03"))
    assert account.plan.joined is False


@pytest.mark.parametrize(
    ("since", "periods", "fee"),
    [("2026-02-10", 1, 3.1), ("2026-01-10", 2, 3.1), ("2025-12-10", 3, 31)],
)
def test_joining_a_contract_bills_its_running_period(catalog, since, periods, fee):
    account = account_on(catalog, plan(setup=9, **INTRO, **POSTPAID), since=since)
    assert [(p.cost, p.price.amount) for p in account.postings] == [(round(fee * EURO),) * 2]
    held = account.plan
    assert (held.periods_paid, held.start) == (periods, at("2026-02-10"))
    assert held.contract_start == (at(since) if periods > 1 else 0)


@pytest.mark.parametrize(
    ("start", "posted", "price"),
    [("2026-03-01", [], None), ("2026-02-01", [-9], None), ("2026-01-01", [-9, 27.9], 31)],
)
def test_dating_a_contract_corrects_the_running_bill_once(catalog, start, posted, price):
    account = account_on(catalog, plan(setup=9, **INTRO, **POSTPAID))
    enter(account, "2026-03-02", "renewal_unknown")
    account.postings.clear()
    for _ in range(2):
        enter(account, "2026-03-05", "contract", item="my-plan", since=at(start))
    assert costs(account) == [round(euros * EURO) for euros in posted]
    assert not price or account.postings[-1].price.amount == price * EURO
    assert account.plan.renewal_guessed is False


def test_dating_a_prepaid_plan_moves_neither_its_renewal_nor_money(catalog):
    account = account_on(catalog, plan(setup=9, **INTRO, **MONTHLY))
    account.postings.clear()
    assert enter(account, "2026-03-05", "contract", item="my-other").reason == Reason.NOT_BOOKED
    enter(account, "2026-03-05", "contract", item="my-plan", since=at("2025-12-10"))
    assert (account.plan.start, account.plan.periods_paid, account.postings) == (MARCH, 3, [])
    enter(account, "2026-03-05", "contract", item="my-plan", since=at("2027-01-01"))
    assert (account.plan.contract_start, account.plan.periods_paid) == (at("2026-03-05"), 1)


def test_options_that_do_not_fit_the_new_plan_end_and_its_own_begin(catalog):
    tables = (
        plan(),
        plan("my-offer", starts_with=["my-gift"]),
        option(for_=["my-plan"], **MONTHLY),
        option("my-pass", for_=["my-plan"], lasts="90 days"),
        option("my-needy", requires=["my-option"], cycle="1 month"),
        option("my-picky", cycle="1 month", variant=[{"when_with": ["my-plan"]}]),
        option("my-trip", lasts="90 days", variant=[{"when_in": ["FR"]}]),
        option("my-gift", **MONTHLY),
    )
    account = account_on(catalog, *tables)
    for name in ("option", "pass", "needy", "picky", "gift"):
        assert book(account, f"my-{name}").status == "ok"
    book(account, "my-trip", country="FR")
    change(account)
    assert held_ids(account) == ["my-offer", "my-trip", "my-gift"]
    assert (account.held[-1].start, costs(account)) == (at(CHANGE), [10 * EURO])
    ended = sorted(n.product.id for n in account.notices if n.kind == "ended")
    assert ended == ["my-needy", "my-option", "my-picky"]


def test_an_option_takes_the_variant_of_the_new_plan(catalog):
    variants = [{"when_with": ["my-plan"], "fee": 1}, {"when_with": ["my-offer"], "fee": 2}]
    account = account_on(catalog, plan(), plan("my-offer"), option(variant=variants, **MONTHLY))
    book(account)
    change(account)
    advance(account, at("2026-04-01"))
    assert costs(account) == [2 * EURO]


CARDS = {
    "settings": {"cards": {"name": "Cards", "maximum": 5}},
    "variant": [{"when_at_least": {"cards": 3}, "fee": 7}],
}


@pytest.mark.parametrize(
    ("value", "fee"), [("3", 7), ("00000003", 7), ("000000003", 10), ("2", 10), ("٣", 10)]
)
def test_a_setting_chooses_the_variant(catalog, value, fee):
    account = account_on(catalog, plan(**CARDS, **MONTHLY))
    enter(account, "2026-03-02", "set", item=f"cards={value}")
    assert account.plan.next_fee.amount == fee * EURO


def test_a_setting_holds_for_a_plan_that_is_chosen_later(catalog):
    account = Account(catalog, own_file(plan(**CARDS, **MONTHLY)), unlimited=True)
    assert enter(account, "2026-03-01", "set", item="cards=3").status == "ok"
    assert change(account, item="my-plan#0").reason == Reason.UNKNOWN_PLAN
    change(account, item="my-plan")
    assert costs(account) == [7 * EURO]


def small_catalog(price, template="base"):
    head = 'format = 1\nid = "germany"\nname = "Test"\n'
    table = plan(template, rates=[row("call", price=price)]).replace("plan.", "template.")
    return build_catalog({"germany/tariff.toml": head + table})


def test_new_tariffs_price_the_next_call_unless_the_own_file_needs_the_old():
    account = account_on(small_catalog(0.1), plan(extends=["germany/base"]))
    assert call(account).cost == 1000
    change_tariffs(account, newer := small_catalog(0.2))
    assert (call(account).cost, account.shared) == (2000, newer)
    change_tariffs(account, small_catalog(0.3, "renamed"))
    assert (call(account).cost, account.shared, account.due) == (2000, newer, NEVER)
