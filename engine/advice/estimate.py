"""Estimates a balance or a data volume between two readings, from a steady pace of use.

An estimate is never stored. It counts whole days from the last reading, so asking again later
gives the same dates for as long as nothing is entered.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.advice.usage.log import MONTH_DAYS
from engine.times import DAY, NEVER


@dataclass(frozen=True)
class Drain:
    """Use that nobody logs: money in 0.0001 €, or data in KB."""

    since: int
    per_month: int
    # What the ledger holds for the time since then, and so must not be counted again.
    logged: int = 0
    # The use is rounded to this. Money goes in cents, so that the figures shown add up.
    unit: int = 1

    def unlogged(self, time: int) -> int:
        days = max(0, time - self.since) // DAY
        used = self.per_month * days // MONTH_DAYS + self.unit // 2
        return max(0, used - used % self.unit - self.logged)

    def exceeds(self, amount: int) -> int:
        """The first time at which more than `amount` is unlogged."""
        if amount < 0:
            return self.since
        if self.per_month <= 0:
            return NEVER
        used = ((amount + self.logged) // self.unit + 1) * self.unit - self.unit // 2
        days = -(-used * MONTH_DAYS // self.per_month)
        return min(NEVER, self.since + days * DAY)

    def steps(self, after: int, until: int) -> Iterator[tuple[int, int]]:
        """Each time at which the unlogged amount grows, and by how much."""
        first = self.since + (max(0, after - self.since) // DAY + 1) * DAY
        for time in range(first, until + 1, DAY):
            yield time, self.unlogged(time) - self.unlogged(time - DAY)
