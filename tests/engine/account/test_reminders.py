"""The dates of a contract and its reminders, to the second. Amounts are in 0.0001 €."""

from datetime import date

import pytest

from engine.account.contract import contract_of, payments
from engine.account.deadlines import price_rise, reminders, reminders_once_cancelled
from engine.account.fold import advance
from tests.support.logs import at
from tests.support.products import MONTHLY, POSTPAID, plan
from tests.support.tariffs import EURO, account_on

YEAR = {"minimum": "12 months", "notice": "1 month"}
INTRO = {"periods": 3, "fee": 5}


def reminder(occasion, day, due, stale):
    return occasion, date.fromisoformat(day), at(f"{due} 10:00"), at(stale)


def test_each_reminder_of_the_deadline_gives_way_to_the_next(catalog):
    account = account_on(catalog, plan(term=YEAR, **POSTPAID))
    first = reminder("notice", "2027-01-31", "2027-01-03", "2027-01-24 10:00")
    second = reminder("notice", "2027-01-31", "2027-01-24", "2027-02-01")
    for now, expected in (
        ("2027-01-24 09:59:59", [first, second]),
        ("2027-01-24 10:00", [second]),
        ("2027-01-31 23:59", [second]),
        ("2027-02-01", []),
    ):
        advance(account, at(now))
        assert reminders(account) == expected


@pytest.mark.parametrize(
    ("term", "count"),
    [({"minimum": "79 days"}, 0), ({"minimum": "80 days"}, 2), ({"notice": "7 days"}, 0),
     (YEAR | {"renews": "12 months"}, 2), ({"renews": "12 months"}, 0)],
)  # fmt: skip
def test_only_a_long_term_is_worth_a_reminder(catalog, term, count):
    assert len(reminders(account_on(catalog, plan(term=term, **POSTPAID)))) == count


def test_a_cancelled_contract_is_recalled_before_and_after_its_end(catalog):
    contract = contract_of(account_on(catalog, plan(term=YEAR, **POSTPAID), start="2026-01-01"))
    assert reminders_once_cancelled(contract) == [
        reminder("ending", "2026-12-31", "2026-12-17", "2027-01-01"),
        reminder("ended", "2026-12-31", "2027-01-01", "2027-01-29"),
    ]


@pytest.mark.parametrize(
    ("fee", "today", "rise"),
    [(5, "2026-03-01", "2026-06-01"), (5, "2026-05-31", "2026-06-01"), (5, "2026-06-01", None),
     (10, "2026-03-01", None), (11, "2026-03-01", None)],
)  # fmt: skip
def test_the_price_rises_after_a_lower_introductory_fee(catalog, fee, today, rise):
    account = account_on(catalog, plan(intro=INTRO | {"fee": fee}, **MONTHLY))
    advance(account, at(today))
    assert price_rise(account) == (rise and at(rise))


def test_an_unpaid_plan_has_no_date_for_its_rise(catalog):
    assert price_rise(account_on(catalog, plan(intro=INTRO, **MONTHLY), balance=0)) is None


@pytest.mark.parametrize(
    ("keys", "today", "avoidable"),
    [(POSTPAID, "2026-04-30", True), (POSTPAID, "2026-05-01", False),
     (MONTHLY, "2026-03-01", False),
     (POSTPAID | {"term": {"minimum": "2 months"}}, "2026-03-01", False)],
)  # fmt: skip
def test_a_rise_is_told_earlier_if_notice_could_avoid_it(catalog, keys, today, avoidable):
    account = account_on(catalog, plan(intro=INTRO, **keys))
    advance(account, at(today))
    last = reminder("price_rise", "2026-06-01", "2026-05-25", "2026-06-01")
    early = reminder("price_rise", "2026-06-01", "2026-04-24", "2026-05-25 10:00")
    # Notice on 30 April ends the contract on 30 May, and on 1 May it ends on 1 June.
    assert reminders(account) == [last, early][: 1 + avoidable]


def test_a_contract_that_ends_just_at_the_rise_avoids_it(catalog):
    account = account_on(catalog, plan(intro=INTRO, term={"notice": "7 days"}, **POSTPAID))
    advance(account, at("2026-05-10"))
    assert contract_of(account).ends == price_rise(account) == at("2026-06-01")
    assert [each.due for each in reminders(account)] == [
        at("2026-05-25 10:00"),
        at("2026-05-18 10:00"),
    ]


@pytest.mark.parametrize(
    ("term", "today", "notice_by", "last_day", "months", "assumed"),
    [
        ({"minimum": "12 months"}, "2027-01-31", "2027-01-31", "2027-02-28", 1, True),
        (YEAR, "2027-02-01", "2027-02-01", "2027-03-01", 1, False),
        (YEAR | {"notice": "3 months"}, "2026-11-30", "2026-11-30", "2027-02-28", 3, False),
        (YEAR | {"notice": "3 months"}, "2026-12-01", "2027-02-28", "2027-03-28", 1, False),
        (YEAR | {"notice": "3 months"}, "2027-04-05", "2027-04-05", "2027-05-05", 1, False),
    ],
)
def test_the_notice_that_applies(catalog, term, today, notice_by, last_day, months, assumed):
    account = account_on(catalog, plan(term=term, **POSTPAID))
    advance(account, at(today))
    contract = contract_of(account)
    assert (str(contract.notice_by), str(contract.last_day)) == (notice_by, last_day)
    assert (contract.notice, contract.notice_assumed) == ((months, "months"), assumed)
    assert (contract.start_known, contract.ends_with_term) == (False, last_day == "2027-02-28")


@pytest.mark.parametrize(
    ("term", "due"),
    # April at 5 €, then 31 € a month; each with a minimum spend of 3.10 €.
    [("1 month", (0, 0, False)), ("3 months", (2, 422000, False)), ("71 days", (2, 191000, True))],
)
def test_the_fees_due_follow_the_introductory_price_and_include_the_minimum(catalog, term, due):
    spend = {"minimum_spend": 3.1, "spend": [{"kind": ["data"]}], "intro": INTRO | {"periods": 2}}
    account = account_on(
        catalog, plan(term={"minimum": term, "notice": "7 days"}, **spend, **POSTPAID)
    )
    found = payments(account, contract_of(account))
    assert (found.periods, found.cost, found.partial) == due
    assert account.bill == 5 * EURO
