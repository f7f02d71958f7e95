"""The ledger's small parts, at their edges and without a chat."""

import pytest

from bot.services.ledger.preferences import NETWORKS_MAX, PersonPreferences
from bot.services.ledger.settling import Readings
from bot.services.ledger.side_effects import Comparison
from bot.store.facts import Fact
from engine.account.state import Posting
from engine.rating.charge import Charge
from engine.records import Record


def fact(time, kind, entry):
    return Fact(Record(time, kind), entry, 0, 1)


@pytest.mark.parametrize(
    ("time", "kind", "entry", "settled"),
    [
        (99, "call", 4, True),
        (99, "topup", 4, True),
        (99, "book", 4, False),
        # Entered before both readings, or with the first of them.
        (99, "call", 2, False),
        (99, "call", 3, False),
        # Only the reading at 200 lies after it, and that is entry 3.
        (100, "call", 4, True),
        (200, "call", 9, False),
    ],
)
def test_a_reading_contains_what_is_dated_before_it_and_entered_after(time, kind, entry, settled):
    readings = Readings([fact(100, "balance", 5), fact(200, "balance", 3), fact(300, "topup", 1)])
    assert readings.applied_to(fact(time, kind, entry)).record.settled == settled


def test_five_side_effects_are_shown_and_the_rest_are_counted(catalog):
    comparison, plan = Comparison(), catalog.get("congstar-smart-s")
    for time in range(10, 17):
        record = Record(time, "call")
        comparison.add_record(record, Charge(0), record, Charge(900))
    # A free call that a reading now contains changes nothing.
    comparison.add_record(record, Charge(0), record._replace(settled=True), Charge(0))
    before = [
        Posting(time, plan, "period", cost) for time, cost in ((1, 5), (2, 5), (2, 1), (3, 5))
    ]
    after = [Posting(time, plan, "period", cost) for time, cost in ((1, 5), (2, 7), (4, 5))]
    comparison.add_fees(before, after)
    found = comparison.result()
    assert [(fee.time, fee.before, fee.after) for fee in found.shown[:3]] == [
        (2, 6, 7), (3, 5, 0), (4, 0, 5),
    ]  # fmt: skip
    assert ([change.time for change in found.shown[3:]], found.more) == ([10, 11], 5)


def test_the_networks_of_the_numbers_named_last_are_remembered():
    preferences = PersonPreferences()
    for number in (*range(NETWORKS_MAX), 0, "new"):
        preferences.remember_network(str(number), "o2")
    assert list(preferences.networks) == [*map(str, range(2, NETWORKS_MAX)), "0", "new"]
