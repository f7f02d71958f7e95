"""German local time. Instants are Unix seconds, so differences are always elapsed time."""

from calendar import monthrange
from datetime import date, datetime, timedelta
from functools import cache, lru_cache
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

BERLIN = ZoneInfo("Europe/Berlin")
HOUR = 3600
DAY = 86_400
YEAR = 365 * DAY
NEVER = 2**62


def local(time: int) -> datetime:
    return datetime.fromtimestamp(time, BERLIN)


def instant(moment: datetime) -> int:
    """A time without an offset is German local time."""
    return int((moment if moment.tzinfo else moment.replace(tzinfo=BERLIN)).timestamp())


@lru_cache(maxsize=2048)
def midnight(day: date) -> int:
    return instant(datetime(day.year, day.month, day.day))


def day_number(time: int) -> int:
    return _day_of_hour(time // HOUR)


@lru_cache(maxsize=4096)
def _day_of_hour(hour: int) -> int:
    """German time is whole hours ahead of UTC, so a day never changes within an hour."""
    return local(hour * HOUR).toordinal()


def month_start(time: int, months_on: int = 0) -> int:
    moment = local(time)
    year, month = divmod(moment.year * 12 + moment.month - 1 + months_on, 12)
    return midnight(date(year, month + 1, 1))


def add_days(time: int, days: int) -> int:
    """The same wall-clock time some calendar days on."""
    return instant(local(time) + timedelta(days=days)) if days else time


def end_of_day(time: int) -> int:
    """The last second of that local day."""
    return add_days(midnight(local(time).date()), 1) - 1


def add_months(time: int, months: int) -> int:
    """The same day and time some months on, clamped to the month's last day."""
    if not months:
        return time
    moment = local(time)
    year, month = divmod(moment.year * 12 + moment.month - 1 + months, 12)
    day = min(moment.day, monthrange(year, month + 1)[1])
    return instant(moment.replace(year=year, month=month + 1, day=day))


def started_days(start: int, end: int) -> int:
    """Wall-clock days from `start` to `end`; a started day counts."""
    return -((local(start) - local(end)) // timedelta(days=1))


@cache
def _holidays(year: int) -> frozenset[date]:
    # Imported on first use: most replays never meet a time band.
    from holidays.countries.germany import Germany

    return frozenset(Germany(years=year))


def is_holiday(day: date) -> bool:
    """Nationwide holidays only."""
    return day in _holidays(day.year)


def next_workday(time: int) -> int:
    """The start of the next Monday to Saturday that is no holiday."""
    day = local(time).date() + timedelta(days=1)
    while day.weekday() == 6 or is_holiday(day):
        day += timedelta(days=1)
    return midnight(day)


class Span(NamedTuple):
    """A length of time: elapsed hours, or calendar days or months."""

    length: int
    unit: Literal["hours", "days", "months"]

    def after(self, time: int, times: int = 1) -> int:
        steps = self.length * times
        if self.unit == "hours":
            return time + steps * HOUR
        return add_days(time, steps) if self.unit == "days" else add_months(time, steps)

    @property
    def mean_seconds(self) -> int:
        return self.length * {"hours": HOUR, "days": DAY, "months": YEAR // 12}[self.unit]
