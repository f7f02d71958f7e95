"""Use that nobody logs, by which a balance or a data volume is estimated between two readings.

It depends on nothing but the time that is asked about. So what a forecast says of a day is what
the estimate says on that day, for as long as nothing is entered.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from engine.advice.usage.log import MONTH_DAYS
from engine.money import CENT, round_half_up
from engine.times import DAY, HOUR, NEVER, YEAR, Span, day_number, midnight

# A weekly call is made this long after midnight.
_EVENING = 18 * HOUR
_HORIZON = 5 * YEAR

# Times without use, each from its start up to but without its end. They are in order, and apart.
Pauses = tuple[tuple[int, int], ...]


class Included(NamedTuple):
    """The price of the use that an allowance covers in each of its periods."""

    worth: int
    anchor: int
    cycle: Span

    @property
    def per_month(self) -> int:
        return self.worth * MONTH_DAYS * DAY // self.cycle.mean_seconds

    def periods(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """Those that hold any of this time."""
        number = (start - self.anchor) // self.cycle.mean_seconds - 1
        while (first := self.cycle.after(self.anchor, number)) < end:
            number += 1
            if (stop := self.cycle.after(self.anchor, number)) > start:
                yield first, stop


class Leg(NamedTuple):
    """A pace of spending, which holds from `start` until the next leg's."""

    start: int
    # Of 30 days; or of one call a week, if there is a `weekday` (0 for Monday).
    cost: int
    weekday: int | None = None
    included: Included | None = None
    # What the other use costs in 30 days, beside a weekly call.
    beside: int = 0
    # Further weekly calls, each with its cost and its day.
    others: tuple[tuple[int, int], ...] = ()

    @property
    def is_one_call(self) -> bool:
        """Whether one call a week is all that costs."""
        return self.weekday is not None and not (self.beside or self.others)

    def steps(self, start: int, end: int, pauses: Pauses = ()) -> int:
        """The midnights or the weekly calls between two times, outside the pauses."""
        if end <= start:
            return 0
        paused = 0
        for first, stop in pauses:
            paused += self.steps(max(start, first), min(end, stop))
        if self.weekday is None:
            return day_number(end) - day_number(start) - paused
        # Day number 1 is a Monday.
        first, last = (day_number(time - _EVENING) - 1 - self.weekday for time in (start, end))
        return last // 7 - first // 7 - paused

    def spent(self, start: int, end: int, pauses: Pauses) -> int:
        """In whole cents, so that the figures shown add up."""
        if not self.included:
            return self._beyond(0, start, end, pauses)
        # The allowance goes first, at this pace from the start of each period.
        worth = self.included.worth
        return sum(
            self._beyond(worth, first, min(stop, max(start, end)), pauses)
            - self._beyond(worth, first, start, pauses)
            for first, stop in self.included.periods(start, end)
        )

    def _beyond(self, free: int, start: int, end: int, pauses: Pauses) -> int:
        cost = self.cost * self.steps(start, end, pauses)
        cost = cost // MONTH_DAYS if self.weekday is None else cost
        if self.beside:
            cost += Leg(start, self.beside).spent(start, end, pauses)
        for call in self.others:
            cost += Leg(start, *call).spent(start, end, pauses)
        return round_half_up(max(0, cost - free), CENT)


@dataclass(frozen=True)
class Drain:
    """A steady use of data in KB. A day's use comes at midnight, so that a date has one figure."""

    since: int
    per_month: int
    # What the ledger holds for the time since then, and so must not be counted again.
    logged: int = 0
    pauses: Pauses = field(default=(), kw_only=True)

    def used(self, time: int) -> int:
        """All the use since the reading, logged or not."""
        days = Leg(self.since, self.per_month).steps(self.since, time, self.pauses)
        return self.per_month * days // MONTH_DAYS

    def unlogged(self, time: int) -> int:
        return max(0, self.used(time) - self.logged)

    def exceeds(self, amount: int) -> int:
        """The first time at which more than `amount` is unlogged, if that is within the horizon."""
        hours = range(self.since - self.since % HOUR, self.since + _HORIZON, HOUR)
        place = bisect_right(hours, amount, key=self.unlogged)
        return max(self.since, hours[place]) if place < len(hours) else NEVER


@dataclass(frozen=True)
class Spend(Drain):
    """Money in 0.0001 €. It goes by the calendar, at paces that change; `per_month` is today's."""

    legs: tuple[Leg, ...] = ()
    # Some of the use has no price.
    has_gaps: bool = False
    # The midnight that begins a day whose weekly call is known to have been made.
    called_on: int = 0

    def used(self, time: int) -> int:
        total, evening = 0, self.called_on + _EVENING
        time = evening if self.called_on < time < evening else time
        for leg in reversed(self.legs):
            total += leg.spent(max(leg.start, self.since), time, self.pauses)
            time = min(time, leg.start)
        return total

    def leg_at(self, time: int) -> Leg:
        return next((leg for leg in reversed(self.legs) if leg.start <= time), Leg(time, 0))

    @property
    def counted_from(self) -> int:
        """A later day than the reading's, if nothing is known of the use before that day."""
        first = self.legs[0].start if self.legs else 0
        return first if day_number(first) > day_number(self.since) else self.since

    def steps(self, after: int, until: int) -> Iterator[tuple[int, int]]:
        """Each time at which the unlogged amount grows, and by how much."""
        so_far, weekdays = self.unlogged(after), {leg.weekday for leg in self.legs}
        weekdays |= {None for leg in self.legs if leg.beside}
        weekdays |= {weekday for leg in self.legs for _, weekday in leg.others}
        for number in range(day_number(after), day_number(until) + 1) if self.legs else ():
            day = date.fromordinal(number)
            for hour, is_due in ((0, None in weekdays), (_EVENING, day.weekday() in weekdays)):
                if not is_due or (time := midnight(day) + hour) > until:
                    continue
                if (total := self.unlogged(time)) > so_far:
                    yield time, total - so_far
                    so_far = total


NO_USE = Spend(0, 0)
