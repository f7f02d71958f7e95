"""Short texts around advice: the words after /advise, answers to its questions, and corrections."""

import re
from dataclasses import dataclass, field, replace

from bot.words.meaning import Profile, Wishes
from bot.words.values import quantities
from bot.words.values.answers import read_count, read_duration, read_volume
from bot.words.values.names import Names
from bot.words.values.numerals import with_digits
from bot.words.values.profiles import read_profile
from bot.words.values.rates import rate_in
from bot.words.values.text import any_of, finds_word, fold, pattern
from bot.words.values.wishes import read_wishes

# "Delete my data" and "delete my calls" are other requests, so deleting takes a word for a figure.
_FORGET = pattern(
    r"^(?!.*[\d?])(?!.*\b(?:nicht|dont|not|nie|never)\b)(?:.*\b(?:vergiss|vergessen sie|forget)\b"
    r"(?=.*(?:angabe|nutzung|verbrauch|gesagt|minuten|usage|figure|said|told|minutes))"
    r"|(?=.*(?:lösch|entfern|delete|remove|reset)).*(?:angabe|übliche|usual|stated|figure))"
)
_PARTS = {
    "kb": pattern(r"daten|data|internet|\bgb\b|gig"),
    "minutes": pattern(r"^(?!.*(?:ausland|abroad)).*(?:minute|anruf|telefon|call)"),
    "sms": pattern(r"sms|texts"),
    "abroad": pattern(r"ausland|abroad"),
    "trips": pattern(r"reise|trip|urlaub"),
}
_ALL_USAGE = pattern(r"nutzung|verbrauch|usage")
_SCOPE = {
    "business": any_of(r"business|geschäft\w*|gewerb\w*"),
    "historic": any_of(r"alle|all(?!-)|historis\w+|historic\w*"),
    "today": any_of(r"heute|heutig\w+|aktuell\w*|markt|today|current|market"),
    "fixed": any_of(r"festnetz\w*|fixed|landline|dsl"),
    "mobile": any_of(r"mobil\w*|handy\w*"),
    "flat": any_of(r"(?:unlimited|unbegrenzt\w*|all-?net|flat\w*)(?: calls| telefonieren)?"),
}
_UNSURE = pattern(
    r"^(?:\?+|hm+|hilfe|help|idk|dunno|kp|ka|k\.a\.)$|\bwei(?:ß|ss|s)\b.*\bni(?:ch|cht|x)\b"
    r"|\bkeine?n? (?:ahnung|plan|idee)\b|\b(?:no (?:idea|clue)|not sure|unsure|nicht sicher)\b"
    r"|\b(?:don.?t|do not) know\b"
)
_LEAD_IN = pattern(
    r"^(?:(?:ne+|nein|no|nope|sorry|oh|ups|oops|ach|halt|doch|eher|lieber|rather|actually|eigentlich"
    r"|ich meinte?|meinte|i meant?|es sind|it.?s|make (?:it|that)|und|and|mit|with|bei|at|für|for"
    r"|what about|how about|nur|only|bitte|please)\b[ ,:]*)+"
)
# Words that may stand around figures without making them part of another kind of sentence.
_FILLER = any_of(
    r"[kmg]b|gigs?|giga\w*|min\w*|stunden?|hours?|sms|texts?|daten\w*|data|ich|i|brauche?|nutze"
    r"|verbrauche?|use|need|so|ca|circa|etwa|ungefähr|about|around|maybe|vielleicht|und|and|im|pro"
    r"|am|a|per|monat\w*|month\w*|tag|day|woche|week|meist\w*|usually|keine?|no"
)
_OF_A_TIME = pattern(
    r"days?\b|tags?\b|tage\b|week|woche|mittwoch|year|jahr|gestern|heute"
    r"|\d ?(?:x|mal|times)\b|twice"
)
_PER_MONTH = pattern(r" (?:(?:im|pro|je|a|per) (?:monat|month)|monatlich|monthly)$")
is_about_a_stay = finds_word(
    r"urlaub|ferien|reise\w*|holidays?|vacation|trip|travel\w*|visit\w*|roaming"
)
_LETTER = re.compile(r"[^\W\d_]")
# Nobody means 500 GB by a bare "500".
_BARE_GB_MAX = 199


@dataclass(frozen=True)
class Request:
    """What advice is wanted for."""

    profile: Profile
    wishes: Wishes = field(default_factory=Wishes)
    line: str | None = None
    business: bool = False
    historic: bool = False
    today: bool = False
    # A flat rate was named, which is no figure of usage.
    flat: bool = False


