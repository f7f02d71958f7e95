"""Reads what a user says about a plan of their own."""

import re
from dataclasses import replace
from typing import Any

from bot.words import read_country, read_offer
from bot.words.adverts.brands import find_brand, name_with_size
from bot.words.own.rises import Rise, read_rise
from bot.words.own.told import Told, pays_by_use
from engine.offers.offer import UNLIMITED, Offer, brand_key, stated
from engine.offers.rows import ASSUMED_UNIT_PRICE
from engine.tariffs.market import Market
from engine.tariffs.model import Product
from engine.times import Span, local, midnight

_BETWEEN_COUNTRIES = re.compile(r"(?i)\s*(?:[,;/+&]|\b(?:und|and|oder|or|sowie)\b)\s*")
_AFTER_THEM = re.compile(
    r"(?i)\b(?:danach|after(?:wards)?|nach den)\b"
    r"(?: (?:the|those))?(?: (\d+)\b(?![.,]\d| ?(?:c|€)))?"
)
# From this volume on, a plan of today comes with flats for calls and messages.
_MUCH_DATA_KB = 2 * 1024**2
_BY_USE = Offer(
    postpaid=False,
    minute_price=ASSUMED_UNIT_PRICE,
    sms_price=ASSUMED_UNIT_PRICE,
    assumed=("minute_price", "sms_price"),
)


def read_statement(text: str, now: int, about: Offer | None = None) -> Offer:
    """An advert or a part of one. A list of countries says where `about`'s minutes abroad go."""
    if about and about.abroad_minutes and (countries := _countries(text)):
        return Offer(abroad_countries=countries)
    if (rise := read_rise(text, now)) and (
        rising := _with_rise(rise, find_brand(text), now, about)
    ):
        return rising
    offer = read_offer(text, now)
    if not (about or offer.has_unit_price or offer.includes_something) and pays_by_use(text):
        # An amount beside "nothing monthly" is a top-up.
        return replace(_BY_USE, provider=find_brand(text))
    if not offer.name and (offer.fee or about):
        offer = replace(offer, name=name_with_size(text))
    if about and about.kb and stated(offer).keys() == {"kb"} and re.search(r"(?i)\beu\b", text):
        # "davon 10 GB in der EU" limits the volume that the plan has, and does not replace it.
        return replace(offer, kb=None, eu_kb=offer.kb)
    if about and stated(offer).keys() == {"minute_price"} and _follows_minutes_abroad(text, about):
        return Offer(abroad_minute_price=offer.minute_price)
    others = _countries(", ".join(offer.doubts))
    if offer.to_country and offer.minutes and others and not offer.has_unit_price:
        countries = (offer.to_country, *others)
        offer = replace(offer, abroad_minutes=offer.minutes, abroad_countries=countries)
        return replace(offer, minutes=None, to_country=None, doubts=())
    return offer


def _with_rise(rise: Rise, brand: str | None, now: int, about: Offer | None) -> Offer | None:
    """The offer with today's fee as its introductory one. None if that fee is not known."""
    offer = read_statement(rise.rest, now)
    present = offer.fee
    if (
        present is None
        and about
        and brand_key(brand or "") in ("", brand_key(about.provider or ""))
    ):
        is_early = about.fee_from and about.fee_from > local(now).date()
        present = about.intro_fee if is_early else about.fee
    if present is None:
        return None
    cycle = offer.cycle or (about and about.cycle) or Span(1, "months")
    periods = -((now - midnight(rise.day)) // cycle.mean_seconds)
    return replace(offer, fee=rise.fee, fee_from=rise.day, intro_fee=present, intro_periods=periods)


def read_sentences(told: Told, now: int, about: Offer | None = None) -> Offer:
    """Like `read_statement`, for sentences: of what is left unread, only figures are named."""
    offer = read_statement(told.advert, now, about)
    doubts = tuple(piece for piece in offer.doubts if re.search(r"\d", piece))
    provider = offer.provider or find_brand(offer.name or "")
    return replace(offer, doubts=doubts, provider=provider)


def as_renewal(offer: Offer, plan: Product) -> Offer:
    """An offer for staying is billed like the contract, and usually binds for two years again."""
    usual: dict[str, Any] = {"postpaid": True, "cycle": plan.cycle, "term_months": 24}
    unsaid = {name: value for name, value in usual.items() if getattr(offer, name) is None}
    doubts = tuple(piece for piece in offer.doubts if re.search(r"\d", piece))
    offer = replace(offer, provider=plan.provider or offer.provider, doubts=doubts)
    return replace(offer, **unsaid, assumed=(*offer.assumed, *unsaid))


def _follows_minutes_abroad(text: str, about: Offer) -> bool:
    if not (about.abroad_minutes and (after := _AFTER_THEM.search(text))):
        return False
    return after[1] == str(about.abroad_minutes) if after[1] else about.minutes == UNLIMITED


def as_on_the_market(offer: Offer, market: Market) -> Offer:
    """Fill in, marked as assumed, what a plan with this brand, fee and volume has today."""
    if offer.market_id or offer.one_off or not offer.fee:
        return offer
    brand = brand_key(offer.provider or "")
    rows = [row for row in market.offers.values() if brand_key(row.provider or "") == brand]
    rows = [row for row in rows if offer.cycle in (None, row.cycle)] or rows
    same = [row for row in rows if row.fee == offer.fee and offer.postpaid in (None, row.postpaid)]
    if len(same) == 1 and stated(offer).keys() <= {"provider", "fee", "cycle", "postpaid"}:
        return replace(same[0], cycle=offer.cycle or same[0].cycle, doubts=offer.doubts)
    billings = {bool(row.postpaid) for row in rows}
    if offer.postpaid is None and billings == {True}:
        offer = replace(offer, postpaid=True, assumed=(*offer.assumed, "postpaid"))
    calls = (offer.minutes, offer.units, offer.minute_price, offer.flat_to_network)
    has_much_data = offer.kb == UNLIMITED or (offer.kb or 0) >= _MUCH_DATA_KB
    if has_much_data and calls == (None,) * len(calls):
        offer = replace(offer, minutes=UNLIMITED, assumed=(*offer.assumed, "minutes"))
        if (offer.sms, offer.sms_price) == (None, None):
            offer = replace(offer, sms=UNLIMITED, assumed=(*offer.assumed, "sms"))
    return offer


def _countries(text: str) -> tuple[str, ...]:
    """The countries that a text lists; none if it says anything else."""
    if re.search(r"(?i)\d|inklusive|included", text):
        return ()
    pieces = filter(None, _BETWEEN_COUNTRIES.split(text.strip(" .")))
    codes = ["EU" if piece.upper() == "EU" else read_country(piece) for piece in pieces]
    return tuple(dict.fromkeys(filter(None, codes))) if all(codes) else ()
