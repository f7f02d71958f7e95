"""Questions around a move to another provider."""

from bot.words.values.text import fold, pattern

_NEW_SIM_WHEN = pattern(
    r"^(?:und |and )?(?:(?:ab|bis) )?(?:wann (?:muss|soll\w*|brauche?) ich"
    r"|(?:by )?when (?:do|should|must|will) i (?:need|order|get|have to))\b.*"
    r"\b(?:neuen? (?:sim|karte|bestell|(?:vertrag|tarif) (?:bestell|abschlie))"
    r"|new (?:sim|card|one))"
)


def asks_when_new_sim(text: str) -> bool:
    return bool(_NEW_SIM_WHEN.search(fold(text)))
