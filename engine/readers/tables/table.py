"""Finds the header among rows of cells, and takes out the columns that a reader wants."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from engine.readers.cells.figures import UNITS
from engine.readers.choices import Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, Question, UsageError
from engine.readers.limits import COLUMNS_MAX, RECORDS_MAX, ROWS_MAX
from engine.readers.tables.headers import heading, words
from engine.readers.usage_file import Skip
from engine.records import Record

Row = tuple[int, list[str]]

HEAD_ROWS = 60
_BATCH = 500
_TITLES_MAX = 100_000
_TOTALS_MAX = 1000
_DATED = re.compile(r"\d[./-]\d\d?[./-]\d")
_TOTAL = (
    r"(?:zwischen|gesamt|end|monats|tages)?summe|(?:ins)?gesamt\w*|(?:sub|grand)?totals?|sum"
    r"|uebertrag|rechnungsbetrag|endbetrag"
)
_UNIT_WORDS = {"hh", "mm", "ss", "tt", "dd", "jj", "jjjj", "yy", "yyyy", "in", "utc", *UNITS}


class Table(NamedTuple):
    """A row of column names, found at `line`, and the rows below it."""

    line: int
    header: list[str]
    # The first rows below the header; `rows` yields them too.
    sample: list[list[str]]
    rows: Iterator[Row]
    # Empty in a workbook.
    separator: str = ""
    # What a workbook's cells left open.
    question: Question | None = None

    @property
    def names(self) -> list[str]:
        return [heading(cell).name for cell in self.header]

    def positions(self, **names: str) -> dict[str, int]:
        """For each role, the first column with one of its space-separated names."""
        found = {name: index for index, name in reversed(list(enumerate(self.names)))}
        return {
            role: next(found[name] for name in wanted.split() if name in found)
            for role, wanted in names.items()
            if not found.keys().isdisjoint(wanted.split())
        }


def header_score(cells: list[str], choices: Choices) -> int:
    """How many roles the cells name; 0 if they cannot be a header."""
    if not 2 <= len(cells) <= COLUMNS_MAX:
        return 0
    roles: set[str | None] = {heading(cell).role for cell in cells if cell}
    names = {heading(cell).name for cell in cells if cell}
    roles.update(role for role, name in choices.columns.items() if heading(name).name in names)
    if cells[0].strip().lower() in ("tipo", "typ", "type", "soort") and len(cells) in (7, 8):
        roles.update(("kind", "date"))
    roles.discard(None)
    # "Datum;31.03.2026;Rufnummer;030…" in a bill's letterhead is no header.
    if len(roles) < 2 or any(re.match(r"\s*\+?\d[\d.:/ -]{5}", cell) for cell in cells):
        return 0
    return len(roles)


def find_table(rows: Iterator[Row], choices: Choices, separator: str = "") -> Table | None:
    head = list(islice(rows, HEAD_ROWS))
    scores = [header_score(cells, choices) for _, cells in head]
    if not any(scores):
        return None
    position = scores.index(max(scores))
    # Of a bill's sections, the first is the table, or its rows would be lost unseen.
    for index in range(position):
        if scores[index] > 2 and _DATED.search(" ".join(head[index + 1][1])[:500]):
            position = index
            break
    line, header = head[position]
    header = [" ".join(cell.split()) for cell in header]
    below = head[position + 1 :]
    if below and _are_units(below[0][1]):
        units = below.pop(0)[1]
        for index, unit in enumerate(units[: len(header)]):
            if unit.strip() and not heading(header[index]).unit:
                header[index] += f" ({unit.strip()})"
    return Table(line, header, [cells for _, cells in below], chain(below, rows), separator)


def _are_units(cells: list[str]) -> bool:
    """Short labels without a digit, of which one at least is a known unit."""
    found = {word for cell in cells for word in words(cell)}
    labels = all(len(cell) < 16 and not re.search(r"\d", cell) for cell in cells)
    return labels and not found.isdisjoint(_UNIT_WORDS - {"sms", "mms"})


class Columns(NamedTuple):
    """The cells of a table's records by role, with the line of each record."""

    lines: list[int]
    cells: dict[str, list[str]]
    headers: dict[str, str]

    def of(self, role: str) -> list[str]:
        return self.cells.get(role, [])

    def header(self, role: str) -> str:
        return self.headers.get(role, role)

    def feed(self, collector: Collector, read: Callable[[dict[str, str]], Record | Skip]) -> None:
        roles = list(self.cells)
        for line, *cells in zip(self.lines, *self.cells.values(), strict=True):
            collector.take(line, read, dict(zip(roles, map(str.strip, cells), strict=True)))


