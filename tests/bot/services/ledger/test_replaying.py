"""Corrections of the past: where the replay begins, and what it reports."""

import pytest

from bot.services.ledger import entries, replaying
from bot.services.ledger.replaying import Correction
from bot.services.ledger.side_effects import Comparison, SideEffects
from bot.store.facts import Fact
from engine.account.state import Posting
from engine.rating.charge import Charge
from engine.records import Record
from engine.times import NEVER
from tests.support.ledger import (
    MINUTE_PRICE,
    MINUTES_FEE,
    START,
    SURF_FEE,
    book,
    call,
    checkpoints,
    day,
    edit,
    enter,
    import_bill,
    prepaid,
    reading,
    side_effects,
    topup,
    wait,
)
from tests.support.tariffs import EURO


def added(*records):
    return [Fact(record, 9, position, 1) for position, record in enumerate(records)]


def test_a_correction_begins_at_the_earliest_fact_that_it_touches(sim):
    entries.enter(sim, [call(day(5)), call(day(3))])
    enter(sim, call(day(1)))
    corrections = (
        Correction(added(call(day(4)), call(day(6)))),
        Correction(removed=3),
        Correction(added(call(day(2))), 3),
        Correction(added(call(day(4))), replaced=sim.facts.of_entry(4, 1)),
        # A reading in place of entry 3 settles entry 4; a new reading settles nothing.
        Correction(added(reading(day(4), 1)), 3),
        Correction(added(reading(day(4), 1))),
    )
    assert [each.first_change(sim) for each in corrections] == [day(n) for n in (4, 3, 2, 1, 1, 4)]


def test_an_edited_reading_frees_what_it_had_settled(sim, checkpoint_every):
    checkpoint_every(1)
    enter(sim, reading(day(3), 5))
    assert Correction(removed=3).first_change(sim) == day(3)
    enter(sim, call(day(1), 10), topup(day(2), 2))
    assert sim.account.balance == 5 * EURO
    edit(sim, 3, topup(day(3), 5))
    assert sim.account.balance == 27 * EURO - 9000
    assert side_effects(sim) == [(day(1), 9000, 9000), (day(2), 0, 0)]
    edit(sim, 3, reading(day(3), 6))
    assert side_effects(sim) == [(day(1), 9000, 9000), (day(2), 0, 0)]


def test_a_late_call_names_the_entries_whose_cost_it_changes(sim):
    enter(sim, book(START, "minutes-100"), call(day(2), 10), call(day(3), 30))
    assert [charge.cost for charge in enter(sim, call(day(1), 80)).charges] == [0]
    assert side_effects(sim) == [(day(3), 0, 20 * MINUTE_PRICE)]  # 80 + 10 + 30 − 100
    entries.undo(sim)
    assert side_effects(sim) == [(day(3), 20 * MINUTE_PRICE, 0)]


def test_a_bookings_own_fee_is_no_side_effect_but_its_renewal_is(sim):
    wait(sim, day(32))
    enter(sim, book(day(1), "minutes-100"))
    assert side_effects(sim) == [(day(31), 0, MINUTES_FEE)]
    entries.undo(sim)
    assert side_effects(sim) == [(day(31), MINUTES_FEE, 0)]


def test_a_fee_that_a_topup_lets_through_is_its_side_effect(sim):
    enter(sim, reading(START, 1), book(START, "surf-500"))
    wait(sim, day(2))
    enter(sim, topup(day(1), 10))
    assert side_effects(sim) == [(day(1), 0, SURF_FEE)]
    entries.undo(sim)
    assert side_effects(sim) == [(day(1), SURF_FEE, 0)]


def test_nothing_is_a_side_effect_where_the_whole_account_comes_or_goes(ledger):
    with ledger.sim() as sim:
        enter(sim, call(day(1)), prepaid()[0])
        assert (sim.account.balance, sim.side_effects) == (-900, [])
        entries.undo(sim)
        assert (sim.account.balance, sim.side_effects) == (0, [])


def test_a_bill_replaces_a_typed_entry_until_it_is_undone(sim, checkpoint_every):
    checkpoint_every(1)
    enter(sim, call(day(1), 10), call(day(2), 1))
    import_bill(sim, [call(day(3), 12), call(day(4), 2)], replaced=[3])
    assert sim.account.balance == 20 * EURO - 15 * MINUTE_PRICE
    assert [fact.entry for fact in sim.facts.between(day(1))] == [4, 5, 5]
    assert entries.undo(sim) == ([call(day(3), 12), call(day(4), 2)], 2, True)
    assert sim.account.balance == 20 * EURO - 11 * MINUTE_PRICE
    assert [fact.entry for fact in sim.facts.between(day(1))] == [3, 4]


