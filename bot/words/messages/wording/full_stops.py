"""Cuts a message into the sentences that might each have been sent alone."""

import re

from bot.words.messages import cues
from bot.words.values.dates import MONTHS
from bot.words.values.text import fold

_ABBREVIATION = re.compile(
    r"(?i)\b(?:[a-z]|ca|inkl|incl|zzgl|bzw|evtl|ggf|mtl|mon|nr|tel|std|etc|usw|vs|mrs?|dr|st"
    r"|approx|jan|feb|aug|sept?|o[ck]t|nov|de[cz])\.$"
)
_ORDINAL = re.compile(
    r"(?i)(?:\b(?:am|vom|zum|bis|ab|seit|de[mnr]|die|das|jeden|im|beim|m?eine?[mnr]?|und|oder) "
    r"|-|\d\.|^)\d\d?\.$"
)
# "Next Monday, remind me …" is one sentence.
_ONLY_WHEN = re.compile(
    r"(?i)(?:am|on|ab|in|next|nächste\w*|morgen|tomorrow)(?: \S+){0,2}(?<![.!?])"
)
_ASKS = r"what|when|how|was|wann|wie\w*"
_ASKS_WHETHER = r"geht|ist|reicht|kann\w*|muss|lohnt|warum|is|do|does|can|will|should|why"
_OPENING = re.compile(rf"(?i)(?:i|ich|we|wir|my|can|kannst|please|remind|erinner\w*|{_ASKS})\b")
_END = re.compile(
    r"(?i)(?<=[?!.])\s+"
    # People often write a comma or an "and" for it.
    rf"|,\s+(?:and|und)\s+|(?:,|(?<=geladen))\s+(?=(?:{_ASKS}|{_ASKS_WHETHER})\b[^.!]*\?)"
    rf"|(?:,|\s(?:and|und))\s+(?=remind me|erinner\w* mich|(?:{_ASKS})\b[^.!]*\?)"
    r"|\s(?:and|und)\s+(?=(?:i|ich|ha[bv]e?)\b)"
)
_REFERS_BACK = re.compile(
    r"(?i)\b(?:das(?! (?-i:[A-Z])| nächste| letzte)|(?<!gibt )es|dort|dann|da(?:von|mit|für)?"
    r"|that|it|(?<!is )there|then)\b"
)
_FURTHER_FIGURE = re.compile(r"(?i)(?:and|und) €?\d")
_FRAGMENT_WORDS = 2
_ANNOUNCING_WORDS = 3


def sentences_of(text: str) -> list[str]:
    """The sentences as typed. A statement such as "That was free" stays with the one before."""
    ends = [
        end for end in _END.finditer(text) if _is_an_end(text[: end.start()], text[end.end() :])
    ]
    found, start = [], 0
    for end, stop in zip(ends, [*(end.start() for end in ends[1:]), len(text)], strict=False):
        following = text[end.end() : stop]
        takes_back = cues.UNDO.search(fold(following)) and not re.search(r"\d", following)
        is_further = _FURTHER_FIGURE.match(following)
        if "?" in following or is_further or not (leans(following) or takes_back):
            found.append(text[start : end.start()])
            start = end.end()
    return [*found, text[start:]]


def leans(sentence: str) -> bool:
    """Whether it means nothing without what was said before it."""
    return len(sentence.split()) <= _FRAGMENT_WORDS or bool(_REFERS_BACK.search(sentence))


def _is_an_end(before: str, after: str) -> bool:
    is_a_day = _ORDINAL.search(before) or fold(after).partition(" ")[0] in MONTHS
    if is_a_day and before[-2:-1].isdigit():
        return bool(_OPENING.match(after))
    # "Please enter it!" announces what follows.
    if cues.NOTE_IT.search(fold(before)) and len(before.split()) <= _ANNOUNCING_WORDS:
        return any(map(str.isdigit, before))
    return not (_ABBREVIATION.search(before) or _ONLY_WHEN.fullmatch(before))
