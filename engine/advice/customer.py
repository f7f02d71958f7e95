"""Who is asking, as far as it changes what a plan costs: a newcomer pays more than a holder."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from engine.account.contract import contract_of
from engine.account.deadlines import price_rise
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.account.switching import keeps_contract, switch_terms
from engine.money import Exact
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import DAY, NEVER, YEAR

# One-off fees and introductory prices are spread over this, or over a longer minimum term.
USUAL_STAY = 2 * YEAR


def booked_options(account: Account) -> list[Subscription]:
    """The recurring options that have not been cancelled."""
    return [held for held in account.options if held.product.lasts is None and held.stops == NEVER]


def held_products(account: Account) -> tuple[Product, list[Product]]:
    """The plan and its recurring options as the catalog lists them, not their variants."""
    options = [account.catalog.get(held.product.id) for held in booked_options(account)]
    return account.catalog.get(account.plan.product.id), options


def term_seconds(plan: Product) -> int:
    """The length of a plan's minimum term; 0 if it has none."""
    return plan.term.minimum.mean_seconds if plan.term and plan.term.minimum else 0


def has_term(plan: Product) -> bool:
    """Whether a plan binds for longer than a month, which any monthly plan does."""
    return term_seconds(plan) > 31 * DAY


def assumed_setup(catalog: Catalog, plan: Product) -> int:
    """What is counted for a set-up fee that the market table does not know; else 0."""
    offer = catalog.offer_of(plan.id)
    is_open = offer and offer.market_id and offer.setup is None
    return catalog.market.setup_of(offer) if offer and is_open else 0


def _periods_past(account: Account, held: Subscription) -> int:
    """A low fee that ends before the contract can is nothing that a switch gives up."""
    product, contract = held.product, contract_of(account)
    rises = product.intro_ends or (contract and contract.is_dated and price_rise(account))
    if held is account.plan and contract and rises and rises <= contract.ends:
        return product.intro_periods
    return product.intro_periods - held.intro_periods_left - 1


@dataclass(frozen=True)
class Customer:
    """Without arguments, someone who has no plan yet."""

    # The ids of the products that they hold, each with the number of its running period, as
    # its introductory price counts them.
    periods: dict[str, int] = field(default_factory=dict)
    # Options that stay whatever the plan.
    keeps: tuple[Product, ...] = ()
    settings: dict[str, int] = field(default_factory=dict)
    # The other plans of their provider, each with the fee for changing to it.
    change_fees: dict[str, int] = field(default_factory=dict)

    @classmethod
    def of(cls, account: Account, candidates: Iterable[Product]) -> "Customer":
        if not account.held:
            return cls()
        plan, options = held_products(account)
        held = (account.plan, *booked_options(account))
        changes = ((p, switch_terms(account, p)) for p in candidates if keeps_contract(plan, p))
        return cls(
            {each.product.id: _periods_past(account, each) for each in held},
            # What is not up for advice stays, unless it is tied to one plan.
            tuple(option for option in options if not option.advise and plan.line in option.for_),
            account.settings,
            {p.id: terms.one_off for p, terms in changes if terms.allowed},
        )

    def is_new_to(self, plan: Product) -> bool:
        """Whether the plan takes a new contract."""
        return plan.id not in self.periods and plan.id not in self.change_fees

    def one_off(self, catalog: Catalog, product: Product) -> int:
        """What starting a product costs them once. A start credit or bonus counts against it."""
        if product.id in self.periods:
            return 0
        as_newcomer = product.one_off_cost + assumed_setup(catalog, product)
        return self.change_fees.get(product.id, as_newcomer)

    def fees(self, catalog: Catalog, product: Product, seconds: int) -> Exact:
        """A product's fees for so long from today, recurring ones by the day.

        A phone's instalment is left out: it is owed whatever the plan, so no switch saves it.
        """
        periods = Fraction(seconds, product.cycle.mean_seconds) if product.cycle else 0
        past = self.periods.get(product.id, 0)
        recurring = product.fees_over(past + periods, new=True) - product.fees_over(past, new=True)
        for_phone = min(recurring, periods * product.instalment)
        return recurring - for_phone + self.one_off(catalog, product)

    def fees_per_year(self, catalog: Catalog, product: Product, plan: Product) -> Exact:
        """The coming year's fees for what they hold; else the mean over a usual stay."""
        stay = YEAR if product.id in self.periods else max(USUAL_STAY, term_seconds(plan))
        return self.fees(catalog, product, stay) * Fraction(YEAR, stay)
