"""Fair use in the EU. In 2026 the surcharge is 1.309 € a GB."""

import pytest

from tests.support.tariffs import GB, account_on, enter, package

# 2 × 9.99 ÷ 1.309 = 15.2636 GB are free of surcharge.
PLAN = package(fee=9.99, data="50 GB")
# 2 × 1.99 ÷ 1.309 = 3.0405 GB
OPTION = """
[option.my-extra]
name = "Extra"
section = "1"
for = ["my-plan"]
fee = 1.99
cycle = "1 month"
allowances.data = "5 GB"
paid = [{ section = "1", kind = ["data"], price = 0, allowance = "data" }]
"""


@pytest.mark.parametrize(
    ("at_home", "abroad", "cost"),
    [
        (5, [15], 0),
        (0, [15], 0),
        # The empty option adds nothing: 16 × 1.309 - 2 × 9.99
        (5, [16], 9640),
        (5, [8, 8], 9640),
        # The full one adds its share: 20 × 1.309 - 2 × 9.99 - 2 × 1.99
        (0, [20], 22_200),
        (0, [4, 4, 12], 22_200),
        # It can only spare what it carries, which is 1 GB: (20 - 1) × 1.309 - 2 × 9.99
        (4, [20], 48_910),
    ],
)
def test_data_draws_on_the_packages_that_carry_it(catalog, at_home, abroad, cost):
    account = account_on(catalog, PLAN, OPTION)
    enter(account, "2026-03-01", "book", item="my-extra")
    enter(account, "2026-03-02", "data", kb=at_home * GB)
    charges = [enter(account, "2026-03-03", "data", kb=gb * GB, country="ES") for gb in abroad]
    assert sum(charge.cost for charge in charges) == cost
