"""Days and times of day in folded text."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from bot.words.values.text import fold, pattern
from engine.records import TIME_MAX, TIME_MIN
from engine.times import DAY, add_months, instant, local


def _table(text: str, start: int) -> dict[str, int]:
    groups = enumerate(fold(text).split(), start)
    return {word: place for place, group in groups for word in group.split("/")}


MONTHS = _table(
    "januar/january/jan/jänner februar/february/feb märz/march/mär/mrz april/apr mai/may "
    "juni/june/jun juli/july/jul august/aug september/sept/sep oktober/october/okt/oct "
    "november/nov dezember/december/dez/dec",
    1,
)
WEEKDAYS = _table(
    "montag/monday dienstag/tuesday mittwoch/wednesday donnerstag/thursday freitag/friday "
    "samstag/sonnabend/saturday/wochenende/weekend sonntag/sunday",
    0,
)
_NEAR = _table("vorvorgestern vorgestern gestern/yesterday/gstern heute/heut/today", -3)
_NEAR |= _table("morgen/tomorrow übermorgen", 1) | {"day before yesterday": -2}
_NEAR |= {"day after tomorrow": 2}
_PARTS = {"morgen": 8, "fruh": 8, "morning": 8, "vormittag": 10, "mittag": 12, "noon": 12}
_PARTS |= {"nachmittag": 15, "afternoon": 15, "abend": 20, "evening": 20, "tonight": 21}
_PARTS |= {"nacht": 23, "night": 23, "tagsuber": 12}
MONTH = "|".join(sorted(MONTHS, key=len, reverse=True))
_LEAD = r"(?:\b(?:am|on|vom|den|the|bis|zum|until|till|seit|since|ab) )*(?<![\w.,:/+-])"
LAST = r"letzte[mnrs]?|vorige[mnrs]?|vergangene[mnrs]?|last|previous"
NEXT = r"nächste[mnrs]?|kommende[mnrs]?|next"
THIS = r"diese[mnrs]?|this|current|aktuelle[mnrs]?"
_WEEKDAY = "|".join(WEEKDAYS)
_WEEK = rf"(?:(?P<last>(?:vor)?(?:{LAST}))|(?P<next>{NEXT})|{THIS}) (?:woche|week)"
_UNITS = r"(min|stunde|std|h\b|hour|tag|day|woche|week|monat|month|jahr|year)[a-z]*"
_YEAR = r"(?:,? ((?:19|20)\d\d)\b)?"

_ISO_FULL = re.compile(r"\b\d{4}-\d\d-\d\d[t ]\d\d:\d\d(?::\d\d)?(?:z|[+-]\d\d:\d\d)(?!\d)")
_AGO = pattern(rf"\bvor (\d{{1,9}}(?:,5)?) ?{_UNITS}|\b(\d{{1,9}}(?:,5)?) ?{_UNITS} (?:ago|her)\b")
_AHEAD = pattern(rf"\bin (\d{{1,9}}(?:,5)?) ?{_UNITS}")
_NOW = pattern(r"\b(?:jetzt|just now|right now|now|soeben|gerade eben|vorhin|sofort)\b")
_PART = pattern(
    r"(?:\b(?:am|in der|in the|at|this) )?(?:(?<=heute )morgen|(?<=heut )morgen|(?<=gestern )morgen"
    r"|(?<=tag )morgen|(?<=am )morgen|\bmorgens|(?:\b|(?<=tag)|(?<=woch))(?:früh|morning|vormittag"
    r"|mittag|noon|nachmittag|afternoon|abend|evening|tonight|nacht|night|tagsüber)s?)\b"
)
_AT = r"(?:\b(?:um|at|gegen|around|ab|nach|after) )"
_TIMES = (
    pattern(rf"{_AT}?(?<![\w.,:])(\d\d?)(?:[:.](\d\d))?(?::(\d\d))? ?(uhr|pm|oclock)\b"),
    pattern(rf"{_AT}?(?<![\w.,:])(\d\d?)(?:[:.](\d\d))?()(am\b| am$)"),
    pattern(
        r"\b(?:um|at|gegen) (\d\d?)(?:[:.](\d\d))?(?::(\d\d))?( am\b(?! [\dT]))?(?![\w:])(?!,\d)"
        r"(?! ?(?:€|eur|cent|ct|min|se[ck]|[kmg]b|sms|\d\d))"
    ),
    pattern(r"(?<=TIME)[ ,t]+(\d\d?):(\d\d)(?::(\d\d))?()(?![\d:])(?! ?(?:min|m\b|h\b|std))"),
)
FEASTS = (
    (pattern(r"nikolaus(?:tag)?|st\.? nicholas"), (12, 6)),
    (pattern(r"heilig(?:en)? ?abend|christmas eve"), (12, 24)),
    (pattern(r"s[iy]lvester|new years eve"), (12, 31)),
    (pattern(r"neujahr|new years day"), (1, 1)),
    (pattern(r"1\.? weihnachts\w*tag|christmas day"), (12, 25)),
    (pattern(r"2\.? weihnachts\w*tag|boxing day"), (12, 26)),
    (pattern(r"valentin(?:stag|es)?"), (2, 14)),
    (pattern(r"halloween|reformationstag"), (10, 31)),
)
_FEAST_NAMES = "|".join(name.pattern for name, _ in FEASTS)
# A day without a year that lies further off than this may well be meant in the other direction.
FAR = 270 * DAY
_HINT = pattern(r"[a-z]{2}|\d\.\d|\d-\d\d-|\d/\d\d?/")


class When(NamedTuple):
    text: str  # with TIME in place of what was read
    time: int | None = None
    doubts: tuple[str, ...] = ()


def _dated(day: int, month: int, year: str | None, today: date, future: bool) -> date:
    if year:
        return date(int(year) + (2000 if len(year) == 2 else 0), month, day)
    # Eight years always hold a 29 February.
    for step in range(9):
        try:
            found = date(today.year + (step if future else -step), month, day)
        except ValueError:
            continue
        if found >= today if future else found <= today:
            return found
    raise ValueError("no such day")


def _weekday(found: re.Match[str], today: date, future: bool) -> date:
    ahead = (WEEKDAYS[found[3]] - today.weekday()) % 7
    if found[2]:
        return today + timedelta(ahead or 7)
    if found[1]:
        return today + timedelta(ahead - (14 if found[1].startswith("vorl") else 7))
    return today + timedelta(ahead if future or not ahead else ahead - 7)


def _day_of_week(found: re.Match[str], today: date, future: bool) -> date:
    """In "Tuesday last week", the week is a calendar week."""
    weeks = -2 if found["last"] and found["last"].startswith("vorl") else -1 if found["last"] else 0
    day = WEEKDAYS[found["day"]] - today.weekday()
    return today + timedelta(day + 7 * (1 if found["next"] else weeks))


def _month_edge(found: re.Match[str], today: date, future: bool) -> date:
    edge, name, year = found[1] or "ende", found[2], found[3]
    if re.search("next|nächste", found[0]):
        first = today.replace(day=1)
        today = first + timedelta(32) if name.startswith("mon") else date(today.year + 1, 1, 1)
        today, future = today.replace(day=1), True
    month = MONTHS.get(name, today.month)
    if name in ("jahr", "jahres", "year"):
        month = 12 if edge.startswith("end") else 6 if edge.startswith("mi") else 1
    if not edge.startswith("end"):
        return _dated(15 if edge.startswith("mi") else 1, month, year, today, future)
    if name in ("monat", "monats", "month"):
        year = str(today.year)
    after = _dated(1, month % 12 + 1, year, today + timedelta(1), future)
    if year and month == 12:
        after = after.replace(year=after.year + 1)
    return after - timedelta(1)


def _period(found: re.Match[str], today: date, future: bool) -> date:
    step = -1 if found[1] else 1
    if found[2].startswith("w"):
        return today + timedelta(7 * step)
    noon = instant(datetime(today.year, today.month, today.day, 12))
    return local(add_months(noon, step * (1 if found[2].startswith("m") else 12))).date()


def _day_of_month(found: re.Match[str], today: date, future: bool) -> date:
    for step in range(63):
        day = today + timedelta(step if future else -step)
        if day.day == int(found[1]):
            return day
    raise ValueError("no such day")


def _feast(found: re.Match[str], today: date, future: bool) -> date:
    month, day = next(day for name, day in FEASTS if name.search(found[0]))
    return _dated(day, month, None, today, future)


def _numeric(found: re.Match[str], today: date, future: bool) -> date:
    return _dated(int(found[1]), int(found[2]), found[3], today, future)


_DAYS: tuple[tuple[re.Pattern[str], Callable[[re.Match[str], date, bool], date]], ...] = (
    (
        pattern(rf"{_LEAD}([12]\d{{3}})-(\d\d?)-(\d\d?)(?!\d)"),
        lambda found, today, future: date(int(found[1]), int(found[2]), int(found[3])),
    ),
    (pattern(rf"{_LEAD}(\d\d?)\.(\d\d?)\.(?:(\d{{4}}|\d\d)(?![\d:.]\d))?(?!\d)"), _numeric),
    (pattern(rf"{_LEAD}(\d\d?)/(\d\d?)/(\d{{4}})\b"), _numeric),
    (pattern(r"(?:\b(?:am|on|vom|bis|seit) |^(?=[\d.]+$))(\d\d?)\.(\d\d?)()(?![\w.])"), _numeric),
    (
        pattern(rf"{_LEAD}(\d\d?)(?:\.|st|nd|rd|th)? ?(?:of )?({MONTH})\b\.?{_YEAR}"),
        lambda found, *rest: _dated(int(found[1]), MONTHS[found[2]], found[3], *rest),
    ),
    (
        pattern(
            rf"{_LEAD}(anfang|mitte|ende?|start|beginning|mid|middle)[ -](?:of |des |vom |the )*"
            rf"(?:(?:next|nächste[ns]) (?=mon|jahr|year))?"
            rf"({MONTH}|monats?|month|jahres|jahr|year)\b{_YEAR}"
        ),
        _month_edge,
    ),
    (pattern(rf"{_LEAD}()(monats|jahres)ende()\b"), _month_edge),
    (
        pattern(
            rf"{_LEAD}({MONTH})\.? (?:the )?(\d\d?)(?:st|nd|rd|th)?\b"
            rf"(?![:.,]\d| ?(?:min|sms|[kmg]b|€|eur|tag|day|woche|week)){_YEAR}"
        ),
        lambda found, *rest: _dated(int(found[2]), MONTHS[found[1]], found[3], *rest),
    ),
    (
        pattern(rf"{_LEAD}({'|'.join(sorted(_NEAR, key=len, reverse=True))})\b"),
        lambda found, today, future: today + timedelta(_NEAR[found[1]]),
    ),
    (pattern(rf"{_LEAD}{_WEEK},? (?:am |on )?(?P<day>{_WEEKDAY})\b"), _day_of_week),
    (pattern(rf"{_LEAD}(?P<day>{_WEEKDAY}) (?:of |der )?{_WEEK}\b"), _day_of_week),
    (pattern(rf"{_LEAD}(?:(?:((?:vor)?(?:{LAST}))|({NEXT})|{THIS}) )?({_WEEKDAY})s?\b"), _weekday),
    (pattern(rf"{_LEAD}(?:({LAST})|{NEXT}) (monat|month|jahr|year)\b"), _period),
    (
        pattern(
            r"\b(?:am|on the|bis zum|seit dem|since the|ab dem|from the|(?<=it was )the"
            r"|(?<=es war )der)"
            r" (\d\d?)(?:\.(?!\d)|(?:st|nd|rd|th)\b)"
        ),
        _day_of_month,
    ),
    (pattern(rf"{_LEAD}(?:({LAST})|{NEXT}) (woche|week)\b"), _period),
    (pattern(rf"\b(?:an|am|on|(?<!bis )zum?) (?:{_FEAST_NAMES})\w*"), _feast),
)


def _shifted(now: int, digits: str, unit: str, sign: int) -> int:
    steps = sign * float(digits.replace(",", "."))
    if unit in ("monat", "month", "jahr", "year"):
        return add_months(now, round(steps * (1 if unit[0] == "m" else 12)))
    if unit in ("tag", "day", "woche", "week"):
        return instant(local(now) + timedelta(round(steps * (7 if unit[0] == "w" else 1))))
    return now + round(steps * (60 if unit == "min" else 3600))


class _Reader:
    def __init__(self, text: str, now: int, future: bool) -> None:
        self.text, self.now, self.future = text, now, future
        self.pieces: list[str] = []

    def take(self, rule: re.Pattern[str]) -> re.Match[str] | None:
        found = rule.search(self.text)
        if found:
            self.text = f"{self.text[: found.start()]} TIME{self.text[found.end() :]}"
            self.text = self.text.replace("TIMEt", "TIME ")
            self.pieces.append(found[0].strip(" ,"))
        return found

    def day(self) -> date | None:
        today = local(self.now).date()
        for rule, read in _DAYS:
            if found := self.take(rule):
                return read(found, today, self.future)
        return None

    def clock(self, part: int | None) -> tuple[int, int, int] | None:
        for rule in _TIMES:
            if found := self.take(rule):
                hour, mark = int(found[1]), (found[4] or "").strip()
                if hour < 12 and (mark == "pm" or (part and part > 12 and (part < 23 or hour > 6))):
                    hour += 12
                if hour == 12 and mark == "am":
                    hour = 0
                return hour, int(found[2] or 0), int(found[3] or 0)
        return None

    def read(self, ahead: bool) -> int | None:
        if found := self.take(_ISO_FULL):
            return instant(datetime.fromisoformat(found[0].upper()))
        self.text = self.text.replace("last night", "gestern night")
        self.text = self.text.replace("letzte nacht", "gestern nacht")
        part = None
        if found := self.take(_PART):
            part = _PARTS[found[0].split()[-1].removesuffix("s")]
        base = None
        if found := self.take(_AGO):
            base = _shifted(self.now, found[1] or found[3], found[2] or found[4], -1)
        elif ahead and (found := self.take(_AHEAD)):
            base = _shifted(self.now, found[1], found[2], 1)
        day = self.day() if base is None else local(base).date()
        clock = self.clock(part)
        if clock is None and part is None:
            if day is None:
                return self.now if self.take(_NOW) else None
            return base or instant(datetime.combine(day, local(self.now).time()))
        hour, minute, second = clock or (part or 0, 0, 0)
        on = day or local(self.now).date()
        moment = datetime(on.year, on.month, on.day, hour, minute, second)
        late = instant(moment) > self.now
        if late and not self.future and clock is None and on == local(self.now).date() and day:
            return self.now
        if day is None and late != self.future and instant(moment) != self.now:
            moment += timedelta(1 if self.future else -1)
        return instant(moment)


def take_time(text: str, now: int, *, future: bool = False, ahead: bool = False) -> When:
    """`future` says where a day without a year lies; `ahead` also reads "in 3 Tagen"."""
    if not _HINT.search(text):
        return When(text)
    reader = _Reader(text, now, future)
    try:
        time = reader.read(ahead)
    except (ValueError, OverflowError, OSError):
        time = -1
    if time is not None and not TIME_MIN <= time <= TIME_MAX:
        return When(reader.text, None, (" ".join(reader.pieces),))
    return When(reader.text, time)


def take_days(text: str, now: int) -> tuple[str, list[tuple[str, tuple[date, ...]]]]:
    """The text without its days, and the words of each with the last and the next such day."""
    today, days = local(now).date(), []
    for rule, read in _DAYS:
        for found in rule.finditer(text):
            with suppress(ValueError, OverflowError):
                days.append((found[0], tuple(read(found, today, way) for way in (False, True))))
        text = rule.sub(" TIME ", text)
    return text, days
