"""Changes a user's facts: adds an entry, corrects one, takes the last one back."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection

from bot.job import Workspace
from bot.services.ledger.replaying import (
    BY_ORDER,
    INLINE_FACTS_MAX,
    Outcome,
    Rebuilt,
    is_long,
    rebuild,
)
from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import OutdatedError, VersionedAccount
from bot.store import accounts, inbox, outbox
from bot.store.facts import Fact, Facts
from engine.account.state import Notice
from engine.records import USAGE_KINDS, Record
from engine.times import YEAR

# Long writes go in transactions of this many facts, so that other users' replies fit between.
CHUNK = 500


class Undone(NamedTuple):
    records: list[Record]  # the first few
    size: int
    imported: bool


def catch_up(sim: Sim) -> int:
    """Settle what has fallen due, as every use of an account must; return the balance before."""
    try:
        before = sim.account.balance
    except OutdatedError:
        # With nothing to resume from, the replay starts at the first fact.
        sim.versioned = VersionedAccount.load(sim.versions, None)
        adopt(sim, sim.offload(rebuild, 0, sim.now))
        before = sim.account.balance
    sim.versioned.advance(max(sim.now, sim.account.now), sim.newest)
    return before


def settle_before_reading(sim: Sim, record: Record) -> Record:
    """A balance that the provider showed already contains all that happened before it."""
    moves_money = record.kind in USAGE_KINDS or record.kind == "topup"
    if moves_money and record.time < sim.account.last_reading:
        return record._replace(settled=True)
    return record


def enter(
    sim: Sim, records: Sequence[Record], message_id: int = 0, old: Sequence[Fact] = ()
) -> Outcome:
    """Store records as one entry, or in place of the entry `old`. If one is refused, none is."""
    if sim.has_hidden_facts:
        sim.wait_for("purge", partial(purge, user_id=sim.id))
    entry = old[0].entry if old else sim.last_entry + 1
    version = old[0].version if old else sim.newest
    if old and [fact.record.time for fact in old] == [record.time for record in records]:
        # A reading taken since then contains the entry, and the replay will meet that reading.
        pairs = zip(records, old, strict=True)
        records = [record._replace(settled=fact.record.settled) for record, fact in pairs]
    else:
        records = [settle_before_reading(sim, record) for record in records]
    facts = sorted(
        (Fact(record, entry, n, version, message_id) for n, record in enumerate(records)),
        key=BY_ORDER,
    )
    if old or facts[0].record.time < sim.account.now:
        time = min(fact.record.time for fact in (*facts, *old))
        rebuilt = _rebuild(sim, time, facts, entry if old else 0)
        outcome = rebuilt.outcome
        if not outcome.refusal:
            adopt(sim, rebuilt)
    else:
        outcome = _append(sim, facts)
    if not outcome.refusal:
        if old:
            sim.facts.remove_entry(entry)
        sim.last_entry = max(entry, sim.last_entry)
        sim.facts.add(facts)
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
        sim.facts.replace_checkpoints(checkpoint[0] - 1, [checkpoint])
        accounts.prune_causes(sim.connection, sim.id, sim.now - 2 * YEAR)
    return outcome


def _rebuild(sim: Sim, time: int, added: Sequence[Fact], without: int) -> Rebuilt:
    until = sim.account.now
    if is_long(sim, time):
        return sim.offload(rebuild, time, until, added, without)
    return rebuild(sim, time, until, added, without)


def adopt(sim: Sim, rebuilt: Rebuilt) -> None:
    """Make a rebuilt account the stored one."""
    versioned, now = VersionedAccount.load(sim.versions, rebuilt.state), sim.account.now
    # The sweep may have moved on while the worker process was replaying.
    versioned.advance(max(now, versioned.account.now), sim.newest)
    sim.account.notices[:] = (n for n in sim.account.notices if n.time < rebuilt.changed_at)
    _replace_account(sim, versioned, rebuilt.notices + versioned.account.notices)
    sim.facts.replace_checkpoints(rebuilt.resumed_at, rebuilt.checkpoints)
    causes = {notice.cause for notice in sim.account.notices}
    accounts.withdraw_causes(sim.connection, sim.id, rebuilt.changed_at, causes)


def _replace_account(sim: Sim, versioned: VersionedAccount, notices: list[Notice]) -> None:
    versioned.account.notices = sim.account.notices + notices
    versioned.repriced = sim.versioned.repriced
    sim.versioned = versioned


def undo(sim: Sim) -> Undone | None:
    if not (entry := sim.last_entry):
        return None
    # An entry's facts are numbered in time order.
    facts, size = sim.facts.of_entry(entry, 10), sim.facts.last_of_entry(entry).position + 1
    adopt(sim, _rebuild(sim, min(fact.record.time for fact in facts), (), entry))
    if size > INLINE_FACTS_MAX:
        sim.has_hidden_facts = True
    else:
        sim.facts.remove_entry(entry)
    sim.last_entry -= 1
    return Undone([fact.record for fact in facts], size, facts[0].imported)


async def purge(workspace: Workspace, user_id: int) -> None:
    """Remove hidden facts: those of an undone import, or of one that a crash cut short."""

    def chunk(connection: Connection) -> bool:
        if not (found := accounts.find(connection, user_id, lock=True)):
            return False
        more = Facts(connection, user_id, found[0].last_entry).purge_hidden(CHUNK) == CHUNK
        if not more:
            accounts.update(connection, user_id, has_hidden_facts=False)
        return more

    while await workspace.write(chunk):
        pass


def erase(sim: Sim) -> None:
    """Remove everything about the user, queued updates and messages included."""
    user_id = sim.id

    def hide(connection: Connection) -> None:
        empty = {"state": None, "next_due": None, "last_entry": 0, "has_hidden_facts": True}
        accounts.update(connection, user_id, **empty)
        Facts(connection, user_id, 0).replace_checkpoints(-1, [])

    async def clear_out(workspace: Workspace) -> None:
        await workspace.write(hide)
        await purge(workspace, user_id)

    if sim.has_hidden_facts or sim.facts.count(INLINE_FACTS_MAX) == INLINE_FACTS_MAX:
        sim.wait_for("erase", clear_out)
    accounts.erase(sim.connection, user_id)
    inbox.forget(sim.connection, user_id)
    outbox.forget(sim.connection, user_id)
    sim.erased = True
