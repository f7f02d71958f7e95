"""Sentences that tell of a contract's extension."""

from typing import NamedTuple

from bot.words.messages import cues
from bot.words.own.contracts import read_term, without_term
from bot.words.subjects.days import read_dated
from bot.words.values.text import fold, pattern
from engine.times import local, midnight

_DONE = pattern(
    r"\bhabe?\b[^,]*\bverlängert\b|^(?:vertrag )?verlängert\b|\bbleibe? (?:jetzt )?doch\b"
    r"|\b(?:i|ive|have) (?:just )?(?:extended|renewed)\b|^extended\b|\bstaying after all"
)
_UNDECIDED = pattern(r"angeboten|bietet|offered|automatisch|automatically|\bsich\b|\bitself\b")
_START = pattern(r"\b(?:ab|seit|from|since|starting) [^,]+")


class Extension(NamedTuple):
    months: int
    # The new term's first moment, if the text names its day.
    start: int | None


def read_extension(text: str, now: int) -> Extension | None:
    """ "Ich hab um 24 Monate verlängert, ab 15.3." A day without a year is the nearer one."""
    said = fold(text)
    if "?" in text or not _DONE.search(said) or _UNDECIDED.search(said):
        return None
    if cues.DENIED.search(pattern(r"^(?:nein|no)\b").sub("", said)):
        return None
    if not (months := read_term(f"{text} Laufzeit")):
        return None
    rests = [found[0].partition(" ")[2] for found in _START.finditer(without_term(text))]
    days = (read_dated(f"{lead} {rest}", now) for rest in rests for lead in ("seit", "ab"))
    time = min((day.time for day in days if day), key=lambda t: abs(t - now), default=None)
    return Extension(months, midnight(local(time).date()) if time else None)
