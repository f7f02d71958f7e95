"""Invented plans and options from keyword arguments, with nothing but the rows that a test names.

The keys are those of docs/tariff-format.md; `in` and `for` are written `in_` and `for_`.
"""

import tomli_w

from tests.support.tariffs import LANDLINE, enter

MONTHLY = {"fee": 10, "cycle": "1 month"}
POSTPAID = {"fee": 31, "cycle": "1 month", "billing": "postpaid"}


def _table(keys):
    return {"section": "1"} | {key.removesuffix("_"): value for key, value in keys.items()}


def row(kind, **keys):
    dialled = kind in ("call", "sms", "mms") and not keys.keys() & {"to", "numbers"}
    return _table({"kind": [kind]} | ({"to": ["german"]} if dialled else {}) | keys)


def plan(id_="my-plan", **keys):
    return tomli_w.dumps({"plan": {id_: _table({"name": id_} | keys)}})


def option(id_="my-option", **keys):
    return tomli_w.dumps({"option": {id_: _table({"name": id_, "for_": ["mobile"]} | keys)}})


def volume(size, **keys):
    """The keys of a product with an allowance of data."""
    rows = [row("data", price=0, allowance="data")]
    return {"allowances": {"data": {"size": size} | keys}, "paid": rows}


def call(account, seconds=60, time="2026-03-02 12:00", number=LANDLINE, **values):
    return enter(account, time, "call", number=number, seconds=seconds, **values)


def surf(account, kb, time="2026-03-02 12:00", **values):
    return enter(account, time, "data", kb=kb, **values)


def book(account, item="my-option", time="2026-03-01", **values):
    return enter(account, time, "book", item=item, **values)


def terms(charge):
    return [(part.role, part.units, part.cost) for part in charge.parts]


def told(account, *kinds):
    """The account's notices of these kinds, as (kind, time, amount, about)."""
    return [(n.kind, n.time, n.amount, n.about) for n in account.notices if n.kind in kinds]


def held_ids(account):
    return [held.product.id for held in account.held]
