"""Terms and notice, by §§ 187 and 188 BGB and § 56 TKG."""

from datetime import date

import pytest

from engine.account.contract import contract_of, payments
from engine.account.deadlines import price_rise, reminders
from tests.support.logs import at
from tests.support.tariffs import EURO, GB, account_on, costs, enter, package

TWO_YEARS = 'term = { minimum = "24 months" }'
LONG_NOTICE = 'term = { minimum = "24 months", notice = "3 months" }'


def on(catalog, terms, start, today):
    plan = package(fee=20, more=f'billing = "postpaid"\n{terms}')
    return account_on(catalog, plan, start=today, since=start)


@pytest.mark.parametrize(
    ("terms", "start", "today", "notice_by", "last_day"),
    [
        (TWO_YEARS, "2025-03-15", "2026-12-19", "2027-02-14", "2027-03-14"),
        (TWO_YEARS, "2025-03-15 17:30", "2027-02-14 23:59", "2027-02-14", "2027-03-14"),
        (TWO_YEARS, "2025-03-15 17:30", "2027-02-15 00:00", "2027-02-15", "2027-03-15"),
        (TWO_YEARS, "2023-03-15", "2026-12-19", "2026-12-19", "2027-01-19"),
        (TWO_YEARS, "2023-03-15", "2027-01-31", "2027-01-31", "2027-02-28"),
        (TWO_YEARS, "2025-05-01", "2026-12-19", "2027-03-31", "2027-04-30"),
        (TWO_YEARS, "2025-03-01", "2026-12-19", "2027-01-31", "2027-02-28"),
        (TWO_YEARS, "2025-03-31", "2026-12-19", "2027-02-28", "2027-03-30"),
        (TWO_YEARS, "2024-02-29", "2025-12-19", "2026-01-31", "2026-02-28"),
        (LONG_NOTICE, "2025-03-15", "2026-12-14", "2026-12-14", "2027-03-14"),
        (LONG_NOTICE, "2025-03-15", "2026-12-15", "2027-03-14", "2027-04-14"),
        (LONG_NOTICE, "2025-03-15", "2027-06-01", "2027-06-01", "2027-07-01"),
        ("", "2026-10-05", "2026-12-19", "2026-12-19", "2027-01-19"),
        ('term = { notice = "1 week" }', "2026-10-05", "2026-12-19", "2026-12-28", "2027-01-04"),
    ],
)
def test_the_earliest_end_and_its_deadline(catalog, terms, start, today, notice_by, last_day):
    contract = contract_of(on(catalog, terms, start, today))
    assert contract.notice_by == date.fromisoformat(notice_by)
    assert contract.last_day == date.fromisoformat(last_day)


@pytest.mark.parametrize(
    ("terms", "start", "due"),
    [
        # 15 January and 15 February
        (TWO_YEARS, "2025-03-15 17:30", (2, 400_000, False)),
        # Of the month from 15 January, 5 of 31 days: 3.2258 €
        (TWO_YEARS, "2023-03-15", (1, 32_300, True)),
        # Three periods have begun: three more at 5 €, then 18 at 20 €.
        (
            TWO_YEARS + "\nintro = { periods = 6, fee = 5 }",
            "2026-10-01",
            (21, 3_750_000, False),
        ),
    ],
)
def test_the_fees_until_the_end(catalog, terms, start, due):
    account = on(catalog, terms, start, "2026-12-19")
    found = payments(account, contract_of(account))
    assert (found.periods, found.cost, found.partial) == due


def test_prepaid_binds_nobody(catalog):
    assert contract_of(account_on(catalog, package())) is None


@pytest.mark.parametrize(("since", "known"), [("2026-12-15", False), ("2026-11-15", True)])
def test_a_date_in_the_running_period_may_be_just_the_last_renewal(catalog, since, known):
    assert contract_of(on(catalog, TWO_YEARS, since, "2026-12-19")).start_known == known


@pytest.mark.parametrize(("since", "renewal"), [(None, "2027-01-15"), ("2026-12-01", "2027-01-01")])
def test_the_start_moves_the_renewal_unless_that_is_known(catalog, since, renewal):
    account = on(catalog, TWO_YEARS + "\nintro = { periods = 6, fee = 5 }", since, "2026-12-19")
    enter(account, "2026-12-19", "data", kb=GB)
    enter(account, "2026-12-20", "contract", item="my-plan", since=at("2025-03-15"))
    assert (account.plan.end, account.plan.left("data", account.now)) == (at(renewal), 9 * GB)
    # The introductory 5 € are long over, so the running bill gets the other 15 €.
    assert costs(account) == [50_000, 150_000]
    assert contract_of(account).last_day == date(2027, 3, 14)


def test_restating_the_plan_keeps_its_start_and_its_introductory_periods(catalog):
    account = on(
        catalog, TWO_YEARS + "\nintro = { periods = 6, fee = 5 }", "2026-10-01", "2026-12-19"
    )
    enter(account, "2026-12-20", "plan", item="my-plan", since=account.plan.start)
    assert (contract_of(account).start, price_rise(account)) == (
        date(2026, 10, 1),
        at("2027-04-01"),
    )


@pytest.mark.parametrize(
    ("terms", "start", "times"),
    [
        # 28 and 7 days before 14 February
        (TWO_YEARS, "2025-03-15", ["2027-01-17 10:00", "2027-02-07 10:00"]),
        (TWO_YEARS, "2025-01-24", ["2026-12-16 10:00"]),
        (TWO_YEARS, "2023-03-15", []),
        ('term = { minimum = "2 months" }', "2026-12-18", []),
        # The price rises on 1 April, and notice on 1 March would end the plan by then.
        (
            "intro = { periods = 6, fee = 5 }",
            "2026-10-01",
            ["2027-02-22 10:00", "2027-03-25 10:00"],
        ),
        ("intro = { periods = 3, fee = 5 }", "2026-10-01", ["2026-12-25 10:00"]),
        ("intro = { periods = 2, fee = 5 }", "2026-10-01", []),
        ("intro = { periods = 6, fee = 25 }", "2026-10-01", []),
    ],
)
def test_when_reminders_are_due(catalog, terms, start, times):
    found = reminders(on(catalog, terms, start, "2026-12-19"))
    assert sorted(reminder.due for reminder in found) == [at(time) for time in times]


@pytest.mark.parametrize(("start", "bill"), [("2025-03-15", 20), ("2026-12-10", 60)])
def test_the_set_up_of_an_old_contract_leaves_the_running_bill(catalog, start, bill):
    account = on(catalog, TWO_YEARS + "\nsetup = 40", None, "2026-12-19")
    for _ in range(2):
        enter(account, "2026-12-19", "contract", item="my-plan", since=at(start))
    assert account.bill == bill * EURO


def test_a_term_that_was_entered_as_prepaid_still_counts_contract_months(catalog):
    account = account_on(catalog, package(fee=20, more=TWO_YEARS), start="2026-12-19", balance=0)
    enter(account, "2026-12-19", "contract", item="my-plan", since=at("2025-03-15"))
    found = payments(account, contract_of(account))
    assert (found.periods, found.cost, found.partial) == (2, 40 * EURO, False)
