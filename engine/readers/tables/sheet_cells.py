"""Writes a workbook's typed cells as text that the table readers cannot mistake."""

import re
from datetime import timedelta

from engine.readers.stamps import SPREADSHEET_EPOCH
from engine.times import DAY


def number_text(value: str) -> str:
    if value.isdigit():
        return value
    try:
        # Twelve digits drop the noise of binary fractions.
        number = float(value)
        text = str(int(number)) if number.is_integer() and abs(number) < 1e16 else f"{number:.12g}"
    except ValueError:
        return value
    # With an exponent, 1.234 cannot be taken for a thousand.
    return text + "e0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def clock_text(seconds: int, *, shows_seconds: bool) -> str:
    """Someone who types 5:30 gets five and a half hours, and still means what is shown."""
    hours, rest = divmod(seconds, 3600)
    text = f"{hours}:{rest // 60:02d}"
    return f"{text}:{rest % 60:02d}" if shows_seconds or rest % 60 else text


def date_text(days: float, *, shows_time: bool) -> str:
    moment = SPREADSHEET_EPOCH + timedelta(seconds=round(days * DAY))
    return moment.isoformat(" ") if shows_time or days % 1 else moment.date().isoformat()
