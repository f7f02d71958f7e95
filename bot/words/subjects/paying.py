"""Sentences about keeping a prepaid plan paid: automatically, late, or not at all."""

import re
from typing import NamedTuple

from bot.words.messages import cues
from bot.words.values import quantities
from bot.words.values.dates import take_time
from bot.words.values.numerals import with_digits
from bot.words.values.text import any_of, fold, pattern

_LENGTH_MAX = 200
_AUTOMATIC = pattern(
    r"\bauto(?:matic\w*|matisch\w*)?[ -]?(?:top|recharg|reload|auf(?:ge)?lad|nach(?:ge)?lad)"
    r"|komfort[ -]?auflad|\b(?:tops?|topped|recharges?) (?:it ?self|up (?:by )?itself)"
    r"|(?:\btop(?:s|ped)?[ -]?up|\brecharge|aufladung|\blädt|\bladen?)\b.*"
    r"\b(?:automati\w+|von (?:selbst|allein\w*))"
    r"|\b(?:automati\w+|von (?:selbst|allein\w*)) .*(?:auf(?:ge)?laden|\btop|konto|bank)"
)
_EVERY_MONTH = pattern(
    r"\b(?:jeden|jedes|every|each) (?:\d\d?\w*\.? )?(?:monats?|month)|monatlich|monthly"
    r"|\b(?:jeden|jedem|immer am|immer zum) (?:\d\d?\.|ersten|monatsersten)"
)
_TOPS_UP = pattern(
    r"\btop\w*(?: \w+)?[ -]?up\b|\bl[aä]de?[tn]?\b.*\bauf\b|aufladung|dauerauftrag|standing order"
    r"|\b(?:bekomm|krieg|wird|werden|komm)\w*\b.*(?:aufgeladen|guthaben|\bdrauf|automatisch)"
    r"|\bgets?\b.*(?:credit|automatic)"
)
_DAY_OF_MONTH = pattern(
    r"\b(?:(\d\d?)(?:st|nd|rd|th|ten)\b|(\d\d?)\.(?= \w)|(?:(?<=am )|(?<=zum ))(\d\d?)\.(?!\d)"
    r"|(?:monats)?ersten|first|monatsanfang)"
)
_MONTHLY_TOP_UP = pattern(r"dauerauftrag|standing order|monatliche aufladung|monthly top")
# An objection before it, a question after it, or the sum that it replaces.
_BESIDE_THE_FACT = pattern(r"^(?:nein|no)\W+|[,.] [^,.]*\?$|(?:statt|instead of) €?[\d.,]+")
_NO_FACT = (cues.QUESTION, cues.DENIED, cues.SUPPOSING)
_OF_DATA = any_of(r"\d+ ?[gm]b|daten\w*|data|\w*volumen")
_SWITCHED_OFF = any_of(
    r"aus|ausge\w+|abgeschaltet|abgestellt|deaktiviert|keine|nicht mehr|off|disabled|stopped"
    r"|cancelled|no longer|no"
)
_SUM = r"€? ?(\d+(?:[.,]\d\d?)?)(?![\d.,]*(?:st|nd|rd|th)\b)"
_LEVEL = pattern(rf"(?:\b(?:unter|below|under|weniger als|less than|ab|bei|at|to)|<) ?{_SUM}")
_FIGURE = pattern(rf"(?<![\d.,]){_SUM}")
_FROM_THE_BANK = pattern(
    r"\b(?:took|taken|debited|pulled)\b.*\b(?:bank|card|paypal)"
    r"|\b(?:vom|von meinem) (?:giro|bank)?konto\b.*(?:abgebucht|eingezogen|abgezogen|geholt)"
)
_AWAY = any_of(r"away|abroad|holidays?|vacation|flying|travel\w*|urlaub|ausland|weg|verreist|kur")
_STILL_DUE = any_of(
    r"(?:do|will) i still (?:(?:have|need) to )?(?:pay|get charged)|am i still charged"
    r"|(?:muss|zahle?) ich (?:\w+ ){0,2}(?:trotzdem|weiter)(?: ?(?:be)?zahlen|\W*$)"
)


class Automatic(NamedTuple):
    """What is said about an automatic top-up. `amount` is 0 if it has been switched off."""

    amount: int | None
    below: int | None


class Taken(NamedTuple):
    """A top-up that the provider has drawn from the bank."""

    amount: int
    time: int | None


def _plain(text: str) -> str:
    return with_digits(fold(text)) if len(text) <= _LENGTH_MAX else ""


def speaks_of_automatic(text: str) -> bool:
    return bool(_AUTOMATIC.search(said := _plain(text)) and not _OF_DATA.search(said))


def read_automatic(text: str) -> Automatic:
    said = _plain(text)
    level = _LEVEL.search(said)
    sums = _FIGURE.findall(_LEVEL.sub(" ", said, 1))
    if not (sums or level) and _SWITCHED_OFF.search(said) and not cues.QUESTION.search(said):
        return Automatic(0, 0)
    amount = quantities.money_of(sums[0]) if len(sums) == 1 else None
    return Automatic(amount, quantities.money_of(level[1]) if level else None)


def read_monthly(text: str) -> tuple[int, int | None] | None:
    """The amount and the day in "I top up 5 euros on the 1st of each month"."""
    said = _BESIDE_THE_FACT.sub("", _plain(text))
    is_monthly = _EVERY_MONTH.search(said) and _TOPS_UP.search(said)
    if not (is_monthly or _MONTHLY_TOP_UP.search(said)) or _OF_DATA.search(said):
        return None
    is_one_payment = not is_monthly and cues.HAPPENED.search(said)
    if is_one_payment or any(cue.search(said) for cue in _NO_FACT):
        return None
    sums = _FIGURE.findall(_DAY_OF_MONTH.sub("", said))
    amount = quantities.money_of(sums[0]) if len(sums) == 1 else None
    return (amount, _day(said)) if amount else None


def _day(said: str) -> int | None:
    found = _DAY_OF_MONTH.search(said)
    day = int(found[1] or found[2] or found[3] or 1) if found else 0
    return day if 1 <= day <= 31 else None


def read_day_of_month(text: str) -> int | None:
    said = _plain(text).strip(" .")
    return _day(f"{said}th" if said[-1:].isdigit() else said)


def ends_monthly(text: str) -> bool:
    said = _plain(text)
    is_named = _MONTHLY_TOP_UP.search(said) or _AUTOMATIC.search(said)
    is_over = _SWITCHED_OFF.search(said) or any_of(r"stop\w*|gekündigt|gelöscht|beendet").search(
        said
    )
    return bool(is_named and is_over) and not cues.QUESTION.search(said)


def taken_from_bank(text: str, now: int) -> Taken | None:
    said = _plain(text)
    if not _FROM_THE_BANK.search(said) or cues.QUESTION.search(said) or cues.DENIED.search(said):
        return None
    when = take_time(said, now)
    sums = re.findall(_FIGURE, when.text)
    amount = quantities.money_of(sums[0]) if len(sums) == 1 else None
    return Taken(amount, when.time) if amount else None


def before_still_due(text: str) -> str | None:
    """The text before a closing "do I still have to pay?"; None if that is not asked."""
    *before, last = re.split(r"(?<=[,.!;])\s+", text.strip())
    return " ".join(before) if _STILL_DUE.search(_plain(last)) else None


def is_away(text: str) -> bool:
    return bool(_AWAY.search(fold(text)))
