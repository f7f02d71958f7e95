"""Turns an offer into the tables of a tariff file, and holds what is assumed where it is silent.

Typed lines, rows of the market table, sheets and screenshots all pass through `plan_tables`, so
the same figures are rated alike wherever they came from.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.money import CENT, to_euros
from engine.offers.offer import UNLIMITED, Offer
from engine.times import Span

Table = dict[str, Any]
# The "plan" and "option" tables of a tariff file, each with its products by id.
Tables = dict[str, dict[str, Table]]

# What most tariffs of today have, taken where the offer says nothing.
ASSUMED_CYCLE = Span(28, "days")
ASSUMED_UNIT_PRICE = 9 * CENT
ASSUMED_DAY_FLAT_KB = 25 * 1024
ASSUMED_AUTO_REFILLS = 3
# The source of a price that nobody has stated.
ASSUMED_SECTION = "assumed"

# A plan's free refill and its day flat are options, whose ids are the plan's with these endings.
REFILL_ENDING = "-refill"
DAY_FLAT_ENDING = "-day"

_REGULATED = "germany/regulated"
_EU = "germany/europe.eu"
_ROAMING_ZONES = (_EU, "germany/europe.eea")
_CALLS = ["call", "forward"]
_UNDIALLED = ["data", "call_in", "sms_in"]
_HOME_AND_ABROAD = ["german", "mailbox", "foreign"]
# An option for one country goes before those for a whole zone.
_COUNTRY_PRIORITY = 20


@dataclass(frozen=True)
class Titles:
    """What a product and its parts are called: each a text, or a text by language."""

    product: str | Mapping[str, str]
    refill: str | Mapping[str, str] = ""
    day_flat: str | Mapping[str, str] = ""


@dataclass
class _Package:
    """What a fee includes: allowances, and the rows that hold while it is paid."""

    allowances: Table = field(default_factory=dict)
    rows: list[Table] = field(default_factory=list)

    def add(self, name: str, amount: int | None, unit: str, *rows: Table) -> None:
        """Make `rows` free: for good if the amount is unlimited, else until it is used up."""
        if amount == UNLIMITED:
            self.rows += rows
        elif amount:
            self.allowances[name] = {"size": f"{amount} {unit}"}
            self.rows += (row | {"allowance": name} for row in rows)


def plan_tables(
    plan_id: str, offer: Offer, titles: Titles, section: str, abroad: Sequence[Offer] = ()
) -> Tables:
    """The plan that an offer describes, with the options that belong to it.

    `abroad` holds prices for single countries. `section` is shown as the source of each price.
    """
    plan: Table = {"extends": [_REGULATED], "name": titles.product} | _contract(offer)
    has_package = bool(offer.fee or offer.cycle or offer.postpaid or offer.includes_something)
    if has_package:
        plan |= _fees(offer) | _included(offer, {}, throttles=True) | _data_terms(offer)
    if offer.provider:
        plan["provider"] = offer.provider
    if offer.postpaid:
        plan["billing"] = "postpaid"
    plan["rates"] = _prices_abroad([*abroad, *_beyond_minutes_abroad(offer)]) + _prices_at_home(
        offer
    )
    options: dict[str, Table] = {}
    if offer.day_flat_price is not None:
        options[plan_id + DAY_FLAT_ENDING] = _day_flat(offer, titles)
        plan["rates"].insert(0, {"kind": ["data"], "opens": plan_id + DAY_FLAT_ENDING})
    elif offer.mb_price is None and (offer.fee or offer.kb is not None):
        # A package without data has none. Without a package, the price of data is unknown.
        plan["rates"].append({"kind": ["data"], "status": "blocked"})
    if offer.refill_kb and offer.kb and offer.kb != UNLIMITED:
        options[plan_id + REFILL_ENDING] = _free_refill(plan_id, offer.refill_kb, titles)
    return _with_section({"plan": {plan_id: plan}, "option": options}, section)


def option_tables(
    option_id: str, offer: Offer, titles: Titles, section: str, plan_id: str, has_period: bool
) -> Tables:
    """An option for the plan `plan_id`. A one-off ends with the plan's period, if it has one."""
    scope = _scope(offer)
    option: Table = {"name": titles.product, "for": [plan_id]}
    option |= _contract(offer) | _included(offer, scope, throttles=False)
    option["paid"] += _unit_prices(offer, scope) + _as_at_home(offer, ())
    if scope:
        option["priority"] = _COUNTRY_PRIORITY
    if not offer.one_off:
        option |= _fees(offer)
    elif offer.cycle or not has_period:
        option |= {"fee": to_euros(offer.fee or 0), "lasts": _span(offer.cycle or ASSUMED_CYCLE)}
    else:
        option |= {"fee": to_euros(offer.fee or 0), "lasts": "period", "requires": [plan_id]}
    return _with_section({"option": {option_id: option}}, section)


