"""Reads what a user says about a plan of their own."""

import re
from dataclasses import replace
from typing import Any

from bot.services.tariffs.brands import has_figures_of
from bot.words import read_country, read_offer
from bot.words.adverts.brands import find_brand, name_with_size
from bot.words.own.rises import Rise, day_ahead_in, read_rise, read_step
from bot.words.own.told import Told, pays_by_use
from bot.words.values.dates import MONTH
from bot.words.values.text import fold
from engine.offers.offer import UNLIMITED, Offer, brand_key, stated
from engine.offers.rows import ASSUMED_UNIT_PRICE
from engine.tariffs.market import Market
from engine.tariffs.model import Product
from engine.times import Span, local, midnight

_BETWEEN_COUNTRIES = re.compile(r"(?i)\s*(?:[,;/+&]|\b(?:und|and|oder|or|sowie)\b)\s*")
_LEFT_OUT = re.compile(r"(?i),[^,]*\b(?:isn.?t|not|nicht)\b[^,]*$")
_AFTER_THEM = re.compile(
    r"(?i)\b(?:danach|after(?:wards)?|beyond|nach (?:den|meinen))\b(?: (?:the|that|those|my))?"
    r"(?: (\d+)\b(?![.,]\d| ?(?:c|€))(?: \w*min\w*)?)?,? ?"
)
_PRONOUN = re.compile(r"(?i)(?<=\w) one\b(?=\W*$|,| (?:for|with|at|i) )")
_TELLING = re.compile(rf"\d|\b(?:{MONTH}|nachste[mn] monat|next month)\b")
# From this volume on, a plan of today comes with flats for calls and messages.
_MUCH_DATA_KB = 2 * 1024**2
_CONTENTS = (
    ("kb", "mb_price"),
    ("minutes", "units", "minute_price", "flat_to_network", "sms", "sms_price"),
)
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
    if step := read_step(text):
        present = _present_fee(about, find_brand(text), now)
        if present is None or present + step.by <= 0:
            # The amount is no fee, and there is none to add it to.
            return Offer(doubts=(step.phrase,))
        text = step.with_fee(present)
    if (rise := read_rise(text, now)) and (
        rising := _with_rise(rise, find_brand(text), now, about)
    ):
        return rising
    offer = read_offer(_PRONOUN.sub("", text), now)
    if not offer.since and stated(offer) and (day := day_ahead_in(text, now)):
        offer = replace(offer, doubts=(day, *(d for d in offer.doubts if d not in day)))
    if not (about or offer.has_unit_price or offer.includes_something) and pays_by_use(text):
        # An amount beside "nothing monthly" is a top-up.
        return replace(_BY_USE, provider=find_brand(text))
    if not offer.name and (offer.fee or about):
        offer = replace(offer, name=name_with_size(text))
    if about and about.kb and stated(offer).keys() == {"kb"} and re.search(r"(?i)\beu\b", text):
        # "davon 10 GB in der EU" limits the volume that the plan has, and does not replace it.
        return replace(offer, kb=None, eu_kb=offer.kb)
    if about and (beyond := beyond_minutes_abroad(text, about)):
        price = read_offer(beyond, now)
        if stated(price).keys() == {"minute_price"}:
            return Offer(abroad_minute_price=price.minute_price)
    others = _countries(", ".join(offer.doubts))
    if offer.to_country and offer.minutes and others and not offer.has_unit_price:
        countries = (offer.to_country, *others)
        offer = replace(offer, abroad_minutes=offer.minutes, abroad_countries=countries)
        return replace(offer, minutes=None, to_country=None, doubts=())
    return offer


def _present_fee(about: Offer | None, brand: str | None, now: int) -> int | None:
    if not about or brand_key(brand or "") not in ("", brand_key(about.provider or "")):
        return None
    return about.intro_fee if about.fee_from and about.fee_from > local(now).date() else about.fee


def _with_rise(rise: Rise, brand: str | None, now: int, about: Offer | None) -> Offer | None:
    """The offer with today's fee as its introductory one. None if that fee is not known."""
    offer = read_statement(rise.rest, now)
    present = _present_fee(about, brand, now) if offer.fee is None else offer.fee
    if present is None:
        return None
    cycle = offer.cycle or (about and about.cycle) or Span(1, "months")
    periods = -((now - midnight(rise.day)) // cycle.mean_seconds)
    return replace(offer, fee=rise.fee, fee_from=rise.day, intro_fee=present, intro_periods=periods)


def read_sentences(told: Told, now: int, about: Offer | None = None) -> Offer:
    """Like `read_statement`, for sentences: of what is left unread, only figures are named."""
    offer = read_statement(told.advert, now, about)
    provider = offer.provider or find_brand(offer.name or "")
    return replace(without_filler(offer), provider=provider)


def without_filler(offer: Offer) -> Offer:
    """Of what a sentence has beside its offer, only figures and days are worth naming."""
    return replace(offer, doubts=tuple(p for p in offer.doubts if _TELLING.search(fold(p))))


def as_renewal(offer: Offer, plan: Product) -> Offer:
    """An offer for staying is billed like the contract, and usually binds for two years again."""
    usual: dict[str, Any] = {"postpaid": True, "cycle": plan.cycle, "term_months": 24}
    unsaid = {name: value for name, value in usual.items() if getattr(offer, name) is None}
    offer = replace(without_filler(offer), provider=plan.provider or offer.provider)
    return replace(offer, **unsaid, assumed=(*offer.assumed, *unsaid))


def with_contents_of(offer: Offer, present: Offer) -> Offer:
    """An offer for staying is taken to keep what it does not mention."""
    said, has = stated(offer).keys(), stated(present) if offer.cycle == present.cycle else {}
    kept = {n: has[n] for names in _CONTENTS if not said & names for n in names if n in has}
    return replace(offer, **kept, assumed=(*offer.assumed, *kept))


def beyond_minutes_abroad(text: str, about: Offer) -> str:
    """What the text says of the time "after the 250 minutes", if those are the ones abroad."""
    if not (about.abroad_minutes and (after := _AFTER_THEM.search(text))):
        return ""
    are_they = after[1] == str(about.abroad_minutes) if after[1] else about.minutes == UNLIMITED
    return text.replace(after[0], "", 1) if are_they else ""


def as_on_the_market(offer: Offer, market: Market) -> Offer:
    """Fill in, marked as assumed, what a plan with this brand, fee and volume has today."""
    if offer.market_id or offer.one_off or not offer.fee:
        return offer
    brand = brand_key(offer.provider or "")
    rows = [row for row in market.offers.values() if brand_key(row.provider or "") == brand]
    rows = [row for row in rows if offer.cycle in (None, row.cycle)] or rows
    figures = offer if offer.kb else replace(offer, cycle=None)
    same = [row for row in rows if has_figures_of(row, figures)]
    if len(same) == 1 and not offer.name:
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
    text = _LEFT_OUT.sub("", text)
    if re.search(r"(?i)\d|inklusive|included", text):
        return ()
    pieces = filter(None, _BETWEEN_COUNTRIES.split(text.strip(" .")))
    codes = ["EU" if piece.upper() == "EU" else read_country(piece) for piece in pieces]
    return tuple(dict.fromkeys(filter(None, codes))) if all(codes) else ()
