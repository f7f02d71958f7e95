"""The statements that every update makes: compiled once, and sent to PostgreSQL together.

A round trip costs more than such a write. So it waits for the transaction's next statement or its
end, and travels with the others. No statement can tell, except that an error comes later.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from sqlalchemy import ClauseElement, Connection, Delete, Insert, Update, exc
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.sql.compiler import SQLCompiler

_Values = tuple[Any, ...]
_WAITING = "tarifbot.writes"
_DIALECTS = {
    "sqlite": sqlite.dialect(),
    "postgresql": postgresql.dialect(paramstyle="format"),  # type: ignore[no-untyped-call]
}


@dataclass
class _Waiting:
    # The writes of the work in hand, one for each table.
    parts: dict[object, tuple[str, _Values]] = field(default_factory=dict)
    # Those of earlier works in the same transaction, by their statement.
    finished: dict[str, list[_Values]] = field(default_factory=dict)
    # The savepoint to set before anything of the work in hand is sent.
    savepoint: str | None = None

    def take_parts(self) -> tuple[str, _Values]:
        *others, last = (sql for sql, _ in self.parts.values())
        values = tuple(value for _, row in self.parts.values() for value in row)
        self.parts.clear()
        named = ", ".join(f"part{number} AS ({sql})" for number, sql in enumerate(others))
        return f"WITH {named} {last}" if others else last, values


def write(
    connection: Connection, statement: Insert | Update | Delete, *rows: Mapping[str, Any]
) -> None:
    """Run a constant statement for each row. The driver gets the values as they are."""
    if not rows:
        return
    sql, names = _compiled(statement, connection.dialect.name, tuple(rows[0]))
    values = [tuple([row[name] for name in names]) for row in rows]
    if connection.dialect.name == "sqlite":
        # SQLAlchemy's share of the call would be larger than SQLite's.
        connection.connection.cursor().executemany(sql, values)
    elif len(rows) > 1 or _WAITING not in connection.info:
        connection.exec_driver_sql(sql, values)
    else:
        # The parts of one statement run in any order, and do not see each other's changes.
        if statement.table in connection.info[_WAITING].parts:
            send_waiting(connection)
        connection.info[_WAITING].parts[statement.table] = sql, values[0]


def fetch(
    connection: Connection, statement: ClauseElement, keys: Mapping[str, Any]
) -> Sequence[Sequence[Any]]:
    """The rows of a constant statement, as the driver gives them."""
    sql, names = _compiled(statement, connection.dialect.name, tuple(keys))
    values = tuple([keys[name] for name in names])
    if connection.dialect.name == "sqlite":
        cursor = connection.connection.cursor()
        cursor.execute(sql, values)
        return cursor.fetchall()
    return connection.exec_driver_sql(sql, values).all()


@contextmanager
def gathered(connection: Connection) -> Iterator[None]:
    """Let the block's writes wait. Its engine must call `send_waiting` before each statement."""
    # Asked for now, since a connection that is lost in the block no longer hands it out.
    info = connection.info
    info[_WAITING] = _Waiting()
    try:
        yield
        send_waiting(connection)
    finally:
        info.pop(_WAITING, None)


@contextmanager
def apart(connection: Connection, savepoint: str) -> Iterator[None]:
    """One of several independent works within `gathered`. If it raises, only it is undone.

    A work whose writes can all wait needs no round trip, not even for its savepoint. An error of
    the database may be another work's, so after one the whole transaction must be given up.
    """
    waiting: _Waiting = connection.info[_WAITING]
    waiting.savepoint = savepoint
    try:
        yield
    except Exception as error:
        waiting.parts.clear()
        if waiting.savepoint is None and not isinstance(error, exc.DBAPIError):
            connection.exec_driver_sql(f"ROLLBACK TO {savepoint}")
        raise
    finally:
        waiting.savepoint = None
    if waiting.parts:
        sql, values = waiting.take_parts()
        waiting.finished.setdefault(sql, []).append(values)


def send_waiting(connection: Connection, *_: object) -> None:
    waiting: _Waiting | None = connection.info.get(_WAITING)
    if waiting is None:
        return
    # All is taken first, since each of these statements calls this function again.
    finished, savepoint = waiting.finished, waiting.savepoint
    waiting.finished, waiting.savepoint = {}, None
    own = waiting.take_parts() if waiting.parts else None
    for sql, rows in finished.items():
        connection.exec_driver_sql(sql, rows)
    if savepoint:
        connection.exec_driver_sql(f"SAVEPOINT {savepoint}")
    if own:
        connection.exec_driver_sql(*own)


def drop_waiting(connection: Connection) -> None:
    if waiting := connection.info.get(_WAITING):
        waiting.parts.clear()


@cache
def _compiled(
    statement: ClauseElement, database: str, columns: tuple[str, ...]
) -> tuple[str, Sequence[str]]:
    """The SQL with placeholders by position, and their names."""
    compiled = statement.compile(dialect=_DIALECTS[database], column_keys=list(columns))
    assert isinstance(compiled, SQLCompiler)
    return str(compiled), compiled.positiontup or ()
