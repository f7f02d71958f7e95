"""The heartbeat of a running bot, and the check that reads it from another process."""

import socket
import time
from contextlib import closing

from sqlalchemy import Connection, select

from bot.settings import Settings, SetupError
from bot.store import migrations
from bot.store.database import Database
from bot.store.queue_tables import HEARTBEAT

BEAT_SECONDS = 10
SILENCE_SECONDS_MAX = 60
_FORGOTTEN_SECONDS = 86400


def beat(connection: Connection, settings: Settings, now: int, problem: str | None) -> None:
    """Written to the database, so that a fresh beat also shows that writing works."""
    sign_off(connection, settings)
    connection.execute(HEARTBEAT.delete().where(HEARTBEAT.c.time < now - _FORGOTTEN_SECONDS))
    row = {"worker": _worker(settings), "time": now, "problem": problem}
    connection.execute(HEARTBEAT.insert(), row)


def sign_off(connection: Connection, settings: Settings) -> None:
    connection.execute(HEARTBEAT.delete().where(HEARTBEAT.c.worker == _worker(settings)))


def healthy(settings: Settings, now: int | None = None) -> str | None:
    """None if the bot with these settings runs well on this machine, else the cause."""
    query = select(HEARTBEAT).where(HEARTBEAT.c.worker == _worker(settings))
    try:
        database = Database(settings.database_url, migrate=False)
        with closing(database), database.reading() as connection:
            row = connection.execute(query).first() if migrations.revision(connection) else None
    except SetupError as error:
        return str(error)
    if row is None:
        return "The bot is not running."
    silence = (int(time.time()) if now is None else now) - row.time
    if silence > SILENCE_SECONDS_MAX:
        return f"The bot has given no sign of life for {silence} seconds."
    if silence < -SILENCE_SECONDS_MAX:
        return "The bot has given no sign of life since the clock was set back."
    return str(row.problem) if row.problem else None


def _worker(settings: Settings) -> str:
    return f"{socket.gethostname()}:{settings.webhook_port}"
