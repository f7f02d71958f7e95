"""What an advert says of other countries: minutes to them, or use in them."""

import re

from bot.words.adverts.advert import Advert, pattern
from bot.words.adverts.calls import CALLS, ENDLESS, MINUTES, SMS
from bot.words.messages import roles
from bot.words.values.numerals import NUMBER
from bot.words.values.quantities import count_of
from engine.offers.offer import UNLIMITED
from engine.records import HOME

_TOKEN = re.compile(r"[a-z]+|[,.;]")
_ABROAD = r"(?:international\w*|auslands?|intl?\b\.?|weltweit\w*|abroad|overseas|worldwide)"
_EU = r"(?:eu|europa|europe)\b"
_UNITS = rf"(?:(?:inklusiv-?|frei-?)?(?:einheiten|units)|{MINUTES}(?: ?(?:/|und|&) ?{SMS})?)"
_TO = r"\b(?:in die|ins|in den|nach|to|in|für|for)\b"
_INCLUDED = (
    r"(?:inkl\w*\.?|mit (?:drin|dabei)|included|includes|including|incl\.?|wie zu ?hause"
    r"|(?:like|as) at home)"
)
_MANY_COUNTRIES = r"(?:über |over |more than )?\d+\+? (?:\w+ )?(?:länder\w*|countries|destinations)"
_SOME_MINUTES = (
    rf"(?P<minutes>(?:(?P<count>{NUMBER}) ?|{ENDLESS} )(?:{_ABROAD}[ -]?|{_EU}[ -])?"
    rf"(?:{_UNITS}|{CALLS}\b))(?P<rest>(?:[a-z ,/&.-]|{_MANY_COUNTRIES})*)"
)
_TO_EU = rf"{_EU}[ -]{_UNITS}|(?:in die|ins|nach|to(?: the)?) {_EU}"
_TO_SOMEWHERE = (
    rf"{_ABROAD}[ -]?{_UNITS}|{_ABROAD} {CALLS}|{_TO} {_MANY_COUNTRIES}|ins ausland"
    rf"|(?:{MINUTES}|calls) {_ABROAD}"
)
# A price "after that" belongs to the minutes that it follows.
_PRICE_AFTER = (
    r"(?:(?!all ?-?net|sms|flat)[a-z ,;/&.-])*?"
    rf"(\b(?:danach|dann|then|after(?:wards| that| those)?|thereafter)\b[a-z :]{{0,12}}(E\d+)\b"
    rf"(?: ?(?:/|pro|je|per|die|a|1) ?{MINUTES}|(?! ?/? ?(?:[PT]|pro|je|per))))"
)
_HOME_TOO = r"\b(?:dt|deutsch\w*|germany)\b.* (?:und|and)\b"


def places_in(text: str) -> list[roles.Mention]:
    """The places outside Germany in folded text."""
    _, mentions = roles.take_places(_TOKEN.findall(text), frozenset())
    return [mention for mention in mentions if mention.code != HOME]


def read_minutes_abroad(advert: Advert) -> None:
    """Minutes to other countries beside a plan's own. On their own they describe an option."""
    for found in list(pattern(_SOME_MINUTES).finditer(advert.text)):
        head = found["minutes"]
        # A list of countries runs over commas, up to the next thing that the plan includes.
        where = re.split(r"\b(?:all ?-?net|sms|flat|unlimited|roaming)", found["rest"])[0]
        near = head + where.split(",")[0]
        if re.match(r" (?:and|und) (?!sms|text|messag|nachricht|calls|min)", where):
            # In "unlimited calls and Nigeria is extra", the country has a clause of its own.
            continue
        named = any(mention.code for mention in places_in(near))
        to_eu = pattern(_TO_EU).search(near)
        if not (named or to_eu or pattern(_TO_SOMEWHERE).search(near)):
            continue
        if (named and not advert.has(r"V\d|all[ -]?net")) or pattern(_HOME_TOO).search(near):
            continue
        advert.put(
            "abroad_minutes", count_of(found["count"]) if found["count"] else UNLIMITED, head
        )
        codes = [mention.code for mention in places_in(where) if mention.code and named]
        countries = dict.fromkeys([*codes, *(["EU"] if to_eu else ())])
        advert.fields.setdefault("abroad_countries", tuple(countries))
        if price := pattern(_PRICE_AFTER).match(advert.text, found.end("minutes")):
            advert.put("abroad_minute_price", advert.amount(price[2]), price[1])
            advert.text = advert.text[: price.start(1)] + "~" + advert.text[price.end(1) :]
            where = where[: price.start(1) - found.end("minutes")]
        advert.text = advert.text.replace(head + where if named else near, "~ ", 1)
    advert.take_all(_MANY_COUNTRIES)


def drop_prices_abroad(advert: Advert) -> None:
    """What `prices_abroad` could not read wholly is left out, lest it pass for a price at home."""
    for clause in advert.clauses():
        if pattern(r"E\d+ ?(?:/|pro|je|per|a|1) ?(?:min|sms|mb)").search(clause) and places_in(
            clause
        ):
            advert.text = advert.text.replace(clause, " ~ ", 1)
            advert.ignore(clause)


def _is_included(advert: Advert, mention: roles.Mention) -> bool:
    """ "Schweiz inklusive" is about roaming; "nach Polen inklusive" would be about calls."""
    name = r"\W+".join(mention.text.split())
    between = r"(?:[ &+-]|roaming|in|der|den|the|ist|is|eu|und|and)*"
    said = advert.has(rf"{name}{between}{_INCLUDED}|{_INCLUDED}{between}{name}")
    return bool(said) and mention.role != "to"


def read_countries(advert: Advert, *, is_long: bool) -> None:
    """A country narrows a typed line. In a long advert it is one remark among many."""
    fields = advert.fields
    priced = {"minute_price", "sms_price", "mb_price"} & fields.keys()
    for mention in places_in(advert.text):
        if mention.code is None:
            advert.doubts += [mention.text] if priced and "fee" not in fields else []
        elif _is_included(advert, mention):
            advert.put("in_country", mention.code, mention.text)
            fields["as_at_home"] = True
        elif is_long and "fee" in fields:
            advert.doubts.append(mention.text)
        else:
            there = mention.role in ("in", "from", "within") or priced == {"mb_price"}
            there = there or (mention.role == "bare" and not priced and "kb" in fields)
            advert.put("in_country" if there else "to_country", mention.code, mention.text)
            if is_long:
                advert.take(re.escape(mention.text))
