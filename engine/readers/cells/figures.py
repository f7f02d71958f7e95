"""Durations, volumes, amounts and counts, as people and spreadsheets write them."""

import re
from collections.abc import Callable, Iterable
from decimal import ROUND_HALF_UP, Decimal
from math import ceil
from typing import TypeVar

from engine.money import CENT, EURO
from engine.readers.choices import OPTIONS, Choices
from engine.readers.errors import Problem, Question, UsageError
from engine.records import AMOUNT_MAX, COUNT_MAX, KB_MAX, SECONDS_MAX

Value = TypeVar("Value")

_WORDS = {
    "seconds": "s sec secs second seconds sek sekunde sekunden",
    "minutes": "m min mins minute minutes minuten",
    "hours": "h hr hrs hour hours std stunde stunden",
    "bytes": "b byte bytes",
    "kb": "kb kib kbyte kbytes kilobyte kilobytes",
    "mb": "mb mib mbyte mbytes megabyte megabytes",
    "gb": "gb gib gbyte gbytes gigabyte gigabytes",
    "euros": "€ eur euro euros",
    "cents": "ct cent cents",
    "pieces": "x stk stück stueck st sms mms pcs",
}
UNITS = {word: unit for unit, words in _WORDS.items() for word in words.split()}
SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600}
BYTES = {"bytes": 1, "kb": 1024, "mb": 1024**2, "gb": 1024**3}

_CHARS_MAX = 48
_DIGITS = r"[0-9.,]*[0-9](?:[ '’][0-9]{3}(?![0-9])[0-9.,]*)*(?:e[+-]?[0-9]{1,2})?"
_FIGURE = rf"(€|eur)? ?([+-]?) ?(?:€ ?)?({_DIGITS})(?:[.,]-+)? ?([a-zü€]*)\.?"
_AMBIGUOUS = r"[1-9][0-9]{0,2}[.,][0-9]{3}"
_CLOCK = r"([0-9]{1,5}):([0-5]?[0-9])(?::([0-5]?[0-9]))?([.,][0-9]+)? ?([a-z]*)\.?"
_FIGURE_AND_UNIT = r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]+)\.?,? ?"


class CachedCells(dict[str, Value]):
    """Reads each distinct cell of a column once, and names the column in its errors."""

    def __init__(self, column: str, read: Callable[[str], Value]) -> None:
        self._column = column
        self._read = read

    def __missing__(self, text: str) -> Value:
        try:
            value = self[text] = self._read(text)
        except UsageError as error:
            error.details.setdefault("column", self._column)
            raise
        return value


