"""Prices one record along its route. An allowance takes what it can and passes on the rest."""

from fractions import Fraction
from functools import lru_cache
from math import ceil
from typing import NamedTuple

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
# Looking up an enum's member takes long enough to show in a log of 200,000 records.
_DATA, _SECONDS, _EACH = Kind.DATA, Measure.SECONDS, Measure.EACH
_OK, _BLOCKED, _UNPRICED = Status.OK, Status.BLOCKED, Status.UNPRICED


class _Limit(NamedTuple):
    """A monthly cap on what some rows may cost, and how much of it is left."""

    meter: Meter
    counter: str
    cap: Price
    room: int


def price_record(record: Record, route: PriceRoute, meters: Meters) -> Charge:
    while route.otherwise and not applies(route.via[0], record, meters.started):
        route = route.otherwise
    if not record.seconds:
        if record.kind in TIMED_KINDS or (record.kind == _DATA and not record.kb):
            return DONE
    elif 0 < route.cut_seconds < record.seconds:
        return _cut_call(record, route, meters)
    # Most records are taken whole by one simple row, and need no walk.
    for row in route.simple:
        rule = row.rule
        if allowance := rule.allowance:
            meter = meters.meter(row)
            left = meter.left(allowance, record.time)
            if left <= 0 and not meter.product.auto_refill:
                continue
        elif meters.buyer and record.kind == _DATA:
            break
        units = billed_units(record, row)
        if rule.measure == _SECONDS and not record.seconds:
            break
        if allowance:
            if not left >= units > 0:
                break
            meter.take(allowance, units, record.time)
        charge = _taken_whole(row, route.via, units)
        if rule.status == _OK or record.kind != _DATA:
            return charge
        return Charge(charge.cost, charge.status, rule, charge.parts, route.via, record.kb)
    return _walk(record, route, meters)


@lru_cache(maxsize=8192)
def _taken_whole(row: RouteRow, via: tuple[Rule, ...], units: int) -> Charge:
    parts = [_plain_part(row.rule, units)]
    subunits = parts[0].subunits
    if subunits:
        subunits += _raise_to(row.minimum, 1, subunits, parts)
    return Charge(rounded(subunits), row.rule.status, row.rule, tuple(parts), via)


def _plain_part(rule: Rule, units: Exact) -> CostPart:
    assert rule.price
    role = Role.ALLOWANCE if rule.allowance and rule.free else Role.UNITS
    return CostPart.of(role, rule, units, rule.price)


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
    # The record is as good as its worst piece.
    worst = max(charges, key=lambda charge: (charge.cost is None, charge.status != Status.OK))
    if worst.cost is None:
        return worst
    parts = tuple(part for charge in charges for part in charge.parts)
    return worst._replace(cost=rounded(sum(part.subunits for part in parts)), parts=parts)


def applies(rule: Rule, record: Record, started: int) -> bool:
    if rule.first_days and record.time >= add_days(started, rule.first_days):
        return False
    return rule.holds_at(record.time) and record.kb <= rule.kb_max


def billed_units(record: Record, row: RouteRow) -> int:
    measure = row.rule.measure
    if measure == _EACH:
        return record.count
    if measure == _SECONDS:
        return row.increment.billed(record.seconds)
    if record.kind == _DATA:
        return row.increment.billed(record.kb) if record.kb else 0
    return row.increment.billed(record.kb) * record.count


def _walk(record: Record, route: PriceRoute, meters: Meters) -> Charge:
    """Offer the record to each row in turn, until none of it is left."""
    parts: list[CostPart] = []
    billed: Exact = 0
    rest: Exact = 0
    measure = None
    for row in route.steps:
        rule = row.rule
        if rule.conditional and not applies(rule, record, meters.started):
            continue
        if rule.status == _UNPRICED:
            return Charge(None, Status.UNPRICED, rule, via=route.via)
        if rule.measure != measure:
            # The first row that takes something sets the increments for all that follow.
            share = Fraction(rest) / billed if parts and billed else 1
            billed = billed_units(record, row)
            rest = billed if share == 1 else ceil(billed * share)
            if rule.measure == _SECONDS and not (record.seconds or rule.free):
                return Charge(None, Status.UNPRICED, rule, reason=Reason.DURATION)
        if record.kind == _DATA and meters.buyer and not rule.allowance:
            kb = _kb(record, rule, rest)
            if meters.buy_add_on(row, record, kb):
                return Charge(
                    rounded(sum(part.subunits for part in parts)), slow_kb=kb, reason=RETRY
                )
        if (limit := _limit(record, route, meters, row)) and not limit.room:
            return _blocked(record, route, rule, parts, rest, Reason.CAP, limit.cap)
        meter = meters.open_window(row.window, record) if row.window else meters.meter(row)
        if meter is None or rule.status == _BLOCKED:
            return _blocked(
                record, route, rule, parts, rest, Reason.NONE if meter else Reason.BALANCE
            )
        units = _draw(record, meters, meter, rule, rest) if rule.allowance else rest
        if not units and rule.allowance:
            continue
        measure = rule.measure
        if rule.plain:
            parts.append(_plain_part(rule, units))
        else:
            parts += _priced_parts(record, row, billed - rest, units)
        rest -= units
        if not rest:
            return _finish(record, route, meters, row, meter, parts, units)
    return Charge(None, Status.UNPRICED, via=route.via, reason=route.gap)


