from dataclasses import dataclass

import pytest

from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import RestartAfter
from bot.store import accounts
from tests.support.ledger import START


@dataclass
class Note:
    time: int
    words: str


NOTES = Kept("notes", list[Note], [])


def doubled(_sim, number):
    return 2 * number


def test_kept_values_and_wake_up_times_need_no_entry(ledger):
    with ledger.household() as household:
        assert NOTES.get(household.selected) == []
    with ledger.household() as household:
        assert not household.exists
        second = household.add("Lena")
        NOTES.set(second, [Note(5, "SIM")])
        NOTES.set(household.person, [Note(6, "person")])
        second.wake_at = START
    with ledger.household() as household:
        found = [NOTES.get(owner) for owner in (*household.sims, household.person)]
        assert found == [[], [Note(5, "SIM")], [Note(6, "person")]]
        assert [sim.name for sim in household.due] == ["Lena"]
        due = [accounts.due(household.connection, START + shift, 9) for shift in (-1, 0)]
        assert due == [[], [7]]


def test_slow_work_is_remembered_by_its_sim_and_arguments(ledger):
    results = {}
    with ledger.household(results=results) as household:
        first, second = household.selected, household.add("Lena")
        with pytest.raises(RestartAfter) as needed:
            first.compute_or_restart(doubled, 1)
        results[needed.value.key] = 2
        assert first.compute_or_restart(doubled, 1) == 2
        for sim, number in ((first, 2), (second, 1)):
            with pytest.raises(RestartAfter):
                sim.compute_or_restart(doubled, number)
