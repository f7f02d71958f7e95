"""Backups. Each is a SQLite file, so one made on either kind of database restores into both."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, Table, literal, select

from bot.settings import SetupError
from bot.store import migrations
from bot.store.database import Database, StorageError, reporting_outages, sqlite_url
from bot.store.file_lock import create_private
from bot.store.queue_tables import HEARTBEAT, METADATA

# Few enough that rows with files in them fit into memory.
_ROWS_PER_BATCH = 200


def backup(url: str, target: Path) -> None:
    """Write one consistent snapshot, also while the bot runs. The target appears whole or not."""
    if target.exists():
        raise SetupError(f"{target} exists already. Choose another name.")
    with closing(Database(url, migrate=False)) as source, _scratch(target.parent) as copy:
        with source.reading() as connection:
            if migrations.revision(connection) is None:
                raise SetupError("The database holds no tarifbot data.")
            if source.path:
                _copy_pages(connection, copy)
            elif migrations.is_current(connection):
                with closing(Database(sqlite_url(copy))) as file, file.writing() as writing:
                    _copy_rows(connection, writing)
            else:
                raise SetupError("The database is older than this tarifbot. Start the bot once.")
        # One plain file, which can be read from a read-only folder too.
        with reporting_outages(), closing(sqlite3.connect(copy)) as finished:
            finished.execute("PRAGMA journal_mode = DELETE")
        os.replace(copy, target)


def restore(source: Path, url: str) -> None:
    """Fill an empty database in one transaction. An older backup is migrated on the way."""
    with _scratch(None) as copy:
        _copy_checked(source, copy)
        with (
            closing(Database(sqlite_url(copy))) as file,
            closing(Database(url)) as target,
            file.reading() as reading,
            target.writing() as writing,
        ):
            if any(writing.scalar(select(literal(1)).select_from(t).limit(1)) for t in _tables()):
                raise SetupError(
                    "The database is not empty. Point TARIFBOT_DATABASE_URL at a new one."
                )
            _copy_rows(reading, writing)
            if target.path is None:
                _advance_sequences(writing)


@contextmanager
def _scratch(parent: Path | None) -> Iterator[Path]:
    try:
        with TemporaryDirectory(prefix=".tarifbot-", dir=parent) as folder:
            create_private(Path(folder, "copy.db"))
            yield Path(folder, "copy.db")
    except OSError as error:
        place = parent or "the temporary folder"
        raise SetupError(f"Cannot write to {place}: {error.strerror}") from None


def _copy_checked(source: Path, copy: Path) -> None:
    if not source.is_file():
        raise SetupError(f"There is no backup at {source}.")
    try:
        with (
            closing(Database(sqlite_url(source), migrate=False)) as file,
            file.reading() as reading,
        ):
            if migrations.revision(reading) is None:
                raise SetupError(f"{source} is not a tarifbot backup.")
            if reading.exec_driver_sql("PRAGMA quick_check").scalar() != "ok":
                raise SetupError(f"{source} is damaged.")
            _copy_pages(reading, copy)
    except StorageError as error:
        cause = str(error).partition(": ")[2]
        raise SetupError(f"{source} cannot be read as a backup: {cause}") from None


def _copy_pages(source: Connection, target: Path) -> None:
    driver = source.connection.driver_connection
    assert isinstance(driver, sqlite3.Connection)
    with closing(sqlite3.connect(target)) as copy:
        driver.backup(copy)


def _tables() -> list[Table]:
    return [table for table in METADATA.sorted_tables if table is not HEARTBEAT]


def _copy_rows(source: Connection, target: Connection) -> None:
    for table in _tables():
        rows = source.execute(select(table).execution_options(yield_per=_ROWS_PER_BATCH))
        for batch in rows.mappings().partitions():
            target.execute(table.insert(), [dict(row) for row in batch])


def _advance_sequences(connection: Connection) -> None:
    """PostgreSQL would otherwise hand out the ids of the restored rows again."""
    for table in _tables():
        if (column := table.autoincrement_column) is not None:
            sequence = f"pg_get_serial_sequence('{table.name}', '{column.name}')"
            connection.exec_driver_sql(
                f'SELECT setval({sequence}, max("{column.name}")) FROM "{table.name}"'
            )