def _draw(record: Record, meters: Meters, meter: Meter, rule: Rule, wanted: Exact) -> Exact:
    """Take from the rule's allowance what it still has of `wanted`, or gets by a refill."""
    name, time = rule.allowance or "", record.time
    pooled = rule.measure == _EACH and meter.product.allowances[name].size.measure != _EACH
    size = UNIT_SECONDS if pooled else 1
    left = meter.left(name, time)
    while left < wanted * size and meters.buy_refill(meter, name, record):
        left = meter.left(name, time)
    units = max(0, min(wanted, left // size if pooled else left))
    meter.take(name, units * size, time)
    return units


def _priced_parts(record: Record, row: RouteRow, offset: Exact, units: Exact) -> list[CostPart]:
    rule, end = row.rule, offset + units
    parts = []
    if rule.first and not offset:
        offset = min(row.increment.first, end)
        parts.append(CostPart(Role.FIRST, rule, offset, rule.first, rule.first.subunits_per_unit))
    if rule.price and (offset < end or not parts):
        runs = (
            split_by_band(rule.during, record.time, row.increment, offset, end)
            if rule.during
            else [(None, end - offset)]
        )
        for band, length in runs:
            price = (band and band.price) or rule.price
            parts.append(CostPart.of(Role.UNITS, rule, length, price))
    if rule.plus:
        parts.append(CostPart.of(Role.PLUS, rule, units, rule.plus))
    if rule.connection:
        band = band_at(rule.during, record.time) if rule.during else None
        price = (band and band.connection) or rule.connection
        parts.append(CostPart.of(Role.CONNECTION, rule, 1, price))
    return parts


def _limit(record: Record, route: PriceRoute, meters: Meters, row: RouteRow) -> _Limit | None:
    """The row's own cap, or that of the row which sent the record home."""
    capped = row if row.rule.cap else route.capped_by
    if not capped or not (name := capped.rule.cap):
        return None
    # An on-demand option comes and goes, so the product that opens it does the counting.
    meter, counter = meters.meter(capped), f"cap {name}"
    cap = (capped.window or meter.product).caps[name]
    spent = meter.counted(counter, month_start(record.time))
    return _Limit(meter, counter, cap, max(0, cap.amount - spent))


def _kb(record: Record, rule: Rule, units: Exact) -> int:
    """How much of a record's data these billed units stand for."""
    if record.kind != _DATA:
        return 0
    return min(record.kb, ceil(units)) if rule.measure == Measure.KB else record.kb


def _blocked(
    record: Record,
    route: PriceRoute,
    rule: Rule,
    parts: list[CostPart],
    rest: Exact,
    reason: Reason,
    cap: Price | None = None,
) -> Charge:
    """The record costs what earlier rows took of it, and its `rest` did not get through."""
    cost = rounded(sum(part.subunits for part in parts))
    parts.append(CostPart(Role.BLOCKED, rule, rest, cap, 0))
    return Charge(
        cost, Status.BLOCKED, rule, tuple(parts), route.via, _kb(record, rule, rest), reason
    )


def _finish(
    record: Record,
    route: PriceRoute,
    meters: Meters,
    row: RouteRow,
    meter: Meter,
    parts: list[CostPart],
    last_units: Exact,
) -> Charge:
    """Add what concerns the record as a whole. `row` has taken its last units."""
    rule = row.rule
    subunits = parts[0].subunits if len(parts) == 1 else sum(part.subunits for part in parts)
    if rule.minimum_per_hour:
        hours = max(1, -(-record.seconds // HOUR))
        subunits += _raise_to(rule.minimum_per_hour, hours, subunits, parts)
    elif subunits:
        subunits += _raise_to(row.minimum, 1, subunits, parts)
    if route.surcharges:
        extra = surcharge_parts(record, route, meters, parts)
        parts += extra
        subunits += sum(part.subunits for part in extra)
    if limit := _limit(record, route, meters, row):
        limit.meter.tally(limit.counter, rounded(subunits), month_start(record.time))
        if rounded(subunits) > limit.room:
            parts.append(CostPart(Role.CAP, rule, 1, limit.cap, limit.room * SUBUNITS - subunits))
            subunits = limit.room * SUBUNITS
    if rule.day_fee and not meter.tally("day fee", 1, day_number(record.time)):
        meters.charge_day_fee(rule.day_fee, meter.product, record)
    if row.window and row.window.follows_connection:
        meters.prolong_window(row.window, record)
    slow_kb = 0 if rule.status == _OK else _kb(record, rule, last_units)
    cost = rounded(subunits) if subunits else 0
    return Charge(cost, rule.status, rule, tuple(parts), route.via, slow_kb)
