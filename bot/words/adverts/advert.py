"""An advert while it is being read.

Its figures stand in the folded text as marks, a capital and a number:

    E  euros        V  a data volume        T  a length of time ("24 Monate")
    P  a period that repeats ("im Monat")   F, L  the first and the later months of a contract

Each step takes what it understands out of the text and leaves "~" there. A figure that is still
in the text at the end is shown to the user as ignored.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from bot.words.values import quantities
from bot.words.values.text import pattern as uncached_pattern
from engine.times import Span

# Bounded, since some patterns name a mark.
pattern = lru_cache(maxsize=600)(uncached_pattern)

MARK = re.compile(r"[EVTPFL]\d+")
# For the cues of `likeliest`: a few words, in the same clause and with no other figure.
NEAR = r"[^;,~EV#]{0,30}"
# What speaks for or against a figure, be it a price or a volume.
OLD_OR_NEW = (
    (-5, rf"\b(?:alte?[rs]?|old|früher|bisherig\w*|zuvor|vorher\w*|previous\w*|used to)\b{NEAR}#"),
    (-5, rf"\b(?:aus|von|from) #{NEAR}\b(?:werden|wird|auf|to)\b{NEAR}[EV]"),
    # Copying loses the line through the first of two figures.
    (-2, r"(?:^|;) ?# [EV]\d+(?: P\d+)? ?(?:;|$)"),
    (-2, rf"\b(?:regulär\w*|regular\w*|normal\w*|usual\w*|listenpreis|standard\w*){NEAR}#"),
    (1, rf"\b(?:neue?[rs]?|new|jetzt|now|heute|künftig|aktion\w*|angebotspreis)\b{NEAR}#"),
)
_CLAUSE_END = re.compile(r";|,(?!\d)")


class Label(NamedTuple):
    """Words that give the figure beside them its role."""

    role: str
    words: str
    # How many words may stand between the label and a figure before it, or after it; -1: none.
    reach_back: int = 3
    reach_on: int = 5
    # What may not stand in between, and what may not follow the figure.
    barrier: str = "~EVTPFL"
    not_before: str = "$^"


class Advert:
    def __init__(self, text: str) -> None:
        self.text = text
        self.fields: dict[str, Any] = {}
        self.doubts: list[str] = []
        self.assumed: list[str] = []
        # The mark of the fee, once it is known.
        self.fee_mark = ""
        # Then the first price is the one that goes with the first volume.
        self.has_several_plans = False
        self._amounts: dict[str, int | None] = {}
        self._spans: dict[str, Span | None] = {}
        self._pieces: dict[str, str] = {}

    def mark(self, letter: str, value: int | Span | None, piece: str) -> str:
        """Note a figure, and return what stands for it in the text. None is out of bounds."""
        mark = f"{letter}{len(self._pieces)}"
        self._pieces[mark] = self.spelt(piece)
        if isinstance(value, Span):
            self._spans[mark] = value
        else:
            self._amounts[mark] = None if value is None or value < 0 else value
        return f" {mark} "

    def amount(self, mark: str) -> int | None:
        return self._amounts.get(mark)

    def span(self, mark: str) -> Span | None:
        return self._spans.get(mark)

    def marks(self, letter: str) -> list[str]:
        return re.findall(rf"{letter}\d+", self.text)

    def spelt(self, piece: str) -> str:
        """The piece with its figures in place of their marks."""
        text = MARK.sub(lambda mark: self._pieces[mark[0]], piece).replace("~", " ")
        return " ".join(text.split()).strip(" ,;:+")

    def has(self, source: str) -> re.Match[str] | None:
        return pattern(source).search(self.text)

    def take(self, source: str) -> re.Match[str] | None:
        """Take the first match out of the text."""
        if found := self.has(source):
            self.text = f"{self.text[: found.start()]}~{self.text[found.end() :]}"
        return found

    def take_all(self, source: str) -> list[re.Match[str]]:
        found = list(pattern(source).finditer(self.text))
        if found:
            self.text = pattern(source).sub("~", self.text)
        return found

    def drop(self, mark: str) -> None:
        self.text = re.sub(rf"{mark}\b", "~", self.text)

    def ignore(self, piece: str) -> None:
        self.doubts.append(self.spelt(piece))

    def put(self, name: str, value: object, piece: str) -> None:
        """Set a field. A second, different value for it is ignored and shown."""
        if value is None or self.fields.setdefault(name, value) != value:
            self.ignore(piece)

    def assume(self, name: str, value: object) -> None:
        self.fields[name] = value
        self.assumed.append(name)

    def rule(self, source: str, *names: str, **fixed: object) -> bool:
        """Take a phrase. Its groups that took part fill `names` in order; one may fill several."""
        found = self.take_all(source)
        for phrase in found:
            groups = [group for group in phrase.groups() if group]
            groups = groups * len(names) if len(phrase.groups()) == 1 else groups
            for name, group in zip(names, groups, strict=False):
                value = self.amount(group) if group[0].isupper() else quantities.count_of(group)
                self.put(name, value, group)
            self.fields.update(fixed | self.fields)
        return bool(found)

    def clauses(self) -> list[str]:
        return [clause for clause in _CLAUSE_END.split(self.text) if clause.strip(" ~")]

    def clause_of(self, mark: str) -> str:
        return next((c for c in self.clauses() if re.search(rf"{mark}\b", c)), "")

    def likeliest(self, letter: str, cues: Sequence[tuple[int, str]]) -> tuple[str, bool]:
        """The first figure with the most weight, and whether a different one has as much.

        A cue is a weight and a pattern in which "#" stands for the figure.
        """
        weights = {}
        for mark in self.marks(letter):
            text = re.sub(rf"{mark}\b", "#", self.text.replace("#", " "))
            weights[mark] = sum(weight for weight, cue in cues if pattern(cue).search(text))
        best = max(weights, key=weights.__getitem__, default="")
        if letter == "E" and weights.get(best, 0) > 1 and not self.has_several_plans:
            # Adverts show a plan as cheaper than it is, and seldom as dearer.
            best = max(weights, key=lambda mark: (weights[mark], self.amount(mark) or 0))
        rivals = (mark for mark in weights if self.amount(mark) != self.amount(best))
        return best, any(weights[rival] == weights[best] for rival in rivals)

    def roles(self, letter: str, labels: Sequence[Label]) -> Iterator[tuple[str, str, str]]:
        """Pair labels with the figures beside them: the role, the mark, and both as a phrase.

        "10 € Bonus 40 € Anschluss" and "Bonus 10 € Anschluss 40 €" both come out right, since a
        label with one free neighbour chooses before a label with two.
        """
        for clause in self.clauses():
            if letter not in clause:
                continue
            waiting = _neighbours(clause, letter, labels)
            while waiting:
                choice = min(waiting, key=len)
                role, mark, phrase = choice[0]
                yield role, mark, phrase
                waiting.remove(choice)
                waiting = [
                    rest for each in waiting if (rest := [one for one in each if one[1] != mark])
                ]


def _neighbours(
    clause: str, letter: str, labels: Sequence[Label]
) -> list[list[tuple[str, str, str]]]:
    """For each label in the clause, the figure after it and the one before it, within reach."""
    found: list[tuple[Label, re.Match[str]]] = []
    for label in labels:
        for words in pattern(rf"(?<![a-z])(?:{label.words})(?![a-z])").finditer(clause):
            if not any(words.start() < o.end() and o.start() < words.end() for _, o in found):
                found.append((label, words))
    result = []
    for label, words in found:
        start = max((o.end() for _, o in found if o.end() <= words.start()), default=0)
        end = min((o.start() for _, o in found if o.start() >= words.end()), default=len(clause))
        gap = rf"[^{label.barrier}{letter}]*?"
        figure = rf"({letter}\d+)\b(?!{label.not_before})"
        after = pattern(rf"({gap}){figure}").match(clause, words.end(), end)
        before = pattern(rf"{figure}({gap})$").search(clause, start, words.start())
        near = []
        if after and _words_in(after[1]) <= label.reach_on:
            near.append((label.role, after[2], clause[words.start() : after.end()]))
        if before and _words_in(before[2]) <= label.reach_back:
            near.append((label.role, before[1], clause[before.start() : words.end()]))
        result += [near] if near else []
    return result


def _words_in(text: str) -> int:
    return len(re.findall(r"\w+", text))
