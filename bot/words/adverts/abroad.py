"""What an advert says of other countries: minutes to them, or use in them."""

import re

from bot.words.adverts.advert import Advert, pattern
from bot.words.adverts.calls import CALLS, ENDLESS, MINUTES, SMS
from bot.words.adverts.conditions import FEE_MIN
from bot.words.messages import roles
from bot.words.values.numerals import NUMBER
from bot.words.values.profiles import line_in
from bot.words.values.quantities import count_of
from engine.offers.offer import UNLIMITED, Offer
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
_FREE = r"flat|\b(?:free|frei|kostenlos|gratis|umsonst|unbegrenzt|unlimited|inkl|inclu|drin)"
_NOT_FREE = r"\d|\b(?:nicht|not|kein\w*|no|ohne|extra|roaming|all ?-?net|sms|texts?|dat[ae]n?)\b"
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


def free_calls(clause: str) -> list[Offer]:
    """The price of nothing in "Flat ins türkische Festnetz" or "calls to Turkey are free"."""
    if not pattern(_FREE).search(clause) or pattern(_NOT_FREE).search(clause):
        return []
    of_calls = pattern(rf"\b{CALLS}\b").search(clause)
    called = (p for p in places_in(clause) if p.role == "to" or (of_calls and p.role == "bare"))
    return [
        Offer(to_country=p.code, to_line=line_in(clause), minute_price=0) for p in called if p.code
    ]


def read_free_calls(advert: Advert) -> None:
    for clause in re.split(r"[,;]| (?:und|and|mit|with) (?!drin|dabei)", advert.text):
        if prices := free_calls(clause):
            advert.fields["abroad"] = (*advert.fields.get("abroad", ()), *prices)
            advert.text = advert.text.replace(clause, " ~ ", 1)


def drop_prices_abroad(advert: Advert) -> None:
    """What `prices_abroad` could not read wholly is left out, lest it pass for a price at home."""
    for clause in advert.clauses():
        has_cents = any(0 < (advert.amount(m) or 0) < FEE_MIN for m in re.findall(r"E\d+", clause))
        is_price = pattern(r"E\d+ ?(?:/|pro|je|per|a|1) ?(?:min|sms|mb)").search(clause)
        if (is_price or (has_cents and not re.search(r"[VP]\d", clause))) and places_in(clause):
            advert.text = advert.text.replace(clause, " ~ ", 1)
            advert.ignore(clause)


def _is_included(advert: Advert, mention: roles.Mention) -> bool:
    """ "Schweiz inklusive" is about roaming; "nach Polen inklusive" would be about calls."""
    name = r"\W+".join(mention.text.split())
    between = r"(?:(?!nicht|not|kein|ohne|extra|au(?:ss|ß)er|except)[a-z &+-]){0,25}"
    said = advert.has(rf"{name}{between}{_INCLUDED}|{_INCLUDED}{between}{name}")
    return bool(said) and mention.role != "to"


def read_countries(advert: Advert, *, is_long: bool) -> None:
    """A country narrows a typed line. In a long advert it is one remark among many."""
    fields = advert.fields
    priced = {"minute_price", "sms_price", "mb_price"} & fields.keys()
    for mention in places_in(advert.text):
        if mention.code is None:
            advert.doubts += [mention.text] if priced and "fee" not in fields else []
        elif _is_included(advert, mention) and "as_at_home" in fields:
            more = Offer(in_country=mention.code, as_at_home=True)
            fields["abroad"] = (*fields.get("abroad", ()), more)
        elif _is_included(advert, mention):
            advert.put("in_country", mention.code, mention.text)
            fields["as_at_home"] = True
        elif "fee" in fields and (
            is_long or ("kb" in fields and fields.get("minutes") == UNLIMITED)
        ):
            # A plan's flat must not be taken for one to that country.
            advert.doubts.append(mention.text)
        else:
            there = mention.role in ("in", "from", "within") or priced == {"mb_price"}
            there = there or (mention.role == "bare" and not priced and "kb" in fields)
            advert.put("in_country" if there else "to_country", mention.code, mention.text)
            if is_long:
                advert.take(re.escape(mention.text))
