"""The loop that inbox and outbox share: one task at a time for each user or chat."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Coroutine
from contextlib import suppress
from functools import partial

from bot.delivery.trouble import Trouble
from bot.store.database import StorageError

# With this many items in hand, a look waits a moment: one query then serves many more of them.
BUSY, GATHER_SECONDS = 16, 0.03


class QueueLoop(ABC):
    """Looks at a queue whenever it is woken, and starts a task for each item that is ready."""

    def __init__(self, activity: str, trouble: Trouble, idle_seconds: float) -> None:
        self._activity, self._trouble, self._idle_seconds = activity, trouble, idle_seconds
        self._tasks: dict[int, asyncio.Task[None]] = {}
        self._woken = asyncio.Event()
        self._fatal: BaseException | None = None

    @abstractmethod
    async def _step(self) -> float | None:
        """Start what can start. Returns the seconds until something held back is worth a look."""

    def wake(self) -> None:
        self._woken.set()

    async def run(self) -> None:
        while True:
            try:
                delay = await self._turn()
            except StorageError as error:
                await asyncio.sleep(self._trouble.failed(self._activity, error))
            else:
                self._trouble.succeeded(self._activity)
                await self._wait(delay)

    async def drain(self) -> None:
        """Instead of `run`: work until nothing is left."""
        while (delay := await self._turn()) is not None or self._tasks or self._woken.is_set():
            await self._wait(delay)

    async def end_tasks(self, seconds: float) -> None:
        """After `run` was cancelled: give the tasks some time, then cancel them too."""
        if tasks := list(self._tasks.values()):
            await asyncio.wait(tasks, timeout=seconds)
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)

    def _start(self, key: int, work: Coroutine[None, None, None]) -> None:
        self._tasks[key] = asyncio.create_task(work)
        self._tasks[key].add_done_callback(partial(self._ended, key))

    def _ended(self, key: int, task: asyncio.Task[None]) -> None:
        del self._tasks[key]
        if not task.cancelled():
            self._fatal = task.exception() or self._fatal
        self.wake()

    async def _turn(self) -> float | None:
        if self._fatal:
            raise self._fatal
        self._woken.clear()
        return await self._step()

    async def _wait(self, delay: float | None) -> None:
        if len(self._tasks) >= BUSY:
            await asyncio.sleep(GATHER_SECONDS)
        # Nothing wakes us for what another process has written.
        seconds = self._idle_seconds if delay is None else min(delay, self._idle_seconds)
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self._woken.wait()
