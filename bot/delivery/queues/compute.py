"""Worker processes for long pure functions. They import this module, so it stays light."""

import asyncio
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar

T = TypeVar("T")
PROCESSES = 2
# Each process holds about 100 MB, and takes two seconds to start again.
IDLE_SECONDS = 600.0


class Computer:
    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._lifeline: tuple[Connection, ...] = ()
        # Calls wait here rather than in the pool, so that a dying process takes few with it.
        self._slots = asyncio.Semaphore(PROCESSES)
        self._calls = 0
        self._idle: asyncio.TimerHandle | None = None

    async def run(self, work: Callable[[], T]) -> T:
        if self._idle:
            self._idle.cancel()
        self._calls += 1
        try:
            async with self._slots:
                # The process may have died of another call, or while idle.
                with suppress(BrokenProcessPool):
                    return await self._try(work)
                return await self._try(work)
        finally:
            self._calls -= 1
            if not self._calls:
                self._idle = asyncio.get_running_loop().call_later(IDLE_SECONDS, self.close)

    def close(self) -> None:
        for end in self._lifeline:
            end.close()
        if self._pool:
            self._pool.shutdown(wait=False, cancel_futures=True)
        self._pool, self._lifeline = None, ()

    async def _try(self, work: Callable[[], T]) -> T:
        if self._pool is None:
            # A fork would copy aiogram's memory, and locks that other threads hold.
            context = multiprocessing.get_context("spawn")
            self._lifeline = context.Pipe(duplex=False)
            self._pool = ProcessPoolExecutor(PROCESSES, context, _prepare, (self._lifeline[0],))
        pool = self._pool
        try:
            return await asyncio.wrap_future(pool.submit(work))
        except BrokenProcessPool:
            if self._pool is pool:
                self.close()
            raise


def _prepare(lifeline: Connection) -> None:
    # Ctrl-C reaches the whole group, and stopping is the parent's business.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    threading.Thread(target=_exit_with_parent, args=(lifeline,), daemon=True).start()


def _exit_with_parent(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(0)
