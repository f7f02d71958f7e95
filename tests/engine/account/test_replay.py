"""`engine.rate`: its time span, its totals, and what it says about a wrong plan or option."""

import pytest

from engine import PlanError, rate
from engine.records import Record
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, own_file, package

START = at("2026-03-01")


def call(time):
    return Record(time, "call", LANDLINE, 60)


def test_both_ends_of_the_span_count_and_what_is_outside_changes_nothing(catalog):
    records = [call(START + shift) for shift in (10, -1, 0, 11)]
    records.append(Record(START + 11, "topup", amount=EURO))
    result = rate(catalog, records, "congstar-prepaid", balance=EURO, start=START, until=START + 10)
    assert [(charge.cost, charge.status) for charge in result.charges] == [
        (900, "ok"), (None, "unpriced"), (900, "ok"), (None, "unpriced"), (0, "refused"),
    ]  # fmt: skip
    assert (result.total, result.balance) == (1800, 8200)


def test_the_span_is_that_of_the_records_unless_it_is_given(catalog):
    records = [call(at("2026-03-31")), call(START)]
    result = rate(catalog, records, "congstar-smart-s")
    assert ([fee.time for fee in result.fees], result.balance) == ([START, at("2026-03-31")], None)
    assert rate(catalog, records, "congstar-smart-s", start=at("2026-05-01")).total == 69_900
    assert rate(catalog, [], "congstar-smart-s", start=START, balance=0).balance == 0


def test_an_export_brings_its_own_plan_and_an_automatic_top_up_is_no_fee(catalog):
    plans = package(name="my-other"), package(more="auto_topup = { below = 5, amount = 15 }")
    records = [call(START), *(Record(START - 1, "tariff", item=own_file(p)) for p in plans)]
    result = rate(catalog, records, "my-plan", start=START, balance=12 * EURO)
    assert (result.total, result.balance) == (100_900, 169_100)  # 12 − 10 + 15 − 0.09


@pytest.mark.parametrize(
    ("plan", "values", "message"),
    [
        ("congstar-prepaid", {"start": None}, "there are no records"),
        ("congstar-prepaid", {"until": START - 1}, "the end is before the start"),
        ("surf-500", {}, 'there is no plan "surf-500"'),
        ("congstar-prepaid", {"settings": {"cards": 2}}, 'has no setting "cards"'),
        ("eplus-smallbusiness-s", {"settings": {"cards": 0}}, "cards must be a whole number"),
        ("congstar-prepaid", {"options": ["online-s"]}, 'has no option "online-s"'),
        ("congstar-prepaid", {"options": ["surf-200", "surf-500"]}, "together with surf-200"),
        ("congstar-prepaid", {"options": ["day-pass"]}, "day-pass needs travel-surf"),
        ("congstar-smart-s", {"options": ["speedon"]}, "cannot be booked at the start"),
    ],
)
def test_what_cannot_be_rated_is_named(catalog, plan, values, message):
    with pytest.raises(PlanError, match=message):
        rate(catalog, [], plan, **{"start": START} | values)


def test_an_option_that_comes_with_the_plan_may_be_named(catalog):
    totals = [
        rate(catalog, [], "xtra-nonstop", start=START, options=options).total
        for options in ([], ["nonstop-plus"])
    ]
    assert totals[0] == totals[1] > 0
