"""Today's plans for one user: which ones are ranked, the best alternative, and new savings."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from bot.services.advice import usual
from bot.services.advice.usual import Usual
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from bot.words.meaning import Wishes
from engine.account.state import Account
from engine.advice import verdict
from engine.advice.add_ons import volume_of
from engine.advice.customer import has_term
from engine.advice.forecast import rehearsal
from engine.advice.ranking import comparable_plans
from engine.advice.search import is_flat
from engine.advice.usage.log import MONTH_DAYS, Family
from engine.money import EURO
from engine.offers.offer import Offer, brand_key
from engine.records import HOME, Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import DAY, NEVER, add_months

# They hold until they are withdrawn. What the bot suggests unasked respects them too.
WISHES = Kept("wishes", Wishes, Wishes())
NEWS_SAVING_MIN = 24 * EURO
# A search for new savings takes some 50 ms, and replies and fees must not wait behind them all.
_SEARCHES_PER_SECOND, _SEARCHED_AT_ONCE_MAX = 2, 20
# Usage is spread in blocks, whose rounding must not put a period's last day beyond its limit.
_MARGIN_KB = 3 * 1024


class Alternative(NamedTuple):
    """A plan of today that serves the user no worse than theirs, and costs less."""

    plan: Product
    # Its row of the market table or the user's own offer, with the date of the price.
    offer: Offer | None
    per_30_days: int
    saving_per_year: int
    usage: Usual
    # One-off fees or an introductory price make the saving a mean over 24 months.
    is_mean: bool

    @property
    def uses_all(self) -> bool:
        """Whether the data is assumed, which is then the whole volume of the present plan."""
        return self.usage.sources[Family.DATA] == usual.Source.ASSUMED


@dataclass(frozen=True)
class _Watch:
    """How far a SIM has been checked for new savings."""

    version: int = 0
    told_at: int = 0
    # The version to compare with, while news is held back by the monthly limit.
    held_back_since: int = 0


_WATCH = Kept("saving_watch", _Watch, _Watch(), derived=True)


def has_call_flat(account: Account) -> bool:
    """Whether the plan's fee covers all ordinary calls, so that their number does not matter."""
    if not account.held:
        return False
    paid = rehearsal(account)
    routes = (paid.route(Record(paid.now, Kind.CALL, line)) for line in ("landline", "mobile"))
    return all(map(is_flat, routes))


def monthly_volume(plan: Product) -> int:
    """The KB that a plan includes, per month or 30 days; NEVER if it has no limit."""
    size = volume_of(plan, HOME)
    if not plan.cycle or size == NEVER:
        return size
    if plan.cycle.unit == "months":
        return size // plan.cycle.length
    return size * MONTH_DAYS * DAY // plan.cycle.mean_seconds


def included_volume(account: Account) -> int | None:
    """A need per 30 days that the user's plan just covers; None if it has no data or no limit."""
    size = monthly_volume(account.plan.product) if account.held else 0
    return size - _MARGIN_KB if _MARGIN_KB < size < NEVER else None


def plans_of_today(account: Account, wishes: Wishes) -> list[Product]:
    """The market's current rows and the user's own plans and offers that meet the wishes."""
    catalog = account.catalog
    listed = [p for p in comparable_plans(catalog, "mobile") if not p.price_list.historic]
    held = [catalog.get(account.plan.product.id)] if account.held else []
    own = catalog.offer_of(held[0].id) if held else None
    others = [*listed, *catalog.market_plans()]
    others = [p for p in others if not _is_copy(own, catalog.offer_of(p.id))]
    plans = dict.fromkeys([*(p for p in held if p.line == "mobile"), *others])
    return [plan for plan in plans if _meets(wishes, plan, _network_of(catalog, plan))]


def _is_copy(own: Offer | None, row: Offer | None) -> bool:
    """The user's own plan is not offered to them again, unless its terms have changed."""

    def terms(offer: Offer) -> tuple[object, ...]:
        return (offer.provider or "").casefold(), offer.fee or 0, offer.cycle, offer.kb

    return bool(own and row and terms(own) == terms(row))


def _network_of(catalog: Catalog, plan: Product) -> str | None:
    """A plan that was typed in without its network has that of its brand."""
    offer, brand = catalog.offer_of(plan.id), brand_key(plan.provider)
    rows = (row for row in catalog.market.offers.values() if brand_key(row.provider or "") == brand)
    return (offer.network or next((row.network for row in rows), None)) if offer else None


def with_old_prices(account: Account, wishes: Wishes) -> list[Product]:
    """The market's plans on the wished network that are left out for the age of their price."""
    catalog = account.catalog
    old = (catalog.get(key) for key in catalog.market.offers if key not in catalog.market.current)
    return [p for p in old if wishes.network and _meets(wishes, p, _network_of(catalog, p))]


