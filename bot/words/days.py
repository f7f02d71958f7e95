"""Sentences that date something about a plan: its last or next debit, or a change of plan."""

from enum import Enum, auto
from typing import NamedTuple

from bot.words.messages import cues
from bot.words.values.dates import take_time
from bot.words.values.numerals import with_digits
from bot.words.values.text import any_of, fold, pattern

_LENGTH_MAX = 200
_AHEAD = any_of(
    r"nächste[nrs]?|next|wird|will|renews|verlängert sich|fällig|due|morgen|tomorrow|switching"
    r"|wechsle|wechsel|wechselt|starts|beginnt|startet|ordered|bestellt|ab"
)
_BACK = any_of(r"letzte[nrs]?|zuletzt|last|war|wurde|was|seit|since|started|switched|gewechselt")
# The day that it was not: "on 19 Feb, not today".
_NOT_TODAY = pattern(r",? \b(?:not|nicht) (?:today|heute)\b,?")


class Event(Enum):
    DEBIT = auto()
    SWITCH = auto()
    # "It started on …" dates a change of plan only if one has just been entered.
    START = auto()


_WORDS = {
    Event.DEBIT: any_of(
        r"\w*abbuchung\w*|abgebucht|abgezogen|verlänger(?:t|ung)|debit(?:ed)?|renew(?:s|ed|al)"
        r"|(?:last|next) (?:charged?|payment)"
    ),
    Event.SWITCH: any_of(r"(?:ge)?wechs(?:eln?|elt|le)|switch(?:ed|ing)?|ordered|bestellt"),
    Event.START: any_of(r"start(?:s|ed|et)|beginnt|begann|began|begonnen|läuft (?:erst|seit|ab)"),
}


class Dated(NamedTuple):
    time: int
    event: Event | None
    # The statement without its date, folded.
    rest: str


def read_dated(text: str, now: int) -> Dated | None:
    """The day that a statement names, and of what. None for a question, a denial or a maybe."""
    plain = _NOT_TODAY.sub(" ", with_digits(fold(text))) if len(text) <= _LENGTH_MAX else ""
    if cues.QUESTION.search(plain) or cues.DENIED.search(plain):
        return None
    if pattern(
        r"\b(?:wenn|falls|vielleicht|if|maybe|might|plane|planning|überleg\w*|thinking|erinner\w*|remind)\b"
    ).search(plain):
        return None
    is_ahead = bool(_AHEAD.search(plain) and not _BACK.search(plain))
    when = take_time(plain, now, future=is_ahead, ahead=is_ahead)
    event = next((event for event, words in _WORDS.items() if words.search(plain)), None)
    return Dated(when.time, event, when.text.replace("TIME", "")) if when.time else None
