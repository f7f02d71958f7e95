"""Sentences that speak of a top-up, although their figure is no top-up to enter today."""

import re
from typing import NamedTuple

from bot.words.meaning import Period
from bot.words.messages import cues
from bot.words.values import quantities
from bot.words.values.answers import read_amount
from bot.words.values.numerals import with_digits
from bot.words.values.periods import past_period
from bot.words.values.text import any_of, fold, pattern
from engine.times import DAY

_SUM = r"(?P<sum>€? ?\d+(?:[.,]\d\d?)?(?: ?(?:€|euros?|eur)(?: \d\d)?)?)"
_NOW = r"(?:jetzt|nun|wieder|noch|aktuell|now|currently)"
_HAS = r"(?:hat|habe?|haben|sind|sinds|ist|has|have|got|is|its|theres|are|shows|says|zeigt|sagt)"
_MONEY = r"(?:guthaben|kontostand|stand|balance|credit)"
_SCREEN = r"(?:app|phone|handy)"
_WHO = rf"(?:ich|er|sie|es|i|ive|he|she|hes|shes|it|there|(?:\w+ )?(?:{_MONEY}|{_SCREEN}))"
_HAS_NOW = pattern(
    rf"(?:[,.;:!-] | und | and )(?:und |and |so )?"
    rf"(?P<words>(?:(?:{_WHO}|{_HAS}|{_NOW}):? ){{1,6}}){_SUM}"
    r"(?: (?:drauf|guthaben|übrig|auf der karte|now|left|credit|on it|on there))*[ .!]*$"
)
_PUT_ON = pattern(r"\bput €? ?\d[\d.,]*(?: ?€| euros?)? (?:on|in)\b")
_STATES = any_of(rf"{_HAS}|{_MONEY}")
_BALANCE = any_of(_MONEY)
_FIGURE = pattern(r"\b\d+(?:[.,]\d\d?)?\b")
_LAST_TIME = any_of(r"zuletzt|letzte[ns]? mal|last(?! month| year)")
_ASKS_FOR_LIST = pattern(r"^(?:zeig|show|list|did|have i|habe? ich)")
_WARN = any_of(r"erinner\w*|warn\w*|remind|damit|bevor|so that|before")
_SWITCHED_OFF = any_of(
    r"abgeschaltet|deaktiviert|verfällt|(?:switched|turned|cut) off|deactivated|expires?"
)
_THE_SUM_IS_ON = pattern(
    rf"\b(?:die|the) {_SUM} (?:\w+ ){{0,3}}(?:drauf|da|angekommen|on|in|there|arrived)\b"
    r"|\b(?:sind|habe?)(?: ich)?(?: jetzt| nun)? die \d.* drauf\b"
)
_REMAINS = any_of(r"noch|übrig|still|left")
_MONTH_MIN = 27 * DAY


class BalanceAfter(NamedTuple):
    balance: int
    # The words about the top-up, if they have a figure of their own.
    top_up: str


def balance_after_top_up(text: str) -> BalanceAfter | None:
    """The balance in "Lena hat aufgeladen, sie hat jetzt 6,20"."""
    said = with_digits(fold(text))
    found = _HAS_NOW.search(said)
    if not found or not _STATES.search(found["words"]) or cues.QUESTION.search(said):
        return None
    # "I topped up, it is 15" names the top-up.
    if not (re.search(rf"\b{_NOW}\b|drauf|left|{_SCREEN}", found[0]) or _BALANCE.search(found[0])):
        return None
    before, amount = said[: found.start()], read_amount(found["sum"])
    doubtful = cues.DENIED.search(before) or cues.UNREAL.search(before)
    if amount is None or doubtful or not (cues.TOPPED_UP.search(before) or _PUT_ON.search(before)):
        return None
    return BalanceAfter(amount, before if _FIGURE.search(before) else "")


def may_have_arrived(text: str) -> bool:
    """Whether it is like "die 15 Euro sind jetzt drauf": the article points to a known top-up."""
    said = with_digits(fold(text))
    return bool(_THE_SUM_IS_ON.search(said)) and not _REMAINS.search(said)


def month_of_top_up(text: str, now: int) -> Period | None:
    """The past month in "Zuletzt aufgeladen habe ich im Februar, 15 Euro", which names no day."""
    said = with_digits(fold(text))
    if any(cue.search(said) for cue in (cues.QUESTION, cues.DENIED, cues.UNREAL, _ASKS_FOR_LIST)):
        return None
    if not cues.TOPPED_UP.search(said) or not (period := past_period(said, now)):
        return None
    tells = quantities.AMOUNT.search(said) or _LAST_TIME.search(said)
    return period if tells and period.start + _MONTH_MIN <= period.end <= now else None


def fears_expiry(text: str) -> bool:
    """Whether the writer wants to be kept from losing the SIM."""
    said = fold(text)
    return bool(_WARN.search(said) and _SWITCHED_OFF.search(said))
