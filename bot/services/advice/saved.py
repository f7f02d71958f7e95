"""What one switch saves in fees, counted as advice counts them."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from engine.account.contract import Contract, contract_of
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.account.switching import keeps_contract
from engine.advice.customer import Customer, assumed_setup, instalment
from engine.money import CENT, round_half_up
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import YEAR


class Saved(NamedTuple):
    """A saving is negative if the new plan is dearer."""

    old: Product
    new: Product
    # In the first twelve months, without `one_off`.
    per_year: int
    per_month: int
    one_off: int
    is_assumed: bool
    # From the switch to the day that was asked about, with `one_off`; None if that is earlier.
    in_all: int | None
    # The part of the old fee that paid off a phone, and is no saving.
    phone: int
    # The old contract, if it runs on beside the new plan.
    overlap: Contract | None


def saved_by(before: Account, new: Product, catalog: Catalog, starts: int, until: int) -> Saved:
    """`before` holds the old plan, and `catalog` the new one."""
    old, seen = before.plan.product, before.copy()
    seen.catalog = catalog
    customer = replace(Customer.of(before, []), change_fees={new.id: 0})
    one_off = Customer.of(seen, [new]).one_off(catalog, new)
    is_assumed = bool(one_off and assumed_setup(catalog, new))

    contract = contract_of(before)
    is_move = before.plan.cancelled or not keeps_contract(old, new)
    overlap = contract if contract and is_move and contract.ends > starts else None

    def over(old_seconds: int, new_seconds: int) -> int:
        spared = customer.fees(before.catalog, old, old_seconds)
        return round_half_up(spared - customer.fees(catalog, new, new_seconds), CENT)

    def seconds_from(start: int) -> int:
        """If both plans have the same periods, each fee that has fallen due counts in full."""
        if not (new.cycle and new.cycle == old.cycle and start < until):
            return max(0, until - start)
        periods = Subscription(new, start)
        periods.anchor_at(start, until - 1)
        return (periods.index + 1) * new.cycle.mean_seconds

    spared = seconds_from(overlap.ends if overlap else starts)
    in_all = over(spared, seconds_from(starts)) - one_off if starts < until else None
    per_year, phone = over(YEAR, YEAR), instalment(before.catalog, old)
    per_month = round_half_up(Fraction(per_year, 12), CENT)
    return Saved(old, new, per_year, per_month, one_off, is_assumed, in_all, phone, overlap)
