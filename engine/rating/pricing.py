"""Prices one record along its route. An allowance takes what it can and passes on the rest."""

from fractions import Fraction
from functools import lru_cache
from math import ceil

from engine.money import Exact
from engine.rating.bands import band_at, split_by_band
from engine.rating.charge import DONE, Charge, CostPart, Reason, Role, rounded
from engine.rating.meters import Meter, Meters
from engine.rating.routes import PriceRoute, RouteRow
from engine.rating.surcharges import surcharge_parts
from engine.records import TIMED_KINDS, Kind, Record
from engine.tariffs.model import SUBUNITS, Price, Rule, Status
from engine.tariffs.quantities import UNIT_SECONDS, Measure
from engine.times import HOUR, add_days, day_number, month_start

RETRY = Reason.ADD_ON


def price_record(record: Record, route: PriceRoute, meters: Meters) -> Charge:
    if not record.seconds:
        if record.kind in TIMED_KINDS or (record.kind == Kind.DATA and not record.kb):
            return DONE
    elif 0 < route.cut_seconds < record.seconds:
        return _cut_call(record, route, meters)
    step = route.direct
    if step and (record.seconds or step.rule.measure != Measure.SECONDS):
        # Most records are taken whole by their first row, and need no walk.
        units, allowance = billed_units(record, step), step.rule.allowance
        if not allowance:
            if record.kind != Kind.DATA or not meters.buyer:
                return _taken_whole(step, route.via, units)
        elif (meter := meters.meter(step, record)) and meter.left(
            allowance, record.time
        ) >= units > 0:
            meter.take(allowance, units)
            return _taken_whole(step, route.via, units)
    return _walk(record, route, meters)


@lru_cache(maxsize=8192)
def _taken_whole(step: RouteRow, via: tuple[Rule, ...], units: int) -> Charge:
    parts = [_plain_part(step.rule, units)]
    subunits = parts[0].subunits
    if subunits:
        subunits += _raise_to(step.minimum, 1, subunits, parts)
    return Charge(rounded(subunits), Status.OK, step.rule, tuple(parts), via)


def _plain_part(rule: Rule, units: Exact) -> CostPart:
    assert rule.price
    role = Role.ALLOWANCE if rule.allowance and rule.free else Role.UNITS
    return CostPart(role, rule, units, rule.price, units * rule.price.subunits_per_unit)


def _raise_to(floor: Price | None, times: int, subunits: Exact, parts: list[CostPart]) -> Exact:
    """Add a part for what is missing to a minimum, and return that."""
    if not floor or (missing := floor.subunits_per_unit * times - subunits) <= 0:
        return 0
    parts.append(CostPart(Role.MINIMUM, parts[-1].rule, times, floor, missing))
    return missing


def _cut_call(record: Record, route: PriceRoute, meters: Meters) -> Charge:
    """The network ends long calls, so the record stands for consecutive ones."""
    cut = route.cut_seconds
    charges = [
        _walk(
            record._replace(time=record.time + at, seconds=min(cut, record.seconds - at)),
            route,
            meters,
        )
        for at in range(0, record.seconds, cut)
    ]
    if any(charge.cost is None for charge in charges):
        return charges[-1]
    parts = tuple(part for charge in charges for part in charge.parts)
    return charges[0]._replace(cost=rounded(sum(part.subunits for part in parts)), parts=parts)


def applies(rule: Rule, record: Record, started: int) -> bool:
    if rule.first_days and record.time >= add_days(started, rule.first_days):
        return False
    return rule.since <= record.time < rule.until and record.kb <= rule.kb_max


def billed_units(record: Record, step: RouteRow) -> int:
    measure = step.rule.measure
    if measure == Measure.EACH:
        return record.count
    if measure == Measure.SECONDS:
        return step.increment.billed(record.seconds)
    if record.kind == Kind.DATA:
        return step.increment.billed(record.kb) if record.kb else 0
    return step.increment.billed(record.kb) * record.count


