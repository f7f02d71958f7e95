"""The rows of people, their chats and their SIMs."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, bindparam, func, or_, select

from bot.store import ahead
from bot.store.tables import CHATS, CHECKPOINTS, FACTS, MESSAGES, NOTICES, PERSONS, SIMS, VERSIONS
from bot.store.writes import fetch, write

# Telegram's ids have 52 bits and the terminal's user is 2**53, so the bits above are ours.
_SIM_ID_STEP = 2**54
SIM_NUMBER_MAX = 500


class PersonRow(NamedTuple):
    id: int
    language: str = "en"
    settings: str = "{}"
    last_sim_number: int = 1


class ChatRow(NamedTuple):
    id: int
    dialog: str = "{}"
    selected_sim: int = 1


class SimRow(NamedTuple):
    id: int
    person_id: int
    number: int = 1
    name: str = ""
    settings: str = "{}"
    state: str | None = None
    wake_at: int | None = None
    next_due: int | None = None
    last_entry: int = 0
    has_hidden_facts: bool = False


AnyRow = PersonRow | ChatRow | SimRow


class HouseholdRows(NamedTuple):
    """A person with their chat and SIMs. They are stored together, so none is ever missing."""

    person: PersonRow
    chat: ChatRow
    sims: tuple[SimRow, ...]
    # The newest tariff version, which every use of the rows needs. None if they are not stored.
    newest_version: int | None = None

    @property
    def each(self) -> tuple[AnyRow, ...]:
        return self.person, self.chat, *self.sims


_TABLE_OF: dict[type[AnyRow], Table] = {PersonRow: PERSONS, ChatRow: CHATS, SimRow: SIMS}
_CHAT_AT = len(PersonRow._fields)
_SIM_AT = _CHAT_AT + len(ChatRow._fields)

# Built once, because building a statement costs more than running it.
_HOUSEHOLDS = (
    select(
        *(table.c[name] for row, table in _TABLE_OF.items() for name in row._fields),
        select(func.max(VERSIONS.c.id)).scalar_subquery(),
    )
    .join_from(PERSONS, CHATS, CHATS.c.id == PERSONS.c.id)
    .join(SIMS, SIMS.c.person_id == PERSONS.c.id)
)
_READ = _HOUSEHOLDS.where(PERSONS.c.id == bindparam("person"))
_LOCK = _READ.with_for_update(of=[PERSONS, CHATS, SIMS])
_LOCK_FREE = (
    _HOUSEHOLDS.where(PERSONS.c.id.in_(bindparam("persons", expanding=True)))
    .order_by(PERSONS.c.id)
    .with_for_update(of=[PERSONS, CHATS, SIMS], skip_locked=True)
)
_INSERT = {row: table.insert().inline() for row, table in _TABLE_OF.items()}
_UPDATE = {
    row: table.update().where(table.c.id == bindparam("key")) for row, table in _TABLE_OF.items()
}
_DUE = (
    select(SIMS.c.person_id)
    .where(SIMS.c.next_due <= bindparam("now"))
    .order_by(SIMS.c.next_due)
    .limit(bindparam("count"))
)


def blank_sim(person_id: int, number: int) -> SimRow:
    """A SIM without entries. Its id follows from owner and number; the first has its owner's."""
    return SimRow(person_id + (number - 1) * _SIM_ID_STEP, person_id, number)


def blank(person_id: int) -> HouseholdRows:
    """What someone starts with whom the bot has not met."""
    return HouseholdRows(PersonRow(person_id), ChatRow(person_id), (blank_sim(person_id, 1),))


def _household(rows: Sequence[Sequence[Any]]) -> HouseholdRows:
    first, sims = rows[0], sorted(SimRow(*row[_SIM_AT:-1]) for row in rows)
    return HouseholdRows(
        PersonRow(*first[:_CHAT_AT]), ChatRow(*first[_CHAT_AT:_SIM_AT]), tuple(sims), first[-1]
    )


