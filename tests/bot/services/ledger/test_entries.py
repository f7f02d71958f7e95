"""Adding, editing and undoing entries, and what is stored for them."""

import pytest

from bot.services.ledger import entries, notices, replaying
from bot.store import causes
from engine.records import Record
from engine.times import YEAR
from tests.support.ledger import (
    MINUTE_PRICE,
    MINUTES_FEE,
    POSTPAID,
    START,
    SURF_FEE,
    book,
    call,
    checkpoints,
    day,
    edit,
    enter,
    own_plan,
    paid_entries,
    prepaid,
    reading,
    topup,
    wait,
)
from tests.support.tariffs import EURO


def test_catching_up_applies_what_is_due_and_returns_the_balance_before(ledger):
    ledger.store(*prepaid(), book(START, "minutes-100"))
    with ledger.household(day(31)) as household:
        sim = household.selected
        assert entries.catch_up(sim) == 20 * EURO - MINUTES_FEE
        assert (sim.account.now, sim.account.balance) == (day(31), 20 * EURO - 2 * MINUTES_FEE)
    with ledger.sim(day(2)) as sim:
        assert sim.account.now == day(31)


def test_an_entry_is_applied_in_time_order_and_keeps_its_typed_order(sim):
    outcome = entries.enter(sim, [call(day(2), 2), call(day(1), 1)], message_id=55)
    assert [charge.cost for charge in outcome.charges] == [900, 1800]
    stored = [(f.key, f.version, f.message_id) for f in sim.facts.between(day(1))]
    assert stored == [((3, 1), 1, 55), ((3, 0), 1, 55)]
    assert (sim.last_entry, sim.has_unsaved_facts) == (3, True)
    assert sim.account.balance == 20 * EURO - 2700


@pytest.mark.parametrize("time", [day(1), day(3)], ids=["late", "new"])
@pytest.mark.parametrize("first", [call(0), topup(0, 5)], ids=["usage", "event"])
def test_if_one_record_is_refused_none_is_stored(sim, time, first):
    wait(sim, day(2))
    assert entries.enter(sim, [first._replace(time=time), book(time, "no-such-option")]).refusal
    assert (sim.last_entry, sim.facts.count(9), sim.account.balance) == (2, 2, 20 * EURO)


def test_an_entry_is_late_if_its_earliest_record_is(sim):
    enter(sim, reading(day(2), 5))
    entries.enter(sim, [call(day(3), 1), call(day(1), 10)])
    assert sim.account.balance == 5 * EURO - 900  # the reading contains the ten minutes
    assert sim.account.plan.product.id == "congstar-prepaid"


@pytest.mark.parametrize(("time", "restarts"), [(day(1), 0), (day(1) - 1, 1)])
async def test_only_an_entry_in_the_past_needs_a_replay(ledger, long_from, time, restarts):
    ledger.store(*prepaid())
    long_from(2)
    await ledger.turn(day(1), lambda sim: enter(sim, call(time)))
    assert (ledger.restarts, ledger.problems()) == (restarts, [[]])
    assert ledger.column("SELECT last_entry FROM sim") == [3]


def test_an_edit_takes_the_place_of_its_entry(sim):
    entries.enter(sim, [call(day(1), 1), call(day(1), 2)])
    enter(sim, call(day(2), 4))
    assert [charge.cost for charge in edit(sim, 3, call(day(3), 8)).charges] == [7200]
    assert [(f.key, f.record.seconds) for f in sim.facts.between(day(1))] == [
        ((4, 0), 240),
        ((3, 0), 480),
    ]
    assert (sim.last_entry, sim.account.balance) == (4, 20 * EURO - 12 * MINUTE_PRICE)


def test_a_refused_edit_keeps_the_entry(sim):
    assert edit(sim, 2, book(START, "no-such-option")).refusal
    assert [fact.record for fact in sim.facts.of_entry(2, 9)] == [topup(START, 20)]


@pytest.mark.parametrize("now", [day(1), day(2)], ids=["new", "late"])
def test_a_booking_is_marked_as_paid_and_stays_so(sim, now):
    wait(sim, now)
    outcome = enter(sim, book(day(1), "minutes-100"))
    assert [posting.cost for posting in outcome.postings] == [MINUTES_FEE]
    assert paid_entries(sim) == [3]
    edit(sim, 2, topup(START, 1))
    assert sim.account.balance == EURO - MINUTES_FEE


def test_only_what_is_paid_at_once_is_a_purchase(sim):
    enter(sim, book(START, "travel-surf"), book(START, "minutes-100"), call(START, 150))
    # 20 − 7.90 − 4.50 = 7.60 do not pay for the option, so data opens a day flat for 0.99.
    data = Record(day(1), "data", kb=100)
    enter(sim, book(START, "surf-500"), data, data, topup(day(1), 10))
    assert sim.account.balance == 176_000 - 9900 - SURF_FEE
    assert paid_entries(sim) == [4, 7]


def test_a_booking_is_a_purchase_while_another_waits_for_money(sim):
    enter(sim, reading(START, 8), book(START, "surf-500"), book(START, "minutes-100"))
    assert paid_entries(sim) == [5]


