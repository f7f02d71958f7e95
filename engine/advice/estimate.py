"""Estimates a balance or a data volume between two readings, from a steady pace of use.

An estimate is never stored. It counts whole days from the last reading, so asking again later
gives the same dates for as long as nothing is entered.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count, takewhile

from engine.advice.usage.log import MONTH_DAYS
from engine.times import DAY, NEVER, add_days, day_number, local, midnight

_WEEK = 7 * DAY
# Beyond this the calendar does not matter, and may not reach.
_DAYS_MAX = 36_500


@dataclass(frozen=True)
class Drain:
    """Use that nobody logs: money in 0.0001 €, or data in KB."""

    since: int
    per_month: int
    # What the ledger holds for the time since then, and so must not be counted again.
    logged: int = 0
    # The use is rounded to this. Money goes in cents, so that the figures shown add up.
    unit: int = 1

    # If the pace was stated some days after the reading: from when it holds, and the use before.
    starts: int = 0
    before: int = 0
    # If it all goes on one call a week: the time of the first.
    weekly_from: int = 0
    # Whether a day's use comes at midnight, so that all figures for one date agree.
    by_date: bool = False

    @property
    def counted_from(self) -> int:
        return self.since if self.before else self._start

    @property
    def _start(self) -> int:
        return max(self.since, self.starts)

    def _days(self, first: int, time: int) -> int:
        return day_number(time) - day_number(first) if self.by_date else (time - first) // DAY

    def _after(self, days: int) -> int:
        if not self.by_date or days > _DAYS_MAX:
            return min(NEVER, self._start + days * DAY)
        return add_days(midnight(local(self._start).date()), days)

    def used(self, time: int) -> int:
        """All the use since the reading, logged or not."""
        if time < self._start:
            days = max(0, self._days(self.since, time))
            return self.before * days // max(1, self._days(self.since, self._start))
        days = self._days(self._start, time)
        if self.weekly_from:
            days = 7 * max(0, (time - self.weekly_from) // _WEEK + 1)
        used = self.per_month * days // MONTH_DAYS + self.unit // 2
        return self.before + used - used % self.unit

    def unlogged(self, time: int) -> int:
        return max(0, self.used(time) - self.logged)

    def exceeds(self, amount: int) -> int:
        """The first time at which more than `amount` is unlogged."""
        if amount < 0 or (rest := amount + self.logged - self.before) < 0:
            return self.since
        if self.per_month <= 0:
            return NEVER
        used = (rest // self.unit + 1) * self.unit - self.unit // 2
        days = -(-used * MONTH_DAYS // self.per_month)
        if self.weekly_from:
            return min(NEVER, self.weekly_from + (days - 1) // 7 * _WEEK)
        return self._after(days)

    def steps(self, after: int, until: int) -> Iterator[tuple[int, int]]:
        """Each time at which the unlogged amount grows, and by how much."""
        if self.weekly_from:
            first = self.weekly_from + max(0, (after - self.weekly_from) // _WEEK + 1) * _WEEK
            times: Iterable[int] = range(first, until + 1, _WEEK)
        else:
            days = count(max(0, self._days(self._start, after)) + 1)
            times = takewhile(lambda time: time <= until, map(self._after, days))
        so_far = self.unlogged(after)
        for time in times:
            yield time, (total := self.unlogged(time)) - so_far
            so_far = total
