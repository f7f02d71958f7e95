"""The answer to "what does your phone show?": an amount or a volume, with a few words around it."""

from typing import NamedTuple

from bot.words.values.answers import read_amount, read_volume
from bot.words.values.text import fold, pattern

_AROUND = pattern(
    r"\b(?:es|da|das|mein|handy|zeigt|sagt|steht|sind|ist|kontostand|credit|hab|habe|ich|noch|nur|jetzt|gerade|so|etwa"
    r"|ca|übrig|drauf|guthaben|rest|frei|it|its|my|phone|shows|says|is|i|have|got|still|only|now"
    r"|about|left|remaining|balance|credit)\b[.:]?"
)
_NAMES_MONEY = pattern(r"guthaben|balance|credit")
_MONEY = pattern(r"guthaben|kontostand|geld|balance|credit|money")


class Shown(NamedTuple):
    amount: int | None = None
    kb: int | None = None


def read_shown(text: str, *, expects_volume: bool) -> Shown | None:
    """A figure without a unit is gigabytes if a volume is expected and no money is named."""
    if _NAMES_MONEY.search(fold(text)):
        expects_volume = False
    figure = _AROUND.sub(" ", fold(text)).strip(" ,.!")
    if not figure:
        return None
    expects_volume = expects_volume and not _MONEY.search(fold(text))
    has_unit = not figure[-1].isdigit() or not figure[0].isdigit()
    if (has_unit or not expects_volume) and (amount := read_amount(figure)) is not None:
        return Shown(amount=amount)
    kb = read_volume(figure if has_unit else f"{figure} gb")
    return Shown(kb=kb) if kb is not None and (expects_volume or figure[-1] in "be") else None
