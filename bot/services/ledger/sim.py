"""One SIM's data inside one transaction."""

import hashlib
import pickle
from collections.abc import Awaitable, Callable
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

from sqlalchemy import URL

from bot.job import Job, WorkLimits, WorkStopped
from bot.services.ledger.preferences import SimPreferences
from bot.services.ledger.side_effects import SideEffects
from bot.services.ledger.versioned import VersionedAccount
from bot.services.tariffs.versions import Versions
from bot.store.accounts import SimRow
from bot.store.database import Database
from bot.store.facts import Facts
from engine.account.state import Account
from engine.times import NEVER

if TYPE_CHECKING:
    from bot.services.ledger.household import Household

P = ParamSpec("P")
T = TypeVar("T")
# Enough for a few steps on each of ten SIMs.
_RESTARTS_MAX = 60


class RestartAfter(Exception):
    """Rolls the transaction back, so that `work` can be done outside it.

    The update is then handled again from its beginning, with the result filed under `key`.
    """

    def __init__(self, key: str, work: Callable[[Job], Awaitable[object]]) -> None:
        super().__init__(key)
        self.key, self.work = key, work


class Sim:
    """A SIM with its account, facts and preferences. Its household opens and saves it."""

    def __init__(self, household: "Household", row: SimRow) -> None:
        self.household, self.person = household, household.person
        self.connection, self.versions = household.connection, household.versions
        self.now, self.newest = household.now, household.newest
        self.id, self.number, self.name = row.id, row.number, row.name
        self.preferences = SimPreferences.load(row.settings)
        self.last_entry, self.has_hidden_facts = row.last_entry, row.has_hidden_facts
        # When a feature next wants the sweep to look at this SIM.
        self.wake_at = row.wake_at
        # As stored; saving works it out anew.
        self.next_due = row.next_due
        # What corrections have changed beside themselves, until it has been told.
        self.side_effects: list[SideEffects] = []
        # A worker process cannot see facts that this transaction has changed.
        self.has_unsaved_facts = False
        self._row = row

    @cached_property
    def versioned(self) -> VersionedAccount:
        return VersionedAccount.load(self.versions, self._row.state)

    @property
    def account(self) -> Account:
        return self.versioned.account

    @property
    def facts(self) -> Facts:
        return Facts(self.connection, self.id, self.last_entry)

    @property
    def exists(self) -> bool:
        return self.household.exists

    @property
    def is_stored(self) -> bool:
        return self.household.has_stored(self)

    @property
    def erased(self) -> bool:
        return self.household.erased

    def row(self) -> SimRow:
        """The SIM's row as it stands now."""
        state, due = self._row.state, self._row.next_due
        if not self.last_entry:
            state, due = None, None
        elif "versioned" in vars(self):
            state, due = self.versioned.dump(), self.versioned.due(self.newest)
        return self._row._replace(
            name=self.name,
            settings=self.preferences.dump(),
            state=state,
            wake_at=self.wake_at,
            next_due=min((t for t in (due, self.wake_at) if t not in (None, NEVER)), default=None),
            last_entry=self.last_entry,
            has_hidden_facts=self.has_hidden_facts,
        )

    def save(self) -> None:
        self.household.save()

    def await_or_restart(self, key: str, work: Callable[[Job], Awaitable[T]]) -> T:
        """Return the result of work that cannot be done in a transaction, such as a download.

        The first call does not return: it raises `RestartAfter`, all that the handler did is
        rolled back, and the handler runs again once the work is done. `key` tells this work
        from any other for the same update and SIM.
        """
        results, key = self.household.results, f"{self.number} {key}"
        if results is None or key not in results:
            if len(results or ()) >= _RESTARTS_MAX:
                raise RuntimeError("slow work is asked for with other arguments on every run")
            raise RestartAfter(key, work)
        result: T = results[key]
        return result

    def compute_or_restart(
        self, work: Callable[Concatenate["Sim", P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Return `work(sim, …)`, computed in the worker process after a restart as above.

        The work sees this SIM's present state and its committed facts, and may only read. It is
        done once for each set of arguments, so these must be the same when the handler runs again.
        """
        if self.household.results is None:
            return work(self, *args, **kwargs)
        digest, call = self._for_worker(work, args, kwargs)
        return self.await_or_restart(digest, lambda job: job.compute(call))

    def compute_or_restart_within(
        self, limits: WorkLimits, work: Callable[..., T], *args: object
    ) -> T | WorkStopped:
        """The same for work on a user's file, which may be stopped at its limits."""
        digest, call = self._for_worker(work, args, {})

        async def compute(job: Job) -> T | WorkStopped:
            try:
                return await job.compute_within(limits, call)
            except WorkStopped as stopped:
                return stopped

        return self.await_or_restart(digest, compute)

    def _for_worker(
        self, work: Callable[..., T], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> tuple[str, Callable[[], T]]:
        digest = hashlib.sha256(pickle.dumps((work, args, kwargs, self.last_entry))).hexdigest()
        # A transaction cannot travel to another process, so the household is opened anew there.
        reopen = partial(type(self.household), rows=self.household.rows(), now=self.now)
        url = self.versions.database.url
        return digest, partial(_in_worker, url, reopen, self.number, work, args, kwargs)


@cache
def _worker_versions(url: URL) -> Versions:
    return Versions(Database(url, migrate=False))


def _in_worker(
    url: URL,
    reopen: Callable[..., "Household"],
    number: int,
    work: Callable[..., T],
    args: tuple[Any, ...],
    kwargs: dict[str, Any],
) -> T:
    versions = _worker_versions(url)
    with versions.database.reading() as connection:
        sim = reopen(connection, versions, read_only=True).sim(number)
        assert sim
        sim.versioned.advance(sim.now, sim.newest)
        return work(sim, *args, **kwargs)
