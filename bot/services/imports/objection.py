"""What a bill has charged too much, and until when the user can object (§ 67 (2) TKG)."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from typing import NamedTuple

from engine.rating.bill_check import Difference
from engine.times import instant, local

_PERIOD = timedelta(weeks=8)


class Objection(NamedTuple):
    items: int
    excess: int
    # The times of the first and the last of those items.
    first: int
    last: int
    # The end of the last day. On a contract it is the earliest that this can be.
    deadline: int


def objection_to(
    differences: Sequence[Difference], bill_ends: int, *, prepaid: bool, now: int = 0
) -> Objection | None:
    """None if nothing was charged too much.

    The eight weeks run from each deduction on a prepaid plan, so items that are too old drop out
    while others remain. On a contract they run from the day that the bill arrived, which is not
    known, but is not before its last entry.
    """
    over = [found for found in differences if found.excess > 0]
    if prepaid:
        over = [found for found in over if _deadline(found.record.time) >= now] or over
    if not over:
        return None
    times = [found.record.time for found in over]
    deadline = _deadline(min(times) if prepaid else bill_ends)
    excess = sum(found.excess for found in over)
    return Objection(len(over), excess, min(times), max(times), deadline)


def _deadline(start: int) -> int:
    return instant(datetime.combine(local(start).date() + _PERIOD, time(23, 59, 59)))
