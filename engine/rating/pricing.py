"""Prices one record along its route. An allowance takes what it can and passes on the rest."""

from fractions import Fraction
from functools import lru_cache
from math import ceil

from engine.money import Exact
from engine.rating.bands import band_at, split_by_band
from engine.rating.charge import DONE, Charge, Part, rounded
from engine.rating.meters import Meter, Meters
from engine.rating.routes import Route, Step
from engine.rating.surcharges import surcharge_parts
from engine.records import TIMED_KINDS, Record
from engine.tariffs.model import FINE, Price, Rule
from engine.tariffs.quantities import UNIT_SECONDS
from engine.times import HOUR, add_days, day_number, month_start

# Internal status: an add-on was bought, and `slow_kb` are still to be priced.
RETRY = "retry"


def price_record(record: Record, route: Route, meters: Meters) -> Charge:
    if not record.seconds:
        if record.kind in TIMED_KINDS or (record.kind == "data" and not record.kb):
            return DONE
    elif 0 < route.cut_seconds < record.seconds:
        return _cut_call(record, route, meters)
    step = route.direct
    if step and (record.seconds or step.rule.measure != "seconds"):
        # Most records are taken whole by their first row, and need no walk.
        units, allowance = billed_units(record, step), step.rule.allowance
        if not allowance:
            if record.kind != "data" or not meters.buyer:
                return _taken_whole(step, route.via, units)
        elif (meter := meters.meter(step, record)) and meter.left(
            allowance, record.time
        ) >= units > 0:
            meter.take(allowance, units)
            return _taken_whole(step, route.via, units)
    return _walk(record, route, meters)


@lru_cache(maxsize=8192)
def _taken_whole(step: Step, via: tuple[Rule, ...], units: int) -> Charge:
    parts = [_plain_part(step.rule, units)]
    fine = parts[0].fine
    if fine:
        fine += _raise_to(step.minimum, 1, fine, parts)
    return Charge(rounded(fine), "ok", step.rule, tuple(parts), via)


def _plain_part(rule: Rule, units: Exact) -> Part:
    assert rule.price
    role = "allowance" if rule.allowance and rule.free else "units"
    return Part(role, rule, units, rule.price, units * rule.price.fine_per_unit)


def _raise_to(floor: Price | None, times: int, fine: Exact, parts: list[Part]) -> Exact:
    """Add a part for what is missing to a minimum, and return that."""
    if not floor or (missing := floor.fine_per_unit * times - fine) <= 0:
        return 0
    parts.append(Part("minimum", parts[-1].rule, times, floor, missing))
    return missing


def _cut_call(record: Record, route: Route, meters: Meters) -> Charge:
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
    return charges[0]._replace(cost=rounded(sum(part.fine for part in parts)), parts=parts)


def applies(rule: Rule, record: Record, started: int) -> bool:
    if rule.first_days and record.time >= add_days(started, rule.first_days):
        return False
    return rule.since <= record.time < rule.until and record.kb <= rule.kb_max


def billed_units(record: Record, step: Step) -> int:
    measure = step.rule.measure
    if measure == "each":
        return record.count
    if measure == "seconds":
        return step.increment.billed(record.seconds)
    if record.kind == "data":
        return step.increment.billed(record.kb) if record.kb else 0
    return step.increment.billed(record.kb) * record.count


