"""Turns an advert's values into the tables of a tariff file, and holds what is assumed."""

from collections.abc import Sequence
from typing import Any

from engine.money import CENT, to_euros
from engine.offers.offer import UNLIMITED, Offer
from engine.tariffs.catalog import BASE_LIST
from engine.times import Span

Table = dict[str, Any]
Tables = dict[str, dict[str, Table]]

# What most prepaid tariffs of today have, taken where the user says nothing.
ASSUMED_CYCLE = Span(28, "days")
ASSUMED_UNIT_PRICE = 9 * CENT
ASSUMED_DAY_FLAT_KB = 25 * 1024
_CALLS = ["call", "forward"]
_UNDIALLED = ["data", "call_in", "sms_in"]
_HOME_AND_ABROAD = ["german", "mailbox", "foreign"]


def _span(span: Span) -> str:
    return f"{span.length} {span.unit}"


def _row(kind: list[str], price: int | None = 0, /, **more: object) -> Table:
    priced = {} if price is None else {"price": to_euros(price)}
    return {"section": "/myplan", "kind": kind, **priced, **more}


def _inclusive(offer: Offer, scope: Table, *, throttles: bool) -> Table:
    """Allowances and the rows that draw on them. `scope` moves them to or into a country."""
    allowances: Table = {}
    rows = []
    to = {"to": ["german"]} | scope
    for name, amount, unit, kinds in (
        ("units", offer.units, "units", (_CALLS, ["sms"])),
        ("minutes", offer.minutes, "min", (_CALLS,)),
        ("sms", offer.sms, "SMS", (["sms"],)),
    ):
        if amount and amount != UNLIMITED:
            allowances[name] = f"{amount} {unit}"
            rows += [_row(kind, allowance=name, **to) for kind in kinds]
        elif amount:
            rows += [_row(kind, **to) for kind in kinds]
    where = {"in": scope["in"]} if "in" in scope else {}
    if offer.kb == UNLIMITED:
        rows.append(_row(["data"], **where))
    elif offer.kb:
        allowances["data"] = {"size": f"{offer.kb} KB", "rollover": bool(offer.rollover)}
        rows.append(_row(["data"], allowance="data", **where))
        rows += [_row(["data"], status="throttled", **where)] if throttles else []
    return {"allowances": allowances, "paid": rows}


def _scope(offer: Offer) -> Table:
    scope: Table = {}
    if offer.in_country:
        scope = {"in": [offer.in_country], "to": _HOME_AND_ABROAD}
        scope["to_zone"] = [offer.to_country] if offer.to_country else ["DE", offer.in_country]
    elif offer.to_country:
        scope = {"to": ["foreign"], "to_zone": [offer.to_country]}
    return scope


def _unit_prices(offer: Offer, scope: Table) -> list[Table]:
    to = {"to": ["german"]} | scope
    rows = []
    if offer.minute_price is not None:
        rows.append(_row(_CALLS, offer.minute_price, **to))
    if offer.sms_price is not None:
        rows.append(_row(["sms"], offer.sms_price, **to))
    if offer.mb_price is not None and (offer.in_country or not scope):
        rows.append(_row(["data"], offer.mb_price, per="MB", **{"in": scope.get("in", ["home"])}))
    if offer.as_at_home:
        rows.append(_row([*_CALLS, "sms"], None, as_at_home=True, **scope))
        rows.append(_row(_UNDIALLED, None, as_at_home=True, **{"in": scope["in"]}))
    return rows


def _fees(offer: Offer) -> Table:
    table: Table = {"fee": to_euros(offer.fee or 0), "cycle": _span(offer.cycle or ASSUMED_CYCLE)}
    if offer.intro_fee is not None:
        table["intro"] = {"periods": offer.intro_periods or 1, "fee": to_euros(offer.intro_fee)}
    return table


def _terms(offer: Offer) -> Table:
    table: Table = {}
    if offer.setup:
        table["setup"] = to_euros(offer.setup)
    if offer.term_months:
        table["term"] = {"minimum": f"{offer.term_months} months"}
    if offer.auto_topup_amount and offer.auto_topup_below:
        below, amount = to_euros(offer.auto_topup_below), to_euros(offer.auto_topup_amount)
        table["auto_topup"] = {"below": below, "amount": amount}
    if offer.expires_months:
        table["expires"] = f"{offer.expires_months} months"
    return table


def plan_tables(
    name: str,
    title: object,
    offer: Offer,
    abroad: Sequence[Offer],
    names: dict[str, dict[str, str]],
) -> Tables:
    plan: Table = {"extends": [f"{BASE_LIST}/regulated"], "name": title, "section": "/myplan"}
    plan |= _terms(offer)
    options: dict[str, Table] = {}
    rates = [row for prices in abroad for row in _unit_prices(prices, _scope(prices))]
    rates += _unit_prices(offer, {})
    for kinds, price in ((_CALLS, offer.minute_price), (["sms"], offer.sms_price)):
        rates += [_row(kinds, ASSUMED_UNIT_PRICE, to=["german"])] if price is None else []
    rates.append(_row(_CALLS, to=["mailbox"]))
    if offer.day_flat_price is not None:
        volume = Offer(kb=offer.day_flat_kb or ASSUMED_DAY_FLAT_KB)
        options[f"{name}-day"] = _inclusive(volume, {}, throttles=True) | {
            "name": names["day"],
            "section": "/myplan",
            "on_demand": True,
            "lasts": "24 hours",
            "fee": to_euros(offer.day_flat_price),
        }
        rates.insert(0, _row(["data"], None, opens=f"{name}-day"))
    elif offer.kb and offer.mb_price is None:
        plan["unpaid"] = [_row(["data"], None, status="blocked")]
    if offer.fee is not None or offer.postpaid:
        plan |= _fees(offer) | _inclusive(offer, {}, throttles=True)
    if offer.postpaid:
        plan["billing"] = "postpaid"
    if offer.refill_kb and offer.kb and offer.kb != UNLIMITED:
        options[f"{name}-refill"] = _inclusive(Offer(kb=offer.refill_kb), {}, throttles=False) | {
            "name": names["refill"],
            "for": [name],
            "requires": [name],
            "lasts": "period",
            "refill": {"allowance": "data", "below": f"{offer.refill_kb} KB"},
        }
    return {"plan": {name: plan | {"rates": rates}}, "option": options}


def option_tables(name: str, title: object, offer: Offer, plan: str, has_period: bool) -> Tables:
    scope = _scope(offer)
    option: Table = {"name": title, "section": "/myplan", "for": [plan]}
    option |= _terms(offer) | _inclusive(offer, scope, throttles=False)
    option["paid"] += _unit_prices(offer, scope)
    if scope:
        option["priority"] = 20
    if not offer.one_off:
        return {"option": {name: option | _fees(offer)}}
    option["fee"] = to_euros(offer.fee or 0)
    if offer.cycle or not has_period:
        option["lasts"] = _span(offer.cycle or ASSUMED_CYCLE)
    else:
        option |= {"lasts": "period", "requires": [plan]}
    return {"option": {name: option}}
