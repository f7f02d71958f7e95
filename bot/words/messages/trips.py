"""What someone expects to use on a trip: "täglich 2 Minuten daheim anrufen", "20 min in all"."""

import re
from dataclasses import asdict, replace

from bot.words.meaning import Meaning, Period, TripUse, Use
from bot.words.messages import cues
from bot.words.messages.wording.quoting import prepared
from bot.words.values import quantities
from bot.words.values.dates import MONTH, WEEKDAYS
from bot.words.values.numerals import NUMBER
from bot.words.values.periods import coming_day, coming_days, names_day, take_stay
from bot.words.values.text import any_of, finds, fold, pattern
from engine.times import DAY, add_days, day_number, local, midnight, month_start

_MESSAGES = r"(?:sms|texts?|nachricht(?:en)?|messages?)\b"
_COUNT = pattern(rf"(?:({NUMBER})|\b(?:eine|ne|an?)) ?{_MESSAGES}")
_TIMES = pattern(r"\b(\d\d?) ?(?:x|mal|times|anrufe|calls|telefonate|gespräche)\b")
_RATE = pattern(
    r"(?:\b(?:pro|am|je|per|jede[nr]?|every|each|die)|/) ?"
    r"(?:(?P<day>tag|day|abend|evening|night|morgen|morning)|(?P<week>woche|week))\b"
    r"|\b(?:(?P<daily>täglich\w*|daily|nightly|abends)|(?P<weekly>wöchentlich|weekly)"
    r"|insgesamt|gesamt|zusammen(?=.*\d)|total|in all|overall|altogether)\b"
)
_BREAK = pattern(r"[,;.?!](?: |$)")
_RECEIVED = any_of(r"angerufen|eingehend\w*|incoming|receiv\w+|(?:calls?|rings?) me|ruft mich")
_NO = r"(?:kein\w*|ohne|no|without) (?:mobile\w* )?"
_NONE = {
    "kb": any_of(
        rf"{_NO}(?:daten\w*|data|internet)|(?:daten\w*|data|internet) (?:\w+ )?(?:aus|off)"
        r"|(?:nur|only|just) (?:\w+ ){0,2}(?:wlan|wi-?fi)|wi-?fi only"
    ),
    "seconds": any_of(rf"{_NO}(?:anrufe|telefon\w+|calls|calling)|nicht telefonieren"),
    "sms": any_of(rf"{_NO}{_MESSAGES}"),
}
_ONLY = any_of(
    r"(?:nur|only|just|bloß) (?:\d+ ?(?:min|sms|text|[mg]b)\w*|sms|telefon\w+|calls|texts)"
    r"|sonst ni\w+|nothing else"
)
_WEEK, _WEEKEND_DAYS = 7, 3
WEEKEND = any_of(r"wochenende|weekend")
_A_WEEK = any_of(r"(?:ski|urlaubs|ferien|wander) ?(?:woche|week)|^(?:woche|week)")
_DEPARTS = pattern(
    r"^(?!.*(?:zurück|heim|\bback\b|return|\bbis\b|until|erinner|remind|\b(?:zu[mr]?|nach|to)\b|\?))"
    r".*\b(?:fahr(?:en?)?|flieg(?:en?)?|(?:ab|an)?reisen?|abflug|gehts? (?:\S+ ){1,5}los"
    r"|leave|leaving|fly|flying|flight|go|going|trip)\b"
)
calls_trip_off = finds(
    r"(?:\b(?:fahren?|fliegen?|verreisen?) (?:\w+ )?doch nicht|\bnot (?:going|flying|travell?ing)"
    r" (?:after all|any ?more)|\b(?:reise|urlaub|trip|holiday) (?:\w+ ){0,5}"
    r"(?:abgesagt|storniert|fällt aus|cancell?ed|off))\W*$"
)
tells_of_past_stay = finds(
    r"^(?!.*\b(?:going|will|werde|next|nächste\w?|again|wieder|nochmal)\b).*"
    r"\b(?:(?:ich|wir) war(?:en)?|war ich|waren wir|(?:i|we) (?:was|were|spent))\b(?! \w+ing)"
)
_FROM_TODAY = any_of(r"(?:ab|seit|from|since) (?:heute|today)|bin (?:jetzt|gerade|grad)|right now")
_WEEKDAY = any_of("|".join(WEEKDAYS))
_NEAR_DAY = any_of(r"(?:über)?morgen|tomorrow|today|in \d+ (?:tag|day|woche|week)\w*|\d+-\d+-\d+")
_SOME_MONTH = any_of(rf"{MONTH}|nächste[nm] monat|next month")
_SEASON = pattern(
    r"sommer|summer|winter|früh(?:ling|jahr)|\bspring\b|herbst|autumn|(?:oster|pfingst)\w|easter"
)
_LATER_WEEK = any_of(r"(?:next|\w*nächste\w?|kommende\w?) (?:week|woche)|week after")
_SOME_TIME = any_of(r"nächstes|next|later|später|irgendwann|some ?time|noch ?mal|again|wieder")
_RETURNS = any_of(r"zurück\w*|rückflug|bis|back|return\w*|until|till|home from")
_PLAINLY_THE_TRIP = pattern(r"flieg|flug|reise|\bfl[yi]|trip|\b(?:erst|doch|actually)\b")
_BARE_DAY = pattern(r"(?:^|\b(?:am|ab|on the|the) )(\d\d?)(?:\.|st|nd|rd|th|ten)?\W*$")


