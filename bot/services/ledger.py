"""Changes a user's facts: adds an entry, corrects one, takes the last one back."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection

from bot.job import Workspace
from bot.services.books import Books, OutdatedError
from bot.services.replaying import BY_ORDER, INLINE_FACTS_MAX, Outcome, Rebuilt, is_long, rebuild
from bot.services.session import Session
from bot.store import accounts, inbox, outbox
from bot.store.facts import Fact, Facts
from engine.account.state import Notice
from engine.times import YEAR
from engine.usage.record import USAGE_KINDS, Record

# Long writes go in transactions of this many facts, so that other users' replies fit between.
CHUNK = 500


class Undone(NamedTuple):
    records: list[Record]  # the first few
    size: int
    imported: bool


def catch_up(session: Session) -> int:
    """Settle what has fallen due, as every use of an account must; return the balance before."""
    try:
        before = session.account.balance
    except OutdatedError:
        # With nothing to resume from, the replay starts at the first fact.
        session.books = Books.load(session.versions, None)
        adopt(session, session.offload(rebuild, 0, session.now))
        before = session.account.balance
    session.books.advance(max(session.now, session.account.now), session.newest)
    return before


def settle_before_reading(session: Session, record: Record) -> Record:
    """A balance that the provider showed already contains all that happened before it."""
    moves_money = record.kind in USAGE_KINDS or record.kind == "topup"
    if moves_money and record.time < session.account.last_reading:
        return record._replace(settled=True)
    return record


def enter(
    session: Session, records: Sequence[Record], message_id: int = 0, old: Sequence[Fact] = ()
) -> Outcome:
    """Store records as one entry, or in place of the entry `old`. If one is refused, none is."""
    if session.has_hidden_facts:
        session.wait_for("purge", partial(purge, user_id=session.id))
    entry = old[0].entry if old else session.last_entry + 1
    version = old[0].version if old else session.newest
    if old and [fact.record.time for fact in old] == [record.time for record in records]:
        # A reading taken since then contains the entry, and the replay will meet that reading.
        pairs = zip(records, old, strict=True)
        records = [record._replace(settled=fact.record.settled) for record, fact in pairs]
    else:
        records = [settle_before_reading(session, record) for record in records]
    facts = sorted(
        (Fact(record, entry, n, version, message_id) for n, record in enumerate(records)),
        key=BY_ORDER,
    )
    if old or facts[0].record.time < session.account.now:
        time = min(fact.record.time for fact in (*facts, *old))
        rebuilt = _rebuild(session, time, facts, entry if old else 0)
        outcome = rebuilt.outcome
        if not outcome.refusal:
            adopt(session, rebuilt)
    else:
        outcome = _append(session, facts)
    if not outcome.refusal:
        if old:
            session.facts.remove_entry(entry)
        session.last_entry = max(entry, session.last_entry)
        session.facts.add(facts)
    return outcome


def _append(session: Session, facts: Sequence[Fact]) -> Outcome:
    books, outcome = session.books, Outcome()
    if any(fact.record.kind not in USAGE_KINDS for fact in facts):
        # An event can be refused, and then nothing may have changed.
        books = Books.load(session.versions, books.dump())
    checkpoint = books.checkpoint_before(facts[0])
    for fact in facts:
        outcome.apply(books, fact)
    if outcome.refusal:
        return outcome
    if books is not session.books:
        _replace_books(session, books, books.account.notices)
    if checkpoint:
        session.facts.replace_checkpoints(checkpoint[0] - 1, [checkpoint])
        accounts.prune_causes(session.connection, session.id, session.now - 2 * YEAR)
    return outcome


def _rebuild(session: Session, time: int, added: Sequence[Fact], without: int) -> Rebuilt:
    until = session.account.now
    if is_long(session, time):
        return session.offload(rebuild, time, until, added, without)
    return rebuild(session, time, until, added, without)


def adopt(session: Session, rebuilt: Rebuilt) -> None:
    """Make a rebuilt account the stored one."""
    books, now = Books.load(session.versions, rebuilt.state), session.account.now
    # The sweep may have moved on while the worker process was replaying.
    books.advance(max(now, books.account.now), session.newest)
    session.account.notices[:] = (n for n in session.account.notices if n.time < rebuilt.changed_at)
    _replace_books(session, books, rebuilt.notices + books.account.notices)
    session.facts.replace_checkpoints(rebuilt.resumed_at, rebuilt.checkpoints)
    causes = {notice.cause for notice in session.account.notices}
    accounts.withdraw_causes(session.connection, session.id, rebuilt.changed_at, causes)


def _replace_books(session: Session, books: Books, notices: list[Notice]) -> None:
    books.account.notices = session.account.notices + notices
    books.repriced = session.books.repriced
    session.books = books


def undo(session: Session) -> Undone | None:
    if not (entry := session.last_entry):
        return None
    # An entry's facts are numbered in time order.
    facts, size = session.facts.of_entry(entry, 10), session.facts.last_of_entry(entry).position + 1
    adopt(session, _rebuild(session, min(fact.record.time for fact in facts), (), entry))
    if size > INLINE_FACTS_MAX:
        session.has_hidden_facts = True
    else:
        session.facts.remove_entry(entry)
    session.last_entry -= 1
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


def erase(session: Session) -> None:
    """Remove everything about the user, queued updates and messages included."""
    user_id = session.id

    def hide(connection: Connection) -> None:
        empty = {"state": None, "next_due": None, "last_entry": 0, "has_hidden_facts": True}
        accounts.update(connection, user_id, **empty)
        Facts(connection, user_id, 0).replace_checkpoints(-1, [])

    async def clear_out(workspace: Workspace) -> None:
        await workspace.write(hide)
        await purge(workspace, user_id)

    if session.has_hidden_facts or session.facts.count(INLINE_FACTS_MAX) == INLINE_FACTS_MAX:
        session.wait_for("erase", clear_out)
    accounts.erase(session.connection, user_id)
    inbox.forget(session.connection, user_id)
    outbox.forget(session.connection, user_id)
    session.erased = True
