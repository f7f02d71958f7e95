"""Locks that workers hold across transactions, and lose when they die."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from enum import IntEnum
from pathlib import Path

from sqlalchemy import Connection, text

from bot.settings import SetupError
from bot.store.database import Database, reporting_outages
from bot.store.file_lock import FileLock

# A process that was just killed may need a moment to let go.
_HANDOVER_SECONDS = 1.0
_TAKE_AND_RELEASE = text(
    "SELECT"
    " ARRAY(SELECT key FROM unnest(CAST(:new AS bigint[])) AS key WHERE pg_try_advisory_lock(key)),"
    " ARRAY(SELECT pg_advisory_unlock(key) FROM unnest(CAST(:spare AS bigint[])) AS key)"
)


class Role(IntEnum):
    """What only one process may be. The keys lie above every user id."""

    RUNNER = 2**62
    TERMINAL = 2**62 + 1
    SENDER = 2**62 + 2


class Locks:
    """PostgreSQL's advisory locks, on a connection of their own."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._connection: Connection | None = None
        self._held: set[int] = set()
        self._turn = threading.RLock()

    def hold(self, wanted: set[int]) -> set[int]:
        """Release all others, try to take these, and return those now held."""
        with self._turn, reporting_outages():
            try:
                connection = self._connection = self._connection or self._database.session()
                keys = {"new": list(wanted - self._held), "spare": list(self._held - wanted)}
                # Also run for no keys: it shows that the connection, and so the locks, still live.
                taken = connection.execute(_TAKE_AND_RELEASE, keys).scalar_one()
                self._held = self._held & wanted | set(taken)
            except BaseException:
                self.close()
                raise
            return set(self._held)

    def close(self) -> None:
        with self._turn:
            if self._connection is not None:
                # Back in the pool, the connection would keep its locks.
                self._connection.invalidate()
                self._connection.close()
            self._connection, self._held = None, set()


@contextmanager
def exclusively(database: Database, role: Role, refusal: str) -> Iterator[None]:
    """Be the only process in this role, or raise SetupError with `refusal`."""
    with ExitStack() as stack:
        if database.path:
            lock = FileLock(Path(f"{database.path}-{role.name.lower()}"), _HANDOVER_SECONDS)
            try:
                stack.enter_context(stack.enter_context(closing(lock)).held())
            except sqlite3.OperationalError:
                raise SetupError(refusal) from None
        else:
            locks = stack.enter_context(closing(Locks(database)))
            if not locks.hold({role.value}):
                time.sleep(_HANDOVER_SECONDS)
                if not locks.hold({role.value}):
                    raise SetupError(refusal)
        yield
