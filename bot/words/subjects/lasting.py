"""Questions whether money or data last, and remarks that a cost will not come again."""

from enum import StrEnum, auto
from typing import NamedTuple

from bot.words.adverts.abroad import places_in
from bot.words.meaning import Period
from bot.words.messages import cues, lexicon
from bot.words.values import quantities
from bot.words.values.dates import MONTH, WEEKDAYS, take_time
from bot.words.values.numerals import with_digits
from bot.words.values.periods import coming_day, coming_days, day_until, take_stay
from bot.words.values.spans import month_of, span_in
from bot.words.values.text import any_of, finds, fold, pattern
from engine.times import NEVER, YEAR, Span, add_days, add_months, local, midnight, month_start

_LENGTH_MAX = 200
_HOW_MUCH = any_of(
    r"wie ?viel|how much|minimum|mindestens|the least|was (?:muss|soll\w*|brauch\w*|fehlt)"
    r"|what (?:do|must|should|will my)"
)
_MUST = any_of(
    r"(?:muss|soll\w*|brauch\w*) .*(?:auf|nach|drauf)(?:zu)?laden"
    r"|(?:need|have) to top|(?:must|should) i top|run out|\bgeht (?:mir )?.*(?:guthaben|geld).* aus"
)
_OPEN = any_of(r"wie|wann|was|wieviel\w*|welche\w*|how|when|what|which|prognose|forecast")
_LASTS = any_of(
    r"reich(?:t|ts|en)|lang(?:t|ts|en)|genug|genüg\w+|hält|enough"
    r"|(?:will|does|gonna|going to) .*last|komm\w* .* (?:hin|aus)|make it"
)
_OPENS_A_QUESTION = pattern(r"(?:^|[,.] )(?:reich|lang[te]|will |is |does |do i |hab\w* ich)")
_OF_SOMETHING_ELSE = any_of(r"would|hätte\w?|wäre?|würde\w?")
_ALL_RIGHT = pattern(r"^(?:\w+,? )?am i (?:still )?(?:ok|okay|good|fine|covered|alright|safe)\b")
_ONCE = any_of(
    r"einmalig\w*|nur (?:ein|1|das eine) ?mal|(?:eine )?ausnahme|ausnahmsweise|wont happen again"
    r"|kommt nicht (?:wieder|mehr) vor|(?:mache? ich )?sonst nie|never do that"
    r"|(?:one|1)[ -]?(?:off|time thing)|(?:only|just) (?:the )?once|an exception"
)
_NOT_ONCE = pattern(r"\b(?:nicht|keine?|not|wasnt) (?:an? )?(?:ein|aus|one|ex)")
_WAS = any_of(r"war|waren|was|were|ist|sind|is|thats|kommt|happen")
_NO_EXTRA = any_of(
    r"kein\w* (?:zusätzlich\w*|weiter\w*|extra|sonstig\w*)[ -]?(?:verbrauch|kosten|ausgaben)"
    r"|(?:verbrauche?|zahle?|gebe?) (?:\w+ ){0,2}(?:nichts|nix) (?:extra|zusätzlich)"
    r"|sonst (?:verbrauche?|zahle?) ich (?:nichts|nix)|keine zusatzkosten"
    r"|no (?:extra|other|additional) (?:use|usage|spending)"
    r"|(?:dont|do not|never) (?:\w+ )?(?:use|spend|pay) anything (?:extra|else|on top)"
    r"|(?:use|spend|pay) nothing (?:extra|else|on top)"
    r"|only (?:ever )?pay (?:the|my) (?:\w+ )?fee|zahle? (?:sonst )?nur (?:den|die) grund\w+"
)
_OF_A_PRODUCT = any_of(
    r"\d+ ?[gm]b|\w*gebühr|anschluss\w*|set-?up|connection|fee|aufgeladen|aufladung|top\w*[ -]?up"
    r"|erinner\w*|remind\w*|angebot|offer|bonus"
)
_WEEKLY = pattern(rf"\b(?:every|each|jeden|immer|on) ({'|'.join(WEEKDAYS)})s?\b")
_CALLS = any_of("|".join(sorted({*lexicon.CALL, "phone", "phones", "talks"})))
_AWAY = any_of("|".join(sorted(lexicon.TRAVEL)) + r"|vorher|weg|away|before|beforehand|fahre")
_LEVEL = pattern(r"\b(?:unter|bei|ab|auf|als|noch|below|under|at|to|than|hits?|only) (?:\w+ )?€?\d")
_DID_NOT_USE = any_of(
    r"(?:did not|didnt|havent|have not) "
    r"(?:phoned?|call(?:ed)?|ring|rung|used? (?:it|(?:the|my) phone))"
    r"|(?:nicht|kaum) (?:telefoniert|angerufen)"
)
_WILL_NOT_USE = any_of(
    r"no (?:[a-z]+ )?calls?|keine (?:[a-z]+[ -]?)?anrufe"
    r"|(?:wont|will not|not) (?:be )?(?:call\w*|phoning|us(?:e|ing) (?:the|my) phone)"
    r"|nicht (?:telefonieren|anrufen)|(?:telefoniere|rufe) (?:\S+ ){0,6}nicht"
)
_UNTIL = any_of(r"bis|until|till")
_IN_A_MONTH = pattern(rf"\b(?:im|in|for|during|(?:all|whole) of|ganzen) ({MONTH})\b(?! \d)")
_FROM_NOW = any_of(r"jetzt|now|(?:nächsten|kommenden|next) \d+")
tells_of_past_days = finds(_DID_NOT_USE.pattern)
_A_SUM = pattern(rf"{quantities.AMOUNT.pattern}|\b\d+,\d\d\b|\b\d+\.[2-9]\d\b")
_SINCE = any_of(r"seit|since")
_VALID_FOR = pattern(
    r"\b(\d{1,3}) (?:(monat|month)|(jahr|year)|tag|day)\w* (?:lang )?(?:ab|nach|seit|from|after) "
    r"(?:\w+ ){0,2}(?:auf(?:ge)?lad|top|recharg)"
)


