"""Picks the sheet of a workbook that holds the usage."""

from collections.abc import Iterator
from itertools import chain, islice

from engine.usage.archive import Archive
from engine.usage.delimited import rejoined
from engine.usage.limits import SHEETS_MAX
from engine.usage.ods import Ods
from engine.usage.reading import Choices, Question, UsageError
from engine.usage.stamps import has_day
from engine.usage.table import HEAD_ROWS, Row, Table, find_table
from engine.usage.xlsx import Xlsx


def workbook_table(archive: Archive, choices: Choices) -> Table:
    book = Xlsx(archive) if "xl/workbook.xml" in archive else Ods(archive)
    chosen = choices.sheet
    if not chosen:
        headed, dated = [], []
        for name, rows in islice(book.sheets(), SHEETS_MAX):
            if table := _table(rows, choices):
                headed.append(name)
                if any(map(_is_dated, chain.from_iterable(table.sample))):
                    dated.append(name)
        if len(dated) > 1:
            raise Question("sheet", dated)
        if not headed:
            raise UsageError("no-header")
        chosen = (dated or headed)[0]
    names = []
    for name, rows in islice(book.sheets(), SHEETS_MAX):
        if name.strip() == chosen.strip():
            if table := _table(rows, choices):
                return table
            raise UsageError("no-header")
        names.append(name)
    raise UsageError("bad-choice", key="sheet", value=chosen, expected=", ".join(names)[:200])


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
