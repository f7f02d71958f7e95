"""Reads the usage CSV: one record for each row."""

import re
from collections.abc import Callable
from itertools import chain, compress, repeat
from typing import Any

from engine.countries import COUNTRIES
from engine.money import EURO
from engine.readers.cells.dates import Dates, has_day
from engine.readers.cells.figures import CachedCells, Figures, decimal_mark, tidy
from engine.readers.cells.phones import lost_prefix, whole_digits, with_prefix
from engine.readers.choices import UNKNOWN_COUNTRY, Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import TARIFF_BYTES_MAX
from engine.readers.tables.headers import heading, words
from engine.readers.tables.table import Columns, Table, select
from engine.readers.tables.usage_csv import GUARD
from engine.readers.usage_file import Format, Note, UsageFile
from engine.records import (
    AMOUNT_MAX,
    COUNT_MAX,
    EVENT_KINDS,
    HOME,
    TIMED_KINDS,
    Kind,
    Record,
)

_NAMES = (*Record._fields, "chars")
_KINDS = {kind.value: kind for kind in Kind}
_FIGURES = ("seconds", "kb", "count", "chars", "amount", "charged")
_BATCH = 500
_SMS_CHARS = 160
_TEXT_MAX = 200
_YES = ("yes", "ja", "true", "wahr", "1")
_NO = ("", "no", "nein", "false", "falsch", "0")


def _names(table: Table) -> list[str]:
    return ["_".join(words(cell.partition("(")[0])) for cell in table.header]


def is_usage_csv(table: Table) -> bool:
    """Someone's own sheet may have `Time` and `Kind` too, but not our other columns."""
    names = _names(table)
    if "time" not in names or "kind" not in names:
        return False
    roles = {heading(cell).role for cell in table.header}
    if "date" in roles:
        index = names.index("time")
        if not any(has_day(row[index]) for row in table.sample if index < len(row)):
            return False
    if "seconds" in names or "kb" in names:
        return True
    return roles.isdisjoint(("duration", "volume", "quantity", "direction"))


def read_usage_rows(table: Table, choices: Choices) -> UsageFile:
    names = _names(table)
    for name in _NAMES:
        if names.count(name) > 1:
            raise UsageError(Problem.REPEATED_COLUMN, table.line, column=name)
    collector = Collector(Format.USAGE_CSV, choices)
    positions = {name: names.index(name) for name in _NAMES if name in names}
    columns = select(table, positions, "time", collector)
    # Between commas the format's own decimal point holds, unless a figure has a comma.
    cells = set(chain.from_iterable(map(columns.of, _FIGURES)))
    mark = decimal_mark(cells)
    if not mark and table.separator == "," and not any("," in cell for cell in cells):
        mark = "."
    units = {"seconds": "seconds", "kb": "kb"}
    figures = {n: Figures.of(columns.of(n), mark, choices, units.get(n, "")) for n in _FIGURES}
    rows = _Rows(columns, figures, collector)
    for start in range(0, len(columns.lines), _BATCH):
        rows.read(start, min(start + _BATCH, len(columns.lines)))
    collector.result.charged_step = figures["charged"].step
    return collector.finish()


class _Rows:
    """Converts a column at a time by look-ups, which is most of what makes `rate` fast."""

    def __init__(self, columns: Columns, figures: dict[str, Figures], collector: Collector) -> None:
        self._columns = columns
        self._collector = collector
        utc = heading(columns.header("time")).unit == "utc"
        self._dates = Dates(columns.of("time"), collector.choices.date_order, utc=utc)
        readers: dict[str, Callable[[str], Any]] = {
            "kind": _kind,
            "number": lambda text: _number(text, collector),
            "seconds": _optional(figures["seconds"].seconds),
            "kb": _optional(figures["kb"].kb),
            "count": _optional(figures["count"].count),
            "chars": _optional(lambda text: _parts(text, figures["chars"])),
            "country": _country,
            "network": lambda text: _text(text).lower(),
            "item": str,
            "amount": _optional(figures["amount"].money),
            "charged": _optional(figures["charged"].money),
            "since": _optional(self._dates.time),
            "settled": _flag,
            "fee_paid": _flag,
        }
        self._cached = {name: CachedCells(name, read) for name, read in readers.items()}

    def read(self, start: int, end: int) -> None:
        result = self._collector.result
        try:
            result.records += self._records(start, end)
            result.lines += self._columns.lines[start:end]
        except UsageError as error:
            if end - start == 1:
                error.details.setdefault("column", "time")
                self._collector.problem(self._columns.lines[start], error)
                return
            # Row by row, to tell the bad ones from the good.
            for index in range(start, end):
                self.read(index, index + 1)

    def _records(self, start: int, end: int) -> list[Record]:
        times = self._dates.times(self._columns.of("time")[start:end])
        values: dict[str, list[Any]] = {"time": times}
        for name, cached in self._cached.items():
            cells = self._columns.of(name)[start:end]
            values[name] = list(map(cached.__getitem__, cells)) or [cached[""]] * (end - start)
        kinds, seconds, sizes = values["kind"], values["seconds"], values["kb"]
        if None in compress(seconds, map(TIMED_KINDS.__contains__, kinds)):
            raise UsageError(Problem.MISSING_VALUE, column="seconds")
        if any(values["item"]) or not EVENT_KINDS.isdisjoint(kinds):
            values["item"] = list(map(_item, kinds, values["item"], values["amount"], sizes))
        values["seconds"] = [value or 0 for value in seconds]
        values["kb"] = [value or 0 for value in sizes]
        counts = zip(values["count"], values["chars"], strict=True)
        values["count"] = [count or parts or 1 for count, parts in counts]
        rows = zip(*(values[name] for name in Record._fields), strict=True)
        return list(map(tuple.__new__, repeat(Record), rows))


