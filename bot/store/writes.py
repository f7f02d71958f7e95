"""The writes that every update makes: compiled once, and sent to PostgreSQL together.

A round trip costs more than such a write. So it waits for the transaction's next statement or its
end, and travels with the others. No statement can tell, except that an error comes later.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from sqlalchemy import Connection, Insert, Update
from sqlalchemy.dialects import postgresql, sqlite

_WAITING = "tarifbot.writes"
_DIALECTS = {
    "sqlite": sqlite.dialect(),
    "postgresql": postgresql.dialect(paramstyle="format"),  # type: ignore[no-untyped-call]
}


def write(connection: Connection, statement: Insert | Update, *rows: Mapping[str, Any]) -> None:
    """Run a constant statement for each row. The driver gets the values as they are."""
    if not rows:
        return
    sql, names = _compiled(statement, connection.dialect.name, tuple(rows[0]))
    values = [tuple(row[name] for name in names) for row in rows]
    if connection.dialect.name == "sqlite":
        # SQLAlchemy's share of the call would be larger than SQLite's.
        connection.connection.cursor().executemany(sql, values)
    elif len(rows) > 1 or _WAITING not in connection.info:
        connection.exec_driver_sql(sql, values)
    else:
        # The parts of one statement run in any order, and do not see each other's changes.
        if statement.table in connection.info[_WAITING]:
            send_waiting(connection)
        connection.info[_WAITING][statement.table] = sql, values[0]


@contextmanager
def gathered(connection: Connection) -> Iterator[None]:
    """Let the block's writes wait. Its engine must call `send_waiting` before each statement."""
    # Asked for now, since a connection that is lost in the block no longer hands it out.
    info = connection.info
    info[_WAITING] = {}
    try:
        yield
        send_waiting(connection)
    finally:
        info.pop(_WAITING, None)


def send_waiting(connection: Connection, *_: object) -> None:
    if not (waiting := connection.info.get(_WAITING)):
        return
    *others, last = (sql for sql, _ in waiting.values())
    values = tuple(value for _, row in waiting.values() for value in row)
    waiting.clear()
    parts = ", ".join(f"part{number} AS ({sql})" for number, sql in enumerate(others))
    connection.exec_driver_sql(f"WITH {parts} {last}" if others else last, values)


def drop_waiting(connection: Connection) -> None:
    connection.info.get(_WAITING, {}).clear()


@cache
def _compiled(
    statement: Insert | Update, database: str, columns: tuple[str, ...]
) -> tuple[str, Sequence[str]]:
    """The SQL with placeholders by position, and their names."""
    compiled = statement.compile(dialect=_DIALECTS[database], column_keys=list(columns))
    return str(compiled), compiled.positiontup or ()
