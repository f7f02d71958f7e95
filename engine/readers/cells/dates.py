"""Dates and times of day, in every usual spelling."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone
from functools import cached_property, lru_cache
from itertools import repeat
from math import floor
from operator import itemgetter, sub

from engine.readers.cells.figures import tidy
from engine.readers.choices import OPTIONS
from engine.readers.errors import Problem, Question, UsageError
from engine.records import TIME_MAX, TIME_MIN
from engine.times import BERLIN, DAY

SPREADSHEET_EPOCH = datetime(1899, 12, 30)

_EPOCH = datetime(1970, 1, 1)
_EPOCH_UTC = _EPOCH.replace(tzinfo=UTC)
_SECOND = timedelta(seconds=1)
_CHARS_MAX = 64
_MONTH_NAMES = "jan|jän feb mar|mär|mrz|mae apr may|mai jun jul aug sep oct|okt nov dec|dez"
_MONTHS = {
    name: month
    for month, names in enumerate(_MONTH_NAMES.split(), start=1)
    for name in names.split("|")
}
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
_WEEKDAY = r"^(?:mo|di|mi|do|fr|sa|so|tu|we|th|su)[a-z]*\.?,? "
_YEAR = r"(?P<y>\d{4}|\d\d)"
_NAME = r"(?P<name>[a-zä]{3,9})\.?"
_DAYS = (
    r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
    rf"(?P<a>\d\d?)(?P<mark>[-/.]) ?(?P<b>\d\d?)[-/.] ?{_YEAR}",
    rf"(?P<d>\d\d?)(?:\.|st|nd|rd|th)?[ -]?{_NAME},?[ -]{_YEAR}",
    rf"{_NAME} (?P<d>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}",
    r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
)
_DAY_END = r"(?:$|(?:t|_|,? (?:um |at |[-/] )?|,)(?=\d))"
_CLOCK = (
    r"(\d\d?)(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)? ?(uhr|h|[ap]\.?m\.?)?"
    r" ?(z|utc|gmt|[cm]es?[tz])? ?(?:([+-])(\d\d?):?(\d\d)?)?"
)


def in_range(time: int, text: str) -> int:
    if not TIME_MIN <= time < TIME_MAX:
        raise UsageError(Problem.OUT_OF_RANGE, value=text, low=1990, high=2099)
    return time


class Dates:
    """Reads one column of dates. German local time applies where a cell names no zone."""

    def __init__(self, cells: Iterable[str], order: str = "", *, utc: bool = False) -> None:
        self._cells = cells
        self._chosen = order
        self._zone = UTC if utc else BERLIN

    def times(self, cells: list[str]) -> list[int]:
        """`time` of each cell; much quicker where all are ISO 8601 of one sort."""
        with suppress(ValueError):
            moments = list(map(datetime.fromisoformat, cells))
            spans: Iterable[timedelta]
            if moments[0].tzinfo:
                spans = map(sub, moments, repeat(_EPOCH_UTC))
            else:
                offsets = map(self._zone.utcoffset, moments)
                spans = map(sub, map(sub, moments, repeat(_EPOCH)), offsets)
            # Subtracting fails on a mix of times with and without an offset.
            with suppress(TypeError):
                times = list(map(floor, map(timedelta.total_seconds, spans)))
                dashed = set(map(itemgetter(4), cells)) == {"-"}
                if dashed and min(times) >= TIME_MIN and max(times) < TIME_MAX:
                    return times
        return list(map(self.time, cells))

    def time(self, text: str, clock: str = "") -> int:
        """`clock` is the cell of a separate column for the time of day."""
        moment = None
        if not clock and text[4:5] == "-":
            try:
                moment = datetime.fromisoformat(text)
            except ValueError:
                moment = None
        if moment is None:
            try:
                moment = self._moment(tidy(text), tidy(clock))
            except (ValueError, OverflowError):
                raise UsageError(Problem.BAD_TIME, value=f"{text} {clock}".strip()) from None
        aware = moment if moment.tzinfo else moment.replace(tzinfo=self._zone)
        return in_range((aware - _EPOCH_UTC) // _SECOND, text)

    def _moment(self, text: str, clock: str) -> datetime:
        if len(text) > _CHARS_MAX or len(clock) > _CHARS_MAX:
            raise ValueError
        if moment := _counted(text):
            day = moment.date()
        else:
            found, rest = _split(text)
            day = self._day(found, text)
            moment = _at(day, rest) if rest else datetime(day.year, day.month, day.day)
        if not clock:
            return moment
        if re.fullmatch(r"0[.,]\d{3,}", clock):
            return _at(day, "0:00") + round(float(clock.replace(",", ".")) * DAY) * _SECOND
        # A column of times may repeat the date, or carry a spreadsheet's day zero.
        return _at(day, (len(clock) > len("hh:mm:ss") and _split(clock)[1]) or clock)

    def _day(self, found: dict[str, str], text: str) -> date:
        if not found:
            raise ValueError
        year = int(found["y"])
        if len(found["y"]) == 2:
            year += 1900 if year >= 90 else 2000
        if "name" in found:
            return date(year, _MONTHS.get(found["name"][:3], 0), int(found["d"]))
        if "d" in found:
            return date(year, int(found["m"]), int(found["d"]))
        first, second = int(found["a"]), int(found["b"])
        # Dates with points have the day first wherever they are in use.
        order = self._chosen or ("dmy" if found["mark"] == "." else self._proven)
        if not order and first != second and min(first, second) <= 12:
            raise Question("date_order", OPTIONS["date_order"], value=text)
        return date(year, first, second) if order == "mdy" else date(year, second, first)

    @cached_property
    def _proven(self) -> str:
        orders = set()
        for cell in self._cells:
            if found := re.search(r"(?<![\d/-])(\d\d?)[-/] ?(\d\d?)[-/]", cell[:_CHARS_MAX]):
                first, second = int(found[1]), int(found[2])
                if first > 12 >= second:
                    orders.add("dmy")
                elif second > 12 >= first:
                    orders.add("mdy")
        return orders.pop() if len(orders) == 1 else ""


def has_day(text: str) -> bool:
    text = tidy(text[:_CHARS_MAX])
    return bool(_split(text)[0] or re.fullmatch(r"\d{5}([.,]\d+)?|\d{9,14}", text))


def is_day_only(text: str) -> bool:
    found, rest = _split(tidy(text[:_CHARS_MAX]))
    return bool(found) and not rest


def _counted(text: str) -> datetime | None:
    """A spreadsheet's day number, Unix seconds or milliseconds, or 14 digits."""
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        return SPREADSHEET_EPOCH + round(float(text.replace(",", ".")) * DAY) * _SECOND
    if not text.isdecimal():
        return None
    if len(text) == 14:
        return datetime.fromisoformat(f"{text[:8]}T{text[8:]}")
    if len(text) in (10, 13):
        return _EPOCH_UTC + int(text[:10]) * _SECOND
    return None


