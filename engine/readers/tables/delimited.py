"""CSV and its relatives, whatever the separator."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from engine.readers.choices import Choices
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import CELL_CHARS_MAX
from engine.readers.tables.table import HEAD_ROWS, Row, Table, find_table, header_score

_SEPARATORS = ",;\t|"
_HEAD_BYTES = 64 * 1024
# No UTF-8 text decodes to this, so only an open quote can keep it from being the last row.
_END = "\ud800"


def delimited_table(data: bytes, choices: Choices) -> Table:
    block = 2 * CELL_CHARS_MAX
    for start in range(0, len(data) - block, block):
        if data.find(b"\n", start, start + block) < 0 > data.find(b"\r", start, start + block):
            raise UsageError(Problem.TOO_LONG, data.count(b"\n", 0, start) + 1)
    head = data[:_HEAD_BYTES].decode(errors="ignore")
    lines = re.split(r"\r\n?|\n", head, maxsplit=HEAD_ROWS)[:HEAD_ROWS]
    declared = re.match(r'"?sep=(.)', head, re.IGNORECASE)
    candidates = _SEPARATORS + (declared[1] if declared and declared[1] not in '"\r\0 ' else "")
    score, separator = _best_separator(lines, candidates, choices)
    if not score:
        # A spreadsheet that expects another separator saves each line as one quoted cell.
        inner = [cells[0] for cells in _head_rows(lines, ";") if cells]
        if _best_separator(inner, candidates, choices)[0]:
            return rejoined(_rows(_lines(data), ";"), ";", choices)
    table = find_table(_rows(_lines(data), separator), choices, separator)
    if table is None:
        raise UsageError(Problem.NO_HEADER)
    return table


def rejoined(rows: Iterator[Row], joint: str, choices: Choices) -> Table:
    """The table whose lines a spreadsheet has put into its first column."""
    lines = (joint.join(cells).rstrip(joint) + "\n" for _, cells in rows)
    head = list(islice(lines, HEAD_ROWS))
    _, separator = _best_separator(head, _SEPARATORS, choices)
    table = find_table(_rows(chain(head, lines), separator), choices, separator)
    if table is None:
        raise UsageError(Problem.NO_HEADER)
    return table


def _best_separator(lines: list[str], candidates: str, choices: Choices) -> tuple[int, str]:
    scores = {
        separator: max(
            (header_score(cells, choices) for cells in _head_rows(lines, separator)), default=0
        )
        for separator in candidates
    }
    separator = max(scores, key=scores.__getitem__)
    return scores[separator], separator


def _head_rows(lines: list[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []


def _lines(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")


def _rows(lines: Iterator[str], separator: str) -> Iterator[Row]:
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and _END in cells[-1]:
                if cells != [_END]:
                    raise UsageError(Problem.OPEN_QUOTE, line)
                return
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise UsageError(
            Problem.OPEN_QUOTE if reader.line_num > line else Problem.TOO_LONG, line
        ) from None