def test_the_fee_of_an_entry_that_returns_is_no_side_effect(sim):
    enter(sim, book(day(1), "minutes-100"))
    import_bill(sim, [book(day(2), "minutes-100")], replaced=[3])
    rebuilt = replaying.rebuild(sim, Correction(removed=4))
    assert (rebuilt.outcome.charges, rebuilt.side_effects.shown) == ([], [])


def test_a_late_entry_renews_the_checkpoints_after_it(sim, checkpoint_every):
    checkpoint_every(2)
    enter(sim, *(call(day(n)) for n in (1, 2, 4, 5, 6)))
    assert checkpoints(sim) == [day(1), day(4), day(6)]
    enter(sim, call(day(3)))
    assert checkpoints(sim) == [day(1), day(3), day(5)]
    time, versioned = replaying.resume(sim, day(5) - 1)
    assert (time, versioned.account.balance) == (day(3), 20 * EURO - 2 * MINUTE_PRICE)


@pytest.mark.parametrize(("count", "older"), [(22, [1, 2]), (23, [1, 3]), (26, [1, 4])])
def test_of_the_checkpoints_before_the_last_twenty_a_sample_is_kept(
    sim, checkpoint_every, monkeypatch, count, older
):
    checkpoint_every(1)
    monkeypatch.setattr(replaying, "_CHECKPOINTS_MAX", 3)
    import_bill(sim, [call(START + n) for n in range(1, count + 1)])
    assert [time - START for time in checkpoints(sim)] == [*older, *range(count - 19, count + 1)]


def test_the_account_before_a_fact_holds_its_second_and_what_fell_due(sim):
    enter(sim, book(START, "surf-500"), call(day(31), 1), call(day(31), 2), call(day(31), 4))
    before = [replaying.account_before(sim, sim.facts.of_entry(n, 1)[0]) for n in (4, 5, 6)]
    left = 20 * EURO - 2 * SURF_FEE
    assert [account.balance for account in before] == [left, left - 900, left - 2700]


@pytest.mark.parametrize(("now", "kinds"), [(day(33) - 1, ["renewed"]), (day(33), [])])
def test_a_late_entry_brings_the_notices_of_the_last_three_days(sim, now, kinds):
    wait(sim, now)
    enter(sim, book(START, "minutes-100"))
    assert [notice.kind for notice in sim.account.notices] == kinds


@pytest.mark.parametrize(("now", "count"), [(day(30) - 1, 1), (day(30), 0)])
def test_a_late_entry_warns_of_an_allowance_while_its_period_runs(sim, now, count):
    enter(sim, book(START, "minutes-100"))
    wait(sim, now)
    enter(sim, call(day(1), 80))
    assert [notice.kind for notice in sim.account.notices].count("allowance") == count


def test_a_replay_from_scratch_gives_the_state_the_checkpoints_and_the_purchases(
    sim, checkpoint_every
):
    checkpoint_every(2)
    enter(sim, book(day(1), "minutes-100"), call(day(2), 80), call(day(3)))
    wait(sim, day(4))
    rebuilt = replaying.rebuild_from_scratch(sim, day(4))
    assert (rebuilt.changed_at, rebuilt.resumed_at, rebuilt.state) == (0, 0, sim.versioned.dump())
    assert [checkpoint.time for checkpoint in rebuilt.checkpoints] == [day(1), day(3)]
    assert (rebuilt.outcome.purchases, rebuilt.outcome.charges) == ([(3, 0)], [])
    assert [notice.amount for notice in rebuilt.notices] == [80]


def test_a_replay_is_measured_from_its_checkpoint(ledger, checkpoint_every, long_from):
    checkpoint_every(2)
    ledger.store(*prepaid(), call(day(10)), call(day(11)))
    with ledger.sim(day(14)) as sim:
        found = []
        # From the checkpoint there are 2 facts and 4 days; from the start, 4 and 14.
        for time, limit in ((NEVER, 6), (NEVER, 7), (START, 18), (START, 19)):
            long_from(limit)
            found.append(replaying.needs_worker(sim, time))
        assert found == [True, False, True, False]


def test_the_same_fee_twice_in_a_second_is_compared_as_a_sum(catalog):
    fee, comparison = Posting(1, catalog.get("surf-500"), "period", 5), Comparison()
    comparison.add_fees([fee, fee], [fee, fee, fee])
    assert comparison.result() == SideEffects([(1, fee, 10, 15)], more=0)


def test_another_status_at_the_same_cost_is_a_change():
    record, comparison = Record(1, "data"), Comparison()
    comparison.add_record(record, Charge(0), record, Charge(0))
    assert not comparison.result()
    comparison.add_record(record, Charge(0), record, Charge(0, "throttled"))
    assert [change.is_repriced for change in comparison.result().shown] == [True]
    assert SideEffects(earlier_balance=0)
