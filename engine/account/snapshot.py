"""An account as JSON text. Snapshots are a cache: the facts can always rebuild them."""

import json
from dataclasses import fields
from fractions import Fraction
from typing import Any

from engine.account.fold import schedule
from engine.account.gauges import Gauge, TopUp
from engine.account.state import Account
from engine.account.subscription import Standing, Subscription
from engine.tariffs.catalog import Catalog
from engine.times import Span

_PLAIN = (
    "own_text", "now", "balance", "opened", "started", "settings", "bill", "data_bill",
    "last_topup", "last_reading", "presence_warned", "balance_known",
)  # fmt: skip
_GAUGES = ("money_gauge", "data_gauge")
_HELD = [field.name for field in fields(Subscription)][1:]


def dump(account: Account) -> dict[str, Any]:
    state = {name: getattr(account, name) for name in (*_PLAIN, *_GAUGES, "topups_since_reading")}
    state["presence"] = sorted(account.presence.items())
    for name in ("held", "windows"):
        state[name] = [
            {"key": held.product.key} | {key: getattr(held, key) for key in _HELD}
            for held in getattr(account, name)
        ]
    return state


def to_json(state: dict[str, Any]) -> str:
    return _ENCODER.encode(state)


def _fraction_text(value: Fraction) -> int | str:
    return value.numerator if value.denominator == 1 else str(value)


_ENCODER = json.JSONEncoder(
    separators=(",", ":"), sort_keys=True, check_circular=False, default=_fraction_text
)


def load(state: dict[str, Any], shared: Catalog) -> Account:
    catalog = shared.with_own(state["own_text"])
    account = Account(
        shared,
        keeps_notices=True,
        held=[_subscription(held, catalog) for held in state["held"]],
        windows=[_subscription(held, catalog) for held in state["windows"]],
        presence={day: (use[0], use[1]) for day, use in state["presence"]},
        **{name: state[name] for name in _PLAIN},
    )
    account.money_gauge, account.data_gauge = (Gauge.load(state[name]) for name in _GAUGES)
    account.topups_since_reading = tuple(TopUp(*t) for t in state.get("topups_since_reading", ()))
    schedule(account)
    return account


def _subscription(state: dict[str, Any], catalog: Catalog) -> Subscription:
    held = Subscription(catalog.get(state["key"]), **{key: state[key] for key in _HELD})
    held.cycle = Span(*held.cycle) if held.cycle else None
    held.status = Standing(held.status)
    held.share = _exact(held.share)
    held.used = {name: _exact(units) for name, units in held.used.items()}
    held.carried = {name: _exact(units) for name, units in held.carried.items()}
    held.tallies = {name: (tally[0], tally[1]) for name, tally in held.tallies.items()}
    return held


def _exact(value: int | str | Fraction) -> int | Fraction:
    return Fraction(value) if isinstance(value, str) else value
