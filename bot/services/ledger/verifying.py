"""Checks that each stored account is what its facts give."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from bot.services.ledger import entries
from bot.services.ledger.household import Household
from bot.services.ledger.replaying import rebuild_from_scratch
from bot.services.ledger.settling import for_replay
from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import OutdatedError, VersionedAccount
from bot.services.tariffs.versions import Versions
from bot.store import accounts
from bot.store.database import Database, StorageError
from bot.store.facts import Checkpoint
from engine.times import NEVER


class Verified(NamedTuple):
    person_id: int
    # The names of what differs from the replay; none if all is well.
    problems: list[str]
    sim_number: int


def _comparable(versioned: VersionedAccount) -> dict[str, object]:
    state = json.loads(versioned.dump())
    # How far the last checkpoint lies back depends on the order of entry, and changes no figure.
    return dict(state, books=state["books"][:-1])


def _differences(sim: Sim) -> list[str]:
    """Names of what differs. A replay from the first fact also tests the checkpoint in use."""
    stored = _comparable(sim.versioned)
    found = set()
    for label, start in (("", Checkpoint()), ("checkpoint: ", sim.facts.checkpoint(NEVER))):
        versioned = VersionedAccount.load(sim.versions, start.state)
        for fact in for_replay(sim.facts, start.time):
            versioned.apply(fact)
        versioned.advance(sim.account.now, sim.versioned.version)
        found |= {
            label + key for key, value in _comparable(versioned).items() if stored[key] != value
        }
    if (sim.next_due or NEVER) > min(sim.account.due, sim.wake_at or NEVER):
        found.add("next_due")
    return sorted(found)


def _problems(sim: Sim) -> list[str]:
    try:
        return _differences(sim) if sim.last_entry else []
    except OutdatedError as outdated:
        # An earlier release stored it, and its next use rebuilds it. Only the balance can be told.
        state = rebuild_from_scratch(sim, outdated.now).state
        balance = VersionedAccount.load(sim.versions, state).account.balance
        return [] if balance == outdated.balance else ["balance"]
    except StorageError:
        raise
    except Exception as error:
        return [f"unreadable ({type(error).__name__})"]


def verify(database: Database, *, repair: bool = False) -> Iterator[Verified]:
    """Check every SIM. This can run beside a live bot."""
    versions = Versions(database)
    with database.reading() as connection:
        person_ids = accounts.all_person_ids(connection)
    for person_id in person_ids:
        with database.reading() as connection:
            sims = Household.open(connection, versions, person_id, 0, lock=False).sims
            checked = [Verified(person_id, _problems(sim), sim.number) for sim in sims]
        for each in checked:
            if each.problems and repair:
                _repair(database, versions, each)
            yield each


def _repair(database: Database, versions: Versions, wrong: Verified) -> None:
    with database.writing() as connection:
        household = Household.open(connection, versions, wrong.person_id, 0)
        if sim := household.sim(wrong.sim_number):
            sim.versioned = VersionedAccount.load(versions, None)
            # Up to the last fact only: the sweep brings it to the present, and tells what is new.
            entries.adopt(sim, rebuild_from_scratch(sim, 0))
            household.save()
