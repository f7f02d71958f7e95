"""An objection to the figure that was just entered: "nein, das war eine Aufladung", "typo, 23"."""

from enum import Enum
from typing import NamedTuple

from bot.words.messages import cues
from bot.words.subjects.shown import only_states
from bot.words.values.numerals import NUMBER, with_digits
from bot.words.values.text import any_of, fold, pattern


class Role(Enum):
    """What a figure is, with the words that say so."""

    ADDED = r"auf(?:ge)?lad\w*|dazu(?:gekommen)?|draufge\w+|top(?:ped)?[ -]?up|added"
    USED = r"verbraucht|verbrauch|genutzt|weg|used|usage|gone"
    LEFT = r"guthaben|kontostand|übrig|rest|balance|credit|left|remaining"


_OPENING = pattern(r"^(?:(?:ach|oh|äh|nein|nee?|nö|nope|nah|sorry|ups|oops|no(?! top))\b\W*)+")
_OBJECTS = any_of(
    r"^(?:\w+,? )?(?:nein|nee?|nö|no|nope|nah|sorry|ups|oops)|falsch|wrong|stimmt nicht|meinte"
    r"|meant|ich meine|i mean|vertippt|verschrieben|verlesen|verguckt|tippfehler|typo|mistyped"
    r"|misread|sagte doch|doch gesagt"
)
_ROLE = "|".join(f"(?P<{role.name}>{role.value})" for role in Role)
_NAMED = pattern(rf"\b(?:{_ROLE})\b")
_DENIED = pattern(rf"\b(?:nichts?|keine?|not|no|didnt|wasnt|isnt) (?:\w+ )?(?:{_ROLE})\b")
_SET_ASIDE = pattern(rf"\b(?:nicht|not|statt|instead of) {NUMBER} ?(?:[gm]b|€|euro)?")
_FIGURE = pattern(rf"{NUMBER}(?: ?(?:[gm]b|gigs?|€|euros?|cents?)(?: \d\d\b)?)?")
_FURTHER = any_of(
    r"noch ?mal|noch eine?n?|weitere|another|again|auch|also|außerdem|vergessen|forgot"
)
_LINKS = any_of(
    r"war|waren|was|were|that|thats|whats|those|what|how much|so ?viel|eine|a|ihr|sein|doch"
    r"|aber|but|sondern|schon|already|kamen|entschuldigung"
)


class Objection(NamedTuple):
    role: Role | None
    denied: Role | None
    figure: str  # with its unit; empty if it names none
    # It has no other words, which might be about something else.
    is_plain: bool


def read_objection(text: str) -> Objection | None:
    whole = with_digits(fold(text))
    said = _OPENING.sub("", whole)
    denied = _DENIED.search(said)
    rest = _SET_ASIDE.sub(" ", _DENIED.sub(" ", said))
    figures, named = list(_FIGURE.finditer(rest)), _NAMED.search(rest)
    if not (denied or _OBJECTS.search(whole)) or not (denied or named or figures) or figures[1:]:
        return None
    rest = _OBJECTS.sub(" ", _NAMED.sub(" ", rest))
    is_asked = "?" in text or cues.QUESTION.match(said)
    if is_asked or any(cue.search(rest) for cue in (cues.UNREAL, cues.DENIED, _FURTHER)):
        return None
    role, no_role = (Role[m.lastgroup] if m and m.lastgroup else None for m in (named, denied))
    is_plain = only_states(_LINKS.sub(" ", _FIGURE.sub(" ", rest)))
    return Objection(role, no_role, figures[0][0] if figures else "", is_plain)
