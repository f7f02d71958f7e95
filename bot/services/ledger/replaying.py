"""Rebuilds an account from the checkpoint before a change. It only reads."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from heapq import merge
from operator import attrgetter

from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import OutdatedError, VersionedAccount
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

    def apply(self, versioned: VersionedAccount, fact: Fact) -> None:
        versioned.advance(fact.record.time, fact.version)
        before = len(versioned.account.postings)
        self.charges.append(versioned.apply(fact))
        self.postings += versioned.account.postings[before:]


@dataclass
class Rebuilt:
    changed_at: int
    resumed_at: int
    state: str
    checkpoints: list[tuple[int, str]]
    outcome: Outcome
    # Notices from the change on that are still worth telling.
    notices: list[Notice]


def resume(sim: Sim, time: int) -> tuple[int, VersionedAccount]:
    """The account at the last usable checkpoint at or before `time`, and that checkpoint's time."""
    start, state = sim.facts.checkpoint(time)
    try:
        return start, VersionedAccount.load(sim.versions, state)
    except OutdatedError:
        return 0, VersionedAccount.load(sim.versions, None)


def is_long(sim: Sim, time: int) -> bool:
    """Renewals count too: each product can have one a day."""
    account, (start, _) = sim.account, sim.facts.checkpoint(time)
    days = (account.now - max(start, account.opened or account.now)) // DAY
    facts = sim.facts.count(INLINE_FACTS_MAX, start)
    return facts + days * len(account.held) >= INLINE_FACTS_MAX


def rebuild(
    sim: Sim, changed_at: int, until: int, added: Sequence[Fact] = (), without: int = 0
) -> Rebuilt:
    """The account with `added` facts, in replay order, and without the stored entry `without`."""
    start, versioned = resume(sim, changed_at)
    account, outcome = versioned.account, Outcome()
    stored: Iterable[Fact] = (f for f in sim.facts.between(start) if f.entry != without)
    checkpoints = []
    for fact in merge(stored, added, key=BY_ORDER):
        if checkpoint := versioned.checkpoint_before(fact):
            checkpoints.append(checkpoint)
            account.postings.clear()
        if added and fact.entry == added[0].entry and len(added) <= _OUTCOMES_MAX:
            outcome.apply(versioned, fact)
        else:
            versioned.apply(fact)
    versioned.advance(max(until, account.now), sim.newest)
    notices = [
        notice
        for notice in account.notices
        if notice.time >= changed_at
        if notice.time > until - _NEWS_SECONDS
        or (notice.kind == "allowance" and notice.about > until)
    ]
    return Rebuilt(changed_at, start, versioned.dump(), _thinned(checkpoints), outcome, notices)


def _thinned(checkpoints: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Recent ones serve /history and /undo; of a large import's older ones a sample will do."""
    older, recent = checkpoints[:-20], checkpoints[-20:]
    return older[:: len(older) // _CHECKPOINTS_MAX + 1] + recent
