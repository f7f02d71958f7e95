"""Sentences about what a provider has billed."""

from bot.words.values.dates import MONTH
from bot.words.values.numerals import with_digits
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


def gives_a_reason(text: str) -> bool:
    """As "that was a call to Canada" does for a high bill. With a figure it may be an entry."""
    return bool(pattern(r"^(?:\w+,? ){0,2}(?:that|it|das|es) wa[sr]\w* [^\d?]*$").match(fold(text)))
