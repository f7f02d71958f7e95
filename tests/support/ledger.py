"""The ledger's services on a real database, without a chat. Money is in 0.0001 €.

On congstar Prepaid a minute or an SMS costs 0.09 €. For 30 days, `minutes-100` costs 7.90 € and
`surf-500` 9.90 €.
"""

import json
from contextlib import contextmanager
from functools import cache

from sqlalchemy import text

from bot.services.ledger import entries, replaying, verifying
from bot.services.ledger.household import Household
from bot.services.ledger.sim import RestartAfter
from bot.services.tariffs.versions import Versions
from bot.store import versions
from bot.store.facts import Fact
from engine.records import Record
from engine.tariffs.catalog import BUNDLED, with_base
from engine.times import DAY
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, own_file, package

START = at("2026-06-01")
MINUTE_PRICE, MINUTES_FEE, SURF_FEE = 900, 79_000, 99_000
POSTPAID = 'billing = "postpaid"'


def day(number):
    return START + number * DAY


def call(time, minutes=1):
    return Record(time, "call", LANDLINE, 60 * minutes)


def topup(time, euros):
    return Record(time, "topup", amount=euros * EURO)


def reading(time, euros):
    return Record(time, "balance", amount=euros * EURO)


def book(time, option):
    return Record(time, "book", item=option)


def prepaid(euros=20):
    return Record(START, "plan", item="congstar-prepaid"), topup(START, euros)


def own_plan(time, more=""):
    """10 € a month, and 0.09 € a minute."""
    file = own_file(package(more=more))
    return Record(time, "tariff", item=file), Record(time, "plan", item="my-plan")


def enter(sim, *records):
    """Store each record as an entry, and return the last one's outcome."""
    for record in records:
        outcome = entries.enter(sim, [record])
        assert not outcome.refusal
    return outcome


def edit(sim, entry, *records):
    return entries.enter(sim, records, old=sim.facts.of_entry(entry, 100))


def import_bill(sim, records, replaced=()):
    """Store records as an import that has better figures for the entries `replaced`."""
    entry = sim.last_entry + 1
    facts = [Fact(record, entry, n, sim.newest, imported=True) for n, record in enumerate(records)]
    old = [fact for each in replaced for fact in sim.facts.of_entry(each, 100)]
    rebuilt = replaying.rebuild(sim, replaying.Correction(facts, replaced=old))
    sim.last_entry = entry
    sim.facts.add(facts)
    entries.adopt(sim, rebuilt)


def wait(sim, until):
    sim.versioned.advance(until, sim.newest)


def checkpoints(sim):
    return list(sim.connection.scalars(text("SELECT time FROM checkpoint ORDER BY time")))


def paid_entries(sim):
    return [fact.entry for fact in sim.facts.between() if fact.record.fee_paid]


def side_effects(sim):
    """Each change as its time and its costs before and after. Taking them clears them."""
    shown, sim.side_effects = [change for each in sim.side_effects for change in each.shown], []
    return [(c.time, *(getattr(side, "cost", side) for side in (c.before, c.after))) for c in shown]


@cache
def _files(dearer):
    """In the dearer list, a minute costs 0.12 € and `minutes-100` 8.90 €."""
    name = "congstar-2014/tariff.toml"
    listed = (BUNDLED / name).read_text("utf-8")
    if dearer:
        listed = listed.replace("{ gross = 0.09, net = 0.07563 }", "0.12", 1)
        listed = listed.replace("{ gross = 7.90, net = 6.63866 }", "8.90")
    return with_base({name: listed})


class Ledger:
    """A database with the congstar list. It is also the `Job` for slow work, done in place."""

    def __init__(self, database):
        self.database, self.versions = database, Versions(database)
        self.restarts, self.writes = 0, 0

    def add_version(self, time, *, dearer=False):
        with self.database.writing() as connection:
            number = len(versions.timeline(connection)) + 1
            versions.add(connection, number, time, str(number), _files(dearer))

    @contextmanager
    def household(self, time=START, person=7, results=None, *, lock=True):
        with self.database.writing() if lock else self.database.reading() as connection:
            household = Household.open(connection, self.versions, person, time, results, lock=lock)
            yield household
            if lock:
                household.save()

    @contextmanager
    def sim(self, time=START, person=7, results=None):
        with self.household(time, person, results) as household:
            entries.catch_up(household.selected)
            yield household.selected

    def store(self, *records, person=7):
        with self.sim(person=person) as sim:
            enter(sim, *records)

    async def turn(self, time, work):
        """Return `work(sim)`, begun anew after each piece of slow work."""
        results = {}
        while True:
            try:
                with self.sim(time, results=results) as sim:
                    return work(sim)
            except RestartAfter as needed:
                self.restarts += 1
                results[needed.key] = await needed.work(self)

    async def write(self, work):
        self.writes += 1
        with self.database.writing() as connection:
            return work(connection)

    async def compute(self, work):
        return work()

    async def compute_within(self, limits, work):
        return work()

    def column(self, query):
        with self.database.reading() as connection:
            return list(connection.scalars(text(query)))

    def execute(self, statement, **values):
        with self.database.writing() as connection:
            connection.execute(text(statement), values)

    def change_state(self, table="sim", **values):
        """Overwrite fields of the stored account, which must be the only one in its table."""
        (state,) = self.column(f"SELECT state FROM {table}")
        self.execute(f"UPDATE {table} SET state = :new", new=json.dumps(json.loads(state) | values))

    def problems(self, **options):
        return [found.problems for found in verifying.verify(self.database, **options)]
