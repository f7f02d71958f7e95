import asyncio
import threading
from functools import partial

import pytest
from sqlalchemy import text

from tests.support.counter import count, fail, recorded
from tests.support.postgres import database_url as database_url
from tests.support.postgres import postgres_url as postgres_url
from tests.support.running import start as start
from tests.support.running import telegram as telegram


async def test_a_failing_work_takes_no_other_with_it(start, database_url):
    works = [partial(fail if n % 3 == 0 else count, user=n, word="a") for n in range(60)]
    async with start(database_url) as bot:
        outcomes = await asyncio.gather(*map(bot.workspace.write, works), return_exceptions=True)
        assert [n for n in range(60) if outcomes[n]] == list(range(0, 60, 3))
        assert sorted(recorded(bot.database)) == [n for n in range(60) if n % 3]


async def test_stop_iteration_does_not_hang_the_caller(start):
    async with start() as bot:
        for run in (bot.workspace.read, bot.workspace.write):
            with pytest.raises(RuntimeError):
                await run(lambda db: next(iter([])))


async def test_a_deadlock_is_tried_again(start, postgres_url):
    both, met = threading.Barrier(2), set()

    def work(connection, first, second):
        connection.execute(text("SET LOCAL deadlock_timeout = '20ms'"))
        count(connection, first, "a")
        if first not in met:
            met.add(first)
            both.wait()
        count(connection, second, "a")

    async with start(postgres_url) as bot:
        works = [partial(work, first=1, second=2), partial(work, first=2, second=1)]
        await asyncio.gather(*map(bot.workspace.write, works))
        assert recorded(bot.database) == {1: ["a", "a"], 2: ["a", "a"]}
