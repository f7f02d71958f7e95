"""The rows of an Excel workbook, streamed: a sheet is never laid out in memory."""

import re
from collections.abc import Iterator
from posixpath import join, normpath
from typing import NamedTuple

from engine.readers.archive import Archive
from engine.readers.errors import UsageError
from engine.readers.figures import UNITS
from engine.readers.limits import (
    CELL_CHARS_MAX,
    COLUMNS_MAX,
    RECORDS_MAX,
    ROWS_MAX,
    SHEETS_MAX,
    UNPACKED_WHOLE_MAX,
)
from engine.readers.tables.sheet_cells import clock_text, date_text, number_text
from engine.readers.tables.table import Row
from engine.readers.xml_stream import XmlStream
from engine.times import DAY

_BUILT_IN = {
    **dict.fromkeys(("14", "15", "16", "17"), "d"),
    **dict.fromkeys(("18", "20"), "h:mm"),
    **dict.fromkeys(("19", "21", "45", "46", "47"), "h:mm:ss"),
    "22": "d h:mm",
}
_DAYS_BEFORE_1904 = 1462
_LISTED_MAX = 100_000


class _Style(NamedTuple):
    day: bool = False
    clock: bool = False
    seconds: bool = False
    # A unit that only the format shows, as in 0.0 "MB".
    unit: str = ""


def _style(code: str) -> _Style:
    code = code[:200].partition(";")[0].lower()
    shown = "".join(re.findall(r'"([^"]*)"', code) or re.findall(r"\\(.)", code)).strip(" .")
    code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard', "", code)
    clock = "h" in code or "s" in code
    unit = f" {shown}" if shown in UNITS else ""
    return _Style("d" in code or "y" in code, clock, "s" in code, unit)


class _Listing(XmlStream):
    """The attributes of some elements, named as parent/child."""

    label = "XLSX"

    def __init__(self, archive: Archive, member: str, *paths: str) -> None:
        super().__init__()
        self.found: dict[str, list[dict[str, str]]] = {path: [] for path in paths}
        self._path: list[str] = [""]
        if member in archive:
            self.run(archive.chunks(member))

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._path[self.depth :] = [name]
        if (listed := self.found.get(f"{self._path[-2]}/{name}")) is not None:
            if len(listed) == _LISTED_MAX:
                raise UsageError("unpacks-too-large")
            listed.append({key.rpartition(":")[2]: value for key, value in attributes.items()})


class _Texts(XmlStream):
    """Gathers the characters of a cell or a shared string, without its reading aids."""

    label = "XLSX"

    def __init__(self) -> None:
        super().__init__()
        self.content = ""
        self.open = False
        self.phonetic = False

    def text(self, text: str) -> None:
        if self.open and not self.phonetic:
            self.content += text
            if len(self.content) > CELL_CHARS_MAX:
                raise UsageError("too-long")

    def taken(self) -> str:
        text, self.content = self.content, ""
        if "_x00" in text:
            return re.sub(r"_x00([0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text)
        return text


class _SharedStrings(_Texts):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []
        self._chars = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.open = name == "t"
        self.phonetic |= name == "rPh"

    def end(self, name: str) -> None:
        self.open = False
        if name == "rPh":
            self.phonetic = False
        elif name == "si":
            self._chars += len(self.content)
            self.strings.append(self.taken())
            if self._chars > UNPACKED_WHOLE_MAX or len(self.strings) > 4 * RECORDS_MAX:
                raise UsageError("unpacks-too-large")


class _Sheet(_Texts):
    def __init__(self, book: "Xlsx") -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._book = book
        self._cells: list[str] = []
        self._cell: dict[str, str] = {}
        self._line = self._column = self._count = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "c":
            self._cell = attributes
        elif name in ("v", "t"):
            self.open = True
        elif name == "row":
            number = attributes.get("r", "")[:9]
            self._line = int(number) if number.isdecimal() else self._line + 1
            self._cells, self._column = [], 0
            self._count += 1
            if self._count > ROWS_MAX:
                raise UsageError("too-many-records")
        elif name == "rPh":
            self.phonetic = True

    def end(self, name: str) -> None:
        self.open = False
        if name == "c":
            self._place()
        elif name == "row" and self._cells:
            self.rows.append((self._line, self._cells))
        elif name == "rPh":
            self.phonetic = False

    def _place(self) -> None:
        column = 0
        for letter in self._cell.get("r", "")[:4].rstrip("0123456789"):
            column = column * 26 + (ord(letter) & 31)
        self._column = column or self._column + 1
        if not self.content:
            return
        if self._column > COLUMNS_MAX:
            raise UsageError("too-wide", self._line)
        self._cells += [""] * (self._column - len(self._cells))
        self._cells[self._column - 1] = self._book.shown(self.taken(), self._cell)


class Xlsx:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        book = _Listing(archive, "xl/workbook.xml", "sheets/sheet", "workbook/workbookPr").found
        self._sheets = book["sheets/sheet"][:SHEETS_MAX]
        from_1904 = any(p.get("date1904") in ("1", "true") for p in book["workbook/workbookPr"])
        self._shift = _DAYS_BEFORE_1904 if from_1904 else 0
        path = "Relationships/Relationship"
        links = _Listing(archive, "xl/_rels/workbook.xml.rels", path).found[path]
        self._members = {
            link.get("Id"): normpath(join("/xl", link.get("Target", ""))).lstrip("/")
            for link in links
        }
        styles = _Listing(archive, "xl/styles.xml", "numFmts/numFmt", "cellXfs/xf").found
        own = {f.get("numFmtId", ""): f.get("formatCode", "") for f in styles["numFmts/numFmt"]}
        formats = {key: _style(code) for key, code in (_BUILT_IN | own).items()}
        self._styles = {
            str(index): formats.get(style.get("numFmtId", ""))
            for index, style in enumerate(styles["cellXfs/xf"])
        }
        shared = _SharedStrings()
        if member := archive.find("sharedstrings.xml"):
            shared.run(archive.chunks(member))
        self._strings = shared.strings

    @property
    def has_one_sheet(self) -> bool:
        return len(self._sheets) == 1

    def sheets(self) -> Iterator[tuple[str, Iterator[Row]]]:
        names = {
            self._members.get(sheet.get("id"), "").lower(): sheet.get("name", "")
            for sheet in self._sheets
            if sheet.get("state", "visible") == "visible"
        }
        for member, name in names.items():
            yield name, self._rows(member)

    def _rows(self, member: str) -> Iterator[Row]:
        sheet = _Sheet(self)
        for _ in sheet.steps(self._archive.chunks(member)):
            yield from sheet.rows
            sheet.rows.clear()

    def shown(self, value: str, cell: dict[str, str]) -> str:
        kind = cell.get("t", "n")
        if kind == "s":
            try:
                return self._strings[int(value)]
            except (ValueError, IndexError):
                raise UsageError("damaged", type="XLSX") from None
        if kind != "n":
            return value
        style = self._styles.get(cell.get("s", "0"))
        if not style:
            return number_text(value)
        if not (style.day or style.clock):
            return number_text(value) + style.unit
        try:
            days = float(value)
            # Past a year it is a date, whose format shows only the time of day.
            if days < 366:
                return clock_text(round(days * DAY), shows_seconds=style.seconds)
            return date_text(days + self._shift, shows_time=style.clock)
        except (ValueError, OverflowError):
            return value
