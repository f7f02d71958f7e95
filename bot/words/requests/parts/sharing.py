"""What one request of a message borrows from another: a verb, a unit, a day or a country."""

import re
from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.requests.corrections import with_figure
from bot.words.requests.guessing import Guess
from bot.words.requests.slots import fill
from bot.words.values.text import fold, words
from engine.records import Kind

_OF_LISTS = (
    lexicon.ARTICLES
    | lexicon.OWN
    | words(
        "auch noch gleich dazu mit ebenfalls bitte danke too as well also please pls thanks cheers"
    )
)


def with_verb_of(first: Guess, sentence: Sentence, second: Guess) -> Guess | None:
    """In "buch die Surf Flat und die SMS Option", both are ordered."""
    intent = first.best.intent
    if not (first.sure and intent in (Intent.BOOK, Intent.CANCEL) and "OPTION" in sentence.words):
        return None
    order = fill(intent, sentence) if sentence.only_has(_OF_LISTS) else None
    return Guess((order,), "?" not in sentence.text, second.text) if order else None


def adopted(found: Guess, whole: Sentence) -> Guess:
    """A stated balance needs no second yes if the message says to take it."""
    order = cues.ADOPT.search(whole.plain)
    if not (order and found.sure and found.best.intent == Intent.READING):
        return found
    clause = next(part for part in re.split(r"[,.;] ", whole.plain) if order[0][:4] in part)
    doubted = cues.DENIED.search(clause) or whole.says(cues.SUPPOSING) or "?" in whole.text
    return found if doubted else found._replace(meanings=(replace(found.best, ordered=True),))


def with_unit_of(first: Meaning, sentence: Sentence, second: Guess) -> Guess | None:
    """In "5 min mit Oma und 7 mit Opa telefoniert", the 7 are minutes too."""
    entry, figures = second.best, sentence.loose_figures
    alike = first.intent == entry.intent == Intent.LOG and first.usage.kind == entry.usage.kind
    if not (alike and second.sure and len(figures) == 1) or sentence.is_measured:
        return None
    usage = with_figure(entry.usage, figures[0], entry.usage.kind)
    return second._replace(meanings=(replace(entry, usage=usage, doubts=entry.doubts[1:]),))


def sharing_with(first: Guess, second: Guess, head: Sentence, tail: Sentence) -> Guess:
    """What is said once, at the end, holds for both: "Was kosten SMS und Anruf nach Spanien?" """
    usage, later = first.best.usage, second.best.usage
    if first.best.intent != second.best.intent or "PLACE" in head.words or usage.number:
        return first
    if first.best.intent == Intent.COST and not (tail.says(cues.PRICE) or usage.line or usage.item):
        if {"inland", "domestic", "hier", "here"}.intersection(head.words):
            return first
        to_country = None if usage.kind == Kind.DATA else later.to_country
        usage = replace(usage, to_country=to_country, in_country=later.in_country)
    elif first.best.intent == Intent.LOG and not head.says(cues.HAPPENED):
        usage = replace(usage, in_country=later.in_country, time=usage.time or later.time)
    return first._replace(meanings=(replace(first.best, usage=usage), *first.meanings[1:]))


def carried_over(first: Meaning, later: Guess) -> Guess:
    """Whose phone it is, the day, and where the phone was hold for the rest of the message."""
    meaning = later.best
    if not later.sure or meaning.intent not in (Intent.LOG, Intent.TOPUP, Intent.BOOK):
        return later
    usage = meaning.usage
    if meaning.intent == first.intent == Intent.LOG:
        usage = replace(usage, in_country=usage.in_country or first.usage.in_country)
    if meaning.intent != Intent.BOOK and "heute" not in later.text and "today" not in later.text:
        usage = replace(usage, time=usage.time or first.usage.time)
    own = re.search(r"\b(?:ich|i)\b", fold(later.text))
    whose = meaning.whose or (None if own else first.whose)
    return later._replace(meanings=(replace(meaning, usage=usage, whose=whose),))
