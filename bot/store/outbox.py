"""Messages waiting to leave. They are stored in the transaction that caused them."""

import json
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, bindparam, false, func, select
from sqlalchemy.dialects import postgresql, sqlite

from bot.settings import TERMINAL_USER
from bot.store.database import scrub_after_commit
from bot.store.queue_tables import OUTBOX, SUSPENDED
from bot.store.tables import CHATS
from bot.store.writes import write

# The methods that carry a file, and the field it goes in.
FILE_FIELDS = {"sendPhoto": "photo", "sendDocument": "document"}
# These address a query rather than a chat, and do not count as messages.
ANSWERS = frozenset({"answerCallbackQuery", "answerInlineQuery"})
METHODS = {"sendMessage", "editMessageText", "editMessageReplyMarkup", *FILE_FIELDS, *ANSWERS}


class QueuedCall(NamedTuple):
    id: int
    chat_id: int
    bulk: bool
    method: str
    payload: str
    file_name: str | None
    file: bytes | None
    suspended: bool


def _next_messages(terminal: bool) -> Select[*tuple[Any, ...]]:
    turn, first = OUTBOX.alias("turn"), OUTBOX.alias("head")
    chats = (
        select(turn.c.chat_id)
        .where(turn.c.chat_id == TERMINAL_USER if terminal else turn.c.chat_id != TERMINAL_USER)
        .where(turn.c.chat_id.not_in(bindparam("busy", expanding=True)))
        .order_by(turn.c.bulk, turn.c.id)
        .limit(bindparam("count"))
    )
    heads = select(func.min(first.c.id)).where(first.c.chat_id.in_(chats)).group_by(first.c.chat_id)
    return (
        select(OUTBOX, SUSPENDED.c.chat_id.is_not(None))
        .outerjoin(SUSPENDED, SUSPENDED.c.chat_id == OUTBOX.c.chat_id)
        .where(OUTBOX.c.id.in_(heads))
        .order_by(OUTBOX.c.id)
    )


# Built once, because building a statement costs more than running it.
_INSERT = OUTBOX.insert().inline()
_NEXT = {terminal: _next_messages(terminal) for terminal in (False, True)}
_REMOVE = OUTBOX.delete().where(OUTBOX.c.id.in_(bindparam("ids", expanding=True)))
_RESUME = SUSPENDED.delete().where(SUSPENDED.c.chat_id.in_(bindparam("ids", expanding=True)))


def put(
    connection: Connection,
    chat_id: int,
    method: str,
    payload: Mapping[str, Any],
    *,
    file: tuple[str, bytes] | None = None,
    bulk: bool = False,
) -> None:
    """Queue a Bot API call. A bulk message yields to other chats' replies."""
    write(connection, _INSERT, _row(chat_id, method, payload, file, bulk))


def put_many(
    connection: Connection,
    messages: Iterable[tuple[int, str, Mapping[str, Any]]],
    *,
    bulk: bool = True,
) -> None:
    """Queue (chat id, method, payload) triples in one statement."""
    rows = [_row(chat_id, method, payload, None, bulk) for chat_id, method, payload in messages]
    write(connection, _INSERT, *rows)


def _row(
    chat_id: int,
    method: str,
    payload: Mapping[str, Any],
    file: tuple[str, bytes] | None,
    bulk: bool,
) -> dict[str, object]:
    if method not in METHODS or (file and method not in FILE_FIELDS):
        raise ValueError(f"the outbox cannot send this {method}")
    name, content = file or (None, None)
    return {
        "chat_id": chat_id,
        "bulk": bulk,
        "method": method,
        "payload": json.dumps(payload),
        "file_name": name,
        "file": content,
    }


def forget(connection: Connection, user_id: int) -> None:
    """Erase what is queued for a user. What is put afterwards still leaves."""
    connection.execute(OUTBOX.delete().where(OUTBOX.c.chat_id == user_id))
    resume(connection, [user_id])
    scrub_after_commit(connection)


def waiting(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(OUTBOX)).scalar_one()


def next_messages(
    connection: Connection, busy: Collection[int], count: int, *, terminal: bool
) -> list[QueuedCall]:
    """The oldest message of up to `count` chats that are not busy, chats with a reply first."""
    rows = connection.execute(_NEXT[terminal], {"busy": list(busy), "count": count})
    return [QueuedCall(*row) for row in rows]


def next_answers(connection: Connection, chats: Collection[int]) -> list[QueuedCall]:
    """Each chat's oldest answer to a query, even if messages are queued before it."""
    oldest = (
        select(func.min(OUTBOX.c.id))
        .where(OUTBOX.c.chat_id.in_(chats), OUTBOX.c.method.in_(ANSWERS))
        .group_by(OUTBOX.c.chat_id)
    )
    rows = connection.execute(select(OUTBOX, false()).where(OUTBOX.c.id.in_(oldest)))
    return [QueuedCall(*row) for row in rows]


def remove(connection: Connection, ids: Collection[int]) -> None:
    connection.execute(_REMOVE, {"ids": list(ids)})


def drop_bulk(connection: Connection, chat_id: int) -> None:
    connection.execute(OUTBOX.delete().where(OUTBOX.c.chat_id == chat_id, OUTBOX.c.bulk))


def suspend(connection: Connection, chat_id: int) -> None:
    """Stop a chat's bulk messages. Its notices would be stale by the time the user returns."""
    drop_bulk(connection, chat_id)
    # Someone who blocks the bot after /delete must not leave their id behind.
    known = select(CHATS.c.id).where(CHATS.c.id == chat_id)
    insert = sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert
    connection.execute(insert(SUSPENDED).from_select(["chat_id"], known).on_conflict_do_nothing())


def resume(connection: Connection, chat_ids: Collection[int]) -> None:
    if chat_ids:
        connection.execute(_RESUME, {"ids": list(chat_ids)})
