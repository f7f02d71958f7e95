import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import select

from bot.settings import SetupError
from bot.store import outbox
from bot.store.database import Database, parse_url
from bot.store.queue_tables import METADATA
from bot.store.tables import SIMS
from tests.support.postgres import database_url as database_url
from tests.support.process import free_port

SIM = {"id": 2**51, "person_id": 2**51}


def test_the_migrations_make_the_tables_of_the_models(database_url):
    with closing(Database(database_url)) as database, database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []


def test_workers_may_start_together(database_url):
    code = "import sys; from bot.store.database import Database; Database(sys.argv[1]).close()"
    workers = [subprocess.Popen([sys.executable, "-c", code, database_url]) for _ in range(2)]
    assert [worker.wait() for worker in workers] == [0, 0]


def test_concurrent_increments_all_count(database_url):
    def increment(_):
        with database.writing() as connection:
            entry = connection.scalar(select(SIMS.c.last_entry).with_for_update())
            connection.execute(SIMS.update().values(last_entry=entry + 1))

    with closing(Database(database_url)) as database:
        with database.writing() as connection:
            connection.execute(SIMS.insert(), SIM)
        with ThreadPoolExecutor(5) as pool:
            list(pool.map(increment, range(20)))
        with database.reading() as connection:
            assert connection.scalar(select(SIMS.c.last_entry)) == 20


def test_a_reader_keeps_its_snapshot_and_a_failure_rolls_back(database_url):
    with closing(Database(database_url)) as database:
        with database.reading() as reading:
            assert outbox.waiting(reading) == 0
            with database.writing() as connection:
                outbox.put(connection, 1, "sendMessage", {})
            assert outbox.waiting(reading) == 0
        with pytest.raises(ValueError, match="cannot send"), database.writing() as connection:
            outbox.put(connection, 1, "sendMessage", {})
            outbox.put(connection, 1, "sendDice", {})
        with database.reading() as reading:
            assert outbox.waiting(reading) == 1


def test_sqlite_files_are_private_and_durable(tmp_path):
    (tmp_path / "bot.db").touch(0o644)
    with closing(Database(f"sqlite:///{tmp_path}/bot.db")) as database, database.writing() as db:
        pragmas = ("journal_mode", "synchronous", "secure_delete")
        assert [db.exec_driver_sql(f"PRAGMA {each}").scalar() for each in pragmas] == ["wal", 2, 1]
        assert {file.stat().st_mode & 0o777 for file in tmp_path.iterdir()} == {0o600}


def test_a_newer_database_is_refused(database_url):
    with closing(Database(database_url)) as database, database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(SetupError, match="newer tarifbot"):
        Database(database_url)


def test_a_newer_file_stays_untouched(tmp_path):
    path = tmp_path / "bot.db"
    with closing(sqlite3.connect(path)) as file:
        file.executescript("CREATE TABLE alembic_version AS SELECT '9999' AS version_num")
    before = path.read_bytes()
    with pytest.raises(SetupError, match="newer tarifbot"):
        Database(f"sqlite:///{path}")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


def test_unusable_addresses_are_clear_errors_without_the_password(tmp_path):
    (tmp_path / "text").write_text("not a database" * 100)
    urls = ["hush", "mysql://u:hush@127.0.0.1/x", "sqlite://", f"sqlite:///{tmp_path}"]
    urls += [f"sqlite:///{tmp_path}/text", f"postgres://u:hush@127.0.0.1:{free_port()}/x"]
    for url in urls:
        with pytest.raises(SetupError) as error:
            Database(url)
        assert "hush" not in str(error.value)


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg"])
def test_postgres_urls_need_no_driver_name(scheme):
    assert parse_url(f"{scheme}://127.0.0.1/x").drivername == "postgresql+psycopg"


def test_an_old_sqlite_is_refused_by_name(tmp_path, monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))
    with pytest.raises(SetupError, match=r"needs SQLite 3\.35 or later.*3\.34\.1"):
        Database(f"sqlite:///{tmp_path / 'bot.db'}")
