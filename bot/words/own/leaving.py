"""Questions around a move to another provider."""

from bot.words.messages import cues
from bot.words.values.text import fold, pattern

_SET_UP_FEE = pattern(
    r"anschluss(?:preis|gebühr|kosten)|einmal\w* ?(?:kosten|gebühr)|bereitstellung"
    r"|(?:set[ -]?up|connection|activation|one[ -]off) (?:fee|cost|charge)"
)
_COUNTED = pattern(
    r"(?:schon|mit|da) (?:drin|dabei|enthalten)|(?:ein|mit)(?:ge|be)rechnet|berücksichtigt"
    r"|(?:that|this|saving|figure)s? includ|(?:included|counted) in th|factored|already includ"
)
_NEW_SIM_WHEN = pattern(
    r"^(?:und |and )?(?:(?:ab|bis) )?(?:wann (?:muss|soll\w*|brauche?) ich"
    r"|(?:by )?when (?:do|should|must|will) i (?:need|order|get|have to))\b.*"
    r"\b(?:neuen? (?:sim|karte|bestell|(?:vertrag|tarif) (?:bestell|abschlie))"
    r"|new (?:sim|card|one))"
)


def asks_if_set_up_fee_counts(text: str) -> bool:
    said = fold(text)
    asks = cues.QUESTION.search(said)
    return bool(asks and _SET_UP_FEE.search(said) and _COUNTED.search(said))


def asks_when_new_sim(text: str) -> bool:
    return bool(_NEW_SIM_WHEN.search(fold(text)))
