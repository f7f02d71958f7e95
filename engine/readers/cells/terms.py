"""What the German and English words in a table's cells mean."""

import re
from collections.abc import Callable
from enum import StrEnum, auto
from functools import cache, lru_cache
from typing import TypeVar

from engine.countries import COUNTRIES
from engine.readers.choices import UNKNOWN_COUNTRY
from engine.readers.errors import Problem, UsageError
from engine.readers.tables.headers import words
from engine.readers.usage_file import Skip
from engine.records import HOME, INCOMING_KINDS, Kind

T = TypeVar("T")


class Direction(StrEnum):
    IN = auto()
    OUT = auto()


_CHARS_MAX = 80
# In each table the first match wins.
_SKIPPED = {
    Skip.IMESSAGE: r"imessage",
    Skip.RCS: r"\brcs\b",
    Skip.APP_CALL: r"(?:whatsapp|signal|telegram|viber|threema).*(?:call|anruf|audio|video)"
    r"|facetime|skype|\bteams\b|\bzoom\b",
    Skip.APP_MESSAGE: r"whatsapp|\bsignal\b|telegram|viber|threema",
    Skip.MISSED: r"missed|verpasst|entgangen|abwesenheit",
    Skip.REJECTED: r"rejected|declined|abgelehnt|abgewiesen",
    Skip.BLOCKED: r"blocked|blockiert|gesperrt",
    Skip.UNANSWERED: r"unanswered|no answer|not answered|cancell?ed|busy|besetzt|abgebrochen"
    r"|nicht (?:erreicht|angenommen)",
    Skip.DRAFT: r"draft|entwurf",
    Skip.NOT_SENT: r"outbox|queued"
    r"|failed|fehlgeschlagen|not (?:sent|delivered)|nicht (?:gesendet|zugestellt)",
    Skip.INTERNAL: r"^intern(?:al|er|es)?(?: ?(?:call|anruf|gespraech))?$",
    Skip.NOT_USAGE: r"auflad|top ?up|guthaben|gutschrift|rabatt|discount|grund(?:preis|gebuehr)"
    r"|(?:monats|paket|basis)preis|monthly fee|buchung|^(?:option|balance|book|cancel|plan)\b",
}
_KINDS = {
    Kind.MMS: r"\bmms\b|bildnachricht|picture message",
    Kind.SMS: r"\bsms\b|kurznachricht|kurzmitteilung|textnachricht"
    r"|^(?:texts?|messages?|nachricht)\b",
    Kind.FORWARD: r"umleitung|weiterleitung|umgeleitet|forward|divert",
    Kind.VIDEO: r"video",
    Kind.DATA: r"\bdaten|\bdata\b|internet|gprs|\bsurf",
    Kind.CALL: r"anruf|gespraech|telefon|sprach|\bcalls?\b|voice|phone",
}
_DIRECTIONS = {
    Direction.IN: r"eingehend|ankommend|eingang|empfangen|erhalten|angenommen"
    r"|incoming|inbound|inbox|received|^(?:(?:call|anruf|video|sms|mms) )?(?:in|ein|rein)$",
    Direction.OUT: r"ausgehend|abgehend|ausgang|gesendet|versand|gewaehlt"
    r"|outgoing|outbound|\bsent\b|diall?ed|^(?:(?:call|anruf|video|sms|mms) )?(?:out|aus|ab|raus)$",
}
_AT_HOME = ("", "0", "no", "nein", "false", "falsch", "null", "d", "deu", "ger", "inland", "home")
_ABROAD = ("1", "x", "yes", "ja", "true", "wahr", "roaming", "ausland", "abroad", "eu", "zz")
_OTHER_NAMES = {
    "usa": "US",
    "uk": "GB",
    "england": "GB",
    "grossbritannien": "GB",
    "greatbritain": "GB",
    "holland": "NL",
    "turkey": "TR",
}


def _first_match(patterns: dict[T, str]) -> Callable[[str], T | None]:
    """A function that gives the meaning of a cell's words, if they have one of these."""

    @lru_cache(maxsize=1024)
    def meaning(text: str) -> T | None:
        folded = " ".join(words(text))
        return next((key for key, pattern in patterns.items() if re.search(pattern, folded)), None)

    return lambda text: meaning(text[:_CHARS_MAX])


skip_reason = _first_match(_SKIPPED)
usage_kind = _first_match(_KINDS)
direction = _first_match(_DIRECTIONS)


def directed(kind: Kind, way: Direction | None) -> Kind:
    """The incoming counterpart of a kind, if that is the direction and the kind has one."""
    return Kind(f"{kind}_in") if way is Direction.IN and f"{kind}_in" in INCOMING_KINDS else kind


def at_home(text: str) -> bool:
    return "".join(words(text)) in (*_AT_HOME, "de", "deutschland", "germany")


def country(text: str) -> str:
    name = "".join(words(text))
    if at_home(text):
        return HOME
    if name.upper() in COUNTRIES:
        return name.upper()
    if name in _ABROAD:
        return UNKNOWN_COUNTRY
    if name not in _country_names():
        raise UsageError(Problem.UNKNOWN_COUNTRY, value=text)
    return _country_names()[name]


@cache
def _country_names() -> dict[str, str]:
    # Imported on first use: most tables have no country.
    from babel import Locale

    return _OTHER_NAMES | {
        "".join(words(name)): code
        for language in ("de", "en")
        for code, name in Locale(language).territories.items()
        if code in COUNTRIES
    }
