"""On PostgreSQL several users' updates share a transaction, and each still stands alone."""

import asyncio
from contextlib import closing

import pytest
from sqlalchemy import event, exc

from bot.delivery.queues.writer import Writer
from bot.store import accounts, inbox, outbox
from bot.store.accounts import ChatRow
from bot.store.database import Database
from tests.support.postgres import postgres_url as postgres_url

USERS = (1, 2, 3, 4)


class Group:
    """Known users with one stored update each."""

    def __init__(self, database, writer):
        self.database, self.writer = database, writer
        with database.writing() as connection:
            for user in USERS:
                for row in accounts.blank(user).each:
                    accounts.insert(connection, row)
            inbox.store(connection, [inbox.Arrival(bytes([u]), u, "{}", None) for u in USERS], 0)
            self.updates = inbox.oldest(connection, USERS)

    def finish(self, then):
        """Each update answers its user, and then does what `then` holds for that user."""

        def submit(update):
            def work(connection):
                assert inbox.remove(connection, update.id)
                rows = accounts.find(connection, update.user_id, lock=True)
                outbox.put(connection, update.user_id, "sendMessage", {})
                then.get(update.user_id, lambda _: None)(connection)
                return rows

            return self.writer.finish(update, work)

        return [submit(update) for update in self.updates]

    def answered_and_waiting(self):
        with self.database.reading() as connection:
            calls = outbox.next_messages(connection, [], 10, terminal=False)
            assert outbox.waiting(connection) == len(calls)
            return {call.chat_id for call in calls}, inbox.users_waiting(connection, USERS)


@pytest.fixture
async def group(postgres_url):
    with closing(Database(postgres_url)) as database, closing(Writer(database)) as writer:
        yield Group(database, writer)


def fail(_):
    raise ValueError("no")


def fail_after_a_query(connection):
    fail(outbox.waiting(connection))


async def test_a_group_takes_three_statements(group):
    statements = []
    with group.database.session() as session:
        event.listen(session.engine, "after_cursor_execute", lambda *call: statements.append(call))
    await asyncio.gather(*group.finish({}))
    assert len(statements) == 3
    assert group.answered_and_waiting() == (set(USERS), set())


async def test_a_failing_update_takes_back_its_own_writes_only(group):
    await asyncio.wait(futures := group.finish({2: fail_after_a_query, 3: fail}))
    assert [bool(future.exception()) for future in futures] == [False, True, True, False]
    assert group.answered_and_waiting() == ({1, 4}, {2, 3})


async def test_a_write_that_the_database_refuses_fails_only_its_update(group):
    def duplicate(connection):
        accounts.insert(connection, ChatRow(1))

    await asyncio.wait(futures := group.finish({2: duplicate, 3: outbox.waiting}))
    assert isinstance(futures[1].exception(), exc.IntegrityError)
    assert group.answered_and_waiting() == ({1, 3, 4}, {2})


async def test_a_locked_user_holds_up_nobody_else(group):
    with group.database.writing() as connection:
        accounts.find(connection, 1, lock=True)
        first, *others = group.finish({})
        await asyncio.gather(*others)
        assert not first.done()
    await first
    assert group.answered_and_waiting() == (set(USERS), set())


async def test_an_update_sees_what_an_earlier_one_did_to_its_rows(group):
    def rename(connection):
        accounts.update_sim(connection, 2, name="Lena")

    _, second, *_ = await asyncio.gather(*group.finish({1: rename}))
    assert second.sims[0].name == "Lena"
