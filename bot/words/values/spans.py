"""The span of time that a question is about. A stated year decides, and then the tense."""

import re
from datetime import date, timedelta

from bot.words.meaning import Period
from bot.words.values.dates import FAR, LAST, MONTH, MONTHS, NEXT, THIS, take_time
from bot.words.values.periods import (
    DATE,
    NAMED_MONTH,
    ORDINAL,
    RANGE,
    UNTIL,
    days_in_range,
    feast_day,
    whole_days,
)
from bot.words.values.text import pattern
from engine.records import TIME_MAX, TIME_MIN
from engine.times import add_days, add_months, local, midnight, month_start

_BETWEEN = pattern(
    rf"\b(?:zwischen(?: dem)?|between(?: the)?) ({DATE}|{ORDINAL}) (?:und|and)(?: dem| the)? "
)
# "Die erste Dezemberwoche", "the second half of November"
_PART = pattern(
    r"\b(erste|zweite|letzte|first|second|last)n? "
    rf"(?:(woche|week|hälfte|half) (?:of |im |vom |des |in )?({MONTH})\b"
    rf"|(?=(?:{MONTH}) ?(woche|hälfte))({MONTH}))"
)
_UNIT = r"(tag|day|woche|week|monat|month|jahr|year)"
_ROLLING = pattern(rf"\b(?:{LAST}|past|seit|({NEXT})) (\d{{1,3}}) ?{_UNIT}|\bthe [lp]ast {_UNIT}")
# Parts of a year that are not read, so that the whole year must not stand in for them.
UNREAD_PART = pattern(
    r"\b(?:(?:(?:erst|zweit|dritt|viert)e[ns]?|first|second|third|fourth|\d\.?) (?:half|0,5 jahr"
    r"|jahreshälfte|quart\w+)|q[1-4]|s[ou]mmer|winter|herbst|autumn|frühling|frühjahr|spring)\b"
)
_CALENDAR = pattern(
    rf"\b(?:(?P<last>{LAST}|vor(?=monat|woche|jahr))|(?P<second>vorletzte[mnrs]?)|(?P<next>{NEXT})"
    rf"|{THIS}|des|den|laufende[mnrs]?) ?(?P<unit>woche|week|monat|month|jahr|year|quart(?:al|er))"
    r"|\b(?P<before_last>woche|week|monat|month|jahr|year) before last"
)
_YEAR = pattern(r"(?<![\d.,/-])(?<!\d )\b(20[0-3]\d)\b(?![.,/-]?\d| ?(?:min|sms|[kmg]b|€|eur))")
_DATED = pattern(rf"(?:\b(?:{MONTH}),? |\d\.)20\d\d")
_SINCE = pattern(r"\b(?:seit|since)\b")
_BEFORE = pattern(rf"(?<!tag )(?<!day )\b(?:vor(?: dem)?|before(?: the)?) (?:{DATE}|(?:{MONTH})\b)")
_UP_TO = pattern(
    rf"^(?!.*\b(?:vo[nm]|from|ab|zwischen|between)\b).*\b(?:bis(?: zum| ende)?|until|till|up to) "
    rf"(?:the end of )?(?:{DATE}|(?:{MONTH})\b)"
)
_MONTH_AND_YEAR = pattern(rf"({MONTH})\.?(?:[ ,/-]*(\d{{4}}|\d\d))?")
_NUMBERED_MONTH = pattern(r"(\d\d?)(?:[./ -](\d{4}|\d\d))?\.?|(\d{4})[./-](\d\d?)")
_NEAR_MONTH = pattern(
    rf"(?:(?:({LAST})|({NEXT})|(vorletzte[mnr]?)|{THIS})(?: monats?| month)?|(vormonat))"
)
_MONTH_LEAD = pattern(r"^(?:(?:im|in|für|for|vom|von|of|den|the) )+")


def month_of(text: str, now: int) -> int | None:
    text = _MONTH_LEAD.sub("", text)
    if found := _NEAR_MONTH.fullmatch(text):
        return month_start(now, -2 if found[3] else -1 if found[1] or found[4] else bool(found[2]))
    if found := _MONTH_AND_YEAR.fullmatch(text):
        month, year = MONTHS[found[1]], found[2]
    elif found := _NUMBERED_MONTH.fullmatch(text):
        month, year = int(found[1] or found[4]), found[2] or found[3]
    else:
        return None
    today = local(now).date()
    number = int(year) + 2000 * (len(year) == 2) if year else today.year - (month > today.month)
    try:
        time = midnight(date(number, month, 1))
    except (ValueError, OverflowError):
        return None
    return time if TIME_MIN <= time <= TIME_MAX else None


