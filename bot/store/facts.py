"""A SIM's facts in replay order, and the checkpoints between them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, func, select, tuple_

from bot.store.tables import CHECKPOINTS, FACTS, IS_READING
from bot.store.writes import write
from engine.records import Kind, Record
from engine.times import NEVER

# A fact's entry, and its position in that entry.
FactKey = tuple[int, int]


class Fact(NamedTuple):
    """A stored record. An entry is all the facts of one message or import."""

    record: Record
    entry: int
    position: int
    # The newest tariff version when it was entered.
    version: int
    message_id: int = 0
    imported: bool = False
    # The entry whose figures stand in for this fact, or 0.
    replaced_by: int = 0

    @property
    def key(self) -> FactKey:
        return self.entry, self.position

    @property
    def order(self) -> tuple[int, int, int]:
        """Facts of the same second replay in the order in which they were entered."""
        return self.record.time, self.entry, self.position

    @property
    def as_typed(self) -> Record:
        """The record without the marks that the ledger has added."""
        return self.record._replace(settled=False, fee_paid=False)


class Checkpoint(NamedTuple):
    """The account after every fact before `time`. Without a state it is the very start."""

    time: int = 0
    state: str | None = None


_KINDS = {kind.value: kind for kind in Kind}
_WIDTH = len(Record._fields)
_NAMES = (*Record._fields, *Fact._fields[1:])
_MINE = FACTS.c.sim_id == bindparam("sim")
_SHOWN = FACTS.c.entry <= bindparam("last")
_SELECT = select(*(FACTS.c[name] for name in _NAMES)).where(_MINE)
_ORDER = FACTS.c.time, FACTS.c.entry, FACTS.c.position
_RANGE = (
    _SHOWN,
    FACTS.c.time >= bindparam("start"),
    FACTS.c.time < bindparam("end"),
    (FACTS.c.replaced_by == 0) | (FACTS.c.replaced_by == bindparam("restored")),
)
_FORWARD = _SELECT.where(*_RANGE).order_by(*_ORDER)
_BACKWARD = _SELECT.where(*_RANGE).order_by(*(c.desc() for c in _ORDER)).limit(bindparam("count"))
# Without the order, SQLite would go through all of a SIM's facts by their entry.
_COUNT = select(func.count()).select_from(_BACKWARD.with_only_columns(FACTS.c.time).subquery())
_READINGS = _FORWARD.where(IS_READING).order_by(None).order_by(FACTS.c.time)
_INSERT = FACTS.insert().inline()
_MARK = FACTS.update().where(
    _MINE, FACTS.c.entry == bindparam("of_entry"), FACTS.c.position == bindparam("at_position")
)
_CHECKPOINT = (
    select(CHECKPOINTS.c.time, CHECKPOINTS.c.state)
    .where(CHECKPOINTS.c.sim_id == bindparam("sim"), CHECKPOINTS.c.time <= bindparam("time"))
    .order_by(CHECKPOINTS.c.time.desc())
    .limit(1)
)


def _fact(row: Sequence[Any]) -> Fact:
    return Fact(Record(row[0], _KINDS[row[1]], *row[2:_WIDTH]), *row[_WIDTH:])


class Facts:
    """One SIM's facts. Those of entries after `last_entry` are hidden, and so are replaced ones."""

    def __init__(self, connection: Connection, sim_id: int, last_entry: int) -> None:
        self._connection, self._sim_id = connection, sim_id
        self._keys = {"sim": sim_id, "last": last_entry, "start": 0, "end": NEVER, "restored": 0}

    def _read(self, query: Any, **keys: int) -> Iterator[Fact]:
        return map(_fact, self._connection.execute(query, self._keys | keys))

    def between(self, start: int = 0, end: int = NEVER, *, restored: int = 0) -> Iterator[Fact]:
        """Facts in replay order, including those that the entry `restored` has replaced."""
        return self._read(_FORWARD, start=start, end=end, restored=restored)

    def latest(self, count: int, start: int = 0, end: int = NEVER) -> list[Fact]:
        """Newest first."""
        return list(self._read(_BACKWARD, start=start, end=end, count=count))

    def readings(self, start: int = 0) -> list[Fact]:
        """The balance readings, oldest first."""
        return list(self._read(_READINGS, start=start))

    def count(self, limit: int, start: int = 0, end: int = NEVER) -> int:
        """It stops counting at `limit`, so its cost does not grow with the history."""
        keys = self._keys | {"start": start, "end": end, "count": limit}
        return int(self._connection.execute(_COUNT, keys).scalar_one())

    def of_entry(self, entry: int, count: int) -> list[Fact]:
        query = _SELECT.where(FACTS.c.entry == entry, FACTS.c.replaced_by == 0)
        return list(self._read(query.order_by(FACTS.c.position).limit(count)))

    def last_of_entry(self, entry: int) -> Fact:
        query = _SELECT.where(FACTS.c.entry == entry).order_by(FACTS.c.position.desc()).limit(1)
        return next(self._read(query))

    def of_message(self, message_id: int) -> list[Fact]:
        """The facts that a message entered, also those that a bill has replaced since."""
        # An import is one entry, so looking at each entry's first fact skips most of them.
        first = FACTS.c.position == 0, FACTS.c.message_id == message_id
        query = select(FACTS.c.entry).where(_MINE, _SHOWN, *first).limit(1)
        entry = self._connection.scalar(query, self._keys)
        facts = _SELECT.where(FACTS.c.entry == entry).order_by(FACTS.c.position).limit(100)
        return [] if entry is None else list(self._read(facts))

    def entry_before(self, entry: int) -> int:
        """The number of the entry before this one, or 0. Removed entries leave gaps."""
        query = select(func.max(FACTS.c.entry)).where(_MINE, FACTS.c.entry < entry)
        return self._connection.scalar(query, self._keys) or 0

    def earliest_after(self, entry: int) -> int:
        """The time of the earliest fact that was entered after this entry, or NEVER."""
        return self._earliest(FACTS.c.entry > entry)

    def earliest_replaced_by(self, entry: int) -> int:
        """The time of the earliest fact that this entry has replaced, or NEVER."""
        return self._earliest(FACTS.c.replaced_by == entry)

    def _earliest(self, condition: Any) -> int:
        query = select(func.min(FACTS.c.time)).where(_MINE, _SHOWN, condition)
        return self._connection.scalar(query, self._keys) or NEVER

    def add(self, facts: Iterable[Fact]) -> None:
        rows = [
            dict(zip(_NAMES, (*fact.record, *fact[1:]), strict=True), sim_id=self._sim_id)
            for fact in facts
        ]
        write(self._connection, _INSERT, *rows)

    def mark(self, keys: Iterable[FactKey], **values: int) -> None:
        """Set `fee_paid` or `replaced_by` on these facts."""
        rows = [{"sim": self._sim_id, "of_entry": e, "at_position": p, **values} for e, p in keys]
        if rows:
            self._connection.execute(_MARK, rows)

    def restore_replaced_by(self, entry: int) -> None:
        query = FACTS.update().where(_MINE, FACTS.c.replaced_by == entry).values(replaced_by=0)
        self._connection.execute(query, {"sim": self._sim_id})

    def remove_entry(self, entry: int) -> None:
        self._connection.execute(FACTS.delete().where(_MINE, FACTS.c.entry == entry), self._keys)

    def purge_hidden(self, count: int) -> int:
        """Remove up to `count` hidden facts, and say how many there were."""
        key = FACTS.c.entry, FACTS.c.position
        hidden = select(*key).where(_MINE, ~_SHOWN).limit(count)
        query = FACTS.delete().where(_MINE, tuple_(*key).in_(hidden))
        return self._connection.execute(query, self._keys).rowcount

    def checkpoint(self, time: int) -> Checkpoint:
        """The last checkpoint at or before `time`."""
        row = self._connection.execute(_CHECKPOINT, {"sim": self._sim_id, "time": time}).first()
        return Checkpoint(*row) if row else Checkpoint()

    def replace_checkpoints(self, after: int, checkpoints: Sequence[Checkpoint]) -> None:
        mine = CHECKPOINTS.c.sim_id == self._sim_id
        self._connection.execute(CHECKPOINTS.delete().where(mine, CHECKPOINTS.c.time > after))
        if rows := [each._asdict() | {"sim_id": self._sim_id} for each in checkpoints]:
            self._connection.execute(CHECKPOINTS.insert().inline(), rows)
