"""What one switch has saved by a day. The yearly figure is that of the comparison of both plans."""

from fractions import Fraction

from engine.account.contract import Contract, contract_of
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.account.switching import keeps_contract
from engine.advice.choice import Choice
from engine.advice.customer import Customer
from engine.money import CENT, round_half_up
from engine.tariffs.model import Product
from engine.times import YEAR, local, midnight


def overlap(before: Account, new: Product, starts: int) -> Contract | None:
    """The old contract, if it runs on beside the new plan."""
    contract = contract_of(before)
    is_move = before.plan.cancelled or not keeps_contract(before.plan.product, new)
    return contract if contract and is_move and contract.ends > starts else None


def saved_until(before: Account, old: Choice, new: Choice, starts: int, until: int) -> int:
    """Fees, known usage and known one-off costs. It is negative if the new plan was dearer."""
    if until <= starts:
        return 0
    customer, both = Customer.of(before, [new.plan]), overlap(before, new.plan, starts)
    keeps_bill = old.plan.postpaid and keeps_contract(old.plan, new.plan)

    def cost(choice: Choice, start: int) -> Fraction:
        seconds, cycle = max(0, until - start), choice.plan.cycle
        if seconds and cycle and old.plan.cycle == new.plan.cycle:
            # With the same periods, each fee that has fallen due counts in full.
            anchor = midnight(local(before.plan.anchor).date()) if keeps_bill else start
            periods = Subscription(choice.plan, start)
            periods.anchor_at(anchor, start)
            first = periods.share_left(start) - periods.index
            periods.anchor_at(anchor, until - 1)
            seconds = int((first + periods.index) * cycle.mean_seconds)
        fees = sum(customer.fees(before.catalog, each, seconds) for each in choice.products)
        return (
            fees - choice.assumed_setup + Fraction(choice.usage_per_year * (until - starts), YEAR)
        )

    return round_half_up(cost(old, both.ends if both else starts) - cost(new, starts), CENT)
