"""Quantities as tariff files spell them: "30 days", "100 MB", "60/1"."""

import re
from enum import StrEnum, auto
from fractions import Fraction
from typing import NamedTuple

from engine.times import YEAR, Span


class Measure(StrEnum):
    """What a price or an allowance is counted in."""

    SECONDS = auto()
    KB = auto()
    EACH = auto()
    UNITS = auto()  # a pool shared by minutes and messages, counted in seconds


UNIT_SECONDS = 60

_SIZES: dict[str, tuple[Measure, int]] = {
    "s": (Measure.SECONDS, 1),
    "min": (Measure.SECONDS, 60),
    "h": (Measure.SECONDS, 3600),
    "kb": (Measure.KB, 1),
    "mb": (Measure.KB, 1024),
    "gb": (Measure.KB, 1024**2),
    "each": (Measure.EACH, 1),
    "sms": (Measure.EACH, 1),
    "units": (Measure.UNITS, UNIT_SECONDS),
}
_SPANS = {
    "hour": Span(1, "hours"),
    "day": Span(1, "days"),
    "week": Span(7, "days"),
    "month": Span(1, "months"),
    "year": Span(12, "months"),
}
_QUANTITY = re.compile(r"\s*([0-9]{1,10}(?:\.[0-9]{1,6})?)?\s*([a-z]+)\s*")


class Size(NamedTuple):
    amount: int
    measure: Measure


class Increment(NamedTuple):
    """The first `first` units in full, then every started `step`. No step: the plan's."""

    first: int
    step: int

    def billed(self, units: int) -> int:
        first, step = self
        return first if units <= first else units + (first - units) % step


def parse_size(text: object) -> Size:
    found = _QUANTITY.fullmatch(str(text).lower())
    if not found or found[2] not in _SIZES:
        raise ValueError(
            f'{text!r} is no quantity; write "min", "30 s", "2 h", "100 KB", "1.5 GB", '
            '"50 SMS", "200 units" or "each"'
        )
    measure, factor = _SIZES[found[2]]
    amount = round(Fraction(found[1] or 1) * factor)
    if amount <= 0:
        raise ValueError(f"{text!r} must be more than 0")
    return Size(amount, measure)


def parse_span(text: object) -> Span:
    found = _QUANTITY.fullmatch(str(text).lower())
    unit = _SPANS.get(found[2].removesuffix("s")) if found else None
    if not found or not unit or not (found[1] or "").isdigit():
        raise ValueError(f'{text!r} is no length of time; write "24 hours", "30 days" or "1 month"')
    span = Span(int(found[1]) * unit.length, unit.unit)
    if not 0 < span.mean_seconds <= 10 * YEAR:
        raise ValueError(f"{text!r} must be more than 0 and at most 10 years")
    return span


def parse_increment(text: object) -> Increment:
    found = re.fullmatch(r"\s*([0-9]{1,5})\s*/\s*([0-9]{1,5}|plan)\s*", str(text))
    if not found:
        raise ValueError(f'{text!r} is no increment; write "60/60", "60/1" or "60/plan"')
    if 0 in (int(part) for part in found.groups() if part != "plan"):
        raise ValueError(f'{text!r} has an increment of 0; the smallest is "1/1"')
    return Increment(int(found[1]), 0 if found[2] == "plan" else int(found[2]))
