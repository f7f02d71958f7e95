"""Works out which facts a balance reading has settled.

A balance that the provider showed contains all that happened before it. So usage or a top-up
that is entered after a reading, and dated before it, must not move the balance a second time:
it is settled. That depends on the readings, which can be edited, so it is never stored.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from bot.store.facts import Fact, Facts
from engine.records import USAGE_KINDS, Kind
from engine.times import NEVER

_MOVES_MONEY = USAGE_KINDS | {Kind.TOPUP}


class Readings:
    def __init__(self, facts: Iterable[Fact]) -> None:
        found = sorted(fact.order for fact in facts if fact.record.kind == Kind.BALANCE)
        self._times = [time for time, _, _ in found]
        # A fact is settled if a reading that is dated after it was entered before it. So for
        # each reading, keep the lowest entry number among it and all those dated later.
        self._first_entries = [*accumulate((entry for _, entry, _ in reversed(found)), min)][::-1]

    def applied_to(self, fact: Fact) -> Fact:
        """The fact, marked as settled if one of the readings contains it."""
        record, later = fact.record, bisect_right(self._times, fact.record.time)
        known_before = later < len(self._times) and self._first_entries[later] < fact.entry
        if known_before and record.kind in _MOVES_MONEY:
            return fact._replace(record=record._replace(settled=True))
        return fact


def for_replay(facts: Facts, start: int = 0, end: int = NEVER) -> Iterator[Fact]:
    """Stored facts as the fold and an export must see them."""
    return map(Readings(facts.readings(start)).applied_to, facts.between(start, end))
