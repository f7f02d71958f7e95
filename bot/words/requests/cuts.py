"""Finds the places where a message might fall into two requests."""

import re

from bot.words.messages import cues, lexicon
from bot.words.messages.quoting import prepared
from bot.words.messages.sentence import Sentence
from bot.words.values import quantities
from bot.words.values.text import fold

_CUTS_MAX = 5
_JOINS = (
    r"(?:und|and|dann|then|danach|außerdem|ausserdem|also|plus|sowie|aber|but|&|\+|ach ja|btw|oh"
    r"|un|u\.?|n(?= (?:\d|wh|how|data|texts|mins|my|the))"
    r"|vs\.?|versus|nebst|as well as|übrigens|zudem|ferner)"
)
_CUT = re.compile(
    rf"(?i)(?:(?:(?<!\d)[.]|[,;!]|(?<=\?)|\n| -)\s*(?<=\s)|\s+(?={_JOINS}\s))(?:{_JOINS},?\s+)*"
    r"|\s+(?=(?:wie ?viele?|wie lange|was (?:kost\w*|hab|ist|bleibt)|wann"
    r"|wiev\w+|when (?:is|does|do|will)"
    r"|how much|how many|how long|what'?s|buche?"
    r"|kündige?|zeige?|show)\b)"
)
# Without a comma or a conjunction, a request may end after its verb or before another quantity.
_SEAM = re.compile(
    r"(?i)(?:(?<=iert)|(?<=laden)|(?<=schickt)|(?<=rufen)|(?<=rieben)|(?<=raucht)|(?<=bucht)"
    r"|(?<=surft)|(?<=sendet))\s+|\s+(?=(?:sent|called|texted|topped|used|rang|hab|habe)\s)"
    r"|\s+(?=(?:\d+|ne|eine|zwei|drei|vier|fünf|two|three|four|five) ?(?:sms|texts?|min|mb)\w*\b)"
)
_JOINED = re.compile(rf"(?i)(?<!\w){_JOINS}(?!\w)")


def has_several_matters(sentence: Sentence) -> bool:
    sized = sum(map(sentence.words.count, ("DUR", "VOL", "EUR")))
    others = (
        lexicon.SMS.intersection(sentence.words),
        sentence.items,
        sentence.says(cues.TOPPED_UP) and "EUR" not in sentence.words,
        lexicon.MONEY.intersection(sentence.words[-1:]),
    )
    return sized + sum(map(bool, others)) > 1


def _may_cut(text: str, cut: re.Match[str]) -> bool:
    """Whether it leaves two halves, and not two halves of "3 Minuten und 20 Sekunden"."""
    if cut.start() <= 2 or not text[cut.end() :].strip():
        return False
    head = prepared(" ".join(text[: cut.start()].split()[-3:]))
    tail = " ".join(text[cut.end() :].split()[:3])
    around = prepared(f"{head}{cut[0]}{tail}")
    if fold(cut[0]) in ("und", "and") and not re.search(r"\b[ua]nd\b", around):
        # The conjunction was part of a number: "an hour and a half".
        return False
    values = (
        (quantities.DURATION, quantities.seconds_of),
        (quantities.AMOUNT, quantities.amount_of),
    )
    return not any(
        found.start() < len(head) < found.end() - 1 and read(found)
        for rule, read in values
        for found in rule.finditer(around)
    )


def cuts_of(sentence: Sentence) -> list[tuple[str, str, bool]]:
    """Each pair of halves as typed, and whether a conjunction stood between them."""
    text = sentence.text
    cuts = list(_CUT.finditer(text))
    if has_several_matters(sentence):
        cuts += _SEAM.finditer(text)
    joins = [join.start() for join in _JOINED.finditer(text)]
    return [
        (text[: cut.start()], text[cut.end() :], any(cut.start() <= j < cut.end() for j in joins))
        for cut in [cut for cut in cuts if _may_cut(text, cut)][:_CUTS_MAX]
    ]
