"""An objection to the figure that was just entered: "nein, das war eine Aufladung", "typo, 23"."""

from enum import Enum
from typing import NamedTuple

from bot.words.messages import cues
from bot.words.messages.remarks import OPENING_NO
from bot.words.subjects.shown import only_states
from bot.words.values.numerals import NUMBER, with_digits
from bot.words.values.quantities import money_of
from bot.words.values.text import any_of, finds, fold, pattern


class Role(Enum):
    """What a figure is, with the words that say so."""

    ADDED = (
        r"auf(?:ge)?lad\w*|dazu\w*|eingezahlt|draufge\w+|top(?:ped)?[ -]?up|added|put|bon|voucher"
    )
    USED = r"verbraucht|verbrauch|genutzt|weg|used|usage|gone"
    LEFT = r"guthaben|(?:konto)?stand|übrig|rest|balance|credit|left|remaining"


_OBJECTS = any_of(
    r"^(?:\w+,? )?(?:nein|nee?|nö|no|nope|nah|sorry|ups|oops)|falsch|wrong|stimmt nicht|meinte"
    r"|meant|ich meine|i mean|vertippt|verschrieben|verlesen|verguckt|tippfehler|typo|mistyped"
    r"|^(?:actually|doch|lieber|quatsch|entschuldigung)(?=,? \d)|misread|sagte doch|doch gesagt"
)
_ROLE = "|".join(f"(?P<{role.name}>{role.value})" for role in Role)
_NAMED = pattern(rf"\b(?:{_ROLE})\b")
_DENIED = pattern(rf"\b(?:nichts?|keine?|not|no|didnt|wasnt|isnt) (?:\w+ )?(?:{_ROLE})\b")
_SET_ASIDE = pattern(rf"\b(?:nicht|not|statt|instead of) {NUMBER} ?(?:[gm]b|€|euro)?")
_FIGURE = pattern(rf"{NUMBER}(?: ?(?:[gm]b|gigs?|min\w*|sms|€|euros?|cents?)(?: \d\d\b)?)?")
_DIGITS = pattern(r"\d+(?:[.,]\d+)?")
says_only = finds(r"\b(?:nur|bloß) \d|\bonly (?:topped|put|\d)")
_FURTHER = any_of(
    r"noch ?mal|noch eine?n?|weitere|another|again|auch|also|außerdem|vergessen|forgot"
)
_LINKS = any_of(
    r"waren|war|was|were|more|that|thats|whats|those|what|how much|so ?viel|eine|a|ihr|sein|doch"
    r"|aber|but|sondern|schon|already|kamen|lieber|eher|rather|make|entschuldigung|st|nd|rd|th"
)


class Objection(NamedTuple):
    role: Role | None
    denied: Role | None
    figure: str  # with its unit; empty if it names none
    # It has no other words, which might be about something else.
    is_plain: bool


def read_objection(text: str) -> Objection | None:
    whole = with_digits(fold(text))
    said = OPENING_NO.sub("", whole)
    denied = _DENIED.search(said)
    rest = _SET_ASIDE.sub(" ", _DENIED.sub(" ", said))
    # The first role in their order counts: credit that is topped up is a top-up.
    named = min(_NAMED.finditer(rest), key=lambda found: found.lastindex or 0, default=None)
    figures = list(_FIGURE.finditer(rest))
    if not (denied or _OBJECTS.search(whole)) or not (denied or named or figures) or figures[1:]:
        return None
    rest = _OBJECTS.sub(" ", _NAMED.sub(" ", rest))
    is_asked = "?" in text or cues.QUESTION.match(said)
    if is_asked or any(cue.search(rest) for cue in (cues.UNREAL, cues.DENIED, _FURTHER)):
        return None
    role, no_role = (Role[m.lastgroup] if m and m.lastgroup else None for m in (named, denied))
    is_plain = only_states(_LINKS.sub(" ", _FIGURE.sub(" ", rest)))
    return Objection(role, no_role, figures[0][0] if figures else "", is_plain)


def sum_ruled_out(text: str) -> int | None:
    """The 50 in "nicht 50, sondern 15 aufgeladen"."""
    found = _SET_ASIDE.search(with_digits(fold(text)))
    return money_of(_DIGITS.findall(found[0])[0]) if found else None


def with_right_figure(earlier: str, text: str) -> str | None:
    """The earlier sentence as "nein, 30" or "nein, 30, nicht 3" puts it right."""
    said, old = read_objection(text), _DIGITS.findall(earlier)
    wrong = [each for each in _DIGITS.findall(text) if each in old] if old[1:] else old
    if not (said and said.is_plain and said.figure and len(wrong) == 1) or said.role:
        return None
    right, unit = _DIGITS.findall(said.figure)[0], _DIGITS.sub("", said.figure).strip()
    if right in old or (unit[:1] not in "€e" and unit[:3] not in fold(earlier)):
        return None
    return _DIGITS.sub(lambda found: right if found[0] == wrong[0] else found[0], earlier)
