"""Finds the places where a message might fall into two requests."""

import re
from itertools import pairwise
from typing import NamedTuple

from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.messages.wording.quoting import prepared
from bot.words.values import quantities
from bot.words.values.text import fold, split

_CUTS_MAX = 5
_JOINS = (
    r"(?:und|and|dann|then|danach|außerdem|ausserdem|also|plus|sowie|aber|but|&|\+|ach(?: ja| so)?"
    r"|btw"
    r"|by the way|oh"
    r"|un|u\.?|n(?= (?:\d|log|book|add|sent|wh|how|data|texts|mins|my|the))"
    r"|bzw\.?|als auch|vs\.?|versus|nebst|as well as|followed by|übrigens|zudem|ferner)"
)
_CUT = re.compile(
    rf"(?i)(?:(?:(?<!\d)[.]|[,;!]|(?<=\?)|\n| -| /)\s*(?<=\s)|\s+(?={_JOINS}\s))(?:{_JOINS},?\s+)*"
    r"|(?<=\d)\. (?=(?:i|i'?m|we|going|flying|off)\s)"
    r"|\s+(?=(?:wie ?viele?|wie lange|was (?:kost\w*|hab|ist|bleibt)|wann"
    r"|wiev\w+|when (?:is|does|do|will)"
    r"|how much|how many|how long|what'?s"
    r"|(?:(?<!zu )buche?|kündige?|zeige?|show)(?= \w))\b)"
)
# Without a comma or a conjunction, a request may end after its verb or before another quantity.
_SEAM = re.compile(
    r"(?i)(?:(?<=iert)|(?<=laden)|(?<=schickt)|(?<=rufen)|(?<=rieben)|(?<=raucht)|(?<=bucht)"
    r"|(?<=surft)|(?<=sendet))\s+|\s+(?=(?:sent|called|texted|topped|used|rang|hab|habe)\s)"
    r"|\s+(?=(?:\d+|ne|eine|zwei|drei|vier|fünf|two|three|four|five) ?(?:sms|texts?|min|mb)\w*\b)"
)
_JOINED = re.compile(rf"(?i)(?<!\w){_JOINS}(?!\w)")
_CLAUSE_START = re.compile(
    r"(?i)(?:(?<=[,;:!?])|(?<=\D\.)|(?<= -))\s+(?!dass\b|that\b|was (?:es|das)\b)"
    r"|(?<![,;:!?.])\s+(?=(?:aber|but|weil|because|cause|damit(?= \w)|sodass|deshalb|deswegen"
    r"|darum|drum"
    r"|daher|also|und|and|(?<!von )wegen|obwohl|although|so (?:i|we|that)|nachdem|(?<!sehen )ob"
    r"|um zu|nicht lang|(?:buche?|kündige?)(?= (?:mal|mir|bitte|die)\b)|(?<=[a-z]{2}(?:te|ng"
    r"|ar) )habe? ich|habe?(?= (?:dann|dafür|stattdessen))|to (?:ask|see|tell|check|say))\b)"
)
_CLAUSES_MAX = 6
_INVERTING = re.compile(r"(?i)dann|danach|au(?:ß|ss)erdem|zudem|ferner|übrigens|also")
_HAVE_I = re.compile(r"(?i)^(habe?|hatte|bin|war) ich\b")
_INSTEAD = re.compile(r"(?i)(?<=\d{3}) instead\W*$")
_REMIND_ME = re.compile(r"(?i)\b(?:remind me|erinnere? mich(?: kurz| nochmal)?)$")
# A request does not end in a preposition, in the middle of a range, or in a list of exceptions.
_UNFINISHED = re.compile(
    r"(?i)\b(?:bei|für|von|at|with|of|(?:zwischen|between) (?:dem |the )?\d\S*(?: [a-z]+)?"
    r"|(?:ohne|außer|without|excluding) (?:sms|daten|anrufe|texts|data|calls))$"
    # Nor is a verb alone one: "Ist dann meine Nummer weg?"
    r"|(?:^|[.?!] )(?:ist|sind|wird|kann|muss|geht)$"
)
# A last clause that cannot stand by itself.
_DEPENDENT = re.compile(
    r"(?i), (?:wenn|falls|damit|bevor|bis|weil|dass|sondern|if|before|because)\b"
    r"(?:(?!\b(?:was|wie\w*|what|how|und|and)\b)[^,.])*\.?$"
)
# "Zwei Sachen: 1. … 2. …" counts the requests, and is part of none.
_ANNOUNCEMENT = re.compile(
    r"(?i)^\W*(?:\w+ ){0,3}(?:zwei|drei|two|three|[23]|paar|couple of|couple) (?:\w+ )?"
    r"(?:sachen|preise|prices|dinge|fragen|anliegen|punkte|things|items|questions"
    r"|bits)\b[^:,.]{0,20}[:,.] "
    r"|^(?:what a|was (?:für )?ein) (?:day|week|tag)[,.!] "
)
# So does "zwei Anrufe" before two lengths.
_CALLS_AHEAD = re.compile(
    r"(?i)\b(?:zwei|drei|two|three|[23]) (?:anrufe|telefonate|gespräche"
    r"|(calls))\b(?=(?:.*?\d ?min){2})"
)
_NUMBERED = re.compile(
    r"(?is)^\s*(?:1[.)]|a\)|erstens|first(?:ly)?|one(?=:))[,:]? (?=\D)(.+?)[,;.]?\s+(?:und |and )?"
    r"(?:2[.)]|b\)|zweitens|second(?:ly)?|two(?=:))[,:]? (?=\D)"
)


