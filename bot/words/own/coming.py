"""Questions about what will be paid: in a month, from some day on, or until one."""

from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from bot.words.values.dates import MONTH, MONTHS
from bot.words.values.numerals import with_digits
from bot.words.values.periods import day_until
from bot.words.values.text import any_of, fold, pattern
from engine.times import add_months, local, midnight, month_start

_LENGTH_MAX = 200
_BILL_IS = r"\b(?:how much|wie hoch) (?:is|will|ist|wird) (?:\w+ )?(?:bill|rechnung)"
_WILL_PAY = pattern(
    r"\b(?:what|how much)(?: (?:will|do|am|would) i| (?:will|do) we| ill| will it| is left to"
    r"| have i got left to)"
    r" (?:\w+ ){0,3}(?:pay|paying|owe|spend|spending|cost|billed|charged)\b"
    r"|\b(?:was|wie ?viel) (?:(?:be)?zahl(?:e? ich|en wir)|kostet (?:mich )?(?:das|es|mein \w+)"
    r"|kommt auf mich|(?:muss|werde?) ich .*(?:zahlen|ausgeben)|macht das)"
    rf"|\b(?:was|wie ?viel) kostet (?:mich )?der (?:{MONTH})\b|{_BILL_IS}"
)
_OF_ONE_THING = any_of(
    r"sms|anruf\w*|calls?|calling|minuten?|minutes?|\d* ?[gm]b|dat[ae]n?|roaming|urlaub|reise|trip"
    r"|holiday|wenn|falls|if|\w*option|aufladen|top up|seit|since|letzte[nrs]?|last"
)
_IN_A_MONTH = pattern(
    rf"\b(?:(ab|from|starting)|im|in|für|for|der) ({MONTH})\b(?: (20\d\d))?(?! \d)"
    r"|\b(?:(ab|from) )?(?:nächste[nm] monat|next month)"
)
_THIS_MONTH = any_of(r"diese[nm] monat|this month")
_ANOTHER_YEAR = pattern(r"stay (?:for )?(?:another|1 more) year|noch (?:1|ein) jahr bleibe")
_AFTERWARDS = any_of(
    r"danach|nach (?:dem wechsel|der kündigung)|afterwards|after (?:that|the switch|i switch)"
    r"|plus .*(?:\w*rate|instalments?)"
)
_TO_THE_END = pattern(
    r"\b(?:bis zum (?:vertrags|laufzeit)?ende|(?:until|till|to) (?:the end|it ends))"
    r"(?: des vertrags| of (?:the|my) (?:contract|term))?(?: noch)?(?: (?:be)?zahlen)?\W*$"
    r"|left to pay\W*$"
)
_FROM_NOW = pattern(r"between (?:now|today) and|zwischen (?:jetzt|heute) und")
_ENOUGH_FOR_FEE = pattern(
    r"^(?:\w+ )?(?:reicht|langt|is|will|am i|do i (?:still )?have|habe? ich)\b"
    r"(?=.*(?:enough|cover|genug|ok(?:ay)? for)|(?<=reicht)|(?<=langt))\D*"
    r"\b(?:nächsten?|next|the|die|\w+days) "
    r"(?:abbuchung|verlängerung|debit|renewal|payment)(?: now)?\W*$"
    r"|^(?:\w+ )?(?:will|does|geht|klappt) (?:the|my|die|meine) (?:next |nächste )?"
    r"(?:abbuchung|verlängerung|debit|renewal|payment)(?: go through| work| durch| klar)?\W*$"
)


class Reach(Enum):
    MONTH = auto()
    THIS_MONTH = auto()
    FROM = auto()
    UNTIL = auto()
    AFTER_THE_CHANGE = auto()
    REST_OF_CONTRACT = auto()


class Coming(NamedTuple):
    reach: Reach
    time: int = 0


def read_coming(text: str, now: int) -> Coming | None:
    """In the present or the future tense, a named month is this one or one to come."""
    said = with_digits(fold(text)) if len(text) <= _LENGTH_MAX else ""
    if _WILL_PAY.search(said) and _ANOTHER_YEAR.search(said):
        return Coming(Reach.UNTIL, add_months(now, 12))
    if not _WILL_PAY.search(said) or _OF_ONE_THING.search(said):
        return None
    if _TO_THE_END.search(said):
        return Coming(Reach.REST_OF_CONTRACT)
    said = _FROM_NOW.sub("until", said)
    if pattern(r"\b(?:bis|until|till)\b").search(said) and (until := day_until(said, now)):
        return Coming(Reach.UNTIL, until)
    if found := _IN_A_MONTH.search(said):
        start, today = month_start(now, 1), local(now).date()
        if found[2]:
            month = MONTHS[found[2]]
            start = midnight(date(int(found[3] or today.year + (month < today.month)), month, 1))
        if start > add_months(now, 6) and pattern(_BILL_IS).search(said):
            # People ask in the present tense for a bill that has just come.
            return None
        if start <= now:
            return Coming(Reach.THIS_MONTH, start) if start == month_start(now) else None
        return Coming(Reach.FROM if found[1] or found[4] else Reach.MONTH, start)
    if _THIS_MONTH.search(said):
        return Coming(Reach.THIS_MONTH, month_start(now))
    return Coming(Reach.AFTER_THE_CHANGE) if _AFTERWARDS.search(said) else None


def asks_if_enough_for_fee(text: str) -> bool:
    return len(text) <= _LENGTH_MAX and bool(_ENOUGH_FOR_FEE.search(fold(text)))


def is_about_coming_month(said: str) -> bool:
    """Whether folded text asks in the present or the future about a month without a year."""
    month = _IN_A_MONTH.search(said)
    return bool(month and not month[3] and _WILL_PAY.search(said))
