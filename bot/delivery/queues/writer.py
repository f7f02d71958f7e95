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
from sqlalchemy.exc import DBAPIError

from bot.store import inbox, writes
from bot.store.database import Database, StorageError, is_outage

T = TypeVar("T")
# Work joins a transaction for this long at most, since none of it is answered before the commit.
GROUP_SECONDS = 0.04
POSTGRES_THREADS = 8
# PostgreSQL slows down beyond 64 savepoints in a transaction.
POSTGRES_GROUP_MAX = 50
_URGENT, _NORMAL, _STOP = range(3)
_DEADLOCK, _DEADLOCK_TRIES = "40P01", 3


@dataclass(eq=False)
class _Task:
    work: Callable[[Connection], Any]
    future: asyncio.Future[Any]
    # The update that the work finishes, if any.
    update: inbox.StoredUpdate | None = None
    result: Any = None
    error: BaseException | None = None


class Writer:
    """Commits waiting work in groups, so that many share one disk flush and its round trips.

    On PostgreSQL only updates form groups, since their rows can be locked first, without waiting.
    Other work could lock rows in any order, and has a transaction of its own.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._loop = asyncio.get_running_loop()
        self._queue: queue.PriorityQueue[tuple[int, int, list[_Task]]] = queue.PriorityQueue()
        self._gathering: list[_Task] = []
        self._order = itertools.count()
        self._threads = [
            threading.Thread(target=self._serve, name="writer", daemon=True)
            for _ in range(1 if database.path else POSTGRES_THREADS)
        ]
        for thread in self._threads:
            thread.start()

    def submit(self, work: Callable[[Connection], T], *, urgent: bool = False) -> asyncio.Future[T]:
        task = _Task(work, self._loop.create_future())
        self._put([task], _URGENT if urgent else _NORMAL)
        return task.future

    def finish(
        self, update: inbox.StoredUpdate, work: Callable[[Connection], T]
    ) -> asyncio.Future[T]:
        """Submit an update's last work. No two updates in hand may be the same user's."""
        if self._database.path:
            return self.submit(work)
        if not self._gathering:
            self._loop.call_soon(self._put_gathered)
        self._gathering.append(task := _Task(work, self._loop.create_future(), update))
        return task.future

    def close(self) -> None:
        """Blocks until the queued work is done."""
        for _ in self._threads:
            self._put([], _STOP)
        for thread in self._threads:
            thread.join()

    def _put(self, group: list[_Task], priority: int = _NORMAL) -> None:
        self._queue.put((priority, next(self._order), group))

    def _put_gathered(self) -> None:
        tasks, self._gathering = self._gathering, []
        for start in range(0, len(tasks), POSTGRES_GROUP_MAX):
            self._put(tasks[start : start + POSTGRES_GROUP_MAX])

    def _serve(self) -> None:
        while queued := self._queue.get()[2]:
            if not (group := [task for task in queued if not task.future.cancelled()]):
                continue
            try:
                if self._database.path:
                    self._write_group(group)
                elif len(group) == 1:
                    self._write_alone(group[0])
                else:
                    group = self._write_updates(group)
            except BaseException as error:
                for task in group:
                    task.error = error
            self._loop.call_soon_threadsafe(_report, group)

    def _write_updates(self, group: list[_Task]) -> list[_Task]:
        """Returns the tasks that are done. The others are queued again, each on its own."""
        updates = {task: task.update for task in group if task.update}
        try:
            with (
                self._database.writing() as connection,
                inbox.locked_together(connection, list(updates.values())) as ready,
            ):
                done = [task for task, update in updates.items() if update.id in ready]
                for number, task in enumerate(done):
                    _write_apart(connection, task, f"work{number}")
        except (DBAPIError, StorageError):
            # Nobody knows whose statement failed. If the commit went through after all, the
            # second attempt finds its update gone.
            done = []
        for task in group:
            if task not in done:
                self._put([_Task(task.work, task.future)])
        return done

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
            if item[2]:
                return item[2][0]
            self._queue.put(item)
        return None


def _write_apart(connection: Connection, task: _Task, savepoint: str) -> None:
    try:
        with writes.apart(connection, savepoint):
            task.result = task.work(connection)
    except DBAPIError:
        raise
    except Exception as error:
        task.error = error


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
