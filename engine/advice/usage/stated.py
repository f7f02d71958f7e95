"""Turns what someone says they use in a month into records, spread evenly over a log's days."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import StrEnum, auto
from fractions import Fraction
from itertools import cycle
from typing import assert_never

from engine.advice.usage.days import days_of, rearranged
from engine.advice.usage.log import MONTH_DAYS, Log, country_called
from engine.money import round_half_up
from engine.records import HOME, Kind, Record
from engine.times import HOUR, add_days

CALL_MINUTES = 3
# Data is spread in whole blocks, so that a tariff's rounding adds nothing to what was said.
BLOCK_KB = 100
_RECORDS_PER_DAY_MAX = 20
_YEAR_DAYS = 12 * MONTH_DAYS


class CallsTo(StrEnum):
    """Where most of someone's calls go."""

    LANDLINE = auto()
    MOBILE = auto()
    BOTH = auto()
    ONLY_LANDLINE = "only_landline"


def blank_month(start: int) -> Log:
    """Thirty days without usage, to be filled by the functions below."""
    return Log([], start, add_days(start, MONTH_DAYS), by_month=True)


def with_calls(log: Log, minutes: int, networks: Sequence[str], calls_to: CallsTo) -> Log:
    """The log with these minutes per 30 days instead of its calls within Germany.

    Four calls in five go to the kind of line that is mostly called, and the networks take turns.
    """
    mobiles = _mobiles(networks)
    match calls_to:
        case CallsTo.LANDLINE:
            landlines = 4 * len(mobiles)
        case CallsTo.ONLY_LANDLINE:
            landlines, mobiles = 1, []
        case CallsTo.BOTH:
            landlines = len(mobiles)
        case CallsTo.MOBILE:
            landlines = len(mobiles) // 4
        case _:
            assert_never(calls_to)
    return _replaced(log, Kind.CALL, HOME, minutes, [("landline", "")] * landlines + mobiles)


def with_calls_abroad(
    log: Log, country: str, minutes: int, line: str = "mobile", length: int | None = None
) -> Log:
    """The same for calls to one country. Unless told, they go to mobiles, never the cheaper."""
    return _replaced(log, Kind.CALL, country, minutes, [(f"{line}:{country}", "")], length)


def with_sms(log: Log, count: int, networks: Sequence[str]) -> Log:
    """The log with this many SMS per 30 days instead of its SMS within Germany."""
    return _replaced(log, Kind.SMS, HOME, count, _mobiles(networks))


def with_data(log: Log, kb: int) -> Log:
    """The log with this volume per 30 days instead of its data at home."""
    kept = [r for r in log.records if r.kind != Kind.DATA or r.country != HOME]
    blocks = spread(kb * log.days // MONTH_DAYS // BLOCK_KB, log.days)
    sessions = (
        Record(_time(log, day, 12), Kind.DATA, kb=count * BLOCK_KB)
        for day, count in enumerate(blocks)
        if count
    )
    return replace(log, by_month=True).holding([*kept, *sessions])


def with_trips(log: Log, trips: Sequence[tuple[str, int]]) -> Log:
    """The log repeated to fill a year, of which so many days are spent in each country.

    Calls to other countries stay at home, where people make them on whichever days they can.
    """
    if not trips:
        return log
    days = days_of(log) * -(-_YEAR_DAYS // log.days)
    stays = [(country, round(length * len(days) / _YEAR_DAYS)) for country, length in trips]
    between = max(0, len(days) - sum(length for _, length in stays)) // (len(stays) + 1)
    first = between
    for country, length in stays:
        days[first : first + length] = [
            [r._replace(country=country) if country_called(r) == HOME else r for r in day]
            for day in days[first : first + length]
        ]
        first += length + between
    return rearranged(log, days)


def _mobiles(networks: Sequence[str]) -> list[tuple[str, str]]:
    return [("mobile", network) for network in networks or [""]]


def _replaced(
    log: Log,
    kind: Kind,
    country: str,
    per_month: int,
    parties: Sequence[tuple[str, str]],
    length: int | None = None,
) -> Log:
    """`parties` are pairs of number and network, which take turns. `length` is one call's."""
    kept = [
        r for r in log.records if (r.kind, r.country, country_called(r)) != (kind, HOME, country)
    ]
    total = round_half_up(Fraction(per_month * log.days, MONTH_DAYS))
    each = CALL_MINUTES if kind == Kind.CALL else 1
    parts = min(
        _RECORDS_PER_DAY_MAX * log.days,
        max(1, round(total / length)) if length else -(-total // each),
    )
    for n, (amount, party) in enumerate(zip(spread(total, parts), cycle(parties), strict=False)):
        time = _time(log, n * log.days // parts, 9 + n % 12)
        seconds, count = (amount * 60, 1) if kind == Kind.CALL else (0, amount)
        kept.append(Record(time, kind, party[0], seconds, count=count, network=party[1]))
    return log.holding(kept)


def _time(log: Log, day: int, hour: int) -> int:
    return min(add_days(log.start + hour * HOUR, day), log.end - 1)


def spread(total: int, parts: int) -> Iterator[int]:
    """Whole numbers that add up to `total` and differ by one at most."""
    return (total * (n + 1) // parts - total * n // parts for n in range(parts))
