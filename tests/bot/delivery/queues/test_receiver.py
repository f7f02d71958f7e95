import asyncio

import pytest
from sqlalchemy import text

from bot.delivery.queues.job import AlreadyFinished, InboxJob
from bot.delivery.telegram.limits import USER_BURST
from bot.settings import TERMINAL_USER
from bot.store import inbox, outbox
from tests.support.counter import recorded, say
from tests.support.postgres import database_url as database_url
from tests.support.running import converse, running, texts
from tests.support.running import start as start
from tests.support.running import telegram as telegram


async def test_updates_take_effect_once_and_in_order(start, telegram, database_url):
    words = [f"w{n}" for n in range(10)]
    updates = [telegram.message(user, word) for word in words for user in (1, 2, 2**51)]
    async with start(database_url) as bot:
        await converse(bot, *updates, *updates[:5])
        await converse(bot, *[each | {"update_id": 9000 + n} for n, each in enumerate(updates)])
        assert recorded(bot.database) == {1: words, 2: words, 2**51: words}
    assert texts(telegram.take(2)) == [f"{n + 1} w{n}" for n in range(10)]


async def test_an_update_id_that_comes_round_again_is_a_new_update(start, telegram):
    async with start() as bot:
        await converse(bot, *[telegram.message(1, word) | {"update_id": 5} for word in "ab"])
    assert texts(telegram.take(1)) == ["1 a", "2 b"]


async def test_edits_and_buttons_count_once_each(start, telegram):
    first, tap = telegram.message(1, "a"), telegram.callback(1, "tea")
    edit = telegram.edit(first, "b")
    async with start() as bot:
        await converse(bot, first, edit, edit | {"update_id": 99}, telegram.edit(first, "c"), tap)
        await converse(bot, tap)
        assert recorded(bot.database) == {1: ["a", "b", "c", "tea"]}


async def test_a_stored_update_survives_a_restart(start, telegram, database_url):
    async with start(database_url) as bot:
        await bot.feed(telegram.message(1, "a"), telegram.message(1, "b"))
        assert await bot.workspace.read(lambda db: inbox.users_waiting(db, range(9000))) == {1}
    async with start(database_url) as bot:
        await bot.drain()
    assert texts(telegram.take(1)) == ["1 a", "2 b"]


async def test_a_slow_user_holds_up_only_their_own_updates(start, telegram, database_url):
    async with running(start(database_url)) as bot:
        for user, word in [(1, "/slow"), (1, "b"), (2, "a")]:
            telegram.push(telegram.message(user, word))
        assert texts(await telegram.replies(2)) == ["1 a"]
        assert not telegram.take(1)
        bot.app.events["go"].set()
        assert texts(await telegram.replies(1, 2)) == ["1 /slow", "2 b"]


async def test_a_failing_update_is_rolled_back_and_answered(start, telegram, database_url):
    unparseable = telegram.message(1, "x", photo="none")
    junk = [None, [], {"update_id": 1, "poll": {}}, {"message": 5}, {"message": {"from": {}}}]
    words = [telegram.message(1, word) for word in ("/fail", "/ignore", "a")]
    async with start(database_url) as bot:
        await converse(bot, *junk, unparseable, *words, telegram.message(2, "b"))
        assert recorded(bot.database) == {1: ["a"], 2: ["b"]}
        assert await bot.workspace.read(inbox.waiting) == 0
    assert texts(telegram.take(1)) == ["failed de", "failed de", "1 a"]


async def test_telegram_cannot_speak_as_the_terminal(start, telegram):
    async with start() as bot:
        await bot.feed(telegram.message(TERMINAL_USER, "a"))
        assert await bot.workspace.read(inbox.waiting) == 0


async def test_only_one_of_two_attempts_can_finish_an_update(start, telegram, database_url):
    async with start(database_url) as bot:
        await bot.feed(telegram.message(1, "a"))
        [entry] = await bot.workspace.read(lambda db: inbox.oldest(db, [1]))
        jobs = [InboxJob(entry, bot.workspace, None) for _ in range(2)]
        finishing = [job.finish(lambda db: say(db, 1, "done")) for job in jobs]
        outcomes = await asyncio.gather(*finishing, return_exceptions=True)
        assert {type(each) for each in outcomes} == {type(None), AlreadyFinished}
        assert await bot.workspace.read(outbox.waiting) == 1


async def test_forgetting_erases_the_queues_and_nothing_comes_back(start, telegram, database_url):
    updates = [telegram.message(7654321, word) for word in ("secret", "/delete", "secret")]
    async with start(database_url) as bot:
        await converse(bot, *updates)
        await converse(bot, *updates, telegram.block(7654321))
        assert texts(telegram.take(7654321)) == ["erased"]
        with bot.database.reading() as db:
            for table in ("person", "inbox", "outbox", "suspended_chat"):
                assert not db.execute(text(f"SELECT * FROM {table}")).all()
        if path := bot.database.path:
            for file in path.parent.iterdir():
                assert b"secret" not in file.read_bytes(), file


@pytest.mark.parametrize(("rate", "handled"), [(1000, USER_BURST), (0, USER_BURST + 5)])
async def test_a_flood_gets_one_polite_refusal(start, telegram, rate, handled):
    telegram.clock = lambda: 1_000_000
    flood = [telegram.message(1, "/ignore") for _ in range(USER_BURST - 1)]
    async with start(send_rate=rate) as bot:
        await converse(bot, *flood, *[telegram.message(1, "a") for _ in range(6)])
        assert len(recorded(bot.database)[1]) == handled - len(flood)
        assert texts(telegram.take(1)).count("slow_down de") == (rate > 0)
        telegram.clock = lambda: 1_000_002
        await converse(bot, telegram.message(1, "later"))
        assert recorded(bot.database)[1][-1] == "later"


async def test_a_backlog_is_no_flood(start, telegram):
    dates = range(telegram.clock() - 5000, telegram.clock(), 40)
    async with start(send_rate=1000) as bot:
        await converse(bot, *[telegram.message(1, "/ignore", date=date) for date in dates])
        await converse(bot, telegram.callback(1, "tea"), telegram.message(1, "a", date=dates[0]))
    assert texts(telegram.sent) == ["1 tea", "2 a"]


async def test_an_update_that_keeps_ending_the_process_is_given_up(start, telegram):
    async with start() as bot:
        await bot.feed(telegram.message(1, "/slow"), telegram.message(1, "a"))
    for _ in range(5):
        async with start() as bot:
            draining = asyncio.create_task(bot.drain())
            await bot.app.events["waiting"].wait()
            draining.cancel()
    async with start() as bot:
        await bot.drain()
    assert texts(telegram.take(1)) == ["failed de", "1 a"]


async def test_downloads_are_bounded_retried_and_hold_no_token(start, telegram):
    telegram.fail("file", 502)
    async with start() as bot:
        await converse(
            bot, telegram.document(1, "a", b"small"), telegram.document(1, "b", b"x" * 11)
        )
        telegram.fail("file", 404)
        await converse(bot, telegram.document(1, "c", b"gone"))
    assert texts(telegram.take(1)) == [
        "1 small",
        "2 the file is larger than 10 bytes",
        "3 404 the file was not handed over",
    ]


async def test_digests_are_kept_for_a_week(start, telegram):
    update, now = telegram.message(1, "a"), telegram.clock()
    async with start() as bot:
        for days in (0, 6, 8):
            telegram.clock = lambda days=days: now + days * 86400
            await bot.tidy()
            await converse(bot, update)
    assert texts(telegram.take(1)) == ["1 a", "2 a"]
