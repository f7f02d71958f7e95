"""Bookings, cancellations and debits at their edges, and the reason for each refusal."""

import pytest

from engine.account.booking import earliest_end, last_notice_day
from engine.account.fold import advance
from engine.account.state import Account
from engine.rating.charge import Detail
from engine.times import NEVER, local
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, MB, account_on, costs, enter, own_file, package


def congstar(catalog, *options, balance=100):
    account = account_on(catalog, plan="congstar-prepaid", balance=balance)
    for option in options:
        assert enter(account, "2026-03-01", "book", item=option).status == "ok"
    return account


def held(account):
    return [each.product.id for each in account.held]


def told(account, *kinds):
    return [(f"{local(n.time):%m-%d}", n.kind) for n in account.notices if n.kind in kinds]


@pytest.mark.parametrize(
    ("kind", "item", "reason", "detail"),
    [
        ("book", "surf-500", "booked", {}),
        ("book", "nothing", "unknown_option", {}),
        ("book", "congstar-prepaid", "unknown_option", {}),
        ("book", "online-s", "not_for_plan", {}),
        ("book", "surf-200", "conflict", {"name": "surf-500"}),
        ("book", "speedon", "not_used_up", {"kb": 500 * MB}),
        ("book", "day-pass", "not_yet", {"name": "travel-surf"}),
        ("cancel", "surf-200", "not_booked", {}),
        ("cancel", "congstar-prepaid", "is_plan", {}),
        ("plan", "surf-500", "unknown_plan", {}),
        ("plan", "nothing", "unknown_plan", {}),
        ("plan", "congstar-prepaid", "same_plan", {}),
        ("contract", "xtra-card", "not_booked", {}),
        ("set", "cards=2", "unknown_setting", {"name": "cards"}),
    ],
)
def test_a_refusal_names_its_reason_and_costs_nothing(catalog, kind, item, reason, detail):
    account = congstar(catalog, "surf-500", "travel-surf")
    charge = enter(account, "2026-03-01 23:59:59", kind, item=item, country="ES")
    assert (charge.cost, charge.status, charge.reason) == (0, "refused", reason)
    assert (charge.detail, costs(account)) == (Detail(**detail), [99_000])


def test_nothing_is_booked_without_a_plan_and_earlier_usage_costs_what_was_charged(catalog):
    account = Account(catalog)
    assert enter(account, "2026-03-01", "book", item="surf-500").reason == "no_plan"
    call = {"number": LANDLINE, "seconds": 60}
    assert enter(account, "2026-03-01", "call", **call).cost is None
    assert enter(account, "2026-03-01", "call", charged=900, **call).cost == 900
    assert enter(account, "2026-03-01", "call", charged=700, settled=True, **call).cost == 700
    assert account.balance == -900


@pytest.mark.parametrize(("balance", "missing"), [(2.9, 0), (2.8999, 1)])
def test_a_pass_needs_its_whole_price(catalog, balance, missing):
    account = congstar(catalog, "travel-surf", balance=balance)
    assert enter(account, "2026-03-02", "book", item="day-pass").reason == "country"
    charge = enter(account, "2026-03-02", "book", item="day-pass", country="ES")
    assert (charge.detail.money, account.balance) == (missing, 28_999 * missing)


def test_a_pass_ends_by_itself_or_with_its_option(catalog):
    account = congstar(catalog, "travel-surf")
    for _ in range(2):
        enter(account, "2026-03-02", "book", item="day-pass", country="ES")
    assert enter(account, "2026-03-02", "data", kb=100 * MB, country="ES").cost == 0
    enter(account, "2026-03-02", "book", item="day-pass", country="ES")
    # The two that are used up have gone.
    assert held(account) == ["congstar-prepaid", "travel-surf", "day-pass"]
    charge = enter(account, "2026-03-02", "cancel", item="day-pass")
    assert (charge.reason, charge.detail.time) == ("ends_by_itself", at("2026-03-03"))
    enter(account, "2026-03-02", "cancel", item="travel-surf")
    assert (held(account), told(account, "ended")) == (["congstar-prepaid"], [])


