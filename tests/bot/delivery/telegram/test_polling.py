import asyncio
from contextlib import closing

import pytest
from sqlalchemy import text

from bot.runtime import health, scheduler
from bot.settings import SetupError
from bot.store import database
from tests.support.counter import Counter
from tests.support.postgres import database_url as database_url
from tests.support.postgres import postgres_url as postgres_url
from tests.support.process import free_port
from tests.support.running import locked, running, texts
from tests.support.running import start as start
from tests.support.running import telegram as telegram


async def test_polling_outlasts_errors_and_bad_updates(start, telegram):
    telegram.fail("getMe", 502)
    telegram.fail("getUpdates", 500)
    telegram.fail("setMyCommands", 400)
    telegram.push({"message": "nonsense"})
    telegram.push(telegram.message(1, "a"))
    telegram.push(telegram.message(5, "/ignore"))
    async with running(start(admins=frozenset({5}))):
        assert texts(await telegram.replies(1)) == ["1 a"]
        await telegram.until(lambda: not telegram.unconfirmed and len(telegram.commands) == 3)
    assert [each["command"] for each in telegram.commands["de", 5]] == ["start", "stats"]
    assert [each["command"] for each in telegram.commands["de", None]] == ["start"]


async def test_update_ids_may_start_again_lower(start, telegram, monkeypatch):
    monkeypatch.setattr("bot.delivery.telegram.polling.POLL_SECONDS", 0)
    telegram.push(telegram.message(1, "a"))
    async with running(start()):
        await telegram.replies(1)
        seen = len(telegram.calls)
        await telegram.until(lambda: len(telegram.calls) > seen + 8)
        telegram.unconfirmed.append(telegram.message(1, "b") | {"update_id": 1})
        assert texts(await telegram.replies(1)) == ["2 b"]


async def test_the_first_sweep_waits_for_the_backlog(start, telegram):
    for user in range(1, 251):
        telegram.push(telegram.message(user, "/ignore"))
    async with running(start(tariffs_url=telegram.url)) as bot:
        await bot.app.events["swept"].wait()
        with bot.database.reading() as connection:
            assert connection.scalar(text("SELECT count(*) FROM seen_update")) == 250
        await bot.app.events["refreshed"].wait()


async def test_the_sweep_runs_while_telegram_is_out_of_reach(start):
    async with running(start(api_url=f"http://127.0.0.1:{free_port()}")) as bot:
        await asyncio.wait_for(bot.app.events["swept"].wait(), 10)
        assert not bot.app.events["refreshed"].is_set()


async def test_a_locked_database_confirms_nothing(start, telegram, monkeypatch, caplog):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.02)
    async with running(start()) as bot:
        async with locked(bot.database):
            telegram.push(telegram.message(1, "a"))
            await telegram.until(lambda: "polling fails" in caplog.text)
            assert len(telegram.unconfirmed) == 1
        assert texts(await telegram.replies(1)) == ["1 a"]


async def test_a_full_disk_confirms_nothing(start, telegram, caplog):
    def allow(pages):
        return lambda db: db.exec_driver_sql(f"PRAGMA max_page_count = {pages}").close()

    async with running(start()) as bot:
        await bot.workspace.write(allow(1))
        telegram.push(telegram.message(1, "a", padding="x" * 100_000))
        await telegram.until(lambda: "disk is full" in caplog.text)
        assert len(telegram.unconfirmed) == 1
        await bot.workspace.write(allow(10**6))
        assert texts(await telegram.replies(1)) == ["1 a"]


async def test_lost_database_connections_are_made_again(start, telegram, postgres_url):
    async with running(start(postgres_url)) as bot:
        telegram.push(telegram.message(1, "/slow"))
        await bot.app.events["waiting"].wait()
        with closing(database.Database(postgres_url)) as other, other.writing() as connection:
            connection.exec_driver_sql(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                " WHERE datname = current_database() AND pid <> pg_backend_pid()"
            )
        bot.app.events["go"].set()
        telegram.push(telegram.message(1, "b"))
        assert texts(await telegram.replies(1, 2)) == ["1 /slow", "2 b"]


@pytest.mark.parametrize(
    ("method", "status", "message"),
    [("getMe", 401, "TOKEN"), ("getUpdates", 401, "TOKEN"), ("getUpdates", 409, "Another program")],
)
async def test_a_wrong_token_or_second_poller_is_an_error(start, telegram, method, status, message):
    telegram.fail(method, status)
    async with start() as bot:
        with pytest.raises(SetupError, match=message):
            await bot.run()


async def test_an_active_webhook_is_left_alone(start, telegram):
    telegram.webhook = {"url": telegram.url}
    async with start() as bot:
        with pytest.raises(SetupError, match="has a webhook"):
            await bot.run()


async def test_a_second_poller_on_the_database_is_refused(start, database_url):
    async with start(database_url):
        with pytest.raises(SetupError, match="Another `tarifbot run`"):
            await start(database_url).__aenter__()


async def test_an_admins_menu_is_set_when_they_first_write(start, telegram):
    async with running(start(admins=frozenset({5}))):
        await telegram.until(
            lambda: [name for name, _ in telegram.calls].count("setMyCommands") == 4
        )
        assert ("de", 5) not in telegram.commands
        telegram.push(telegram.message(5, "a"))
        await telegram.until(lambda: ("de", 5) in telegram.commands)


async def reported_problem(bot):
    async with asyncio.timeout(20):
        while (problem := await asyncio.to_thread(health.healthy, bot.settings)) in (
            None,
            "The bot is not running.",
        ):
            pass
    return problem


async def test_a_second_poller_is_outlasted_and_reported_once(start, telegram, monkeypatch):
    monkeypatch.setattr(health, "BEAT_SECONDS", 0.05)
    async with running(start(admins=frozenset({5}))) as bot:
        await bot.app.events["swept"].wait()
        telegram.fail("getUpdates", 409, times=2)
        for word in "ab":
            telegram.push(telegram.message(1, word))
            assert texts(await telegram.replies(1))[0].endswith(word)
        assert texts(await telegram.replies(5)) == ["second_poller de\n\nsecond_poller en"]
        assert "Another program" in await reported_problem(bot)


async def test_a_sweep_that_hangs_is_ill_health(start, monkeypatch):
    monkeypatch.setattr(health, "BEAT_SECONDS", 0.05)
    monkeypatch.setattr(scheduler, "SWEEP_SECONDS_MAX", 0)
    monkeypatch.setattr("bot.delivery.trouble.PATIENCE_SECONDS", 0)
    monkeypatch.setattr(Counter, "sweep", lambda *_: asyncio.Future())
    async with running(start()) as bot:
        assert await reported_problem(bot) == "the sweep fails: it does not come to an end"
