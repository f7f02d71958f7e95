"""The sets of options worth trying on a plan, split into segments that do not affect each other.

A data option cannot change what a call costs, so each segment is searched on its records alone.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from engine.advice.add_ons import add_ons_of, forms
from engine.advice.usage.log import Family, family
from engine.rating.routes import Layer, Stack, stack_of
from engine.records import HOME, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product

# Each further option doubles the search. No list comes near this; an own file might.
_TOGETHER_MAX = 6


class Segment(NamedTuple):
    """Families of usage that affect no other family, and the options that could help them."""

    families: frozenset[Family]
    options: list[Product]


def recurring_options(catalog: Catalog, plan: Product) -> list[Product]:
    """The options with a recurring fee that advice may book on a plan."""
    return [
        option
        for option in catalog.options_for(plan)
        if option.advise and option.lasts is None and option.id not in plan.starts_with
    ]


def allowed_sets(
    options: Sequence[Product], plan: Product, given: Sequence[Product] = ()
) -> Iterator[tuple[Product, ...]]:
    """Every set that the tariff allows beside `given`, smallest first, in booking order."""
    base = {plan.id, *plan.starts_with, *(option.id for option in given)}
    ordered = sorted(options, key=lambda option: bool(option.requires))
    for size in range(min(_TOGETHER_MAX, len({o.group or o.id for o in options})) + 1):
        for chosen in combinations(ordered, size):
            groups = [option.group for option in (*given, *chosen) if option.group]
            ids = base | {option.id for option in chosen}
            if len(groups) == len(set(groups)) and all(
                (not o.requires or ids & {*o.requires}) and o.variant(HOME, ids, {}) for o in chosen
            ):
                yield chosen


def independent_segments(
    catalog: Catalog, plan: Product, given: Sequence[Product], samples: Iterable[Record]
) -> list[Segment]:
    """Options that change no record's route are left out: they could only add a fee."""
    base = [plan, *(catalog.get(name) for name in plan.starts_with), *given]
    options = [option for option in recurring_options(catalog, plan) if option not in given]
    touched = _touched_families(catalog, base, options, samples) if options else {}
    useful = [o for o in options if touched[o] or any(o.id in p.requires for p in options)]
    links: list[set[Family]] = [{name} for name in Family]
    links += (shared for product in base for shared in _shared_counters(product))
    # An add-on is bought for its data, and then serves whatever else it includes.
    links += map(families_served, add_ons_of(catalog, plan))
    for option in useful:
        related = [
            other
            for other in useful
            if (other.group or other.id) == (option.group or option.id)
            or other.id in option.requires
            or option.id in other.requires
        ]
        touched[option] = set().union(*(touched[other] for other in related))
        links.append(touched[option])
    return [
        Segment(families, [option for option in useful if touched[option] & families])
        for families in _merged(links)
    ]


def _touched_families(
    catalog: Catalog, base: list[Product], options: list[Product], samples: Iterable[Record]
) -> dict[Product, set[Family]]:
    """For each option, the families in which it changes the route of some sample."""
    add_ons = add_ons_of(catalog, base[0])

    def with_add_ons(option: Product) -> list[Product]:
        products = (option, *(add_on for add_on in add_ons if option.id in add_on.requires))
        return [form for product in products for form in forms(product)]

    def stack(chosen: Iterable[Product]) -> Stack:
        products = base + [form for option in chosen for form in with_add_ons(option)]
        return stack_of(catalog, tuple(Layer(product, True) for product in products))

    bare, full = stack(()), stack(options)
    records = {full.situation(record): record for record in samples}.values()
    touched = {}
    for option in options:
        rules = (rule for form in with_add_ons(option) for rule in form.rules + form.surcharges)
        kinds = {kind for rule in rules for kind in rule.match.kinds}
        retimes = any(form.increment or form.minimum for form in forms(option))
        pairs = (bare, stack([option])), (stack(o for o in options if o is not option), full)
        touched[option] = found = set[Family]()
        for record in records:
            may = family(record.kind) not in found and (retimes or record.kind in kinds)
            if may and any(_rows(one, record) != _rows(other, record) for one, other in pairs):
                found.add(family(record.kind))
    return touched


def families_served(product: Product) -> set[Family]:
    """The families for which a product has rows."""
    rules = (rule for form in forms(product) for rule in form.rules)
    return {family(kind) for rule in rules for kind in rule.match.kinds}


def families_spent_on(plan: Product) -> set[Family]:
    """The families that count towards a plan's minimum spend or discount."""
    return {family(kind) for match in plan.spend for kind in match.kinds}


def _rows(stack: Stack, record: Record) -> object:
    route = stack.route(record)
    return [(step.rule, step.increment, step.minimum) for step in route.steps], route.surcharges


def _shared_counters(product: Product) -> list[set[Family]]:
    """Sets of families that share a counter, such as a pool of units, or the minimum spend."""
    users: defaultdict[object, set[Family]] = defaultdict(set)
    for rule in product.rules:
        for counter in rule.counters:
            users[counter].update(map(family, rule.match.kinds))
    return [*users.values(), families_spent_on(product)]


def _merged(links: list[set[Family]]) -> list[frozenset[Family]]:
    """Join the sets that overlap."""
    merged: list[frozenset[Family]] = []
    for link in filter(None, links):
        joined = frozenset(link).union(*(other for other in merged if other & link))
        merged = [other for other in merged if not other & link] + [joined]
    return merged