def select(
    table: Table,
    positions: dict[str, int],
    when: str,
    collector: Collector,
    *,
    ragged: bool = False,
) -> Columns:
    """Leaves out empty, title and sum rows. `when` is the role that holds the date."""
    columns = Columns(
        [], {role: [] for role in positions}, {r: table.header[i] for r, i in positions.items()}
    )
    width, key = len(table.header), positions[when]
    batch: list[list[str]] = []
    # Equal cells share one string, which keeps a large file small in memory.
    shared: dict[str, str] = {}

    def flush() -> None:
        if len(columns.lines) + collector.result.problem_count > RECORDS_MAX:
            raise UsageError(Problem.TOO_MANY_RECORDS)
        for role, index in positions.items():
            cells = list(map(itemgetter(index), batch))
            columns.cells[role] += cells if role == when else map(shared.setdefault, cells, cells)
        batch.clear()

    others = 0
    for line, row in table.rows:
        if len(row) != width or not row[key][:1].isdigit():
            if not any(row) or not _is_record(line, row, table, key, collector, ragged):
                others += 1
                if (
                    others > ROWS_MAX
                    or collector.result.skipped.get(Skip.TEXT_ROW, 0) > _TITLES_MAX
                ):
                    raise UsageError(Problem.TOO_MANY_RECORDS)
                continue
            row = row + [""] * (width - len(row))
        columns.lines.append(line)
        batch.append(row)
        if len(batch) == _BATCH:
            flush()
    flush()
    return columns


def _is_record(
    line: int, row: list[str], table: Table, key: int, collector: Collector, ragged: bool
) -> bool:
    if len(row) > COLUMNS_MAX:
        raise UsageError(Problem.TOO_WIDE, line)
    when = row[key].strip() if key < len(row) else ""
    if not when[:1].isdigit():
        filled = [cell for cell in row if cell.strip(" \t\xa0\x1a")]
        if not filled:
            return False
        titled = heading(when).role and header_score(row, collector.choices) > 2
        if titled and not _repeats(row, table.header):
            raise UsageError(Problem.SEVERAL_TABLES, line)
        if reason := _filler(when, filled, table.header[key]):
            collector.skip(reason)
            if reason is Skip.TOTAL_ROW and len(collector.total_rows) < _TOTALS_MAX:
                collector.total_rows.append(row)
            return False
    if not ragged and any(map(str.strip, row[len(table.header) :])):
        collector.problem(line, UsageError(Problem.EXTRA_CELLS))
        return False
    return True


def _repeats(row: list[str], header: list[str]) -> bool:
    return all(
        heading(cell).name.startswith(heading(again).name) and bool(again) >= bool(cell)
        for cell, again in zip(header, row, strict=False)
    )


def is_total(filled: list[str]) -> bool:
    """Whether a row with these filled cells gives a sum."""
    if not filled or _DATED.match(filled[0], 1):
        return False
    return any(re.fullmatch(_TOTAL, word) for cell in filled[:2] for word in words(cell)[:2])


def _filler(when: str, filled: list[str], header: str) -> Skip | None:
    if is_total(filled):
        return Skip.TOTAL_ROW
    if when.lstrip("\ufeff") == header or not any(re.search(r"[^\W_]", cell) for cell in filled):
        return Skip.TEXT_ROW
    alone = len(filled) == 1 and not re.search(r"\d:\d\d|^\s*[+\d]", filled[0][:200])
    return Skip.TEXT_ROW if alone else None
