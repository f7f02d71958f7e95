"""What someone says of their usual usage."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from bot.words.meaning import Profile
from bot.words.messages import lexicon
from bot.words.messages.wording.dialect import standard
from bot.words.values import countries, quantities
from bot.words.values.numerals import NUMBER, value_of, with_digits
from bot.words.values.rates import a_month, rate_in
from bot.words.values.text import RECENT, any_of, fold, pattern
from engine.records import COUNT_MAX, HOME, KB_MAX, SECONDS_MAX

_SMS = r"(?:sms|texts?|nachrichten|messages?)\b"
_DATA = r"(?:daten\w*|data|internet|online|surfen?)\b"
_CALLS = r"(?:minuten|minutes|anrufe|telefonate|calls|telefonie\w*)\b"
_NO = r"\b(?:keine?|ohne|no|nie|never|null|0) "
_SMS_COUNT = pattern(rf"({NUMBER}) ?{_SMS}|\bsms:? (\d[\d.]*)\b(?! ?(?:min|[kmg]b|std|stunde))")
_SMS_LATER = pattern(rf"(\d+) ((?:per|1|im|pro) [a-z]+) (?:by|per|as|als) {_SMS}")
_MINUTES = pattern(
    rf"({NUMBER}) ?(?:({quantities.MINUTES}|(?=(?:nach|to|in die) [a-z]))"
    r"|stunden?|std|hours?|hrs?|h)\b"
)
_HARDLY = r"(?:nie|nicht|kaum|selten|never|hardly|barely|rarely|seldom|dont|do not)"


def _unused(noun: str, verb: str) -> re.Pattern[str]:
    """Matches "keine SMS", "Internet brauche ich nicht" and "I hardly ever call"."""
    return pattern(
        rf"{_NO}{noun}|\b(?:{noun}|{verb})(?: (?:tue?|brauche?|(?:be)?nutze?|schreibe?|ich|fast"
        rf"|so gut wie|eigentlich|gar|eh|überhaupt|praktisch))* "
        rf"(?:{_HARDLY}|kein(?:es|s|e)?(?![ a-z]))\b"
        r"(?! (?:mehr als|viel|nur|über))"
        rf"|\b{_HARDLY} (?:ever |really |use |need |make |send |any |ins |im |go |on |the )*"
        rf"(?:{noun}|{verb}\b)(?! much)"
    )


_NO_SMS, _NO_DATA = _unused(_SMS, "simsen?"), _unused(_DATA, "browse")
_LITTLE = any_of(r"kaum|selten|hardly|barely|rarely|seldom")
_ONLY_CHATS = pattern(r"\b(?:nur|only|just) (?:\w+ ){0,3}whats ?app")
_NO_CALLS = _unused(_CALLS, "(?:call|ring|phone|talk|telen|anrufen)")
_NOTHING_ELSE = any_of(
    r"sonst (?:gar |eigentlich |auch )?(?:nix|nichts)|mehr (?:nicht?|nix)|nothing (?:else|more)"
    r"|thats (?:it|all)|data[ -]only|(?:nur|only|just|ausschließlich|purely)"
    r"(?: (?:ever|use|need|for|zum|für|fürs|mobile))* (?:daten|data|internet|surfen)"
)
# Nobody calls or texts with these.
_DATA_DEVICE = any_of(r"tablet|ipad|router|\w*stick|dongle|laptop|kamera|camera|tracker")
_LINE = pattern(
    r"(?<!nicht )(?<!not )(?<!nie )\b(?:(?:ins|aufs|to) (?:deutsche |german )?|(?:min|minuten"
    r"|minutes|mins|stunden|nur|only|all|mostly|meist) )(?:(festnetz|landlines?)|handys?|mobiles)\b"
)
_LINES = pattern(r"(festnetz|landline)|(?:aufs|und|oder|and|or|to) (?:handy|mobil)")
_LANDLINE = pattern(r"(?<!nicht )(?<!not )\b(?:festnetz|landline)")
_MOBILE = pattern(r"(?<!vom |dem )(?<!my )(?<!mein |kein )(?<!meinem )\b(?:handy|mobil|cell)")
_MOSTLY = any_of(r"meist\w*|fast (?:nur|alles)|eher|überwiegend|hauptsächlich|davon|mostly|mainly")
_PER = pattern(
    r"(?: [a-z]+){0,3}? ?(?:(?:pro|am|je|im|in der|die|per|an?|1|each|every|jeden|jede|/) ?"
    r"(?:(tag|day)|(woche|week)|(jahr|year)|monat|month)|(täglich|daily)|(wöchentlich|weekly))\b"
)
_PER_BEFORE = pattern(
    r"\b(?:(täglich|daily|(?:jeden|am|pro|every|each) (?:tag|day))"
    r"|wöchentlich|weekly|(?:jede|pro|every|each) (?:woche|week))(?: (?![ua]nd )[a-z.]+){0,3} $"
)
_CLAUSE = pattern(r"[,;.?!](?: |$)| (?:und|and|sowie|plus|aber|but) ")
_WORD = re.compile(r"[a-z]+")
_TRAVELS = any_of("|".join(sorted(lexicon.TRAVEL)) + r"|bin|besuche?|visits?|pendle|commute")
_CALLING = any_of("|".join(sorted(lexicon.CALL)))
_TIMES = pattern(r"\b(?:(\d\d?) ?(?:x|mal|times)|jeden monat|every month)\b")
_A_YEAR = pattern(r"\b1 (?:monat|month|jahr|year)\b")
_OF_THOSE = any_of(r"davon|of which|of them|of those")
_AT_HOME = any_of(
    r"sonst|außerdem|dazu|insgesamt|deutsch\w+|inland|hier|otherwise|also|total|german\w*|local\w*|here"
)
_BESIDES = any_of(r"sonst|außerdem|dazu|zusätzlich|otherwise|another|on top|everyone else")
_FROM_HOME = any_of(r"(?:from|von|aus) (?:germany|deutschland|here|hier)")
# A volume in a clause that denies, queries or belittles it is not what one uses.
_NOT_ONES_USE = any_of(
    r"(?:nicht?|nie|not|never|dont|isnt|arent)(?!.*\b(?:mehr als|more than|über|over|know|sure))"
    r"(?<!weiß nicht)|keine \d+ ?gb|zu (?:wenig|viel|knapp)|too (?:little|much|small)|why|warum"
    r"|wieso|wozu|wofür|(?:ware?n?|was|were) (?:nur|only|just)|(?:immer|ständig) (?:leer|alle|weg)"
)
_NEEDS = any_of(r"(?:ver)?brauch\w*|benötig\w*|nutz\w*|needs?|uses?")
_LAST_FIGURE = pattern(rf"({NUMBER})(?: oder so| or so)?$")
# The minute in "12 cents a minute" is no usage.
_OF_A_PRICE = pattern(
    r"(\d ?(?:cents?|ct|c|euros?|eur|€)|\d[.,]\d\d) 1 (?:min\w*|sms|text|[gm]b)\b"
)
_EACH_CALL = pattern(
    r"\b(\d\d?) (?:calls|anrufe|gespräche|telefonate)( (?:1|im|pro|per|die) (?:mon|w)[a-z]+)?,?"
    r"(?: (?:of|a|je|jeweils|zu|von|about|so))*(?:(?<!,)|(?=.{0,15}each))"
    r" (\d{1,3}) min\w*(?: each)?"
)
# In "ich ruf jede Woche an, so 20 min", the length belongs to the clause before it.
_RATE_THEN_LENGTH = pattern(rf"^((?:\D|\d ?mal)+), (?=(?:[a-z]+ ){{0,2}}{_MINUTES.pattern}\D*$)")
_SENTENCE_END = pattern(r"[.?!,] ")


def _monthly(value: int | None, found: re.Match[str], limit: int) -> int | None:
    days = 30
    if per := _PER.match(found.string, found.end()):
        days = 1 if per[1] or per[4] else 7 if per[2] or per[5] else 365 if per[3] else 30
    elif before := _PER_BEFORE.search(found.string[max(0, found.start() - 60) : found.start()]):
        days = 1 if before[1] else 7
    value = None if value is None else round(value * 30 / days)
    return value if value is not None and value <= limit else None


def _minutes(found: re.Match[str]) -> int | None:
    hours = found[2] is None
    value = value_of(found[1], small_unit=not hours)
    whole = None if value is None else round(value * (60 if hours else 1))
    clause = found.string
    rate = rate_in(clause) if len(_MINUTES.findall(clause)) == 1 else None
    if whole and rate and rate.times * 30 * whole <= rate.days * SECONDS_MAX // 60:
        return a_month(whole, rate.a_year)
    return _monthly(whole, found, SECONDS_MAX // 60)


@lru_cache(maxsize=RECENT)
def _foreign(clause: str) -> tuple[tuple[int, str], ...]:
    """Where each foreign country stands, and its code."""
    found, parts = [], list(_WORD.finditer(clause))
    while parts:
        size = 1
        for length in range(min(countries.NAME_WORDS_MAX, len(parts)), 0, -1):
            name = [part[0] for part in parts[:length]]
            if lexicon.KNOWN.issuperset(name):
                continue
            if place := countries.exact(name) or countries.misspelt(" ".join(name), False):
                size = length
                found += [(parts[0].start(), place.code)] if place.code else []
                break
        parts = parts[size:]
    return tuple((start, code) for start, code in found if code != HOME)


@dataclass
class _Calls:
    """Sorts the figures of a sentence into calls at home, calls abroad and trips."""

    minutes: int | None = None
    abroad: dict[str, int | None] = field(default_factory=dict)
    trips: dict[str, int | None] = field(default_factory=dict)
    travelling: bool = False

    def read(self, clause: str) -> None:
        figures, places = list(_MINUTES.finditer(clause)), _foreign(clause)
        stays = list(quantities.DAYS.finditer(_A_YEAR.sub(lambda f: " " * len(f[0]), clause)))
        stays = [] if figures and _PER.match(clause, figures[-1].end()) else stays
        if figures or stays or _CALLING.search(clause) or _TRAVELS.search(clause):
            calls = figures or _CALLING.search(clause)
            self.travelling = bool(stays) or not calls
        for start, code in places:
            if self.travelling:
                stay = _nearest(stays, start, places[0][0])
                self.trips[code] = _days_a_year(stay, clause) if stay else self.trips.get(code)
            elif figure := _nearest(figures, start, places[0][0]):
                self.abroad[code] = _minutes(figure)
                if self.minutes and _OF_THOSE.search(clause):
                    self.minutes = max(0, self.minutes - (self.abroad[code] or 0))
            else:
                self.abroad.setdefault(code, 0 if _NO_CALLS.search(clause) else None)
        home = next((figure for figure in figures if figure[2] != ""), None)
        if home and self.minutes is None:
            self.minutes = _minutes(home)
        elif home and self.minutes and _BESIDES.search(clause) and not self.abroad:
            self.minutes += _minutes(home) or 0


def _nearest(figures: list[re.Match[str]], place: int, first: int) -> re.Match[str] | None:
    """Takes out a country's figure: "Indien 300 min …" has it after, "300 min Indien …" before."""
    before = [figure for figure in figures if figure.start() < place]
    leads = not any(figure.start() < first for figure in figures)
    chosen = next((f for f in figures if f not in before), None) if leads else None
    if chosen := chosen or (before[-1] if before else figures[0] if figures else None):
        figures.remove(chosen)
    return chosen


