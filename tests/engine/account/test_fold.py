"""The fold's money at its edges. Amounts are in 0.0001 €."""

import pytest

from bot.services.advice.quotes import quote
from engine.account import snapshot
from engine.account.allowances import remainders
from engine.account.fold import advance
from engine.account.warnings import missing_for
from engine.records import Record
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, MB, account_on, costs, enter, package

AUTO_TOPUP = "auto_topup = { below = 5, amount = 15 }"
WEEKLY = """
[option.my-extra]
name = "Extra"
section = "1"
for = ["my-plan"]
fee = 2
cycle = "1 week"
"""
DAILY = """
[plan.my-plan]
name = "Daily"
allowances.data = { size = "100 MB", per = "day" }
rates = [
  { section = "1", kind = ["data"], price = 0, allowance = "data" },
  { section = "1", kind = ["data"], price = 0, status = "throttled" },
]
"""


@pytest.mark.parametrize(("settled", "balance"), [(False, 25), (True, 10)])
def test_a_top_up_that_a_reading_contains_is_not_credited_again(catalog, settled, balance):
    account = account_on(catalog, plan="congstar-prepaid", balance=10)
    enter(account, "2026-03-02", "topup", amount=15 * EURO, settled=settled)
    assert account.balance == balance * EURO


@pytest.mark.parametrize(
    ("plan", "country", "fee"), [("congstar-prepaid", "TR", 4900), ("xtra-card", "DE", 9900)]
)
@pytest.mark.parametrize("settled", [False, True])
def test_a_day_fee_that_a_reading_contains_is_not_debited_again(
    catalog, plan, country, fee, settled
):
    account = account_on(catalog, plan=plan, balance=10)
    charge = enter(account, "2026-03-02", "data", kb=10, country=country, settled=settled)
    assert costs(account) == [fee]
    assert account.balance == 10 * EURO - (0 if settled else fee + charge.cost)


@pytest.mark.parametrize(("balance", "after"), [(15.09, 50_000), (15.0899, 199_999)])
def test_the_automatic_top_up_comes_below_its_threshold_and_not_at_it(catalog, balance, after):
    account = account_on(catalog, package(more=AUTO_TOPUP), balance=balance)
    enter(account, "2026-03-02", "call", number=LANDLINE, seconds=60)
    # The fee is 10 € and the call 0.09 €.
    assert (account.balance, len(costs(account, "auto_topup"))) == (after, after > 50_000)


def test_what_is_missing_for_a_renewal_is_what_the_renewal_will_lack(catalog):
    account = account_on(
        catalog, package(more="intro = { periods = 1, fee = 1 }"), WEEKLY, balance=14
    )
    enter(account, "2026-03-01", "book", item="my-extra")
    # 14 - 1 - 2 leaves 11. Four more weeks take 8 before the plan asks for its regular 10.
    assert missing_for(account, account.plan) == 7 * EURO
    advance(account, at("2026-04-01"))
    assert (account.balance, account.plan.status) == (3 * EURO, "unpaid")


def test_looking_at_a_daily_allowance_changes_nothing(catalog):
    account = account_on(catalog, DAILY)
    enter(account, "2026-03-01 10:00", "data", kb=70 * MB)
    advance(account, at("2026-03-02 10:00"))
    before = snapshot.to_json(snapshot.dump(account))
    assert account.plan.left("data", account.now) == remainders(account)[0].left == 100 * MB
    assert snapshot.to_json(snapshot.dump(account)) == before


def test_a_reading_of_a_daily_allowance_holds_for_its_day(catalog):
    account = account_on(catalog, DAILY)
    enter(account, "2026-03-01 10:00", "data", kb=70 * MB)
    assert enter(account, "2026-03-02 10:00", "data_left", kb=40 * MB).detail.kb == 60 * MB
    assert enter(account, "2026-03-02 11:00", "data", kb=41 * MB).slow_kb == MB
    assert enter(account, "2026-03-03 00:00", "data", kb=100 * MB).status == "ok"


@pytest.mark.parametrize("fee_paid", [False, True])
def test_a_long_connection_buys_only_the_day_flats_that_the_balance_covers(catalog, fee_paid):
    account = account_on(catalog, plan="xtra-card", balance=2)
    enter(account, "2026-03-02", "data", kb=MB, seconds=72 * 3600, fee_paid=fee_paid)
    assert costs(account) == [9900, 9900]


def test_a_quote_counts_the_refills_that_it_would_bring_about(catalog):
    refill = 'auto_refill = { allowance = "data", size = "200 MB", fee = 2, times = 3 }'
    account = account_on(catalog, package(data="100 MB", more=refill))
    assert quote(account, Record(account.now, "data", kb=400 * MB)).total == 2 * 2 * EURO