@pytest.mark.parametrize(
    ("euros", "more", "paid"),
    [
        (10, "", [3]),
        (9, "", []),
        (10, POSTPAID, []),
        (9, "setup = 1", []),
    ],
)
def test_a_plan_is_a_purchase_if_the_balance_paid_its_fee(ledger, euros, more, paid):
    with ledger.sim() as sim:
        enter(sim, topup(START, euros), *own_plan(START, more))
        assert paid_entries(sim) == paid


@pytest.mark.parametrize(("euros", "paid"), [(15, [3]), (14, [])])
def test_a_plan_is_a_purchase_only_with_the_option_that_it_starts_with(ledger, euros, paid):
    more = (
        'starts_with = ["my-extra"]\n[option.my-extra]\nfor = ["my-plan"]\n'
        'name = "Extra"\nsection = "2"\nfee = 5\ncycle = "1 month"'
    )
    with ledger.sim() as sim:
        enter(sim, topup(START, euros), *own_plan(START, more))
        assert paid_entries(sim) == paid


def test_of_a_large_entry_a_hundred_outcomes_are_listed(sim):
    assert len(entries.enter(sim, [call(START)] * 101).charges) == 100
    assert sim.account.balance == 20 * EURO - 101 * MINUTE_PRICE


def test_an_event_keeps_the_notices_that_were_not_told_yet(sim):
    enter(sim, book(START, "minutes-100"), call(day(1), 80), topup(day(31), 1))
    assert [notice.kind for notice in sim.account.notices] == ["allowance", "review", "renewed"]


def test_checkpoints_may_lie_a_second_apart(sim, checkpoint_every):
    checkpoint_every(1)
    enter(sim, call(START + 1), topup(START + 2, 1), call(START + 2), call(START + 3))
    assert checkpoints(sim) == [START + 1, START + 2, START + 3]


def test_a_checkpoint_forgets_the_notices_of_more_than_two_years_ago(sim, checkpoint_every):
    checkpoint_every(2)
    told = {"older": START - 2 * YEAR - 1, "two years": START - 2 * YEAR}
    causes.claim(sim.connection, sim.id, told)
    enter(sim, call(day(1)))
    assert causes.claim(sim.connection, sim.id, told) == {"older"}


def test_an_undo_removes_the_last_entry_only(sim):
    enter(sim, call(day(1), 1), call(day(2), 2))
    assert entries.undo(sim) == ([call(day(2), 2)], 1, False)
    assert (sim.last_entry, sim.account.balance, sim.account.now) == (3, 20 * EURO - 900, day(2))
    assert (sim.facts.of_entry(4, 9), sim.side_effects) == ([], [])


@pytest.mark.parametrize(("size", "hidden"), [(3, False), (4, True)])
async def test_a_large_entry_is_hidden_by_an_undo_and_purged_later(ledger, long_from, size, hidden):
    long_from(3)
    with ledger.sim() as sim:
        enter(sim, *prepaid())
        entries.enter(sim, [call(START)] * size)
        assert entries.undo(sim).size == size
    assert ledger.column("SELECT has_hidden_facts FROM sim") == [hidden]
    assert len(ledger.column("SELECT entry FROM fact")) == 2 + size * hidden
    await ledger.turn(START, lambda sim: enter(sim, call(START)))
    assert ledger.column("SELECT entry FROM fact ORDER BY entry") == [1, 2, 3]
    assert (ledger.restarts, ledger.column("SELECT has_hidden_facts FROM sim")) == (hidden, [False])


def test_a_correction_drops_the_untold_notices_from_its_time_on(sim):
    enter(sim, book(START, "minutes-100"), call(day(1), 80), call(day(1) + 1, 20))
    entries.undo(sim)
    assert [notice.amount for notice in sim.account.notices] == [80]


def test_a_warning_is_withdrawn_only_if_a_correction_makes_it_untrue(sim):
    def told():
        return [notice.amount for notice in notices.collect(sim, 0).notices]

    enter(sim, book(START, "minutes-100"), call(day(2), 80))
    assert told() == [80]
    enter(sim, call(day(1), 1))
    assert told() == []
    edit(sim, 4, call(day(2), 10))
    assert told() == []
    enter(sim, call(day(3), 70))
    assert told() == [80]


def test_a_rebuilt_account_catches_up_with_the_stored_one(sim):
    enter(sim, book(START, "minutes-100"), call(day(1)))
    rebuilt = replaying.rebuild(sim, replaying.Correction(removed=4))
    wait(sim, day(31))
    entries.adopt(sim, rebuilt)
    assert (sim.account.now, sim.account.balance) == (day(31), 20 * EURO - 2 * MINUTES_FEE)
    assert [notice.kind for notice in sim.account.notices] == ["review", "renewed"]


def test_an_undo_keeps_further_replays_in_its_transaction(ledger):
    ledger.store(*prepaid())
    with ledger.sim() as sim:
        assert not sim.has_unsaved_facts
        entries.undo(sim)
        assert sim.has_unsaved_facts