def read_request(text: str, networks: Names) -> Request | None:
    """The words after /advise; None if there are some and none is understood."""
    rest = fold(text)
    said = {name for name, words in _SCOPE.items() if words.search(rest)}
    for name in said:
        rest = _SCOPE[name].sub(" ", rest)
    profile, wishes = _profile(rest), read_wishes(rest, networks)
    if rest.strip(" ,") and (profile, wishes) == (Profile(), Wishes()):
        return None
    # After "nach Indien" or a wish, these words name the other party's line or are filler.
    line = "fixed" if "fixed" in said else "mobile" if "mobile" in said else None
    is_plain = not profile.abroad and wishes == Wishes()
    historic = "historic" in said and wishes == Wishes()
    flags = "business" in said, historic, "today" in said, "flat" in said
    return Request(profile, wishes, line if is_plain else None, *flags)


def read_refinement(text: str, networks: Names, is_open: bool) -> Request | None:
    """A changed figure or a wish, as said straight after advice.

    Unless the text `is_open` to that reading, having no other, it must be figures and no more.
    """
    rest = _LEAD_IN.sub("", fold(text)).strip(" ?!.")
    profile = _profile(rest) if is_open or is_only_figures(rest) else Profile()
    wishes = read_wishes(text, networks) if is_open or len(rest.split()) <= 2 else Wishes()
    found = Request(profile, wishes)
    return None if found == Request(Profile()) else found


def _profile(text: str) -> Profile:
    profile = read_profile(text)
    return replace(profile, kb=read_monthly_data(text)) if profile == Profile() else profile


def read_monthly_data(text: str) -> int | None:
    """KB. A bare number is GB, as people count their data today."""
    # In "about 15, 25 when I travel", the first is the usual one.
    usual = re.sub(r", \d+ (?:gb )?(?:when|if|wenn|im urlaub)\b.*", "", fold(text))
    plain = _PER_MONTH.sub("", _LEAD_IN.sub("", usual)).strip()
    kb = read_volume(f"{plain} gb")
    return kb if kb is not None and kb <= _BARE_GB_MAX * 1024**2 else read_volume(plain)


def read_days(text: str) -> int | None:
    """The length of a stay; a bare number is days."""
    found = quantities.DAYS.search(with_digits(fold(text)))
    return quantities.days_of(found) if found else read_count(text)


def is_unsure(text: str) -> bool:
    """Whether it says "I do not know", and gives no figure all the same."""
    return bool(_UNSURE.search(fold(text))) and not any(map(str.isdigit, text))


def is_only_figures(text: str) -> bool:
    """Whether it states usage and nothing else, unlike "noch 12 GB übrig"."""
    spaced = re.sub(r"\d+", " ", with_digits(fold(text)))
    return not _LETTER.search(_FILLER.sub(" ", spaced))


def times_a_month(text: str) -> float | None:
    """What turns an answer's figure into that of 30 days. None for a time that is no rate."""
    plain = with_digits(fold(text))
    rate = rate_in(plain)
    rest = plain.replace(rate.said[0], " ") if rate else plain
    if _OF_A_TIME.search(rest):
        return None
    return rate.times * 30 / rate.days if rate else 1


def without_rate(text: str) -> str:
    plain = with_digits(fold(text))
    return plain.replace(rate.said[0], " ").strip(" ,/") if (rate := rate_in(plain)) else text


def read_monthly_minutes(text: str) -> int | None:
    """Those of an answer such as "jeden Sonntag 20". It has no second figure."""
    rest, times = without_rate(text), times_a_month(text)
    figures = re.findall(r"\d+(?:[.,:]\d+)?", with_digits(fold(rest)))
    seconds = read_duration(rest)
    is_bare = figures and not re.search(r"(?i)\d ?(?:[gm]b|gig|sms|text|€|eur|cent)", rest)
    said = read_profile(rest).minutes or (read_count(figures[0]) if is_bare else None)
    said = said if seconds is None else -(-seconds // 60)
    return None if said is None or times is None or figures[1:] else round(said * times)


def usage_to_forget(text: str) -> list[str]:
    """The parts of the stated usage that "forget my data figure" is about."""
    plain = fold(text)
    if not _FORGET.search(plain) or read_profile(text).abroad:
        return []
    parts = [name for name, words in _PARTS.items() if words.search(plain)]
    return parts or ([*_PARTS] if _ALL_USAGE.search(plain) else [])
