"""Turns of phrase about calls to another country, and about a stay there."""

import re

from bot.words.messages import cues
from bot.words.values.numerals import with_digits
from bot.words.values.quantities import DURATION
from bot.words.values.rates import rate_in
from bot.words.values.text import any_of, fold, pattern
from engine.records import Kind

_CHEAPER_WAY = pattern(
    r"^(?!.*\d)(?:(?=.*(?:anruf|telefonier|call|minute))|(?!.*(?:tarif|\bplans?\b|vertrag|contract)))"
    r"(?=.*\b(?:welche\w?|which|gibts?|gehts?|kann|wie|there|how|can|any\w*|whats?)\b)"
    r".*(?:günstig|billig|cheap|(?:plan|tarif|option) (?:with|mit) .*(?:free|flat|frei))"
)
# "I am back on the 23rd" is not yet so.
_BACK_HOME = any_of(
    r"(?:(?:bin|sind|wieder) (?:[a-z]+ )?(?:zurück|daheim|zu ?hause)"
    r"|(?:im|am|were|are) (?:back|home))"
    r"(?! (?:on|am|ab|in \d|next|tomorrow)\b)"
)
_THE_TRIP = pattern(
    r"(?:kost|zahl|teuer|cost|much).*\b(?:(?:die|der|meine?|the|my) (?:reise|urlaub|trip|holiday))"
)
_PACK = pattern(
    r"^(?!.*(?:bucht|kauft|geholt|genommen|bought|booked|took|\bgot\b|\bbuch|\bbook))"
    r".*(?:(?<!jahres)paket|pass\b|\bpack|option|bundle|add-?on)"
)
_APP_PRICE = pattern(
    r"^(?=.*(?:whats ?app|facetime|skype|signal\b|viber))(?!.*\d)"
    r".*(?:kost|gratis|umsonst|cost|free|how much)"
)
_HOW_LONG_TO_TALK = pattern(
    r"^(?!.*\d).*(?:how (?:long|many minutes)|wie (?:lange?|viele minuten))\b"
    r"(?=.*\b(?:can|could|kann|könnte)\b).*\b(?:talk|call|afford|speak|telefonieren|reden|sprechen)"
)
_CALLS_COUNTED = pattern(
    r"^(?=.*(?:anruf|gespräch|telefonat|calls))(?!.*\d)"
    r".*(?:mit ?gerechnet|\bda\b.*mit drin|"
    r"eingerechnet|berücksichtigt|\bfehlen|\bcounted|\bmissing|left out"
    r"|(?:that|this|it) (?:include|count))"
)
_WHERE_THE_PRICE = pattern(
    r"^(?=.*(?:preis|price|rate|steht de[rn]|steht das|find (?:it|that|out)))"
    r".*\b(?:woher|wo (?:steht|finde|sehe)|where (?:do|can|is)"
    r"|how (?:do|would|should) i (?:know|find))"
)
_USE_THERE = pattern(
    r"^(?!.*\d).*(?:\bus(?:e|ing) my (?:phone|sim|mobile) in"
    r"|\b(?:handy|karte) in .*(?:benutz|nutz|verwend))"
)
_BOUGHT_ESIM = pattern(r"^(?!.*\?)(?=.*\be-?sim).*(?:geholt|gekauft|besorgt|bought|\bgot\b)")
_IT_IS_EU = pattern(r"^(?!.*\d).*\b(?:but|aber|doch|isnt|thought|dachte)\b.*\b(?:eu|europ\w+)\b")
_CAN_CALL = pattern(
    r"^(?!.*\d)(?=.*\b(?:there|dort|da)\b).*\b(?:can|kann)\b"
    r".*\b(?:(angerufen|erreich\w+|be called|get calls|(?:call|reach) me)"
    r"|call|anrufen|telefonieren)\b"
)
_SHIP = pattern(
    r"^(?=.*(?:roaming|kost|cost|\?))(?!.*(?:erinner|remind))"
    r".*(?:kreuzfahrt|cruise|der fähre\b|ferry|auf dem schiff)"
)
_MOVED_HERE = pattern(
    r"^(?!.*[\d?])(?!.*\b(?:nicht|not|für|for|besuch\w*|visit\w*|bis|until)\b)"
    r".*\b(?:ist|wohnt|lebt|is|lives|moved)\b"
    r"(?=.*(?:jetzt|wieder|nun|gezogen|now|back|again)|.*to germany).*(?:deutschland|germany)"
)
_DAYS_BEFORE = pattern(
    r"(?:erinner|remind).*\b(\d\d?) (?:tage?|days?) (?:vorher|davor|before)\b(.*)"
)
_ANOTHER_DAY = pattern(
    r"abbuch|auflad|kündig|frist|debit|top|renew|cancel|notice|deadline|contract"
)
_ENOUGH = pattern(
    r"\b(?:reich(?:t|en)|enough|genug)\b.*\?|^(?:reich(?:t|en)|is|are|will)\b.*enough"
)
_LONG_STAY = pattern(
    r"semester|erasmus|überwinter|(?:länger|mehr) als \w+ monate|(?:longer|more) than \w+ months"
    r"|\b(?:[4-9]|1\d) (?:monate|months)\b(?=.*\b(?:bleib|stay|in|nach|to)\w*\b)|halbes jahr"
)
_FROM_THERE = any_of(r"von (?:dort|da)|from there|dort aus")
_THERE = any_of(r"dort|hier|here|da(?=\W*$)|there(?=\W*$)")
_WANTS_ESIM = pattern(r"^(?=.*\be-?sim)(?!.*\d).*(?:should|soll|lohnt|worth|need|brauch)")
_NEXT_PART = re.compile(
    r"(?i)(?<=[^\d][.!?])\s+|,\s+(?=(?:wenn|falls|if|geht|gibt|welche|muss|lohnt"
    r"|is there|which|am i)\b)"
    r"|,?\s+(?=(?:wie ?(?:lange?|viel)|was (?:kostet|macht)|reicht|if i"
    r"|how (?:long|much)|what (?:will|does|is)|will (?:my|it|that))\b)"
)
_BEYOND = pattern(
    r"(?:what|was|wie ?viel|how much)\b"
    r".*\b(?:over|after|beyond|exceed|run out|über|nach den|danach)\b"
)
_HAS_PRICE = re.compile(r"(?i)\d ?(?:c\b|ct|cent|€|euro)|\d[.,]\d\d")
_POINTS_BACK = any_of(r"dafür|dahin|dorthin|das|that|way|anruf\w*|telefonieren|call\w*")