def _walk(record: Record, route: PriceRoute, meters: Meters) -> Charge:
    parts: list[CostPart] = []
    billed: Exact = 0
    rest: Exact = 0
    measure = None
    for step in route.steps:
        rule = step.rule
        if rule.conditional and not applies(rule, record, meters.started):
            continue
        if rule.status == Status.UNPRICED:
            return Charge(None, Status.UNPRICED, rule, via=route.via)
        if rule.measure != measure:
            # The first row that takes something sets the increments for all that follow.
            share = Fraction(rest) / billed if parts and billed else 1
            billed = billed_units(record, step)
            rest = billed if share == 1 else ceil(billed * share)
            if rule.measure == Measure.SECONDS and not (record.seconds or rule.free):
                return Charge(None, Status.UNPRICED, rule, reason=Reason.DURATION)
        if record.kind == Kind.DATA and meters.buyer and not rule.allowance:
            kb = min(record.kb, ceil(rest)) if rule.measure == Measure.KB else record.kb
            if meters.buy_add_on(step, record, kb):
                return Charge(
                    rounded(sum(part.subunits for part in parts)), slow_kb=kb, reason=RETRY
                )
        meter = meters.meter(step, record)
        if meter is None or rule.status == Status.BLOCKED:
            parts.append(CostPart(Role.BLOCKED, rule, rest, None, 0))
            charge = _finish(record, route, meters, step, None, parts, rest)
            return charge if meter else charge._replace(reason=Reason.BALANCE)
        units = _draw(meter, rule, record.time, rest) if rule.allowance else rest
        if not units and rule.allowance:
            continue
        measure = rule.measure
        if rule.plain:
            parts.append(_plain_part(rule, units))
        else:
            parts += _priced_parts(record, step, billed - rest, units)
        rest -= units
        if not rest:
            return _finish(record, route, meters, step, meter, parts, units)
    return Charge(None, Status.UNPRICED, via=route.via, reason=route.gap)


def _draw(meter: Meter, rule: Rule, time: int, wanted: Exact) -> Exact:
    """Take from the rule's allowance what it still has of `wanted`."""
    name = rule.allowance or ""
    left = meter.left(name, time)
    if left <= 0:
        return 0
    if (
        rule.measure == Measure.EACH
        and meter.product.allowances[name].size.measure == Measure.UNITS
    ):
        units = min(wanted, left // UNIT_SECONDS)
        meter.take(name, units * UNIT_SECONDS)
    else:
        units = min(wanted, left)
        meter.take(name, units)
    return units


def _priced_parts(record: Record, step: RouteRow, offset: Exact, units: Exact) -> list[CostPart]:
    rule, end = step.rule, offset + units
    parts = []
    if rule.first and not offset:
        offset = min(step.increment.first, end)
        parts.append(CostPart(Role.FIRST, rule, offset, rule.first, rule.first.subunits_per_unit))
    if rule.price and (offset < end or not parts):
        runs = (
            split_by_band(rule.during, record.time, step.increment, offset, end)
            if rule.during
            else [(None, end - offset)]
        )
        for band, length in runs:
            price = (band and band.price) or rule.price
            parts.append(
                CostPart(Role.UNITS, rule, length, price, length * price.subunits_per_unit)
            )
    if rule.plus:
        parts.append(
            CostPart(Role.PLUS, rule, units, rule.plus, units * rule.plus.subunits_per_unit)
        )
    if rule.connection:
        band = band_at(rule.during, record.time) if rule.during else None
        price = (band and band.connection) or rule.connection
        parts.append(CostPart(Role.CONNECTION, rule, 1, price, price.subunits_per_unit))
    return parts


def _finish(
    record: Record,
    route: PriceRoute,
    meters: Meters,
    step: RouteRow,
    meter: Meter | None,
    parts: list[CostPart],
    last_units: Exact,
) -> Charge:
    """Add what concerns the record as a whole. No meter means that its last part was blocked."""
    rule = step.rule
    status = rule.status if meter else Status.BLOCKED
    subunits = parts[0].subunits if len(parts) == 1 else sum(part.subunits for part in parts)
    if meter:
        if rule.minimum_per_hour:
            subunits += _raise_to(
                rule.minimum_per_hour, max(1, -(-record.seconds // HOUR)), subunits, parts
            )
        elif subunits:
            subunits += _raise_to(step.minimum, 1, subunits, parts)
        if route.surcharges:
            extra = surcharge_parts(record, route, meters, parts)
            parts += extra
            subunits += sum(part.subunits for part in extra)
        if rule.cap:
            cap, month = meter.product.caps[rule.cap], month_start(record.time)
            room = max(0, cap.amount - meter.tally(f"cap {rule.cap}", rounded(subunits), month))
            if not room:
                parts = [CostPart(Role.BLOCKED, rule, last_units, cap, 0)]
                return Charge(
                    0, Status.BLOCKED, rule, tuple(parts), route.via, record.kb, Reason.CAP
                )
            if rounded(subunits) > room:
                parts.append(CostPart(Role.CAP, rule, 1, cap, room * SUBUNITS - subunits))
                subunits = room * SUBUNITS
        if rule.day_fee and not meter.tally("day fee", 1, day_number(record.time)):
            meters.charge_day_fee(rule.day_fee, meter.product, record)
    slow_kb = 0
    if status != Status.OK and record.kind == Kind.DATA:
        slow_kb = min(record.kb, ceil(last_units)) if rule.measure == Measure.KB else record.kb
    return Charge(
        rounded(subunits) if subunits else 0, status, rule, tuple(parts), route.via, slow_kb
    )
