"""Fixtures and helpers for the counting app in this process."""

import asyncio
from contextlib import asynccontextmanager, suppress

import pytest

from bot.runtime import Runtime
from tests.support.counter import Counter, settings_for
from tests.support.telegram import Telegram


@pytest.fixture
async def telegram():
    async with Telegram() as server:
        yield server


@pytest.fixture
def start(telegram, tmp_path):
    """Makes a runtime, on SQLite unless a URL is given."""

    def make(url=f"sqlite:///{tmp_path / 'bot.db'}", **settings):
        return Runtime(settings_for(telegram, url, **settings), Counter, lambda: telegram.clock())

    return make


@asynccontextmanager
async def running(runtime):
    async with runtime:
        task = asyncio.create_task(runtime.run())
        try:
            yield runtime
        finally:
            task.cancel()
            with suppress(asyncio.CancelledError):
                await task


async def converse(runtime, *updates):
    await runtime.feed(*updates)
    await runtime.drain()


def texts(messages):
    return [message.text for message in messages]
