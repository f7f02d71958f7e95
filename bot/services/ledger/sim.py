"""One SIM's data inside one transaction."""

import json
from collections.abc import Awaitable, Callable
from functools import cache, cached_property, partial
from typing import Any, Concatenate, ParamSpec, TypeVar

from sqlalchemy import URL, Connection

from bot.job import Job
from bot.services.ledger.person import Person
from bot.services.ledger.preferences import SimPreferences
from bot.services.ledger.versioned import VersionedAccount
from bot.services.tariffs.versions import Versions
from bot.store import accounts
from bot.store.accounts import UserRow
from bot.store.database import Database
from bot.store.facts import Facts
from engine.account.state import Account
from engine.times import NEVER

P = ParamSpec("P")
T = TypeVar("T")


class Pending(Exception):
    """Slow work is needed. The transaction rolls back, and runs again once the work is done."""

    def __init__(self, key: str, work: Callable[[Job], Awaitable[object]]) -> None:
        super().__init__(key)
        self.key, self.work = key, work


class Sim:
    def __init__(
        self,
        connection: Connection,
        versions: Versions,
        row: UserRow,
        newest: int | None,
        now: int,
        results: dict[str, Any] | None = None,
    ) -> None:
        """Without `newest` the user has no row yet; without `results` slow work runs in place."""
        self.connection, self.versions, self.now = connection, versions, now
        self.newest = versions.sync(connection, newest)
        self.id, self.person = row.id, Person(row)
        self.preferences = SimPreferences.load(row.settings)
        self.last_entry, self.has_hidden_facts = row.last_entry, row.has_hidden_facts
        self.exists = newest is not None
        self.erased = False
        self._row, self._results = row, results

    @classmethod
    def open(
        cls,
        connection: Connection,
        versions: Versions,
        user_id: int,
        now: int,
        results: dict[str, Any] | None = None,
        *,
        lock: bool = True,
    ) -> "Sim":
        row, newest = accounts.find(connection, user_id, lock=lock) or (
            UserRow(user_id, "en"),
            None,
        )
        return cls(connection, versions, row, newest, now, results)

    @cached_property
    def versioned(self) -> VersionedAccount:
        return VersionedAccount.load(self.versions, self._row.state)

    @property
    def account(self) -> Account:
        return self.versioned.account

    @property
    def facts(self) -> Facts:
        return Facts(self.connection, self.id, self.last_entry)

    def row(self) -> UserRow:
        """The user's row as it stands now."""
        chosen = self.person.preferences.changed() | self.preferences.changed()
        row = self._row._replace(
            language=self.person.client_language,
            settings=json.dumps(chosen, separators=(",", ":")),
            last_entry=self.last_entry,
            has_hidden_facts=self.has_hidden_facts,
        )
        if "dialog" in vars(self.person):
            row = row._replace(dialog=json.dumps(self.person.dialog, separators=(",", ":")))
        if not self.last_entry:
            return row._replace(state=None, next_due=None)
        if "versioned" not in vars(self):
            return row
        due = self.account.due
        if self.versioned.version < self.newest:
            due = min(due, self.versions.time_of(self.versioned.version + 1))
        return row._replace(state=self.versioned.dump(), next_due=None if due == NEVER else due)

    def save(self) -> None:
        row = self.row()
        if self.erased or row == self._row:
            return
        if self.exists:
            values = row._asdict()
            del values["id"]
            accounts.update(self.connection, self.id, **values)
        elif row != UserRow(self.id, self.person.client_language):
            accounts.insert(self.connection, row)

    def wait_for(self, key: str, work: Callable[[Job], Awaitable[T]]) -> T:
        """The result of work that must not happen inside a transaction."""
        if self._results is None or key not in self._results:
            raise Pending(key, work)
        result: T = self._results[key]
        return result

    def offload(
        self, work: Callable[Concatenate["Sim", P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Run a long reading job in the worker process, on this user's row and stored facts."""
        if self._results is None:
            return work(self, *args, **kwargs)
        if work.__qualname__ in self._results:
            result: T = self._results[work.__qualname__]
            return result
        call = partial(
            _in_worker, self.versions.database.url, self.row(), self.now, work, args, kwargs
        )
        raise Pending(work.__qualname__, lambda job: job.compute(call))


@cache
def _worker_versions(url: URL) -> Versions:
    return Versions(Database(url, migrate=False))


def _in_worker(
    url: URL,
    row: UserRow,
    now: int,
    work: Callable[..., T],
    args: tuple[Any, ...],
    kwargs: dict[str, Any],
) -> T:
    versions = _worker_versions(url)
    with versions.database.reading() as connection:
        sim = Sim(connection, versions, row, None, now)
        sim.versioned.advance(now, sim.newest)
        return work(sim, *args, **kwargs)
