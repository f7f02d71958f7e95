"""Picks the sheet of a workbook that holds the usage."""

from collections.abc import Iterator
from itertools import chain, islice

from engine.readers.archive import Archive
from engine.readers.limits import SHEETS_MAX, UNPACKED_MAX
from engine.readers.reading import Choices, Question, UsageError
from engine.readers.stamps import has_day
from engine.readers.tables.delimited import rejoined
from engine.readers.tables.ods import Ods
from engine.readers.tables.table import HEAD_ROWS, Row, Table, find_table
from engine.readers.tables.xlsx import Xlsx

_CELL_WEIGHT = 16
_NAME_MAX = 40


def workbook_table(archive: Archive, choices: Choices) -> Table:
    book = Xlsx(archive) if "xl/workbook.xml" in archive else Ods(archive)
    chosen = choices.sheet or ("" if book.has_one_sheet else _only_sheet(book, choices))
    names = []
    for name, rows in islice(book.sheets(), SHEETS_MAX):
        if chosen in ("", name.strip()):
            if table := _table(_bounded(rows), choices):
                return table
            raise UsageError("no-header")
        names.append(name[:_NAME_MAX])
    if not names:
        raise UsageError("empty")
    raise UsageError("bad-choice", key="sheet", value=chosen, expected=", ".join(names))


def _only_sheet(book: Xlsx | Ods, choices: Choices) -> str:
    headed, dated = [], []
    for name, rows in islice(book.sheets(), SHEETS_MAX):
        if table := _table(_bounded(rows), choices):
            headed.append(name.strip())
            if any(map(_is_dated, chain.from_iterable(table.sample))):
                dated.append(name.strip())
    if len(dated) > 1:
        raise Question("sheet", dated)
    if not headed:
        raise UsageError("no-header")
    return (dated or headed)[0]


def _bounded(rows: Iterator[Row]) -> Iterator[Row]:
    """A few bytes of a workbook can stand for many long cells."""
    left = UNPACKED_MAX
    for row in rows:
        left -= _CELL_WEIGHT * len(row[1]) + sum(map(len, row[1]))
        if left < 0:
            raise UsageError("unpacks-too-large")
        yield row


def _is_dated(cell: str) -> bool:
    return len(cell) > 5 and has_day(cell) and (not cell.isdigit() or len(cell) == 14)


def _table(rows: Iterator[Row], choices: Choices) -> Table | None:
    head = list(islice(rows, HEAD_ROWS))
    if table := find_table(chain(head, rows), choices):
        return table
    if not head or len(head[0][1]) > 1:
        return None
    try:
        return rejoined(chain(head, rows), ";", choices)
    except UsageError as error:
        if error.code == "no-header":
            return None
        raise
