"""Ranks the plans for a user, or holds one against another."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bot.services.advice import market, usual
from bot.services.advice.quotes import quote
from bot.services.advice.usual import Source, Usual
from bot.services.ledger.sim import Sim
from bot.services.ranking.scope import (
    Scope,
    chosen_plans,
    is_about_today,
    line_of,
    plans_of,
    usage_for,
)
from engine.account.state import Account
from engine.advice import changes, verdict
from engine.advice.add_ons import volume_of
from engine.advice.changes import PriceRise, Switch
from engine.advice.choice import Choice, CostKind
from engine.advice.customer import held_products
from engine.advice.ranking import Comparison, comparable_plans
from engine.advice.usage.log import Family, Log
from engine.advice.verdict import Place, Verdict
from engine.money import CENT, EURO, round_half_up
from engine.records import HOME, Kind, Record
from engine.tariffs.model import Product
from engine.tariffs.schema import OWN_PREFIX
from engine.times import NEVER

OFFERS_SHOWN = 3
_SAVING_LIKE_A_PHONE = 300 * EURO


class Guesswork(NamedTuple):
    """What the present plan's calls and SMS cost per 30 days, where that rests on assumptions."""

    cost: int
    # The plan's prices are assumed, and not only the usage. It may even have a flat rate.
    of_prices: bool


@dataclass
class Advice:
    """A verdict with what it rests on. What takes further replays is worked out when asked for."""

    account: Account
    usage: Usual
    candidates: list[Product]
    verdict: Verdict
    _compared: Comparison

    @cached_property
    def places(self) -> list[Place]:
        """Of several plans that all lack the prices to compare by, one is enough.

        A plan that lacks data is no offer beside one that has enough.
        """
        is_met = not self.verdict.best.shortage.total
        places = self.verdict.places(OFFERS_SHOWN)
        places = [p for p in places if p.is_present or not (is_met and p.choice.shortage.total)]
        is_open = all(place.saving is None for place in places if not place.is_present)
        return self.verdict.places(1) if is_open and self.verdict.present else places

    @property
    def room_per_minute(self) -> int | None:
        """What a minute abroad may cost with a rival, if that is the only price that it lacks."""
        verdict, monthly = self.verdict, self.usage.log.monthly
        gaps = verdict.unknown_rivals[0].gaps if verdict.unknown_rivals else ()
        is_all = all(gap.family == Family.CALLS and gap.country == HOME for gap in gaps)
        if not (gaps and is_all and len(monthly.abroad) == 1 and verdict.room_for_gaps):
            return None
        return verdict.room_for_gaps // monthly.minutes_abroad // CENT * CENT

    @property
    def may_hide_phone(self) -> bool:
        """Whether the saving is so large that the contract's fee probably pays off a phone."""
        present, saving = self.verdict.present, self.verdict.saving_per_year or 0
        return bool(present and present.has_term and saving >= _SAVING_LIKE_A_PHONE)

    @property
    def own_offers_beaten(self) -> list[Choice]:
        """The user's own offers that are too far down the ranking to have a place."""
        shown = {c.plan for place in self.places for c in (place.choice, *place.equals)}
        shown |= {self.verdict.present.plan} if self.verdict.present else set()
        own = (c for c in self.verdict.ranking if c.plan.id.startswith(OWN_PREFIX))
        return [choice for choice in own if choice.plan not in shown]

    @property
    def price_rise(self) -> PriceRise | None:
        return changes.price_rise(self.account) if self.verdict.present else None

    @property
    def guesswork(self) -> Guesswork | None:
        return _guesswork(self.account, self.usage, self.verdict.present)

    @cached_property
    def at_half(self) -> Choice:
        return verdict.winner(self.account, self.candidates, self.verdict.log.halved())

    @cached_property
    def at_double(self) -> Choice:
        return verdict.winner(self.account, self.candidates, self.verdict.log.doubled())

    @cached_property
    def cheaper_but_slow(self) -> Choice | None:
        return verdict.cheaper_but_slow(self.verdict, self._compared)


