"""Checks that each stored account is what its facts give."""

import json
from collections.abc import Iterator

from bot.services import ledger
from bot.services.books import Books
from bot.services.replaying import rebuild
from bot.services.session import Session
from bot.services.versions import Versions
from bot.store import accounts
from bot.store.database import Database, StorageError
from engine.times import NEVER


def _comparable(books: Books) -> dict[str, object]:
    state = json.loads(books.dump())
    # How far the last checkpoint lies back depends on the order of entry, and changes no figure.
    return dict(state, books=state["books"][:-1])


def differences(session: Session, next_due: int | None) -> list[str]:
    """Names of what differs. A replay from the first fact also tests the checkpoint in use."""
    if not session.last_entry:
        return []
    stored = _comparable(session.books)
    found = set()
    checkpoint = session.facts.checkpoint(NEVER)
    for label, (start, state) in (("", (0, None)), ("checkpoint: ", checkpoint)):
        books = Books.load(session.versions, state)
        for fact in session.facts.between(start):
            books.apply(fact)
        books.advance(session.account.now, session.books.version)
        found |= {label + key for key, value in _comparable(books).items() if stored[key] != value}
    if (next_due or NEVER) > session.account.due:
        found.add("next_due")
    return sorted(found)


def verify(database: Database, *, repair: bool = False) -> Iterator[tuple[int, list[str]]]:
    """Each user with their differences, if any. It runs beside a live bot."""
    versions = Versions(database)
    with database.reading() as connection:
        user_ids = accounts.all_ids(connection)
    for user_id in user_ids:
        with database.reading() as connection:
            if not (found := accounts.find(connection, user_id, lock=False)):
                continue
            try:
                problems = differences(Session(connection, versions, *found, 0), found[0].next_due)
            except StorageError:
                raise
            except Exception as error:
                problems = [f"unreadable ({type(error).__name__})"]
        if problems and repair:
            _repair(database, versions, user_id)
        yield user_id, problems


def _repair(database: Database, versions: Versions, user_id: int) -> None:
    with database.writing() as connection:
        session = Session.open(connection, versions, user_id, 0)
        session.books = Books.load(versions, None)
        # Up to the last fact only: the sweep brings it to the present, and tells what is new.
        ledger.adopt(session, rebuild(session, 0, 0))
        session.save()
