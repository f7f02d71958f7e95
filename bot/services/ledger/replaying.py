"""Rebuilds an account from the checkpoint before a correction. It only reads."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import merge
from operator import attrgetter
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

from bot.services.ledger.settling import Readings, for_replay
from bot.services.ledger.side_effects import Comparison, SideEffects
from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import OutdatedError, VersionedAccount
from bot.store.facts import Checkpoint, Fact, FactKey
from engine.account.state import Account, Notice, NoticeKind, Posting, PostingKind
from engine.account.subscription import Standing
from engine.rating.charge import Charge
from engine.records import USAGE_KINDS, Kind, Record
from engine.tariffs.model import Status
from engine.times import DAY

P = ParamSpec("P")
T = TypeVar("T")
# More facts than this are replayed in the worker process, so that nobody waits for them.
INLINE_FACTS_MAX = 1500
_NEWS_SECONDS = 3 * DAY
_OUTCOMES_MAX = 100
_CHECKPOINTS_MAX = 400
BY_ORDER = attrgetter("order")


class Correction(NamedTuple):
    """A change to the past: a late entry, an edit, an import or an undo."""

    # The facts of one entry, in replay order.
    added: Sequence[Fact] = ()
    # The entry that is edited or taken back.
    removed: int = 0
    # Stored facts for which `added` has better figures. They return when it is taken back.
    replaced: Sequence[Fact] = ()

    def first_change(self, sim: Sim) -> int:
        """The time from which the account may differ."""
        removed = sim.facts.of_entry(self.removed, _OUTCOMES_MAX) if self.removed else []
        time = min(fact.record.time for fact in (*self.added[:1], *removed, *self.replaced))
        if removed and removed[0].imported:
            return min(time, sim.facts.earliest_replaced_by(self.removed))
        if removed and any(fact.record.kind == Kind.BALANCE for fact in (*removed, *self.added)):
            # A reading settles what was entered after it and dated before it.
            return min(time, sim.facts.earliest_after(self.removed))
        return time


@dataclass
class Outcome:
    """What the facts of one entry did. Of a large import, only the first few are listed."""

    charges: list[Charge] = field(default_factory=list)
    postings: list[Posting] = field(default_factory=list)
    # The facts that bought something and paid for it at once.
    purchases: list[FactKey] = field(default_factory=list)

    @property
    def refusal(self) -> Charge | None:
        return next((charge for charge in self.charges if charge.status == Status.REFUSED), None)

    def apply(self, versioned: VersionedAccount, fact: Fact) -> list[Posting]:
        """Apply one of the entry's facts, and return the postings that it brought about."""
        charge, postings = versioned.apply_with_postings(fact)
        if len(self.charges) < _OUTCOMES_MAX:
            self.charges.append(charge)
            self.postings += postings
        if _is_purchase(fact.record, charge, postings, versioned.account):
            self.purchases.append(fact.key)
        return postings


def _is_purchase(record: Record, charge: Charge, postings: list[Posting], account: Account) -> bool:
    """Whether the record bought something that it must keep, whatever is corrected later."""
    if record.kind in USAGE_KINDS:
        opened = bool(postings) and any(p.kind == PostingKind.ONE_OFF for p in postings)
        return opened and charge.status != Status.BLOCKED
    if record.kind not in (Kind.BOOK, Kind.PLAN) or charge.status != Status.OK:
        return False
    if not (account.prepaid and postings) or postings[0].kind == PostingKind.AUTO_TOPUP:
        return False
    begun = record.item, *(account.plan.product.starts_with if record.kind == Kind.PLAN else ())
    return not any(h.status == Standing.UNPAID for h in account.held if h.product.id in begun)


@dataclass
class Rebuilt:
    """An account after a correction, with all that `entries.adopt` has to store."""

    changed_at: int
    resumed_at: int
    state: str
    checkpoints: list[Checkpoint]
    outcome: Outcome
    # Notices from the change on that are still worth telling.
    notices: list[Notice]
    side_effects: SideEffects = field(default_factory=SideEffects)
    replaced: list[FactKey] = field(default_factory=list)


def resume(sim: Sim, time: int) -> tuple[int, VersionedAccount]:
    """The account at the last usable checkpoint at or before `time`, and that checkpoint's time."""
    checkpoint = sim.facts.checkpoint(time)
    try:
        return checkpoint.time, VersionedAccount.load(sim.versions, checkpoint.state)
    except OutdatedError:
        return 0, VersionedAccount.load(sim.versions, None)


def account_before(sim: Sim, fact: Fact) -> Account:
    """The account as it stood just before a stored fact."""
    start, versioned = resume(sim, fact.record.time)
    for earlier in for_replay(sim.facts, start, fact.record.time + 1):
        if earlier.order < fact.order:
            versioned.apply(earlier)
    versioned.advance(fact.record.time, fact.version)
    return versioned.account