@lru_cache(maxsize=1)
def _day_patterns() -> list[re.Pattern[str]]:
    return [re.compile(pattern + _DAY_END) for pattern in _DAYS]


@lru_cache(maxsize=1024)
def _split(text: str) -> tuple[dict[str, str], str]:
    if text[:1].isalpha():
        text = re.sub(_WEEKDAY, "", text)
    for pattern in _day_patterns():
        if found := pattern.match(text):
            return found.groupdict(), text[found.end() :]
    return {}, ""


def _at(day: date, clock: str) -> datetime:
    found = re.fullmatch(_CLOCK, clock)
    if not found or not (found[2] or found[4]):
        raise ValueError
    hours, minutes, seconds, half, name, sign, zone_hours, zone_minutes = found.groups("")
    hour = int(hours)
    if half[:1] in ("a", "p"):
        if hour > 12:
            raise ValueError
        hour = hour % 12 + (12 if half[0] == "p" else 0)
    zone = None
    if sign:
        offset = timedelta(hours=int(zone_hours), minutes=int(zone_minutes or 0))
        zone = timezone(-offset if sign == "-" else offset)
    elif name:
        if name not in _ZONES:
            raise ValueError
        zone = timezone(timedelta(hours=_ZONES[name]))
    start = datetime(day.year, day.month, day.day, tzinfo=zone)
    if hour == 24 and not (minutes + seconds).strip("0"):
        return start + timedelta(days=1)
    return start.replace(hour=hour, minute=int(minutes or 0), second=int(seconds or 0))
