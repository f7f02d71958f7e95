"""Updates that are stored and not yet handled."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from sqlalchemy import Connection, Table, bindparam, func, select
from sqlalchemy.dialects import postgresql, sqlite

from bot.settings import TERMINAL_USER
from bot.store import accounts, ahead, outbox
from bot.store.database import scrub_after_commit
from bot.store.queue_tables import INBOX, SEEN
from bot.store.tables import PERSONS
from bot.store.writes import fetch, write

# Telegram gives up on an update after a day.
SEEN_SECONDS = 7 * 86400
_IDS_PER_QUERY = 5000


class Arrival(NamedTuple):
    digest: bytes
    user_id: int
    # None if there is nothing to handle.
    payload: str | None
    # Whether the user now blocks the bot; None if the update does not tell.
    blocked: bool | None


class StoredUpdate(NamedTuple):
    id: int
    user_id: int
    received: int
    attempts: int
    payload: str
    has_successor: bool


_USER_IDS = INBOX.c.user_id.in_(bindparam("ids", expanding=True))
_SEE = {
    "sqlite": sqlite.insert(SEEN).on_conflict_do_nothing().returning(SEEN.c.digest),
    "postgresql": postgresql.insert(SEEN).on_conflict_do_nothing().returning(SEEN.c.digest),
}
_INSERT = INBOX.insert().inline()
_REMOVE = INBOX.delete().where(INBOX.c.id == bindparam("row"))
_REMOVED = _REMOVE.returning(INBOX.c.id)
_LOCK_FREE = (
    select(INBOX.c.id)
    .where(INBOX.c.id.in_(bindparam("ids", expanding=True)))
    .with_for_update(skip_locked=True)
)
_ENDS = (
    select(func.min(INBOX.c.id).label("oldest"), func.max(INBOX.c.id).label("newest"))
    .where(_USER_IDS)
    .group_by(INBOX.c.user_id)
    .subquery()
)
_OLDEST = (
    select(INBOX, _ENDS.c.newest > _ENDS.c.oldest)
    .join(_ENDS, INBOX.c.id == _ENDS.c.oldest)
    .order_by(INBOX.c.id)
)


def store(connection: Connection, arrivals: Sequence[Arrival], now: int) -> None:
    """Queue the updates that have not been stored before, in the order given."""
    if not arrivals:
        return
    unique = {arrival.digest: arrival for arrival in arrivals}
    # Sorted, so that two workers storing the same updates cannot deadlock.
    seen = [{"digest": digest, "time": now} for digest in sorted(unique)]
    new = set(connection.execute(_SEE[connection.dialect.name], seen).scalars())
    fresh = [arrival for digest, arrival in unique.items() if digest in new]
    rows = [
        {"user_id": each.user_id, "received": now, "attempts": 0, "payload": each.payload}
        for each in fresh
        if each.payload is not None
    ]
    write(connection, _INSERT, *rows)
    blocked = {each.user_id: each.blocked for each in fresh if each.blocked is not None}
    outbox.resume(connection, [user_id for user_id in blocked if not blocked[user_id]])
    for user_id in filter(blocked.get, blocked):
        outbox.suspend(connection, user_id)


def backlog(connection: Connection, *, terminal: bool) -> dict[int, int]:
    """The id of each waiting user's oldest update, longest wait first."""
    oldest = func.min(INBOX.c.id)
    mine = INBOX.c.user_id == TERMINAL_USER if terminal else INBOX.c.user_id != TERMINAL_USER
    query = select(INBOX.c.user_id, oldest).where(mine).group_by(INBOX.c.user_id).order_by(oldest)
    return {row[0]: row[1] for row in connection.execute(query)}


def oldest(connection: Connection, user_ids: Collection[int]) -> list[StoredUpdate]:
    """The next update of each of these users."""
    return [StoredUpdate(*row) for row in connection.execute(_OLDEST, {"ids": list(user_ids)})]


def following(connection: Connection, update: StoredUpdate) -> Sequence[str]:
    """The payloads of the next few updates of the same user."""
    later = select(INBOX.c.payload).where(INBOX.c.user_id == update.user_id, INBOX.c.id > update.id)
    return connection.scalars(later.order_by(INBOX.c.id).limit(20)).all()


def remove(connection: Connection, row_id: int) -> bool:
    """False if the update was finished or erased meanwhile."""
    if ahead.take(connection, INBOX, row_id):
        write(connection, _REMOVE, {"row": row_id})
        return True
    return bool(fetch(connection, _REMOVED, {"row": row_id}))


@contextmanager
def locked_together(connection: Connection, updates: Sequence[StoredUpdate]) -> Iterator[set[int]]:
    """Lock updates and their users' households without waiting. Yields the ids that got both."""
    free = set(connection.scalars(_LOCK_FREE, {"ids": [each.id for each in updates]}))
    households = accounts.lock_free(connection, [each.user_id for each in updates])
    rows: dict[tuple[Table, int], object] = {(PERSONS, h.person.id): h for h in households}
    ready = {each.id for each in updates if each.id in free and (PERSONS, each.user_id) in rows}
    with ahead.holding(connection, rows | {(INBOX, row_id): True for row_id in ready}):
        yield ready


def count_attempt(connection: Connection, row_id: int) -> None:
    change = INBOX.update().where(INBOX.c.id == row_id).values(attempts=INBOX.c.attempts + 1)
    connection.execute(change)


def forget(connection: Connection, user_id: int) -> None:
    """Erase a user's queued updates. Their digests stay, so that none of them comes back."""
    connection.execute(INBOX.delete().where(INBOX.c.user_id == user_id))
    scrub_after_commit(connection)


def prune(connection: Connection, now: int) -> None:
    connection.execute(SEEN.delete().where(SEEN.c.time < now - SEEN_SECONDS))
    scrub_after_commit(connection)


def waiting(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(INBOX)).scalar_one()


def users_waiting(connection: Connection, user_ids: Iterable[int]) -> set[int]:
    """Those of the users who have an update queued or in hand."""
    ids, query = list(user_ids), select(INBOX.c.user_id).where(_USER_IDS).distinct()
    found: set[int] = set()
    for start in range(0, len(ids), _IDS_PER_QUERY):
        found.update(connection.scalars(query, {"ids": ids[start : start + _IDS_PER_QUERY]}))
    return found