def _optional(read: Callable[[str], int]) -> Callable[[str], int | None]:
    return lambda text: read(text) if text.strip() else None


def _kind(text: str) -> Kind:
    if kind := _KINDS.get(tidy(text)):
        return kind
    if not text.strip():
        raise UsageError(Problem.MISSING_VALUE)
    raise UsageError(Problem.UNKNOWN_KIND, value=text, expected=", ".join(sorted(_KINDS)))


def _text(cell: str) -> str:
    text = cell[1:] if cell.startswith(GUARD) else cell.strip()
    if len(text) > _TEXT_MAX or (not text.isprintable() and re.search("[\0-\x1f\x7f-\x9f]", text)):
        raise UsageError(Problem.BAD_TEXT)
    return text


def _number(cell: str, collector: Collector) -> str:
    number = _text(cell)
    if cell.startswith(GUARD) or number[:1] in "0+":
        return number
    if number.startswith('="'):
        return number[1:].strip('"')
    number = whole_digits(number)
    if lost_prefix(number) and (restored := with_prefix(number)) != number:
        collector.note(Note.LEADING_ZEROS_RESTORED)
        return restored
    return number


def _parts(text: str, figures: Figures) -> int:
    return -(-figures.count(text, 0, COUNT_MAX * _SMS_CHARS) // _SMS_CHARS)


def _country(text: str) -> str:
    code = text.strip().upper() or HOME
    if code not in COUNTRIES and code != UNKNOWN_COUNTRY:
        raise UsageError(Problem.UNKNOWN_COUNTRY, value=text)
    return code


def _flag(text: str) -> bool:
    if tidy(text) not in _YES + _NO:
        raise UsageError(Problem.BAD_FLAG, value=text)
    return tidy(text) in _YES


def _item(kind: Kind, cell: str, amount: int | None, kb: int | None) -> str:
    """Also checks that an account event has what it needs."""
    if not cell and kind not in EVENT_KINDS:
        return cell
    if kind in (Kind.TOPUP, Kind.BALANCE):
        if amount is None:
            raise UsageError(Problem.MISSING_VALUE, column="amount")
        if kind is Kind.TOPUP and amount < 0:
            value, high = f"{amount / EURO:.2f}", AMOUNT_MAX // EURO
            raise UsageError(Problem.OUT_OF_RANGE, column="amount", value=value, low=0, high=high)
    elif kind is Kind.DATA_LEFT:
        if kb is None:
            raise UsageError(Problem.MISSING_VALUE, column="kb")
    elif kind in EVENT_KINDS - {Kind.BALANCE_UNKNOWN, Kind.RENEWAL_UNKNOWN} and not cell.strip():
        raise UsageError(Problem.MISSING_VALUE, column="item")
    if kind is Kind.TARIFF:
        text = cell.removeprefix(GUARD)
        if len(text.encode()) > TARIFF_BYTES_MAX or re.search("[\0-\x08\v\f\x0e-\x1f\x7f]", text):
            raise UsageError(Problem.BAD_TEXT, column="item")
        return text
    try:
        return _text(cell) if kind is Kind.SET else _text(cell).lower()
    except UsageError:
        raise UsageError(Problem.BAD_TEXT, column="item") from None
