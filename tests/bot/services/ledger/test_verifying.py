"""Stored states that are wrong, unreadable or of another release."""

import pytest

from bot.services.ledger import entries, notices, replaying, verifying
from bot.services.ledger.versioned import OutdatedError, VersionedAccount
from bot.store.database import StorageError
from engine.times import NEVER
from tests.support.ledger import (
    MINUTES_FEE,
    POSTPAID,
    START,
    book,
    day,
    enter,
    own_plan,
    prepaid,
    wait,
)
from tests.support.tariffs import EURO

BALANCE = 20 * EURO - MINUTES_FEE


@pytest.fixture
def stored(ledger, checkpoint_every):
    """An account with a checkpoint before its booking, brought up to the second day."""
    checkpoint_every(2)
    with ledger.sim() as sim:
        enter(sim, *prepaid(), book(day(1), "minutes-100"))
        wait(sim, day(2))
    return ledger


def test_every_sim_of_every_person_is_checked(stored):
    with stored.household(person=8) as household:
        enter(household.add("Lena"), *prepaid())
    assert list(verifying.verify(stored.database)) == [(7, [], 1), (8, [], 1), (8, [], 2)]


@pytest.mark.parametrize(
    ("table", "problems"),
    [("sim", ["balance", "checkpoint: balance"]), ("checkpoint", ["checkpoint: balance"])],
)
def test_a_wrong_balance_is_named_and_repaired_only_on_request(stored, table, problems):
    stored.change_state(table, balance=1)
    assert stored.problems() == stored.problems(repair=True) == [problems]
    assert stored.problems() == [[]]
    with stored.household() as household:
        account = household.selected.account
        assert (account.balance, account.now) == (BALANCE, day(1))


def test_a_sound_account_is_not_repaired(stored):
    before = stored.column("SELECT state FROM sim")
    assert stored.problems(repair=True) == [[]]
    assert stored.column("SELECT state FROM sim") == before


def test_an_unreadable_state_is_repaired(stored):
    stored.execute("UPDATE sim SET state = 'broken'")
    assert stored.problems(repair=True) == [["unreadable (JSONDecodeError)"]]
    assert stored.problems() == [[]]


def test_the_time_of_the_last_fact_is_compared_but_not_the_distance_to_a_checkpoint(stored):
    with stored.household() as household:
        household.selected.versioned.since_checkpoint += 1
    assert stored.problems() == [[]]
    with stored.household() as household:
        household.selected.versioned.last_fact += 1
    assert stored.problems() == [["books", "checkpoint: books"]]


@pytest.mark.parametrize(
    ("change", "problems"),
    [
        ("next_due = next_due - 1", []),
        ("next_due = next_due + 1", ["next_due"]),
        ("next_due = NULL", ["next_due"]),
        ("wake_at = next_due - 1", ["next_due"]),
        ("wake_at = next_due + 1", []),
    ],
)
def test_the_sweep_may_come_too_early_but_not_too_late(stored, change, problems):
    stored.execute(f"UPDATE sim SET {change}")
    assert stored.problems() == [problems]


def test_an_outage_is_not_taken_for_a_broken_account(stored, monkeypatch):
    def locked(*_):
        raise StorageError("locked")

    monkeypatch.setattr("bot.store.facts.Facts.checkpoint", locked)
    with pytest.raises(StorageError):
        stored.problems(repair=True)


@pytest.mark.parametrize(("balance", "problems"), [(BALANCE, []), (BALANCE + 1, ["balance"])])
def test_of_another_releases_state_only_the_balance_is_checked(stored, balance, problems):
    stored.change_state(books=[0], balance=balance)
    assert stored.problems() == [problems]


@pytest.mark.parametrize(
    ("state", "passed_on"),
    [('{"books": [0]}', (0, None)), ('{"books": [0], "now": 5, "balance": 6}', (5, 6))],
)
def test_another_releases_state_passes_on_its_time_and_balance(state, passed_on):
    with pytest.raises(OutdatedError) as raised:
        VersionedAccount.load(None, state)
    assert (raised.value.now, raised.value.balance) == raised.value.args == passed_on


def test_another_releases_checkpoint_is_passed_over(stored):
    stored.change_state("checkpoint", books=[0])
    with stored.sim() as sim:
        time, versioned = replaying.resume(sim, NEVER)
        assert (time, versioned.account.held) == (0, [])


@pytest.mark.parametrize(("balance", "told"), [(BALANCE, []), (5, [5])])
def test_another_releases_state_is_rebuilt_and_a_new_balance_is_told(stored, balance, told):
    stored.change_state(books=[0], balance=balance)
    stored.change_state("checkpoint", books=[0])
    with stored.household(day(32)) as household:
        sim = household.selected
        assert entries.catch_up(sim) == BALANCE
        assert (sim.account.balance, sim.has_unsaved_facts) == (BALANCE - MINUTES_FEE, True)
        assert [each.earlier_balance for each in notices.collect(sim, 0).side_effects] == told
        assert replaying.resume(sim, NEVER)[0] == day(1)
    assert stored.problems() == [[]]


def test_a_postpaid_account_has_no_balance_to_differ(ledger):
    ledger.store(*own_plan(START, POSTPAID))
    ledger.change_state(books=[0], balance=5)
    with ledger.sim() as sim:
        assert (sim.side_effects, sim.has_unsaved_facts) == ([], False)


def test_a_reader_rebuilds_another_releases_state_without_storing_it(stored):
    stored.change_state(books=[0])
    with stored.household(day(2), lock=False) as household:
        assert entries.catch_up(household.selected) == BALANCE


@pytest.mark.parametrize(("limit", "restarts"), [(4, 0), (3, 1)])
async def test_a_long_history_is_rebuilt_outside_the_turn(stored, long_from, limit, restarts):
    stored.change_state(books=[0])
    long_from(limit)
    assert await stored.turn(day(2), lambda sim: sim.account.balance) == BALANCE
    assert stored.restarts == restarts
