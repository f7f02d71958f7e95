"""Fixtures and helpers for the counting app in this process."""

import asyncio
import sqlite3
from contextlib import asynccontextmanager, closing, suppress

import pytest

from bot.runtime.process import Runtime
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


@asynccontextmanager
async def locked(database):
    """Hold SQLite's write lock. It is awaited on a thread, since a running write needs the loop."""
    with closing(sqlite3.connect(database.path, check_same_thread=False)) as other:
        await asyncio.to_thread(other.execute, "BEGIN IMMEDIATE")
        yield


async def converse(runtime, *updates):
    await runtime.feed(*updates)
    await runtime.drain()


def texts(messages):
    return [message.text for message in messages]
