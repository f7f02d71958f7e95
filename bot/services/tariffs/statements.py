"""Reads what a user says about a plan of their own."""

import re
from dataclasses import replace

from bot.words import read_country, read_offer
from bot.words.messages import lexicon
from bot.words.values.text import fold
from engine.offers.description import is_whole
from engine.offers.offer import Offer, stated

_BETWEEN_COUNTRIES = re.compile(r"(?i)\s*(?:[,;/+&]|\b(?:und|and|oder|or|sowie)\b)\s*")


def read_statement(text: str, now: int, about: Offer | None = None) -> Offer:
    """An advert or a part of one. A list of countries says where `about`'s minutes abroad go."""
    if about and about.abroad_minutes and (countries := _countries(text)):
        return Offer(abroad_countries=countries)
    offer = read_offer(text, now)
    if about and about.kb and stated(offer).keys() == {"kb"} and re.search(r"(?i)\beu\b", text):
        # "davon 10 GB in der EU" limits the volume that the plan has, and does not replace it.
        return replace(offer, kb=None, eu_kb=offer.kb)
    if about and is_whole(offer) and not offer.title:
        offer = replace(offer, doubts=(*_stray_name(text, offer, now), *offer.doubts))
    others = _countries(", ".join(offer.doubts))
    if offer.to_country and offer.minutes and others and not offer.has_unit_price:
        countries = (offer.to_country, *others)
        offer = replace(offer, abroad_minutes=offer.minutes, abroad_countries=countries)
        return replace(offer, minutes=None, to_country=None, doubts=())
    return offer


def _stray_name(text: str, offer: Offer, now: int) -> tuple[str, ...]:
    """A first word that means nothing to the reader. It may say whose plan this is."""
    word, _, rest = text.strip().partition(" ")
    is_name = word.isalpha() and word.istitle() and fold(word) not in lexicon.KNOWN - lexicon.PEOPLE
    return (word,) if is_name and read_offer(rest, now) == offer else ()


def _countries(text: str) -> tuple[str, ...]:
    """The countries that a text lists; none if it says anything else."""
    if re.search(r"(?i)\d|inklusive|included", text):
        return ()
    pieces = filter(None, _BETWEEN_COUNTRIES.split(text.strip(" .")))
    codes = ["EU" if piece.upper() == "EU" else read_country(piece) for piece in pieces]
    return tuple(dict.fromkeys(filter(None, codes))) if all(codes) else ()
