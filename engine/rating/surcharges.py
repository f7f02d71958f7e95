"""Roaming surcharges: their own increments, the fair-use volume, and the ceiling."""

from fractions import Fraction
from math import ceil

from engine.money import Exact
from engine.rating.charge import CostPart, Role
from engine.rating.meters import Meter, Meters
from engine.rating.routes import PriceRoute
from engine.records import Record
from engine.tariffs.model import SUBUNITS, Price, Product, Rule
from engine.tariffs.quantities import Measure

FAIR_USE_COUNTER = "fair use"


def surcharge_parts(
    record: Record, route: PriceRoute, meters: Meters, parts: list[CostPart]
) -> list[CostPart]:
    """The first surcharge in force, on top of the priced `parts`."""
    rule = next((r for r in route.surcharges if r.since <= record.time < r.until), None)
    if not rule or not rule.price:
        return []
    used = {Measure.SECONDS: record.seconds, Measure.KB: record.kb * record.count}.get(
        rule.measure, record.count
    )
    end = rule.increment.billed(used) if rule.increment and used else used
    start = 0
    if rule.beyond_fair_use:
        if not (package := _open_package(record, route, meters, rule.price)):
            return []
        free = fair_use_kb(package.period_fee(), rule.price)
        start = end - min(end, max(0, ceil(package.tally(FAIR_USE_COUNTER, end) + end - free)))
    if start == end:
        return []
    return [
        CostPart(Role.SURCHARGE, rule, end - start, rule.price, _capped(rule, parts, start, end))
    ]


def fair_use_kb(fee: Exact, wholesale: Price) -> Fraction:
    return Fraction(2 * fee * SUBUNITS) / wholesale.subunits_per_unit


def _open_package(
    record: Record, route: PriceRoute, meters: Meters, wholesale: Price
) -> Meter | None:
    for step in route.steps:
        meter = None if step.window else meters.meter(step)
        if meter and meter.period_fee() and _is_open(meter.product, step.rule, wholesale):
            return meter
    return None


def _is_open(product: Product, rule: Rule, wholesale: Price) -> bool:
    """A data flat, throttled or not, or a volume that costs less than wholesale."""
    if not (rule.free and rule.allowance):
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
        if part.role in (Role.UNITS, Role.ALLOWANCE, Role.FIRST)
        and part.units
        and part.rule.measure == rule.measure
    ] or [(end, Fraction(sum(part.subunits for part in parts)) / end)]
    total: Exact = 0
    position: Exact = 0
    for index, (units, unit_price) in enumerate(runs):
        stop = end if index == len(runs) - 1 else min(end, position + units)
        room = min(Fraction(full), max(Fraction(0), rule.ceiling.subunits_per_unit - unit_price))
        total += room * max(0, stop - max(position, start))
        position += units
    return total
