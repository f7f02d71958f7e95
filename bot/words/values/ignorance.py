"""Tells when someone answers a question by saying that they do not know."""

from bot.words.values.text import fold, pattern

_DOES_NOT_KNOW = pattern(
    r"\bweiss? (?:\w+ ){0,4}(?:nicht|nich|net|nimmer)\b|\bk(?:eine?n?|\.) ?(?:ahnung|plan)\b"
    r"|^k\.? ?a\.?$|\bunbekannt\b|\bnicht sicher\b|^(?:spater|uberspringen|later|skip)\W*$"
    r"|\b(?:dont|do not|cant|cannot) (?:\w+ )?(?:know|remember|say|tell)\b"
    r"|\b(?:dunno|idk|unknown|unsure|no idea|no clue|not sure)\b"
)
_LENGTH_MAX = 60


def does_not_know(text: str) -> bool:
    return len(text) <= _LENGTH_MAX and bool(_DOES_NOT_KNOW.search(fold(text)))
