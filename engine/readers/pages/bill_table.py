"""Rebuilds an itemised bill's table from the places of its words.

A bill repeats its header on each page and may have sections with other columns. All go into one
table, in which a row's line is its place among the document's lines.
"""

import re
from datetime import date
from typing import NamedTuple

from engine.readers.cells import terms
from engine.readers.cells.dates import has_day
from engine.readers.choices import Choices, Role
from engine.readers.pages.layout import Line, Word
from engine.readers.tables.headers import heading, words
from engine.readers.tables.table import HEAD_ROWS, Row, Table, header_score, is_total

_COLUMNS_MAX = 40
_CLOCK = re.compile(r"\d:\d\d")
_AMOUNT = re.compile(r"(?<![\d.,])(?:\d[\d.]{0,8},|\d+\.)\d{2,5}(?![\d.,])")
_SHORT_DAY = re.compile(r"(\d\d?)\.(\d\d?)\.(?!\d)")
_PAGE_NUMBER = re.compile(r"(?i)\b(?:seite|blatt|page) \d")
# The cells of a row that only single spaces part: a phone number, a figure with its unit, or words.
_SPACED_CELL = re.compile(
    r"[+0]\d+(?: [\dxX*]{3,}(?!\S))+|\S*\d\S*(?: (?:€|EUR|[kKMG]B|min|s|Uhr)(?!\S))?"
    r"|[^\d\s]+(?: [^\d\s]+(?!\S))*"
)
_KIND_TITLES = {
    "SMS": r"\bsms\b|kurznachricht|kurzmitteilung|text messages",
    "MMS": r"\bmms\b",
    "data": r"\bdaten(?:verbindung|nutzung|dienst|\b)|\bdata\b|internet",
    "call": r"gespraech|anruf|telefonie|sprachverbindung|\bcalls\b",
}
# Columns for what a section's title says of its rows.
_SECTION_KIND, _SECTION_ROAMING = "Kategorie", "Roaming"


class _Column(NamedTuple):
    left: float
    right: float
    name: str


class _Section(NamedTuple):
    kind: str = ""
    is_abroad: bool = False


def bill_table(lines: list[Line], choices: Choices) -> Table | None:
    found = _Rows(_latest_month(lines))
    for number, line in enumerate(lines, 1):
        if _is_header(line, choices):
            found.begin(line)
        elif len(line.phrases) == 1 and _is_header(spaced := _word_by_word(line), choices, 4):
            found.begin(spaced, is_aligned=False)
        else:
            found.take(number, line)
    if not found.has_usage:
        return None
    header = list(dict.fromkeys(name for _, cells in found.rows for name in cells))
    rows: list[Row] = [(n, [cells.get(name, "") for name in header]) for n, cells in found.rows]
    return Table(rows[0][0], header, [cells for _, cells in rows[:HEAD_ROWS]], iter(rows))


def _is_header(line: Line, choices: Choices, roles_min: int = 2) -> bool:
    cells = line.cells
    if len(cells) > _COLUMNS_MAX or re.search(r"\d[.:]\d", line.text):
        return False
    is_dated = any(heading(cell).role in (Role.DATE, Role.TIME) for cell in cells)
    return is_dated and header_score(cells, choices) >= roles_min


def _word_by_word(line: Line) -> Line:
    """A header whose names only single spaces part. A word that names no column joins the last."""
    phrases: list[list[Word]] = []
    for word in line.phrases[0]:
        if phrases and (not heading(word.text).role or re.match(r"[(\[]|EUR|€", word.text)):
            phrases[-1].append(word)
        else:
            phrases.append([word])
    return Line(line.page, phrases)


class _Rows:
    """Takes the lines in turn, and keeps those that are rows as cells by the columns' names."""

    def __init__(self, latest: date | None) -> None:
        self.rows: list[tuple[int, dict[str, str]]] = []
        self.has_usage = False
        self._latest = latest
        self._header: Line | None = None
        self._columns: list[_Column] = []
        # Sections may call one thing by different names; the first name stands for all.
        self._names: dict[tuple[Role, int, str], str] = {}
        self._is_aligned = True
        self._section = _Section()
        self._day = ""

    def begin(self, header: Line, *, is_aligned: bool = True) -> None:
        self._header, self._is_aligned = header, is_aligned
        phrases = zip(header.phrases, header.cells, strict=True)
        self._columns = [
            _Column(phrase[0].left, phrase[-1].right, text) for phrase, text in phrases
        ]

    def take(self, number: int, line: Line) -> None:
        header, self._header = self._header, None
        if not re.search(r"\d", line.text):
            if header and _continues(header, line, self._columns):
                below = zip(self._columns, _cells(line, self._columns), strict=True)
                self._columns = [c._replace(name=_joined(c.name, more)) for c, more in below]
            elif len(line.phrases) == 1:
                self._section = _titled(line.text, self._section)
        elif self._columns and (cells := self._row(line)):
            self.rows.append((number, cells))

    def _row(self, line: Line) -> dict[str, str] | None:
        names = self._column_names()
        texts = _cells(line, self._columns) if self._is_aligned else _in_order(line, len(names))
        cells = dict(zip(names, texts, strict=True))
        roles = {heading(name).role: name for name in reversed(names)}
        when = roles.get(Role.DATE) or roles.get(Role.TIME) or names[0]
        has_amount, has_clock = _AMOUNT.search(line.text), _CLOCK.search(line.text)
        if is_total(line.cells):
            return dict.fromkeys(names, "") | _total(line, cells, when, roles)
        day = _SHORT_DAY.sub(self._with_year, cells[when], count=1)
        # Some bills print each day once.
        if not day and _CLOCK.search(cells.get(roles.get(Role.TIME, ""), "")):
            day = self._day
        filled = sum(map(bool, cells.values()))
        if has_day(day) and (filled > 2 or has_amount or has_clock):
            if _PAGE_NUMBER.search(line.text):
                return None
            self._day, self.has_usage = day, True
        elif has_day(day) and filled == 1:
            self._day = day
            return None
        elif not (has_amount or has_clock) or (filled < 3 and not terms.skip_reason(line.text)):
            return None
        if self._section.kind:
            cells.setdefault(_SECTION_KIND, self._section.kind)
        if self._section.is_abroad and Role.COUNTRY not in roles:
            cells[_SECTION_ROAMING] = "yes"
        if not has_day(day) and terms.skip_reason(line.text):
            cells[_SECTION_KIND] = line.text
        return cells | {when: day}

    def _column_names(self) -> list[str]:
        names: list[str] = []
        for column in self._columns:
            _, role, tier, unit = heading(column.name)
            # Of the names for a kind, each tier has a meaning of its own.
            key = (role, tier * (role is Role.KIND), unit) if role else None
            name = self._names.setdefault(key, column.name) if key else column.name
            name = column.name if name in names else name
            names.append(f"{name} ({len(names) + 1})" if name in names else name)
        return names

    def _with_year(self, day: re.Match[str]) -> str:
        """A day without a year lies within the year before the bill's date."""
        if not self._latest:
            return day[0]
        is_later = int(day[2]) > self._latest.month
        return f"{day[0]}{self._latest.year - is_later}"


