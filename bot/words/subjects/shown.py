"""The answer to "what does your phone show?": an amount or a volume, with a few words around it."""

from typing import NamedTuple

from bot.words.messages import cues
from bot.words.messages.replies import values_in
from bot.words.values.answers import read_amount, read_volume
from bot.words.values.dates import take_time
from bot.words.values.text import fold, pattern
from engine.times import HOUR

_AROUND = pattern(
    r"\b(?:es|da|das|mein|handy|zeigt|sagt|steht|sind|ist|kontostand|credit|hab|habe|ich|noch|nur|jetzt|gerade|so|etwa"
    r"|ca|übrig|drauf|guthaben|rest|frei|it|its|my|phone|shows|says|is|i|have|got|still|only|now"
    r"|about|left|remaining|balance|credit)\b[.:]?"
)
_LIKE_A_SUM = pattern(r"\d+[.,]\d\d")
# With these, a figure is money that moved or data that was used, and not what is left.
_MOVED = pattern(
    r"lad|top|charg|bank|buch|\btook|taken|paid|pay|zahl|\bput|added|bought"
    r"|kauf|brauch|used|kost|cost|need|warn"
    r"|bescheid|tell me|let me know|gesagt|told|\bsaid|\bafter\b"
)
_MONEY = pattern(r"guthaben|kontostand|geld|balance|credit|money")


class Shown(NamedTuple):
    amount: int | None = None
    kb: int | None = None


def read_shown(text: str, *, expects_volume: bool) -> Shown | None:
    """A figure without a unit is gigabytes if a volume is expected and no money is named.

    If it is then written like a sum, it may be either, and both are given.
    """
    figure = _AROUND.sub(" ", fold(text)).strip(" ,.!")
    if not figure:
        return None
    expects_volume = expects_volume and not _MONEY.search(fold(text))
    has_unit = not figure[-1].isdigit() or not figure[0].isdigit()
    if (has_unit or not expects_volume) and (amount := read_amount(figure)) is not None:
        return Shown(amount=amount)
    kb = read_volume(figure if has_unit else f"{figure} gb")
    if _LIKE_A_SUM.fullmatch(figure):
        return Shown(read_amount(figure), kb)
    return Shown(kb=kb) if kb is not None and (expects_volume or figure[-1] in "be") else None


def figure_shown(text: str, now: int) -> str | None:
    """The figure in "just looked, 7.40 I think", unless the sentence tells of something else."""
    said = fold(text)
    if _MOVED.search(said) or cues.HAPPENED.search(said.replace("checked", "")):
        return None
    figure = next(iter(values_in(text, now, None)), None)
    day = take_time(said, now).time
    return figure if day is None or abs(now - day) < HOUR else None
