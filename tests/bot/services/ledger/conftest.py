import os
import shutil
from contextlib import closing
from functools import cache

import pytest

from bot.services.ledger.sim import _worker_versions
from bot.store.database import Database
from tests.support.ledger import START, Ledger, enter, prepaid


@pytest.fixture(scope="session")
def blank_database(tmp_path_factory):
    """Migrating takes longer than a test, so each test gets a copy of this file."""
    path = tmp_path_factory.mktemp("ledger") / "blank.db"
    with closing(Database(f"sqlite:///{path}")) as database:
        Ledger(database).add_version(START)
    return path


@cache
def database_at(path):
    """One for each process, since a new one would compile all SQL statements again."""
    path.parent.mkdir()
    path.touch()
    return Database(f"sqlite:///{path}", migrate=False)


@pytest.fixture
def ledger(blank_database):
    database = database_at(blank_database.parent / str(os.getpid()) / "ledger.db")
    shutil.copy(blank_database, database.path)
    with closing(database):
        yield Ledger(database)
    # Slow work has connections of its own, and remembers the tariff versions.
    _worker_versions(database.url).database.close()
    _worker_versions.cache_clear()
    for file in database.path.parent.iterdir():
        file.unlink()


@pytest.fixture
def sim(ledger):
    """In an open transaction: congstar Prepaid (entry 1) with 20 € (entry 2)."""
    with ledger.sim() as opened:
        enter(opened, *prepaid())
        yield opened


@pytest.fixture
def checkpoint_every(monkeypatch):
    return lambda count: monkeypatch.setattr(
        "bot.services.ledger.versioned.CHECKPOINT_EVERY", count
    )


@pytest.fixture
def long_from(monkeypatch):
    """Sets how many facts are too many for a transaction."""

    def set_limit(count):
        for module in ("entries", "erasing", "replaying"):
            monkeypatch.setattr(f"bot.services.ledger.{module}.INLINE_FACTS_MAX", count)

    return set_limit
