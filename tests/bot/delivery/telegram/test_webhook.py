import pytest

from bot.settings import SetupError
from bot.store import database
from tests.support.postgres import database_url as database_url
from tests.support.process import free_port
from tests.support.running import locked, running, texts
from tests.support.running import start as start
from tests.support.running import telegram as telegram


def hook(port=None):
    port = port or free_port()
    url = f"http://127.0.0.1:{port}/hook"
    return {"webhook_url": url, "webhook_port": port, "webhook_secret": "s3cret"}


async def test_the_webhook_does_not_start_without_its_secret(start):
    with pytest.raises(SetupError, match="TARIFBOT_WEBHOOK_SECRET"):
        await start(**hook() | {"webhook_secret": None}).__aenter__()


async def test_a_port_in_use_is_an_error(start, telegram):
    async with start(**hook(int(telegram.url.rpartition(":")[2]))) as bot:
        with pytest.raises(SetupError, match="cannot listen"):
            await bot.run()


async def test_only_requests_with_the_secret_count(start, telegram):
    async with running(start(**hook())) as bot:
        await bot.app.events["swept"].wait()
        for secret in ("", "wrong", "s3crét"):
            assert await telegram.post(telegram.message(1, "forged"), secret=secret) == 401
        assert await telegram.post(telegram.message(1, "x" * 2**20)) == 413
        update = telegram.message(1, "a")
        for each in ([], update, update, telegram.message(1, "b")):
            assert await telegram.post(each) == 200
        assert texts(await telegram.replies(1, 2)) == ["1 a", "2 b"]


async def test_what_cannot_be_stored_is_not_acknowledged(start, telegram, monkeypatch):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.02)
    update = telegram.message(1, "a")
    async with running(start(**hook())) as bot:
        await bot.app.events["swept"].wait()
        async with locked(bot.database):
            assert await telegram.post(update) == 503
        assert await telegram.post(update) == 200
        assert texts(await telegram.replies(1)) == ["1 a"]


async def test_a_conflict_with_another_starting_worker_passes(start, telegram):
    telegram.fail("setWebhook", 409)
    async with running(start(**hook())):
        await telegram.until(lambda: telegram.webhook)
    assert [method for method, _ in telegram.calls].count("setWebhook") == 2


async def test_the_menu_is_set_after_a_passing_failure(start, telegram):
    telegram.fail("setMyCommands", 502)
    async with running(start(**hook())):
        await telegram.until(lambda: ("de", None) in telegram.commands)
    assert (None, None) in telegram.commands
