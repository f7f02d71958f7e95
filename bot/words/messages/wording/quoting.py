"""Finds what the user wrote for a piece of the prepared text, so that replies quote only that."""

import re

from bot.words.messages.wording.dialect import standard
from bot.words.messages.wording.spelling import mend
from bot.words.values.numerals import with_digits
from bot.words.values.text import as_typed, fold

_RUN_MAX, _WORDS_MAX, _PIECES_MAX, _LENGTH_MAX = 4, 40, 8, 60
# Such as the "030 23125001 5:30" of a command, which has no words to make plain.
_ONLY_FIGURES = re.compile(r"[0-9:]+(?: [0-9:]+)*")


def prepared(text: str) -> str:
    """The text folded, in plain and mended words, with digits for number words."""
    if _ONLY_FIGURES.fullmatch(text):
        return text
    return with_digits(mend(standard(fold(text))))


def _source(piece: str, text: str) -> str:
    spelt = "".join(as_typed([piece], text))
    if spelt.lower() in text.lower():
        return spelt
    typed = text.split()[:_WORDS_MAX]
    for size in range(1, _RUN_MAX + 1):
        for start in range(len(typed) - size + 1):
            run = " ".join(typed[start : start + size])
            if piece.strip() in prepared(run):
                return run.strip(",.;?!")[:_LENGTH_MAX]
    return text[:_LENGTH_MAX]


def quotes_of(pieces: list[str], text: str) -> tuple[str, ...]:
    """For "1 min" it gives the "ne Minute" of the text. Each quote comes once."""
    distinct = list(dict.fromkeys(pieces))[:_PIECES_MAX]
    return tuple(dict.fromkeys(_source(piece, text) for piece in distinct))
