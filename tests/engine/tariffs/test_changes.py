from decimal import Decimal

import pytest

from engine.tariffs.changes import product_change
from tests.support.tariffs import own_file


def plan(catalog, *rows):
    rates = ", ".join(f'{{ section = "1", {row} }}' for row in rows)
    text = own_file(f'[plan.my-plan]\nname = "Test"\nrates = [{rates}]')
    return catalog.with_own(text).get("my-plan")


BOTH = 'kind = ["call", "forward"], numbers = ["0181", "0182"], price = 0.5'
OLD = Decimal("0.5")


@pytest.mark.parametrize(
    ("rows", "changes"),
    [
        ([BOTH.replace('"0181", ', "")], [(["call", "forward"], ("0181",), OLD, None)]),
        ([BOTH.replace('"0182"', '"0182", "0183"')], [(["call", "forward"], ("0183",), None, OLD)]),
        ([BOTH.replace('"call", ', "")], [(["call"], ("0181", "0182"), OLD, None)]),
        (['kind = ["call"], numbers = ["0182"], price = 1', BOTH], [(["call"], ("0182",), OLD, 1)]),
        ([BOTH.replace('"0181", "0182"', '"0182", "0181"')], []),
    ],
)
def test_only_the_cases_whose_price_changed_are_announced(catalog, rows, changes):
    found = product_change(plan(catalog, BOTH), plan(catalog, *rows)).prices
    assert [
        (sorted(c.rule.match.kinds), c.rule.match.numbers, c.old, c.new) for c in found
    ] == changes
