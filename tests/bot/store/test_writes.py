"""Writes that wait for company on PostgreSQL behave as if each had run at once."""

import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import event, exc

from bot.store import accounts, messages, outbox
from bot.store.accounts import ChatRow
from bot.store.database import Database, savepoint
from tests.support.postgres import database_url as database_url
from tests.support.postgres import postgres_url as postgres_url

DUPLICATE = (exc.IntegrityError, sqlite3.IntegrityError)


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as database:
        yield database


def test_writes_keep_their_order_and_are_seen_by_the_next_query(database):
    with database.writing() as connection:
        for checksum in (1, 2, 3):
            messages.remember(connection, 7, 1, checksum, 1)
            outbox.put(connection, checksum, "sendMessage", {})
        assert messages.find(connection, 7, 1).checksum == 3
        outbox.put(connection, 4, "sendDocument", {}, file=("a", b"\x00%s"))
    with database.reading() as connection:
        calls = outbox.next_messages(connection, [], 10, terminal=False)
    assert [call.chat_id for call in calls] == [1, 2, 3, 4]
    assert calls[-1].file == b"\x00%s"


def test_a_failing_last_write_fails_its_transaction_and_no_later_one(database):
    with database.writing() as connection:
        accounts.insert(connection, ChatRow(7))
    with pytest.raises(DUPLICATE), database.writing() as connection:
        outbox.put(connection, 7, "sendMessage", {})
        accounts.insert(connection, ChatRow(7))
    with database.writing() as connection:
        assert outbox.waiting(connection) == 0


def test_a_savepoint_takes_back_its_own_writes_only(database):
    with database.writing() as connection:
        accounts.insert(connection, ChatRow(7))
        outbox.put(connection, 7, "sendMessage", {})
        with pytest.raises(DUPLICATE), savepoint(connection):
            accounts.insert(connection, ChatRow(7))
        with pytest.raises(ValueError, match="cannot send"), savepoint(connection):
            outbox.put(connection, 8, "sendMessage", {})
            outbox.put(connection, 8, "sendDice", {})
        assert outbox.waiting(connection) == 1


def test_writes_to_different_tables_share_a_round_trip(postgres_url):
    statements = []
    with closing(Database(postgres_url)) as database, database.writing() as connection:
        event.listen(connection, "after_cursor_execute", lambda *call: statements.append(call[2]))
        accounts.insert(connection, ChatRow(7))
        messages.remember(connection, 7, 1, 1, 1)
        outbox.put(connection, 7, "sendMessage", {})
    assert len(statements) == 1