def needs_worker(sim: Sim, time: int) -> bool:
    """Whether a replay from `time` on is too long for a transaction, and can be done outside it."""
    account, start = sim.account, sim.facts.checkpoint(time).time
    # Renewals count too: each product can have one a day.
    days = (account.now - max(start, account.opened or account.now)) // DAY
    steps = sim.facts.count(INLINE_FACTS_MAX, start) + days * len(account.held)
    return steps >= INLINE_FACTS_MAX and not sim.has_unsaved_facts


def replay_or_restart(
    sim: Sim,
    time: int,
    work: Callable[Concatenate[Sim, P], T],
    /,
    *args: P.args,
    **kwargs: P.kwargs,
) -> T:
    """Return `work(sim, …)`, which replays from `time` on.

    A short replay runs at once. A long one goes through `Sim.compute_or_restart`.
    """
    if needs_worker(sim, time):
        return sim.compute_or_restart(work, *args, **kwargs)
    return work(sim, *args, **kwargs)


def rebuild(sim: Sim, correction: Correction) -> Rebuilt:
    """Replay the account with and without a correction, side by side, to see what it changes."""
    changed_at, until = correction.first_change(sim), sim.account.now
    (start, old), (_, new) = resume(sim, changed_at), resume(sim, changed_at)
    old.account.keeps_notices = False
    outcome, comparison, checkpoints = Outcome(), Comparison(), list[Checkpoint]()
    for before, after in _side_by_side(sim, correction, start):
        if after and (checkpoint := new.checkpoint_before(after)):
            checkpoints.append(checkpoint)
        if before and after:
            comparison.add_record(before.record, old.apply(before), after.record, new.apply(after))
        elif before:
            _set_aside(old.apply_with_postings(before)[1], before, old)
        elif after and after.replaced_by:
            _set_aside(new.apply_with_postings(after)[1], after, new)
        elif after:
            _set_aside(outcome.apply(new, after), after, new)
    for versioned in (old, new):
        versioned.advance(max(until, new.account.now), sim.newest)
    comparison.add_fees(old.account.postings, new.account.postings)
    rebuilt = _rebuilt(new, changed_at, start, checkpoints, outcome)
    rebuilt.replaced = [fact.key for fact in correction.replaced]
    # Where a whole account comes or goes, everything changes, and nobody needs to be told.
    if old.account.held and new.account.held:
        rebuilt.side_effects = comparison.result()
    return rebuilt


def _side_by_side(
    sim: Sim, correction: Correction, start: int
) -> Iterator[tuple[Fact | None, Fact | None]]:
    """Each fact as it is replayed before and after the correction; None where it is absent."""
    added, removed = correction.added, correction.removed
    replaced, readings = {fact.key for fact in correction.replaced}, sim.facts.readings(start)
    before = Readings(readings).applied_to
    after = Readings([*(fact for fact in readings if fact.entry != removed), *added]).applied_to

    def stored() -> Iterator[tuple[Fact | None, Fact | None]]:
        for fact in sim.facts.between(start, restored=removed):
            goes = fact.entry == removed or fact.key in replaced
            yield None if fact.replaced_by else before(fact), None if goes else after(fact)

    coming = ((None, after(fact)) for fact in added)
    return merge(stored(), coming, key=lambda pair: BY_ORDER(pair[0] or pair[1]))


def _set_aside(postings: list[Posting], fact: Fact, versioned: VersionedAccount) -> None:
    """A fact's own fees are no side effect of it. Those that a top-up lets through are."""
    if postings and fact.record.kind != Kind.TOPUP:
        del versioned.account.postings[-len(postings) :]


def rebuild_from_scratch(sim: Sim, until: int) -> Rebuilt:
    """Replay all facts without relying on any stored state."""
    versioned, outcome = VersionedAccount.load(sim.versions, None), Outcome()
    checkpoints = []
    for fact in for_replay(sim.facts):
        if checkpoint := versioned.checkpoint_before(fact):
            checkpoints.append(checkpoint)
            versioned.account.postings.clear()
        outcome.apply(versioned, fact)
    versioned.advance(max(until, versioned.account.now), sim.newest)
    return _rebuilt(versioned, 0, 0, checkpoints, Outcome(purchases=outcome.purchases))


def _rebuilt(
    versioned: VersionedAccount,
    changed_at: int,
    resumed_at: int,
    checkpoints: list[Checkpoint],
    outcome: Outcome,
) -> Rebuilt:
    now = versioned.account.now
    notices = [
        notice
        for notice in versioned.account.notices
        if notice.time >= changed_at
        if notice.time > now - _NEWS_SECONDS
        or (notice.kind == NoticeKind.ALLOWANCE and notice.about > now)
    ]
    # Recent checkpoints serve /history and /undo; of a large import's older ones a sample will do.
    older, recent = checkpoints[:-20], checkpoints[-20:]
    kept = older[:: len(older) // _CHECKPOINTS_MAX + 1] + recent
    return Rebuilt(changed_at, resumed_at, versioned.dump(), kept, outcome, notices)
