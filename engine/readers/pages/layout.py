"""Puts words that have places into reading order: lines from the top, phrases from the left."""

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

# A gap of this part of the line's height is more than a space, also in a typewriter's font.
_PHRASE_GAP = 0.7


class Word(NamedTuple):
    left: float
    right: float
    # Measured from the top of the page.
    middle: float
    height: float
    text: str


class Line(NamedTuple):
    page: int
    # Words that only a space parts. In a table, each phrase is a cell.
    phrases: list[list[Word]]

    @property
    def cells(self) -> list[str]:
        return [" ".join(word.text for word in phrase) for phrase in self.phrases]

    @property
    def text(self) -> str:
        return "  ".join(self.cells)


def page_lines(words: Iterable[Word], page: int = 1) -> list[Line]:
    rows: list[list[Word]] = []
    for word in sorted(words, key=attrgetter("middle")):
        first = rows[-1][0] if rows else None
        if first and word.middle - first.middle < min(word.height, first.height) / 2:
            rows[-1].append(word)
        else:
            rows.append([word])
    return [Line(page, _phrases(row)) for row in rows]


def _phrases(row: list[Word]) -> list[list[Word]]:
    phrases: list[list[Word]] = []
    for word in sorted(row):
        last = phrases[-1][-1] if phrases else None
        if not last or word.left - last.right > min(word.height, last.height) * _PHRASE_GAP:
            phrases.append([word])
        # Bold type may be imitated by printing a word twice.
        elif word.text != last.text or word.left > last.right:
            phrases[-1].append(word)
    return phrases