def find(connection: Connection, person_id: int, *, lock: bool) -> HouseholdRows | None:
    locked: HouseholdRows | None = ahead.take(connection, PERSONS, person_id)
    if locked:
        return locked
    rows = fetch(connection, _LOCK if lock else _READ, {"person": person_id})
    return _household(rows) if rows else None


def lock_free(connection: Connection, person_ids: Collection[int]) -> list[HouseholdRows]:
    """Lock and return those of the households that no other worker holds."""
    rows = connection.execute(_LOCK_FREE, {"persons": list(person_ids)})
    return [_household(list(same)) for _, same in groupby(rows, key=lambda row: row[0])]


def due(connection: Connection, now: int, count: int) -> list[int]:
    """The owners of the `count` SIMs that have been due the longest."""
    return list(dict.fromkeys(connection.scalars(_DUE, {"now": now, "count": count})))


def sim_count(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(SIMS)).scalar_one()


def all_person_ids(connection: Connection) -> list[int]:
    return list(connection.scalars(select(PERSONS.c.id).order_by(PERSONS.c.id)))


def insert(connection: Connection, row: AnyRow) -> None:
    write(connection, _INSERT[type(row)], row._asdict())


def update(connection: Connection, before: AnyRow, row: AnyRow) -> None:
    """Write the columns that differ. SQLite would rewrite the index of any other that is named."""
    columns = zip(row._fields, before, row, strict=True)
    changed = {name: new for name, old, new in columns if new != old}
    write(connection, _UPDATE[type(row)], {"key": row.id, **changed})


def update_sim(connection: Connection, sim_id: int, **values: object) -> None:
    connection.execute(_UPDATE[SimRow], {"key": sim_id, **values})


def lock_last_entry(connection: Connection, sim_id: int) -> int | None:
    """Lock a SIM's row and return its last entry; None if the SIM is gone."""
    return connection.scalar(select(SIMS.c.last_entry).where(SIMS.c.id == sim_id).with_for_update())


def postpone(connection: Connection, person_id: int, time: int) -> None:
    """Keep the sweep away from a person's SIMs until `time`."""
    sooner = SIMS.c.person_id == person_id, SIMS.c.next_due < time
    connection.execute(SIMS.update().where(*sooner).values(next_due=time))


def wake_holders(connection: Connection, product_ids: Iterable[str], time: int) -> None:
    """Make the sweep look at every SIM that holds a product whose id begins so; "" means any."""
    holds = [SIMS.c.state.contains(f'"key":"{name}', autoescape=True) for name in product_ids]
    if holds:
        later = or_(SIMS.c.next_due.is_(None), SIMS.c.next_due > time)
        connection.execute(SIMS.update().where(later, or_(*holds)).values(next_due=time))


def erase_sim(connection: Connection, sim_id: int) -> None:
    for table in (FACTS, CHECKPOINTS, NOTICES):
        connection.execute(table.delete().where(table.c.sim_id == sim_id))
    connection.execute(SIMS.delete().where(SIMS.c.id == sim_id))


def erase_person(connection: Connection, person_id: int) -> None:
    """Remove a person and their chat, once their SIMs are erased."""
    connection.execute(MESSAGES.delete().where(MESSAGES.c.chat_id == person_id))
    for table in (CHATS, PERSONS):
        connection.execute(table.delete().where(table.c.id == person_id))


def counts(connection: Connection, now: int) -> dict[str, int]:
    sims = select(func.count()).select_from(SIMS)
    queries = {
        "users": select(func.count()).select_from(PERSONS),
        "accounts": sims.where(SIMS.c.state.is_not(None)),
        "overdue": sims.where(SIMS.c.next_due < now - 60),
        "entries": select(func.coalesce(func.sum(SIMS.c.last_entry), 0)),
    }
    return {name: connection.execute(query).scalar_one() for name, query in queries.items()}
