"""What differs between two versions of a product."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Price, Product, Rule
from engine.tariffs.zones import Area

_FEES = ("fee", "intro_fee", "setup", "minimum_spend")
_RULE_PRICES = ("price", "plus", "first", "connection", "minimum", "day_fee")
# Wording, positions and cross-checks change no figure.
_IGNORED = {"place", "source", "price_list", "section", "name", "words", "note", "who"}


class PriceChange(NamedTuple):
    what: str  # one of _FEES, or "row"
    rule: Rule | None
    old: Decimal | None
    new: Decimal | None


class ProductChange(NamedTuple):
    product: Product
    prices: list[PriceChange]  # empty if only other terms changed


class CatalogChange(NamedTuple):
    added: list[Product]
    removed: list[Product]
    changed: list[ProductChange]


@lru_cache(maxsize=256)
def product_change(old: Product, new: Product) -> ProductChange | None:
    if _essence(old) == _essence(new):
        return None
    before, after = dict(_prices(old)), dict(_prices(new))
    changes = []
    for key in before | after:
        what, rule, _ = after.get(key) or before[key]
        was, now = (prices[key][2] if key in prices else None for prices in (before, after))
        if was != now:
            changes.append(PriceChange(what, rule, was, now))
    return ProductChange(new, changes)


def catalog_change(old: Catalog, new: Catalog) -> CatalogChange:
    kept = (product for name, product in new.products.items() if name in old.products)
    return CatalogChange(
        [product for name, product in new.products.items() if name not in old.products],
        [product for name, product in old.products.items() if name not in new.products],
        [change for p in kept if (change := product_change(old.products[p.id], p))],
    )


def _prices(product: Product) -> Iterator[tuple[object, tuple[str, Rule | None, Decimal]]]:
    for what in _FEES:
        if price := getattr(product, what):
            yield what, (what, None, price.euros)
    for table in ("paid", "unpaid", "rates", "surcharges"):
        for rule in reversed(getattr(product, table)):
            match = rule.match
            areas = tuple(area.name for area in match.in_areas + match.to_areas)
            scope = match.kinds, match.types, match.numbers, match.networks, match.item, areas
            row = table, scope, rule.since, rule.kb_max, rule.allowance
            prices = [getattr(rule, role) for role in _RULE_PRICES]
            prices += (price for band in rule.during for price in band[1:])
            for index, price in enumerate(prices):
                if price:
                    yield (row, index), ("row", rule, price.euros)


def _essence(value: object) -> object:
    if isinstance(value, Price):
        return value.euros, value.per
    if isinstance(value, Area):
        members = value.system.members if value.system else {}
        return value.name, sorted(key for key, zone in members.items() if zone == value.name)
    if is_dataclass(value):
        return [_essence(getattr(value, f.name)) for f in fields(value) if f.name not in _IGNORED]
    if isinstance(value, dict):
        return {key: _essence(item) for key, item in value.items()}
    return [_essence(item) for item in value] if isinstance(value, tuple) else value
