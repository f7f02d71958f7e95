"""Handled messages, so that an edit finds its SIM and an unchanged text is ignored."""

from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select
from sqlalchemy.dialects import postgresql, sqlite

from bot.store.tables import MESSAGES
from bot.store.writes import write


class HandledMessage(NamedTuple):
    checksum: int  # of its text
    sim_number: int


_FIND = select(MESSAGES.c.checksum, MESSAGES.c.sim_number).where(
    MESSAGES.c.chat_id == bindparam("chat"), MESSAGES.c.message_id == bindparam("message")
)
_REMEMBER = {
    name: insert.on_conflict_do_update(
        index_elements=["chat_id", "message_id"],
        set_={"checksum": insert.excluded.checksum, "sim_number": insert.excluded.sim_number},
    )
    for name, dialect in (("sqlite", sqlite), ("postgresql", postgresql))
    for insert in [dialect.insert(MESSAGES)]
}


def find(connection: Connection, chat_id: int, message_id: int) -> HandledMessage | None:
    row = connection.execute(_FIND, {"chat": chat_id, "message": message_id}).first()
    return HandledMessage(*row) if row else None


def remember(
    connection: Connection, chat_id: int, message_id: int, checksum: int, sim_number: int
) -> None:
    row = {"chat_id": chat_id, "message_id": message_id}
    row |= {"checksum": checksum, "sim_number": sim_number}
    write(connection, _REMEMBER[connection.dialect.name], row)