def _walk(record: Record, route: Route, meters: Meters) -> Charge:
    parts: list[Part] = []
    billed: Exact = 0
    rest: Exact = 0
    measure = ""
    for step in route.steps:
        rule = step.rule
        if rule.conditional and not applies(rule, record, meters.started):
            continue
        if rule.status == "unpriced":
            return Charge(None, "unpriced", rule, via=route.via)
        if rule.measure != measure:
            # The first row that takes something sets the increments for all that follow.
            share = Fraction(rest) / billed if parts and billed else 1
            billed = billed_units(record, step)
            rest = billed if share == 1 else ceil(billed * share)
            if rule.measure == "seconds" and not (record.seconds or rule.free):
                return Charge(None, "unpriced", rule, reason="duration")
        if record.kind == "data" and meters.buyer and not rule.allowance:
            kb = min(record.kb, ceil(rest)) if rule.measure == "kb" else record.kb
            if meters.buy_add_on(step, record, kb):
                return Charge(rounded(sum(part.fine for part in parts)), RETRY, slow_kb=kb)
        meter = meters.meter(step, record)
        if meter is None or rule.status == "blocked":
            parts.append(Part("blocked", rule, rest, None, 0))
            charge = _finish(record, route, meters, step, None, parts, rest)
            return charge if meter else charge._replace(reason="balance")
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
    return Charge(None, "unpriced", via=route.via, reason=route.gap)


def _draw(meter: Meter, rule: Rule, time: int, wanted: Exact) -> Exact:
    """Take from the rule's allowance what it still has of `wanted`."""
    name = rule.allowance or ""
    left = meter.left(name, time)
    if left <= 0:
        return 0
    if rule.measure == "each" and meter.product.allowances[name].size.measure == "units":
        units = min(wanted, left // UNIT_SECONDS)
        meter.take(name, units * UNIT_SECONDS)
    else:
        units = min(wanted, left)
        meter.take(name, units)
    return units


def _priced_parts(record: Record, step: Step, offset: Exact, units: Exact) -> list[Part]:
    rule, end = step.rule, offset + units
    parts = []
    if rule.first and not offset:
        offset = min(step.increment.first, end)
        parts.append(Part("first", rule, offset, rule.first, rule.first.fine_per_unit))
    if rule.price and (offset < end or not parts):
        runs = (
            split_by_band(rule.during, record.time, step.increment, offset, end)
            if rule.during
            else [(None, end - offset)]
        )
        for band, length in runs:
            price = (band and band.price) or rule.price
            parts.append(Part("units", rule, length, price, length * price.fine_per_unit))
    if rule.plus:
        parts.append(Part("plus", rule, units, rule.plus, units * rule.plus.fine_per_unit))
    if rule.connection:
        band = band_at(rule.during, record.time) if rule.during else None
        price = (band and band.connection) or rule.connection
        parts.append(Part("connection", rule, 1, price, price.fine_per_unit))
    return parts


def _finish(
    record: Record,
    route: Route,
    meters: Meters,
    step: Step,
    meter: Meter | None,
    parts: list[Part],
    last_units: Exact,
) -> Charge:
    """Add what concerns the record as a whole. No meter means that its last part was blocked."""
    rule = step.rule
    status = rule.status if meter else "blocked"
    fine = parts[0].fine if len(parts) == 1 else sum(part.fine for part in parts)
    if meter:
        if rule.minimum_per_hour:
            fine += _raise_to(
                rule.minimum_per_hour, max(1, -(-record.seconds // HOUR)), fine, parts
            )
        elif fine:
            fine += _raise_to(step.minimum, 1, fine, parts)
        if route.surcharges:
            extra = surcharge_parts(record, route, meters, parts)
            parts += extra
            fine += sum(part.fine for part in extra)
        if rule.cap:
            cap, month = meter.product.caps[rule.cap], month_start(record.time)
            room = max(0, cap.amount - meter.tally(f"cap {rule.cap}", rounded(fine), month))
            if not room:
                parts = [Part("blocked", rule, last_units, cap, 0)]
                return Charge(0, "blocked", rule, tuple(parts), route.via, record.kb, "cap")
            if rounded(fine) > room:
                parts.append(Part("cap", rule, 1, cap, room * FINE - fine))
                fine = room * FINE
        if rule.day_fee and not meter.tally("day fee", 1, day_number(record.time)):
            meters.charge_day_fee(rule.day_fee, meter.product, record)
    slow_kb = 0
    if status != "ok" and record.kind == "data":
        slow_kb = min(record.kb, ceil(last_units)) if rule.measure == "kb" else record.kb
    return Charge(rounded(fine) if fine else 0, status, rule, tuple(parts), route.via, slow_kb)
