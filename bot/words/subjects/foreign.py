"""Turns of phrase about calls to another country, and about a stay there."""

import re

from bot.words.messages import cues, lexicon
from bot.words.values.numerals import with_digits
from bot.words.values.quantities import DURATION
from bot.words.values.rates import rate_in
from bot.words.values.text import finds, finds_word, fold, pattern, split
from engine.records import Kind

# Whether it asks how to pay less, and speaks of no plan and no figure.
asks_for_cheaper_way = finds(
    r"^(?!.*\d)(?:(?=.*(?:anruf|telefonier|call|minute))|(?!.*(?:tarif|\bplans?\b|vertrag|contract)))"
    r"(?=.*\b(?:welche\w?|which|gibts?|gehts?|kann|wie|there|how|can|any\w*|something|whats?)\b)"
    r".*(?:günstig|billig|cheap|(?:plan|tarif|option|was|thing) (?:with|mit) .*(?:free|flat|frei))"
)
# "I am back on the 23rd" is not yet so.
is_back_home = finds_word(
    r"(?:(?:bin|sind|wieder) (?:[a-z]+ )?(?:zurück|daheim|zu ?hause)"
    r"|(?:im|am|were|are) (?:back|home))"
    r"(?! (?:on|am|ab|in \d|next|tomorrow)\b)"
)
asks_about_the_trip = finds(
    r"^(?=.*(?:kost|zahl|teuer|cost|much))"
    r".*\b(?:(?:die|der|meine?|the|my) (?:reise|urlaub|trip|holiday))"
)
# Whether it tells of a pack that is on offer, and not yet bought.
names_pack = finds(
    r"^(?!.*(?:bucht|kauft|geholt|genommen|bought|booked|took|\bgot\b|\bbuch|\bbook))"
    r".*(?:(?<!jahres)paket|pass\b|\bpack|option|bundle|add-?on)"
)
asks_how_long_to_talk = finds(
    r"^(?!.*\d).*(?:how (?:long|many minutes)|wie (?:lange?|viele minuten))\b"
    r"(?=.*\b(?:can|could|kann|könnte)\b).*\b(?:talk|call|afford|speak|telefonieren|reden|sprechen)"
)
asks_if_calls_count = finds(
    r"^(?=.*(?:anruf|gespräch|telefonat|calls))(?!.*\d)"
    r".*(?:mit ?gerechnet|\bda\b.*mit drin|"
    r"eingerechnet|berücksichtigt|\bfehlen|\bcounted|\bmissing|left out"
    r"|(?:that|this|it) (?:include|count))"
)
objects_it_is_eu = finds(
    r"^(?!.*\d).*\b(?:but|aber|doch|isnt|thought|dachte)\b.*\b(?:eu|europ\w+)\b"
)
_CAN_CALL = pattern(
    r"^(?!.*\d)(?=.*\b(?:there|dort|da)\b).*\b(?:can|kann)\b"
    r".*\b(?:(angerufen|erreich\w+|be called|get calls|(?:call|reach) me)"
    r"|call|anrufen|telefonieren)\b"
)
asks_about_a_ship = finds(
    r"^(?=.*(?:roaming|kost|cost|\?))(?!.*(?:erinner|remind))"
    r".*(?:kreuzfahrt|cruise|der fähre\b|ferry|auf dem schiff)"
)
has_moved_here = finds(
    r"^(?!.*[\d?])(?!.*\b(?:nicht|not|für|for|besuch\w*|visit\w*|bis|until)\b)"
    r".*\b(?:ist|wohnt|lebt|is|lives|moved)\b"
    r"(?=.*(?:jetzt|wieder|nun|gezogen|now|back|again)|.*to germany).*(?:deutschland|germany)"
)
_DAYS_BEFORE = pattern(
    r"(?:erinner|remind).*\b(\d\d?) (?:tage?|days?) (?:vorher|davor|before)\b(.*)"
)
_THE_DEPARTURE = pattern(
    r"\W*(?:(?:please|pls|bitte|da?ran|that|it)\b\W*)*$"
    r"|.*(?:trip|holiday|fl[iy]|leav|depart|travel|\bgo\b|reise|urlaub|abflug|roaming|pass\b|pack|paket|esim)"
)
asks_if_enough = finds(
    r"\b(?:reich(?:t|en)|enough|genug)\b.*\?|^(?:reich(?:t|en)|is|are|will)\b.*enough"
)
_LONG_STAY = pattern(
    r"semester|erasmus|überwinter|(?:länger|mehr) als \w+ monate|(?:longer|more) than \w+ months"
    r"|\b(?:[4-9]|1\d) (?:monate|months)\b(?=.*\b(?:bleib|stay|in|nach|to)\w*\b)|halbes jahr"
)
says_where_one_is = finds_word(r"(?:bin|sind|im|i am) (?:(?:jetzt|gerade|grad|now|hier) )?in")
asks_what_one_has = finds(r"(?:habe? ich|do i (?:have|get))(?!.*(?:braucht|nutzt|surft|ge\w+t\b))")
calls_home = finds(
    r"^(?!.*(?:german|deutsch)).*\b(?:(?:call|ring|phone) (?:back )?home|die heimat)"
)
says_now = finds_word(r"jetzt|gerade|grad|angekommen|gelandet|now|arrived|landed")
says_from_there = finds_word(r"von (?:dort|da)|from there|dort aus")
says_there = finds_word(r"dort|hier|here|da(?=\W*$)|there(?=\W*$)")
asks_about_esim = finds(r"^(?=.*\be-?sim)(?!.*\d).*(?:should|soll|lohnt|worth|need|brauch)")
_NEXT_PART = re.compile(
    r"(?i)(?<=[^\d][.!?])\s+|,\s+(?=(?:wenn|falls|if|geht|gibts?|welche|muss|lohnt"
    r"|is there|which|am i)\b)"
    r"|,?\s+(?=(?:wie ?(?:lange?|viel)|was (?:kostet|macht)|reicht|if i"
    r"|how (?:long|much)|what (?:will|does|is)|will (?:my|it|that))\b)"
)
_HAS_PRICE = re.compile(r"(?i)\d ?(?:c\b|ct|cent|€|euro)|\d[.,]\d\d")
_AT_A_PRICE = re.compile(
    r"(?i),? (?:at|zu|bei|für|(?:if|wenn) (?:it|es|das)\S*(?: is| costs)?) "
    r"(\d[\d.,]* ?(?:cents?|ct?|€|euros?) ?(?:per|an?|pro|die|je|/) ?(?:mb|min\w*|sms))(?: kostet)?"
)
points_back = finds_word(r"dafür|dahin|dorthin|das|that|way|anruf\w*|telefonieren|call\w*")


