"""Reads the lines recognised in a screenshot: a balance, the data left, or the data used.

A screen has labels beside, above or below its figures, and adverts between them. Where it can be
read in two ways, both results are given, and the user picks one.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from bot.words.messages.readings import read_reading
from bot.words.values import quantities
from bot.words.values.text import fold, pattern


@dataclass(frozen=True)
class Screen:
    # What the balance and the data left may be: mostly one value or none.
    balances: tuple[int, ...] = ()
    kb_left: tuple[int, ...] = ()
    # Mobile data that the phone has counted, and over how many days, if it says so.
    kb_used: int | None = None
    days: int | None = None


class _Side(Enum):
    LEFT = auto()
    USED = auto()


class _Phrase(NamedTuple):
    text: str
    # The phrases before it, above it, below it and after it, as far as they hold no figure.
    labels: list[str]
    # The next one in its line or column, such as "von 10 GB".
    following: str


_BALANCE = pattern(r"(?<!start)(?<!start )(?<!start-)guthaben|kontostand|balance|credit")
_NO_BALANCE = pattern(
    r"aufl[ae]d|top.?up|\b(?:für|for|ab|unter|below|um|pro|per|mtl|inkl|mit|with|vom|start\w*)\b"
    r"|abbuch|preis|gebühr|\bfee|price|monat|month|bonus|geschenk|verbrauch"
)
_PROSE = pattern(r"beträgt|\b(?:sie haben|du hast|you have|balance is|guthaben ist)\b")
_SIDES = {
    _Side.LEFT: pattern(
        r"verfügbar|übrig|verbleib|\brest|\bnoch\b|\bfrei\b"
        r"|\bleft|remain|available"
    ),
    _Side.USED: pattern(
        r"verbrauch|genutzt|verwendet|\bused|nutzung|usage"
        r"|aktueller ?zeitraum|current ?period"
    ),
}
_NO_READING = pattern(
    r"€|\beur|buch|\bbook|\bbuy|kauf|weitere|extra|sicher|roaming|\beu\b|ausland|warn|limit\b"
    r"|wlan|wi-?fi|hotspot|\b(?:für|for|statt)\b"
)
_OF = pattern(rf"^(?:\w+ )?(?:von|of|/) ?(?:insgesamt )?(\d[\d.,]*) ?({quantities.VOLUME_UNIT})\b")
_FIGURE = pattern(rf"(?<![\d.,])(\d[\d.,]*) ?({quantities.VOLUME_UNIT}\b)?")
_PHONES_PAGE = pattern(
    r"datennutzung|datenverbrauch|mobile ?daten|data ?usage|(?:mobile|cellular) ?data"
    r"|zeitraum|period"
)
_WIFI_PAGE = pattern(r"(?:wlan|wi-?fi)[ -]?(?:daten|data|nutzung|usage)")
_MONTHS = [
    "jan",
    "feb",
    "mar|mrz",
    "apr",
    "mai|may",
    "jun",
    "jul",
    "aug",
    "sep",
    "okt|oct",
    "nov",
    "dez|dec",
]
_DAYS_MAX = 3660
_MONTH = rf"({'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = rf"(?:(\d\d?)\. ?(\d\d?)\.|(\d\d?)\.? ?{_MONTH}|{_MONTH} (\d\d?)\b,?)(?: ?(20\d\d))?"
_RANGE = re.compile(rf"\b(?:{_DAY}|(\d\d?)\.?) ?(?:-|bis|to) ?(?:{_DAY}|(\d\d?)\b)")
_RESET = pattern(rf"(?:zurückgesetzt|reset|seit|since)\D{{0,8}}?{_DAY}")


def read_screen(lines: Sequence[Sequence[str]], today: date) -> Screen:
    """`lines` are the screen's lines from the top, each with its phrases from the left."""
    rows = [[_tidy(phrase) for phrase in line] for line in lines]
    phrases, text = list(_phrases(rows)), " ".join(" ".join(row) for row in rows)
    balances = _balances(phrases)
    if _PROSE.search(text) and (said := read_reading(text)) and said.amount is not None:
        balances = [said.amount]
    left, used = _volumes(phrases)
    if left or balances:
        return Screen(tuple(dict.fromkeys(balances)), tuple(dict.fromkeys(left)))
    is_wifi = any(_WIFI_PAGE.search(" ".join(row)) for row in rows[:3])
    if used and _PHONES_PAGE.search(text) and not is_wifi:
        # The total stands above the single apps.
        return Screen(kb_used=used[0], days=_days(text, today))
    return Screen()


def read_days(text: str, today: date) -> int | None:
    """The answer to "over how long?": a number of days, a span such as "3 Monate", or a date."""
    text = fold(text)
    if text.isdecimal():
        return int(text) if 0 < int(text) <= _DAYS_MAX else None
    if found := quantities.DAYS.search(text):
        return quantities.days_of(found)
    return _days(f"seit {text}", today)