class Asks(StrEnum):
    """What a question about the coming days wants to hear first."""

    WHETHER = auto()
    HOW_MUCH = auto()
    MUST_TOP_UP = auto()  # a yes to this is a no to WHETHER
    OPEN = auto()


class NotUsual(NamedTuple):
    """A cost was an exception, or nothing but the fees is usual, or both."""

    once: bool
    fees_only: bool
    amount: int | None


def _plain(text: str) -> str:
    return fold(text) if len(text) <= _LENGTH_MAX else ""


def what_is_asked(text: str) -> Asks:
    said = fold(text)
    if _HOW_MUCH.search(said):
        return Asks.HOW_MUCH
    if _MUST.search(said) and not _OPEN.search(said):
        return Asks.MUST_TOP_UP
    return Asks.WHETHER if said and not _OPEN.search(said) else Asks.OPEN


def asks_if_enough(text: str) -> bool:
    """A question for yes or no that names no quantity, though perhaps a day."""
    said = _plain(text)
    if quantities.AMOUNT.search(said) or quantities.VOLUME.search(said) or _OPEN.search(said):
        return False
    asks = "?" in said or _OPENS_A_QUESTION.search(said)
    is_enough = _LASTS.search(said) or _ALL_RIGHT.search(said)
    return bool(asks and is_enough) and not _OF_SOMETHING_ELSE.search(said)


def apart_from_enough(text: str) -> tuple[str, str]:
    """What is told, and a closing question such as "will it last?", which may be empty."""
    *told, last = pattern(r"[,.] ").split(text)
    return (", ".join(told), last) if asks_if_enough(last) else (text, "")


def weekday_of_call(text: str) -> int | None:
    """The 6 of "I ring her every Sunday"."""
    days = _WEEKLY.findall(said := _plain(text))
    is_one = len(days) == 1 and not pattern(rf"(?:and|und) (?:{'|'.join(WEEKDAYS)})\b").search(said)
    return WEEKDAYS[days[0]] if is_one and _CALLS.search(said) else None


