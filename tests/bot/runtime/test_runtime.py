"""Real processes, killed while they work."""

import asyncio
import json
import os
import random
from contextlib import closing
from itertools import groupby

from bot.store.database import Database
from tests.support.counter import COUNTER, recorded
from tests.support.postgres import database_url as database_url
from tests.support.postgres import postgres_url as postgres_url
from tests.support.process import bot_process, free_port
from tests.support.running import converse, running, texts
from tests.support.running import start as start
from tests.support.running import telegram as telegram
from tests.support.telegram import TOKEN

KILLS = int(os.environ.get("TARIFBOT_TEST_KILLS", "1"))
USERS = range(1, 31)


def all_answered(telegram, words):
    last = [f"{len(words)} {words[-1]}"]
    return lambda: all(texts(telegram.chats[user][-1:]) == last for user in USERS)


def check_exactly_once(telegram, url, words, kills):
    with closing(Database(url)) as database:
        assert recorded(database) == dict.fromkeys(USERS, words)
    for user in USERS:
        replies = texts(telegram.chats[user])
        assert [text for text, _ in groupby(replies)] == [
            f"{n} {w}" for n, w in enumerate(words, 1)
        ]
        assert len(replies) <= len(words) + kills


async def test_kill_9_loses_nothing_and_doubles_no_effect(telegram, tmp_path):
    url, words, chance = f"sqlite:///{tmp_path / 'bot.db'}", [], random.Random(1)
    for _ in range(KILLS):
        for _ in range(15):
            words.append(f"w{len(words)}")
            for user in USERS:
                telegram.push(telegram.message(user, words[-1]))
        goal = len(telegram.sent) + chance.randrange(1, 300)
        async with bot_process(telegram, url, program=COUNTER, fork=True):
            await telegram.until(lambda goal=goal: len(telegram.sent) >= goal)
    async with bot_process(telegram, url, program=COUNTER, fork=True) as bot:
        await telegram.until(all_answered(telegram, words), 60 + 3 * KILLS)
        telegram.push(telegram.message(99, "/fail 0171 3920001 Geheimnis"))
        await telegram.replies(99)
        assert await bot.stop() == 0
        log = bot.log
    check_exactly_once(telegram, url, words, KILLS)
    assert [json.loads(line)["message"] for line in log.splitlines()][-2:] == [
        "an update failed",
        "stopped",
    ]
    assert not any(secret in log for secret in (TOKEN, "3920001", "Geheimnis"))


async def test_two_webhook_workers_with_one_killed(telegram, postgres_url):
    ports, words = [free_port(), free_port()], [f"w{n}" for n in range(12)]
    urls = [f"http://127.0.0.1:{port}/hook" for port in ports]
    options = {"program": COUNTER, "fork": True, "webhook_url": urls[0], "webhook_secret": "s3cret"}

    async def write(user):
        for n, word in enumerate(words):
            update = telegram.message(user, word)
            # Both workers get it at once, as after a timeout; the survivor acknowledges.
            targets = urls if n % 3 == 0 else [urls[(n + user) % 2]]
            statuses = await asyncio.gather(*[telegram.post(update, url) for url in targets])
            assert 200 in statuses or await telegram.post(update, urls[1]) == 200

    async with (
        bot_process(telegram, postgres_url, webhook_port=ports[0], **options) as doomed,
        bot_process(telegram, postgres_url, webhook_port=ports[1], **options) as survivor,
    ):
        await telegram.until(lambda: [call[0] for call in telegram.calls].count("setWebhook") == 2)
        writing = asyncio.gather(*map(write, USERS))
        await telegram.until(lambda: len(telegram.sent) > 60)
        await doomed.kill()
        await writing
        await telegram.until(all_answered(telegram, words))
        assert await survivor.stop() == 0
    check_exactly_once(telegram, postgres_url, words, kills=1)


async def test_a_stop_lets_the_update_in_hand_finish(start, telegram):
    async with running(start()) as bot:
        telegram.push(telegram.message(1, "/slow"))
        await bot.app.events["waiting"].wait()
        asyncio.get_running_loop().call_later(0.05, bot.app.events["go"].set)
    assert texts(telegram.sent) == ["1 /slow"]


async def test_a_survivor_takes_over_the_user_and_the_sending(start, telegram, postgres_url):
    hook = {"webhook_url": telegram.url, "webhook_secret": "s3cret"}
    async with start(postgres_url, **hook) as second:
        async with start(postgres_url, **hook) as first:
            await converse(first, telegram.message(1, "a"))
            await first.feed(telegram.message(1, "/slow"))
            stuck = asyncio.create_task(first.drain())
            await first.app.events["waiting"].wait()
            second.app.events["go"].set()
            waiting = asyncio.create_task(converse(second, telegram.message(1, "b")))
            assert not (await asyncio.wait([waiting], timeout=0.2))[0]
            stuck.cancel()
        await waiting
    assert texts(telegram.sent) == ["1 a", "2 /slow", "3 b"]