def _tidy(phrase: str) -> str:
    """Recognition drops spaces, and takes a 0 within a figure for the letter."""
    phrase = re.sub(r"(?<=[\d,.])[Oo](?=[\d,. ]|$)|\b[Oo](?=[,.]\d)", "0", phrase)
    phrase = re.sub(r"(?<=\d[,.]) (?=\d\d? ?(?:€|EUR|[GM]B))", "", phrase)
    return fold(re.sub(r"(?<=\d)(?=[^\W\d])|(?<=[a-z]{2})(?=\d)|(?<=[GM]B)(?=[a-zü])", " ", phrase))


def _phrases(rows: list[list[str]]) -> Iterator[_Phrase]:
    def near(row: int, column: int, width: int) -> list[str]:
        """Tiles side by side give lines with equally many phrases."""
        other = rows[row] if 0 <= row < len(rows) else []
        return other[column : column + 1] if len(other) == width else other

    for index, row in enumerate(rows):
        for column, text in enumerate(row):
            above, below = (near(index + step, column, len(row)) for step in (-1, 1))
            before, after = row[max(column - 1, 0) : column], row[column + 1 : column + 2]
            # A label in the same line is the figure's own, as in a list of settings.
            own = [label for label in before if not re.search(r"\d", label)]
            labels = own or [label for label in above + below + after if not _has_figure(label)]
            following = next((p for p in after + below if _OF.match(p)), "")
            yield _Phrase(text, labels, following)


def _has_figure(text: str) -> bool:
    return bool(quantities.AMOUNT.search(text) or quantities.VOLUME.search(text))


def _balances(phrases: list[_Phrase]) -> list[int]:
    balances = []
    for text, labels, _ in phrases:
        found = list(quantities.AMOUNT.finditer(text))
        if len(found) != 1 or (amount := quantities.amount_of(found[0])) is None:
            continue
        is_bare = len(text) - len(found[0][0]) < 3
        named = labels if is_bare else [text]
        if any(_BALANCE.search(label) and not _NO_BALANCE.search(label) for label in named):
            balances.append(amount)
    return balances


def _volumes(phrases: list[_Phrase]) -> tuple[list[int], list[int]]:
    """What may be left, and what is said to be used."""
    sure: dict[_Side, list[int]] = {_Side.LEFT: [], _Side.USED: []}
    between: list[int] = []
    either: list[int] = []
    for phrase in phrases:
        if not (figures := _part_and_whole(phrase)):
            continue
        part, whole = figures
        own = f"{phrase.text} {phrase.following}"
        said = [own] if _sides([own]) else phrase.labels
        if _NO_READING.search(" ".join([own, *phrase.labels[:1]])):
            continue
        sides = _sides(said)
        if whole is not None and len(sides) == 1:
            sure[_Side.LEFT].append(part if _Side.LEFT in sides else whole - part)
        elif whole is not None:
            either += part, whole - part
        elif len(sides) == 1:
            sure[sides.pop()].append(part)
        elif sides:
            between.append(part)
    # A figure between "used" and "left" has the label that the other figure has not.
    return sure[_Side.LEFT] or either or between, sure[_Side.USED]


def _sides(texts: list[str]) -> set[_Side]:
    # "Noch 12 Tage" is about the period.
    text = re.sub(r"noch \d+ tage?|\d+ (?:tage?|days?) \w+", "", " ".join(texts))
    return {side for side, words in _SIDES.items() if words.search(text)}


def _part_and_whole(phrase: _Phrase) -> tuple[int, int | None] | None:
    """The phrase's volume, and the volume that it is said to be a part of."""
    if _OF.match(phrase.text) and not phrase.text[0].isdigit():
        return None
    for found in _FIGURE.finditer(phrase.text):
        rest = f"{phrase.text[found.end() :]} {phrase.following}".strip()
        whole = _OF.match(rest)
        if not (unit := found[2] or (whole and whole[2])):
            continue
        part, total = quantities.kb_of(found[1], unit), whole and quantities.kb_of(*whole.groups())
        return None if part is None or (total is not None and part > total) else (part, total)
    return None


def _days(text: str, today: date) -> int | None:
    """How many days the phone has counted, up to today."""
    if found := _RANGE.search(text):
        first, last = _day(found.groups()[:7]), _day(found.groups()[8:15])
        # "1.–30. Nov." and "Nov 1 – 30" name the month once.
        first = first or (last and (0, last[1], int(found[8])))
        last = last or (first and (0, first[1], int(found[16])))
    elif found := _RESET.search(text):
        first, last = _day(found.groups()), (today.year, today.month, today.day)
    else:
        return None
    if first and last:
        with suppress(ValueError):
            year = first[0] or today.year - (first[1:] > (today.month, today.day))
            start = date(year, *first[1:])
            end = date(last[0] or year + (last[1:] < first[1:]), *last[1:])
            return max((min(end, today) - start).days + 1, 0) or None
    return None


def _day(groups: Sequence[str | None]) -> tuple[int, int, int] | None:
    """The year (0 if none is given), month and day of a match of `_DAY`."""
    day, name = groups[0] or groups[2] or groups[5], groups[3] or groups[4] or ""
    if not day:
        return None
    month = groups[1] or next(n for n, names in enumerate(_MONTHS, 1) if name in names)
    return int(groups[6] or 0), int(month), int(day)
