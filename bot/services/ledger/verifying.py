"""Checks that each stored account is what its facts give."""

import json
from collections.abc import Iterator

from bot.services.ledger import entries
from bot.services.ledger.replaying import rebuild
from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import VersionedAccount
from bot.services.tariffs.versions import Versions
from bot.store import accounts
from bot.store.database import Database, StorageError
from engine.times import NEVER


def _comparable(versioned: VersionedAccount) -> dict[str, object]:
    state = json.loads(versioned.dump())
    # How far the last checkpoint lies back depends on the order of entry, and changes no figure.
    return dict(state, books=state["books"][:-1])


def differences(sim: Sim, next_due: int | None) -> list[str]:
    """Names of what differs. A replay from the first fact also tests the checkpoint in use."""
    if not sim.last_entry:
        return []
    stored = _comparable(sim.versioned)
    found = set()
    checkpoint = sim.facts.checkpoint(NEVER)
    for label, (start, state) in (("", (0, None)), ("checkpoint: ", checkpoint)):
        versioned = VersionedAccount.load(sim.versions, state)
        for fact in sim.facts.between(start):
            versioned.apply(fact)
        versioned.advance(sim.account.now, sim.versioned.version)
        found |= {
            label + key for key, value in _comparable(versioned).items() if stored[key] != value
        }
    if (next_due or NEVER) > sim.account.due:
        found.add("next_due")
    return sorted(found)


def verify(database: Database, *, repair: bool = False) -> Iterator[tuple[int, list[str]]]:
    """Each user with their differences, if any. It runs beside a live bot."""
    versions = Versions(database)
    with database.reading() as connection:
        user_ids = accounts.all_ids(connection)
    for user_id in user_ids:
        with database.reading() as connection:
            if not (found := accounts.find(connection, user_id, lock=False)):
                continue
            try:
                problems = differences(Sim(connection, versions, *found, 0), found[0].next_due)
            except StorageError:
                raise
            except Exception as error:
                problems = [f"unreadable ({type(error).__name__})"]
        if problems and repair:
            _repair(database, versions, user_id)
        yield user_id, problems


def _repair(database: Database, versions: Versions, user_id: int) -> None:
    with database.writing() as connection:
        sim = Sim.open(connection, versions, user_id, 0)
        sim.versioned = VersionedAccount.load(versions, None)
        # Up to the last fact only: the sweep brings it to the present, and tells what is new.
        entries.adopt(sim, rebuild(sim, 0, 0))
        sim.save()
