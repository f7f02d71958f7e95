"""Removes facts, SIMs and people for good, in transactions short enough to hold up nobody."""

from sqlalchemy import Connection

from bot.job import Workspace
from bot.services.ledger.household import Household
from bot.services.ledger.replaying import INLINE_FACTS_MAX
from bot.services.ledger.sim import Sim
from bot.store import accounts, inbox, outbox
from bot.store.database import scrub_after_commit
from bot.store.facts import Facts

# Long writes go in transactions of this many facts, so that other users' replies fit between.
CHUNK = 500


async def purge(workspace: Workspace, sim_id: int) -> None:
    """Remove hidden facts: those of an undone import, or of one that a crash cut short."""

    def chunk(connection: Connection) -> bool:
        if (last_entry := accounts.lock_last_entry(connection, sim_id)) is None:
            return False
        more = Facts(connection, sim_id, last_entry).purge_hidden(CHUNK) == CHUNK
        if not more:
            accounts.update_sim(connection, sim_id, has_hidden_facts=False)
        return more

    while await workspace.write(chunk):
        pass


def erase_sim(sim: Sim) -> None:
    """Remove a SIM with all its entries."""
    sim_id = sim.id

    def hide(connection: Connection) -> None:
        empty = {"state": None, "next_due": None, "last_entry": 0, "has_hidden_facts": True}
        accounts.update_sim(connection, sim_id, **empty)
        Facts(connection, sim_id, 0).replace_checkpoints(-1, [])

    async def clear_out(workspace: Workspace) -> None:
        await workspace.write(hide)
        await purge(workspace, sim_id)

    if sim.has_hidden_facts or sim.facts.count(INLINE_FACTS_MAX) == INLINE_FACTS_MAX:
        sim.await_or_restart("erase", clear_out)
    accounts.erase_sim(sim.connection, sim_id)
    scrub_after_commit(sim.connection)
    sim.household.sims.remove(sim)


def erase(household: Household) -> None:
    """Remove everything about a person, queued updates and messages included."""
    connection, person = household.connection, household.person
    for sim in list(household.sims):
        erase_sim(sim)
    accounts.erase_person(connection, person.id)
    inbox.forget(connection, person.id)
    outbox.forget(connection, person.chat_id)
    household.erased = True
