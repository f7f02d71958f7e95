"""A plan or option as its user described it so far, and how one more statement changes that."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import reduce
from typing import Any

from engine.offers.offer import UNLIMITED, Offer, from_stored, stated, to_stored
from engine.times import Span

_PLACE = ("to_country", "to_line", "in_country", "as_at_home")
_UNIT_PRICES = ("minute_price", "call_price", "sms_price", "mb_price")
# A whole new line replaces price and content. These stay unless it names them too.
_LASTING = ("name", "provider", "network", "postpaid", "term_months", "notice_months", "since")
# What ties a copy to its row of the market table.
_OF_THE_ROW = ("market_id", "promotion", "checked", "url", "source")
_FLAT_OF = {"minute_price": "minutes", "sms_price": "sms"}
# Stating one of a key's fields withdraws the earlier values of the others.
_WITHDRAWS = {
    "units": ("minutes", "sms"),
    "minutes": ("units",),
    "sms": ("units",),
    "intro_fee": ("fee_from",),
    "fee": ("promotion", "checked", "source"),
}


@dataclass(frozen=True)
class Description:
    offer: Offer
    # For a plan, the prices given for other countries; for an option, the id of its plan.
    abroad: tuple[Offer, ...] = ()
    plan: str = ""

    def to_stored(self) -> dict[str, Any]:
        table = {"offer": to_stored(self.offer), "abroad": [to_stored(o) for o in self.abroad]}
        return table | ({"plan": self.plan} if self.plan else {})

    @classmethod
    def from_stored(cls, table: Mapping[str, Any]) -> "Description":
        abroad = tuple(map(from_stored, table["abroad"]))
        return cls(from_stored(table["offer"]), abroad, table.get("plan", ""))


class Gap(StrEnum):
    """What a description lacks before it can be saved."""

    PRICE = "price"
    COUNTRIES = "countries"  # of its minutes abroad
    PRICE_ABROAD = "price_abroad"


def is_whole(offer: Offer) -> bool:
    """Whether a statement describes a whole plan. Anything less changes single values."""
    return offer.fee is not None and bool(offer.cycle) and offer.includes_something


def amended(described: Description | None, statement: Offer) -> Description:
    """The description after one more statement."""
    described = described or Description(Offer())
    prices, statement = statement.abroad, replace(statement, abroad=())
    if described.plan:
        # An option holds for one route.
        return replace(described, offer=reduce(_merged, (statement, *prices[:1]), described.offer))
    for part in (*_parts(statement), *prices):
        is_priced = any(each.to_country == part.to_country for each in described.abroad)
        to_pool = described.offer.abroad_countries == (part.to_country,) and not is_priced
        if to_pool and stated(part).keys() == {"to_country", "minute_price"}:
            beyond = replace(described.offer, abroad_minute_price=part.minute_price)
            described = replace(described, offer=beyond)
        elif part.to_country or part.in_country:
            described = replace(described, abroad=_with_country(described.abroad, part))
        else:
            described = replace(described, offer=_completed(_merged(described.offer, part), part))
    return described


def gap_in(described: Description) -> Gap | None:
    offer = described.offer
    for prices in described.abroad:
        said = stated(prices).keys() - {*_PLACE}
        if not said <= {*_UNIT_PRICES} or not (said or prices.as_at_home):
            return Gap.PRICE_ABROAD
    # Something included needs a fee, and a plan without a fee needs some other price.
    pays_by_use = offer.has_unit_price or offer.day_flat_price is not None
    if offer.fee is None and (offer.includes_something or described.plan or not pays_by_use):
        return Gap.PRICE
    return Gap.COUNTRIES if offer.abroad_minutes and not offer.abroad_countries else None


def _parts(statement: Offer) -> Iterator[Offer]:
    """What a statement about a plan says of home, and then what it says of another country."""
    statement = replace(statement, doubts=())
    if statement.one_off and not (statement.cycle or statement.includes_something):
        # A plan renews, so a price that is paid once is its set-up fee.
        setup = statement.fee if statement.setup is None else statement.setup
        statement = replace(statement, fee=None, setup=setup)
    statement = replace(statement, one_off=False)
    to_country, is_priced = statement.to_country, statement.has_unit_price
    if to_country and statement.minutes and not (statement.in_country or is_priced):
        pool: dict[str, Any] = {"abroad_minutes": statement.minutes, "minutes": None}
        yield replace(_without(statement, *_PLACE), abroad_countries=(to_country,), **pool)
    elif (to_country or statement.in_country) and statement.fee is not None:
        # Beside "included", unit prices are the plan's own.
        foreign = _PLACE if statement.as_at_home else (*_PLACE, *_UNIT_PRICES)
        yield _without(statement, *foreign)
        yield _only(statement, *foreign)
    else:
        yield statement


def _merged(old: Offer, new: Offer) -> Offer:
    said = stated(new)
    if is_whole(new):
        old = _only(old, *_LASTING)
    old = _without(old, *(other for name in said for other in _WITHDRAWS.get(name, ())))
    if new.name and new.name != old.name and old.market_id:
        old = _without(old, *_OF_THE_ROW)
    if not old.market_id:
        # A price for each unit shows that a flat was wrongly assumed.
        priced = (flat for price, flat in _FLAT_OF.items() if price in said)
        old = _without(old, *(flat for flat in priced if flat in old.assumed))
    if new.minutes == UNLIMITED:
        old = _without(old, "flat_to_network")
    if new.postpaid is False:
        old = _without(old, "term_months", "notice_months")
    assumed = [name for name in old.assumed if name not in said] + list(new.assumed)
    return replace(old, **said, assumed=tuple(dict.fromkeys(assumed)))


def _completed(offer: Offer, statement: Offer) -> Offer:
    """Only a contract has a term, contracts are billed monthly, and no part exceeds the fee."""
    if offer.postpaid is None and (statement.term_months or statement.notice_months):
        offer = replace(offer, postpaid=True, assumed=(*offer.assumed, "postpaid"))
    if offer.postpaid and not offer.cycle:
        offer = replace(offer, cycle=Span(1, "months"), assumed=(*offer.assumed, "cycle"))
    if offer.fee_from and offer.fee == offer.intro_fee:
        offer = _without(offer, "intro_fee", "intro_periods", "fee_from")
    if offer.fee is not None and (offer.device_instalment or 0) > offer.fee:
        offer = _without(offer, "device_instalment")
    return offer


def _with_country(abroad: tuple[Offer, ...], new: Offer) -> tuple[Offer, ...]:
    """A statement changes only the earlier one about the very same route."""

    def route(offer: Offer) -> tuple[str | None, ...]:
        return offer.in_country, offer.to_country, offer.to_line

    same = next((offer for offer in abroad if route(offer) == route(new)), None)
    if same and not new.as_at_home:
        new = replace(same, **stated(new))
    return (*(offer for offer in abroad if offer is not same), new)


def _only(offer: Offer, *names: str) -> Offer:
    kept = {name: value for name, value in stated(offer).items() if name in names}
    return Offer(**kept, assumed=tuple(name for name in offer.assumed if name in kept))


def _without(offer: Offer, *names: str) -> Offer:
    return _only(offer, *(stated(offer).keys() - set(names)))
