"""What advice is asked for, and the plans and the usage that follow from it."""

from dataclasses import dataclass, field, replace

from bot.services.advice import market, usual
from bot.services.advice.statement import Statement
from bot.services.advice.usual import Usual
from bot.services.ledger.sim import Sim
from bot.words.meaning import Wishes
from engine.account.replay import open_account
from engine.account.state import Account
from engine.advice.ranking import comparable_plans
from engine.advice.usage.log import Family
from engine.offers.offer import brand_key
from engine.tariffs.model import Product
from engine.times import YEAR


@dataclass(frozen=True)
class Scope:
    """What the user asked to have compared. Open questions keep it, so fields need defaults."""

    line: str | None = None
    business: bool = False
    historic: bool = False
    # Today's plans, although the user is on a historic list.
    today: bool = False
    wishes: Wishes = field(default_factory=Wishes)
    # The wishes came with a question, and are not kept for later ones.
    is_passing: bool = False
    # What they have just stated wins over their log: calls and SMS, and data.
    stated: bool = False
    stated_data: bool = False
    # Assume that they use all of their plan's volume, since they do not know.
    same_volume: bool = False
    # They use hardly any data.
    little_data: bool = False
    # Only this offer, beside the present plan.
    offer: str | None = None
    # Only these plans: one provider's, or those that were named.
    among: tuple[str, ...] = ()


def line_of(account: Account, scope: Scope) -> str:
    return scope.line or (account.plan.product.line if account.held else "mobile")


def plans_of(account: Account, provider: str | None) -> tuple[str, ...]:
    """A provider's plans: those in the user's own price list, else today's, else historic ones."""
    catalog, key = account.catalog, brand_key(provider or "")
    listed = comparable_plans(catalog, line_of(account, Scope()))
    own = account.plan.product.price_list if account.held else None
    groups = (
        [p for p in listed if p.price_list == own and p.price_list.historic],
        catalog.market_plans(),
    )
    found = ([p.id for p in plans if brand_key(p.provider) == key] for plans in (*groups, listed))
    return tuple(next(filter(None, found), ())) if key else ()


def year_packages(account: Account, among: tuple[str, ...]) -> tuple[str, ...]:
    """The plans on sale that are paid by the year, of those in `among` if that names any."""
    plans = (p for p in account.catalog.market_plans() if not among or p.id in among)
    return tuple(p.id for p in plans if p.cycle and p.cycle.mean_seconds > YEAR / 2) or among


def without_contradiction(account: Account, scope: Scope, said: Wishes) -> Scope:
    """Where no named plan meets the wishes, what was `said` just now wins."""
    named = {p.id for p in chosen_plans(account, scope) if not p.price_list.historic}
    if not named or named & {p.id for p in market.plans_of_today(account, scope.wishes)}:
        return scope
    return replace(scope, wishes=said) if said == Wishes() else replace(scope, among=())


def chosen_plans(account: Account, scope: Scope) -> list[Product]:
    return [plan for plan in map(account.offered, scope.among) if plan and plan.is_plan]


def is_about_today(account: Account, scope: Scope) -> bool:
    """Whether today's plans are ranked, rather than those of the price lists."""
    if chosen := chosen_plans(account, scope):
        return not any(plan.price_list.historic for plan in chosen)
    if scope.historic or scope.business or line_of(account, scope) != "mobile":
        return False
    if account.held and not account.plan.product.price_list.historic:
        return True
    asked_for = scope.today or scope.wishes != Wishes()
    return bool(account.catalog.market.current) and (asked_for or not account.held)


def data_decides(account: Account, scope: Scope) -> bool:
    """Whether the plans in question differ mainly in their data, as those of today do."""
    offer = account.offered(scope.offer or "")
    if offer and offer.is_plan:
        return market.has_call_flat(open_account(account.catalog, offer.id, account.now))
    return is_about_today(account, scope)


def calls_matter(account: Account, scope: Scope) -> bool:
    """Someone with a flat rate who compares it with flat rates need not count their calls."""
    return not (market.has_call_flat(account) and data_decides(account, scope))


def usage_for(sim: Sim, scope: Scope, before: Account | None = None) -> Usual:
    """The usual usage, with assumptions for what cannot change the answer much."""
    account, catalog = before or sim.account, sim.account.catalog
    insist = [Family.CALLS, Family.MESSAGES] if scope.stated else []
    insist += [Family.DATA] if scope.stated_data else []
    found = usual.usual(sim, insist=insist)
    if line_of(account, scope) == "fixed":
        # A fixed line's data is included, so nobody needs to know how much it is.
        return found.assuming(catalog, Statement(sms=0, kb=0))
    if scope.same_volume:
        found = found.assuming(catalog, Statement(kb=market.included_volume(account)))
    if scope.little_data:
        found = found.assuming(catalog, replace(usual.ASSUMED, kb=usual.LITTLE_KB))
    if scope.stated_data or found.statement.abroad or not calls_matter(account, scope):
        found = found.assuming(catalog, replace(usual.ASSUMED, kb=None))
    return found
