"""The rows of an OpenDocument workbook, streamed: repeated cells are counted, not laid out."""

import re
from collections.abc import Iterator
from itertools import groupby

from engine.readers.archive import Archive
from engine.readers.errors import UsageError
from engine.readers.figures import UNITS
from engine.readers.limits import CELL_CHARS_MAX, COLUMNS_MAX, RECORDS_MAX, ROWS_MAX, UNPACKED_MAX
from engine.readers.tables.sheet_cells import clock_text, number_text
from engine.readers.tables.table import Row
from engine.readers.xml_stream import XmlStream

_CELLS = ("table-cell", "covered-table-cell")
_SPACING = {"tab": "\t", "line-break": "\n"}
_DURATION = r"P(?:(\d{1,4})D)?T(?:(\d{1,7})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d+)?)S)?"


def _times(attributes: dict[str, str], name: str) -> int:
    text = attributes.get(name, "")[:12]
    return max(int(text), 1) if text.isdecimal() else 1


class _Content(XmlStream):
    label = "ODS"

    def __init__(self) -> None:
        super().__init__()
        # The sheet's name, the first line, how often the row repeats, and its cells.
        self.rows: list[tuple[str, int, int, list[str]]] = []
        self._sheet = ""
        self._line = self._repeats = self._count = self._chars = self._blanks = 0
        self._cells: list[str] = []
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        self._cell_chars = 0
        self._cell_depth = self._paragraph_depth = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._paragraph_depth:
            if name == "s":
                self.text(" " * min(_times(attributes, "text:c"), CELL_CHARS_MAX))
            self.text(_SPACING.get(name, ""))
        elif self._cell_depth:
            # Deeper paragraphs belong to a comment or a drawing.
            if name == "p" and self.depth == self._cell_depth + 1:
                self._paragraph_depth = self.depth
                self.text("\n" if self._paragraphs else "")
        elif name in _CELLS:
            self._cell, self._cell_depth = attributes, self.depth
            self._paragraphs, self._cell_chars = [], 0
        elif name == "table-row":
            self._repeats = _times(attributes, "table:number-rows-repeated")
            self._cells, self._blanks = [], 0
        elif name == "table":
            self._sheet, self._line = attributes.get("table:name", ""), 1
        elif self.depth == 3 and name in ("text", "presentation", "drawing"):
            raise UsageError("unsupported", type="Office")

    def text(self, text: str) -> None:
        if self._paragraph_depth:
            self._paragraphs.append(text)
            self._cell_chars += len(text) or 1
            self._chars += len(text)
            if self._cell_chars > CELL_CHARS_MAX:
                raise UsageError("too-long", self._line)
            if self._chars > UNPACKED_MAX // 4:
                raise UsageError("unpacks-too-large")

    def end(self, name: str) -> None:
        if self.depth < self._paragraph_depth:
            self._paragraph_depth = 0
        elif self.depth < self._cell_depth:
            self._cell_depth = 0
            self._place(_shown("".join(self._paragraphs), self._cell))
        elif name == "table-row" and not self._cell_depth:
            if self._cells:
                self._count += self._repeats
                if self._repeats > RECORDS_MAX or self._count > ROWS_MAX:
                    raise UsageError("too-many-records")
                self.rows.append((self._sheet, self._line, self._repeats, self._cells))
            self._line += self._repeats

    def _place(self, text: str) -> None:
        repeats = _times(self._cell, "table:number-columns-repeated")
        if not text:
            self._blanks += repeats
            return
        if len(self._cells) + self._blanks + repeats > COLUMNS_MAX:
            raise UsageError("too-wide", self._line)
        self._cells += [""] * self._blanks + [text] * repeats
        self._blanks = 0


def _shown(text: str, cell: dict[str, str]) -> str:
    kind = cell.get("office:value-type")
    if kind in ("float", "currency", "percentage") and "office:value" in cell:
        if re.fullmatch(r"0[0-9]{4,}", text):
            return text
        unit = text.rpartition(" ")[2].lower()
        return number_text(cell["office:value"]) + (f" {unit}" if unit in UNITS else "")
    if kind == "date":
        return cell.get("office:date-value", text)
    if kind == "time" and (found := re.fullmatch(_DURATION, cell.get("office:time-value", ""))):
        days, hours, minutes, seconds = map(float, found.groups("0"))
        total = round(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
        as_hours = text.lstrip("0") == clock_text(total, shows_seconds=False).lstrip("0")
        return clock_text(total, shows_seconds=not as_hours)
    if kind == "boolean":
        return cell.get("office:boolean-value", text)
    return text or cell.get("office:string-value", "")


class Ods:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        manifest = "META-INF/manifest.xml"
        if manifest in archive and b"encryption-data" in next(archive.chunks(manifest), b""):
            raise UsageError("encrypted")

    @property
    def has_one_sheet(self) -> bool:
        """Searching the bytes is far quicker than parsing the sheets twice."""
        tag, count, tail = b":table ", 0, b""
        for chunk in self._archive.chunks("content.xml"):
            count += (tail + chunk).count(tag)
            tail = chunk[1 - len(tag) :]
        return count == 1

    def sheets(self) -> Iterator[tuple[str, Iterator[Row]]]:
        for name, rows in groupby(self._rows(), key=lambda row: row[0]):
            yield name, (row for _, row in rows)

    def _rows(self) -> Iterator[tuple[str, Row]]:
        content = _Content()
        for _ in content.steps(self._archive.chunks("content.xml")):
            for sheet, line, repeats, cells in content.rows:
                for offset in range(repeats):
                    yield sheet, (line + offset, cells)
            content.rows.clear()
