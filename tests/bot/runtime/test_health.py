import asyncio
import subprocess
import sys
from contextlib import closing

from bot.delivery.trouble import Trouble
from bot.runtime import health
from bot.store.database import Database
from tests.support.counter import settings_for
from tests.support.postgres import database_url as database_url
from tests.support.running import running
from tests.support.running import start as start
from tests.support.running import telegram as telegram


async def test_a_running_bot_is_healthy_and_a_stopped_one_is_not(start, database_url):
    async with running(start(database_url)) as bot, asyncio.timeout(10):
        while await asyncio.to_thread(health.healthy, bot.settings):
            pass
    assert health.healthy(bot.settings) == "The bot is not running."


async def test_silence_and_lasting_trouble_are_reported(telegram, tmp_path):
    settings = settings_for(telegram, f"sqlite:///{tmp_path / 'bot.db'}")
    assert "no database" in health.healthy(settings)
    assert not list(tmp_path.iterdir())
    with closing(Database(settings.database_url)) as database, database.writing() as connection:
        health.beat(connection, settings, 1000, "polling fails")
    assert health.healthy(settings, now=1010) == "polling fails"
    assert "no sign of life for 61 seconds" in health.healthy(settings, now=1061)


def test_trouble_counts_after_a_minute_and_pauses_grow():
    now = [0]
    trouble, pauses = Trouble(lambda: now[0]), []
    while not trouble.problem():
        pauses.append(trouble.failed("polling", "502"))
        now[0] += pauses[-1]
    assert pauses == [0.25, 0.25, 0.5, 1, 2, 4, 8, 16, 30]
    trouble.succeeded("polling")
    assert trouble.problem() is None


def test_the_check_does_not_import_aiogram():
    code = "import sys, bot.runtime.health; sys.exit('aiogram' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