def test_a_refill_is_bought_only_when_all_is_used_and_ends_with_the_period(catalog):
    account = congstar(catalog, "surf-500")
    assert enter(congstar(catalog), "2026-03-02", "book", item="speedon").reason == "requires"
    enter(account, "2026-03-02", "data", kb=500 * MB)
    assert enter(account, "2026-03-02", "book", item="speedon").status == "ok"
    assert enter(account, "2026-03-02", "book", item="speedon").detail.kb == 200 * MB
    assert account.held[-1].stops == at("2026-03-31")


@pytest.mark.parametrize(
    ("time", "ends", "notice_by"),
    [
        ("03-24", "03-31", "03-24"),
        ("03-24 00:00:01", "04-30", "04-23"),
        ("03-31", "04-30", "04-23"),
    ],
)
def test_a_weeks_notice(catalog, time, ends, notice_by):
    account = congstar(catalog, "surf-500")
    advance(account, at(f"2026-{time}"))
    assert last_notice_day(account.held[1], account.now) == at(f"2026-{notice_by}")
    outcomes = [enter(account, f"2026-{time}", "cancel", item="surf-500") for _ in range(2)]
    assert [(o.cost, o.reason, o.detail.time) for o in outcomes] == [
        (0, reason, at(f"2026-{ends}")) for reason in ("", "cancelled")
    ]
    kept = enter(account, f"2026-{time}", "book", item="surf-500")
    assert (kept.cost, kept.reason, account.held[1].stops) == (0, "kept", NEVER)


@pytest.mark.parametrize(
    ("today", "ends"),
    [("2026-05-01", "2026-06-01"), ("2026-05-02", "2026-08-01"), ("2026-07-02", "2026-10-01")],
)
def test_a_term_that_renews(catalog, today, ends):
    term = 'term = { minimum = "3 months", renews = "2 months", notice = "1 month" }'
    account = account_on(catalog, package(more=term))
    advance(account, at(today))
    assert earliest_end(account.plan, account.now) == at(ends)


def test_a_cancelled_option_is_not_chased_for_its_last_fee(catalog):
    account = congstar(catalog, "surf-500", balance=10)
    enter(account, "2026-03-30", "cancel", item="surf-500")
    advance(account, at("2026-04-02"))
    assert told(account, "ended", "failed") == [("03-31", "ended")]
    assert held(account) == ["congstar-prepaid"]


def test_an_unpaid_option_ends_at_once(catalog):
    account = congstar(catalog, "surf-500", balance=0)
    assert last_notice_day(account.held[1], account.now) == account.now
    enter(account, "2026-03-01", "cancel", item="surf-500")
    assert held(account) == ["congstar-prepaid"]


def test_a_plan_that_was_given_up_is_not_debited_until_it_is_chosen_again(catalog):
    account = account_on(catalog, package(more="retry = { days = 2 }"), balance=0)
    enter(account, "2026-03-10", "topup", amount=15 * EURO)
    assert told(account, "failed", "lapsed") == [("03-01", "failed"), ("03-03", "lapsed")]
    assert account.balance == 15 * EURO
    enter(account, "2026-03-11", "plan", item="my-plan")
    assert (account.balance, account.plan.end) == (5 * EURO, at("2026-04-11"))


def test_joining_a_running_option_charges_nothing_and_moves_its_renewal(catalog):
    account = congstar(catalog, "surf-500")
    enter(account, "2026-03-02", "book", item="surf-500", since=at("2026-01-10"))
    enter(account, "2026-03-02", "book", item="minutes-100", since=at("2026-02-20"))
    found = [(option.end, option.periods_paid, option.share) for option in account.options]
    assert found == [(at("2026-03-11"), 2, 1), (at("2026-03-22"), 1, 1)]
    assert costs(account) == [99_000]


def test_a_change_of_plan_ends_the_options_that_it_does_not_have(catalog):
    account = congstar(catalog, "surf-500")
    enter(account, "2026-03-02", "plan", item="congstar-smart-s")
    assert (held(account), told(account, "ended")) == (["congstar-smart-s"], [("03-02", "ended")])
    assert (account.bill, account.started) == (69_900, at("2026-03-01"))


def test_a_move_starts_afresh(catalog):
    account = account_on(catalog, plan="xtra-card", balance=20)
    enter(account, "2026-03-02", "data", kb=MB)
    enter(account, "2026-03-02", "plan", item="congstar-prepaid")
    assert (account.windows, account.bill) == ([], 0)
    assert (account.opened, account.started) == (at("2026-03-01"), at("2026-03-02"))
    assert account.last_topup == at("2026-03-01")


