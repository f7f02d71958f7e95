"""An account comes back from its JSON text as it was."""

import json
from dataclasses import fields
from fractions import Fraction

from engine.account.snapshot import dump, load, to_json
from engine.account.subscription import Standing, Subscription
from tests.support.products import call, option, plan, row, surf, volume
from tests.support.tariffs import EURO, account_on, enter


def test_every_figure_survives_with_its_type(catalog):
    keys = volume("10 KB", rollover=True) | {"presence": {"in": ["FR"], "months": 1}}
    rows = [row("call", opens="my-option")]
    flat = option(on_demand=True, lasts="24 hours", rates=[row("call", price=1, day_fee=1)])
    table = plan(align="calendar", fee=31, cycle="1 month", rates=rows, **keys)
    account = account_on(catalog, table, flat, start="2026-03-22", balance=99)
    for start in (account, None):
        if not start:
            enter(account, "2026-04-02", "balance", amount=40 * EURO)
            enter(account, "2026-04-04", "balance", amount=30 * EURO)
            enter(account, "2026-04-04", "data_left", kb=9)
            call(account, 120, "2026-04-05")
            surf(account, 1, "2026-04-05")
        loaded = load(json.loads(to_json(dump(account))), catalog)
        for name in (
            "now",
            "due",
            "balance",
            "presence",
            "money_gauge",
            "data_gauge",
            "keeps_notices",
        ):
            assert repr(getattr(loaded, name)) == repr(getattr(account, name))
        for was, now in zip(
            account.held + account.windows, loaded.held + loaded.windows, strict=True
        ):
            assert all(getattr(was, f.name) == getattr(now, f.name) for f in fields(Subscription))
        assert loaded.plan.status is Standing.PAID
        assert loaded.plan.cycle.unit == "months"
    # The first period had 10 of 31 days.
    assert (loaded.plan.carried, len(loaded.windows)) == ({"data": Fraction(100, 31)}, 1)


def test_the_same_state_is_the_same_text():
    assert to_json({"b": Fraction(4, 2), "a": Fraction(1, 2)}) == '{"a":"1/2","b":2}'
