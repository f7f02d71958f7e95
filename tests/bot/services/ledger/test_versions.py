"""An account across versions of the tariffs."""

import pytest

from bot.services.ledger import history, notices
from engine.records import Record
from tests.support.ledger import (
    MINUTES_FEE,
    START,
    book,
    call,
    day,
    edit,
    enter,
    prepaid,
    topup,
)
from tests.support.tariffs import EURO


def test_a_call_costs_the_price_of_its_time(ledger):
    ledger.store(*prepaid())
    ledger.add_version(day(5), dearer=True)
    ledger.add_version(day(7))
    with ledger.sim(day(9)) as sim:
        times = day(5) - 1, day(5), day(7) - 1, day(7)
        assert [enter(sim, call(time)).charges[0].cost for time in times] == [900, 1200, 1200, 900]
        assert [line.cost for line in history.lines(sim, day(1))] == [900, 1200, 1200, 900]
    assert ledger.problems() == [[]]


def test_an_entry_knows_no_version_that_came_after_it_even_when_edited(ledger):
    ledger.store(*prepaid(), call(day(5)))
    ledger.add_version(day(5), dearer=True)
    with ledger.sim(day(5)) as sim:
        assert enter(sim, call(day(5))).charges[0].cost == 1200
        assert edit(sim, 3, call(day(5), 2)).charges[0].cost == 1800
        assert sim.account.balance == 20 * EURO - 3000


@pytest.mark.parametrize(("time", "fee"), [(day(30) - 1, 89_000), (day(30), MINUTES_FEE)])
def test_a_version_takes_effect_after_the_renewal_in_its_own_second(ledger, time, fee):
    ledger.store(*prepaid(), book(START, "minutes-100"))
    ledger.add_version(time, dearer=True)
    with ledger.sim(day(31)) as sim:
        assert sim.account.balance == 20 * EURO - MINUTES_FEE - fee


def test_a_stored_account_keeps_its_version(ledger):
    ledger.store(*prepaid())
    ledger.add_version(day(1), dearer=True)
    with ledger.sim(day(2)) as sim:
        assert (sim.versioned.version, sim.versioned.priced_by) == (2, 2)
    with ledger.sim(day(3)) as sim:
        assert sim.versioned.repriced == []
        assert enter(sim, call(day(3))).charges[0].cost == 1200


def test_an_account_without_a_plan_goes_straight_to_the_version_in_force(ledger):
    ledger.add_version(day(1))
    ledger.add_version(day(2))
    ledger.add_version(day(3), dearer=True)
    loaded, catalog = [], ledger.versions.catalog
    ledger.versions.catalog = lambda version: loaded.append(version) or catalog(version)
    with ledger.sim(day(4)) as sim:
        assert (loaded, sim.versioned.version) == ([1, 4], 4)
        plan = Record(day(4), "plan", item="congstar-prepaid")
        assert enter(sim, plan, call(day(4))).charges[0].cost == 1200


@pytest.mark.parametrize(("time", "due"), [(day(5), day(5)), (day(29), day(20))])
def test_the_next_version_is_due_unless_something_comes_before_it(ledger, time, due):
    # The option is reviewed three days before its week's notice.
    ledger.store(*prepaid(), book(START, "minutes-100"))
    ledger.add_version(time)
    ledger.add_version(day(40))
    with ledger.sim(day(1)) as sim:
        assert sim.versioned.due(1) == day(20)
    assert ledger.column("SELECT next_due FROM sim") == [due]


@pytest.mark.parametrize(
    ("muted", "told"), [([], ["congstar-prepaid", "minutes-100"]), (["prices"], [])]
)
def test_new_prices_of_held_products_are_told_once(ledger, muted, told):
    ledger.store(*prepaid(), book(START, "minutes-100"), book(START, "surf-500"))
    ledger.add_version(day(1), dearer=True)
    with ledger.sim(day(2)) as sim:
        sim.person.preferences.muted = muted
        enter(sim, topup(day(2), 1))
        repriced = sim.versioned.repriced
        news = notices.collect(sim, 0)
        assert ([change.product.id for change in news.repriced], bool(news)) == (told, bool(told))
        assert sim.versioned.repriced == []
        sim.versioned.repriced = repriced
        assert not notices.collect(sim, 0)


def test_a_renewal_before_a_record_is_not_among_the_records_postings(sim):
    enter(sim, book(START, "minutes-100"))
    assert enter(sim, call(day(31))).postings == []
