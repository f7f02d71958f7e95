"""What calls to a country cost, in a sentence: "Türkei 12 Cent aufs Handy, Festnetz 5 Cent"."""

import re
from dataclasses import replace
from typing import NamedTuple

from bot.words.messages import cues, roles
from bot.words.values.answers import read_amount
from bot.words.values.profiles import line_in
from bot.words.values.text import any_of, fold, pattern
from engine.money import EURO
from engine.offers.offer import Offer
from engine.records import HOME, Kind

_PRICE = pattern(r"(?<![\w.,])(\d+(?:[.,]\d+)?)(?: ?(cents?|ct|c|€|euros?))?(?![\w]|[.,]\d)")
_CLAUSE = pattern(r"[,;.!] | (?:und|and|plus|aber|but) ")
_MINUTE = pattern(r"(?:\b(?:pro|per|je|die|a|the|each) |/ ?)min(?:ute)?\b|minutenpreis")
_SMS = any_of(r"sms|texts?")
_PER_CALL = pattern(r"connect\w* (?:fee|charge)|per call|(?:pro|je) (?:anruf|gespräch)|verbindungs")
_OTHER_MATTER = pattern(
    r"\?|guthaben|drauf|übrig\b|\bnoch\b|\bleft|balance|credit|gekostet"
    r"|\bcost me|angebot|offer|daten|data|[mg]b\b|roaming"
    r"|aufenthalt|urlaub|eingehend|incoming|angerufen|\b(?:danach|after|nicht|not|statt)\b"
)
_INSTEAD_OF = pattern(r",? (?:und )?(?:nicht|not|statt) \d+(?:[.,]\d+)?(?: ?(?:cents?|ct|c))?\W*$")
_PRICE_MAX = 5 * EURO


class Prices(NamedTuple):
    offers: tuple[Offer, ...]
    is_named: bool  # the text names the country itself
    per_call: int | None  # a connection fee, which an own plan cannot hold


def read_prices(text: str, country: str | None, kind: Kind | None = None) -> Prices | None:
    """None unless every figure is a price to one country.

    `country` is that of the talk, and `kind` the use whose price was just asked for.
    """
    said, replaces = _INSTEAD_OF.subn("", fold(text))
    if (kind == Kind.SMS and not _MINUTE.search(said)) and not _SMS.search(said):
        said = _PRICE.sub(r"\g<0> sms", said)
    _, mentions = roles.take_places(re.findall(r"[a-z]+|,", said), frozenset())
    if _OTHER_MATTER.search(said) or cues.SUPPOSING.search(said):
        return None
    codes = {each.code for each in mentions} or {country}
    if len(codes) > 1 or any(each.role not in ("to", "bare") for each in mentions):
        return None
    if (code := codes.pop()) in (None, HOME):
        return None
    offers, per_call = [], None
    lead = ""
    for piece in _CLAUSE.split(said):
        # A clause without a figure belongs to the next.
        clause = f"{lead} {piece}"
        if lead := ("" if re.search(r"\d", piece) else clause):
            continue
        found = _PRICE.findall(clause)
        if len(found) != 1 or len(re.findall(r"\d+(?:[.,]\d+)?", clause)) != 1:
            return None
        figure, unit = found[0]
        in_cents = unit.startswith("c")
        price = read_amount(f"{figure} {'cent' if in_cents else '€'}")
        if not (price and price <= _PRICE_MAX and (unit or not figure.isdigit())):
            return None
        line = line_in(clause)
        if _PER_CALL.search(clause):
            per_call = price
        elif _SMS.search(clause) and not _MINUTE.search(clause):
            offers.append(Offer(to_country=code, sms_price=price))
        elif _MINUTE.search(said) or (in_cents and (line or replaces or kind == Kind.CALL)):
            offer = Offer(to_country=code, to_line=line, minute_price=price)
            offers += [offer] + [replace(offer, sms_price=price)] * bool(_SMS.search(clause))
        else:
            return None
    return Prices(tuple(offers), bool(mentions), per_call) if offers or per_call else None
