import asyncio
import os
import subprocess
import sys
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from functools import partial

import pytest

from bot.delivery.queues import compute
from bot.delivery.queues.compute import Computer


async def test_a_light_process_does_the_work_and_is_replaced_when_it_dies():
    with closing(Computer()) as computer:
        first = await computer.run(os.getpid)
        assert not await computer.run(partial(eval, "'aiogram' in __import__('sys').modules"))
        with pytest.raises(ValueError, match="invalid literal"):
            await computer.run(partial(int, "x"))
        with pytest.raises(BrokenProcessPool):
            await computer.run(partial(os._exit, 1))
        assert await computer.run(os.getpid) not in (first, os.getpid())


async def test_an_idle_process_gives_its_memory_back(monkeypatch):
    with closing(Computer()) as computer:
        first = await computer.run(os.getpid)
        monkeypatch.setattr(compute, "IDLE_SECONDS", 0)
        assert await computer.run(os.getpid) == first
        for _ in range(2):
            await asyncio.sleep(0)
        assert await computer.run(os.getpid) != first


def test_the_processes_die_with_their_parent():
    code = (
        "import asyncio, os; from bot.delivery.queues.compute import Computer;"
        "computer = Computer();"
        "asyncio.run(computer.run(os.getpid)); os.kill(os.getpid(), 9)"
    )
    # The pipes close only when the children, which share them, are gone too.
    parent = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=30)
    assert parent.returncode == -9
