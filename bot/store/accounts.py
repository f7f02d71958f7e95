"""Users' rows, and the causes they have been told about."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, or_, select

from bot.store.tables import ACCOUNTS, CHECKPOINTS, FACTS, NOTICES, VERSIONS


class UserRow(NamedTuple):
    id: int
    language: str
    settings: str = "{}"
    dialog: str = "{}"
    state: str | None = None
    next_due: int | None = None
    last_entry: int = 0
    has_hidden_facts: bool = False


# Built once, because building a statement costs more than running it.
_NEWEST_VERSION = select(func.max(VERSIONS.c.id)).scalar_subquery()
_ROWS = select(*(ACCOUNTS.c[name] for name in UserRow._fields), _NEWEST_VERSION)
_READ = _ROWS.where(ACCOUNTS.c.id == bindparam("user"))
_LOCK = _READ.with_for_update(of=ACCOUNTS)
_INSERT = ACCOUNTS.insert().inline()
_UPDATE = ACCOUNTS.update().where(ACCOUNTS.c.id == bindparam("user"))
_DUE = (
    select(ACCOUNTS.c.id)
    .where(ACCOUNTS.c.next_due <= bindparam("now"))
    .order_by(ACCOUNTS.c.next_due)
    .limit(bindparam("count"))
)
_TOLD = select(NOTICES.c.cause).where(
    NOTICES.c.user_id == bindparam("user"), NOTICES.c.cause.in_(bindparam("causes", expanding=True))
)
_TELL = NOTICES.insert().inline()


def find(connection: Connection, user_id: int, *, lock: bool) -> tuple[UserRow, int] | None:
    """The row, and the newest tariff version, which every use of it needs."""
    row = connection.execute(_LOCK if lock else _READ, {"user": user_id}).first()
    return (UserRow(*row[:-1]), row[-1]) if row else None


def lock_due(connection: Connection, ids: Collection[int], now: int) -> list[tuple[UserRow, int]]:
    """Those that are still due and that no other worker holds."""
    query = _ROWS.where(ACCOUNTS.c.id.in_(ids), ACCOUNTS.c.next_due <= now)
    rows = connection.execute(query.with_for_update(of=ACCOUNTS, skip_locked=True))
    return [(UserRow(*row[:-1]), row[-1]) for row in rows]


def due(connection: Connection, now: int, count: int) -> list[int]:
    return list(connection.scalars(_DUE, {"now": now, "count": count}))


def all_ids(connection: Connection) -> list[int]:
    return list(connection.scalars(select(ACCOUNTS.c.id).order_by(ACCOUNTS.c.id)))


def insert(connection: Connection, row: UserRow) -> None:
    connection.execute(_INSERT, row._asdict())


def update(connection: Connection, user_id: int, **values: object) -> None:
    connection.execute(_UPDATE, {"user": user_id, **values})


def wake_holders(connection: Connection, product_ids: Iterable[str], time: int) -> None:
    """Make the sweep look at every account that holds a product whose id begins so."""
    holds = [ACCOUNTS.c.state.contains(f'"key":"{name}', autoescape=True) for name in product_ids]
    if holds:
        later = or_(ACCOUNTS.c.next_due.is_(None), ACCOUNTS.c.next_due > time)
        connection.execute(ACCOUNTS.update().where(later, or_(*holds)).values(next_due=time))


def erase(connection: Connection, user_id: int) -> None:
    for table in (FACTS, CHECKPOINTS, NOTICES):
        connection.execute(table.delete().where(table.c.user_id == user_id))
    connection.execute(ACCOUNTS.delete().where(ACCOUNTS.c.id == user_id))


def claim_causes(connection: Connection, user_id: int, causes: dict[str, int]) -> set[str]:
    """Note causes with their times, and return those that are new."""
    told = set(connection.scalars(_TOLD, {"user": user_id, "causes": list(causes)}))
    rows = [{"user_id": user_id, "cause": c, "time": t} for c, t in causes.items() if c not in told]
    if rows:
        connection.execute(_TELL, rows)
    return causes.keys() - told


def withdraw_causes(connection: Connection, user_id: int, since: int, keep: set[str]) -> None:
    """Forget warnings that a correction has made untrue, so that they can be given again."""
    warning = or_(NOTICES.c.cause.startswith("allowance "), NOTICES.c.cause.startswith("short "))
    mine = NOTICES.c.user_id == user_id, NOTICES.c.time >= since, warning
    if untrue := set(connection.scalars(select(NOTICES.c.cause).where(*mine))) - keep:
        connection.execute(NOTICES.delete().where(*mine, NOTICES.c.cause.in_(untrue)))


def prune_causes(connection: Connection, user_id: int, before: int) -> None:
    connection.execute(
        NOTICES.delete().where(NOTICES.c.user_id == user_id, NOTICES.c.time < before)
    )


def counts(connection: Connection, now: int) -> dict[str, int]:
    count = select(func.count()).select_from(ACCOUNTS)
    queries = {
        "users": count,
        "accounts": count.where(ACCOUNTS.c.state.is_not(None)),
        "overdue": count.where(ACCOUNTS.c.next_due < now - 60),
        "entries": select(func.coalesce(func.sum(ACCOUNTS.c.last_entry), 0)),
    }
    return {name: connection.execute(query).scalar_one() for name, query in queries.items()}
