import asyncio

import pytest

from bot.delivery import trouble
from bot.settings import TERMINAL_USER, SetupError
from bot.store import outbox
from tests.support.postgres import database_url as database_url
from tests.support.running import converse, texts
from tests.support.running import start as start
from tests.support.running import telegram as telegram


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr(trouble, "PAUSE_SECONDS_MIN", 0.001)
    monkeypatch.setattr(trouble, "PAUSE_SECONDS_MAX", 0.004)


async def queue(bot, *messages, bulk=False):
    rows = [(chat, "sendMessage", {"text": text, "parse_mode": "HTML"}) for chat, text in messages]
    await bot.workspace.write(lambda db: outbox.put_many(db, rows, bulk=bulk))


async def test_replies_go_before_bulk_and_each_chat_keeps_its_order(start, telegram, database_url):
    async with start(database_url, send_rate=19) as bot:
        await queue(bot, *[(chat, "notice") for chat in (1, 2, 3, 4)], bulk=True)
        await queue(bot, (9, "reply"), (4, "reply"))
        await bot.drain()
    order = [(each.chat_id, each.text) for each in telegram.sent]
    assert order[:2] == [(9, "reply"), (4, "notice")]
    assert texts(telegram.take(4)) == ["notice", "reply"]
    assert telegram.sent[-1].at - telegram.sent[0].at > 2 / 19


async def test_retry_after_pauses_its_own_chat_only(start, telegram):
    telegram.fail("sendMessage", 429, retry_after=1)
    async with start(send_rate=5) as bot:
        await queue(bot, (1, "a"), (2, "b"))
        await bot.drain()
    assert texts(telegram.sent) == ["b", "a"]
    assert telegram.sent[1].at - telegram.calls[0][1] >= 1


async def test_an_outage_loses_nothing(start, telegram):
    telegram.fail("sendMessage", 502, times=30)
    async with start() as bot:
        await queue(bot, (1, "a"), (1, "b"))
        await bot.drain()
    assert texts(telegram.sent) == ["a", "b"]


async def test_a_message_that_alone_keeps_failing_is_given_up(start, telegram):
    telegram.fail("sendMessage", 500, times=1000, chat_id=1)
    async with start() as bot:
        await queue(bot, (1, "a"), *[(2, "b")] * 100)
        await asyncio.wait_for(bot.drain(), 20)
    assert texts(telegram.sent) == ["b"] * 100


async def test_a_rejected_message_is_dropped_and_logged(start, telegram, caplog):
    async with start() as bot:
        await queue(bot, (1, "<private>"), (1, "x" * 4097), (1, "fine"))
        await bot.drain()
    assert texts(telegram.sent) == ["fine"]
    assert "can't parse entities" in caplog.text
    assert "private" not in caplog.text


async def test_a_failed_edit_becomes_a_new_message(start, telegram):
    async with start() as bot:
        await converse(bot, telegram.message(1, "a"))
        shown = telegram.sent[0].message_id
        for message_id, text in [(shown, "b"), (shown, "b"), (999, "c")]:
            edit = {"message_id": message_id, "text": text}
            await bot.workspace.write(lambda db, e=edit: outbox.put(db, 1, "editMessageText", e))
        await bot.drain()
    assert [(each.method, each.text) for each in telegram.sent[1:]] == [
        ("editMessageText", "b"),
        ("sendMessage", "c"),
    ]


@pytest.mark.parametrize("announced", [True, False])
async def test_a_blocked_chat_rests_until_the_user_returns(
    start, telegram, database_url, announced
):
    async with start(database_url) as bot:
        await converse(bot, telegram.message(1, "a"))
        update = telegram.block(1)
        await converse(bot, *[update] * announced)
        telegram.calls.clear()
        for _ in range(2):
            await queue(bot, (1, "stale"), (1, "stale"), bulk=True)
            await bot.drain()
        assert len(telegram.calls) == (not announced)
        telegram.block(1, False)
        await converse(bot, telegram.message(1, "b"))
        await queue(bot, (1, "fresh"), bulk=True)
        await bot.drain()
    assert texts(telegram.sent) == ["1 a", "2 b", "fresh"]


async def test_files_and_answers_arrive(start, telegram, database_url):
    async with start(database_url) as bot:
        await converse(bot, telegram.message(1, "/export"), telegram.message(1, "/menu"))
        await converse(bot, telegram.press(1, "rum"))
    assert telegram.sent[0].file == ("März.csv", b"a,b")
    assert len(telegram.answers) == 1
    assert not telegram.rejected


async def test_the_terminals_messages_never_reach_telegram(start, telegram):
    async with start() as bot:
        await queue(bot, (TERMINAL_USER, "local"))
        await bot.drain()
        assert await bot.workspace.read(outbox.waiting) == 1
    assert not telegram.calls


async def test_a_revoked_token_stops_the_bot_and_keeps_the_message(start, telegram):
    telegram.fail("sendMessage", 401)
    async with start() as bot:
        await queue(bot, (1, "a"))
        with pytest.raises(SetupError, match="TARIFBOT_TOKEN"):
            await bot.drain()
        assert await bot.workspace.read(outbox.waiting) == 1


async def test_a_button_is_answered_while_its_chat_must_wait(start, telegram, database_url):
    query = telegram.callback(1, "x")["callback_query"]["id"]
    answer = (1, "answerCallbackQuery", {"callback_query_id": query})
    async with start(database_url, send_rate=100) as bot:
        await queue(bot, *[(1, "a")] * 4)
        await bot.workspace.write(lambda db: outbox.put(db, *answer))
        await bot.drain()
    assert [method for method, _ in telegram.calls][-2:] == ["answerCallbackQuery", "sendMessage"]
