"""How fast a prepaid balance goes beside the fees: by readings, or by the stated usage."""

from dataclasses import dataclass, replace
from datetime import timedelta
from zlib import crc32

from bot.services.advice import one_offs, pace, usual
from bot.services.advice.pace import Pace, Source
from bot.services.advice.statement import CHANGED_AT, Statement, habits_ended, statement_of
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.state import USAGE_POSTINGS, Account
from engine.advice.estimate import Drain
from engine.advice.forecast import forecast
from engine.advice.usage.log import MONTH_DAYS, Family
from engine.money import CENT, round_half_up
from engine.times import DAY, HOUR, NEVER, add_days, day_number, local, midnight

# Someone whose readings show that they log this share of their use needs no estimate.
_LOGGED_SHARE_MIN = 0.9
# Stated usage is priced over this many months, so that no single renewal decides the pace.
_PRICED_MONTHS = 3
_HABIT_LEAD = 14 * DAY
_WEEKLY_CALL_HOUR = 18


@dataclass(frozen=True)
class _StatedCost:
    """What the stated usage costs in 30 days. Pricing it for every message would be too slow."""

    statement: Statement
    stated_at: int
    # The products and tariff version that it was priced on.
    priced_on: str
    per_month: int
    # A new cost does not reach back: when it began, and the use from the reading until then.
    reading: int = 0
    starts: int = 0
    before: int = 0
    # If the usage is one call a week: its day, from 0 for Monday.
    weekday: int | None = None


_STATED_COST: Kept[_StatedCost | None] = Kept("stated_cost", _StatedCost | None, None, derived=True)
# When a weekly call was last spoken of, and its day.
WEEKLY_CALL: Kept[tuple[int, int]] = Kept("weekly call", tuple[int, int], (0, 0), derived=True)


def pace_of(sim: Sim) -> tuple[Pace, Drain] | None:
    """The pace, and the use that it brings since the last reading."""
    return _pace(sim, _stated_cost(sim))


def _pace(sim: Sim, stated: _StatedCost | None) -> tuple[Pace, Drain] | None:
    gauge, stopped = one_offs.usual_gauge(sim), max(habits_ended(sim).values(), default=0)
    # Readings from the time of a habit say nothing about the time after it.
    gauge = gauge.only_since(stopped - DAY) if stopped else gauge
    per_month, stated_at = (stated.per_month or None, stated.stated_at) if stated else (None, 0)
    if (fees_only := one_offs.fees_only_at(sim)) and fees_only >= stated_at:
        per_month, stated_at, stated = 0, fees_only, None
    if not (found := pace.decide(gauge, per_month, stated_at)):
        return None
    is_new_habit = not gauge.only_since(stated_at - _HABIT_LEAD).stretches
    if per_month and is_new_habit and found.per_month < per_month:
        # The readings reach far back before the statement, and so would water it down.
        found = Pace(per_month, Source.STATED)
    _, used, logged = gauge.measured
    if found.source == Source.READINGS and logged >= used * _LOGGED_SHARE_MIN:
        return None
    found = found._replace(per_month=round_half_up(found.per_month, CENT))
    drain = Drain(gauge.since, found.per_month, unit=CENT, by_date=True)
    if stated and found.source == Source.STATED:
        if stated.reading == gauge.since:
            drain = replace(drain, starts=stated.starts, before=stated.before)
        if stated.weekday is not None:
            after, said = max(gauge.since, stated.starts), stated.statement
            # The month's minutes were rounded; the call's own are whole.
            week = (said.abroad[0][1] if said.abroad else said.minutes or 1) * 7 / MONTH_DAYS
            found = found._replace(per_month=round(found.per_month * (round(week) or week) / week))
            drain = replace(
                drain, per_month=found.per_month, weekly_from=_next_call(after, stated.weekday)
            )
    return found, drain


def accounted_for(account: Account, drain: Drain, until: int = NEVER) -> tuple[int, int]:
    """Of the use at this pace: what entries hold, and what an empty card cannot have had.

    An entry counts only towards the pace up to its own day. So nothing here depends on today,
    and a forecast is what the estimate will show.
    """
    events = [(time, False, total) for time, total in account.money_gauge.logged_days]
    events += [(each.time, True, each.balance) for each in account.topups_since_reading]
    logged = idle = so_far = 0
    for time, is_top_up, figure in sorted(event for event in events if event[0] <= until):
        if is_top_up:
            idle += max(0, drain.used(time) - logged - idle - max(0, figure))
            continue
        evening = max(drain.starts, add_days(midnight(local(time).date()), 1) - 1)
        logged += min(figure - so_far, max(0, drain.used(evening) - logged - idle))
        so_far = figure
    return logged, idle


def _next_call(after: int, weekday: int) -> int:
    today = local(after).date()
    day = today + timedelta((weekday - today.weekday()) % 7)
    time = midnight(day) + _WEEKLY_CALL_HOUR * HOUR
    return time if time > after else time + 7 * DAY


def _stated_cost(sim: Sim) -> _StatedCost | None:
    account, said = sim.account, statement_of(sim)
    if not (said.minutes or said.sms or said.kb or said.abroad):
        return None
    in_force = [held.product.key for held in account.held if held.in_force]
    priced_on = repr([in_force, sim.versioned.priced_by, crc32(account.own_text.encode())])
    known = _STATED_COST.get(sim)
    if known and (known.statement, known.priced_on) == (said, priced_on):
        return known
    log = usual.usual(sim, 0, insist=tuple(Family)).everyday
    ahead = forecast(account.unused_copy(), log, account.now + _PRICED_MONTHS * MONTH_DAYS * DAY)
    cost = ahead.usage_cost + sum(fee.cost for fee in ahead.fees if fee.kind in USAGE_POSTINGS)
    stated_at = known.stated_at if known and known.statement == said else CHANGED_AT.get(sim)
    stated_at = stated_at or sim.now
    priced = _StatedCost(said, stated_at, priced_on, cost // _PRICED_MONTHS)
    _STATED_COST.set(sim, priced := _following(sim, known, priced))
    return priced


def _following(sim: Sim, old: _StatedCost | None, new: _StatedCost) -> _StatedCost:
    """The new cost, with what the pace before it has brought since the last reading."""
    gauge, said = sim.account.money_gauge, new.statement
    # It may be priced days after it was stated. New prices count from now.
    now = max(gauge.since, sim.account.now if old and old.statement == said else new.stated_at)
    spoken_at, weekday = WEEKLY_CALL.get(sim)
    is_one_habit = len(said.abroad) + bool(said.minutes and not said.abroad) == 1
    day = weekday if is_one_habit and abs(new.stated_at - spoken_at) < HOUR else None
    if old and (old.statement.minutes, old.statement.abroad) == (said.minutes, said.abroad):
        day = old.weekday
    starts = now if day_number(now) > day_number(gauge.since) else gauge.since
    before = gauge.counter if starts > gauge.since else 0
    if starts > gauge.since and (earlier := _pace(sim, old)):
        # All that was logged, and what the earlier pace brought beside it.
        before += max(0, earlier[1].used(now) - accounted_for(sim.account, earlier[1])[0])
    return replace(new, reading=gauge.since, starts=starts, before=before, weekday=day)
