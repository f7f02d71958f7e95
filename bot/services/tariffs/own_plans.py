"""A user's own plans, offers and options: one ordinary tariff file, written from their words."""

import tomllib
from dataclasses import dataclass, field, fields, replace
from typing import Any

import tomli_w

from bot.services.tariffs.own_rows import option_tables, plan_tables
from engine.offers.offer import Offer
from engine.tariffs.schema import FORMAT, OWN_PREFIX
from engine.times import Span

PLAN = f"{OWN_PREFIX}plan"
OFFER = f"{OWN_PREFIX}offer-"
OPTION = f"{OWN_PREFIX}option-"
ENTRIES_MAX = 10
# What a cell of the exported file may hold.
TEXT_BYTES_MAX = 20_000
_UNIT_PRICES = ("minute_price", "sms_price", "mb_price")


@dataclass(frozen=True)
class Entry:
    """A plan or option as the user described it."""

    offer: Offer
    # For a plan, the prices given for other countries; for an option, the plan it belongs to.
    abroad: tuple[Offer, ...] = ()
    plan: str = ""


@dataclass
class OwnFile:
    entries: dict[str, Entry] = field(default_factory=dict)

    @classmethod
    def read(cls, text: str) -> "OwnFile":
        """The descriptions travel in the file's `extra` table, so that an export keeps them."""
        try:
            described = tomllib.loads(text).get("extra", {})
            return cls({name: _entry(table) for name, table in described.items()})
        except (TypeError, KeyError, AttributeError):
            # Someone edited an export by hand. The prices still work; only the wording is lost.
            return cls()

    def write(self, names: dict[str, dict[str, str]]) -> str:
        """`names` has the words for the list, a plan, an offer, an option, a refill, a day flat."""
        file: dict[str, Any] = {"format": FORMAT, "id": "own", "name": names["list"]}
        for name, entry in self.entries.items():
            kind, _, number = name.removeprefix(OWN_PREFIX).partition("-")
            title = entry.offer.name or {
                language: f"{words} {number}".strip() for language, words in names[kind].items()
            }
            if entry.plan:
                own_plan = self.entries.get(entry.plan)
                has_period = bool(own_plan and own_plan.offer.fee)
                tables = option_tables(name, title, entry.offer, entry.plan, has_period)
            else:
                tables = plan_tables(name, title, entry.offer, entry.abroad, names)
            for table, products in tables.items():
                file.setdefault(table, {}).update(products)
        file["extra"] = {name: _table(entry) for name, entry in self.entries.items()}
        return tomli_w.dumps(file)

    def free_id(self, prefix: str) -> str:
        numbers = range(1, len(self.entries) + 2)
        return next(f"{prefix}{n}" for n in numbers if f"{prefix}{n}" not in self.entries)

    def remove(self, name: str) -> None:
        self.entries = {k: v for k, v in self.entries.items() if name not in (k, v.plan)}


def stated(offer: Offer) -> dict[str, Any]:
    values = ((f, getattr(offer, f.name)) for f in fields(offer) if f.name != "doubts")
    return {f.name: value for f, value in values if value != f.default}


def is_whole(offer: Offer) -> bool:
    """A price and a cycle together describe a whole plan; anything less changes single values."""
    return offer.fee is not None and bool(offer.cycle)


def amended(entry: Entry | None, offer: Offer) -> Entry:
    entry = entry or Entry(Offer())
    if offer.as_at_home and offer.fee is not None:
        entry = amended(entry, replace(offer, in_country=None, as_at_home=False))
        offer = Offer(in_country=offer.in_country, as_at_home=True)
    if offer.to_country or offer.in_country:
        place = offer.to_country, offer.in_country
        same = [o for o in entry.abroad if (o.to_country, o.in_country) == place]
        merged = replace(same[0], **stated(offer)) if same else offer
        return replace(entry, abroad=(*(o for o in entry.abroad if o not in same), merged))
    if is_whole(offer):
        return replace(entry, offer=offer)
    old = entry.offer
    if offer.units is not None:
        old = replace(old, minutes=None, sms=None)
    elif offer.minutes is not None or offer.sms is not None:
        old = replace(old, units=None)
    return replace(entry, offer=replace(old, **stated(offer)))


def lacks_price(offer: Offer) -> bool:
    """Something inclusive needs a fee, and a plan without one needs some price."""
    inclusive = offer.minutes or offer.sms or offer.units or offer.kb
    priced = any(getattr(offer, key) is not None for key in (*_UNIT_PRICES, "day_flat_price"))
    return offer.fee is None and bool(inclusive or not priced)


def lacks_price_abroad(offer: Offer) -> bool:
    """For another country a plan takes unit prices, or the word that it is included."""
    if offer.as_at_home or not (offer.to_country or offer.in_country):
        return False
    said = stated(offer).keys() - {"to_country", "in_country"}
    return not (said and said <= {*_UNIT_PRICES})


def _table(entry: Entry) -> dict[str, Any]:
    table = {"offer": stated(entry.offer), "abroad": [stated(o) for o in entry.abroad]}
    return table | ({"plan": entry.plan} if entry.plan else {})


def _entry(table: dict[str, Any]) -> Entry:
    def offer(values: dict[str, Any]) -> Offer:
        return Offer(**values | ({"cycle": Span(*values["cycle"])} if "cycle" in values else {}))

    return Entry(offer(table["offer"]), tuple(map(offer, table["abroad"])), table.get("plan", ""))
