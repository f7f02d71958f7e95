"""How fast a prepaid balance goes beside the fees: by readings, or by the stated usage."""

from dataclasses import dataclass, replace
from zlib import crc32

from bot.services.advice import pace, usual
from bot.services.advice.ahead import PLANNED, at_the_switch
from bot.services.advice.pace import Pace, Source
from bot.services.advice.statement import (
    CHANGED_AT,
    ByCountry,
    Statement,
    habits_ended,
    pauses,
    statement_of,
)
from bot.services.estimating import one_offs, usage_cost
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.fold import step
from engine.account.gauges import Gauge
from engine.account.state import Account
from engine.advice.estimate import Leg, Spend
from engine.advice.usage.log import MONTH_DAYS, Family, Log, country_called
from engine.money import CENT, EURO, round_half_up
from engine.records import HOME, USAGE_KINDS, Kind
from engine.times import DAY, HOUR, NEVER, YEAR, day_number, end_of_day, local, midnight

# Someone whose readings show that they log this share of their use needs no estimate.
_LOGGED_SHARE_MIN = 0.9
# A reading that is within this share of what the stated usage brings bears the statement out.
_TOLERANCE = 0.1
_HABIT_LEAD = 14 * DAY
_LOWERS_AFTER = 28 * DAY
_LEGS_MAX = 12
_FACTS_MAX = 50
_EMPTY = EURO
# Pricing the same usage on another day may differ by this much.
_SAME_COST = 25 * CENT


@dataclass(frozen=True)
class _StatedCost:
    """What the stated usage costs in 30 days. Pricing it for every message would be too slow."""

    statement: Statement
    stated_at: int
    # The products and tariff version that it was priced on.
    priced_on: str
    per_month: int
    # A new cost does not reach back, so these begin with the paces that held before it.
    legs: tuple[Leg, ...] = ()
    has_gaps: bool = False
    # When the cost last changed by a new plan or price, so that older readings show another pace.
    repriced_at: int = 0
    # The day of each weekly call, from 0 for Monday, by its country.
    weekdays: ByCountry = ()


_STATED_COST: Kept[_StatedCost | None] = Kept("stated_cost", _StatedCost | None, None, derived=True)
# When a weekly call was last spoken of, and its day.
WEEKLY_CALL: Kept[tuple[int, int]] = Kept("weekly call", tuple[int, int], (0, 0), derived=True)


def pace_of(sim: Sim) -> tuple[Pace, Spend] | None:
    """The pace, and the use that it brings since the last reading."""
    stated = _stated_cost(sim)
    has_none = not (stated or sim.account.money_gauge.stretches or one_offs.fees_only_at(sim))
    return None if has_none else _pace(sim, stated)


