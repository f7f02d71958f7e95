"""An account's future, with a cancellation and a change of plan that are not yet facts."""

from typing import NamedTuple

from engine.account.fold import advance, schedule, step
from engine.account.state import Account, Posting, PostingKind
from engine.advice.estimate import Pauses
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.times import NEVER


class Ahead(NamedTuple):
    """What is settled about the plan. Its times lie after the account's own."""

    # The first moment without the present contract.
    ends: int = NEVER
    plan: Product | None = None
    starts: int = NEVER
    # Whether `plan` comes with another contract, to which the balance does not belong.
    is_move: bool = False
    # The time and the amount of each top-up that comes by itself.
    top_ups: tuple[tuple[int, int], ...] = ()
    # The times without use that are not over.
    pauses: Pauses = ()

    @property
    def leaves(self) -> int:
        return self.starts if self.is_move else NEVER

    def topped_up(self, until: int) -> int:
        return sum(amount for time, amount in self.top_ups if time <= until and time < self.leaves)

    @property
    def first_fee(self) -> int:
        fee = self.plan.fee_of_period(0, self.starts) if self.plan else None
        return fee.amount if fee else 0

    @property
    def first(self) -> int:
        return min(self.ends, self.starts)


NOTHING_AHEAD = Ahead()


class Future:
    """Moves a rehearsal on. After a move, the old contract runs beside the new until its end."""

    def __init__(self, account: Account, ahead: Ahead) -> None:
        self._old = self.in_use = account
        self._ahead, self._cost = ahead, 0
        self.fees: list[Posting] = []

    @property
    def due(self) -> int:
        return min(self._old.due, self.in_use.due, self._ahead.first)

    def advance(self, time: int) -> None:
        if (plan := self._ahead.plan) and self._ahead.starts <= time:
            self._ahead = self._ahead._replace(starts=NEVER)
            self._switch(plan, time)
        if self._ahead.ends <= time:
            self._ahead = self._ahead._replace(ends=NEVER)
            self._end(time)
        advance(self._old, time)
        advance(self.in_use, time)

    def collect(self) -> int:
        """Add the new postings to `fees`, and return the cost of all."""
        for account in (self._old, self.in_use):
            for posting in account.postings:
                self._cost += posting.cost
                self._add(posting)
            account.postings = []
        return self._cost

    def _add(self, posting: Posting) -> None:
        """A credit for unused days is set against the fee that it belongs to."""
        if posting.kind == PostingKind.PERIOD and posting.cost < 0:
            for place, fee in reversed(list(enumerate(self.fees))):
                if fee.kind == PostingKind.PERIOD and fee.product.id == posting.product.id:
                    rest = fee._replace(cost=fee.cost + posting.cost)
                    self.fees[place : place + 1] = [rest] if rest.cost else []
                    return
        self.fees.append(posting)

    def _end(self, time: int) -> None:
        old = self._old
        if old.held and not old.prepaid:
            step(old, Record(time, Kind.CANCEL, item=old.plan.product.id, since=time))
        old.held, old.windows, old.due = [], [], NEVER

    def _switch(self, plan: Product, time: int) -> None:
        old = self._old
        if self._ahead.is_move:
            self.in_use = new = old.copy()
            new.held, new.windows, new.postings, new.due = [], [], [], NEVER
        elif old.held and old.prepaid and old.plan.renews_on_day_of(time):
            # A change on the day of a renewal takes that renewal's place.
            old.plan.end = time + 1
            schedule(old)
        elif old.held and old.plan.renews_on_day_of(time):
            old.plan.ends = min(old.plan.ends, old.plan.end)
        step(self.in_use, Record(time, Kind.PLAN, item=plan.id))
