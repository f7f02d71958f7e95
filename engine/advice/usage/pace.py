"""Carries a log's usage on into other days, at its average pace.

Ten days hold a third of a month's minutes, messages and data, wherever in that month the few
records of a sparse log happen to lie.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import gcd

from engine.advice.usage.log import BY_TIME, Log, size_of
from engine.advice.usage.stated import BLOCK_KB
from engine.money import round_half_up
from engine.rating.numbers import classify
from engine.records import TIMED_KINDS, Kind, Record
from engine.times import DAY, day_number

# Records, each with the number of its day within one round of the log.
_Schedule = list[tuple[int, Record]]


def continued(log: Log, start: int, end: int) -> list[Record]:
    """The log's usage from `start` up to but without `end`, in time order.

    A later `end` adds records and completes the last of each sort; it moves none.
    """
    sorts: defaultdict[object, list[Record]] = defaultdict(list)
    for record in log.records:
        if size_of(record):
            to = classify(record.number)
            sorts[record.kind, record.country, record.item, to.type, to.country].append(record)
    records: list[Record] = []
    for alike in sorts.values():
        plan_days = _equal_sessions if alike[0].kind == Kind.DATA else _by_size
        records += _rounds(plan_days(alike, log.days), log.days, start, end)
    return sorted(records, key=BY_TIME)


def _by_size(records: list[Record], days: int) -> _Schedule:
    """Each call or message as it was, followed by a pause in proportion to its size."""
    total, before, schedule = sum(map(size_of, records)), 0, []
    for record in records:
        schedule.append((before * days // total, record))
        before += size_of(record)
    return schedule


def _equal_sessions(records: list[Record], days: int) -> _Schedule:
    """As many sessions on as many days as in the log, since day flats go by the days of use."""
    unit = gcd(BLOCK_KB, *(record.kb for record in records))
    units, sessions = sum(record.kb for record in records) // unit, len(records)
    used_days = min(days, len({day_number(record.time) for record in records}))
    return [
        (
            n * used_days // sessions * days // used_days,
            record._replace(kb=(units * (n + 1) // sessions - units * n // sessions) * unit),
        )
        for n, record in enumerate(records)
    ]


def _rounds(schedule: _Schedule, days: int, start: int, end: int) -> Iterator[Record]:
    """The schedule over and over, until the time has had its share. The last record is cut."""
    total = sum(size_of(record) for _, record in schedule)
    left = Fraction(total * (end - start), days * DAY)
    for first_day in count(0, days):
        for day, record in schedule:
            time = start + (first_day + day) * DAY + (record.time - start) % DAY
            whole = size_of(record) <= left
            if size_of(piece := record if whole else _cut(record, left)):
                yield piece._replace(time=min(time, end - 1))
            if not whole:
                return
            left -= size_of(record)


def _cut(record: Record, size: Fraction) -> Record:
    if record.kind in TIMED_KINDS:
        return record._replace(seconds=min(record.seconds, round_half_up(size, 60)))
    if record.kind == Kind.DATA:
        return record._replace(kb=int(size), seconds=int(record.seconds * size / record.kb))
    return record._replace(count=round_half_up(size))
