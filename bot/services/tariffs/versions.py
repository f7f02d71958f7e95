"""The tariff versions of a database, as catalogs. Versions are only ever added."""

import threading
from copy import copy
from functools import lru_cache

from sqlalchemy import Connection

from bot.store import accounts, versions
from bot.store.database import Database
from engine.tariffs.catalog import Catalog, build_catalog


@lru_cache(maxsize=4)
def _built(*files: tuple[str, str]) -> Catalog:
    """Building takes a tenth of a second, so the same files are built once in a process."""
    return build_catalog(dict(files))


class Versions:
    def __init__(self, database: Database) -> None:
        self.database = database
        self._times: list[int] = []
        self._catalogs: dict[int, Catalog] = {}
        self._sim_counts: dict[int, int] = {}
        self._building = threading.Lock()

    def sync(self, connection: Connection, newest: int | None = None) -> int:
        """Learn of versions that another worker added, and return the newest one's number."""
        if newest is None or newest > len(self._times):
            times = [time for time, _ in versions.timeline(connection)]
            self._times = max(times, self._times, key=len)
            return len(times)
        return newest

    def time_of(self, version: int) -> int:
        return self._times[version - 1]

    def sims_to_check(self, connection: Connection, version: int) -> int:
        """How many SIMs a version concerns. They are counted once, for spreading their checks."""
        if version not in self._sim_counts:
            self._sim_counts[version] = accounts.sim_count(connection)
        return self._sim_counts[version]

    def in_force(self, time: int, newest: int) -> int:
        """The first version also prices all that lies before it."""
        return next((v for v in range(newest, 1, -1) if self.time_of(v) <= time), 1)

    def catalog(self, version: int) -> Catalog:
        if version not in self._catalogs:
            # Its own connection sees committed versions only, so a rollback cannot poison this.
            with self._building, self.database.reading() as connection:
                if version not in self._catalogs:
                    catalog = copy(_built(*versions.files(connection, version).items()))
                    catalog.previous = lambda: self.catalog(version - 1) if version > 1 else None
                    self._catalogs[version] = catalog
        return self._catalogs[version]
