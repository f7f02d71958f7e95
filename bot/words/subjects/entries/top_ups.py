"""Sentences that speak of a top-up, although their figure is no top-up to enter today."""

import re

from bot.words.meaning import Period, Vocabulary
from bot.words.messages import cues
from bot.words.messages.sentence import read_sentence
from bot.words.subjects.shown import only_states
from bot.words.values import quantities
from bot.words.values.numerals import with_digits
from bot.words.values.spans import span_in
from bot.words.values.text import any_of, fold, pattern
from engine.times import DAY

_LAST_CLAUSE = pattern(r"(.+)(?:[,.;:!-] | und | and | so | also )(.*\d.*)")
_MONEY = r"guthaben|\w*stand|balance|credit"
_HAS_NOW = any_of(rf"jetzt|nun|noch|aktuell|now|currently|drauf|left|app|phone|handy|{_MONEY}")
# Nobody tops up a sum with cents.
_STATES = any_of(rf"ha[tbsv]e?n?|got|sind|ist?|its|are|shows|says|zeigt|sagt|{_MONEY}|\d+[.,]\d\d")
_PUT_ON = pattern(r"\bput €? ?\d")
_LAST_TIME = any_of(r"zuletzt|letzte[ns]? mal|last(?! month| year)")
_ASKS_FOR_LIST = pattern(r"^(?:zeig|show|list|did|have i|habe? ich)")
_WARN = any_of(r"erinner\w*|warn\w*|remind|damit|bevor|so that|before")
_SWITCHED_OFF = any_of(
    r"abgeschaltet|deaktiviert|verfällt|(?:switched|turned|cut) off|deactivated|expires?"
)
_MONTH_MIN = 27 * DAY


def balance_after_top_up(text: str) -> tuple[int, str] | None:
    """The balance in "15 aufgeladen, jetzt sind es 21", and the top-up's words if it has a sum."""
    found = _LAST_CLAUSE.fullmatch(with_digits(fold(text)))
    if not found or cues.QUESTION.search(found[0]):
        return None
    before, state = found.groups()
    is_told = cues.TOPPED_UP.search(before) or _PUT_ON.search(before)
    if not is_told or cues.DENIED.search(before) or cues.UNREAL.search(before):
        return None
    # "I topped up, it is 15" names the top-up.
    is_state = _HAS_NOW.search(state) and _STATES.search(state) and only_states(state)
    amount = read_sentence(state, 0, Vocabulary()).amount if is_state else None
    return None if amount is None else (amount, before if re.search(r"\d", before) else "")


def month_of_top_up(text: str, now: int) -> Period | None:
    """The past month in "Zuletzt aufgeladen habe ich im Februar, 15 Euro", which names no day."""
    said = with_digits(fold(text))
    if any(cue.search(said) for cue in (cues.QUESTION, cues.DENIED, cues.UNREAL, _ASKS_FOR_LIST)):
        return None
    if not cues.TOPPED_UP.search(said) or not (period := span_in(said, now)):
        return None
    tells = quantities.AMOUNT.search(said) or _LAST_TIME.search(said)
    return period if tells and period.start + _MONTH_MIN <= period.end <= now else None


def fears_expiry(text: str) -> bool:
    """Whether the writer wants to be kept from losing the SIM."""
    said = fold(text)
    return bool(_WARN.search(said) and _SWITCHED_OFF.search(said))
