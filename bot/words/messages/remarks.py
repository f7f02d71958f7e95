"""Short lines that steer the conversation instead of asking for something."""

from typing import Literal

from bot.words.values.text import fold, pattern

Remark = Literal["abort", "yes", "no", "thanks", "mistake"]

_LEAD = r"(?:(?:ach|oh|äh|ups|oops|sorry|ok|okay|super|prima|great|nein|no),? )*"
_WHOLE: dict[Remark, str] = {
    "abort": r"abbrechen|abbruch|stopp?|zurück|ende|doch nicht|lieber nicht|vergiss es|egal|lass es"
    r"|cancel|abort|back|quit|exit|never ?mind|forget it|actually,? no",
    "no": r"(?:nein|nee?|nö|no|nope)(?:,? (?:danke|thanks))?",
    "thanks": r"danke\w*(?: dir| schön| sehr)?|vielen dank|merci|thanks(?: a lot)?|thank you|thx",
    "yes": r"(?:ja|jo|jep|ok|okay|klar|genau|yes|yep|yeah|sure)(?:,? (?:bitte|gerne?|please))?",
    "mistake": r"(?:das|that|this) (?:war|ist|was|is) (?:falsch|wrong|a mistake)|falsch|wrong",
}
_RULES = [(remark, pattern(rf"{_LEAD}(?:{source})[ .!]*")) for remark, source in _WHOLE.items()]
_LENGTH_MAX = 60


def read_remark(text: str) -> Remark | None:
    folded = fold(text) if len(text) <= _LENGTH_MAX else ""
    return next((remark for remark, rule in _RULES if rule.fullmatch(folded)), None)
