"""The database and the worker processes, as seen from the event loop."""

import asyncio
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Generic, ParamSpec, TypeVar

from sqlalchemy import Connection

from bot.delivery.queues.processes import WorkerProcesses
from bot.delivery.queues.writer import Writer
from bot.job import WorkLimits
from bot.store.database import Database
from bot.store.inbox import StoredUpdate
from bot.store.locks import Locks

P = ParamSpec("P")
T = TypeVar("T")


class Storage:
    """Reads and writes on threads. Delivery's own reads never queue behind a handler's."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.writer = Writer(database)
        self._readers = ThreadPoolExecutor(6, "reader")
        self._queue_readers = ThreadPoolExecutor(2, "queue")

    async def read(self, work: Callable[[Connection], T]) -> T:
        return await asyncio.wrap_future(self._readers.submit(self._read, work))

    async def read_queue(self, work: Callable[[Connection], T]) -> T:
        # SQLite's readers wait for nobody, and a thread would cost more than these short queries.
        if self.database.path:
            return self._glance(work)
        return await asyncio.wrap_future(self._queue_readers.submit(self._glance, work))

    async def hold(self, locks: Locks, wanted: set[int]) -> set[int]:
        """Those of the wanted keys that no other worker holds. SQLite has no other worker."""
        if self.database.path:
            return wanted
        return await asyncio.wrap_future(self._queue_readers.submit(locks.hold, wanted))

    def close(self) -> None:
        self.writer.close()
        self._readers.shutdown(cancel_futures=True)
        self._queue_readers.shutdown(cancel_futures=True)

    def _glance(self, work: Callable[[Connection], T]) -> T:
        with self.database.glancing() as connection:
            return work(connection)

    def _read(self, work: Callable[[Connection], T]) -> T:
        with self.database.reading() as connection:
            try:
                return work(connection)
            except StopIteration as error:
                # A future refuses this one, and its caller would wait for ever.
                raise RuntimeError("work raised StopIteration") from error


class LiveWorkspace:
    """The `Workspace` that handlers and the sweep are given."""

    def __init__(
        self, storage: Storage, processes: WorkerProcesses, written: Callable[[], None]
    ) -> None:
        self._storage, self._processes, self._written = storage, processes, written

    async def read(self, work: Callable[[Connection], T]) -> T:
        return await self._storage.read(work)

    async def write(self, work: Callable[[Connection], T]) -> T:
        result = await self._storage.writer.submit(work)
        self._written()
        return result

    async def finish(self, update: StoredUpdate, work: Callable[[Connection], T]) -> T:
        result = await self._storage.writer.finish(update, work)
        self._written()
        return result

    async def compute(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        return await self._processes.run(partial(work, *args, **kwargs))

    async def compute_within(
        self, limits: WorkLimits, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        return await self._processes.run(partial(work, *args, **kwargs), limits)


class Batch(Generic[T]):
    """Gathers items while a write is under way, and writes them together in the next."""

    def __init__(
        self, writer: Writer, write: Callable[[Connection, list[T]], None], *, urgent: bool = False
    ) -> None:
        self._writer, self._write, self._urgent = writer, write, urgent
        self._items: list[T] = []
        self._next: asyncio.Task[None] | None = None
        self._turn = asyncio.Lock()

    async def add(self, items: Iterable[T]) -> None:
        """Returns once the items are committed."""
        self._items += items
        if self._next is None:
            self._next = asyncio.create_task(self._flush())
        # One caller's cancellation must not undo the others' write.
        await asyncio.shield(self._next)

    async def _flush(self) -> None:
        async with self._turn:
            items, self._items, self._next = self._items, [], None
            await self._writer.submit(lambda db: self._write(db, items), urgent=self._urgent)
