"""Tariff versions, and small values that all workers share."""

import json

from sqlalchemy import Connection, func, select

from bot.store.tables import MARKERS, VERSIONS

_LOCK = (0x74617269, 1)


def lock(connection: Connection) -> None:
    """One worker at a time may change versions or markers. SQLite has one writer anyway."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(*_LOCK)))


def timeline(connection: Connection) -> list[tuple[int, str]]:
    """Each version's time and digest. Versions are numbered from 1."""
    query = select(VERSIONS.c.time, VERSIONS.c.digest).order_by(VERSIONS.c.id)
    return [(row[0], row[1]) for row in connection.execute(query)]


def files(connection: Connection, version: int) -> dict[str, str]:
    text = connection.execute(select(VERSIONS.c.files).where(VERSIONS.c.id == version)).scalar_one()
    return dict(json.loads(text))


def add(
    connection: Connection, version: int, time: int, digest: str, texts: dict[str, str]
) -> None:
    row = {"id": version, "time": time, "digest": digest, "files": json.dumps(texts)}
    connection.execute(VERSIONS.insert(), row)


def marker(connection: Connection, key: str) -> str:
    return connection.scalar(select(MARKERS.c.value).where(MARKERS.c.key == key)) or ""


def set_marker(connection: Connection, key: str, value: str) -> None:
    connection.execute(MARKERS.delete().where(MARKERS.c.key == key))
    connection.execute(MARKERS.insert(), {"key": key, "value": value})
