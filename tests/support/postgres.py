"""Fresh databases for tests. PostgreSQL is used when TARIFBOT_TEST_POSTGRES_URL names a server."""

import os
import uuid
from contextlib import contextmanager

import pytest
from sqlalchemy import create_engine

from bot.store.database import parse_url


@contextmanager
def fresh_postgres():
    """Yield the URL of an empty database and drop it afterwards; skip without a server."""
    server = os.environ.get("TARIFBOT_TEST_POSTGRES_URL")
    if not server:
        pytest.skip("TARIFBOT_TEST_POSTGRES_URL is not set")
    name, url = f"tarifbot_{uuid.uuid4().hex}", parse_url(server)
    engine = create_engine(url, isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
    try:
        yield url.set(drivername="postgresql", database=name).render_as_string(hide_password=False)
    finally:
        with engine.connect() as connection:
            connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
        engine.dispose()


@pytest.fixture
def postgres_url():
    with fresh_postgres() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request, tmp_path):
    """Runs a test once on each kind of database."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'bot.db'}"
    else:
        with fresh_postgres() as url:
            yield url
