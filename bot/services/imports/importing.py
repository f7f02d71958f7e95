"""Works out what a usage file adds to the account, and stores that as one entry."""

import pickle
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import attrgetter

from sqlalchemy import Connection

from bot.job import Workspace
from bot.services.imports.duplicates import as_billed, figures_differ, find_overlap
from bot.services.ledger import entries, erasing
from bot.services.ledger.replaying import Correction, Rebuilt, rebuild
from bot.services.ledger.sim import Sim
from bot.store import accounts
from bot.store.facts import Fact, Facts
from engine.rating.numbers import normalize
from engine.readers.choices import Choices
from engine.readers.reader import read_usage
from engine.readers.usage_file import UsageFile
from engine.records import USAGE_KINDS, Kind, Record
from engine.times import DAY, NEVER

FACTS_PER_USER_MAX = 1_000_000
_CLOCK_SLACK = 300


class AccountFullError(Exception):
    """The import would take the account beyond FACTS_PER_USER_MAX."""


@dataclass(frozen=True)
class Addition:
    """What a file adds to the account."""

    new: list[Record] = field(default_factory=list)
    # Stored facts for which a bill has other figures, and their records with those figures.
    replaced: list[Fact] = field(default_factory=list)
    corrected: list[Record] = field(default_factory=list)
    # Both kinds as one entry, and the account with it; None if there is nothing to add.
    facts: list[Fact] = field(default_factory=list)
    rebuilt: Rebuilt | None = None


@dataclass(frozen=True)
class Prepared:
    """An import that is ready to be stored."""

    size: int
    # Facts packed for the way between processes; unpacking them all at once would stall replies.
    chunks: list[bytes]
    rebuilt: Rebuilt | None


def is_export(records: Sequence[Record]) -> bool:
    return any(record.kind == Kind.PLAN for record in records)


def usable_rows(sim: Sim, file: UsageFile) -> list[tuple[int, Record]]:
    """Records in time order with their lines, with what the user has told us of their numbers."""
    known, remembered = sim.account.catalog.networks, sim.person.preferences.networks
    # An export brings its own plan. Any other file's past is over and paid for.
    opened = 0 if is_export(file.records) else sim.account.opened or NEVER
    rows = []
    for line, record in zip(file.lines, file.records, strict=True):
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


def as_facts(sim: Sim, records: Sequence[Record]) -> list[Fact]:
    entry, version = sim.last_entry + 1, sim.newest
    return [Fact(record, entry, n, version, imported=True) for n, record in enumerate(records)]


def addition_of(sim: Sim, records: Sequence[Record], *, is_bill: bool) -> Addition:
    if not records:
        return Addition()
    stored = list(sim.facts.between(records[0].time - DAY, records[-1].time + DAY))
    typed = {position for position, fact in enumerate(stored) if not fact.imported}
    overlap = find_overlap(records, [fact.record for fact in stored], typed)
    # An export has amounts too, but they are those of its own records.
    pairs = overlap.pairs.items() if is_bill and not is_export(records) else ()
    better = [
        (stored[p], records[i]) for p, i in pairs if figures_differ(stored[p].record, records[i])
    ]
    new, replaced = [records[index] for index in overlap.new], [fact for fact, _ in better]
    corrected = [as_billed(fact.record, billed) for fact, billed in better]
    facts = as_facts(sim, sorted(new + corrected, key=attrgetter("time")))
    if sim.facts.count(FACTS_PER_USER_MAX) + len(new) > FACTS_PER_USER_MAX:
        raise AccountFullError
    rebuilt = rebuild(sim, Correction(facts, replaced=replaced)) if facts else None
    return Addition(new, replaced, corrected, facts, rebuilt)


def prepare(sim: Sim, data: bytes, choices: Choices) -> Prepared:
    file = read_usage(data, choices)
    records = [record for _, record in usable_rows(sim, file)]
    addition = addition_of(sim, records, is_bill=file.is_bill)
    plain = [tuple(fact.record) for fact in addition.facts]
    chunks = [
        pickle.dumps(plain[n : n + erasing.CHUNK]) for n in range(0, len(plain), erasing.CHUNK)
    ]
    return Prepared(len(plain), chunks, addition.rebuilt)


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

    sim.await_or_restart("stage", stage)
    sim.last_entry, sim.has_hidden_facts = entry, False
    entries.adopt(sim, prepared.rebuilt)
