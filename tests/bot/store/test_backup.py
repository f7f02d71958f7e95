from contextlib import closing, nullcontext

import pytest
from sqlalchemy import select

from bot.settings import SetupError
from bot.store import inbox, outbox
from bot.store.backup import backup, restore
from bot.store.database import Database
from bot.store.queue_tables import METADATA
from bot.store.tables import PERSONS
from tests.support.postgres import database_url as database_url
from tests.support.postgres import fresh_postgres


def fill(database, key):
    with database.writing() as connection:
        connection.execute(PERSONS.insert(), {"id": 2**51 + key, "language": "de"})
        inbox.store(connection, [inbox.Arrival(bytes([key]), 1, "{}", False)], 100)
        outbox.put(connection, 1, "sendDocument", {"caption": "ä"}, file=("a", b"\0\xff"))


def contents(database):
    with database.reading() as connection:
        return {name: connection.execute(select(t)).all() for name, t in METADATA.tables.items()}


@pytest.mark.parametrize("into", ["sqlite", "postgres"])
def test_a_backup_of_a_live_database_restores_into_either_kind(database_url, tmp_path, into):
    file = tmp_path / "backups" / "monday.db"
    file.parent.mkdir()
    with closing(Database(database_url)) as live:
        fill(live, 1)
        expected = contents(live)
        with live.writing() as unfinished:
            outbox.put(unfinished, 2, "sendMessage", {})
            backup(database_url, file)
    new = fresh_postgres() if into == "postgres" else nullcontext(f"sqlite:///{tmp_path}/new.db")
    with new as url:
        restore(file, url)
        with closing(Database(url)) as restored:
            assert contents(restored) == expected
            fill(restored, 2)
        with pytest.raises(SetupError, match="not empty"):
            restore(file, url)
    assert (list(file.parent.iterdir()), file.stat().st_mode & 0o777) == ([file], 0o600)


def test_mistakes_are_named_and_overwrite_nothing(tmp_path):
    url, file = f"sqlite:///{tmp_path}/bot.db", tmp_path / "file"
    with pytest.raises(SetupError, match="no database"):
        backup(url, file)
    with pytest.raises(SetupError, match="no backup"):
        restore(file, url)
    for content, message in [(b"", "not a tarifbot backup"), (b"text" * 99, "cannot be read")]:
        file.write_bytes(content)
        with pytest.raises(SetupError, match=message):
            restore(file, url)
    assert list(tmp_path.iterdir()) == [file]
    Database(url).close()
    with pytest.raises(SetupError, match="exists already"):
        backup(url, file)
    with pytest.raises(SetupError, match="Cannot write"):
        backup(url, tmp_path / "missing" / "file")
