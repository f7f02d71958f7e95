"""Cuts a message that gives figures for several people into one sentence for each."""

import re
from typing import NamedTuple

from bot.services.ledger.household import Household
from bot.services.sims import names
from bot.services.sims.owners import OWN, speaks_of_self, word_for
from bot.words.subjects.people import person_at_start
from bot.words.values.text import fold, split, words

_BETWEEN = re.compile(
    r"(?i)(?:(?<=[?!;])|(?<=[^\d]\.)|,)\s+(?:(?:und|and|aber|but)\s+)?"
    r"|\s+(?:und|and|aber|but|während|while)\s+|\s+(?=(?:bei mir|für mich|for me) \d)"
)
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
_VOLUME = re.compile(rf"(?i){_FIGURE.pattern} ?(?:[gm]b|gigs?)\b")
_LEAD_IN = re.compile(r"(?i)^(?:(?:bei|für|for|on|auf|also|so|ok|and|und)\s+)+")
# What may stand beside the name and the figure where the rest is as for the person before.
_AS_BEFORE = words("""
ich i mir mich me my mine mein meine meinem meiner meins bei für for on auf so etwa ca circa rund
ungefähr nur noch about around like roughly only just hat habe hab has have got braucht brauche
verbraucht verbrauche nutzt nutze uses use needs need left
""")


class Part(NamedTuple):
    whose: str
    text: str


def by_person(household: Household, text: str) -> list[Part]:
    """None unless at least two people each have a figure. A question for all goes with each."""
    parts: list[Part] = []
    shared: list[str] = []
    for clause in filter(None, _BETWEEN.split(text[:400])):
        whose = _subject(household, clause)
        if not _FIGURE.search(clause) and (not parts or ("?" in clause and not whose)):
            shared.append(clause)
        elif whose and not (parts and parts[-1].whose == whose):
            parts.append(Part(whose, clause))
        elif parts:
            parts[-1] = parts[-1]._replace(text=f"{parts[-1].text}, {clause}")
        else:
            return []
    if len({part.whose for part in parts}) < 2 or not all(_FIGURE.search(p.text) for p in parts):
        return []
    questions = [clause for clause in shared if "?" in clause]
    whole = (_completed(household, part, parts[0].text) for part in parts)
    return [part._replace(text=", ".join([part.text.rstrip("."), *questions])) for part in whole]


def _subject(household: Household, clause: str) -> str | None:
    """Whom a clause begins with. After "with" or "to", a name is the other party."""
    start = _LEAD_IN.sub("", clause)
    first = next(iter(re.findall(r"[^\W\d_]+", start)), "")
    if sim := names.meant_by(household, person_at_start(start) or first):
        if sim.name:
            return word_for(sim)
    elif person := person_at_start(start):
        return person
    if names.all_in(household, clause):
        return None
    return OWN if speaks_of_self(clause) or fold(first) in ("me", "meins") else None


def _completed(household: Household, part: Part, first: str) -> Part:
    """After "I use 3 GB", "Daniel about 20" is that sentence with his figure."""
    # A volume may have another unit than the first.
    figure = _VOLUME if _VOLUME.search(part.text) else _FIGURE
    figures = figure.findall(part.text)
    rest = set(split(figure.sub(" ", part.text))) - _AS_BEFORE
    is_short = all(names.meant_by(household, word) for word in rest - {"s"})
    if is_short and len(figures) == len(figure.findall(first)) == len(_FIGURE.findall(first)) == 1:
        return part._replace(text=figure.sub(figures[0], first))
    return part
