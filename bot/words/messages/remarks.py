"""Short lines that steer the conversation instead of asking for something."""

from collections.abc import Sequence
from typing import Literal

from bot.words.values.text import fold, pattern, split, words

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
_PAUSE = pattern(r"[.,!]\s+")
_OBJECTION = pattern(
    r"\W*(?:no|nope|nah|nein|nee?|nö|hä+|huh|(?:ich|i) (?:meine?|meinte|mean|meant))\b"
)
# It denies what was said before, and nothing in its own sentence.
OPENING_NO = pattern(
    r"(?i)^(?:(?:ach|oh|äh|ugh|nein|nee?|nö|nope|nah|sorry|ups|oops|no(?! top)|neither|weder noch"
    r"|nichts davon|stimmt nicht)\b\W*)+"
)
_OBJECTING = words("aber but oder or nicht not isnt doesnt wobei obwohl although")
_ENTERING = words("enter put log eintragen trag ein")
_AGREEING = words(
    "ja jaa jo joa jep jap jup jawohl jawoll klar genau passt stimmt stimmen richtig korrekt "
    "perfekt gut speichern speicher übernehmen ordnung yes yep yup yeah sure right correct "
    "exactly perfect fine good save confirm confirmed spot aye"
)
_BESIDE_AGREEING = words(
    "ok okay das der es ist so alles schon doch in bitte gerne danke super prima sehr mein tarif "
    "meiner sieht aus thats that it its is all looks sounds seems please thanks great my plan mine "
    "dear love thank you very much dank vielen schön änderung change now jetzt "
    "the one on wird wohl sein dürfte müsste must be will"
)
_LINES = words("auf aufs handy festnetz her his mobile landline")
_BESIDE_A_CHOICE = _BESIDE_AGREEING - {"tarif", "plan", "change", "änderung"} | words(
    "ja jaa jo yes yep yeah klar na natürlich selbstverständlich obviously course of sure war was "
    "ging went die den nach ins to mit bei für for a erinnerung reminder sie"
)


def read_remark(text: str) -> Remark | None:
    folded = fold(text) if len(text) <= _LENGTH_MAX else ""
    return next((remark for remark, rule in _RULES if rule.fullmatch(folded)), None)


def after_yes(text: str) -> str | None:
    """The rest of "Yes. Am I paying too much?". With a "but", the yes is no whole one."""
    first, *rest = _PAUSE.split(text, maxsplit=1)
    return rest[0] if rest and agrees(first) and _OBJECTING.isdisjoint(split(rest[0])) else None


def agrees_to_enter(text: str) -> bool:
    """ "Yes please put" or "ja, eintragen", once the sum that it points at is taken out."""
    return agrees(" ".join(word for word in text.split() if fold(word) not in _ENTERING))


def orders_saving(text: str) -> bool:
    return agrees(text) and not {"speichern", "speicher", "save"}.isdisjoint(split(text))


def label_named(text: str, labels: Sequence[str]) -> int | None:
    """The place of the only button that "ja, löschen" or "to India, of course" names."""
    said = set(split(text)) if len(text) <= _LENGTH_MAX and "?" not in text else set()
    each = [set(split(label)) for label in labels]
    # "Türkei, aufs Handy" adds the kind of line to a choice of countries.
    told = said - _BESIDE_A_CHOICE - _LINES.difference(*each)
    fitting = [place for place, label in enumerate(each) if told <= label]
    # A figure alone names nothing.
    is_named = any(len(word) > 2 and word.isalpha() for word in told)
    return fitting[0] if is_named and len(fitting) == 1 else None


def objects(text: str) -> bool:
    """Whether it begins as an objection does."""
    return bool(_OBJECTION.match(fold(text)))


def agrees(text: str) -> bool:
    """Whether the text would be a yes, had something just been asked: "ja passt", "looks good"."""
    said = set(split(text)) if len(text) <= _LENGTH_MAX and "?" not in text else set()
    is_thumb = bool(text) and not text.strip(" 👍👌✅🏻🏼🏽🏾🏿")
    return is_thumb or bool(said & _AGREEING and said <= _AGREEING | _BESIDE_AGREEING)
