"""The price of a use that is repeated: "3 Anrufe à 4 Minuten", "5 min every day for a week"."""

from dataclasses import replace

from bot.words.meaning import Meaning
from bot.words.messages import lexicon
from bot.words.messages.sentence import Sentence
from bot.words.values.text import any_of
from engine.records import HOME

_TIMES_MAX = 100
_MONTH_DAYS = 30
_EACH = any_of(r"a \d\S*|je|jeweils|\d ?mal|\d ?x|each|(?:calls|anrufe|gespräche) (?:of|von|zu)")
_DAILY = any_of(r"täglich|daily|(?:jeden|pro|every|each|per) (?:tag|abend|day|evening|night)")
_MONTH = any_of(r"monat\w*|month\w*")
_IN_ALL = any_of(r"insgesamt|in (?:all|total)|altogether")


def repeated(sentence: Sentence) -> Meaning | None:
    """None unless it says how often. A daily use abroad is a trip."""
    one, count = sentence.priced, sentence.scan.count
    if one.usage.seconds and count and len(one.doubts) == 1 and sentence.says(_EACH):
        times = 0 if sentence.says(_IN_ALL) else count
    elif sentence.is_measured and sentence.says(_DAILY) and not one.doubts:
        away = one.usage.in_country not in (None, HOME) or lexicon.TRAVEL & set(sentence.words)
        days = _MONTH_DAYS if sentence.says(_MONTH) and not one.days else one.days
        times = 0 if away else days or 0
    else:
        return None
    return replace(one, times=times, days=None, doubts=()) if 1 < times <= _TIMES_MAX else None
