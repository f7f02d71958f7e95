"""What lies ahead in folded text: a stay, a feast, a day to last until."""

import re
from datetime import date, timedelta

from dateutil.easter import easter

from bot.words.meaning import Period
from bot.words.values import quantities
from bot.words.values.dates import FEASTS, MONTH, WEEKDAYS, take_time
from bot.words.values.text import pattern
from engine.times import add_days, add_months, local, midnight

ORDINAL = r"\d\d?(?:\.|st|nd|rd|th)?"
DATE = (
    rf"\d{{4}}-\d\d-\d\d|\d\d?\.\d\d?(?:\.(?:\d{{4}})?)?(?!\d)"
    rf"|(?:{ORDINAL} ?(?:of )?(?:{MONTH})\b\.?|(?:{MONTH}) {ORDINAL})(?:,? \d{{4}})?"
)
RANGE = pattern(
    rf"(?:\b(?:vom|von|from) )?(?<![\w.,:/+-])(?:({DATE})|({ORDINAL}))"
    rf" ?(?:-|bis(?: zum)?|(?:to|until|till)(?: the)?) ?({DATE})"
)
_DAYS_ONLY = pattern(
    r"(?:\b(?:vom|from) )?(?:the )?(?<![\w.,])(\d\d?)(?:\.|st|nd|rd|th) ?"
    r"(?:-|bis(?: zum)?|to|until|till) ?(?:the )?(\d\d?)(?:\.(?!\d)|st|nd|rd|th)"
)
_MONTH_FIRST = pattern(
    rf"\b({MONTH}) (\d\d?)(?:st|nd|rd|th)? ?(?:-|to|until|till) ?(?:the )?(\d\d?)(?:st|nd|rd|th)?"
    rf"(?=[,?!]|\.?$|\. | (?:and|what|how|for|in|with)\b)"
)
_A_DAY = pattern(
    rf"(?<![\d.,])(?:{ORDINAL} ?(?:of )?(?:{MONTH})\b|\d\d?\.\d\d?\.|\d\d?(?:st|nd|rd|th)\b)"
    rf"|\b(?:{MONTH}) {ORDINAL}(?![\d,]|\.\d)|(?<=\bam )\d\d?\.(?!\d)|(?<=\bzum )\d\d?\.(?!\d)"
)
_FULL_DAYS = [day for day in WEEKDAYS if day.endswith(("tag", "day", "woch"))]
# In a range, "Mo" and "Wed" are days too.
_DAY_OF = {day[:size]: day for day in _FULL_DAYS for size in (3 if "day" in day else 2, None)}
_WEEKDAY = "|".join(_DAY_OF)
_WEEKDAYS = pattern(
    rf"(?:\b(?:von|from) )?\b({_WEEKDAY}) ?(?:-|bis|to|until|till|through) ?({_WEEKDAY})\b"
)
# "May" is a month only where a month is expected.
NAMED_MONTH = pattern(
    rf"\b(?!may i\b)(?<!\d )(?<!\d\. )(?<!\d[a-z][a-z] )(?<!\d[a-z][a-z] of )"
    rf"((?:{MONTH})(?: (?:19|20)\d\d)?)"
    r"(?:\b|(?=rechnung|abrechnung|woche|ausgaben|kosten))"
    r"(?! \d\d?(?:st|nd|rd|th)?\b(?! ?[a-z€,.]))"
)
_IS_OVER = pattern(r"\b(?:(?:ich|wir) war(?:en)?|war ich|waren wir|i was|we were)\b(?! going)")
# "For mine" says whose contract it is, and leads to no day.
_WHOSE = pattern(r" ?(?:mine|me|my|his|hers?|him|us|ours?)\b")
_ENDS = re.compile(
    r"\b(?:zum|auf den|bis|ende[t ]|for|as of|ends?|ending|effective|until"
    r"|(?:confirmed|says|steht)(?= (?:the |der )?\d)|den(?= \d.* bestatigt))"
)
_SEASONS = {"frühling|frühjahr|spring": 3, "sommer|summer": 6, "herbst|autumn": 9, "winter": 12}
UNTIL = pattern(r"\b(?:bis|until|till|til|through|thru|to|by)\b")
# Each with its month and day, or with its distance from Easter Sunday.
_FEASTS: dict[str, tuple[int, int] | int] = {
    **{name.pattern: day for name, day in FEASTS},
    r"weihnachten|christmas|xmas": (12, 24),
    r"new years?": (1, 1),
    r"(?:sankt|st\.?) martin|martinstag": (11, 11),
    r"allerheiligen|all saints": (11, 1),
    r"tag der (?:deutschen )?einheit": (10, 3),
    r"rosenmontag": -48,
    r"karfreitag|good friday": -2,
    r"ostermontag|easter monday": 1,
    r"ostern|ostersonntag|easter": 0,
    r"himmelfahrt|vatertag": 39,
    r"pfingsten|whitsun|pentecost": 49,
}
_FEAST = pattern(
    r"\b(?:(?:t[ao]g|abend|day|night) (?:(vorm?|before)|(nachm?|after)) )?"
    rf"(?:{'|'.join(f'({name})' for name in _FEASTS)})\b"
)


def whole_days(first: int, last: int) -> Period:
    """The whole days from the one of `first` to the one of `last`."""
    return Period(midnight(local(first).date()), add_days(midnight(local(last).date()), 1))


