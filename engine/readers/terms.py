"""What the German and English words in a table's cells mean."""

import re
from functools import cache, lru_cache

from engine.countries import COUNTRIES
from engine.readers.reading import UNKNOWN_COUNTRY, UsageError
from engine.readers.tables.headers import words
from engine.records import HOME

_CHARS_MAX = 80
# In each table the first match wins.
_SKIPPED = {
    "imessage": r"imessage",
    "rcs": r"\brcs\b",
    "app-call": r"(?:whatsapp|signal|telegram|viber|threema).*(?:call|anruf|audio|video)"
    r"|facetime|skype|\bteams\b|\bzoom\b",
    "app-message": r"whatsapp|\bsignal\b|telegram|viber|threema",
    "missed": r"missed|verpasst|entgangen|abwesenheit",
    "rejected": r"rejected|declined|abgelehnt|abgewiesen",
    "blocked": r"blocked|blockiert|gesperrt",
    "unanswered": r"unanswered|no answer|not answered|cancell?ed|busy|besetzt|abgebrochen"
    r"|nicht (?:erreicht|angenommen)",
    "draft": r"draft|entwurf",
    "not-sent": r"failed|fehlgeschlagen|not (?:sent|delivered)|nicht (?:gesendet|zugestellt)",
    "internal": r"^intern(?:al|er|es)?(?: ?(?:call|anruf|gespraech))?$",
    "not-usage": r"auflad|top ?up|guthaben|gutschrift|rabatt|discount|grund(?:preis|gebuehr)"
    r"|(?:monats|paket|basis)preis|monthly fee|buchung|^(?:option|balance|book|cancel|plan)\b",
}
_KINDS = {
    "mms": r"\bmms\b|bildnachricht|picture message",
    "sms": r"\bsms\b|kurznachricht|kurzmitteilung|textnachricht|^(?:texts?|messages?|nachricht)\b",
    "forward": r"umleitung|weiterleitung|umgeleitet|forward|divert",
    "video": r"video",
    "data": r"\bdaten|\bdata\b|internet|gprs|\bsurf",
    "call": r"anruf|gespraech|telefon|sprach|\bcalls?\b|voice|phone",
}
_DIRECTIONS = {
    "in": r"eingehend|ankommend|eingang|empfangen|erhalten|angenommen|incoming|inbound|received"
    r"|^(?:(?:call|anruf|video|sms|mms) )?(?:in|ein|rein)$",
    "out": r"ausgehend|abgehend|ausgang|gesendet|versand|gewaehlt|outgoing|outbound|\bsent\b"
    r"|diall?ed|^(?:(?:call|anruf|video|sms|mms) )?(?:out|aus|ab|raus)$",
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


@lru_cache(maxsize=1024)
def _meanings(text: str) -> list[str]:
    folded = " ".join(words(text))
    return [
        next((name for name, pattern in patterns.items() if re.search(pattern, folded)), "")
        for patterns in (_SKIPPED, _KINDS, _DIRECTIONS)
    ]


def skip_reason(text: str) -> str:
    return _meanings(text[:_CHARS_MAX])[0]


def usage_kind(text: str) -> str:
    return _meanings(text[:_CHARS_MAX])[1]


def direction(text: str) -> str:
    return _meanings(text[:_CHARS_MAX])[2]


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
        raise UsageError("unknown-country", value=text)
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
