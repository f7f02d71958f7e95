"""A count beside a sum, in folded text with digits: "2 Karten à 15 €", "6 x 7.99", "10 twice"."""

from decimal import Decimal

from bot.words.values.text import any_of, pattern

_EACH = r"€?(?P<each>\b\d{1,3}(?:[.,]\d\d)?)(?:er)?(?: ?(?:€|euros?|eur))?"
_CARDS = r"(?:\w*(?:karten|bons)|gutscheine|codes|cards|vouchers|top-? ?ups|aufladungen)"
_COUNT_FIRST = pattern(
    r"(?<![\d.,])\b(?P<times>[2-9]|[1-3]\d) ?(?:(?:x|×|mal|times|\*) ?(?:je )?"
    rf"|{_CARDS} (?:a|je|zu(?: je)?|(?:mit|für|über) je(?:weils)?|of|at|@) "
    rf"| (?=\S+ ?\S* (?:{_CARDS}|passes)))" + _EACH.replace(r"\b", "")
)
_SUM_FIRST = pattern(
    rf"{_EACH},? (?:(?:\w*geladen|on),? )?(?:x ?(?=\d)|(?=\d ?(?:mal|times|x)\b))(?P<times>[2-9])"
    r"(?: ?(?:mal|times|x))?(?=\W*$| (?:\w*geladen|today|yesterday|heute|gestern|for|für|to|auf))"
)
_ONE_OF_THEM = any_of(r"(?:nur|erst|only) (?:eine?n?|1)|davon|of them")
TIMES = pattern(r"(?<![\d.,])\b(?:[2-9]|[1-9]\d) ?(?:mal\b|times\b|[x×](?![a-z]))|\bx ?[2-9]\b")


def multiplied(text: str) -> str:
    """The text with the product in place of a sum and its count."""
    found = _COUNT_FIRST.search(text) or _SUM_FIRST.search(text)
    if not found or _ONE_OF_THEM.search(text):
        return text
    euros = int(found["times"]) * Decimal(found["each"].replace(",", "."))
    return text.replace(found[0], f"{euros} € ")
