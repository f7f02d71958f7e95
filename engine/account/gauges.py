"""What readings show about how fast a balance or a data volume is used.

The fold keeps one gauge for each, so that an undo or a late entry corrects it like any figure.
"""

from typing import Any, NamedTuple

from engine.times import DAY, HOUR

STRETCHES_MAX = 6
TOP_UPS_MAX = 12
_LOGGED_DAYS_MAX = 12


class Stretch(NamedTuple):
    """The time between two readings."""

    seconds: int
    used: int
    # The part of `used` that the user had logged.
    logged: int


class TopUp(NamedTuple):
    """How the account stood before a top-up, which limits what can have been spent until then."""

    time: int
    balance: int
    # Its amount, if a later reading holds it and the ledger's balance does not.
    settled: int


class Gauge(NamedTuple):
    # When the figure was last known for certain; 0 if it never was.
    since: int = 0
    # For the balance, the cost logged since then. For data, the KB that had been used by then.
    counter: int = 0
    stretches: tuple[Stretch, ...] = ()
    # For the latest days with a logged cost: the time of the last, and `counter` after it.
    logged_days: tuple[tuple[int, int], ...] = ()

    @classmethod
    def load(cls, stored: list[Any]) -> "Gauge":
        days = tuple((time, total) for part in stored[3:] for time, total in part)
        return cls(stored[0], stored[1], tuple(Stretch(*each) for each in stored[2]), days)

    def after_logging(self, time: int, cost: int) -> "Gauge":
        days, total = self.logged_days, self.counter + cost
        earlier = days[:-1] if days and days[-1][0] // DAY == time // DAY else days
        days = (*earlier[1 - _LOGGED_DAYS_MAX :], (time, total))
        return Gauge(self.since, total, self.stretches, days)

    def after_reading(self, time: int, stretch: Stretch | None, counter: int = 0) -> "Gauge":
        """A second reading within a day corrects the first, so the two make one stretch."""
        stretches = self.stretches
        if stretch and stretch.seconds >= DAY:
            stretches = (*stretches, stretch)[-STRETCHES_MAX:]
        elif stretch and stretches:
            joined = (a + b for a, b in zip(stretches[-1], stretch, strict=True))
            stretches = (*stretches[:-1], Stretch(*joined))
        return Gauge(time, counter, stretches)

    def without_last_stretch(self) -> "Gauge":
        """An empty one takes its place, for further readings of that day to join."""
        return self._replace(stretches=(*self.stretches[:-1], Stretch(0, 0, 0)))

    def only_since(self, time: int) -> "Gauge":
        """Without the stretches that began earlier."""
        start, kept = self.since, 0
        for stretch in reversed(self.stretches):
            start -= stretch.seconds
            kept += start >= time
        return self._replace(stretches=self.stretches[len(self.stretches) - kept :])

    def without(self, time: int, amount: int) -> "Gauge":
        """With up to `amount` less unlogged use in the stretch that holds this time."""
        end, stretches = self.since, list(self.stretches)
        for place, each in reversed(list(enumerate(stretches))):
            if end - each.seconds < time <= end and each.used > each.logged:
                stretches[place] = each._replace(used=max(each.logged, each.used - amount))
            end -= each.seconds
        return self._replace(stretches=tuple(stretches))

    def without_time(self, pauses: tuple[tuple[int, int], ...]) -> "Gauge":
        """With each stretch less its pauses, and less its entries, which may lie in them."""
        end, stretches = self.since, []
        for each in reversed(self.stretches):
            start = end - each.seconds
            idle = sum(max(0, min(end, stop) - max(start, first)) for first, stop in pauses)
            # A pause that begins on the day of a reading takes nothing off the time before it.
            idle = idle if idle >= DAY - HOUR else 0
            rest = Stretch(each.seconds - idle, each.used - each.logged, 0)
            stretches.append(rest if idle else each)
            end = start
        return self._replace(stretches=tuple(reversed(stretches)))

    @property
    def last_gap(self) -> int:
        """What went without an entry between the last two readings."""
        return max(0, self.stretches[-1].used - self.stretches[-1].logged) if self.stretches else 0

    @property
    def last_days(self) -> int:
        """Between the last two readings."""
        return round(self.stretches[-1].seconds / DAY) if self.stretches else 0

    @property
    def measured(self) -> Stretch:
        """All stretches as one. Where the figure rose, a top-up went untold: that shows no pace."""
        telling = [stretch for stretch in self.stretches if stretch.used >= 0]
        return Stretch(*(sum(stretch[n] for stretch in telling) for n in range(3)))
