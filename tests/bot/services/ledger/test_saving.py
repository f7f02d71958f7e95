"""What a household loads and saves, and how a SIM hands slow work on."""

from dataclasses import asdict

import pytest

from bot.job import StopReason, WorkLimits, WorkStopped
from bot.services.ledger import entries
from bot.services.ledger.household import Household
from bot.services.ledger.kept import Kept
from bot.services.ledger.preferences import PersonPreferences, SimPreferences
from bot.services.ledger.sim import RestartAfter
from bot.store.accounts import SIM_NUMBER_MAX
from tests.support.ledger import (
    MINUTES_FEE,
    START,
    book,
    day,
    enter,
    prepaid,
    topup,
)
from tests.support.tariffs import EURO

NUMBERS = Kept("numbers", list[int], [])


def test_someone_who_has_only_looked_around_is_not_stored(ledger):
    with ledger.sim() as sim:
        sim.person.client_language = "de"
        assert (sim.exists, sim.household.read_only, sim.person.dialog) == (False, False, {})
    assert ledger.column("SELECT id FROM person") == []


def test_a_person_and_their_chat_come_back_as_they_were_left(ledger):
    with ledger.household() as household:
        household.person.client_language = "de"
        household.person.dialog["step"] = 2
        household.select(household.add("Lena"))
    with ledger.household() as household:
        assert household.exists
        household.selected.name = "Lena's phone"
        household.selected.preferences.minutes = 30
    with ledger.household() as household:
        person, sim = household.person, household.selected
        assert (person.chat_id, person.language, person.dialog) == (7, "de", {"step": 2})
        assert (sim.number, sim.name, sim.preferences.minutes) == (2, "Lena's phone", 30)
        assert (person.last_sim_number, household.sim(3)) == (2, None)
        person.preferences.language = "en"
    with ledger.household() as household:
        assert household.person.language == "en"


def test_the_first_sim_stands_in_for_a_selected_one_that_is_gone(ledger):
    with ledger.household() as household:
        household.add("Lena")
        household.person.chat.selected_sim = 9
        assert household.selected.number == 1


def test_a_sim_is_stored_once_its_household_is_saved(ledger):
    with ledger.sim() as first:
        second = first.household.add("Lena")
        assert (first.is_stored, second.is_stored, second.exists) == (True, False, False)
        second.save()
        assert (first.is_stored, second.is_stored, second.exists) == (True, True, True)


def test_saving_writes_only_the_rows_that_have_changed(ledger):
    ledger.store(*prepaid())
    with ledger.sim() as sim:
        database = sim.connection.connection.driver_connection
        before = database.total_changes
        sim.save()
        assert database.total_changes == before
        sim.name = "Mine"
        sim.save()
        assert database.total_changes == before + 1


def test_sim_numbers_go_round_and_skip_those_in_use(ledger):
    with ledger.household() as household:
        household.person.last_sim_number = 10
        assert [household.add(name).number for name in "ab"] == [11, 12]
        household.person.last_sim_number = 10
        assert household.add("c").number == 13
        household.person.last_sim_number = SIM_NUMBER_MAX - 1
        assert [household.add(name).number for name in "de"] == [SIM_NUMBER_MAX, 2]


@pytest.mark.parametrize(("wake_at", "due"), [(None, 20), (day(5), 5), (day(40), 20)])
def test_a_sim_is_due_at_its_next_review_or_wake_up_time(ledger, wake_at, due):
    with ledger.sim() as sim:
        enter(sim, *prepaid(), book(START, "minutes-100"))
        sim.wake_at = wake_at
        sim.household.add("Lena")
    for now, numbers in ((day(due) - 1, []), (day(due), [1])):
        with ledger.household(now) as household:
            assert [sim.number for sim in household.due] == numbers
            assert household.selected.wake_at == wake_at


def test_a_sim_without_entries_has_no_state(ledger):
    ledger.store(topup(START, 5))
    assert ledger.column("SELECT next_due FROM sim") == [None]
    with ledger.sim() as sim:
        entries.undo(sim)
    assert ledger.column("SELECT state FROM sim") == [None]


def test_preferences_store_what_differs_and_pass_over_what_they_do_not_know():
    assert (PersonPreferences().dump(), SimPreferences(sms=3).dump()) == ("{}", '{"sms":3}')
    assert asdict(SimPreferences.load('{"sms":3,"gone":1}')) == asdict(SimPreferences(sms=3))


def test_a_network_that_is_named_again_becomes_the_newest():
    preferences = PersonPreferences(networks={"1": "o2", "2": "o2"})
    preferences.remember_network("1", "telekom")
    assert list(preferences.networks.items()) == [("2", "o2"), ("1", "telekom")]


def test_a_kept_value_is_a_copy_and_its_default_is_not_stored(sim):
    NUMBERS.get(sim).append(1)
    assert NUMBERS.get(sim) == []
    NUMBERS.set(sim, [2])
    assert (NUMBERS.get(sim), sim.preferences.kept) == ([2], {"numbers": [2]})
    NUMBERS.set(sim, [])
    assert sim.preferences.kept == {}


def test_a_household_is_locked_and_writable_unless_asked_otherwise(ledger):
    with ledger.database.writing() as connection:
        options = ({}, {"lock": False})
        opened = [Household.open(connection, ledger.versions, 7, START, **o) for o in options]
        assert [household.read_only for household in opened] == [False, True]


def seen(sim, label):
    return label, sim.name, sim.account.balance, sim.household.read_only


async def test_slow_work_reads_the_present_state_of_its_sim(ledger):
    ledger.store(*prepaid(), book(START, "minutes-100"))

    def work(sim):
        sim.name = "Mine"
        return sim.compute_or_restart(seen, label="a"), sim.compute_or_restart(seen, "b")

    balance = 20 * EURO - MINUTES_FEE
    assert await ledger.turn(START, work) == tuple((x, "Mine", balance, True) for x in "ab")
    assert ledger.restarts == 2


async def test_slow_work_sees_what_has_fallen_due(ledger):
    ledger.store(*prepaid(), book(START, "minutes-100"))
    with pytest.raises(RestartAfter) as needed, ledger.household(day(31), results={}) as household:
        household.selected.compute_or_restart(seen, "a")
    assert needed.value.args == (needed.value.key,)
    assert await needed.value.work(ledger) == ("a", "", 20 * EURO - 2 * MINUTES_FEE, True)


def test_work_runs_in_place_where_nothing_can_restart(sim):
    assert sim.compute_or_restart(seen, "a") == ("a", "", 20 * EURO, False)
    with pytest.raises(RestartAfter):
        sim.await_or_restart("download", None)


@pytest.mark.parametrize(("done", "error"), [(59, RestartAfter), (60, RuntimeError)])
def test_an_update_restarts_sixty_times_at_most(sim, done, error):
    sim.household.results = dict.fromkeys(map(str, range(done)))
    with pytest.raises(error):
        sim.await_or_restart("download", None)


async def test_work_on_a_file_gives_its_result_or_why_it_was_stopped(ledger):
    def work(sim):
        return sim.compute_or_restart_within(WorkLimits(100, 1), seen, "file")

    async def stopped(limits, work):
        raise WorkStopped(StopReason.TIME)

    assert await ledger.turn(START, work) == ("file", "", 0, True)
    ledger.compute_within = stopped
    assert (await ledger.turn(START, work)).reason == StopReason.TIME