@pytest.mark.parametrize(
    ("value", "cards"), [("1", 1), ("3", 3), ("0", None), ("x", None), ("²", None), ("99999", None)]
)
def test_a_setting_is_a_whole_number_from_one(catalog, value, cards):
    account = account_on(catalog, plan="eplus-smallbusiness-s")
    outcome = enter(account, "2026-03-02", "set", item=f"cards={value}")
    assert (account.settings.get("cards"), outcome.reason) == (
        cards,
        "" if cards else "setting_value",
    )


def test_a_contract_takes_no_top_up_and_no_reading(catalog):
    account = account_on(catalog, package(more='billing = "postpaid"'), balance=0)
    for kind in ("topup", "balance"):
        assert enter(account, "2026-03-02", kind, amount=EURO).reason == "postpaid"
    assert account.balance == 0


def test_the_running_bill_rounds_only_its_data_to_cents(catalog):
    rows = """
[plan.my-plan]
name = "Plan"
section = "1"
billing = "postpaid"
fee = 10
cycle = "1 month"
rates = [
  { section = "1", kind = ["data"], price = 0.007, per = "MB" },
  { section = "1", kind = ["sms"], to = ["german"], price = 0.0001 },
]
"""
    account = account_on(catalog, rows)
    for kind in ("data", "sms", "data", "data"):
        enter(account, "2026-03-02", kind, kb=MB, number=LANDLINE)
    assert account.running_bill == 10 * EURO + 200 + 1  # 0.021 € of data
    advance(account, at("2026-04-01"))
    assert account.running_bill == 10 * EURO


def test_an_own_plan_gains_and_loses_its_fee_at_once(catalog):
    row = '{ section = "1", kind = ["sms"], to = ["german"], price = 1 }'
    free = f'[plan.my-plan]\nname = "Free"\nrates = [{row}]'
    account = account_on(catalog, free, balance=25)
    enter(account, "2026-03-05", "tariff", item=own_file(package()))
    assert (account.balance, account.plan.end) == (15 * EURO, at("2026-04-05"))
    enter(account, "2026-03-06", "tariff", item=own_file(free))
    assert (account.plan.cycle, account.due) == (None, NEVER)
    gone = enter(account, "2026-03-06", "tariff", item=own_file(package(name="my-other")))
    assert (gone.reason, gone.detail.name) == ("in_use", "my-plan")
    assert enter(account, "2026-03-06", "tariff", item="format = ").reason == "bad_tariff"


def test_a_setting_may_reach_its_maximum(catalog):
    account = account_on(catalog, plan="eplus-smallbusiness-s")
    most = account.plan.product.settings["cards"].maximum
    outcomes = [enter(account, "2026-03-02", "set", item=f"cards={n}") for n in (most, most + 1)]
    assert [(o.status, o.detail.maximum) for o in outcomes] == [("ok", 0), ("refused", most)]


def test_an_automatic_top_up_puts_a_waiting_option_in_force_at_once(catalog):
    option = """
[option.my-flat]
name = "Flat"
section = "1"
for = ["my-plan"]
fee = 8
cycle = "1 week"
paid = [{ section = "1", kind = ["call"], to = ["german"], price = 0 }]
"""
    plan = package(more="auto_topup = { below = 5, amount = 15 }")
    account = account_on(catalog, plan, option, balance=15)
    enter(account, "2026-03-01", "book", item="my-flat")
    call = {"number": LANDLINE, "seconds": 60}
    assert [enter(account, "2026-03-01", "call", **call).cost for _ in range(2)] == [900, 0]
    assert account.balance == 119_100  # 15 − 10 − 0.09 + 15 − 8


@pytest.mark.parametrize(
    ("kind", "number", "country", "reason"),
    [("call", "12345678", "DE", "number"), ("video", LANDLINE, "DE", "no_row"),
     ("data", "", "TR", "no_row")],
)  # fmt: skip
def test_a_record_without_a_price_says_whether_its_number_is_the_cause(
    catalog, kind, number, country, reason
):
    account = account_on(catalog, package())
    charge = enter(account, "2026-03-02", kind, number=number, country=country, seconds=1, kb=1)
    assert (charge.cost, charge.reason) == (None, reason)
