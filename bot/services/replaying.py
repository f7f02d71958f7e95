"""Rebuilds an account from the checkpoint before a change. It only reads."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from heapq import merge
from operator import attrgetter

from bot.services.books import Books, OutdatedError
from bot.services.session import Session
from bot.store.facts import Fact
from engine.account.state import Notice, Posting
from engine.rating.charge import Charge
from engine.times import DAY

# More facts than this are replayed in the worker process, so that nobody waits for them.
INLINE_FACTS_MAX = 1500
_NEWS_SECONDS = 3 * DAY
_OUTCOMES_MAX = 100
_CHECKPOINTS_MAX = 400
BY_ORDER = attrgetter("order")


@dataclass
class Outcome:
    """What the facts of one entry did."""

    charges: list[Charge] = field(default_factory=list)
    postings: list[Posting] = field(default_factory=list)

    @property
    def refusal(self) -> Charge | None:
        return next((charge for charge in self.charges if charge.status == "refused"), None)

    def apply(self, books: Books, fact: Fact) -> None:
        books.advance(fact.record.time, fact.version)
        before = len(books.account.postings)
        self.charges.append(books.apply(fact))
        self.postings += books.account.postings[before:]


@dataclass
class Rebuilt:
    changed_at: int
    resumed_at: int
    state: str
    checkpoints: list[tuple[int, str]]
    outcome: Outcome
    # Notices from the change on that are still worth telling.
    notices: list[Notice]


def resume(session: Session, time: int) -> tuple[int, Books]:
    """The books at the last usable checkpoint at or before `time`, and that checkpoint's time."""
    start, state = session.facts.checkpoint(time)
    try:
        return start, Books.load(session.versions, state)
    except OutdatedError:
        return 0, Books.load(session.versions, None)


def is_long(session: Session, time: int) -> bool:
    """Renewals count too: each product can have one a day."""
    account, (start, _) = session.account, session.facts.checkpoint(time)
    days = (account.now - max(start, account.opened or account.now)) // DAY
    facts = session.facts.count(INLINE_FACTS_MAX, start)
    return facts + days * len(account.held) >= INLINE_FACTS_MAX


def rebuild(
    session: Session, changed_at: int, until: int, added: Sequence[Fact] = (), without: int = 0
) -> Rebuilt:
    """The account with `added` facts, in replay order, and without the stored entry `without`."""
    start, books = resume(session, changed_at)
    account, outcome = books.account, Outcome()
    stored: Iterable[Fact] = (f for f in session.facts.between(start) if f.entry != without)
    checkpoints = []
    for fact in merge(stored, added, key=BY_ORDER):
        if checkpoint := books.checkpoint_before(fact):
            checkpoints.append(checkpoint)
            account.postings.clear()
        if added and fact.entry == added[0].entry and len(added) <= _OUTCOMES_MAX:
            outcome.apply(books, fact)
        else:
            books.apply(fact)
    books.advance(max(until, account.now), session.newest)
    notices = [
        notice
        for notice in account.notices
        if notice.time >= changed_at
        if notice.time > until - _NEWS_SECONDS
        or (notice.kind == "allowance" and notice.about > until)
    ]
    return Rebuilt(changed_at, start, books.dump(), _thinned(checkpoints), outcome, notices)


def _thinned(checkpoints: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Recent ones serve /history and /undo; of a large import's older ones a sample will do."""
    older, recent = checkpoints[:-20], checkpoints[-20:]
    return older[:: len(older) // _CHECKPOINTS_MAX + 1] + recent
