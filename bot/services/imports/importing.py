"""Imports: a preview that stores nothing, then all records as one entry."""

import pickle
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from functools import partial
from heapq import merge

from sqlalchemy import Connection

from bot.job import Workspace
from bot.services.imports.duplicates import new_records
from bot.services.ledger import entries, erasing
from bot.services.ledger.replaying import BY_ORDER, Correction, Rebuilt, rebuild
from bot.services.ledger.settling import Readings
from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import VersionedAccount
from bot.store import accounts
from bot.store.facts import Fact, Facts
from engine.account.fold import step
from engine.account.replay import open_account
from engine.advice.customer import booked_options
from engine.rating.bill_check import Difference, check_bill
from engine.rating.charge import Charge
from engine.rating.numbers import normalize
from engine.readers.choices import Choices
from engine.readers.reader import read_usage
from engine.readers.usage_file import UsageFile
from engine.records import USAGE_KINDS, Record
from engine.times import NEVER, month_start

FACTS_PER_USER_MAX = 1_000_000
_CLOCK_SLACK = 300
_DIFFERENCES_MAX = 5000


class AccountFullError(Exception):
    """The import would take the account beyond FACTS_PER_USER_MAX."""


@dataclass(frozen=True)
class Preview:
    reading: UsageFile  # without its records
    first: int
    last: int
    kinds: Counter[str]
    new: int
    known: int
    future: int
    # New usage that informs advice only: from before the plan's start or the last reading.
    informs_only: int
    cost: int | None
    unpriced: int
    balance_after: int | None
    differences: list[tuple[int, Difference]] | None
    difference_count: int
    excess: int


@dataclass(frozen=True)
class Prepared:
    size: int
    # Facts packed for the way between processes; unpacking them all at once would stall replies.
    chunks: list[bytes]
    rebuilt: Rebuilt | None


def _usable(sim: Sim, reading: UsageFile) -> list[tuple[int, Record]]:
    """Records in time order with their lines, with what the user has told us of their numbers."""
    known, remembered = sim.account.catalog.networks, sim.person.preferences.networks
    # An export brings its own plan. Any other file's past is over and paid for.
    is_export = any(record.kind == "plan" for record in reading.records)
    opened = 0 if is_export else sim.account.opened or NEVER
    rows = []
    for line, record in zip(reading.lines, reading.records, strict=True):
        if record.time > sim.account.now + _CLOCK_SLACK:
            continue
        if record.network and record.network not in known:
            record = record._replace(network="")
        if remembered and not record.network:
            record = record._replace(network=remembered.get(normalize(record.number), ""))
        if record.time < opened and record.kind in USAGE_KINDS:
            record = record._replace(settled=True)
        elif record.settled and record.time < sim.account.last_reading:
            # The stored reading settles it, for as long as that stands.
            record = record._replace(settled=False)
        rows.append((line, record))
    return sorted(rows, key=lambda row: row[1].time)


def _as_facts(sim: Sim, records: Sequence[Record]) -> list[Fact]:
    entry, version = sim.last_entry + 1, sim.newest
    return [Fact(record, entry, n, version, imported=True) for n, record in enumerate(records)]


def _fresh(sim: Sim, records: Sequence[Record]) -> tuple[list[Fact], Rebuilt | None]:
    if not records:
        return [], None
    margin = 86_400
    stored = sim.facts.between(records[0].time - margin, records[-1].time + margin)
    facts = _as_facts(sim, new_records(records, stored))
    if sim.facts.count(FACTS_PER_USER_MAX) + len(facts) > FACTS_PER_USER_MAX:
        raise AccountFullError
    if not facts:
        return [], None
    return facts, rebuild(sim, Correction(facts))


