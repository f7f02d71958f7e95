"""Roaming surcharges: their own increments, the fair-use volume, and the ceiling."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from engine.money import Exact
from engine.rating.charge import CostPart, Role
from engine.rating.meters import Meter, Meters
from engine.rating.routes import PriceRoute, RouteRow
from engine.records import Record
from engine.tariffs.model import SUBUNITS, Price, Product, Rule
from engine.tariffs.quantities import Measure

FAIR_USE_COUNTER = "fair use"
_USE = (Role.UNITS, Role.ALLOWANCE, Role.FIRST)


def surcharge_parts(
    record: Record, route: PriceRoute, meters: Meters, parts: list[CostPart]
) -> list[CostPart]:
    """The first surcharge in force, on top of the priced `parts`."""
    rule = next((r for r in route.surcharges if r.holds_at(record.time)), None)
    if not rule or not rule.price:
        return []
    used = {Measure.SECONDS: record.seconds, Measure.KB: record.kb * record.count}.get(
        rule.measure, record.count
    )
    end = rule.increment.billed(used) if rule.increment and used else used
    start = _free_kb(route, meters, parts, end, rule.price) if rule.beyond_fair_use else 0
    if start == end:
        return []
    return [
        CostPart(Role.SURCHARGE, rule, end - start, rule.price, _capped(rule, parts, start, end))
    ]


def fair_use_kb(package: Meter, wholesale: Price) -> Exact:
    """A package's data free of surcharge in one period.

    It is what the package states, or else the legal minimum: what twice its fee buys wholesale.
    """
    if stated := package.product.eu_data:
        return stated.amount
    return Fraction(2 * package.period_fee() * SUBUNITS) / wholesale.subunits_per_unit


def open_packages(rows: Sequence[RouteRow], meters: Meters, wholesale: Price) -> list[Meter]:
    """The paid packages behind these rows to which fair use applies, in their order."""
    found = ((meters.meter(row), row.rule) for row in rows if not row.window)
    paid = (
        meter
        for meter, rule in found
        if meter.period_fee() and _is_open(meter.product, rule, wholesale)
    )
    return list(dict.fromkeys(paid))


def _free_kb(
    route: PriceRoute, meters: Meters, parts: list[CostPart], kb: int, wholesale: Price
) -> int:
    """How many of a record's `kb` bear no surcharge; they are counted as used.

    Data draws on the package that carried it, and then on those behind it. So a package that is
    used up decides nothing, and booking a small one never makes roaming dearer.
    """
    rules = [row.rule for row in route.steps]
    carried = [part for part in parts if part.role in _USE]
    rest, beyond = kb, 0
    for part in carried:
        units = (
            rest
            if part is carried[-1] or part.rule.measure != Measure.KB
            else min(rest, ceil(part.units))
        )
        rest -= units
        packages = open_packages(route.steps[rules.index(part.rule) :], meters, wholesale)
        for package in packages:
            left = floor(fair_use_kb(package, wholesale)) - package.counted(FAIR_USE_COUNTER)
            package.tally(FAIR_USE_COUNTER, taken := max(0, min(units, left)))
            units -= taken
        beyond += units if packages else 0
    return kb - beyond


def _is_open(product: Product, rule: Rule, wholesale: Price) -> bool:
    """A data flat, throttled or not, a volume cheaper than wholesale, or one with an EU limit."""
    if product.eu_data or not (rule.free and rule.allowance):
        return rule.free
    size = product.allowances[rule.allowance].size
    fee = product.fee.subunits_per_unit if product.fee else 0
    return size.measure == Measure.KB and fee < size.amount * wholesale.subunits_per_unit


def _capped(rule: Rule, parts: list[CostPart], start: int, end: int) -> Exact:
    """Each unit bears as much of the surcharge as its own price leaves below the ceiling."""
    full = rule.price.subunits_per_unit if rule.price else 0
    if not rule.ceiling:
        return (end - start) * full
    runs = [
        (part.units, Fraction(part.subunits) / part.units)
        for part in parts
        if part.role in _USE and part.units and part.rule.measure == rule.measure
    ] or [(end, Fraction(sum(part.subunits for part in parts)) / end)]
    total: Exact = 0
    position: Exact = 0
    for index, (units, unit_price) in enumerate(runs):
        stop = end if index == len(runs) - 1 else min(end, position + units)
        room = min(Fraction(full), max(Fraction(0), rule.ceiling.subunits_per_unit - unit_price))
        total += room * max(0, stop - max(position, start))
        position += units
    return total
