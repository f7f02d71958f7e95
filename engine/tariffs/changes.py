"""What differs between two versions of a product."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from decimal import Decimal
from functools import lru_cache
from itertools import product as combinations
from typing import NamedTuple

from engine.records import Kind
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Price, Product, Rule
from engine.tariffs.zones import Area

_FEES = ("fee", "intro_fee", "setup", "minimum_spend")
# Wording, positions and cross-checks change no figure.
_IGNORED = {"place", "source", "price_list", "section", "name", "words", "note", "who", "provider"}


class PriceChange(NamedTuple):
    what: str  # one of _FEES, or "row"
    # The row, cut down to the kinds and numbers whose price changed.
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


class _Case(NamedTuple):
    """One price of a row for one kind of record and one number."""

    kind: Kind
    number: str
    rest: object


@lru_cache(maxsize=256)
def product_change(old: Product, new: Product) -> ProductChange | None:
    if _essence(old) == _essence(new):
        return None
    fees = (
        PriceChange(what, None, *(_euros(getattr(p, what)) for p in (old, new))) for what in _FEES
    )
    return ProductChange(new, [fee for fee in fees if fee.old != fee.new] + _row_changes(old, new))


def _euros(price: Price | None) -> Decimal | None:
    return price.euros if price else None


def _row_changes(old: Product, new: Product) -> list[PriceChange]:
    """Compared case by case, so that what a row keeps is no news when its scope changes."""
    before, after = dict(_row_prices(old)), dict(_row_prices(new))
    changed = defaultdict(list)
    for case in before | after:
        was, now = (prices[case][1] if case in prices else None for prices in (before, after))
        if was != now:
            changed[(after.get(case) or before[case])[0], was, now].append(case)
    return [
        PriceChange("row", _narrowed(rule, cases), was, now)
        for (rule, was, now), cases in changed.items()
    ]


def _narrowed(rule: Rule, cases: list[_Case]) -> Rule:
    numbers = tuple(dict.fromkeys(case.number for case in cases if case.number))
    kinds = frozenset(case.kind for case in cases)
    return replace(rule, match=replace(rule.match, kinds=kinds, numbers=numbers))


def catalog_change(old: Catalog, new: Catalog) -> CatalogChange:
    before, after = _differing(old, new), _differing(new, old)
    kept = (product for name, product in after.items() if name in before)
    return CatalogChange(
        [product for name, product in after.items() if name not in before],
        [product for name, product in before.items() if name not in after],
        [change for p in kept if (change := product_change(before[p.id], p))],
    )


def _differing(catalog: Catalog, other: Catalog) -> dict[str, Product]:
    """The products that may differ: those of the lists, and the market's rows that do."""
    rows = catalog.market.offers.items()
    return catalog.products | {
        row_id: catalog.get(row_id) for row_id, row in rows if row != other.offer_of(row_id)
    }


def _row_prices(product: Product) -> Iterator[tuple[_Case, tuple[Rule, Decimal]]]:
    for table in ("paid", "unpaid", "rates", "surcharges"):
        # Backwards, so that of two rows for one case the first counts.
        for rule in reversed(getattr(product, table)):
            match = rule.match
            values = [getattr(rule, field.name) for field in fields(rule)]
            values += (price for band in rule.during for price in band[1:])
            prices = [(at, v.euros) for at, v in enumerate(values) if isinstance(v, Price)]
            limits = table, match.item, rule.since, rule.kb_max, rule.allowance
            areas = ([area.name for area in side] for side in (match.in_areas, match.to_areas))
            scopes = match.kinds, match.numbers, match.types, match.networks, *areas
            for kind, number, *scope in combinations(*(sorted(s) or [""] for s in scopes)):
                for position, euros in prices:
                    yield _Case(kind, number, (limits, *scope, position)), (rule, euros)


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
