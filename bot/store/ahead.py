"""Rows that one query has locked for a whole group of updates, until their update asks for them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Table

_AHEAD = "tarifbot.ahead"


@contextmanager
def holding(connection: Connection, rows: Mapping[tuple[Table, int], object]) -> Iterator[None]:
    """Hand out these rows, by table and id. The engine must call `notice` before each statement."""
    info = connection.info
    info[_AHEAD] = dict(rows)
    try:
        yield
    finally:
        del info[_AHEAD]


def take(connection: Connection, table: Table, row_id: int) -> Any:
    """None if the caller must ask the database."""
    return connection.info.get(_AHEAD, {}).pop((table, row_id), None)


def notice(connection: Connection, _cursor: object, statement: str, *_: object) -> None:
    """These statements may change anyone's rows, as a reload of the tariffs does."""
    if statement.startswith(("UPDATE", "DELETE")):
        connection.info.get(_AHEAD, {}).clear()
