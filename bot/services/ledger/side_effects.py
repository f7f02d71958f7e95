"""What a correction changes beside itself: the outcomes of other entries, and fees."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.account.state import Posting, PostingKind
from engine.rating.charge import Charge
from engine.records import Record

_SHOWN_MAX = 5


class ChangedRecord(NamedTuple):
    """Another entry that now costs something else, or counts where it did not."""

    time: int
    record: Record
    before: Charge
    after: Charge

    @property
    def is_repriced(self) -> bool:
        return (self.before.cost, self.before.status) != (self.after.cost, self.after.status)


class ChangedFee(NamedTuple):
    """A fee that is new, gone or different. The cost is 0 on the side that lacks it."""

    time: int
    posting: Posting
    before: int
    after: int


@dataclass
class SideEffects:
    """The earliest changes, and how many follow them."""

    shown: list[ChangedRecord | ChangedFee] = field(default_factory=list)
    more: int = 0
    # Set where a release with other rules came to another balance from the same facts.
    earlier_balance: int | None = None

    def __bool__(self) -> bool:
        return bool(self.shown) or self.earlier_balance is not None


class Comparison:
    """Compares a replay before a correction with the one after it, while both run."""

    def __init__(self) -> None:
        self._records: list[ChangedRecord] = []
        self._record_count = 0
        self._fees: dict[tuple[int, str, PostingKind], ChangedFee] = {}

    def add_record(self, old: Record, before: Charge, new: Record, after: Charge) -> None:
        change = ChangedRecord(new.time, new, before, after)
        if change.is_repriced or (old.settled != new.settled and (after.cost or new.amount)):
            self._record_count += 1
            if len(self._records) < _SHOWN_MAX:
                self._records.append(change)

    def add_fees(self, before: list[Posting], after: list[Posting]) -> None:
        for posting in before:
            self._add_fee(posting, posting.cost, 0)
        for posting in after:
            self._add_fee(posting, 0, posting.cost)

    def _add_fee(self, posting: Posting, before: int, after: int) -> None:
        key = posting.time, posting.product.id, posting.kind
        # The later posting is kept, which is the one after the correction if both sides have one.
        if known := self._fees.get(key):
            before, after = before + known.before, after + known.after
        self._fees[key] = ChangedFee(posting.time, posting, before, after)

    def result(self) -> SideEffects:
        fees = [fee for fee in self._fees.values() if fee.before != fee.after]
        changes: list[ChangedRecord | ChangedFee] = [*fees, *self._records]
        shown = sorted(changes, key=lambda change: change.time)[:_SHOWN_MAX]
        return SideEffects(shown, len(fees) + self._record_count - len(shown))
