"""A person with their chat and all their SIMs: what one transaction loads, locks and saves."""

from typing import Any, Self

from sqlalchemy import Connection

from bot.services.ledger.person import Chat, Person
from bot.services.ledger.sim import Sim
from bot.services.tariffs.versions import Versions
from bot.store import accounts
from bot.store.accounts import SIM_NUMBER_MAX, HouseholdRows

SIMS_MAX = 10


class Household:
    def __init__(
        self,
        connection: Connection,
        versions: Versions,
        rows: HouseholdRows,
        now: int,
        results: dict[str, Any] | None = None,
        *,
        read_only: bool = False,
    ) -> None:
        """`results` has this update's finished slow work. Without it, such work runs in place."""
        self.connection, self.versions, self.now = connection, versions, now
        self.newest = versions.sync(connection, rows.newest_version)
        self.results, self.read_only = results, read_only
        self.person = Person(rows.person, Chat(rows.chat))
        self.sims = [Sim(self, row) for row in rows.sims]
        self.exists, self.erased = rows.newest_version is not None, False
        self._stored = rows

    @classmethod
    def open(
        cls,
        connection: Connection,
        versions: Versions,
        person_id: int,
        now: int,
        results: dict[str, Any] | None = None,
        *,
        lock: bool = True,
    ) -> Self:
        """Load a person's household, or a blank one. Without the lock it can only be read."""
        rows = accounts.find(connection, person_id, lock=lock) or accounts.blank(person_id)
        return cls(connection, versions, rows, now, results, read_only=not lock)

    @property
    def selected(self) -> Sim:
        """The SIM that a message is about unless it names another."""
        return self.sim(self.person.chat.selected_sim) or self.sims[0]

    @property
    def due(self) -> list[Sim]:
        """The SIMs that the sweep has to look at."""
        return [sim for sim in self.sims if sim.next_due is not None and sim.next_due <= self.now]

    def sim(self, number: int) -> Sim | None:
        return next((sim for sim in self.sims if sim.number == number), None)

    def has_stored(self, sim: Sim) -> bool:
        """False for a SIM that this transaction has added."""
        return any(row.id == sim.id for row in self._stored.sims)

    def select(self, sim: Sim) -> None:
        self.person.chat.selected_sim = sim.number

    def add(self, name: str) -> Sim:
        """Add a SIM. It gets the next number, so that a removed SIM's buttons cannot act on it."""
        number = self.person.last_sim_number % SIM_NUMBER_MAX + 1
        while self.sim(number):
            number = number % SIM_NUMBER_MAX + 1
        self.person.last_sim_number = number
        sim = Sim(self, accounts.blank_sim(self.person.id, number)._replace(name=name))
        self.sims.append(sim)
        return sim

    def release(self) -> list[Sim]:
        """Give up the SIMs after the last use. They refer back to here, which delays freeing."""
        sims, self.sims = self.sims, []
        return sims

    def rows(self) -> HouseholdRows:
        """The rows as they stand now."""
        sims = tuple(sim.row() for sim in self.sims)
        return HouseholdRows(self.person.row(), self.person.chat.row(), sims, self.newest)

    def save(self) -> None:
        """Write the rows that have changed. Someone who has only looked around gets none."""
        if self.erased:
            return
        new, old = self.rows(), self._stored
        untouched = old._replace(person=old.person._replace(language=new.person.language))
        if not self.exists and new._replace(newest_version=None) == untouched:
            return
        stored = {(type(row), row.id): row for row in old.each}
        for row in new.each:
            before = stored.get((type(row), row.id)) if self.exists else None
            if before is None:
                accounts.insert(self.connection, row)
            elif before != row:
                accounts.update(self.connection, before, row)
        self.exists, self._stored = True, new