@dataclass(frozen=True)
class Compared:
    """One offer beside the present plan."""

    usage: Usual
    log: Log
    offer: Choice
    present: Choice | None
    present_at_full_speed: Choice | None
    # Per year; None without a present plan, or if the offer lacks prices that it has.
    saving: int | None
    switch: Switch | None
    first_year_saving: int | None = None
    guesswork: Guesswork | None = None
    # Countries that were called lately, too seldom to count as usual usage.
    also_called: tuple[str, ...] = ()

    @property
    def volumes(self) -> list[int]:
        """The KB of a period of the offer and the present plan; 0 if there is no limit."""
        sizes = (volume_of(each.plan, HOME) for each in (self.offer, self.present) if each)
        return [0 if size == NEVER else size for size in sizes]

    @property
    def dearer_by(self) -> int | None:
        """The difference of the fees, if both are simply due as often."""
        new, old = self.offer.plan, self.present and self.present.plan
        if not (old and old.fee and new.fee) or old.cycle != new.cycle:
            return None
        return None if old.intro_fee or new.intro_fee else new.fee.amount - old.fee.amount

    @property
    def includes_less_data(self) -> bool:
        volume = market.monthly_volume
        return bool(self.present and volume(self.offer.plan) < volume(self.present.plan))


def _guesswork(account: Account, usage: Usual, present: Choice | None) -> Guesswork | None:
    if not present:
        return None
    offer = account.catalog.offer_of(present.plan.id)
    cost, of_prices = 0, False
    for each, price in ((Family.CALLS, "minute_price"), (Family.MESSAGES, "sms_price")):
        part = present.by_kind.get(CostKind(each), 0)
        is_guessed = bool(offer and (getattr(offer, price) is None or price in offer.assumed))
        # Calls abroad have prices of their own and minutes that were stated: neither is assumed.
        is_guessed &= not usage.log.monthly.abroad
        if each == Family.CALLS and usage.log.monthly.abroad:
            at_home = Record(account.now, Kind.CALL, "mobile", usage.log.monthly.home_minutes * 60)
            part = min(part, quote(account.unused_copy(), at_home).total or 0)
        if part >= CENT and (is_guessed or usage.sources[each] == Source.ASSUMED):
            cost, of_prices = cost + part, of_prices or is_guessed
    return Guesswork(cost, of_prices) if cost else None


def advise(account: Account, scope: Scope, usage: Usual) -> Advice | None:
    """None if no plan is left to rank."""
    if is_about_today(account, scope):
        plans = market.plans_of_today(account, scope.wishes)
    else:
        line = line_of(account, scope)
        plans = comparable_plans(account.catalog, line, business=scope.business)
        present = held_products(account)[0] if account.held else None
        plans += [present] if present and present.line == line and present not in plans else []
    if chosen := chosen_plans(account, scope):
        # Today's plans have met the wishes. The user's own is one of all its brand's plans.
        own = account.plan.product if account.held else None
        is_own_brand = own and scope.among == plans_of(account, own.provider)
        plans = [
            p for p in plans if p in chosen or (is_own_brand and account.holding(p.id))
        ] or chosen
    return _judged(account, plans, usage) if plans else None


def advise_on_market(account: Account, scope: Scope, usage: Usual) -> Advice | None:
    """Today's plans beside advice on the price lists; None where there are none to add."""
    plans = list(account.catalog.market_plans())
    if not plans or scope.among or line_of(account, scope) != "mobile":
        return None
    return _judged(account, plans, usage)


def _judged(account: Account, plans: list[Product], usage: Usual) -> Advice:
    return Advice(
        account, usage, plans, *verdict.judge(account, plans, usage.with_trips, usage.buys)
    )


def compare(sim: Sim, scope: Scope, before: Account | None = None) -> Compared | None:
    """None if the offer is gone. With unknown usage the fees still compare."""
    account = before or sim.account
    offer = account.offered(scope.offer or "")
    if not offer or not offer.is_plan:
        return None
    usage = usage_for(sim, scope, before)
    found, _ = verdict.judge(account, [offer], usage.with_trips, usage.buys)
    if not found.present or found.present.plan.id == offer.id:
        return Compared(usage, found.log, found.best, None, None, None, None)
    present = found.present, found.present_at_full_speed
    return Compared(
        usage,
        found.log,
        found.best,
        *present,
        found.saving_per_year,
        found.switch,
        found.first_year_saving,
        _guesswork(account, usage, found.present),
        tuple(sorted(usual.called_lately(sim) - {*dict(found.log.monthly.abroad)})),
    )


def pair(sim: Sim, ids: Sequence[str]) -> tuple[Usual, list[Choice], int | None]:
    """Two plans, the cheaper first, and what it saves in a year; None if prices are lacking."""
    usage, plans = usage_for(sim, Scope(offer=ids[0])), [sim.account.catalog.get(i) for i in ids]
    found, _ = verdict.judge(sim.account, plans, usage.with_trips, usage.buys)
    cheaper, dearer = sorted(found.ranking, key=lambda choice: choice.known_per_year)
    sums = [round_half_up(choice.known_per_year, CENT) for choice in (cheaper, dearer)]
    return usage, [cheaper, dearer], None if cheaper.knows_less_than(dearer) else sums[1] - sums[0]
