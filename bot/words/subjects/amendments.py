"""Corrections that name their entry: "der Anruf von gestern ging nach Kanada"."""

import re
from dataclasses import replace
from typing import NamedTuple

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages import cues
from bot.words.messages.sentence import read_sentence
from bot.words.requests.slots import fill
from bot.words.values.dates import take_time
from bot.words.values.text import any_of, fold, pattern
from engine.records import Kind

_LENGTH_MAX = 160
_KINDS = {Kind.CALL: "anruf|gespräch|telefonat|call", Kind.SMS: "sms|texts?"}
_NAMED = pattern(
    r"(?:(?:nein|no|sorry|aber|but|und|and) )*(?:der|die|das|the|that|(?=yesterday))"
    rf"(?P<early>(?: ?\w+){{0,1}}) (?:(?P<call>{_KINDS[Kind.CALL]})|{_KINDS[Kind.SMS]})\b"
    r"(?:(?P<late>(?: [\w.]+){0,4}?) (?P<verb>war|waren|ging|gingen|dauerte|was|were|went|lasted))?"
    r" (?P<rest>.+)"
)
_BREAK = pattern(r", |(?<!\d)[.!;] | (?=(?:und|and) (?:der|die|das|the) )")
_OBJECTION = pattern(
    rf"nein|no|sorry|(?:nicht|not) (?:der|die|das|the) (?:{'|'.join(_KINDS.values())})"
)
_AN_ENTRY = pattern(r"eintrag|entry|auflad|top[ -]?up|anruf|\bcall|buchung|booking")
_COUNTED_TWICE = pattern(
    r"\b(?:doppelt|zweimal) (?:ge|be)(?:zählt|rechnet)"
    r"|\b(?:zählst|rechnest)\b.* (?:doppelt|zweimal)"
    r"|\bcount(?:ed|ing)\b.* twice|double[ -]count"
)
_UNDOES = any_of(r"undo|revert|rückgängig|take (?:that|it) back|change it back|wie vorher")


class Amendment(NamedTuple):
    # The kind and, if it is named, the day of the entry.
    which: Usage
    said: Meaning


def read_amendments(text: str, now: int) -> list[Amendment]:
    """Empty unless every clause is one, or only objects. A later clause may leave out the verb."""
    plain = fold(text).rstrip(" .!") if len(text) <= _LENGTH_MAX and "?" not in text else ""
    found: list[Amendment] = []
    for clause in (each for each in _BREAK.split(plain) if not _OBJECTION.fullmatch(each)):
        named = _NAMED.fullmatch(clause)
        if not (named and (named["verb"] or found) and (amendment := _amendment(named, now))):
            return []
        found.append(amendment)
    return found


def _amendment(named: re.Match[str], now: int) -> Amendment | None:
    values = read_sentence(named["rest"], now, Vocabulary())
    said = fill(Intent.CORRECT, values)
    if not said or said.amount or any(map(values.says, (cues.DENIED, cues.UNREAL, cues.PRICE))):
        return None
    words = f"{named['early']} {named['late'] or ''}"
    day = take_time(re.sub(r"yesterdays|gestrige", "gestern", words), now).time
    which = Usage(Kind.CALL if named["call"] else Kind.SMS, time=day)
    return Amendment(which, replace(said, usage=replace(said.usage, kind=None)))


def asks_to_undo(text: str) -> bool:
    """Whether it takes a change back, as opposed to deleting an entry."""
    said = fold(text) if len(text) <= _LENGTH_MAX else ""
    return bool(_UNDOES.search(said)) and not (cues.DENIED.search(said) or _AN_ENTRY.search(said))


def says_counted_twice(text: str) -> bool:
    said = fold(text) if len(text) <= _LENGTH_MAX else ""
    return bool(_COUNTED_TWICE.search(said))
