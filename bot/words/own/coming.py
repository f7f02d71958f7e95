"""Questions about what will be paid: in a month, from some day on, or until one."""

import re
from enum import Enum, auto
from typing import NamedTuple

from bot.words.meaning import Period
from bot.words.values.dates import MONTH
from bot.words.values.numerals import with_digits
from bot.words.values.periods import day_until
from bot.words.values.spans import span_in
from bot.words.values.text import any_of, fold, pattern
from engine.times import add_days, add_months

_LENGTH_MAX = 200
_BILL_IS = r"\b(?:how much|wie hoch) (?:is|will|ist|wird) (?:\w+ )?(?:bill|rechnung)"
_WILL_PAY = pattern(
    r"\b(?:what|how much)(?:ll| will| do| does| am| are| would| ill| is left| have i got left)"
    r" (?:\w+ ){0,6}(?:pay|paying|owe|spend|spending|billed|charged|cost (?:me|us)"
    r"|(?:it|both|phones|sims) (?:\w+ )?cost)\b"
    r"|\b(?:was|wie ?viel) (?:(?:be)?zahl(?:e|en|t)?\b|(?:gebe?n?|gibt) .* aus\b|macht das"
    r"|kommt auf (?:mich|uns)|(?:muss|müssen|werde?n?|wird) .*(?:zahlen|ausgeben)"
    rf"|koste[tn] (?:mich |uns )?(?:das|es|meine? \w+|beide|alle|der (?:{MONTH}))\b)|{_BILL_IS}"
)
_OF_ONE_THING = any_of(
    r"sms|anruf\w*|calls?|calling|minuten?|minutes?|\d* ?[gm]b|dat[ae]n?|roaming|urlaub|reise|trip"
    r"|holiday|wenn|falls|if|\w*option|aufladen|top up|seit|since|letzte[nrs]?|last"
)
_FROM = pattern(r"\b(?:ab|from|starting)\b(?!.*\b(?:bis|to|until|till)\b)")
_UNTIL = pattern(r"^(?!.*\b(?:vo[nm]|from|ab|(?:jahr|year|in) 20\d\d)\b).*\b(?:bis|until|till)\b")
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
    SPAN = auto()
    FROM = auto()
    UNTIL = auto()
    AFTER_THE_CHANGE = auto()
    REST_OF_CONTRACT = auto()


class Coming(NamedTuple):
    reach: Reach
    # It begins now if only its end is named.
    period: Period = Period(0, 0)


def coming_span(said: str, now: int) -> Period | None:
    """The days that folded text asks the cost of in the present or the future, unless over."""
    asks = _WILL_PAY.search(said)
    # In "I am away in March, what will it cost?" the month belongs to "it".
    own = said[asks.start() :] if asks and re.search(r"\b(?:it|das|es)\b", asks[0]) else said
    span = span_in(own, now, ahead=True) if asks else None
    if not span or span.end <= max(now, add_days(span.start, 1)):
        # A single day is mostly that of a switch or a debit, which have their own answers.
        return None
    # People ask in the present tense for a bill that has just come.
    return None if span.start > add_months(now, 6) and pattern(_BILL_IS).search(said) else span


def read_coming(text: str, now: int) -> Coming | None:
    said = with_digits(fold(text)) if len(text) <= _LENGTH_MAX else ""
    if _WILL_PAY.search(said) and _ANOTHER_YEAR.search(said):
        return Coming(Reach.UNTIL, Period(now, add_months(now, 12)))
    if not _WILL_PAY.search(said) or _OF_ONE_THING.search(said):
        return None
    if _TO_THE_END.search(said):
        return Coming(Reach.REST_OF_CONTRACT)
    said = _FROM_NOW.sub("until", said)
    if _UNTIL.search(said) and (until := day_until(said, now)):
        return Coming(Reach.UNTIL, Period(now, until))
    if span := coming_span(said, now):
        return Coming(Reach.FROM if _FROM.search(said) and span.start > now else Reach.SPAN, span)
    return Coming(Reach.AFTER_THE_CHANGE) if _AFTERWARDS.search(said) else None


def asks_how_much_more(text: str) -> bool:
    return bool(any_of(r"mehr|teurer|more|extra|dearer").search(fold(text)))


def asks_if_enough_for_fee(text: str) -> bool:
    return len(text) <= _LENGTH_MAX and bool(_ENOUGH_FOR_FEE.search(fold(text)))
