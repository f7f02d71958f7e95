"""Corrections that name their entry: "der Anruf von gestern ging nach Kanada"."""

import re
from dataclasses import replace
from typing import NamedTuple

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages import cues
from bot.words.messages.remarks import agrees
from bot.words.messages.sentence import read_sentence
from bot.words.requests.slots import fill
from bot.words.values.dates import take_time
from bot.words.values.spans import span_in
from bot.words.values.text import finds, fold, pattern
from engine.records import Kind

_LENGTH_MAX = 160
_NAMED = pattern(
    r"(?:(?:nein|no|sorry|aber|but|und|and) )*(?:der|die|das|the|that|(?=yesterday))"
    r"(?P<early>(?: ?[\w-]+){0,3}?) "
    r"(?:(?P<call>anruf|gespräch|telefonat|call)|(?P<sms>sms|texts?)|aufladung|top[ -]?up)\b"
    r"(?:(?P<late>(?: [\w.]+){0,4}?) (?P<verb>war|waren|ging|gingen|dauerte|was|were|went|lasted))?"
    r" (?P<rest>.+)"
)
_WHICH_ONE = pattern(r"erste|zweite|vorige|first|second|earlier")
_BREAK = pattern(r", |(?<!\d)[.!;] | (?=(?:und|and) (?:der|die|das|the) )")
_OBJECTION = pattern(r"nein|no|sorry|(?:nicht|not)(?: [a-z]+){1,3}")
names_an_entry = finds(r"eintrag|entry|auflad|top[ -]?up|anruf|\bcall|buchung|booking")
_ORDERS_REMOVAL = pattern(
    r"lösch|streich|entfern|vergiss|storn|zurücknehmen|\b(?:delete|remove|scratch|scrap|forget)\b"
    r"|\b(?:mach|nimm|take)\b.*\b(?:weg|raus|zurück|off|out|back)\b"
)
_DENIES_DEED = pattern(
    r"\b(?:nicht?|nie) (?:aufgeladen|telefoniert|angerufen|geschickt|gebucht)"
    r"|\b(?:didnt|did not|never) (?:top|call|ring|send|book|go through|went through)"
)
was_not_on_the_sim = finds(f"{cues.CALLING_APP.pattern}|{cues.NOT_ON_THE_SIM.pattern}")
asks_to_restore = finds(r"put (?:\w+ ){1,2}back|restore|wieder ?her(?:zu)?stell|stell .*wieder her")
# It wants the entry gone, and not merely as it was before.
asks_to_delete = finds(
    r"lösch|streich|entfern|delete|remove|scra[pt]"
    r"|\b(?:weg|raus|nie|never|didnt|gar nicht|doch nicht)\b"
)


class Amendment(NamedTuple):
    which: Meaning  # what is said of the entry as it stands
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
    if not said or any(map(values.says, (cues.DENIED, cues.UNREAL, cues.PRICE))):
        return None
    kind = Kind.CALL if named["call"] else Kind.SMS if named["sms"] else Kind.TOPUP
    words = f"{named['early']} {named['late'] or ''}".replace("-", " ")
    words = re.sub(r"yesterdays|gestrige", "gestern", words)
    day, old = take_time(words, now).time, read_sentence(words, now, Vocabulary())
    period = None if day else span_in(words, now)
    usage = Usage(kind, seconds=old.usage.seconds, time=day)
    which = Meaning(Intent.CORRECT, usage, old.scan.amount, period=period)
    if kind != Kind.TOPUP:
        said = replace(said, usage=replace(said.usage, kind=None))
        return None if said.amount else Amendment(which, said)
    # "Die Aufladung war 15 Euro" may tell of a new one.
    is_named = day or period or which.amount or _WHICH_ONE.search(words)
    return Amendment(which, said) if is_named else None


def plainly_takes_back(text: str) -> bool:
    """Whether it says undo or delete, or denies the deed by name: "hab doch nicht aufgeladen"."""
    said = fold(text)
    return any(rule.search(said) for rule in (cues.UNDO, _ORDERS_REMOVAL, _DENIES_DEED))


def says_yes_delete(text: str) -> bool:
    return agrees(re.sub(r"\b(?:losch\w*|delete|remove|ihn)\b", "", fold(text)))
