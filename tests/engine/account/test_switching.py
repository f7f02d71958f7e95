"""Changes within a provider and moves to another. Amounts are in 0.0001 €."""

import pytest

from engine.account.fold import advance
from engine.account.switching import SwitchTerms, switch_terms
from tests.support.logs import at
from tests.support.tariffs import EURO, LANDLINE, account_on, costs, enter, package

POSTPAID = 'billing = "postpaid"\n'
TERM = 'term = { minimum = "24 months" }\n'


def two_plans(catalog, old, new, **values):
    tables = package(fee=20, more=old), package("my-offer", fee=10, more=new + "\nsetup = 40")
    account = account_on(catalog, *tables, **values)
    advance(account, at("2026-03-17"))
    account.postings.clear()
    return account, account.catalog.get("my-offer")


@pytest.mark.parametrize(
    ("old", "new"), [("", ""), ('provider = "A"', ""), ('provider = "A"', 'provider = "B"')]
)
def test_a_move_waits_for_the_term_refunds_nothing_and_pays_the_set_up(catalog, old, new):
    account, offer = two_plans(catalog, POSTPAID + TERM + old, POSTPAID + new)
    assert switch_terms(account, offer) == SwitchTerms(
        False, at("2028-03-01"), at("2028-01-31"), 40 * EURO
    )
    enter(account, "2026-03-17", "plan", item="my-offer")
    assert costs(account) == [40 * EURO, 10 * EURO]
    [notice] = account.notices
    # 23 of the 24 fees of 20 € are still to come.
    assert (notice.kind, notice.amount) == ("still_bound", 460 * EURO)


def test_a_change_within_a_provider_is_pro_rata_and_has_no_set_up(catalog):
    account, offer = two_plans(
        catalog, POSTPAID + 'provider = "ALDI TALK"', POSTPAID + 'provider = "Aldi-Talk"'
    )
    assert switch_terms(account, offer) == SwitchTerms(True, account.now, account.now, 0)
    enter(account, "2026-03-17", "plan", item="my-offer")
    # 15 of 31 days at 10 € less
    assert (costs(account), account.notices) == ([-48_387], [])


@pytest.mark.parametrize(
    ("rule", "earliest", "fee"),
    [
        ("", "2028-03-01", 0),
        ('change = [{ section = "1", fee = 5 }]', "2026-03-17", 5),
        ('change = [{ section = "1", after = "12 months" }]', "2027-03-01", 0),
        ('change = [{ section = "1", allowed = false }]', "2028-03-01", 40),
    ],
)
def test_only_the_providers_rule_lets_someone_out_of_a_term(catalog, rule, earliest, fee):
    same = POSTPAID + 'provider = "A"\n'
    terms = switch_terms(*two_plans(catalog, same + TERM + rule, same))
    assert (terms.earliest, terms.one_off) == (at(earliest), fee * EURO)


def test_prepaid_is_left_at_once_and_a_first_contract_has_a_set_up_at_the_same_provider(catalog):
    account, offer = two_plans(catalog, 'provider = "A"', POSTPAID + 'provider = "A"')
    assert switch_terms(account, offer) == SwitchTerms(True, account.now, account.now, 40 * EURO)
    enter(account, "2026-03-17", "plan", item="my-offer")
    assert (costs(account), account.notices) == ([40 * EURO, 10 * EURO], [])


@pytest.mark.parametrize("to", ["my-offer", "xtra-card"])
def test_leaving_a_plan_charges_the_minimum_spend_of_its_days(catalog, to):
    minimum = POSTPAID + 'provider = "A"\nminimum_spend = 31\nspend = [{ kind = ["call"] }]'
    account, _ = two_plans(catalog, minimum, POSTPAID + 'provider = "A"')
    enter(account, "2026-03-17", "call", number=LANDLINE, seconds=600)
    enter(account, "2026-03-17", "plan", item=to)
    # 16 of 31 days ask for 16 €, and the call cost 0.90 €.
    assert costs(account, "shortfall") == [151_000]