def _days_a_year(stay: re.Match[str], clause: str) -> int | None:
    found = _TIMES.search(clause)
    times = int(found[1] or 12) if found else 1
    return min(365, (quantities.days_of(stay) or 0) * times) or None


def _minutes_go_abroad(plain: str, calls: _Calls) -> bool:
    """ "A plan for calling India? I do 90 minutes" gives the country, and then its minutes."""
    at_home = _AT_HOME.search(_FROM_HOME.sub("", plain))
    if not calls.minutes or list(calls.abroad.values()) != [None] or at_home:
        return False
    pairs = pairwise(_SENTENCE_END.split(plain))
    return any(_foreign(first) and _MINUTES.search(second) for first, second in pairs)


def _in_all(found: re.Match[str]) -> str:
    """ "4 calls a month, 5 minutes each" becomes "20 min a month"."""
    return f"{int(found[1]) * int(found[3])} min{found[2] or ''}"


def _volume_used(plain: str) -> int | None:
    """Of several volumes, the one that is needed. "2 GB are too little, I need 8" lends a unit."""
    if not (first := quantities.VOLUME.search(plain)):
        return None
    clauses = re.split(r"[,;.?!](?: |$)| (?:und|and) ", plain)
    for clause in sorted(clauses, key=lambda each: not _NEEDS.search(each)):
        if need := _NEEDS.search(clause):
            clause = _LAST_FIGURE.sub(rf"\1 {first[2]}", clause)
        found = need and quantities.VOLUME.search(clause, need.end())
        found = found or quantities.VOLUME.search(clause)
        if found and not _NOT_ONES_USE.search(_NO_CALLS.sub("", _NO_SMS.sub("", clause))):
            return _monthly(quantities.kb_of(found[1], found[2]), found, KB_MAX)
    return None


