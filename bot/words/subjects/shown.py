"""The answer to "what does your phone show?": an amount or a volume, with a few words around it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from bot.words.messages.replies import values_in
from bot.words.values.answers import read_amount, read_volume
from bot.words.values.dates import take_time
from bot.words.values.numerals import with_digits
from bot.words.values.text import fold, pattern, words
from engine.times import HOUR

_AROUND = pattern(
    r"\b(?:es|da|das|mein|handy|zeigt|sagt|steht|sind|ist|kontostand|credit|hab|habe|ich|immer|bei|mir|stehen|noch|nur|jetzt|gerade|so|etwa"
    r"|ca|übrig|drauf|guthaben|rest|frei|it|its|my|phone|shows|says|is|i|have|got|still|only|now"
    r"|about|left|remaining|balance|credit)\b[.:]?"
)
# The article in "die 15 Euro sind jetzt drauf" points to a top-up.
_A_KNOWN_SUM = pattern(r"\b(?:die|the) €?\d")
_LIKE_A_SUM = pattern(r"\d+[.,]\d\d")
# A figure is taken for what is left without a tap only if no other words stand beside it.
_OF_A_READING = words("""
es da das der die dem den mein meine meinem meiner handy telefon app karte sim konto display auf in
ansage automat bei immer
im am an laut zeigt sagt steht stehen sind ist hab habe hat haben ich wir er sie mir noch nur jetzt
nun gerade grad eben heute aktuell momentan so etwa ca circa ungefähr knapp rund genau übrig drauf
rest frei verfügbar guthaben restguthaben kontostand stand geld daten datenvolumen volumen euro eur
cent gb mb gig gigs gigabyte geschaut nachgeschaut geguckt nachgeguckt nachgesehen geprüft glaub
glaube denke ja also ok okay hallo danke moment mal leider schon und
it its there theres the my his her phone card account screen on at according to shows showing says
is are i im ive we he she hes shes have has got still only now right currently today just about
around roughly exactly left remaining available balance credit money data euros cents bucks looked
müsste müssten dürfte dürften sollten sein vielleicht wohl schätze should must be maybe
probably guess like something approx um oder or
mine telephone actually meins meinem checked think yes yeah well hi thanks and
""")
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


def only_states(text: str, names: Iterable[str] = ()) -> bool:
    """Whether every word belongs to saying what is left, or to one of the `names`."""
    said = set(re.findall(r"[^\W\d]+", with_digits(fold(text))))
    named = {word + end for name in names for word in fold(name).split() for end in ("", "s")}
    return said <= _OF_A_READING | named and not _A_KNOWN_SUM.search(with_digits(fold(text)))


def figure_shown(text: str, now: int) -> str | None:
    """The figure in "just looked, 7.40 I think", unless the sentence tells of something else."""
    said = fold(text)
    if not only_states(text):
        return None
    figure = next(iter(values_in(text, now, None)), None)
    day = take_time(said, now).time
    return figure if day is None or abs(now - day) < HOUR else None
