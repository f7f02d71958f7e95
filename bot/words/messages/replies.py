"""Finds the answer inside a sentence: "am 1. Dezember glaub ich", "the lady said 15 March"."""

import re
from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Vocabulary
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence, read_sentence
from bot.words.values.dates import take_time
from bot.words.values.quantities import multiplied
from bot.words.values.rates import rate_in
from bot.words.values.text import any_of, words

# A sentence with one of these meanings is a request, whatever was asked before it.
OWN_REQUESTS = frozenset(
    map(Intent, words("log topup book cancel contract_cancelled remind trip advert compare notice"))
)
_OF_A_PRICE = any_of(
    r"zahle?|kostet|pay|costs?|pro|per|monatlich|monthly|im monat|month|(?:die|je|a) (?:minute|sms)"
)
_OF_A_DEBIT = words("abgebucht abgezogen rechnung charged debited deducted bill")
_DOUBTING = any_of(r"(?:weiß|know) (?:\w+ ){0,2}nicht|nicht (?:ganz )?sicher|not (?:quite )?sure")
# Of "8 or 9 GB" the larger is taken, which is the safer figure for a need.
_RANGE = re.compile(r"(?i)\b\d+ ?(?:or|oder|to|bis|-) ?(?=\d+ ?(?:[gm]b|gig|min|sms|texts))")
_TODAY = any_of(r"heute|today")


def _day(sentence: Sentence) -> str | None:
    """The words for the only day in the sentence. "Today" counts only if there is no other."""
    for text in (_TODAY.sub("", sentence.plain), sentence.plain):
        when = take_time(text.replace("jetzt", "").replace("now", ""), sentence.now, ahead=True)
        if when.time is None:
            continue
        if take_time(when.text, sentence.now).time is not None:
            return None
        text = text.replace("jetzt", "").replace("now", "")
        start, after = when.text.index("TIME"), when.text.rpartition("TIME")[2]
        return text[max(0, start - 1) : len(text) - len(after)]
    return None


def _figure(sentence: Sentence) -> str | None:
    """The only quantity, with its unit if it has one."""
    scan = replace(sentence, plain=multiplied(sentence.plain)).scan
    figures = [*scan.said.values(), *(each for each in scan.tokens if each[0].isdigit())]
    if len(figures) != 1 or scan.doubts or scan.number:
        return None
    is_bare = not scan.said
    if is_bare and take_time(scan.text, sentence.now).time is not None:
        # It is part of a second date.
        return None
    if (is_bare or scan.amount is not None) and sentence.says(_OF_A_PRICE):
        return None
    is_money = is_bare and not (lexicon.MONEY | _OF_A_DEBIT).isdisjoint(sentence.words)
    return f"{figures[0]} €" if is_money else figures[0]


def values_in(text: str, now: int, meant: Intent | None) -> list[str]:
    """The day, quantity and country that a statement names, each as it would be typed alone.

    `meant` is what the text would surely mean if no question were open.
    """
    sentence = read_sentence(_RANGE.sub("", text), now, Vocabulary())
    denied = cues.DENIED.search(_DOUBTING.sub("", sentence.plain))
    # The figure of a habit is nothing without its "every week".
    is_regular = rate_in(sentence.plain) and (sentence.usage.seconds or sentence.scan.amount)
    if meant in OWN_REQUESTS or denied or is_regular or sentence.says(cues.QUESTION):
        return []
    if meant == Intent.COST and sentence.says(cues.PRICE):
        return []
    usage = sentence.usage
    places = {usage.in_country, usage.to_country} - {None}
    country = places.pop() if len(places) == 1 and sentence.words.count("PLACE") == 1 else None
    return [value.strip() for value in (_figure(sentence), _day(sentence), country) if value]
