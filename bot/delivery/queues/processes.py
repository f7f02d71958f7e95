"""Worker processes for long or risky functions. They import this module, so it stays light.

A process runs one function at a time, so its death costs that one call and no other.
"""

import asyncio
import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar, cast

from bot.job import StopReason, WorkLimits, WorkStopped

T = TypeVar("T")
# An ordinary process holds about 100 MB, and takes two seconds to start again.
ORDINARY_PROCESSES, ORDINARY_IDLE_SECONDS = 2, 600.0
HEAVY_PROCESSES, HEAVY_IDLE_SECONDS = 1, 60.0


class WorkerProcesses:
    """The ordinary worker processes, and a separate one for heavy work. Each starts when needed."""

    def __init__(self) -> None:
        self._ordinary = _Pool(ORDINARY_PROCESSES, ORDINARY_IDLE_SECONDS)
        self._heavy = _Pool(HEAVY_PROCESSES, HEAVY_IDLE_SECONDS)

    async def run(self, work: Callable[[], T], limits: WorkLimits | None = None) -> T:
        if limits:
            return await (self._heavy if limits.heavy else self._ordinary).run(work, limits)
        # Trusted work is tried again, since its process may have been ended from outside.
        with suppress(WorkStopped):
            return await self._ordinary.run(work, None)
        return await self._ordinary.run(work, None)

    def close(self) -> None:
        self._ordinary.close()
        self._heavy.close()


class _Pool:
    """Up to `size` processes. Each call waits for its process on a thread."""

    def __init__(self, size: int, idle_seconds: float) -> None:
        self._threads = ThreadPoolExecutor(size, "process")
        self._idle_seconds = idle_seconds
        self._lock = threading.Lock()
        self._closed = False
        self._busy: set[_Process] = set()
        # The idle processes, each with the timer that ends it. The last one used is used next.
        self._idle: dict[_Process, threading.Timer] = {}

    async def run(self, work: Callable[[], T], limits: WorkLimits | None) -> T:
        return await asyncio.wrap_future(self._threads.submit(self._call, work, limits))

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        with self._lock:
            self._closed = True
            for timer in self._idle.values():
                timer.cancel()
            for process in (*self._busy, *self._idle):
                process.end()

    def _call(self, work: Callable[[], T], limits: WorkLimits | None) -> T:
        process = self._take()
        try:
            return process.call(work, limits)
        finally:
            self._put_back(process)

    def _take(self) -> "_Process":
        with self._lock:
            if self._closed:
                raise WorkStopped(StopReason.CRASH)
            process = None
            while self._idle and not (process and process.is_alive()):
                process, timer = self._idle.popitem()
                timer.cancel()
            process = process if process and process.is_alive() else _Process()
            self._busy.add(process)
            return process

    def _put_back(self, process: "_Process") -> None:
        with self._lock:
            self._busy.remove(process)
            if process.is_alive():
                timer = threading.Timer(self._idle_seconds, self._retire, [process])
                self._idle[process], timer.daemon = timer, True
                timer.start()

    def _retire(self, process: "_Process") -> None:
        with self._lock:
            if self._idle.pop(process, None):
                process.end()


class _Process:
    def __init__(self) -> None:
        # A fork would copy aiogram's memory, and locks that other threads hold.
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        self._process.start()
        far_end.close()

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def end(self) -> None:
        self._process.kill()
        self._process.join()

    def call(self, work: Callable[[], T], limits: WorkLimits | None) -> T:
        result: Any
        try:
            self._pipe.send((work, limits and limits.memory_mb))
            in_time = self._pipe.poll(limits.seconds if limits else None)
            result, error = self._pipe.recv() if in_time else (None, WorkStopped(StopReason.TIME))
        except (EOFError, OSError):
            error = WorkStopped(StopReason.CRASH)
        if isinstance(error, MemoryError):
            error = WorkStopped(StopReason.MEMORY)
        if isinstance(error, WorkStopped):
            self.end()
        if error:
            raise error
        return cast(T, result)


def _serve(pipe: Connection) -> None:
    """The life of a worker process."""
    # Ctrl-C reaches the whole group, and stopping is the parent's business.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        import resource

        os.nice(5)
        # A core dump would hold a user's file.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # The first call imports the bot, which frequent collections would slow down.
    gc.set_threshold(20_000, 20, 50)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    # Whatever else ends this loop must not be printed, as it could quote a user's data.
    with suppress(BaseException):
        while True:
            _answer(pipe)
            # Large work leaves garbage in the older generations, which an idle process would keep.
            if any(gc.get_count()[1:]):
                gc.collect()
    os._exit(1)


def _answer(pipe: Connection) -> None:
    try:
        work, memory_mb = pipe.recv()
        with _growth_capped(memory_mb):
            result: Any = work()
        pipe.send((result, None))
    except Exception as error:
        error.add_note("".join(traceback.format_tb(error.__traceback__)))
        pipe.send((None, error))


@contextmanager
def _growth_capped(megabytes: int | None) -> Iterator[None]:
    """Let the process take this much more memory at most. Only Linux enforces such a limit."""
    if megabytes is None or sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    used = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
    cap = min([used + megabytes * 2**20, *(each for each in before if each >= 0)])
    resource.setrlimit(resource.RLIMIT_DATA, (cap, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, before)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
    os._exit(0)