def _figures(text: str) -> list[tuple[re.Match[str], str, int | None]]:
    found = [(f, "seconds", quantities.seconds_of(f)) for f in quantities.DURATION.finditer(text)]
    found += [(f, "kb", quantities.kb_of(f[1], f[2])) for f in quantities.VOLUME.finditer(text)]
    found += [(f, "sms", quantities.count_of(f[1] or "1")) for f in _COUNT.finditer(text)]
    return sorted(found, key=lambda figure: figure[0].start())


def _rate_of(figure: re.Match[str], first: int, text: str) -> re.Match[str] | None:
    """The "a day" or "in all" that governs a figure. `first` is where the first figure starts."""
    rates = list(_RATE.finditer(text))
    before = [rate for rate in rates if rate.start() < figure.start()][-1:]
    after = [rate for rate in rates if rate.start() > figure.start()][:1]
    # A writer puts them either before their figures or after them.
    leading = bool(rates) and rates[0].start() < first
    for rate in before + after if leading else after + before:
        start, end = sorted((rate.start(), figure.start()))
        if not _BREAK.search(text, start, end):
            return rate
    return rates[0] if len(rates) == 1 else None


def read_trip_use(text: str) -> TripUse | None:
    """Takes prepared text. A figure without "a day" or the like is for the whole trip."""
    daily: dict[str, int] = {}
    total = {name: 0 for name, denial in _NONE.items() if denial.search(text)}
    figures = _figures(text)
    for found, name, value in figures:
        if value is None:
            continue
        clause = _BREAK.split(text[: found.start()])[-1].split(" und ")[-1].split(" and ")[-1]
        clause += re.split(r"[,;.?!]| [ua]nd ", text[found.end() :])[0]
        if name == "seconds":
            value *= int(times[1]) if (times := _TIMES.search(clause)) else 1
            name = "incoming_seconds" if _RECEIVED.search(clause) else name
        rate = _rate_of(found, figures[0][0].start(), text)
        unit = (rate and rate.lastgroup) or ""
        part = daily if unit else total
        part[name] = part.get(name, 0) + (-(-value // _WEEK) if "week" in unit else value)
    if not (daily or total):
        return None
    total = {name: value for name, value in total.items() if name not in daily}
    return TripUse(Use(**daily), Use(**total), bool(_ONLY.search(text)))


def tells_of_departure(text: str, *, is_subject: bool) -> bool:
    """Unless the talk is of the trip, "go" and "fahren" may be about anything."""
    said = fold(text)
    if cues.HAPPENED.search(said):
        return False
    return bool(_DEPARTS.search(said) and (is_subject or _PLAINLY_THE_TRIP.search(said)))


def _departure(plain: str) -> str:
    """The text without the words that may hold the day of the return."""
    kept = []
    for clause in re.split(r", | (?:und|and) ", plain):
        before, *after = _RETURNS.split(clause, maxsplit=1)
        # In "am 23. zurück" the day comes first. In "9.1. bis 23.1." the return has its own.
        is_return = after and not re.search(r"\d", after[0])
        kept += [] if is_return else [before.strip()]
    return ", ".join(filter(None, kept))


def names_only_weekdays(text: str) -> bool:
    """Whether its days are like "Monday to Friday", which may be those of any week."""
    plain = prepared(text)
    return bool(_WEEKDAY.search(plain)) and not (names_day(plain) or _NEAR_DAY.search(plain))


def dated(trip: Meaning, plain: str, now: int) -> Meaning:
    """The trip with the time that the text gives it. Beside a month, a weekday gives no date."""
    period, is_rough, plain = trip.period, False, _RATE.sub(" ", plain)
    # The day of "50 MB a day" is not the trip's length.
    days = None if trip.days == 1 and not quantities.DAYS.search(plain) else trip.days
    days = days or (_WEEK if _A_WEEK.search(plain) else None)
    days = days or (_WEEKEND_DAYS if WEEKEND.search(plain) else None)
    if names_only_weekdays(plain) and (_SOME_MONTH.search(plain) or _SEASON.search(plain)):
        period, plain = None, _WEEKDAY.sub("", plain)
    elif period and names_only_weekdays(plain) and _LATER_WEEK.search(plain):
        return replace(trip, period=None, in_some_month=True)
    if not period:
        period, is_rough = _time_of_trip(plain, now)
    days = days or (period and day_number(period.end) - day_number(period.start)) or None
    period = period and Period(period.start, add_days(period.start, days or 1))
    return replace(trip, days=days, period=period, in_some_month=is_rough)


def _time_of_trip(plain: str, now: int) -> tuple[Period | None, bool]:
    """The days of a trip, and whether its time is only rough. Without an end the period is empty.

    A month gives a day in that month. Any other rough time gives none, so that none is shown.
    """
    time = coming_day(_departure(plain), now)
    if _FROM_TODAY.search(plain) and not time:
        return Period(now, now), False
    is_exact = bool(names_day(plain) or _NEAR_DAY.search(plain) or _WEEKDAY.search(plain))
    if not (time and (is_exact or _SOME_MONTH.search(plain))):
        return None, bool(time or _SEASON.search(plain) or _SOME_TIME.search(plain))
    days = [midnight(local(day).date()) for day in coming_days(plain, now)]
    if len(days) == 2 and days[0] < days[1] and _RETURNS.search(plain):
        return Period(days[0], add_days(days[1], 1)), False
    start = midnight(local(time).date())
    return Period(start, start), not is_exact


def first_day_in(text: str, now: int, so_far: int | None) -> int | None:
    """The day on which a trip begins. "The 13th" is that of the month which was known so far."""
    if so_far and so_far > now + _WEEK * DAY and names_only_weekdays(text):
        return None
    plain, stay = take_stay(prepared(text), now)
    if stay:
        return stay.start
    plain = _departure(plain)
    if so_far and (bare := _BARE_DAY.search(plain)):
        day = add_days(month_start(so_far), int(bare[1]) - 1)
        return day if month_start(day) == month_start(so_far) and day > now else None
    time = coming_day(plain, now)
    return time and midnight(local(time).date())


def merged(old: TripUse | None, new: TripUse | None) -> TripUse | None:
    """The old figures, with the new ones in place of those of the same kind."""
    if not (old and new) or new.only:
        return new or old
    daily, total = (
        {name: value for name, value in asdict(part).items() if value is not None}
        for part in (new.daily, new.total)
    )
    cleared = dict.fromkeys([*daily, *total])
    return TripUse(
        replace(old.daily, **cleared | daily), replace(old.total, **cleared | total), old.only
    )
