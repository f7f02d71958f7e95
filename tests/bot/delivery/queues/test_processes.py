import asyncio
import os
import subprocess
import sys
import time
from contextlib import closing
from functools import partial

import pytest

from bot.delivery.queues import processes
from bot.delivery.queues.processes import WorkerProcesses
from bot.job import StopReason, WorkLimits, WorkStopped

LIMITS = WorkLimits(memory_mb=50, seconds=60)


@pytest.fixture
def workers():
    with closing(WorkerProcesses()) as started:
        yield started


async def reason(call):
    with pytest.raises(WorkStopped) as stopped:
        await call
    return stopped.value.reason


async def test_a_light_process_does_the_work_and_is_replaced_when_it_dies(workers):
    first = await workers.run(os.getpid)
    assert not await workers.run(partial(eval, "'aiogram' in __import__('sys').modules"))
    with pytest.raises(ValueError, match="invalid literal"):
        await workers.run(partial(int, "x"))
    assert await reason(workers.run(partial(os._exit, 1))) is StopReason.CRASH
    assert await workers.run(os.getpid) not in (first, os.getpid())


async def test_work_that_hangs_or_crashes_costs_no_other_call(workers, tmp_path):
    gate = tmp_path / "gate"
    os.mkfifo(gate)
    bystander = asyncio.create_task(workers.run(gate.read_text, LIMITS))
    assert await reason(workers.run(os.abort, LIMITS)) is StopReason.CRASH
    hanging = workers.run(partial(time.sleep, 60), LIMITS._replace(seconds=0.05))
    assert await reason(hanging) is StopReason.TIME
    await asyncio.to_thread(gate.write_text, "unharmed")
    assert await bystander == "unharmed"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
async def test_the_memory_limit_holds_for_its_own_call_only(workers):
    small, large = (partial(eval, f"len(bytes({mb} * 2**20)) >> 20") for mb in (20, 100))
    assert await workers.run(small, LIMITS) == 20
    assert await workers.run(large) == 100
    assert await reason(workers.run(large, LIMITS)) is StopReason.MEMORY


async def test_heavy_work_has_a_process_of_its_own_which_ends_when_idle(monkeypatch):
    monkeypatch.setattr(processes, "HEAVY_IDLE_SECONDS", 0)
    with closing(WorkerProcesses()) as workers:
        ordinary = await workers.run(os.getpid)
        heavy = await workers.run(os.getpid, LIMITS._replace(heavy=True))
        assert heavy != ordinary
        with pytest.raises(ProcessLookupError):
            async with asyncio.timeout(30):
                while True:
                    await asyncio.to_thread(os.kill, heavy, 0)
        assert await workers.run(os.getpid, LIMITS) == ordinary


def test_the_processes_die_with_their_parent():
    code = (
        "import asyncio, os; from bot.delivery.queues.processes import WorkerProcesses;"
        "workers = WorkerProcesses();"
        "asyncio.run(workers.run(os.getpid)); os.kill(os.getpid(), 9)"
    )
    # The pipes close only when the children, which share them, are gone too.
    parent = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=30)
    assert parent.returncode == -9
