"""Runs collected tests in forks of one process, which has paid for all the imports."""

import asyncio
import os
import pickle
import resource
import signal
import sys
import tempfile
import time
import traceback
from contextlib import ExitStack

from _pytest.runner import runtestprotocol

from bot.delivery.queues.processes import WorkerProcesses
from tests.mutation.mutants import FILES, ROOT

_WAITING_SECONDS_MAX = 120
_MEMORY_MAX = 4 * 2**30


def work_in_threads():
    """Keep slow work in this process, since a worker would import the code without its fault."""

    async def in_thread(_, work, limits=None):
        result = await asyncio.to_thread(pickle.loads(pickle.dumps(work)))
        return pickle.loads(pickle.dumps(result))

    WorkerProcesses.run = in_thread


def clear_caches():
    """A cached result would hide a line from a test, and a fault from all of them."""
    for file in FILES:
        module = sys.modules.get(".".join(file.relative_to(ROOT).with_suffix("").parts))
        for value in vars(module).values() if module else ():
            if hasattr(value, "cache_clear"):
                value.cache_clear()


def in_fork(work, *args):
    """Return what `work(*args)` yields in a fork, until it ends or is stopped."""
    with tempfile.TemporaryFile() as results:
        return _collect(_start(work, args, results), results)


def side_by_side(work, shares):
    """Return all that `work(share)` yields, with a fork for each share at the same time."""
    with ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile()) for _ in shares]
        jobs = [(_start(work, [s], file), file) for s, file in zip(shares, files, strict=True)]
        return [result for job in jobs for result in _collect(*job)]


def _start(work, args, results):
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_MAX, _MEMORY_MAX))
            for result in work(*args):
                pickle.dump(result, results)
                results.flush()
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
    return child


def _collect(child, results):
    os.waitpid(child, 0)
    size, found = results.tell(), []
    results.seek(0)
    while results.tell() < size:
        found.append(pickle.load(results))
    return found


def passes(item):
    """Run one test, and keep the session's fixtures for the next."""
    return all(report.passed for report in runtestprotocol(item, False, item.session))


def limit(cpu_seconds):
    """Have a signal end this process if it computes or waits for too long."""
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    signal.alarm(_WAITING_SECONDS_MAX)


def timed(item):
    """Run a test, and return whether it passed and its CPU time."""
    start, passed = time.process_time(), passes(item)
    clear_caches()
    return passed, time.process_time() - start