def _calendar(unit: str, back: int, now: int) -> Period:
    today = local(now).date()
    if unit[0] == "w":
        monday = today - timedelta(today.weekday() + 7 * back)
        return Period(midnight(monday), midnight(monday + timedelta(7)))
    if unit[0] == "m":
        return Period(month_start(now, -back), month_start(now, 1 - back))
    if unit[0] == "q":
        first = -((today.month - 1) % 3) - 3 * back
        return Period(month_start(now, first), month_start(now, first + 3))
    return _year(today.year - back)


def _year(year: int) -> Period:
    return Period(midnight(date(year, 1, 1)), midnight(date(year + 1, 1, 1)))


def _rolling(count: int, unit: str, now: int) -> Period:
    """So many units that begin today, or with a negative count end today."""
    count *= {"w": 7, "j": 12, "y": 12}.get(unit[0], 1)
    far = add_days(now, count) if unit[0] in "tdw" else add_months(now, count)
    first, last = (now, add_days(far, -1)) if count > 0 else (add_days(far, 1), now)
    return whole_days(max(first, TIME_MIN), last)


def _part_of(month: int, which: str, unit: str) -> Period:
    end, days = month_start(month, 1), 7 if unit[0] == "w" else 15
    if which.startswith(("letzt", "last")) and days == 7:
        return Period(add_days(end, -days), end)
    before = 0 if which.startswith(("erst", "first")) else days
    is_rest = before and days > 7
    return Period(add_days(month, before), end if is_rest else add_days(month, before + days))


def _by_calendar(said: re.Match[str], now: int) -> Period:
    back = 2 if said["second"] or said["before_last"] else bool(said["last"]) - bool(said["next"])
    return _calendar(said["unit"] or said["before_last"], back, now)


def _stated_year(text: str, now: int) -> Period | None:
    """That of "2027" or "nächstes Jahr"."""
    if found := _YEAR.search(text):
        return _year(int(found[1]))
    said = [_by_calendar(f, now) for f in _CALENDAR.finditer(text) if f["unit"] in ("jahr", "year")]
    return said[0] if len(said) == 1 else None


def _months(names: list[str], text: str, now: int, latest: int) -> Period | None:
    """From the first of these to the last. One without a year lies no later than `latest`."""
    first, last = month_of(names[0], latest), month_of(names[-1], latest)
    if first is None or last is None:
        return None
    if last < first and UNTIL.search(text):
        # It crosses New Year. The end keeps a year that was stated, or that lies ahead already.
        stays = names[-1][-1].isdigit() or last > now
        first, last = add_months(first, -12 * stays), add_months(last, 12 * (not stays))
    return Period(min(first, last), month_start(max(first, last), 1))


def _stated(text: str, now: int, year: Period | None, ahead: bool) -> Period | None:
    # Within a stated year, every day lies back from its end.
    today, ahead = (year.end - 1, False) if year else (now, ahead)
    latest = add_months(today, 11) if ahead else today
    if found := RANGE.search(text):
        return days_in_range(found, now, future=ahead)
    if feast := feast_day(text, today, future=ahead):
        return whole_days(feast, feast)
    if (found := _PART.search(text)) and (month := month_of(found[3] or found[5], latest)):
        return _part_of(month, found[1], found[2] or found[4])
    if found := _ROLLING.search(text):
        count = int(found[2] or 1) or 1
        return _rolling(count if found[1] else -count, found[3] or found[4], now)
    if names := NAMED_MONTH.findall(text):
        return _months(names, text, today, latest)
    if UNREAD_PART.search(text):
        return None
    if spans := [_by_calendar(said, now) for said in _CALENDAR.finditer(text)]:
        return Period(min(span.start for span in spans), max(span.end for span in spans))
    time = take_time(text.replace("jetzt", "").replace("now", ""), now, future=ahead).time
    if time is None:
        return year
    weekend = "wochenende" in text or "weekend" in text
    return whole_days(time, add_days(time, 1) if weekend else time)


def span_in(text: str, now: int, *, ahead: bool = False) -> Period | None:
    """The days that "im November", "last week" or "seit dem 5.12." mean.

    Without a year they are the last such days, or with `ahead` the running or the next.
    """
    year, is_since = _stated_year(text, now), bool(_SINCE.search(text))
    period = _stated(_BETWEEN.sub(r"\1 bis ", text), now, year, ahead and not is_since)
    if period and is_since:
        return whole_days(period.start, now)
    is_range = RANGE.search(text) or NAMED_MONTH.findall(text)[1:]
    if period and _BEFORE.search(text):
        end = period.start
    elif period and _UP_TO.search(text) and not is_range:
        end = period.end
    else:
        return period
    if year and year.start < end and not _DATED.search(text):
        return Period(year.start, end)
    if end < now - FAR and not year:
        # In January, "bis Ende Februar" has not ended yet.
        end = add_months(end, 12)
    return Period(now if ahead and now < end else add_months(end, -12), end)