def tidy(text: str) -> str:
    """The text in lower case, with plain digits, signs and single spaces."""
    text = " ".join(text.lower().split()).removeprefix("'")
    if text.isascii():
        return text
    from unicodedata import normalize

    return normalize("NFKC", text).replace("\u2212", "-")


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark that the cells prove; empty if they prove none, or both."""
    marks = set()
    for cell in set(cells):
        if ("," in cell or "." in cell) and len(cell) <= _CHARS_MAX:
            found = re.fullmatch(_FIGURE, tidy(cell))
            if found and "e" not in found[3] and not re.fullmatch(_AMBIGUOUS, found[3]):
                marks.add(_own_mark(found[3]))
    marks.discard("")
    return marks.pop() if len(marks) == 1 else ""


def _own_mark(digits: str) -> str:
    position = max(digits.rfind(","), digits.rfind("."))
    if position < 0:
        return ""
    last = digits[position]
    return last if digits.count(last) == 1 else ",."[last == ","]


class Figures:
    """Reads one column. `mark` settles figures like 1.234, which are asked about without it."""

    def __init__(self, mark: str = "", unit: str = "") -> None:
        self.mark = mark
        self.unit = unit
        self.decimals = -1

    @classmethod
    def of(cls, cells: list[str], others: str, choices: Choices, unit: str = "") -> "Figures":
        chosen = {"comma": ",", "point": "."}.get(choices.decimal_mark)
        return cls(chosen or decimal_mark(cells) or others, unit)

    def seconds(self, text: str) -> int:
        """A started second counts. `5:30` is minutes and seconds unless the unit is hours."""
        cell = tidy(text)
        if len(cell) > _CHARS_MAX:
            raise UsageError(Problem.BAD_DURATION, value=text)
        if clock := re.fullmatch(_CLOCK, cell):
            unit = UNITS.get(clock[5], "") if clock[5] else self.unit
            if clock[5] and unit not in SECONDS:
                raise UsageError(Problem.BAD_DURATION, value=text)
            total = int(clock[1]) * 60 + int(clock[2])
            if clock[3] or unit == "hours":
                total = total * 60 + int(clock[3] or 0)
            total += bool((clock[4] or "").strip(".,0"))
        elif (parts := _summed_seconds(cell)) is not None:
            total = ceil(parts)
        else:
            value, unit = self._with_unit(text, Problem.BAD_DURATION, "duration_unit", SECONDS)
            # Minutes with decimals are themselves rounded: 1.0167 stands for 61 seconds.
            exact = value * SECONDS[unit]
            total = ceil(exact) if unit == "seconds" or 0 < exact < 1 else round(exact)
        return bounded(total, text, 0, SECONDS_MAX)

    def kb(self, text: str) -> int:
        if self.unit == "kb" and text.isdecimal() and len(text) < _CHARS_MAX:
            return bounded(int(text), text, 0, KB_MAX)
        value, unit = self._with_unit(text, Problem.BAD_VOLUME, "volume_unit", BYTES)
        return bounded(ceil(value * BYTES[unit] / 1024), text, 0, KB_MAX)

    def count(self, text: str, low: int = 1, high: int = COUNT_MAX) -> int:
        value, unit = self._split(text, Problem.BAD_COUNT)
        if unit not in ("", "pieces") or value != int(value):
            raise UsageError(Problem.BAD_COUNT, value=text)
        return bounded(int(value), text, low, high)

    def money(self, text: str) -> int:
        value, unit = self._split(text, Problem.BAD_AMOUNT)
        if unit not in ("", "euros", "cents"):
            raise UsageError(Problem.BAD_AMOUNT, value=text)
        euros = value.scaleb(-2) if (unit or self.unit) == "cents" else value
        if abs(euros) * EURO > AMOUNT_MAX:
            limit = AMOUNT_MAX // EURO
            raise UsageError(Problem.OUT_OF_RANGE, value=text, low=-limit, high=limit)
        self.decimals = max(self.decimals, 0, -int(euros.as_tuple().exponent))
        return int((euros * EURO).to_integral_value(ROUND_HALF_UP))

    @property
    def step(self) -> int | None:
        """The rounding of the amounts read so far; no bill rounds to more than a cent."""
        return (
            None if self.decimals < 0 else {0: CENT, 1: CENT, 2: CENT, 3: 10}.get(self.decimals, 1)
        )

    def _with_unit(
        self, text: str, problem: Problem, key: str, units: dict[str, int]
    ) -> tuple[Decimal, str]:
        value, unit = self._split(text, problem)
        unit = unit or self.unit
        if value < 0 or (unit and unit not in units):
            raise UsageError(problem, value=text)
        if not unit and value:
            raise Question(key, units, value=text)
        return value, unit or next(iter(units))

    def _split(self, text: str, problem: Problem) -> tuple[Decimal, str]:
        if text.isascii() and text.isdigit() and len(text) <= _CHARS_MAX:
            return Decimal(text), ""
        cell = tidy(text)
        found = re.fullmatch(_FIGURE, cell) if len(cell) <= _CHARS_MAX else None
        if not found or (found[4] and found[4] not in UNITS):
            raise UsageError(problem, value=text)
        digits, _, exponent = found[3].partition("e")
        mark = _own_mark(digits) or "."
        if not exponent and re.fullmatch(_AMBIGUOUS, digits):
            if not self.mark:
                raise Question("decimal_mark", OPTIONS["decimal_mark"], value=text)
            mark = self.mark
        whole, _, part = digits.partition(mark)
        grouped = re.fullmatch(r"[0-9]*|[0-9]{1,3}(?:[ '’.,][0-9]{3})+", whole)
        if not grouped or (part and not part.isdigit()):
            raise UsageError(problem, value=text)
        whole = "".join(filter(str.isdigit, whole))
        value = Decimal(f"{found[2]}{whole or 0}.{part}e{exponent or 0}")
        return value, UNITS.get(found[4] or found[1], "")


def _summed_seconds(cell: str) -> Decimal | None:
    """Seconds of `1 h 5 min` or `PT1H5M`."""
    iso = cell.startswith("pt")
    cell = cell.removeprefix("pt")
    if not re.fullmatch(f"(?:{_FIGURE_AND_UNIT}){{{1 if iso else 2},3}}", cell):
        return None
    total = Decimal()
    for figure, word in re.findall(_FIGURE_AND_UNIT, cell):
        if UNITS.get(word) not in SECONDS:
            return None
        total += Decimal(figure.replace(",", ".")) * SECONDS[UNITS[word]]
    return total


def bounded(value: int, text: str, low: int, high: int) -> int:
    """The value if it is in range; else an error that quotes the cell's text."""
    if not low <= value <= high:
        raise UsageError(Problem.OUT_OF_RANGE, value=text, low=low, high=high)
    return value