def asks_for_cheaper_way(text: str) -> bool:
    """Whether it asks how to pay less, and speaks of no plan and no figure."""
    return bool(_CHEAPER_WAY.search(fold(text)))


def is_back_home(text: str) -> bool:
    return bool(_BACK_HOME.search(fold(text)))


def asks_about_the_trip(text: str) -> bool:
    return bool(_THE_TRIP.search(fold(text)))


def names_pack(text: str) -> bool:
    """Whether it tells of a pack that is on offer, and not yet bought."""
    return bool(_PACK.search(fold(text)))


def asks_what_an_app_costs(text: str) -> bool:
    return bool(_APP_PRICE.search(fold(text)))


def asks_how_long_to_talk(text: str) -> bool:
    return bool(_HOW_LONG_TO_TALK.search(fold(text)))


def asks_if_calls_count(text: str) -> bool:
    return bool(_CALLS_COUNTED.search(fold(text)))


def asks_where_the_price_is(text: str) -> bool:
    return bool(_WHERE_THE_PRICE.search(fold(text)))


def asks_about_use_there(text: str) -> bool:
    return bool(_USE_THERE.search(fold(text)))


def bought_esim(text: str) -> bool:
    return bool(_BOUGHT_ESIM.search(fold(text)))


def objects_it_is_eu(text: str) -> bool:
    return bool(_IT_IS_EU.search(fold(text)))


def asks_if_calls_work(text: str) -> Kind | None:
    """The kind of call in "can I be called there?"."""
    found = _CAN_CALL.search(fold(text))
    return (Kind.CALL_IN if found[1] else Kind.CALL) if found else None


def asks_about_a_ship(text: str) -> bool:
    return bool(_SHIP.search(fold(text)))


def has_moved_here(text: str) -> bool:
    return bool(_MOVED_HERE.search(fold(text)))


def days_to_remind_before(text: str) -> int | None:
    """The days in "remind me 3 days before", unless it says before what."""
    found = _DAYS_BEFORE.search(with_digits(fold(text)))
    is_other = found and _ANOTHER_DAY.search(found[2])
    return int(found[1]) if found and not is_other else None


def asks_if_enough(text: str) -> bool:
    return bool(_ENOUGH.search(fold(text)))


def stays_for_months(text: str) -> bool:
    return bool(_LONG_STAY.search(with_digits(fold(text))))


def says_from_there(text: str) -> bool:
    return bool(_FROM_THERE.search(fold(text)))


def says_there(text: str) -> bool:
    return bool(_THERE.search(fold(text)))


def asks_about_esim(text: str) -> bool:
    return bool(_WANTS_ESIM.search(fold(text)))


def habit_and_rest(text: str) -> tuple[str, str]:
    """The part of a message that says how often and how long someone calls, and all the rest."""
    parts = _NEXT_PART.split(text)
    plain = [with_digits(fold(part)) for part in parts]
    told = next((n for n, p in enumerate(plain) if rate_in(p) and DURATION.search(p)), 0)
    rest = " ".join(parts[:told] + parts[told + 1 :])
    return parts[told], rest if rest.lower() not in ("und", "and") else ""


def asks_beyond_minutes(text: str, included: int) -> bool:
    """Whether it asks what holds after the minutes abroad, which it names by their number."""
    said = fold(text)
    return bool(_BEYOND.search(said) and re.search(rf"\b{included}\b(?! ?[mg]b)", said))


def points_back(text: str) -> bool:
    return bool(_POINTS_BACK.search(fold(text)))


def fact_and_question(text: str) -> tuple[str, str]:
    """The halves of "it is 15 cents a minute, what is an hour then?". The second may be empty."""
    first, *rest = _NEXT_PART.split(text, maxsplit=1)
    is_question = rest and cues.PRICE.search(fold(rest[0])) and not _HAS_PRICE.search(rest[0])
    return (first, rest[0]) if is_question else (text, "")
