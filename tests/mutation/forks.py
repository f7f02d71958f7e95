"""Runs collected tests in forks of one process, which has paid for all the imports."""

import asyncio
import os
import pickle
import resource
import shutil
import signal
import sys
import tempfile
import threading
import time
from pathlib import Path

from _pytest.runner import runtestprotocol

from bot.chat.render.texts import TEMPLATES, texts_for
from bot.delivery.queues.processes import WorkerProcesses
from tests.mutation.mutants import FILES
from tests.support.world import World

_WAITING_SECONDS_MAX = 120
_MEMORY_MAX = 4 * 2**30


def prepare():
    """Do once what every fork would do, and leave no result of the code under test in a cache."""

    async def in_thread(_, work, limits=None):
        result = await asyncio.to_thread(pickle.loads(pickle.dumps(work)))
        return pickle.loads(pickle.dumps(result))

    async def converse(folder):
        async with World(f"sqlite:///{folder}/bot.db", Path(folder)) as world:
            await world.person(7).say("/plan congstar-prepaid", "/topup 15", "Guthaben?", "/undo")

    # A worker process would import the code without its fault.
    WorkerProcesses.run = in_thread
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(converse(folder))
    for file in TEMPLATES.glob("*/*.j2"):
        texts_for(file.parent.name)._environment.get_template(file.name)
    names = {str(file) for file in FILES}
    for module in list(sys.modules.values()):
        if vars(module).get("__file__") in names:
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


def in_fork(work, *args):
    """Return what `work(*args)` yields in a fork, until it ends or is stopped."""
    with tempfile.TemporaryFile() as results:
        if not (child := os.fork()):
            try:
                resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_MAX, _MEMORY_MAX))
                for result in work(*args):
                    pickle.dump(result, results)
                    results.flush()
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        size, found = results.tell(), []
        results.seek(0)
        while results.tell() < size:
            found.append(pickle.load(results))
        return found


def passes(item, next_item, cpu_seconds):
    """Run one test. If it goes on for too long, a signal ends this process."""
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    signal.alarm(_WAITING_SECONDS_MAX)
    return all(report.passed for report in runtestprotocol(item, False, next_item))


def traced(item):
    """Yield the test's CPU time and the lines of FILES that it runs, if it passes."""
    lines, names = set(), {str(file) for file in FILES}

    def on_line(frame, *_):
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return on_line

    def on_call(frame, *_):
        return on_line if frame.f_code.co_filename in names else None

    threading.settrace(on_call)
    sys.settrace(on_call)
    if passes(item, None, cpu_seconds=20):
        yield time.process_time(), set(lines)


def empty(folder):
    for each in Path(folder).iterdir():
        shutil.rmtree(each, ignore_errors=True)
