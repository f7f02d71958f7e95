"""The one reader of prices abroad: "Türkei 12 Cent aufs Handy, Festnetz 5 Cent".

It takes the clauses that say nothing but such a price, and leaves the others to its caller.
"""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from bot.words.adverts import calls
from bot.words.adverts.abroad import places_in
from bot.words.adverts.advert import MARK, Advert
from bot.words.adverts.figures import mark_figures
from bot.words.values.profiles import line_in
from bot.words.values.text import any_of, fold, pattern
from engine.money import EURO
from engine.offers.offer import Offer, stated
from engine.records import TIME_MAX, Kind

# A typed line has no commas, so a clause also ends between a plan's figure and a country.
_JOINT = re.compile(
    r"(?i)([,;.!?]\s+|\s*\n\s*"
    r"| (?:und|and|plus|aber|but) (?!(?:pro |per )?(?:sms|texts?)\b(?! (?:kost|cost|are|is|\d)))"
    r"|(?:(?<=gb)|(?<=flat)|(?<=allnet)|(?<=tage)|(?<=days)|(?<=monat)|(?<=month)) )"
)
_OTHER_MATTER = pattern(
    r"guthaben|drauf|übrig\b|\bnoch\b|\bleft|balance|credit|gekostet|\bcost me|eingehend|incoming"
    r"|angerufen|inklusive|includ|unlimited|unbegrenzt|flat\b|\b[gk]b\b|\bmms\b"
    r"|\b(?:danach|after|nicht|not|statt|sonst|otherwise)\b"
)
_INSTEAD_OF = re.compile(
    r"(?i),? (?:und )?(?:nicht|not|statt) \d+(?:[.,]\d+)?(?: ?(?:cents?|ct|c))?\W*$"
)
_PER_CALL = pattern(
    r"connect\w* (?:fee|charge)|\b(?:per|each|every|pro|je|jede[ns]) (?:call|anruf|gespräch)\b"
    r"|verbindung\w*"
)
_IN_CENTS = pattern(r"\d ?(?:cents?|ct?)\b|\b0[.,]\d")
_A_MINUTE = any_of(r"min|minute|minutenpreis")
_OF_DATA = any_of(r"daten\w*|data|internet")
_DIALS = any_of(r"anrufe?n?|call(?:s|ing)?|ring(?:ing)?")
_ROAMS = any_of(r"daten\w*|data|internet|mb|roaming")
_AT_HOME = any_of(r"deutsch\w*|german\w*|inland\w*|domestic|national|zu ?hause|daheim|home")
_TO_HOME = any_of(r"(?:nach|to) (?:deutschland|germany|hause)|call\w* home")
_PRICE_OF = {Kind.CALL: "minute_price", Kind.SMS: "sms_price", Kind.DATA: "mb_price"}
_PRICE_MAX = 5 * EURO


class Prices(NamedTuple):
    offers: tuple[Offer, ...]
    rest: str  # the other clauses, as they were typed
    is_sure: bool  # no unit had to be guessed, and no direction goes against the talk


