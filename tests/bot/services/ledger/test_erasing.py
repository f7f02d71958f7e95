"""Erasing leaves nothing of one SIM or person, and all of the others."""

import pytest

from bot.services.ledger import erasing
from bot.store import causes, inbox, outbox
from tests.support.ledger import (
    START,
    book,
    call,
    checkpoints,
    day,
    enter,
    prepaid,
)
from tests.support.tariffs import LANDLINE


def test_an_erased_person_is_in_no_table(ledger, checkpoint_every):
    checkpoint_every(2)
    for person in (7, 8):
        with ledger.sim(person=person) as sim:
            enter(sim, *prepaid(), call(day(1)))
            sim.household.add("Lena")
            causes.claim(sim.connection, sim.id, {"told": START})
            inbox.store(sim.connection, [inbox.Arrival(bytes(person), person, "{}", None)], START)
            outbox.put(sim.connection, person, "sendMessage", {"text": "Hello"})
    with ledger.sim() as sim:
        assert not sim.erased
        erasing.erase(sim.household)
        assert (sim.erased, sim.household.sims) == (True, [])
    owners = {
        "person": "id", "chat": "id", "sim": "person_id", "fact": "sim_id", "checkpoint": "sim_id",
        "sent_notice": "sim_id", "inbox": "user_id", "outbox": "chat_id",
    }  # fmt: skip
    for table, owner in owners.items():
        assert ledger.column(f"SELECT DISTINCT {owner} FROM {table}") == [8], table


def test_an_erased_number_is_in_no_file_of_the_database(ledger):
    def is_on_disk():
        files = ledger.database.path.parent.glob("ledger.db*")
        return any(LANDLINE.encode() in file.read_bytes() for file in files)

    ledger.store(*prepaid(), call(START))
    assert is_on_disk()
    with ledger.household() as household:
        erasing.erase(household)
    assert not is_on_disk()


@pytest.mark.parametrize(("limit", "hidden", "restarts"), [(4, 0, 0), (3, 0, 1), (4, 1, 1)])
async def test_a_long_history_is_erased_outside_the_turn(
    ledger, long_from, limit, hidden, restarts
):
    with ledger.sim() as sim:
        enter(sim, *prepaid(), call(START))
        sim.household.add("Lena")
        sim.has_hidden_facts = bool(hidden)
    long_from(limit)
    await ledger.turn(START, erasing.erase_sim)
    assert ledger.restarts == restarts
    assert (ledger.column("SELECT name FROM sim"), ledger.column("SELECT entry FROM fact")) == (
        ["Lena"],
        [],
    )


@pytest.mark.parametrize(("writes", "facts", "hidden"), [(1, 3, True), (2, 1, True), (3, 0, False)])
async def test_erasing_that_is_cut_short_leaves_an_empty_sim(
    ledger, long_from, checkpoint_every, monkeypatch, writes, facts, hidden
):
    checkpoint_every(2)
    ledger.store(*prepaid(), book(day(1), "minutes-100"))
    long_from(3)
    monkeypatch.setattr(erasing, "CHUNK", 2)
    write = ledger.write

    async def write_and_stop(work):
        result = await write(work)
        if ledger.writes == writes:
            raise InterruptedError
        return result

    ledger.write = write_and_stop
    with pytest.raises(InterruptedError):
        await ledger.turn(day(1), erasing.erase_sim)
    with ledger.household() as household:
        sim = household.selected
        assert (sim.last_entry, sim.next_due, sim.account.held) == (0, None, [])
        assert (sim.has_hidden_facts, checkpoints(sim)) == (hidden, [])
    assert len(ledger.column("SELECT entry FROM fact")) == facts


async def test_purging_goes_by_chunks_and_spares_the_visible_facts(ledger, monkeypatch):
    ledger.store(*prepaid(), *[call(START)] * 5)
    ledger.execute("UPDATE sim SET last_entry = 2, has_hidden_facts = true")
    monkeypatch.setattr(erasing, "CHUNK", 2)
    await erasing.purge(ledger, 7)
    assert (ledger.writes, ledger.column("SELECT entry FROM fact ORDER BY entry")) == (3, [1, 2])
    assert ledger.column("SELECT has_hidden_facts FROM sim") == [False]


async def test_purging_ends_when_the_sim_is_gone(ledger):
    await erasing.purge(ledger, 7)
    assert ledger.writes == 1
