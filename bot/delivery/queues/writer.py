"""The threads that write to the database."""

import asyncio
import itertools
import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from sqlalchemy import Connection

from bot.store.database import Database, StorageError, is_outage

T = TypeVar("T")
# Work joins a transaction for this long at most, since none of it is answered before the commit.
GROUP_SECONDS = 0.04
POSTGRES_THREADS = 8
_URGENT, _NORMAL, _STOP = range(3)
_DEADLOCK, _DEADLOCK_TRIES = "40P01", 3


@dataclass
class _Task:
    work: Callable[[Connection], Any]
    future: asyncio.Future[Any]
    result: Any = None
    error: BaseException | None = None


class Writer:
    """On SQLite, one thread commits waiting work in groups, so that many share one disk flush.

    On PostgreSQL each work has its own transaction: a group would hold row locks in any order.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._loop = asyncio.get_running_loop()
        self._queue: queue.PriorityQueue[tuple[int, int, _Task | None]] = queue.PriorityQueue()
        self._order = itertools.count()
        self._threads = [
            threading.Thread(target=self._serve, name="writer", daemon=True)
            for _ in range(1 if database.path else POSTGRES_THREADS)
        ]
        for thread in self._threads:
            thread.start()

    def submit(self, work: Callable[[Connection], T], *, urgent: bool = False) -> asyncio.Future[T]:
        task = _Task(work, self._loop.create_future())
        self._queue.put((_URGENT if urgent else _NORMAL, next(self._order), task))
        return task.future

    def close(self) -> None:
        """Blocks until the queued work is done."""
        for _ in self._threads:
            self._queue.put((_STOP, next(self._order), None))
        for thread in self._threads:
            thread.join()

    def _serve(self) -> None:
        while (first := self._queue.get()[2]) is not None:
            if first.future.cancelled():
                continue
            group = [first]
            try:
                if self._database.path:
                    self._write_group(group)
                else:
                    self._write_alone(first)
            except BaseException as error:
                for task in group:
                    task.error = error
            self._loop.call_soon_threadsafe(_report, group)

    def _write_alone(self, task: _Task) -> None:
        for tries_left in reversed(range(_DEADLOCK_TRIES)):
            try:
                with self._database.writing() as connection:
                    task.result = task.work(connection)
                return
            except StorageError as error:
                # Only here is it certain that nothing was committed.
                state = getattr(getattr(error.__cause__, "orig", None), "sqlstate", None)
                if state != _DEADLOCK or not tries_left:
                    raise

    def _write_group(self, group: list[_Task]) -> None:
        """This thread waits for the lock and the disk; the work between runs on the event loop.

        Two busy threads would hand each other the interpreter at every statement, which was
        measured to cost more than the statements.
        """
        with self._database.writing() as connection:
            work = self._work_through(connection, group)
            asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _work_through(self, connection: Connection, group: list[_Task]) -> None:
        deadline = time.monotonic() + GROUP_SECONDS
        _write_in_savepoint(connection, group[0])
        while time.monotonic() < deadline and (task := self._next_waiting()):
            if not task.future.cancelled():
                group.append(task)
                _write_in_savepoint(connection, task)

    def _next_waiting(self) -> _Task | None:
        with suppress(queue.Empty):
            item = self._queue.get_nowait()
            if item[2] is None:
                self._queue.put(item)
            return item[2]
        return None


def _write_in_savepoint(connection: Connection, task: _Task) -> None:
    # SQLAlchemy would compile each savepoint anew, which costs more than the typical work.
    driver: Any = connection.connection.driver_connection
    driver.execute("SAVEPOINT work")
    try:
        task.result = task.work(connection)
    except Exception as error:
        # On a full disk SQLite may have rolled back the whole transaction.
        if is_outage(error):
            raise
        task.error = error
        driver.execute("ROLLBACK TO work")
    driver.execute("RELEASE work")


def _report(group: list[_Task]) -> None:
    for task in group:
        if task.future.cancelled():
            continue
        if task.error is None:
            task.future.set_result(task.result)
        elif isinstance(task.error, StopIteration):
            # A future refuses this one, and its caller would wait for ever.
            task.future.set_exception(RuntimeError("work raised StopIteration"))
        else:
            task.future.set_exception(task.error)
