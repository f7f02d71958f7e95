"""Sentences that date something about a plan: its start, a debit, or a change of plan."""

import re
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from bot.words.messages import cues
from bot.words.own.contracts import takes_offer
from bot.words.values.dates import FEASTS, MONTH, MONTHS, take_time
from bot.words.values.numerals import with_digits
from bot.words.values.periods import coming_day
from bot.words.values.text import any_of, fold, pattern
from engine.records import TIME_MIN
from engine.times import add_days, local, midnight

_LENGTH_MAX = 200
_AHEAD = any_of(
    r"nächste[nrs]?|next|wird|will|renews|verlängert sich|fällig|due|morgen|tomorrow|switch(?:ing)?"
    r"|wechsle|wechsel|wechselt|starts|beginnt|startet|ordered|bestellt|ab|from|starting|as of"
    r"|(?:i|we) (?:move|change)|switches|(?:change|move)s to"
    r"|moving|changing|gehe? (?:ich )?zu|to (?:start|begin)|soll"
)
_BACK = any_of(r"letzte[nrs]?|zuletzt|last|war|wurde|was|seit|since|started|switched|gewechselt")
# The day that it was not: "on 19 Feb, not today".
_NOT_TODAY = pattern(r",? \b(?:not|nicht) (?:today|heute)\b,?")
# A "no" to what the bot said denies nothing that follows it.
_OBJECTION = pattern(r"^(?:no|nope|nein|nee?)(?:[,.!]+ | (?=it |my |the |i |der |die |das |es ))")
_LACKS_A_COST = pattern(r"\b(?:no|keine?n?) (?:set[ -]?up|minimum|anschluss|\w*laufzeit)")
_CLAUSE_END = re.compile(r"(?i)(?<=[^\d\s][.!])\s+|[,;]\s+(?:so |and |und )?|\s+(?:and|und)\s+")
_FROM_MONTH = pattern(rf"\b(?:ab|from|starting|im|in|zum) (?:{MONTH})\b")
_OF_TRAVEL = pattern(r"\bfl(?:y|ight|ieg|ug)|reise|urlaub|\btrip\b|holiday|travel")
_MAYBE = any_of(
    r"wenn|falls|vielleicht|if|maybe|might|plane|planning|überleg\w*|thinking|erinner\w*|remind"
)
_AT_RENEWAL = pattern(
    r"\b(?:next|nächste[nmr]?) (?:renewal|period|cycle|debit|payment|abbuchung|verlängerung|periode"
    r"|zeitraum)|when it renews|end of (?:the|this) (?:period|cycle)"
)
_CHANGES = any_of(r"switch\w*|chang\w+|mov\w+|\w*grad\w+|wechs\w+|nehme?|take|steige?")
_CHANGED = any_of(
    r"(?:changed|switched|moved|\w+graded) (?:providers? )?to"
    r"|gewechselt|umgestellt|umgestiegen"
)
_LATER = pattern(
    r"\b(?:not (?:\w+ )?(?:until|till|before)|erst (?:ab|am|zum|im|(?=morgen))|"
    r"only (?:starts|begins) (?:on|in)?|(?:doesnt|wont) (?:start|begin) (?:until|till)"
    r"|(?P<still>(?:still|noch)\b.*\b(?:until|till|bis)))"
)
_MONTH = pattern(rf"\b({MONTH})\b(?: (\d\d)\b(?![.,]\d|\.(?!$)| ?(?:€|eur|gb|monat|month)))?")
_ORDINAL = pattern(
    rf"(?<![\d.,])(\d\d?)(?:\.(?!\d)|st\b|nd\b|rd\b|th\b| (?=(?:of )?(?:{MONTH})\b))"
)
_BILLS = any_of(
    r"bill(?:s|ed|ing)?|invoic\w+|charge[sd]?|debit\w*|(?:comes|goes) out|take the money|payment"
    r"|(?:ab)?rechnung\w*|abgerechnet|abbuchung\w*|abgebucht|eingezogen"
    r"|(?:buch|rechn|zieh)\w+ .* (?:ab|ein)"
    r"|zahle? immer|pay (?:it )?on"
)
_BARE_DAY = pattern(r"(?:day|date|tag)(?: is| ist|:)?(?: the| der)? (\d\d?)\W*$")
_NO_BILLING_DAY = pattern(
    r"€|\beur|\d[.,]\d|\b(?:top|auflad|aufgelad|start|beg[aiu]n|seit|since|ab \d|until|bis)"
    r"|\bfrom(?! the \w+ of \w+ month)"
)
_YEARS_BACK = (
    (any_of(r"vorletzte[sn] jahr\w*|year before last|vor 2 jahren|2 years ago"), 2),
    (
        any_of(r"(?:letzte|vorige|vergangene)[sn] jahr\w*|last year|vor (?:1|einem) jahr|year ago"),
        1,
    ),
    (any_of(r"diese[sn] jahr\w*|this year"), 0),
)


