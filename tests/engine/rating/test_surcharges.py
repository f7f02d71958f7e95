"""A surcharge is cut so that no unit costs more than the ceiling."""

import pytest

from tests.support.tariffs import LANDLINE, account_on, enter

PLAN = """
[plan.my-plan]
name = "Plan"
section = "1"
fee = 1
cycle = "1 month"
allowances.minutes = "2 min"
paid = [{ section = "1", kind = ["call"], to = ["german"], price = 0, allowance = "minutes" }]
rates = [{ section = "1", kind = ["call"], to = ["german"], price = PRICE }]

[[plan.my-plan.surcharges]]
section = "1"
kind = ["call"]
to = ["german"]
price = 0.06
ceiling = 0.20
increment = "1/1"
"""


@pytest.mark.parametrize(
    ("price", "seconds", "cost"),
    [
        (0.18, 90, 900),  # included: 1.5 × 0.06
        (0.18, 180, 3200),  # 2 × 0.06, then 0.18 + 0.02
        (0.18, 150, 3100),  # 2 × 0.06, then 0.18 + 0.5 × 0.02
        (0.10, 180, 2800),  # 3 × 0.06 + 0.10
        (0.30, 180, 4200),  # 2 × 0.06 + 0.30: the ceiling never lowers the price itself
    ],
)
def test_each_unit_bears_what_its_own_price_leaves(catalog, price, seconds, cost):
    account = account_on(catalog, PLAN.replace("PRICE", str(price)))
    assert enter(account, "2026-03-02", "call", number=LANDLINE, seconds=seconds).cost == cost
