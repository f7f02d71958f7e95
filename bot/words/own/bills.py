"""Sentences about what a provider bills, and the credit that a new SIM comes with."""

from bot.words.own.contracts import LEAVES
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
_BILL = r"(?:rechnung|bill|invoice)"
_FINAL_BILL = pattern(
    rf"(?:schluss|end)(?:ab)?rechnung|(?:final|closing|allerletzte) (?:\w+ )?(?:{_BILL}|payment)"
    rf"|\b(?:will|wird)\b.*(?:last|letzte) {_BILL}|"
    rf"(?:last|letzte) (?:\w+ )?{_BILL} (?:going to|will|wird)"
    rf"|\b(?:kommt|kriege?|bekomme?) (?:ich |da |dann )*noch (?:eine|ne) {_BILL}"
)
_LAST_PAYMENT = pattern(
    rf"\b(?:last|letzten?) (?:\w+[ -])?(?:{_BILL}|payment|fee|debit|zahlung|abbuchung|rate)"
    r"|zum letzten mal|the last time"
)
_IN_THE_PAST = any_of(r"was(?= (?:my|the))|were|did|show|war(?:en)?|wurde|kam|stand|zeige?|hab\w*")
_NEXT_BILL = pattern(
    rf"\b(?:wie (?:hoch|teuer|viel)|wieviel|was|how (?:much|high|big)|what|whats)\b.*"
    rf"\b(?:nächsten?|kommenden?|next|upcoming) (?:phone |handy)?{_BILL}\b(?! date)"
)
_A_MONTH = pattern(rf"\b(?:{MONTH})\b")


def _plain(text: str) -> str:
    return with_digits(fold(text)) if len(text) <= _LENGTH_MAX else ""


def billed_sum(text: str) -> int | None:
    """The sum in "my December bill was 52.47"."""
    found = _BILLED.search(said := _plain(text))
    is_one = _OF_ONE_BILL.search(said) and not _NO_TOTAL.search(said)
    return money_of(found[1]) if found and is_one else None


def credit_on_new_sim(text: str) -> int | None:
    found = pattern(r"(\d+(?:[.,]\d\d)?) ?(?:€|euros?)? (?:credit|guthaben|drauf|on it|aufgeladen)")
    return money_of(said[1]) if (said := found.search(_plain(text))) else None


def month_named(text: str) -> str:
    found = _A_MONTH.search(_plain(text))
    return found[0] if found else ""


def gives_a_reason(text: str) -> bool:
    """As "that was a call to Canada" does for a high bill. With a figure it may be an entry."""
    return bool(pattern(r"^(?:\w+,? ){0,2}(?:that|it|das|es) wa[sr]\w* [^\d?]*$").match(fold(text)))


def asks_for_final_bill(text: str, *, is_ending: bool = False, is_over: bool = False) -> bool:
    """The "last bill" is the final one if the contract `is_over`, or by the tense `is_ending`."""
    said = fold(text)
    is_coming = (is_ending or LEAVES.search(said)) and not _IN_THE_PAST.search(said)
    return bool(((is_over or is_coming) and _LAST_PAYMENT.search(said)) or _FINAL_BILL.search(said))


def asks_for_next_bill(text: str) -> bool:
    """Whether it asks for the amount, and not for the day."""
    return bool(_NEXT_BILL.search(fold(text)))
