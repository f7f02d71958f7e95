"""A user's usual usage: from their log, their data readings, or what they stated."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from bot.services.ledger import history
from bot.services.ledger.sim import Sim
from engine.advice.log import MONTH_DAYS, Log, family, profile_log, usage_log
from engine.records import HOME, Record
from engine.times import DAY, YEAR, local, midnight

RECORDS_MIN = 5
DAYS_MIN = 5
_FACTS_MAX = 50_000
# A longer silence means that nothing was logged, not that the phone was off.
_GAP = 35 * DAY
_RECENT = 28 * DAY


class Usual(NamedTuple):
    log: Log | None
    # "log", "stated", "nothing", or "no_data": calls, and no word of how much data is needed.
    basis: str
    # The data comes from what the provider showed as left.
    projected: bool = False


def logged(sim: Sim, limit: int = _FACTS_MAX) -> Log | None:
    """Up to a year of the log, or None if it is too little to judge by."""
    records = [fact.record for fact in reversed(sim.facts.latest(limit))]
    usage = usage_log(records).records
    cuts = [n for n, (a, b) in enumerate(pairwise(usage), 1) if b.time - a.time > _GAP]
    for first, stop in reversed(list(pairwise([0, *cuts, len(usage)]))):
        stretch = usage[first:stop]
        if len(stretch) >= RECORDS_MIN:
            log = _trimmed(stretch)
            if log.days >= DAYS_MIN:
                return log
    return None


def _trimmed(records: Sequence[Record]) -> Log:
    """Phones keep years of messages and only weeks of calls; use the time that has both."""
    last = records[-1].time
    times: dict[str, list[int]] = {}
    for record in records:
        times.setdefault(family(record.kind), []).append(record.time)
    starts = (each[0] for each in times.values() if len(each) >= 20 and last - each[0] > _RECENT)
    start = max(last - YEAR + 1, max(starts, default=0) - 7 * DAY)
    return usage_log(record for record in records if record.time >= start)


def data_from_readings(sim: Sim, limit: int) -> int | None:
    """KB per 30 days, by what the provider showed as left. It replays under `limit` facts."""
    since = sim.account.now - 3 * _RECENT
    facts = sim.facts
    if facts.count(limit, since - _GAP) == limit or not facts.has_kind("data_left", since):
        return None
    typed: list[Record] = []
    used = seconds = covered_until = 0
    for line in history.lines(sim, since - _GAP):
        record = line.record
        if record and record.kind == "data" and record.country == HOME:
            typed.append(record)
        elif record and record.kind == "data_left" and line.charge and line.period_start:
            start = max(line.period_start, covered_until)
            used += line.charge.detail.kb + sum(r.kb for r in typed if r.time >= start)
            seconds += record.time - start
            typed, covered_until = [], record.time
    # A few hours say nothing about a month.
    return max(0, used) * MONTH_DAYS * DAY // seconds if seconds >= DAY else None


def stated(sim: Sim, minutes: int, sms: int, kb: int) -> Log:
    catalog = sim.account.catalog
    networks = [name for name, network in catalog.networks.items() if network.prefixes]
    today = midnight(local(sim.account.now).date())
    return profile_log(today, minutes, sms, kb, networks, sim.preferences.calls_to)


def usual(sim: Sim, limit: int = _FACTS_MAX) -> Usual:
    """The best picture there is."""
    preferences, log = sim.preferences, logged(sim, limit)
    kb = data_from_readings(sim, limit)
    projected = bool(kb)
    if kb is None and not (log and any(record.kind == "data" for record in log.records)):
        kb = preferences.kb
        if log and kb is None:
            return Usual(log, "no_data")
    if log:
        return Usual(log if kb is None else log.with_data(kb), "log", projected)
    if preferences.minutes is None and kb is None:
        return Usual(None, "nothing")
    basis = "nothing" if preferences.minutes is None else "stated"
    log = stated(sim, preferences.minutes or 0, preferences.sms or 0, kb or 0)
    return Usual(log, basis, projected)


def recent(log: Log | None, now: int) -> Log:
    """The last four weeks of a log, which is what a forecast repeats."""
    if not log:
        return usage_log((), now - _RECENT, now)
    if log.end - log.start <= MONTH_DAYS * DAY + DAY:
        return log
    return usage_log(log.records, log.end - _RECENT, log.end)