def _with_section(tables: Tables, section: str) -> Tables:
    for products in tables.values():
        for product in products.values():
            for table in (product, *product.get("paid", ()), *product.get("rates", ())):
                table.setdefault("section", section)
    return tables


def _span(span: Span) -> str:
    return f"{span.length} {span.unit}"


def _row(kinds: list[str], price: int, scope: Table) -> Table:
    return {"kind": kinds, "price": to_euros(price), **scope}


def _fees(offer: Offer) -> Table:
    table: Table = {"fee": to_euros(offer.fee or 0), "cycle": _span(offer.cycle or ASSUMED_CYCLE)}
    if offer.intro_fee is not None:
        table["intro"] = {"periods": offer.intro_periods or 1, "fee": to_euros(offer.intro_fee)}
        table["intro"] |= {"ends": offer.fee_from} if offer.fee_from else {}
    return table


def _contract(offer: Offer) -> Table:
    """What starting and ending costs, and how the account is kept."""
    paid_once = (offer.setup or 0) + (offer.device_price or 0)
    once = {"setup": paid_once, "start_credit": offer.start_credit, "bonus": offer.bonus}
    table: Table = {key: to_euros(amount) for key, amount in once.items() if amount}
    months = {"minimum": offer.term_months, "notice": offer.notice_months}
    if term := {key: f"{length} months" for key, length in months.items() if length}:
        table["term"] = term
    if offer.auto_topup_amount and offer.auto_topup_below:
        below, amount = to_euros(offer.auto_topup_below), to_euros(offer.auto_topup_amount)
        table["auto_topup"] = {"below": below, "amount": amount}
    if offer.expires_months:
        table["expires"] = f"{offer.expires_months} months"
    return table


def _data_terms(offer: Offer) -> Table:
    """The limit on data in the EU, and refills that buy themselves."""
    table: Table = {"eu_data": f"{offer.eu_kb} KB"} if (offer.eu_kb or 0) > 0 else {}
    if offer.auto_refill_kb and offer.auto_refill_price and (offer.kb or 0) > 0:
        table["auto_refill"] = {
            "allowance": "data",
            "size": f"{offer.auto_refill_kb} KB",
            "fee": to_euros(offer.auto_refill_price),
            "times": offer.auto_refill_times or ASSUMED_AUTO_REFILLS,
        }
    return table


def _included(offer: Offer, scope: Table, *, throttles: bool) -> Table:
    """Allowances and the rows that draw on them. `scope` moves them to or into a country."""
    package, to = _Package(), {"to": ["german"]} | scope
    # Flats come first, so that what they cover uses up no allowance.
    for kinds, network in ((_CALLS, offer.flat_to_network), (["sms"], offer.sms_flat_to_network)):
        if network:
            package.rows.append(_row(kinds, 0, {"to": ["mobile"], "network": [network]}))
    package.add("units", offer.units, "units", _row(_CALLS, 0, to), _row(["sms"], 0, to))
    package.add("minutes", offer.minutes, "min", _row(_CALLS, 0, to))
    package.add("sms", offer.sms, "SMS", _row(["sms"], 0, to))
    if offer.abroad_countries:
        zones = [_zone(country) for country in offer.abroad_countries]
        calls_abroad = _row(["call"], 0, {"to": ["foreign"], "to_zone": zones})
        package.add("abroad", offer.abroad_minutes, "min", calls_abroad)
    data = _row(["data"], 0, {"in": scope["in"]} if "in" in scope else {})
    package.add("data", offer.kb, "KB", data)
    if "data" in package.allowances:
        package.allowances["data"]["rollover"] = bool(offer.rollover)
        package.rows += [data | {"status": "throttled"}] if throttles else []
    return {"allowances": package.allowances, "paid": package.rows}