def tells_of_no_use(text: str) -> bool:
    said = _plain(text)
    # "No India calls"
    for place in places_in(said) if " calls" in said else ():
        said = said.replace(f"{place.text} calls", "calls")
    is_fact = not ("?" in said or cues.SUPPOSING.search(said) or _A_SUM.search(said))
    return is_fact and bool(_DID_NOT_USE.search(said) or _WILL_NOT_USE.search(said))


def days_away(text: str, now: int) -> Period | None:
    said = with_digits(_plain(text))
    if not _AWAY.search(said):
        return None
    first, length = coming_days(said, now), quantities.DAYS.search(said)
    if length and len(first) == 1 and not _UNTIL.search(said):
        start = midnight(local(first[0]).date())
        return Period(start, add_days(start, quantities.days_of(length) or 0))
    return take_stay(_plain(text), now)[1]


def days_without_use(text: str, now: int) -> Period | None:
    """A time of which only the end is told begins today."""
    said, today = with_digits(_plain(text)), midnight(local(now).date())
    is_past, until = _DID_NOT_USE.search(said), _UNTIL.search(said)
    if not until and (is_past or pattern(r"(?:calls|anrufe) (?:today|heute)\W*$").search(said)):
        return span_in(said, now)
    stay, last = take_stay(said, now)[1], day_until(said, now)
    # Beside the past tense, a day that is far ahead is one that has gone by.
    is_over = is_past and (stay.end if stay else last or NEVER) > now + YEAR // 2
    if stay:
        return span_in(said, now) if is_over else stay
    if not until and (length := quantities.DAYS.search(said)):
        first = coming_day(said.replace(length[0], ""), now) or (_FROM_NOW.search(said) and now)
        start, count = midnight(local(first or now).date()), quantities.days_of(length)
        return Period(start, add_days(start, count)) if first and count else None
    if not until and (month := _IN_A_MONTH.search(said)):
        named = month_of(month[1], add_months(now, 11))
        return Period(max(today, named), month_start(named, 1)) if named else None
    if not (until and last) or is_over:
        return None
    lead, first = said[: until.start()], None
    if is_past or _SINCE.search(lead):
        first = days.start if (days := span_in(lead, now)) else None
    start = midnight(local(first or coming_day(lead, now) or today).date())
    return Period(start, add_days(midnight(local(last).date()), 1)) if start <= last else None


def validity_after_top_up(text: str) -> Span | None:
    """The span in "12 Monate ab Aufladung"."""
    found = _VALID_FOR.search(with_digits(_plain(text)))
    if not found or "?" in text or quantities.VOLUME.search(fold(text)) or not int(found[1]):
        return None
    months = int(found[1]) * (12 if found[3] else 1)
    span = Span(months, "months") if found[2] or found[3] else Span(int(found[1]), "days")
    return span if span.mean_seconds <= 5 * YEAR else None


def names_a_level(text: str) -> bool:
    """Beside other clauses, a sum is the level only with a word that makes it one."""
    said = fold(text)
    return bool(_LEVEL.search(said)) or not pattern(r"[a-z€][,.?!] |immer|always").search(said)


def read_not_usual(text: str, now: int) -> NotUsual | None:
    said = _plain(text)
    once = bool(_ONCE.search(said) and _WAS.search(said) and not _OF_A_PRODUCT.search(said))
    once = once and not _NOT_ONCE.search(said)
    fees_only = bool(_NO_EXTRA.search(said))
    if not (once or fees_only) or "?" in said or cues.SUPPOSING.search(said):
        return None
    sums = pattern(r"\b\d+(?:[.,]\d\d?)?\b").findall(_ONCE.sub(" ", take_time(said, now).text))
    return NotUsual(once, fees_only, quantities.money_of(sums[0]) if once and sums else None)