def read_prices(text: str, talk: Offer | None = None, kind: Kind | None = None) -> Prices:
    """`talk` has the countries that are being spoken of, and `kind` is the use just asked about."""
    text, corrects = _INSTEAD_OF.subn("", text)
    pieces = _JOINT.split(text)
    offers: list[Offer] = []
    lead: list[int] = []
    routes, is_sure = [talk] if talk else [], True
    for place in range(0, len(pieces), 2):
        clause = fold(pieces[place])
        if not (re.search(r"\d", clause) or _OTHER_MATTER.search(clause)):
            # "Nigeria and Ghana, 19 cents": words without a figure may lead up to the price.
            lead += [place] * bool(lead or places_in(clause) or line_in(clause))
            continue
        taken, lead = [*lead, place], []
        clause = fold("".join(pieces[taken[0] : place + 1]))
        named = _routes(clause, talk)
        routes = routes if named is None else named
        units = _unit_prices(clause, kind) if routes else None
        if not units:
            routes = []
            continue
        figures, has_unit = units
        line = line_in(clause) if "minute_price" in figures and routes[0].to_country else None
        new = [replace(route, to_line=line, **figures) for route in routes]
        if _PER_CALL.search(clause) and not _A_MINUTE.search(clause):
            # Without a price per minute before it, it may be all that a call costs.
            is_sure = is_sure and bool(offers)
            offers += [replace(route, call_price=max(figures.values())) for route in routes]
        elif named is None and offers and _prices_the_same(new[0], offers[-1]):
            # A second price for the same use is that at home.
            routes = []
            continue
        else:
            # Without a country, the "Handy" may be the phone that shows a balance.
            context = places_in(fold(text)) if line_in(clause) else kind
            context = context if _IN_CENTS.search(clause) else None
            is_implied = context or corrects or _A_MINUTE.search(fold(text))
            is_sure = is_sure and bool(has_unit or is_implied)
            is_sure = is_sure and not _may_be_turned(routes[0], talk, clause, kind)
            offers += new
        pieces[taken[0] : place + 1] = [""] * (place + 1 - taken[0])
    rest = "".join(pieces).strip(" ,.") if offers else text
    return Prices(tuple(offers), rest, is_sure)


def _routes(clause: str, talk: Offer | None) -> list[Offer] | None:
    """Where abroad the clause's prices hold. None if it names no place at all."""
    there: list[str | None] = []
    called: list[str | None] = []
    places = places_in(clause)
    if not places:
        stays = talk and talk.in_country and _TO_HOME.search(clause)
        return [] if _AT_HOME.search(clause) and not stays else None
    for each in places:
        # During the talk of a stay, "Turkey is 99 cents" is about that stay.
        goes_on = talk and talk.in_country == each.code
        goes_on = goes_on and not (line_in(clause) or _DIALS.search(clause))
        if each.code is None:
            return []
        if (
            each.role not in ("to", "bare")
            or _ROAMS.search(clause)
            or (goes_on and each.role == "bare")
        ):
            there.append(each.code)
        else:
            called.append(each.code)
    return [Offer(in_country=a, to_country=b) for a in there or [None] for b in called or [None]]


def _unit_prices(clause: str, kind: Kind | None) -> tuple[dict[str, Any], bool] | None:
    """The prices by their field, and whether the clause names their units.

    None if it has any other figure.
    """
    if _OTHER_MATTER.search(clause) and not _PER_CALL.search(clause):
        return None
    advert = Advert(_PER_CALL.sub(" pro minute ", clause))
    mark_figures(advert, TIME_MAX - 1)
    calls.read_unit_prices(advert)
    has_unit = bool(advert.fields or _A_MINUTE.search(clause))
    if (
        not advert.fields
        and (has_unit or kind or _IN_CENTS.search(clause))
        and not _OF_DATA.search(clause)
    ):
        unit = Kind.CALL if has_unit or line_in(clause) else kind
        for mark in advert.marks("E")[:1]:
            advert.put(_PRICE_OF.get(unit or Kind.CALL, "minute_price"), advert.amount(mark), mark)
            advert.drop(mark)
    is_all = not (advert.doubts or MARK.search(advert.text) or re.search(r"\d", advert.text))
    are_prices = advert.fields and all(0 < each <= _PRICE_MAX for each in advert.fields.values())
    return (advert.fields, has_unit) if is_all and are_prices else None


def _prices_the_same(one: Offer, other: Offer) -> bool:
    units = stated(one).keys() & stated(other).keys() & {*_PRICE_OF.values()}
    return bool(units) and one.to_line == other.to_line


def _may_be_turned(route: Offer, talk: Offer | None, clause: str, kind: Kind | None) -> bool:
    """Whether a price for use in a country may as well be meant for calls to it."""
    if not (talk and route.in_country) or _ROAMS.search(clause):
        return False
    if not talk.in_country:
        return route.in_country == talk.to_country
    named = places_in(clause)
    return named[0].role == "bare" if named else not kind