def preview(sim: Sim, data: bytes, choices: Choices) -> Preview:
    reading = read_usage(data, choices)
    rows = _usable(sim, reading)
    records = [record for _, record in rows]
    facts, rebuilt = _fresh(sim, records)
    after = VersionedAccount.load(sim.versions, rebuilt.state).account if rebuilt else sim.account
    charges = _price(sim, records)
    differences = check_bill(records, charges, reading.charged_step) if charges else []
    is_bill = charges and reading.charged_step and "amounts-are-app-estimates" not in reading.notes
    usage = [fact.record for fact in facts if fact.record.kind in USAGE_KINDS]
    is_export = any(record.kind == "plan" for record in records)
    future = len(reading.records) - len(records)
    reading.records.clear()
    reading.lines.clear()
    return Preview(
        reading,
        records[0].time if records else 0,
        records[-1].time if records else 0,
        Counter(record.kind for record in records),
        len(facts),
        len(records) - len(facts),
        future,
        0 if is_export else sum(r.settled or r.time < sim.account.last_reading for r in usage),
        sum(charge.cost or 0 for charge in charges) if charges else None,
        sum(charge.cost is None for charge in charges),
        after.balance if after.held and after.prepaid else None,
        [(rows[d.position][0], d) for d in differences[:_DIFFERENCES_MAX]] if is_bill else None,
        len(differences),
        sum(difference.excess for difference in differences),
    )


def _price(sim: Sim, records: Sequence[Record]) -> list[Charge]:
    """The file's records alone, on the plan of their time; earlier ones on the present plan."""
    account = sim.account
    is_export = any(record.kind == "plan" for record in records)
    if not records or not (account.held or is_export):
        return []
    stored = () if is_export else sim.facts.between()
    events = [fact for fact in stored if fact.record.kind not in USAGE_KINDS]
    versioned, early = VersionedAccount.load(sim.versions, None), None
    versioned.account.keeps_notices = False
    if account.held:
        options = [held.product.id for held in booked_options(account)]
        known = account.plan.product.settings
        settings = {key: value for key, value in account.settings.items() if key in known}
        start = month_start(records[0].time)
        early = open_account(account.catalog, account.plan.product.id, start, options, settings)
    charges, added = [], map(Readings(events).applied_to, _as_facts(sim, records))
    for fact in merge(events, added, key=BY_ORDER):
        charge = versioned.apply(fact)
        if fact.entry > sim.last_entry:
            too_early = charge.reason == "before_start"
            charges.append(step(early, fact.record) if early and too_early else charge)
    return charges


def prepare(sim: Sim, data: bytes, choices: Choices) -> Prepared:
    records = [record for _, record in _usable(sim, read_usage(data, choices))]
    facts, rebuilt = _fresh(sim, records)
    plain = [tuple(fact.record) for fact in facts]
    chunks = [
        pickle.dumps(plain[n : n + erasing.CHUNK]) for n in range(0, len(plain), erasing.CHUNK)
    ]
    return Prepared(len(facts), chunks, rebuilt)


def store(
    sim: Sim, prepared: Prepared, progress: Callable[[Workspace, int], Awaitable[None]]
) -> None:
    """Facts are written hidden, a chunk at a time; the caller's transaction reveals them all."""
    if not prepared.rebuilt:
        return
    sim_id, entry, version = sim.id, sim.last_entry + 1, sim.newest

    def write(index: int, connection: Connection) -> None:
        if not index:
            accounts.update_sim(connection, sim_id, has_hidden_facts=True)
        Facts(connection, sim_id, entry).add(
            Fact(Record(*row), entry, position, version, imported=True)
            for position, row in enumerate(
                pickle.loads(prepared.chunks[index]), index * erasing.CHUNK
            )
        )

    async def stage(workspace: Workspace) -> None:
        await erasing.purge(workspace, sim_id)
        for index in range(len(prepared.chunks)):
            await workspace.write(partial(write, index))
            await progress(workspace, min(prepared.size, (index + 1) * erasing.CHUNK))

    sim.wait_for("stage", stage)
    sim.last_entry, sim.has_hidden_facts = entry, False
    entries.adopt(sim, prepared.rebuilt)