def _pace(sim: Sim, stated: _StatedCost | None, before: int = NEVER) -> tuple[Pace, Spend] | None:
    """With `before`, as it was until something was said at that time."""
    ends = [time for time in habits_ended(sim).values() if time < before]
    gauge, stopped = one_offs.usual_gauge(sim), max([stated.repriced_at if stated else 0, *ends])
    # Readings from the time of a habit say nothing about the time after it.
    gauge = gauge.only_since(stopped - DAY) if stopped else gauge
    said = Spend(gauge.since, 0, pauses=pauses(sim))
    per_month, stated_at = None, 0
    fees_only = one_offs.fees_only_at(sim)
    if stated and stated.stated_at > fees_only:
        said = replace(said, per_month=stated.per_month, legs=stated.legs, has_gaps=stated.has_gaps)
        per_month, stated_at = stated.per_month or None, stated.stated_at
    elif fees_only:
        per_month, stated_at = 0, fees_only
    in_use = gauge.without_time(said.pauses)
    if any(not last.used and last.seconds >= _HABIT_LEAD for last in in_use.stretches[-1:]):
        # What went before weeks without any use was no habit.
        in_use = in_use._replace(stretches=in_use.stretches[-1:])
    found = pace.decide(in_use, per_month, stated_at)
    by_statement = Pace(said.per_month, Source.STATED), said
    if not found or 0 < found.seconds < pace.MEASURED_MIN:
        # The usage may have cost something until lately, or will after a change of plan.
        return by_statement if said.used(sim.now + YEAR) else None
    # Readings lower a stated usage only if they cover four weeks, and some of them since.
    is_new_habit = not gauge.only_since(stated_at - _HABIT_LEAD).stretches
    is_lower = found.per_month < said.per_month * (1 - _TOLERANCE)
    is_premature = is_lower and (is_new_habit or found.seconds < _LOWERS_AFTER)
    if found.source == Source.STATED or is_premature:
        return by_statement
    _, used, logged = in_use.measured
    if logged >= used * _LOGGED_SHARE_MIN and not is_lower:
        return None
    if per_month and _bears_out(sim, gauge, said):
        return by_statement
    cost = round_half_up(found.per_month, CENT)
    leg = Leg(gauge.since, cost)
    if (call := said.leg_at(sim.now)).is_one_call:
        # The money still goes on the day of the call, whatever it has cost.
        first = gauge.since - gauge.measured.seconds
        if not (calls := call.steps(first, gauge.since, said.pauses)):
            return by_statement
        leg = Leg(gauge.since, round_half_up(used // calls, CENT), call.weekday)
        cost = round_half_up(leg.cost * MONTH_DAYS // 7, CENT)
    found = found._replace(per_month=cost, stated=said.per_month * is_lower)
    after_switch = (each for each in said.legs if each.start > sim.now)
    return found, Spend(gauge.since, cost, legs=(leg, *after_switch), pauses=said.pauses)


def _bears_out(sim: Sim, gauge: Gauge, said: Spend) -> bool:
    """Whether the last readings are what the statement foresaw, with or beside the entries."""
    for seconds, used, logged in (gauge.measured, gauge.stretches[-1]):
        foreseen = replace(said, since=gauge.since - seconds).used(gauge.since)
        if any(abs(each - foreseen) < foreseen * _TOLERANCE for each in (used, used - logged)):
            return True
    # A card that was found empty may have been so for weeks.
    readings = sim.facts.readings(gauge.since) if used < foreseen else []
    return bool(readings) and (readings[-1].record.amount or 0) < _EMPTY


def accounted_for(sim: Sim, spend: Spend, until: int = NEVER) -> int:
    """Of the use at this pace: what entries hold, and what an empty card cannot have had.

    An entry counts only towards the pace up to its own day. So nothing here depends on today,
    and a forecast is what the estimate will show.
    """
    account, days = sim.account, sim.account.money_gauge.logged_days
    events = [(time, False, total) for time, total in ((spend.since, 0), *days)]
    may_matter = days or _weekly_on(spend, spend.since)
    unusual, called = _days_with_entries(sim, spend) if may_matter else (set(), set())
    events += [(each.time, True, each.balance) for each in account.topups_since_reading]
    counted = so_far = 0
    for time, is_top_up, figure in sorted(event for event in events if event[0] <= until):
        if is_top_up:
            counted += max(0, spend.used(time) - counted - max(0, figure))
            continue
        day, evening = day_number(time), end_of_day(time)
        # A weekly call is told within a day or two. Any later one is another.
        earlier = 0 if spend.leg_at(time).weekday is None else spend.used(evening - 3 * DAY)
        if day in called:
            # That was the weekly call, whatever its hour and its length.
            called.remove(day)
            counted += min(_weekly_on(spend, time), max(0, spend.used(evening) - counted))
        elif day not in unusual:
            counted += min(figure - so_far, max(0, spend.used(evening) - max(counted, earlier)))
        so_far = figure
    return counted


def has_called_today(sim: Sim, spend: Spend) -> bool:
    is_due = local(sim.now).weekday() in weekly_calls(sim).values()
    return is_due and day_number(sim.now) in _days_with_entries(sim, spend)[1]


def with_entries(sim: Sim, spend: Spend) -> Spend:
    if has_called_today(sim, spend):
        spend = replace(spend, called_on=midnight(local(sim.now).date()))
    return replace(spend, logged=accounted_for(sim, spend))


def _weekly_on(spend: Spend, time: int) -> int:
    """What weekly calls take on this day. Any other use comes off at midnight."""
    return spend.used(end_of_day(time)) - spend.used(midnight(local(time).date()))


def _days_with_entries(sim: Sim, spend: Spend) -> tuple[set[int], set[int]]:
    """Those with a use that the pace does not stand for, and those with their weekly call."""
    said, weekdays = statement_of(sim), weekly_calls(sim)
    facts = sim.facts.latest(_FACTS_MAX, midnight(local(spend.since).date()))
    kinds = {Kind.CALL: said.minutes, Kind.SMS: said.sms, Kind.DATA: said.kb}
    stated = {(kind, HOME) for kind, amount in kinds.items() if amount}
    stated |= {(Kind.CALL, country) for country, _ in said.abroad}
    landlines = {country for country, line in said.lines if line != "mobile"}
    unusual, called = set(), set()
    for use in (fact.record for fact in facts if fact.record.kind in USAGE_KINDS):
        to = country_called(use)
        due = [each for each, day in weekdays.items() if day == local(use.time).weekday()]
        is_away = use.country != HOME or any(a <= use.time < b for a, b in spend.pauses)
        is_stated = (use.kind, to) in stated or stated <= {(Kind.DATA, HOME)}
        if is_away or not is_stated or (use.number.startswith("mobile:") and to in landlines):
            unusual.add(day_number(use.time))
        elif use.kind == Kind.CALL and [to] == due:
            called.add(day_number(use.time))
    return unusual, called


def _stated_cost(sim: Sim) -> _StatedCost | None:
    account, said, old = sim.account, statement_of(sim), _STATED_COST.get(sim)
    if not (old or said.minutes or said.sms or said.kb or said.abroad):
        return None
    held, own = [each.product.key for each in account.held], crc32(account.own_text.encode())
    metered = usage_cost.with_minutes(account)
    priced_on = repr([held, sim.versioned.priced_by, own, PLANNED.get(sim)])
    priced_on += str(metered.anchor) if metered else ""
    # Saying the same again puts it before the readings once more.
    is_as_stated = old and old.statement == said and CHANGED_AT.get(sim) <= old.stated_at
    if old and is_as_stated and old.priced_on == priced_on:
        return old
    # It may be priced days after it was stated. New prices count from now.
    stated_at = start = CHANGED_AT.get(sim) or sim.now
    if old and is_as_stated:
        stated_at, start = old.stated_at, account.now if old.legs else old.stated_at
    log, days = usual.usual(sim, 0, insist=tuple(Family)).everyday, _weekdays(sim, said, old)
    cost = usage_cost.of(account, log)
    earlier = _pace(sim, old, start)
    legs = [leg for leg in earlier[1].legs if leg.start < start] if earlier else []
    # Those before a pace from readings still tell on which days the money went.
    legs[:0] = [leg for leg in old.legs if leg.start < legs[0].start] if old and legs else []
    coming = [_leg(start, account, log, cost, said, days)]
    switched = at_the_switch(sim)
    if switched and not (cost_then := usage_cost.of(switched, log)).has_gaps:
        coming.append(_leg(switched.now, switched, log, cost_then, said, days))
    for leg in coming:
        if leg[1:] != legs[-1][1:] if legs else leg.cost:
            legs.append(leg)
    latest = tuple(legs[-_LEGS_MAX:])
    is_repriced = old and is_as_stated and abs(cost.per_month - old.per_month) > _SAME_COST
    repriced_at = account.now if is_repriced else old.repriced_at if old else 0
    figures = cost.per_month, latest, cost.has_gaps
    new = _StatedCost(said, stated_at, priced_on, *figures, repriced_at, tuple(days.items()))
    _STATED_COST.set(sim, new)
    return new


def weekly_calls(sim: Sim) -> dict[str, int]:
    stated = _stated_cost(sim)
    return dict(stated.weekdays) if stated else {}


def as_stated(sim: Sim, since: int = 0) -> Spend:
    """The cost of the stated usage from a time on, whatever the readings show."""
    stated = _stated_cost(sim)
    legs, has_gaps = (stated.legs, stated.has_gaps) if stated else ((), False)
    return Spend(since, 0, legs=legs, has_gaps=has_gaps, pauses=pauses(sim))


def weekly(minutes: int) -> int:
    """The length of a weekly call, from its minutes in 30 days."""
    return max(1, round(minutes * 7 / MONTH_DAYS))


def _calls(said: Statement) -> ByCountry:
    """Those that may be one call a week: to one country, or else at home."""
    return said.abroad or (((HOME, said.minutes),) if said.minutes else ())


def _weekdays(sim: Sim, said: Statement, old: _StatedCost | None) -> dict[str, int]:
    """A call keeps its day. One that is new or changed has the day that was spoken of."""
    before = _calls(old.statement) if old else ()
    known = dict(old.weekdays) if old else {}
    days = {call[0]: known[call[0]] for call in _calls(said) if call in before and call[0] in known}
    new = [country for country, minutes in _calls(said) if (country, minutes) not in before]
    spoken_at, weekday = WEEKLY_CALL.get(sim)
    # Beside another call, the day must come with this very statement.
    if len(new) == 1 and abs(CHANGED_AT.get(sim) - spoken_at) < (1 if days else HOUR):
        days[new[0]] = weekday
    return days


def _leg(
    start: int,
    account: Account,
    log: Log,
    cost: usage_cost.UsageCost,
    said: Statement,
    days: dict[str, int],
) -> Leg:
    minutes = dict(_calls(said))
    if cost.included and len(days) == len(minutes) == 1:
        [(country, day)] = days.items()
        call = cost.gross * weekly(minutes[country]) // minutes[country]
        if cost.included.cycle.unit != "months":
            call = round_half_up(cost.gross * 7 // MONTH_DAYS, CENT)
        return Leg(start, call, day, cost.included)
    priced, rest = [], log.records
    for country, day in days.items() if cost.gross and not cost.included else ():
        calls = [r for r in rest if r.kind == Kind.CALL and country_called(r) == country]
        one = calls[0]._replace(time=account.now, seconds=60 * weekly(minutes[country]))
        if price := step(account.unused_copy(), one).cost:
            priced.append((price, day))
            rest = [record for record in rest if record not in calls]
    if not priced:
        return Leg(start, cost.gross, None, cost.included)
    beside = usage_cost.of(account, log.holding(rest)).gross
    return Leg(start, *priced[0], beside=beside, others=tuple(priced[1:]))


def gone_by(sim: Sim, gone: int, since: int, read_at: int, time: int) -> int:
    """How much of what went between two readings had gone by `time`.

    The stated usage takes its share on its own days. The rest is spread over the days on which
    the phone was used, which include those of a trip.
    """
    # A one-off counts on the day of its reading.
    gone, habit = max(0, gone - one_offs.between(sim, since, read_at)), as_stated(sim, since)
    foreseen = habit.used(read_at)
    by_habit = min(gone, foreseen)
    day, idle = Leg(since, 0), pauses(sim, trips=False)
    idle = idle if day.steps(since, read_at, idle) else ()
    days, all_days = (day.steps(since, end, idle) for end in (time, read_at))
    rest = (gone - by_habit) * days // max(1, all_days)
    return round_half_up(by_habit * habit.used(time) // max(1, foreseen) + rest, CENT)