def _day_flat(offer: Offer, titles: Titles) -> Table:
    volume = Offer(kb=offer.day_flat_kb or ASSUMED_DAY_FLAT_KB)
    return _included(volume, {}, throttles=True) | {
        "name": titles.day_flat,
        "on_demand": True,
        "lasts": "24 hours",
        "fee": to_euros(offer.day_flat_price or 0),
    }


def _free_refill(plan_id: str, kb: int, titles: Titles) -> Table:
    return _included(Offer(kb=kb), {}, throttles=False) | {
        "name": titles.refill,
        "for": [plan_id],
        "requires": [plan_id],
        "lasts": "period",
        "refill": {"allowance": "data", "below": f"{kb} KB"},
    }


def _zone(country: str) -> str:
    return _EU if country == "EU" else country


def _scope(offer: Offer) -> Table:
    """The keys that tie a row to the offer's countries; none if it names no country."""
    scope: Table = {}
    if offer.in_country:
        here = _zone(offer.in_country)
        scope = {"in": [here], "to": _HOME_AND_ABROAD, "to_zone": ["DE", here]}
    if offer.to_country == "DE":
        scope |= {"to": [offer.to_line] if offer.to_line else ["german", "mailbox"]}
        scope |= {"to_zone": ["DE"]}
    elif offer.to_country:
        line = f"foreign-{offer.to_line}" if offer.to_line else "foreign"
        scope |= {"to": [line], "to_zone": [_zone(offer.to_country)]}
    return scope


def _unit_prices(offer: Offer, scope: Table, call_price: int | None = None) -> list[Table]:
    to, call_price = {"to": ["german"]} | scope, offer.call_price or call_price
    calls = to | {"connection": to_euros(call_price)} if call_price else to
    assumed: Table = {name: {"section": ASSUMED_SECTION} for name in offer.assumed}
    calls, sms = calls | assumed.get("minute_price", {}), to | assumed.get("sms_price", {})
    prices = ((_CALLS, offer.minute_price, calls), (["sms"], offer.sms_price, sms))
    rows = [_row(kinds, price, keys) for kinds, price, keys in prices if price is not None]
    if offer.mb_price is not None and (offer.in_country or not scope):
        rows.append(_row(["data"], offer.mb_price, {"per": "MB", "in": scope.get("in", ["home"])}))
    return rows


def _prices_at_home(offer: Offer) -> list[Table]:
    prices = ((_CALLS, offer.minute_price), (["sms"], offer.sms_price))
    scope = {"to": ["german"], "section": ASSUMED_SECTION}
    assumed = [_row(kinds, ASSUMED_UNIT_PRICE, scope) for kinds, price in prices if price is None]
    return [*_unit_prices(offer, {}), *assumed, _row(_CALLS, 0, {"to": ["mailbox"]})]


def _beyond_minutes_abroad(offer: Offer) -> list[Offer]:
    price = offer.abroad_minute_price
    return [Offer(minute_price=price, to_country=country) for country in offer.abroad_countries]


def _prices_abroad(abroad: Sequence[Offer]) -> list[Table]:
    """The first row that fits wins, so the narrower a statement, the earlier it comes."""

    def breadth(offer: Offer) -> tuple[bool, ...]:
        return offer.in_country == "EU", not offer.to_country, offer.to_country == "EU"

    ordered = sorted(abroad, key=lambda offer: (*breadth(offer), not offer.to_line))
    included = [_zone(o.in_country) for o in abroad if o.as_at_home and o.in_country]
    fees = {(o.in_country, o.to_country): o.call_price for o in abroad if o.call_price}
    priced = [
        row
        for offer in ordered
        for row in _unit_prices(
            offer, _scope(offer), fees.get((offer.in_country, offer.to_country))
        )
    ]
    return priced + [row for offer in ordered for row in _as_at_home(offer, included)]


def _as_at_home(offer: Offer, included: Sequence[str]) -> list[Table]:
    """An included country counts like one of the EU: calls from there to all such are at home."""
    if not (offer.as_at_home and offer.in_country):
        return []
    scope = _scope(offer)
    if not offer.to_country:
        scope["to_zone"] = list(dict.fromkeys([*scope["to_zone"], *included, *_ROAMING_ZONES]))
    return [
        {"kind": [*_CALLS, "sms"], "as_at_home": True, **scope},
        {"kind": _UNDIALLED, "as_at_home": True, "in": scope["in"]},
    ]
