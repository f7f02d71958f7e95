"""Takes a log apart into its days and lays them out again, to fill whole billing periods.

A log that ends in the middle of a period would enjoy all of that period's volume. Filling whole
periods with the log's own days makes the same daily usage cost the same at any length of log.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from engine.advice.usage.log import MONTH_DAYS, Log, size_of
from engine.records import HOME, Record
from engine.times import DAY, add_days, add_months, local, started_days

# The records of one day. Their `time` is in seconds since that day began.
Day = list[Record]


@lru_cache(maxsize=64)
def _day_starts(start: int, count: int) -> list[int]:
    return [add_days(start, day) for day in range(count + 1)]


def has_clock_change(log: Log) -> bool:
    return any(end - start != DAY for start, end in pairwise(_day_starts(log.start, log.days)))


def days_of(log: Log, *, evenly: bool = False) -> list[Day]:
    """A day begins at the time of day at which the log does.

    `evenly` goes by the clock, so that noon is twelve hours in also on the day of a clock change.
    """
    starts = _day_starts(log.start, log.days)
    days: list[Day] = [[] for _ in starts[1:]]
    index = 0
    for record in log.records:
        while record.time >= starts[index + 1]:
            index += 1
        start, seconds = starts[index], record.time - starts[index]
        if evenly and starts[index + 1] - start != DAY:
            shown, began = (local(time).replace(tzinfo=None) for time in (record.time, start))
            seconds = max(0, int((shown - began).total_seconds()))
        days[index].append(Record(seconds, *record[1:]))
    return days


def rearranged(log: Log, days: Sequence[Day], *, evenly: bool = False) -> Log:
    """A log that starts when `log` does and consists of these days."""
    starts, own_days = _day_starts(log.start, len(days)), 1 if evenly else log.days
    records: list[Record] = []
    begin = log.start
    for number, (day, (start, end)) in enumerate(zip(days, pairwise(starts), strict=True)):
        # Added days lie at least 24 hours apart, or the clock change in spring would let one
        # 24-hour flat serve two of them. `evenly` keeps the log's own days apart too.
        begin = start if number < own_days else max(start, begin + DAY)
        records += (Record(min(begin + record.time, end - 1), *record[1:]) for record in day)
    return Log([], log.start, starts[-1], log.by_month).holding(records)


def filled(log: Log, length: int, *, evenly: bool = False) -> Log:
    """The log over and over for `length` days, and a fair sample of its days for what is left."""
    days = days_of(log, evenly=evenly)
    if length == len(days) and not evenly:
        return log
    laid_out: list[Day] = []
    while len(laid_out) + len(days) <= length:
        # Each round begins at the fitting weekday, since some prices differ at weekends.
        turn = len(laid_out) % 7
        laid_out += days[turn:] + days[:turn]
    return rearranged(log, laid_out + _sample(days, length - len(laid_out)), evenly=evenly)


def _sample(days: list[Day], count: int) -> list[Day]:
    """So many of the days, light and heavy ones in their true shares."""
    by_weight = sorted(range(len(days)), key=lambda n: sum(map(size_of, days[n])))
    chosen = (by_weight[(2 * n + 1) * len(days) // (2 * count)] for n in range(count))
    return [days[n] for n in sorted(chosen)]


def filled_by_month(log: Log, length: int, *, evenly: bool = False) -> Log:
    """Thirty days of the log in each month: who needs "10 GB a month" needs no more in March."""
    days = days_of(log, evenly=evenly)
    laid_out: list[Day] = []
    month = 0
    while len(laid_out) < length or month * MONTH_DAYS < len(days):
        days_in_month = started_days(log.start, add_months(log.start, month + 1)) - len(laid_out)
        this_month: list[Day] = [[] for _ in range(days_in_month)]
        for n in range(MONTH_DAYS):
            this_month[n * days_in_month // MONTH_DAYS] += days[
                (month * MONTH_DAYS + n) % len(days)
            ]
        laid_out += this_month
        month += 1
    return rearranged(log, laid_out, evenly=evenly)


def at_home(log: Log) -> Log:
    """The log without its days abroad. If all were abroad, it is the same usage at home."""
    if all(record.country == HOME for record in log.records):
        return log
    home = [day for day in days_of(log) if all(record.country == HOME for record in day)]
    if any(home):
        return rearranged(log, home)
    return log.holding(record._replace(country=HOME) for record in log.records)
