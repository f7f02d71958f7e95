"""Pages, periods and sums of the history, and what is stored for them. Money is in 0.0001 €."""

from itertools import pairwise

import pytest
from sqlalchemy import text

from bot.services.ledger import entries, history, notices, replaying, verifying
from bot.store.accounts import SIM_NUMBER_MAX
from engine.records import Record
from engine.times import NEVER
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, own_file, package

MINIMUM = 'billing = "postpaid"\nminimum_spend = 5\nspend = [{ kind = ["call"], to = ["german"] }]'


@pytest.fixture
def sim_at(ledger):
    """Opens a person's SIM at a time, as a turn does."""
    return lambda time: ledger.sim(at(time))


def enter(sim, time, kind, **values):
    outcome = entries.enter(sim, [Record(at(time), kind, **values)])
    assert not outcome.refusal


def call(sim, time, minutes=1):
    enter(sim, time, "call", number=LANDLINE, seconds=60 * minutes)


def own_plan(sim, time, more):
    enter(sim, time, "tariff", item=own_file(package(more=more)))
    enter(sim, time, "plan", item="my-plan")


def test_pages_and_checkpoints(sim_at, monkeypatch):
    monkeypatch.setattr("bot.services.ledger.versioned.CHECKPOINT_EVERY", 2)
    with sim_at("2026-06-01") as sim:
        enter(sim, "2026-06-01", "plan", item="congstar-prepaid")
        for minutes, day in enumerate((2, 3, 3, 3, 4, 5), 1):
            call(sim, f"2026-06-0{day}", minutes)
        pages = [history.page(sim, number, 3) for number in (1, 2, 3, 4)]
        found = [([line.cost // 900 for line in lines], older) for lines, older in pages]
        assert found == [([4, 5, 6], True), ([1, 2, 3], True), ([0], False), ([], False)]
        assert history.page(sim, 1, 7)[1] is False
        day = at("2026-06-03")
        assert [line.cost // 900 for line in history.lines(sim, day, day)] == [2, 3, 4]
        assert [
            line.cost // 900 for line in history.lines(sim, day + 1, at("2026-06-04") - 1)
        ] == []
        # One after every two facts, but none within a second.
        times = [sim.facts.checkpoint(at(f"2026-06-0{day}")).time for day in range(2, 6)]
        assert times == [0, day, at("2026-06-04"), at("2026-06-04")]
        third = sim.facts.of_entry(4, 1)[0]
        assert replaying.account_before(sim, third).balance == -3 * 900
        # A late entry makes them anew, from the one before it.
        call(sim, "2026-06-03 12:00")
        assert sim.facts.checkpoint(NEVER).time == at("2026-06-05")
        assert replaying.resume(sim, NEVER)[1].account.balance == -16 * 900


def test_a_shortfall_belongs_to_the_period_that_it_closes(sim_at):
    with sim_at("2026-06-10") as sim:
        own_plan(sim, "2026-06-10", MINIMUM)
        call(sim, "2026-06-11", 10)
        call(sim, "2026-07-10", 20)
    with sim_at("2026-08-20") as sim:
        periods = [
            history.billing_period(sim, m and at(f"2026-{m}-01")) for m in ("06", "07", None)
        ]
        starts = [at(f"2026-0{month}-10") for month in (6, 7, 8, 9)]
        assert periods == list(pairwise(starts))
        june, july = (history.statement(sim, *period) for period in periods[:2])
        assert june.by_kind == {"fees": 10 * EURO, "calls": 9000, "shortfall": 41_000}
        assert july.by_kind == {"fees": 10 * EURO, "calls": 18_000, "shortfall": 32_000}
        # 15 € × 19 / 119 = 2.39 €
        assert (june.gross, june.net, june.vat) == (15 * EURO, 126_100, 23_900)


def test_a_statement_counts_top_ups_and_gaps_apart(sim_at):
    with sim_at("2026-06-10") as sim:
        own_plan(sim, "2026-06-10", "auto_topup = { below = 5, amount = 15 }")
        enter(sim, "2026-06-11", "topup", amount=7 * EURO)
        enter(sim, "2026-06-11", "data", kb=1, country="TR")
        call(sim, "2026-06-02")
        found = history.statement(sim, *history.billing_period(sim, None))
        assert (found.start, found.end) == (at("2026-06-01"), at("2026-07-01"))
        assert (found.topups, found.gross, found.unpriced, found.before_start) == (
            22 * EURO,
            10 * EURO,
            1,
            1,
        )
        empty = history.statement(sim, at("2026-05-01"), at("2026-06-01"))
        assert (empty.gross, empty.net, empty.topups, empty.before_start) == (0, 0, 0, 0)


def test_the_months_before_a_contract_are_calendar_months(sim_at):
    with sim_at("2026-05-05") as sim:
        enter(sim, "2026-05-05", "plan", item="congstar-prepaid")
        own_plan(sim, "2026-07-10", MINIMUM)
        periods = [history.billing_period(sim, at(f"2026-0{month}-01")) for month in (6, 7)]
        assert periods == [
            (at("2026-06-01"), at("2026-07-01")),
            (at("2026-07-01"), at("2026-08-10")),
        ]


def test_a_sims_number_is_not_given_again_while_it_is_in_use(sim_at):
    with sim_at("2026-06-01") as sim:
        household = sim.household
        assert household.add("Lena").number == 2
        household.person.last_sim_number = SIM_NUMBER_MAX - 1
        assert [household.add(name).number for name in ("Tablet", "Watch")] == [SIM_NUMBER_MAX, 3]


def test_of_many_notices_the_last_ten_are_told_once(sim_at):
    with sim_at("2026-06-01") as sim:
        enter(sim, "2026-06-01", "plan", item="congstar-prepaid")
        enter(sim, "2026-06-01", "topup", amount=50 * EURO)
        enter(sim, "2026-06-01", "book", item="surf-day")
    with sim_at("2026-06-13") as sim:
        gathered = list(sim.account.notices)
        news = notices.collect(sim, 50 * EURO)
        assert [n.time for n in news.notices] == [at(f"2026-06-{day:02}") for day in range(4, 14)]
        assert (news.earlier, sim.account.notices) == (2, [])
        sim.account.notices = gathered
        again = notices.collect(sim, 50 * EURO)
        assert (bool(again), again.earlier) == (False, 0)


def test_a_balance_is_low_once_it_falls_below_the_level(sim_at):
    with sim_at("2026-06-01") as sim:
        enter(sim, "2026-06-01", "plan", item="congstar-prepaid")
        said = []
        for amount in (2 * EURO, EURO, EURO - 1, 0, EURO, 0):
            before = sim.account.balance
            enter(sim, "2026-06-01", "balance", amount=amount)
            said.append(notices.collect(sim, before).low)
        assert said == [False, False, True, False, False, True]


def test_an_undo_lists_ten_records_and_counts_them_all(sim_at):
    with sim_at("2026-06-01") as sim:
        assert entries.undo(sim) is None
        enter(sim, "2026-06-01", "plan", item="congstar-prepaid")
        entries.enter(sim, [Record(at("2026-06-01"), "sms", LANDLINE)] * 12)
        undone = entries.undo(sim)
        assert (len(undone.records), undone.size, undone.imported) == (10, 12, False)
        assert (sim.account.balance, sim.last_entry, sim.has_hidden_facts) == (0, 1, False)


def test_a_warning_that_was_undone_can_be_given_again(sim_at):
    with sim_at("2026-06-01") as sim:
        enter(sim, "2026-06-01", "topup", amount=50 * EURO)
        enter(sim, "2026-06-01", "plan", item="congstar-smart-s")
        for _ in range(2):
            call(sim, "2026-06-02", 40)  # of 50 minutes
            assert [notice.amount for notice in notices.collect(sim, 0).notices] == [80]
            entries.undo(sim)


def test_a_replay_is_long_by_its_facts_and_its_days(sim_at, monkeypatch):
    with sim_at("2026-06-01") as sim:
        enter(sim, "2026-06-01", "plan", item="congstar-prepaid")
        enter(sim, "2026-06-01", "book", item="travel-surf")
    with sim_at("2026-06-11") as sim:
        found = []
        for limit in (23, 22):  # 2 facts, and 10 days of 2 products
            monkeypatch.setattr(replaying, "INLINE_FACTS_MAX", limit)
            found.append(replaying.needs_worker(sim, 0))
        sim.has_unsaved_facts = True
        assert [*found, replaying.needs_worker(sim, 0)] == [False, True, False]


def test_a_state_that_cannot_be_read_is_repaired_from_the_facts(ledger, sim_at):
    with sim_at("2026-06-01") as sim:
        enter(sim, "2026-06-01", "plan", item="congstar-prepaid")
        call(sim, "2026-06-01")
    with ledger.database.writing() as connection:
        connection.execute(text("UPDATE sim SET state = 'broken'"))
    found = [list(verifying.verify(ledger.database, repair=r)) for r in (False, True, False)]
    assert [bool(each.problems) for (each,) in found] == [True, True, False]
    with sim_at("2026-06-01") as sim:
        assert sim.account.balance == -900


async def test_new_prices_are_told_unless_they_are_muted(world):
    change = await world.editable_tariffs()
    users = [world.person(number, "en") for number in (7, 8)]
    for user in users:
        await user.say("/plan congstar-smart-s", "/topup 15")
    await users[1].say("/settings off")
    change("{ gross = 6.99, net = 5.87395 }", "7.49")
    world.now += 1
    await world.restart()
    await world.wait(seconds=1)
    assert ["7.49 €" in user.read() for user in users] == [True, False]
