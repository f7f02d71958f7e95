"""Questions about how the last answer came to its figures."""

from collections.abc import Collection

from bot.words.messages import cues
from bot.words.values.quantities import money_of
from bot.words.values.text import any_of, fold, pattern
from engine.money import EURO

_LENGTH_MAX = 160
_FIGURE = pattern(r"(?<![\w.,])\d+(?:[.,]\d\d)?(?![.,]?\d| ?(?:[gm]b|min|sms|mon|tag|day|%))")
_SUM_SHOWN = pattern(r"(?<![\d.,])(\d+[.,]\d\d)\s€")
_WHY = any_of(r"wieso|warum|weshalb|woher|why|hä|was (?:sind|ist|heißt)|what (?:is|are)|whats")
_HOW = pattern(
    r"wie komms?t .*(?:da?rauf|auf|zustande)|wie .*(?:ge|be|er)rechne|wie rechnest du|rechne .*vor"
    r"|setzt sich .*zusammen|rechenweg|how (?:did|do) you (?:get|work|calculate|arrive|come)"
    r"|how (?:is|was) (?:that|it|this) (?:calculated|worked)|where .*comes? from"
    r"|show (?:me )?(?:the|your) (?:sums|maths?|working|calculation)|break (?:that|it) down"
    r"|over the (?:(?:two|2) years|24 months|whole term|term)|(?:über|auf) die (?:\w+ )?(?:laufzeit"
    r"|jahre|monate)"
)
_OBJECTS = pattern(r"\b(?:zahle?|pay)\b.*\d.* (?:nicht?|not|keine) €?\d")
_BARE_WHY = pattern(r"(?:(?:und|and|but|aber|hä) )?(?:wieso|warum|why|how come)(?: das| denn)?\W*")
_COUNTED = pattern(
    r"(?:schon|mit|da|auch)\b.* (?:drin|dabei|enthalten)|(?:ein|mit)(?:ge|be)rechnet|berücksichtigt"
    r"|(?:that|this|it|saving|figure)s? includ|(?:included|counted) in th|factored|already includ"
    r"|(?:did|have) you (?:count|includ)|\b(?:included|counted)\W*$|is that (?:with|after|before) "
)
_A_FEE = pattern(r"gebühr|anschluss|einmal|bereitstellung|\bfee|set[ -]?up|one[ -]off|activation")
_AND_THE_PHONE = pattern(r"(?:\w+ )?(?:und die \w*raten?|and the (?:phone|instal+ments?))\W*")
_OF_THE_PHONE = pattern(r"handy|phone|\brate\b|instal+ment")


def figures_in(answer: str) -> list[int]:
    return [amount for found in _SUM_SHOWN.findall(answer) if (amount := money_of(found))]


def asks_about(text: str, figures: Collection[int]) -> bool:
    """Whether it asks about one of the `figures`, or about the whole answer without naming any."""
    said = fold(text) if len(text) <= _LENGTH_MAX else ""
    first = _FIGURE.search(said)
    if _AND_THE_PHONE.fullmatch(said):
        return True
    if asks_if_fee_counts(text) or (asks_if_counted(said) and _OF_THE_PHONE.search(said)):
        return True
    named = {money_of(figure) for figure in _FIGURE.findall(said)}
    if _OBJECTS.search(said) and not named.isdisjoint(figures):
        return True
    if not first:
        return bool(_HOW.search(said) or _BARE_WHY.fullmatch(said))
    # People drop the cents.
    asked = money_of(first[0]) or 0
    is_shown = any(asked in (each, each - each % EURO) for each in figures)
    return is_shown and bool(_WHY.search(said) or _HOW.search(said) or asks_if_counted(said))


def asks_if_fee_counts(text: str) -> bool:
    said = fold(text) if len(text) <= _LENGTH_MAX else ""
    return asks_if_counted(said) and bool(_A_FEE.search(said))


def asks_if_counted(text: str) -> bool:
    said = fold(text)
    return bool(cues.QUESTION.search(said) and _COUNTED.search(said))