_RUNS_UNTIL = re.compile(
    r"(?i)(?:\w+ )?(?:paket|tarif|pack(?:age)?|plan|bundle) (?:läuft|gilt|geht|runs|lasts|is valid)"
    r"(?: noch)? (?:bis(?: zum)?|until|till)"
)


class Event(Enum):
    DEBIT = auto()
    SWITCH = auto()
    # "It started on …" dates a change of plan only if one has just been entered.
    START = auto()


_WORDS = {
    Event.DEBIT: any_of(
        r"\w*abbuchung\w*|abgebucht|abgezogen|verlänger(?:t|ung)|debit(?:ed)?|renew(?:s|ed|al)"
        r"|(?:last|next) (?:charged?|payment)|last paid|already paid|restarted"
        r"|(?:started|running) again|zuletzt (?:\w+ ){0,4}(?:be|ge)zahlt|neu (?:gestartet|begonnen)"
    ),
    Event.SWITCH: any_of(
        r"(?:ge)?wechs(?:eln?|elt|le)|switch(?:ed|ing)?|ordered|bestellt"
        r"|gehe? ab .* zu|switches|(?:chang|mov)es to"
    ),
    Event.START: any_of(
        r"start(?:s|ed|et|ing)|beginnt|begann|began|begonnen|läuft (?:erst|seit|ab)"
        r"|(?:new|next) (?:plan|tariff|contract|provider)|neue[rn]? (?:tarif|vertrag|anbieter)"
        r"|mov(?:e|ing) (?:over )?to|gehe? (?:ich )?zu|gestartet|angefangen"
    ),
}


class Dated(NamedTuple):
    time: int
    event: Event | None
    # The statement without its date, folded.
    rest: str


def read_dated(text: str, now: int) -> Dated | None:
    """The day that a statement names, and of what. None for a question, a denial or a maybe."""
    plain = _NOT_TODAY.sub(" ", with_digits(fold(text))) if len(text) <= _LENGTH_MAX else ""
    plain = _OBJECTION.sub("", plain)
    # "Hab ich bestellt" only looks like a question.
    plain = pattern(r"^habe? ich (?=(?:\w+ )?(?:bestellt|genommen|angenommen))").sub("", plain)
    is_denied = cues.DENIED.search(_LACKS_A_COST.sub("", plain))
    if cues.QUESTION.search(plain) or is_denied or _MAYBE.search(plain):
        return None
    is_ahead = bool(_AHEAD.search(plain) and not _BACK.search(plain))
    when = take_time(plain, now, future=is_ahead, ahead=is_ahead)
    event = next((event for event, words in _WORDS.items() if words.search(plain)), None)
    event = Event.SWITCH if takes_offer(text) else event
    its_sentence = next((each for each in re.split(r"[.!] ", when.text) if "TIME" in each), "")
    if _OF_TRAVEL.search(its_sentence) and not (event and _WORDS[event].search(its_sentence)):
        # The day of a flight dates nothing that another sentence says of the plan.
        return None
    month = _FROM_MONTH.search(plain) if is_ahead else None
    time = when.time or (month and coming_day(month[0], now))
    return Dated(time, event, when.text.replace("TIME", "")) if time else None


def clauses_of(text: str) -> list[str]:
    return _CLAUSE_END.split(text) if len(text) <= _LENGTH_MAX else []


def end_as_debit(text: str) -> str:
    """While a plan is set up, "the package runs until 2 January" names its next debit."""
    return _RUNS_UNTIL.sub("nächste Abbuchung am", text)


