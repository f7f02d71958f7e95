"""The one rule that decides between a stated pace of use and a measured one."""

from enum import StrEnum, auto
from typing import NamedTuple

from bot.services.advice.statement import data_stated_at, pauses
from bot.services.ledger.sim import Sim
from engine.account.allowances import data_period
from engine.account.gauges import Gauge
from engine.account.roaming import included_countries
from engine.advice.usage.log import MONTH_DAYS
from engine.times import DAY

# Readings over less time than this say less than what the user has stated.
MEASURED_MIN = 5 * DAY
# Over less than this they say nothing about a month.
_ROUGH_MIN = 2 * DAY
_STALE = 84 * DAY
_ROUGH_STALE = 28 * DAY


class Source(StrEnum):
    """Where the figure for one family of usage comes from."""

    LOG = auto()
    STATED = auto()
    READINGS = auto()  # projected from what the provider showed as left
    ASSUMED = auto()
    UNKNOWN = auto()  # it counts as none


class Pace(NamedTuple):
    """Use per 30 days: money in 0.0001 €, or data in KB."""

    per_month: int
    source: Source
    # How long it was measured.
    seconds: int = 0
    # What the user stated, if the readings show clearly less.
    stated: int = 0


def decide(gauge: Gauge, stated: int | None, stated_at: int) -> Pace | None:
    """Readings hold, unless they are older than a statement or too short to outweigh it."""
    seconds, used, _ = gauge.measured
    if stated is not None and (seconds < MEASURED_MIN or stated_at >= gauge.since):
        return Pace(stated, Source.STATED)
    if seconds < _ROUGH_MIN:
        return None
    return Pace(used * MONTH_DAYS * DAY // seconds, Source.READINGS, seconds)


def of_data(sim: Sim) -> Pace | None:
    """What estimates, warnings and advice all go by."""
    account, stated = sim.account, sim.preferences.kb
    gauge = account.data_gauge
    is_rough = gauge.measured.seconds < MEASURED_MIN
    if gauge.since < account.now - (_ROUGH_STALE if is_rough else _STALE):
        gauge = Gauge()
    period = data_period(account) if account.held and gauge.since else None
    if period and pauses(sim, trips=True):
        # No data goes where the plan does not hold. Only this period's readings have no gaps.
        away = pauses(sim, trips=True, unless_in=included_countries(account))
        start = period.start
        gauge = gauge.without_time(tuple((max(a, start), b) for a, b in away if b > start))
    pace = decide(gauge, stated, data_stated_at(sim))
    # A volume that was found empty may have been so for days, so the need is at least that.
    if pace and stated and period and gauge.counter >= period.size and pace.per_month < stated:
        return Pace(stated, Source.STATED)
    return pace
