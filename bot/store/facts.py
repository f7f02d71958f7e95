"""A user's facts in replay order, and the checkpoints between them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, bindparam, func, select, tuple_

from bot.store.tables import CHECKPOINTS, FACTS
from engine.records import Record
from engine.times import NEVER


class Fact(NamedTuple):
    record: Record
    entry: int
    position: int
    version: int
    message_id: int = 0
    imported: bool = False

    @property
    def order(self) -> tuple[int, int, int]:
        """Facts of the same second replay in the order in which they were entered."""
        return self.record.time, self.entry, self.position


_WIDTH = len(Record._fields)
_NAMES = (*Record._fields, *Fact._fields[1:])
_MINE = FACTS.c.user_id == bindparam("user")
_SELECT = select(*(FACTS.c[name] for name in _NAMES)).where(_MINE)
_ORDER = FACTS.c.time, FACTS.c.entry, FACTS.c.position
_RANGE = (
    FACTS.c.entry <= bindparam("last"),
    FACTS.c.time >= bindparam("start"),
    FACTS.c.time < bindparam("end"),
)
_FORWARD = _SELECT.where(*_RANGE).order_by(*_ORDER)
_BACKWARD = _SELECT.where(*_RANGE).order_by(*(c.desc() for c in _ORDER)).limit(bindparam("count"))
_COUNT = select(func.count()).select_from(
    select(FACTS.c.time).where(_MINE, *_RANGE).limit(bindparam("count")).subquery()
)
_INSERT = FACTS.insert().inline()
_CHECKPOINT = (
    select(CHECKPOINTS.c.time, CHECKPOINTS.c.state)
    .where(CHECKPOINTS.c.user_id == bindparam("user"), CHECKPOINTS.c.time <= bindparam("time"))
    .order_by(CHECKPOINTS.c.time.desc())
    .limit(1)
)


def _fact(row: Row[Any]) -> Fact:
    return Fact(Record(*row[:_WIDTH]), *row[_WIDTH:])


class Facts:
    """One user's facts. Those of entries after `last_entry` are hidden."""

    def __init__(self, connection: Connection, user_id: int, last_entry: int) -> None:
        self._connection = connection
        self._user = user_id
        self._keys = {"user": user_id, "last": last_entry}

    def between(self, start: int = 0, end: int = NEVER) -> Iterator[Fact]:
        rows = self._connection.execute(_FORWARD, self._keys | {"start": start, "end": end})
        return map(_fact, rows)

    def latest(self, count: int, start: int = 0, end: int = NEVER) -> list[Fact]:
        """Newest first."""
        keys = self._keys | {"start": start, "end": end, "count": count}
        return [_fact(row) for row in self._connection.execute(_BACKWARD, keys)]

    def count(self, limit: int, start: int = 0, end: int = NEVER) -> int:
        """It stops counting at `limit`, so its cost does not grow with the history."""
        keys = self._keys | {"start": start, "end": end, "count": limit}
        return int(self._connection.execute(_COUNT, keys).scalar_one())

    def has_kind(self, kind: str, start: int) -> bool:
        query = select(FACTS.c.time).where(_MINE, *_RANGE, FACTS.c.kind == kind).limit(1)
        return bool(self._connection.scalar(query, self._keys | {"start": start, "end": NEVER}))

    def of_entry(self, entry: int, count: int) -> list[Fact]:
        query = _SELECT.where(FACTS.c.entry == entry).order_by(FACTS.c.position).limit(count)
        return [_fact(row) for row in self._connection.execute(query, self._keys)]

    def last_of_entry(self, entry: int) -> Fact:
        query = _SELECT.where(FACTS.c.entry == entry).order_by(FACTS.c.position.desc()).limit(1)
        return _fact(self._connection.execute(query, self._keys).one())

    def of_message(self, message_id: int) -> list[Fact]:
        # An import is one entry, so looking at each entry's first fact skips most of them.
        first = FACTS.c.position == 0, FACTS.c.entry <= bindparam("last")
        query = select(FACTS.c.entry).where(_MINE, *first, FACTS.c.message_id == message_id)
        entry = self._connection.scalar(query.limit(1), self._keys)
        return [] if entry is None else self.of_entry(entry, 100)

    def add(self, facts: Iterable[Fact]) -> None:
        rows = [
            dict(zip(_NAMES, (*fact.record, *fact[1:]), strict=True), user_id=self._user)
            for fact in facts
        ]
        self._connection.execute(_INSERT, rows)

    def remove_entry(self, entry: int) -> None:
        self._connection.execute(FACTS.delete().where(_MINE, FACTS.c.entry == entry), self._keys)

    def purge_hidden(self, count: int) -> int:
        """Remove up to `count` hidden facts, and say how many there were."""
        key = FACTS.c.entry, FACTS.c.position
        hidden = select(*key).where(_MINE, FACTS.c.entry > bindparam("last")).limit(count)
        query = FACTS.delete().where(_MINE, tuple_(*key).in_(hidden))
        return self._connection.execute(query, self._keys).rowcount

    def checkpoint(self, time: int) -> tuple[int, str | None]:
        """The time and state of the last checkpoint at or before `time`, or the very start."""
        row = self._connection.execute(_CHECKPOINT, {"user": self._user, "time": time}).first()
        return (row[0], row[1]) if row else (0, None)

    def replace_checkpoints(self, after: int, checkpoints: Sequence[tuple[int, str]]) -> None:
        mine = CHECKPOINTS.c.user_id == self._user
        self._connection.execute(CHECKPOINTS.delete().where(mine, CHECKPOINTS.c.time > after))
        if rows := [{"user_id": self._user, "time": t, "state": s} for t, s in checkpoints]:
            self._connection.execute(CHECKPOINTS.insert().inline(), rows)