def debit_among_clauses(
    text: str, now: int, events: tuple[Event, ...] = (Event.DEBIT,)
) -> tuple[int, list[str]] | None:
    """The day of a debit that one clause of several names, and the other clauses.

    In "topped up today and it started again", the day stands in the clause before.
    """
    clauses = clauses_of(text)
    for place, clause in enumerate(clauses) if clauses[1:] else ():
        dated = read_dated(clause, now)
        if not dated and place and pattern(r"again|wieder|neu\b").search(fold(clause)):
            before = read_dated(clauses[place - 1], now)
            dated = before and read_dated(f"{clause} {local(before.time):%d.%m.%Y}", now)
        if dated and dated.event in events:
            return dated.time, clauses[:place] + clauses[place + 1 :]
    return None


def names_next_renewal(text: str, *, names_plan: bool = False) -> bool:
    """Whether a change is made "from the next renewal"."""
    said = _OBJECTION.sub("", _NOT_TODAY.sub(",", fold(text)))
    asks = "?" in said or cues.QUESTION.search(_AT_RENEWAL.sub("", said))
    is_doubted = asks or cues.DENIED.search(said) or _MAYBE.search(said)
    return bool(
        _AT_RENEWAL.search(said) and (names_plan or _CHANGES.search(said)) and not is_doubted
    )


def has_changed_plan(text: str) -> bool:
    said = fold(text)
    return bool(
        _CHANGED.search(said) and not (cues.QUESTION.search(said) or cues.DENIED.search(said))
    )


def read_later_start(text: str, now: int) -> int | None:
    """The day ahead on which something begins at last: "not until 3 April", "noch bis 2.4."."""
    plain = with_digits(fold(text)) if len(text) <= _LENGTH_MAX else ""
    if cues.QUESTION.search(plain) or not (found := _LATER.search(plain)):
        return None
    time = coming_day(f"am {plain[found.end() :].strip()}", now)
    return add_days(time, bool(found["still"])) if time and time > now else None


def spoken_day(text: str, now: int) -> int | None:
    """A day whose parts are scattered, as in "april 25 glaub am 10.", or that is a feast."""
    plain, today = with_digits(fold(text)) if len(text) <= _LENGTH_MAX else "", local(now).date()
    if cues.QUESTION.search(plain) or len(months := list(_MONTH.finditer(plain))) > 1:
        return None
    feast = next((day for words, day in FEASTS if words.search(plain)), None)
    ordinals = _ORDINAL.findall(plain)
    if feast:
        month, day = feast
    elif months and len(ordinals) == 1:
        month, day = MONTHS[months[0][1]], int(ordinals[0])
    else:
        return None
    try:
        year = _year_in(plain, months[0][2] if months else None, today.year)
        if year is None and _AHEAD.search(plain) and not _BACK.search(plain):
            return None
        time = midnight(
            date(year or today.year - ((month, day) > (today.month, today.day)), month, day)
        )
    except (ValueError, OverflowError):
        return None
    return time if TIME_MIN <= time <= now else None


def read_past_day(text: str, now: int) -> int | None:
    """The day in a statement about the past, however it is written."""
    plain = fold(text)
    time = spoken_day(text, now) or (None if _AHEAD.search(plain) else take_time(plain, now).time)
    return midnight(local(time).date()) if time and time < now else None


def _year_in(plain: str, after_month: str | None, this: int) -> int | None:
    if found := re.search(r"\b(?:19|20)\d\d\b", plain):
        return int(found[0])
    back = next((back for words, back in _YEARS_BACK if words.search(plain)), None)
    return 2000 + int(after_month) if after_month else None if back is None else this - back


def read_billing_day(text: str, now: int) -> int | None:
    """When the day in "they bill me on the 3rd" came last."""
    for clause in clauses_of(text) if "?" not in text else ():
        plain = _OBJECTION.sub("", with_digits(fold(clause)))
        days = _ORDINAL.findall(plain) or _BARE_DAY.findall(plain)
        other = (cues.DENIED, _MAYBE, _MONTH, _NO_BILLING_DAY)
        if len(days) == 1 and _BILLS.search(plain) and not any(cue.search(plain) for cue in other):
            time = take_time(f"am {days[0]}.", now).time
            return time and midnight(local(time).date())
    return None