def _meets(wishes: Wishes, plan: Product, network: str | None) -> bool:
    """A year that is paid in advance binds like a term."""
    months = max(1, plan.cycle.mean_seconds // (MONTH_DAYS * DAY)) if plan.cycle else 1
    return not (
        (wishes.network and wishes.network != network)
        or network in wishes.avoided
        or (wishes.prepaid and plan.postpaid)
        or (wishes.no_term and (has_term(plan) or months > 1))
        or (wishes.budget and plan.fee and plan.fee.amount > wishes.budget * months)
    )


def best_alternative(sim: Sim) -> Alternative | None:
    """None if nothing is cheaper, or too little is known to say so unasked."""
    if not (usage := _usage(sim)):
        return None
    return _cheapest(sim.account, plans_of_today(sim.account, WISHES.get(sim)), usage)


def _usage(sim: Sim) -> Usual | None:
    """Someone with a flat rate who never said how much data they use is taken to use all of it."""
    account = sim.account
    if not account.held or account.plan.product.line != "mobile":
        return None
    usage = usual.usual(sim, usual.QUICK_FACTS_MAX)
    if has_call_flat(account):
        figures = replace(usual.ASSUMED, kb=included_volume(account))
        usage = usage.assuming(account.catalog, figures)
    return usage if usage.knows(Family.CALLS, Family.DATA) else None


def _cheapest(account: Account, plans: list[Product], usage: Usual) -> Alternative | None:
    if not (found := verdict.cheapest_alternative(account, plans, usage.with_trips, usage.buys)):
        return None
    choice, saving = found
    if any(gap.to_country != HOME for gap in choice.gaps):
        # Calls abroad at an unknown price could cost more than the whole saving.
        return None
    offer = account.catalog.offer_of(choice.plan.id)
    is_mean = bool(choice.one_off or choice.plan.intro_fee)
    return Alternative(choice.plan, offer, choice.known_per_30_days, saving, usage, is_mean)


def search_delay(sim_id: int, sim_count: int) -> int:
    """The seconds after a reload at which it is a SIM's turn, so that the load stays even."""
    if sim_count <= _SEARCHED_AT_ONCE_MAX:
        return 0
    return sim_id % (sim_count // _SEARCHES_PER_SECOND)


def search_due(sim: Sim) -> int | None:
    """When to ask `new_saving`; None if it has been asked since the last reload."""
    version = sim.versioned.version
    if not sim.account.held or _WATCH.get(sim).version == version:
        return None
    if version == 1:
        return sim.now
    count = sim.versions.sims_to_check(sim.connection, version)
    return sim.versions.time_of(version) + search_delay(sim.id, count)


def new_saving(sim: Sim, *, is_muted: bool) -> Alternative | None:
    """The best alternative, if a reload has made it worth telling. It is then noted as told.

    That takes a saving of 24 € a year where there was less, or of 24 € more than there was.
    """
    account, watch, version = sim.account, _WATCH.get(sim), sim.versioned.version
    is_newcomer = version == 1 or account.opened >= sim.versions.time_of(version)
    since = watch.held_back_since or watch.version or (version if is_newcomer else version - 1)
    _WATCH.set(sim, _Watch(version, watch.told_at))
    best = (
        None if is_muted or since == version else _better_than_in(sim, sim.versions.catalog(since))
    )
    if not best:
        return None
    if watch.told_at and sim.now < add_months(watch.told_at, 1):
        _WATCH.set(sim, _Watch(version, watch.told_at, since))
        return None
    _WATCH.set(sim, _Watch(version, sim.now))
    return best


def _better_than_in(sim: Sim, earlier: Catalog) -> Alternative | None:
    """Every SIM is asked this after a reload, so only the rows that have changed are tried."""
    account, wishes, old = sim.account, WISHES.get(sim), earlier.market.offers
    changed = {key for key, row in account.catalog.market.offers.items() if old.get(key) != row}
    if not (changed and (usage := _usage(sim))):
        return None
    best = _cheapest(
        account, [p for p in plans_of_today(account, wishes) if p.id in changed], usage
    )
    if not best or best.saving_per_year < NEWS_SAVING_MIN:
        return None
    then = account.copy()
    then.catalog = earlier.with_own(account.own_text)
    # A plan that the earlier version lacks was chosen since, with the changes in view.
    if not then.catalog.find(account.plan.product.id):
        return None
    before = _cheapest(then, plans_of_today(then, wishes), usage)
    known = before.saving_per_year if before else 0
    return None if known >= NEWS_SAVING_MIN > best.saving_per_year - known else best
