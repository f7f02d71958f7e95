"""The whole product as real processes."""

import asyncio
import os
import time
from contextlib import AsyncExitStack
from random import Random

from engine.times import HOUR
from tests.support.postgres import postgres_url  # noqa: F401
from tests.support.process import bot_process, free_port
from tests.support.telegram import Telegram

USERS = range(10, 20)


async def ask(telegram, user, text, **options):
    telegram.push(telegram.message(user, text, **options))
    return "\n".join(reply.text for reply in await telegram.replies(user))


async def verified(telegram, url):
    async with bot_process(telegram, url, "verify") as command:
        return await command.output()


async def test_a_conversation_a_restart_and_the_sweep(tmp_path):
    url = f"sqlite:///{tmp_path / 'bot.db'}"
    async with Telegram() as telegram:
        async with bot_process(telegram, url, fork=True) as bot:
            await ask(telegram, 7, "/plan congstar-prepaid")
            await ask(telegram, 7, "/topup 15")
            assert "0,54 €" in await ask(telegram, 7, "/call 030 23125001 5:30")
            assert "9,90 €" in await ask(telegram, 7, "/book surf-500")
            assert "4,56 €" in await ask(telegram, 7, "/balance")
            for text in ("/plan congstar-prepaid", "/topup 15", "/book surf-day"):
                telegram.push(telegram.message(8, text, date=int(time.time()) - 25 * HOUR))
            assert "Guthaben: 13,02 €" in (await telegram.replies(8, 4, seconds=30))[-1].text
            assert await bot.stop() == 0
        async with bot_process(telegram, url, fork=True):
            assert "4,56 €" in await ask(telegram, 7, "/balance")
        assert telegram.rejected == []
        assert len(telegram.commands) >= 2


async def test_without_a_token_run_opens_the_terminal(tmp_path):
    url = f"sqlite:///{tmp_path / 'bot.db'}"
    typed = "/start\ncongstar-prepaid\n12.34\n1\ncalled 030 23125001 for 5:30 min\n"
    options = {"token": "", "typed": typed, "fork": True}
    async with Telegram() as telegram, bot_process(telegram, url, **options) as bot:
        output = await bot.output()
        assert (await bot.exit_code(), "BotFather" in bot.log) == (0, True)
    assert "Balance: 11.80 €" in output


def conversation(telegram, calls):
    texts = ["/plan congstar-prepaid", "/topup 500", *["/call 030 23125001 1"] * calls]
    return [telegram.message(user, text) for text in texts for user in USERS]


def all_answered(telegram, calls):
    """Each call lowers the balance by 9 cents, so every reply has its own figure."""
    if len(telegram.sent) < calls * len(USERS):
        return False
    wanted = {f"{(50_000 - 9 * n) / 100:.2f}".replace(".", ",") for n in range(1, calls + 1)}
    return all(
        wanted <= {sent.text.rpartition("Guthaben: ")[2][:-2] for sent in telegram.chats[user]}
        for user in USERS
    )


async def assert_each_counted_once(telegram, url, calls):
    balance = f"{(50_000 - 9 * calls) / 100:.2f}".replace(".", ",")
    assert all(f"Guthaben: {balance} €" in telegram.chats[user][-1].text for user in USERS)
    assert await verified(telegram, url) == "10 accounts checked, 0 differ from their replay\n"


async def test_kill_9_loses_no_entry_and_repeats_none(tmp_path):
    url, kills = f"sqlite:///{tmp_path / 'bot.db'}", int(os.environ.get("TARIFBOT_TEST_KILLS", 1))
    random, calls = Random(1), 15 * kills + 15
    async with Telegram() as telegram:
        for update in conversation(telegram, calls):
            telegram.push(update)
        for _ in range(kills):
            async with bot_process(telegram, url, fork=True):
                count = len(telegram.sent) + random.randint(5, 120)
                await telegram.until(lambda count=count: len(telegram.sent) >= count)
        async with bot_process(telegram, url, fork=True) as bot:
            await telegram.until(lambda: all_answered(telegram, calls), 60 + kills)
            await bot.stop()
        await assert_each_counted_once(telegram, url, calls)


async def test_two_workers_share_postgres_and_one_is_killed(postgres_url):  # noqa: F811
    ports, calls = [free_port(), free_port()], 12
    hook = {"webhook_url": "https://bot.example.org/hook", "webhook_secret": "secret"}

    async def deliver(update, number):
        """As Telegram does: again and again until a worker accepts it."""
        for attempt in range(600):
            port = ports[(number + attempt) % 2]
            if await telegram.post(update, f"http://127.0.0.1:{port}/", "secret") == 200:
                return
            await asyncio.sleep(0.1 * (attempt % 2))
        raise AssertionError("no worker accepted the update")

    async with Telegram() as telegram, AsyncExitStack() as stack:
        workers = [
            await stack.enter_async_context(
                bot_process(telegram, postgres_url, fork=True, webhook_port=port, **hook)
            )
            for port in ports
        ]
        await telegram.until(lambda: [name for name, _ in telegram.calls].count("setWebhook") == 2)
        updates = conversation(telegram, calls)
        for number, update in enumerate(updates):
            await deliver(update, number // 3)
            if number == len(updates) // 2:
                await workers[0].kill()
        await telegram.until(lambda: all_answered(telegram, calls))
        await assert_each_counted_once(telegram, postgres_url, calls)
