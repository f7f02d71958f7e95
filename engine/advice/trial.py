"""One plan with one set of options, tried on a log."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from engine.account import debits
from engine.account.fold import advance, step
from engine.account.replay import open_account
from engine.account.state import Account
from engine.advice.add_ons import Buyer
from engine.advice.log import Log, family
from engine.money import Exact
from engine.records import USAGE_KINDS, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import Span

# One-off fees and introductory prices are spread over this, unless there is a minimum term.
USUAL_CONTRACT = Span(24, "months")
_FAMILY = {kind: family(kind) for kind in USAGE_KINDS}


@dataclass
class Usage:
    """What some records cost, with the passes and day fees that they brought about."""

    costs: list[int | None] = field(default_factory=list)  # None: no price
    by_family: Counter[str] = field(default_factory=Counter)
    slow_kb: int = 0
    add_ons: Counter[str] = field(default_factory=Counter)


def use(account: Account, records: Sequence[Record], *, add_ons: bool) -> Usage:
    usage, buyer = Usage(), Buyer(account, records)
    account.buyer = buyer if add_ons and buyer.options else None
    postings, costs, by_family = account.postings, usage.costs, usage.by_family
    seen = len(postings)
    for record in records:
        charge = step(account, record)
        cost = charge.cost
        if len(postings) > seen:
            for posting in postings[seen:]:
                if posting.kind in ("one_off", "day"):
                    cost = None if cost is None else cost + posting.cost
                    usage.add_ons[posting.product.id] += posting.kind == "one_off"
            seen = len(postings)
        if charge.status != "ok":
            usage.slow_kb += charge.slow_kb
            # A barred call is no saving: the user made it.
            cost = None if charge.status == "blocked" and record.kind != "data" else cost
        if account.buyer:
            buyer.settled()
        costs.append(cost)
        if cost:
            by_family[_FAMILY[record.kind]] += cost
    return usage


@dataclass
class Trial:
    usage: Usage
    # All that was charged in the period, as a bill would show it.
    total: int
    # Fees for the log's length: recurring ones by the day, one-off ones spread over the contract.
    fees: Exact

    @property
    def fair_cost(self) -> Exact:
        return self.fees + sum(self.usage.by_family.values())


def contract(plan: Product) -> Span:
    return plan.term.minimum if plan.term and plan.term.minimum else USUAL_CONTRACT


def fee_for(product: Product, plan: Product, seconds: int, *, new: bool) -> Fraction:
    """The product's fees for a length of time. Only a newcomer has set-up and introductory fees."""
    length = contract(plan).mean_seconds
    fees = Fraction(product.setup.amount if new and product.setup else 0)
    if product.fee and product.cycle:
        periods = Fraction(length, product.cycle.mean_seconds)
        fees += periods * product.fee.amount
        if new and product.intro_fee:
            saved = product.fee.amount - product.intro_fee.amount
            fees -= min(periods, Fraction(product.intro_periods)) * saved
    return fees * seconds / length


def run_trial(
    catalog: Catalog,
    plan: str,
    options: Sequence[str],
    log: Log,
    *,
    add_ons: bool = True,
    held: Collection[str] = (),
    settings: dict[str, int] | None = None,
) -> Trial:
    """`held` names what the user has already, and so pays no set-up for."""
    known = catalog.get(plan).settings
    chosen = {key: value for key, value in (settings or {}).items() if key in known}
    account = open_account(catalog, plan, log.start, options, chosen)
    products = [subscription.product for subscription in account.held]
    usage = use(account, log.records, add_ons=add_ons)
    advance(account, log.end - 1)
    if account.plan.product.postpaid:
        share = account.plan.share - account.plan.share_left(log.end)
        debits.close_period(account, account.plan, share)
    fixed = [p for p in account.postings if p.kind not in ("one_off", "day")]
    fees: Exact = sum(p.cost for p in fixed if p.kind in ("shortfall", "discount"))
    fees += sum(fee_for(p, products[0], log.seconds, new=p.id not in held) for p in products)
    return Trial(usage, sum(usage.by_family.values()) + sum(p.cost for p in fixed), fees)