def read_profile(text: str) -> Profile:
    """Usage per 30 days; figures per day, week or year are converted."""
    plain = _EACH_CALL.sub(_in_all, with_digits(standard(fold(text)[:1000])))
    plain = _OF_A_PRICE.sub(r"\1", plain)
    calls = _Calls()
    for clause in _CLAUSE.split(_RATE_THEN_LENGTH.sub(r"\1 ", plain) if rate_in(plain) else plain):
        calls.read(clause)
    if _minutes_go_abroad(plain, calls):
        calls.abroad, calls.minutes = dict.fromkeys(calls.abroad, calls.minutes), None
    # No calls to one country say nothing of those at home.
    at_home = (clause for clause in _CLAUSE.split(plain) if not _foreign(clause))
    minutes = 0 if calls.minutes is None and any(map(_NO_CALLS.search, at_home)) else calls.minutes
    sms = 0 if _NO_SMS.search(plain) else None
    none = _NO_DATA.search(plain)
    is_little = bool((none and _LITTLE.search(none[0])) or _ONLY_CHATS.search(plain))
    kb = _volume_used(plain)
    kb = 0 if kb is None and none and not is_little else kb
    if found := _SMS_COUNT.search(_SMS_LATER.sub(r"\1 sms \2", plain)):
        sms = _monthly(quantities.count_of(found[1] or found[2]), found, COUNT_MAX)
    only_data = kb and not minutes and _DATA_DEVICE.search(plain)
    if only_data or ((minutes or sms or kb) and _NOTHING_ELSE.search(plain)):
        minutes, sms, kb = minutes or 0, sms or 0, kb or 0
    abroad, trips = tuple(calls.abroad.items()), tuple(calls.trips.items())
    line = line_in(plain) if abroad and not minutes else None
    line_at_home = _line(plain) if minutes and not abroad else None
    return Profile(minutes, sms, kb, abroad, trips, line or line_at_home, is_little and kb is None)


def line_in(plain: str) -> Literal["landline", "mobile"] | None:
    """The one kind of line that is said to be called."""
    plain = re.sub(r"\b(?:nicht|not|kein|no) (?:(?:aufs?|ins|a|her|his) )?\w+,", "", plain)
    landline, mobile = _LANDLINE.search(plain), _MOBILE.search(plain)
    return None if bool(landline) == bool(mobile) else "landline" if landline else "mobile"


def _line(plain: str) -> Literal["landline", "mobile", "only_landline"] | None:
    """Where the calls go, if only one kind of line is named."""
    found = _LINE.search(plain)
    if not found or len({bool(line) for line in _LINES.findall(plain)}) > 1:
        return None
    if not found[1]:
        return "mobile"
    return "landline" if _MOSTLY.search(plain) else "only_landline"
