"""What one switch saves in fees, counted as advice counts them."""

from dataclasses import replace
from typing import NamedTuple

from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.account.switching import switch_terms
from engine.advice.customer import Customer, instalment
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
    # From the switch to the day that was asked about, with `one_off`; None if that is earlier.
    in_all: int | None
    # The part of the old fee that paid off a phone, and is no saving.
    phone: int


def saved_by(before: Account, new: Product, catalog: Catalog, starts: int, until: int) -> Saved:
    """`before` holds the old plan, and `catalog` the new one."""
    old, seen = before.plan.product, before.copy()
    seen.catalog = catalog
    customer = replace(Customer.of(before, []), change_fees={new.id: 0})
    one_off = switch_terms(seen, new).one_off

    def over(seconds: int) -> int:
        fees = customer.fees(before.catalog, old, seconds) - customer.fees(catalog, new, seconds)
        return round_half_up(fees, CENT)

    seconds = until - starts
    if new.cycle and new.cycle == old.cycle and seconds > 0:
        # Each fee that has fallen due counts in full.
        periods = Subscription(new, starts)
        periods.anchor_at(starts, until - 1)
        seconds = (periods.index + 1) * new.cycle.mean_seconds
    in_all = over(seconds) - one_off if seconds > 0 else None
    phone = instalment(before.catalog, old)
    return Saved(old, new, over(YEAR), over(YEAR // 12), one_off, in_all, phone)
