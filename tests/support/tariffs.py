"""Small invented tariffs, and an account on them, for tests of one rule at a time."""

from engine.account.fold import step
from engine.account.state import Account
from engine.records import Record
from tests.support.logs import at

EURO = 10_000
MB = 1024
GB = 1024 * MB
LANDLINE = "03023125001"


def own_file(*tables):
    return 'format = 1\nid = "own"\nname = "Test"\n' + "\n".join(tables)


def package(name="my-plan", fee=10, data="10 GB", cycle="1 month", more=""):
    """A plan with calls at 0.09 € and a data volume, after which it throttles."""
    return f"""
[plan.{name}]
extends = ["germany/regulated"]
name = "{name}"
section = "1"
fee = {fee}
cycle = "{cycle}"
allowances.data = "{data}"
paid = [
  {{ section = "1", kind = ["data"], price = 0, allowance = "data" }},
  {{ section = "1", kind = ["data"], price = 0, status = "throttled" }},
]
rates = [{{ section = "1", kind = ["call"], to = ["german"], price = 0.09 }}]
{more}
"""


def account_on(catalog, *tables, plan="my-plan", start="2026-03-01", since=None, balance=None):
    """Without a balance in euros, the account never runs short."""
    account = Account(
        catalog,
        own_file(*tables) if tables else "",
        balance=round((balance or 0) * EURO),
        unlimited=balance is None,
        keeps_notices=True,
    )
    assert enter(account, start, "plan", item=plan, since=since and at(since)).status == "ok"
    return account


def enter(account, time, kind, **values):
    return step(account, Record(at(time), kind, **values))


def costs(account, kind=None):
    return [posting.cost for posting in account.postings if kind in (None, posting.kind)]
