"""What it takes to get from an account's present products to others, and which options pay."""

from typing import NamedTuple

from engine.account import booking, deadlines
from engine.account.contract import contract_of
from engine.account.state import Account
from engine.account.switching import switch_terms
from engine.advice.choice import Choice
from engine.advice.combinations import families_served
from engine.advice.customer import booked_options, held_products
from engine.advice.ranking import Comparison
from engine.advice.usage.log import Family, family
from engine.money import CENT, round_half_up
from engine.tariffs.model import Product


class Switch(NamedTuple):
    """When a choice can be had at the earliest."""

    time: int
    # Another provider: the old contract has to be ended.
    new_contract: bool = False
    # The day on which notice is due for that time; 0 if none is needed.
    notice_by: int = 0
    # False if the time rests on a contract whose start or term is not known.
    is_dated: bool = True


class PriceRise(NamedTuple):
    """The end of an introductory price."""

    time: int
    before: int
    after: int


class Drop(NamedTuple):
    """An option that does not pay for itself."""

    option: Product
    saving: int  # per 30 days
    notice_by: int
    ends: int


class OptionWorth(NamedTuple):
    """The user's plan on one log, with an option and without it."""

    option: Product
    with_it: Choice
    without_it: Choice
    # False if the log holds none of the usage that the option is for.
    is_telling: bool

    @property
    def saving(self) -> int:
        """Per 30 days; negative if the option costs more than it saves."""
        return round_half_up(self.without_it.per_30_days - self.with_it.per_30_days, CENT)

    @property
    def serves_better(self) -> bool:
        """Whether it gives speed or prices that would otherwise be lacking."""
        return self.without_it.is_worse_than(self.with_it)


def switch_to(account: Account, choice: Choice) -> Switch:
    now = account.now
    if account.plan.product.id == choice.plan.id:
        groups = {o.group for o in choice.options if o.group and not account.holding(o.id)}
        in_the_way = (held for held in account.held if held.product.group in groups)
        ends = (min(held.stops, booking.earliest_end(held, now)) for held in in_the_way)
        return Switch(max(ends, default=now))
    terms = switch_terms(account, choice.plan)
    waits, contract = terms.earliest > now, contract_of(account)
    notice_by = terms.notice_by if choice.is_new_contract and waits else 0
    is_dated = not (waits and contract) or contract.is_dated
    return Switch(terms.earliest, choice.is_new_contract, notice_by, is_dated)


def price_rise(account: Account) -> PriceRise | None:
    """When the plan's fee goes up, if it is still at its introductory price."""
    plan, time = account.plan.product, deadlines.price_rise(account)
    if not (time and plan.intro_fee and plan.fee):
        return None
    return PriceRise(time, plan.intro_fee.amount, plan.fee.amount)


def option_worth(account: Account, compared: Comparison, option: Product) -> OptionWorth:
    """Try a recurring option, booked or not. It replaces a booked one of its group."""
    plan, booked = held_products(account)
    rivals = [o for o in booked if o.id != option.id and option.group and o.group == option.group]
    without = [o for o in booked if o.id != option.id and option.id not in o.requires]
    with_it = booked if option in booked else [*(o for o in booked if o not in rivals), option]
    logged = {family(record.kind) for record in compared.log.records}
    # An option without rows changes how calls are billed.
    is_telling = bool((families_served(option) or {Family.CALLS}) & logged)
    return OptionWorth(
        option, compared.choice(plan, with_it), compared.choice(plan, without), is_telling
    )


def drops(account: Account, compared: Comparison) -> list[Drop]:
    """The booked options without which the log would have been cheaper, and served no worse."""
    plan, options = held_products(account)
    found = []
    for held, option in zip(booked_options(account), options, strict=True):
        needed = option.id in plan.starts_with or any(option.id in o.requires for o in options)
        if needed or not (option.advise and held.product.fee):
            continue
        worth = option_worth(account, compared, option)
        if worth.is_telling and worth.saving <= -CENT and not worth.serves_better:
            notice_by = booking.last_notice_day(held, account.now)
            ends = booking.earliest_end(held, account.now)
            found.append(Drop(option, -worth.saving, notice_by, ends))
    return found