class Cut(NamedTuple):
    head: str  # as typed
    tail: str
    joined: bool  # by a conjunction
    stopped: bool  # by a full stop

    @property
    def is_strong(self) -> bool:
        return self.joined or self.stopped or self.head.endswith("?")


class Clause(NamedTuple):
    text: str  # as typed, with the space before it
    lead: str  # its first word, folded


def clauses_of(text: str) -> list[Clause]:
    """The clauses of a text; none if they are too many to be told apart."""
    starts = [0, *(found.start() for found in _CLAUSE_START.finditer(text)), len(text)]
    parts = [text[start:end] for start, end in pairwise(starts)]
    found = [Clause(part, "".join(split(part)[:1])) for part in parts]
    return found if len(found) <= _CLAUSES_MAX else []


def as_statement(clause: str) -> str:
    """A German clause that follows another has its verb in front, and still asks nothing."""
    return clause if "?" in clause else _HAVE_I.sub(r"ich \1", clause)


def without_numbering(text: str) -> str:
    def joined(found: re.Match[str]) -> str:
        return as_statement(found[1]) + " und außerdem "

    text = _CALLS_AHEAD.sub(lambda found: "call" if found[1] else "Anruf", text)
    return _NUMBERED.sub(joined, _ANNOUNCEMENT.sub("", text))


def has_several_matters(sentence: Sentence) -> bool:
    sized = sum(map(sentence.words.count, ("DUR", "VOL", "EUR")))
    others = (
        lexicon.SMS.intersection(sentence.words),
        sentence.items,
        sentence.says(cues.TOPPED_UP) and "EUR" not in sentence.words,
        lexicon.MONEY.intersection(sentence.words[-1:]),
    )
    return sized + sum(map(bool, others)) > 1


def _may_cut(text: str, cut: re.Match[str]) -> bool:
    """Whether it leaves two halves, and not two halves of "3 Minuten und 20 Sekunden"."""
    if cut.start() <= 2 or not text[cut.end() :].strip():
        return False
    if _UNFINISHED.search(text[: cut.start()]) and not cut[0].strip(" ").startswith((",", ".")):
        return False
    if _REMIND_ME.search(text[: cut.start()]) or _DEPENDENT.match(text, cut.start()):
        return False
    head = prepared(" ".join(text[: cut.start()].split()[-3:]))
    tail = " ".join(text[cut.end() :].split()[:3])
    around = prepared(f"{head}{cut[0]}{tail}")
    if fold(cut[0]) in ("und", "and") and not re.search(r"\b[ua]nd\b", around):
        # The conjunction was part of a number: "an hour and a half".
        return False
    values = (
        (quantities.DURATION, quantities.seconds_of),
        (quantities.AMOUNT, quantities.amount_of),
    )
    return not any(
        found.start() < len(head) < found.end() - 1 and read(found)
        for rule, read in values
        for found in rule.finditer(around)
    )


def _as_tail(text: str, cut: re.Match[str]) -> str:
    """What follows a cut."""
    tail = _INSTEAD.sub("", text[cut.end() :])
    inverts = _INVERTING.search(cut[0]) or text.lower().startswith("nachdem")
    return as_statement(tail) if inverts else tail


def _in_name(sentence: Sentence, cut: re.Match[str]) -> bool:
    """Whether the joining word belongs to the option that is named, as "Plus" may."""
    pair = split(sentence.text[: cut.start()])[-1:] + split(cut[0])[:1]
    titles = (title for item in sentence.items for title in sentence.vocabulary.products[item])
    return len(pair) == 2 and any(" ".join(pair) in " ".join(split(title)) for title in titles)


def cuts_of(sentence: Sentence) -> list[Cut]:
    text = sentence.text
    cuts = list(_CUT.finditer(text))
    if sentence.items and not re.search(r"\b[ua]nd\b|&", sentence.plain):
        # The conjunction is part of a name: "Travel and Surf".
        cuts = [cut for cut in cuts if fold(cut[0]).strip() not in ("and", "und", "&")]
    if has_several_matters(sentence):
        cuts += _SEAM.finditer(text)
    joins = [join.start() for join in _JOINED.finditer(text)]
    return [
        Cut(
            text[: cut.start()],
            _as_tail(text, cut),
            any(cut.start() <= j < cut.end() for j in joins),
            "." in cut[0],
        )
        for cut in [cut for cut in cuts if _may_cut(text, cut) and not _in_name(sentence, cut)][
            :_CUTS_MAX
        ]
    ]
