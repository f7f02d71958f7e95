"""Changes a SIM's facts: adds an entry, corrects one, takes the last one back."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from bot.services.ledger.erasing import purge
from bot.services.ledger.replaying import (
    INLINE_FACTS_MAX,
    Correction,
    Outcome,
    Rebuilt,
    rebuild,
    rebuild_from_scratch,
    replay_or_restart,
)
from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import OutdatedError, VersionedAccount
from bot.store import causes
from bot.store.facts import Fact
from engine.account.state import Notice
from engine.records import USAGE_KINDS, Record
from engine.times import YEAR


class Undone(NamedTuple):
    records: list[Record]  # the first few
    size: int
    imported: bool


def current_balance(sim: Sim) -> int:
    """The balance as stored, in a state that this release can read."""
    try:
        return sim.account.balance
    except OutdatedError as outdated:
        return _recompute(sim, outdated)


def catch_up(sim: Sim) -> int:
    """Apply what has fallen due, as every use of an account must; return the balance before."""
    before = current_balance(sim)
    sim.versioned.advance(max(sim.now, sim.account.now), sim.newest)
    return before


def _recompute(sim: Sim, outdated: OutdatedError) -> int:
    """Replace the state that another release has stored, and return the balance."""
    sim.versioned = VersionedAccount.load(sim.versions, None)
    if sim.facts.count(INLINE_FACTS_MAX) == INLINE_FACTS_MAX:
        rebuilt = sim.compute_or_restart(rebuild_from_scratch, outdated.now)
    else:
        rebuilt = rebuild_from_scratch(sim, outdated.now)
    sim.versioned = VersionedAccount.load(sim.versions, rebuilt.state)
    if sim.account.prepaid and sim.account.balance != outdated.balance:
        rebuilt.side_effects.earlier_balance = outdated.balance
    if not sim.household.read_only:
        adopt(sim, rebuilt)
    return sim.account.balance


def enter(
    sim: Sim, records: Sequence[Record], message_id: int = 0, old: Sequence[Fact] = ()
) -> Outcome:
    """Store records as one entry, or in place of the entry `old`. If one is refused, none is."""
    if sim.has_hidden_facts:
        sim.await_or_restart("purge", partial(purge, sim_id=sim.id))
    entry = old[0].entry if old else sim.last_entry + 1
    version = old[0].version if old else sim.newest
    in_order = sorted(enumerate(records), key=lambda pair: pair[1].time)
    facts = [Fact(record, entry, n, version, message_id) for n, record in in_order]
    rebuilt = None
    if old or facts[0].record.time < sim.account.now:
        rebuilt = _rebuild(sim, Correction(facts, entry if old else 0))
    outcome = rebuilt.outcome if rebuilt else _append(sim, facts)
    if outcome.refusal:
        return outcome
    if old:
        sim.facts.remove_entry(entry)
    sim.last_entry, sim.has_unsaved_facts = max(entry, sim.last_entry), True
    sim.facts.add(facts)
    if rebuilt:
        adopt(sim, rebuilt)
    else:
        sim.facts.mark(outcome.purchases, fee_paid=True)
    return outcome


def _append(sim: Sim, facts: Sequence[Fact]) -> Outcome:
    versioned, outcome = sim.versioned, Outcome()
    if any(fact.record.kind not in USAGE_KINDS for fact in facts):
        # An event can be refused, and then nothing may have changed.
        versioned = VersionedAccount.load(sim.versions, versioned.dump())
    checkpoint = versioned.checkpoint_before(facts[0])
    for fact in facts:
        outcome.apply(versioned, fact)
    if outcome.refusal:
        return outcome
    if versioned is not sim.versioned:
        _replace_account(sim, versioned, versioned.account.notices)
    if checkpoint:
        sim.facts.replace_checkpoints(checkpoint.time - 1, [checkpoint])
        causes.prune(sim.connection, sim.id, sim.now - 2 * YEAR)
    return outcome


def _rebuild(sim: Sim, correction: Correction) -> Rebuilt:
    return replay_or_restart(sim, correction.first_change(sim), rebuild, correction)


def adopt(sim: Sim, rebuilt: Rebuilt) -> None:
    """Make a rebuilt account the stored one. Its new facts must have been written."""
    versioned, now = VersionedAccount.load(sim.versions, rebuilt.state), sim.account.now
    # The sweep may have moved on while the worker process was replaying.
    versioned.advance(max(now, versioned.account.now), sim.newest)
    sim.account.notices[:] = (n for n in sim.account.notices if n.time < rebuilt.changed_at)
    _replace_account(sim, versioned, rebuilt.notices + versioned.account.notices)
    sim.facts.replace_checkpoints(rebuilt.resumed_at, rebuilt.checkpoints)
    sim.facts.mark(rebuilt.outcome.purchases, fee_paid=True)
    sim.facts.mark(rebuilt.replaced, replaced_by=sim.last_entry)
    sim.has_unsaved_facts |= bool(rebuilt.changed_at or rebuilt.outcome.purchases)
    if rebuilt.side_effects:
        sim.side_effects.append(rebuilt.side_effects)
    still_true = {notice.cause for notice in sim.account.notices}
    causes.withdraw(sim.connection, sim.id, rebuilt.changed_at, still_true)


def _replace_account(sim: Sim, versioned: VersionedAccount, notices: list[Notice]) -> None:
    versioned.account.notices = sim.account.notices + notices
    versioned.repriced = sim.versioned.repriced
    sim.versioned = versioned


def undo(sim: Sim) -> Undone | None:
    """Take the last entry back, if there is one."""
    return remove(sim, sim.last_entry) if sim.last_entry else None


def remove(sim: Sim, entry: int) -> Undone:
    """Take an entry out. Only the last one may be a large import, whose facts are hidden first."""
    # An import's facts are numbered in time order.
    facts, size = sim.facts.of_entry(entry, 10), sim.facts.last_of_entry(entry).position + 1
    adopt(sim, _rebuild(sim, Correction(removed=entry)))
    if facts[0].imported:
        sim.facts.restore_replaced_by(entry)
    if size > INLINE_FACTS_MAX:
        sim.has_hidden_facts = True
    else:
        sim.facts.remove_entry(entry)
    if entry == sim.last_entry:
        sim.last_entry = sim.facts.entry_before(entry)
    return Undone([fact.record for fact in facts], size, facts[0].imported)
