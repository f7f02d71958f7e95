"""Runs records through an account, and adds up what they cost and what the plan left unserved."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from engine.account.fold import step
from engine.account.state import USAGE_POSTINGS, Account, PostingKind
from engine.advice.add_ons import Buyer, Buys
from engine.money import Exact
from engine.rating.charge import Charge
from engine.records import Kind, Record
from engine.tariffs.model import Status

Key = TypeVar("Key", bound=Hashable)
# Looking up an enum's member takes long enough to show in the loop over all records.
_OK = Status.OK


@dataclass(slots=True)
class Tally:
    """What became of some records. The figures are fractions once they have been scaled."""

    cost: Exact = 0
    # Records without a price. A barred call is one of them: it is no saving, the user made it.
    unpriced: Exact = 0
    # Data that was slow, that did not flow at all, and that has no price.
    throttled_kb: Exact = 0
    blocked_kb: Exact = 0
    unpriced_kb: Exact = 0

    @classmethod
    def total(cls, tallies: Iterable["Tally"]) -> "Tally":
        return cls(*map(sum, zip(*(tally._figures() for tally in tallies), strict=True)))

    def scaled(self, factor: Exact) -> "Tally":
        return Tally(*(figure and figure * factor for figure in self._figures()))

    def _figures(self) -> tuple[Exact, ...]:
        return self.cost, self.unpriced, self.throttled_kb, self.blocked_kb, self.unpriced_kb

    @property
    def missing_kb(self) -> Exact:
        """Data that the plan gives no way to use, or none that is known."""
        return self.blocked_kb + self.unpriced_kb

    @property
    def short_kb(self) -> Exact:
        """All data that does not get full speed at a known price."""
        return self.throttled_kb + self.missing_kb

    def add(self, record: Record, charge: Charge) -> None:
        self.cost += charge.cost or 0
        is_data = record.kind == Kind.DATA
        if charge.cost is None or (charge.status == Status.BLOCKED and not is_data):
            self.unpriced += 1
            self.unpriced_kb += record.kb if is_data else 0
        elif charge.slow_kb and is_data:
            self.throttled_kb += charge.slow_kb - charge.blocked_kb
            self.blocked_kb += charge.blocked_kb


class Trial(Generic[Key]):
    """Applies records to an account and tallies them by `key`, with the fees they cause."""

    def __init__(
        self, account: Account, records: Sequence[Record], key: Callable[[Record], Key], buys: Buys
    ) -> None:
        self._account, self._records, self._key, self._done = account, records, key, 0
        self.buyer = Buyer(account, records, buys)
        account.buyer = self.buyer if self.buyer.options else None
        # Records that went through at no cost leave no tally.
        self.tallies: defaultdict[Key, Tally] = defaultdict(Tally)
        self._paid_for = Counter[str]()

    @property
    def add_ons(self) -> Counter[str]:
        """How often each add-on has been booked so far, by its id."""
        return self._paid_for + self.buyer.taken_free

    def run(self, count: int | None = None) -> "Trial[Key]":
        """Go on until so many records are done; by default all."""
        account, tallies, key, buyer = self._account, self.tallies, self._key, self.buyer
        records, postings = self._records[self._done : count], account.postings
        self._done, seen = self._done + len(records), len(postings)
        for record in records:
            buyer.last_purchase = None
            charge = step(account, record)
            if charge.cost != 0 or charge.status != _OK:
                tallies[key(record)].add(record, charge)
            if len(postings) > seen:
                for posting in postings[seen:]:
                    if posting.kind in USAGE_POSTINGS:
                        tallies[key(record)].cost += posting.cost
                    if posting.kind == PostingKind.ONE_OFF:
                        self._paid_for[posting.product.id] += 1
                seen = len(postings)
        return self