def asks_if_calls_work(text: str) -> Kind | None:
    """The kind of call in "can I be called there?"."""
    found = _CAN_CALL.search(fold(text))
    return (Kind.CALL_IN if found[1] else Kind.CALL) if found else None


def days_to_remind_before(text: str) -> int | None:
    """The days in "remind me 3 days before", if that is before nothing else than a trip."""
    found = _DAYS_BEFORE.search(with_digits(fold(text)))
    return int(found[1]) if found and _THE_DEPARTURE.match(found[2]) else None


def stays_for_months(text: str) -> bool:
    return bool(_LONG_STAY.search(with_digits(fold(text))))


def habit_and_rest(text: str) -> tuple[str, str]:
    """The part of a message that says how often and how long someone calls, and all the rest."""
    parts = _NEXT_PART.split(text)
    plain = [with_digits(fold(part)) for part in parts]
    told = next((n for n, p in enumerate(plain) if rate_in(p) and DURATION.search(p)), 0)
    rest = " ".join(parts[:told] + parts[told + 1 :])
    return parts[told], rest if rest.lower() not in ("und", "and") else ""


def price_and_habit(text: str) -> tuple[str, str] | None:
    """The halves of "I call mum in Ukraine, 20 minutes a week, it is 15 cents a minute"."""
    clauses = re.split(r"[,.;] ", text)
    prices = [clause for clause in clauses if _HAS_PRICE.search(clause)]
    habit = ", ".join(clause for clause in clauses if clause not in prices)
    plain = with_digits(fold(habit))
    is_habit = rate_in(plain) and DURATION.search(plain) and lexicon.CALL & {*split(habit)}
    return (", ".join(prices), habit) if prices and is_habit and "?" not in text else None


def question_at_a_price(text: str) -> tuple[str, str] | None:
    """The halves of "what is 500 MB there at 24 cents per MB?"."""
    found = _AT_A_PRICE.search(text)
    asks = found and ("?" in text or cues.QUESTION.search(fold(text)))
    return (text.replace(found[0], ""), found[1]) if found and asks else None


def fact_and_question(text: str) -> tuple[str, str]:
    """The halves of "it is 15 cents a minute, what is an hour then?". The second may be empty."""
    first, *rest = _NEXT_PART.split(text, maxsplit=1)
    is_question = rest and cues.PRICE.search(fold(rest[0])) and not _HAS_PRICE.search(rest[0])
    return (first, rest[0]) if is_question else (text, "")


def tells_how_often_one_calls(text: str) -> bool:
    """Whether it is like "ich telefoniere zweimal die Woche", and names no price."""
    plain = with_digits(fold(text))
    calls = re.match(r"(?:ich (?:telefoniere?|rufe?)|i (?:\w+ )?(?:call|ring|phone))\b", plain)
    return bool(calls and rate_in(plain)) and not _HAS_PRICE.search(text)