def _total(
    line: Line, cells: dict[str, str], when: str, roles: dict[Role | None, str]
) -> dict[str, str]:
    """A sum's label may run through the first columns, and its figure may stand right behind it."""
    figures = {name: cell for name, cell in cells.items() if _AMOUNT.search(cell)}
    column, amounts = roles.get(Role.CHARGED) or roles.get(Role.NET), _AMOUNT.findall(line.text)
    is_placed = any(role in roles and roles[role] in figures for role in (Role.CHARGED, Role.NET))
    if column and amounts and not is_placed:
        figures = {column: amounts[-1]}
    return figures | {when: next(cell for cell in line.cells if is_total([cell]))}


def _in_order(line: Line, count: int) -> list[str]:
    """With any other number of cells, all stay in the first, so that the row is reported."""
    cells: list[str] = _SPACED_CELL.findall(" ".join(line.cells))
    return cells if len(cells) == count else [line.text, *[""] * (count - 1)]


def _continues(header: Line, line: Line, columns: list[_Column]) -> bool:
    """Whether the line is the header's second one, rather than the title of a section."""
    above, first = header.phrases[0][0], line.phrases[0][0]
    is_close = line.page == header.page and first.middle - above.middle < 1.5 * above.height
    return is_close and (len(line.phrases) > 1 or first.left > columns[0].right)


def _joined(name: str, more: str) -> str:
    return f"{name[:-1]}{more}" if more and name.endswith("-") else f"{name} {more}".strip()


def _titled(title: str, section: _Section) -> _Section:
    """The section that begins with this title. Any other text changes nothing."""
    text = " ".join(words(title))
    kinds = [kind for kind, pattern in _KIND_TITLES.items() if re.search(pattern, text)]
    is_abroad = bool(re.search(r"roaming|\bim ausland|\baus dem ausland|while abroad", text))
    is_title = kinds or is_abroad or re.search(r"verbindungen|inland|national|domestic", text)
    if not is_title or len(text.split()) > 7 or title.endswith("."):
        return section
    kind = kinds[0] if len(kinds) == 1 else ""
    is_incoming = terms.direction(title) is terms.Direction.IN
    return _Section(f"{kind} incoming" if is_incoming else kind, is_abroad)


def _cells(line: Line, columns: list[_Column]) -> list[str]:
    cells: list[list[str]] = [[] for _ in columns]
    for phrase in line.phrases:
        # Cells that nearly touch look like one phrase, so each word goes below its own heading.
        places = [_below(word, columns) for word in phrase]
        place = next((p for p in places if p is not None), None)
        if place is None:
            whole = phrase[0]._replace(right=phrase[-1].right)
            place = max(range(len(columns)), key=lambda index: _overlap(whole, columns[index]))
        for word, own in zip(phrase, places, strict=True):
            place = place if own is None else own
            cells[place].append(word.text)
    # Cells that do not stand below their headings can still be counted off.
    is_complete = len(line.phrases) == len(columns) and has_day(line.cells[0])
    return line.cells if is_complete else [" ".join(cell) for cell in cells]


def _below(word: Word, columns: list[_Column]) -> int | None:
    overlaps = [_overlap(word, column) for column in columns]
    return overlaps.index(max(overlaps)) if max(overlaps) > 0 else None


def _overlap(word: Word, column: _Column) -> float:
    """Negative for the width of a gap between them."""
    return min(word.right, column.right) - max(word.left, column.left)


def _latest_month(lines: list[Line]) -> date | None:
    """The month of the latest whole date in the letterhead, which is about the bill's own."""
    head = " ".join(line.text for line in lines[:HEAD_ROWS])
    days = re.findall(r"\b(0[1-9]|[12]\d|3[01])\.(0[1-9]|1[0-2])\.(20\d\d)\b", head)
    return max((date(int(year), int(month), 1) for _, month, year in days), default=None)
