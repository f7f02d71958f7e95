"""Sentences about what a provider has billed, and about a phone's instalments."""

from bot.words.messages import cues
from bot.words.values.dates import MONTH
from bot.words.values.numerals import with_digits
from bot.words.values.periods import day_until
from bot.words.values.quantities import money_of
from bot.words.values.text import any_of, fold, pattern

_LENGTH_MAX = 200
_BILLED = pattern(
    r"(?:rechnung|\bbill|invoice)\b\D{0,30}?€?(\d{1,4}(?:[.,]\d\d|(?= ?(?:€|euro))))(?![.,]?\d)"
)
_OF_ONE_BILL = any_of(
    rf"diesmal|diese[nm] monat|this (?:month|time)|{MONTH}"
    r"|was|war|kam|came|stehen|steht|statt|instead of"
)
_NO_TOTAL = any_of(r"davon|of (?:that|which|it)|cent|minute|jetzt immer|ab|from|wenn|if")
_A_MONTH = pattern(rf"\b(?:{MONTH})\b")
_PHONE = r"\b(?:handy|smartphone|i?phone|gerät|handset|raten?|handyraten?|instal+ments?)\b"
_ON_TOP = pattern(r"on top|\bextra\b|another|\bdazu\b|obendrauf|noch ?mal|zusätzlich")
_SUM = pattern(r"(?<![\d.,])(\d{1,3}(?:[.,]\d\d)?)(?![.,]?\d| ?(?:mon|gb|jahr|year))")
_RUNS = pattern(rf"{_PHONE} (?:\w+ ){{0,2}}(?:runs?|läuft|laufen|geht|gehen) |abbezahlt|paid off")
_FOR_MONTHS = pattern(r"\b(?:over|for|über|für) (\d\d) (?:months|monate)")


def _plain(text: str) -> str:
    return with_digits(fold(text)) if len(text) <= _LENGTH_MAX else ""


def billed_sum(text: str) -> int | None:
    """The sum in "my December bill was 52.47"."""
    found = _BILLED.search(said := _plain(text))
    is_one = _OF_ONE_BILL.search(said) and not _NO_TOTAL.search(said)
    return money_of(found[1]) if found and is_one else None


def month_named(text: str) -> str:
    found = _A_MONTH.search(_plain(text))
    return found[0] if found else ""


def instalment_on_top(text: str, fee: int) -> int | None:
    """The 18 € in "the phone is another 18 a month", beside which the `fee` may be named."""
    said = _plain(text)
    if not (pattern(_PHONE).search(said) and _ON_TOP.search(said)) or cues.QUESTION.search(said):
        return None
    sums = [amount for figure in _SUM.findall(said) if (amount := money_of(figure)) != fee]
    is_other = pattern(r"\d ?(?:gb|mb|min|cent)|einmal|once|upfront").search(said)
    return sums[0] if len(sums) == 1 and not is_other else None


def instalment_months(text: str) -> int | None:
    found = _FOR_MONTHS.search(_plain(text))
    return int(found[1]) if found else None


def instalments_until(text: str, now: int) -> int | None:
    said = _plain(text)
    if not (_RUNS.search(said) and pattern(_PHONE).search(said)) or cues.DENIED.search(said):
        return None
    return day_until(pattern(r"\b(?:im|in|am|on)\b").sub("bis", said), now)


def gives_a_reason(text: str) -> bool:
    """As "that was a call to Canada" does for a high bill. With a figure it may be an entry."""
    return bool(pattern(r"^(?:\w+,? ){0,2}(?:that|it|das|es) wa[sr]\w* [^\d?]*$").match(fold(text)))