def days_in_range(found: re.Match[str], now: int, *, future: bool) -> Period | None:
    if found.re is _WEEKDAYS:
        start, end = _DAY_OF[found[1]], _DAY_OF[found[2]]
        day = take_time(start, now, future=future).time or now
        return whole_days(day, add_days(day, (WEEKDAYS[end] - WEEKDAYS[start]) % 7 or 7))
    if found.re is _DAYS_ONLY:
        first = take_time(f"am {found[1]}.", now, future=future).time
        last = first and take_time(f"am {found[2]}.", first, future=True).time
        return whole_days(first, last) if first and last else None
    begins = found[1] or re.sub(r"\D", "", found[2]) + "."
    # Days that are under way are meant whichever way the sentence looks.
    for ends_ahead in (True, False):
        last = take_time(f"am {found[3]}", now, future=ends_ahead).time
        first = last and take_time(f"am {begins}", last).time
        if first and last and first <= last and (future or first <= now or not ends_ahead):
            return whole_days(first, last)
    return None


def take_stay(text: str, now: int) -> tuple[str, Period | None]:
    """The text with "8 days" in place of "20.12. bis 27.12.", and those days."""
    text = _MONTH_FIRST.sub(r"\1 \2 to \1 \3", text)
    days_only = None if NAMED_MONTH.search(text) else _DAYS_ONLY.search(text)
    found = RANGE.search(text) or _WEEKDAYS.search(text) or days_only
    if not found or not (stay := days_in_range(found, now, future=not _IS_OVER.search(text))):
        return text, None
    days = (local(stay.end).date() - local(stay.start).date()).days
    return f"{text[: found.start()]} {days} days {text[found.end() :]}", stay


def names_another_feast(text: str, now: int) -> bool:
    """Whether the text names a feast that is not today."""
    time = feast_day(text, now, future=False)
    return time is not None and local(time).date() != local(now).date()


def feast_day(text: str, now: int, *, future: bool = True) -> int | None:
    """The next or the last day of this name, or the day before or after it."""
    if not (found := _FEAST.search(text)):
        return None
    today, step = local(now).date(), 1 if future else -1
    when = next(w for w, said in zip(_FEASTS.values(), found.groups()[2:], strict=True) if said)
    shift = timedelta(-1 if found[1] else 1 if found[2] else 0)
    days = (
        shift + (easter(year) + timedelta(when) if isinstance(when, int) else date(year, *when))
        for year in (today.year - step, today.year, today.year + step, today.year + 2 * step)
    )
    return midnight(next(day for day in days if (day - today).days * step >= 0))


def coming_day(text: str, now: int) -> int | None:
    """The day of "am 6.1.", "Ende März", "im Juli", "in 3 Wochen" or "Ostern" that lies ahead."""
    time = take_time(text, now, future=True, ahead=True).time
    if (time is None or time == now) and (found := NAMED_MONTH.search(text)):
        return take_time(f"1. {found[1]}", now, future=True).time
    return (time if time != now else None) or feast_day(text, now)


def ending_day(text: str, now: int) -> int | None:
    """The day in "gekündigt zum 9.5." or "confirmed for 9 May", which lies ahead."""
    rests = (text[lead.end() :] for lead in _ENDS.finditer(text))
    days = (coming_day(rest, now) for rest in rests if not _WHOSE.match(rest))
    return next(filter(None, days), None)


def day_until(text: str, now: int) -> int | None:
    """The day in "bis Ende März", or the end of "für 3 Monate"."""
    for season, month in _SEASONS.items():
        text = pattern(rf"(?:the |zum |dem )?\b(?:{season})\b").sub(f"21.{month}.", text)
    for lead in UNTIL.finditer(text):
        rest = text[lead.start() :]
        if time := coming_day(rest, now) or next(iter(coming_days(rest, now)), None):
            return time
        if _DAY_OF.get(text[lead.end() :].strip(" ?.!")) in _FULL_DAYS:
            # "Until Friday", said on a Friday.
            return add_days(now, 7)
    if pattern(
        r"\bfor (?:the|a|1) (?:whole|entire|full) year|für(?:s| das| 1| ein) ganzes? jahr"
    ).search(text):
        return add_months(now, 12)
    if (found := quantities.DAYS.search(text)) and (days := quantities.days_of(found)):
        return add_months(now, days // 30) if found[4] and days >= 30 else add_days(now, days)
    return None


def is_day_in(text: str, figure: str) -> bool:
    """Whether the text has this figure only as a day of the month."""
    number = re.compile(rf"(?<![\d.,]){re.escape(figure.rstrip('.'))}(?!\d)")
    return bool(number.search(text)) and not number.search(_A_DAY.sub(" ", text))


def names_day(text: str) -> bool:
    """Whether it has a day of the month, which the 5 of "in May 5 days" is not."""
    return bool(_A_DAY.search(quantities.DAYS.sub(" ", text)))


def coming_days(text: str, now: int) -> list[int]:
    return [day for found in _A_DAY.finditer(text) if (day := coming_day(f"am {found[0]}", now))]


def last_coming_day(text: str, now: int) -> int | None:
    """The later day in "I leave on 5 Feb and am back on 26 Feb"."""
    days = coming_days(text, now)
    return max(days) if days[1:] else None
