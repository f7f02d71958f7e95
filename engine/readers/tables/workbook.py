"""Picks the sheet of an XLSX, XLS or ODS workbook that holds the usage."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from engine.readers import limits
from engine.readers.cells.dates import has_day
from engine.readers.choices import OPTIONS, Choices, Role
from engine.readers.errors import Problem, Question, UsageError
from engine.readers.native.process import extracted
from engine.readers.tables.delimited import rejoined
from engine.readers.tables.headers import heading
from engine.readers.tables.table import Row, Table, find_table

_NAME_MAX = 40
_LIMITS = (
    limits.SHEETS_MAX,
    limits.RECORDS_MAX + 10_000,
    limits.COLUMNS_MAX,
    limits.WORKBOOK_CELL_CHARS_MAX,
)


class _Sheet(NamedTuple):
    rows: list[Row]
    # The columns whose clock times are all whole minutes, written as 5:30.
    clocks: list[int]


def workbook_table(data: bytes, type: str, choices: Choices) -> Table:
    sheets = _sheets(data, type)
    if not sheets:
        raise UsageError(Problem.EMPTY)
    if choices.sheet and choices.sheet not in sheets:
        expected = ", ".join(name[:_NAME_MAX] for name in sheets)
        raise UsageError(Problem.BAD_CHOICE, key="sheet", value=choices.sheet, expected=expected)
    names = [choices.sheet] if choices.sheet else sheets
    tables = {name: table for name in names if (table := _table(sheets[name].rows, choices))}
    if not tables:
        raise UsageError(Problem.NO_HEADER)
    dated = [name for name in tables if any(map(_is_dated, chain(*tables[name].sample)))]
    if len(dated) > 1:
        raise Question("sheet", dated)
    name = next(iter(dated or tables))
    return _with_durations(tables[name], sheets[name], choices)


def _sheets(data: bytes, type: str) -> dict[str, _Sheet]:
    sheets: dict[str, _Sheet] = {}
    # Equal cells share one string, which keeps a large file small in memory.
    shared: dict[str, str] = {}
    rows: list[Row] = []
    for item in extracted("workbook_cells", data, *_LIMITS, type=type):
        if isinstance(item, dict):
            sheets[item["sheet"]] = _Sheet(rows := [], item["clocks"])
        else:
            rows.append((item[0], list(map(shared.setdefault, item[1], item[1]))))
    return sheets


def _is_dated(cell: str) -> bool:
    return len(cell) > 5 and has_day(cell) and (not cell.isdigit() or len(cell) == 14)


def _table(rows: list[Row], choices: Choices) -> Table | None:
    if table := find_table(iter(rows), choices):
        return table
    if not rows or len(rows[0][1]) > 1:
        return None
    try:
        return rejoined(iter(rows), ";", choices)
    except UsageError as error:
        if error.problem is Problem.NO_HEADER:
            return None
        raise


def _with_durations(table: Table, sheet: _Sheet, choices: Choices) -> Table:
    """Settles durations in whole minutes, or leaves the user a question about them.

    A spreadsheet stores a typed 5:30 as five and a half hours, though minutes were meant. Few
    calls last an hour, so the usual length in the column tells which it is.
    """
    for index in sheet.clocks:
        named = heading(table.header[index] if index < len(table.header) else "")
        if named.role not in (Role.DURATION, Role.QUANTITY) or named.unit in ("clock", "hours"):
            continue
        cells = [row[index] for row in _with_clock(sheet, index)]
        are_short = sum(cell.startswith("0:") for cell in cells) * 2 > len(cells)
        chosen = choices.clock or choices.duration_unit
        unit = chosen or ("hours" if are_short else "minutes")
        if unit == "hours":
            for row in _with_clock(sheet, index):
                row[index] += ":00"
        if cells and not chosen:
            details = {"column": table.header[index], "value": cells[0], "unit": unit}
            table = table._replace(question=Question("clock", OPTIONS["clock"], None, **details))
    return table


def _with_clock(sheet: _Sheet, index: int) -> Iterator[list[str]]:
    for _, row in sheet.rows:
        if index < len(row) and row[index].count(":") == 1 and row[index][0].isdigit():
            yield row
