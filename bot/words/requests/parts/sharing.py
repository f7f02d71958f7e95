"""What one request of a message borrows from another: a verb, a unit, a day or a country."""

import re
from dataclasses import replace

from bot.words.intent import Intent
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.requests import rules
from bot.words.requests.guessing import Guess
from bot.words.requests.slots import fill
from bot.words.values.dates import take_time
from bot.words.values.text import any_of, fold, pattern
from engine.records import HOME, Kind
from engine.times import add_days

_UNIT = re.compile(r"(?i)(?:\d|zwei|drei|vier|fünf|two|three|four|five) ?(min\w*|sms|texts|mb)\b")
_BARE_FIGURE = re.compile(
    r"(?i)(?:,| und| and| dann| then)(?: followed by)? (?:(?!am |um |at "
    r"|on )[^\W\d]+ ){0,4}(?:\d{1,3}|eine|one"
    r"|zwei|two|drei|three)"
    r"(?= (?:mit|nach|an|to|with|und|and|\w*geschickt|verschickt|telefoniert)\b|, |[.!]?$)"
)
_LISTED_WORDS_MAX = 5
_ONLY_NAMES = pattern(
    r"^(?:(?:auch|noch|gleich|also|sowohl|both) )*(?:\w+ )?(?:\d+ ?[mg]b )?OPTION(?! +(?:ist|is"
    r"|hab\w*|hat|war"
    r"|was|läuft|i|ich)\b)"
)
_DAY_BEFORE = pattern(r"(?:day|tag|woch) (?:before|davor|zuvor|vorher)\b(?! yesterday)")
_OBJECTS = pattern(
    r"du liegst (?:daneben|falsch)|dein stand (?:stimmt|passt|ist falsch)"
    r"|your (?:number|figure|balance)(?:s| is) (?:off|wrong)|youre (?:off|wrong)"
)
_BOTH = any_of(r"beide[sn]?|alles?|both|all")


def with_verb_of(first: Guess, sentence: Sentence, second: Guess) -> Guess | None:
    """In "buch die Surf Flat und die SMS Option", both are ordered."""
    intent = first.best.intent
    if not (first.sure and intent in (Intent.BOOK, Intent.CANCEL) and "OPTION" in sentence.words):
        return None
    opposite = cues.CANCEL if intent == Intent.BOOK else cues.BOOK
    other = (cues.DENIED, cues.UNREAL, cues.PRICE, cues.QUESTION, cues.KEEP, opposite)
    listed = sentence.says(_ONLY_NAMES) and not any(map(sentence.says, other))
    order = fill(intent, sentence) if listed else None
    return Guess((order,), True, second.text) if order else None


def adopted(found: Guess, whole: Sentence) -> Guess:
    """A stated balance needs no second yes if the message says to take it."""
    order = cues.ADOPT.search(whole.plain)
    objects = whole.says(_OBJECTS)
    if not ((order or objects) and found.sure and found.best.intent == Intent.READING):
        return found
    clauses = re.split(r"[,.;] ", whole.plain)
    clause = " ".join(part for part in clauses if order and order[0][:4] in part)
    doubted = cues.DENIED.search(clause) or whole.says(cues.SUPPOSING) or "?" in whole.text
    return found if doubted else found._replace(meanings=(replace(found.best, ordered=True),))


def with_units(whole: Sentence, found: Guess) -> str | None:
    """The text with the unit that it leaves out in "5 min mit Oma und 7 mit Opa telefoniert"."""
    unit = _UNIT.search(whole.text)
    if not unit or found.best.intent not in (Intent.LOG, Intent.COST) or not found.best.doubts:
        return None
    if whole.says(cues.DENIED) or whole.says(cues.SECOND_THOUGHTS):
        return None
    rest, count = _BARE_FIGURE.subn(rf"\g<0> {unit[1]}", whole.text[unit.end() :])
    return whole.text[: unit.end()] + rest if count else None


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
    elif first.best.intent == Intent.LOG and tail.says(_BOTH):
        usage = replace(usage, to_country=later.to_country, in_country=later.in_country)
        usage = replace(usage, line=usage.line or later.line, time=usage.time or later.time)
    elif first.best.intent == Intent.LOG and not head.says(cues.HAPPENED):
        usage = replace(usage, in_country=later.in_country, time=usage.time or later.time)
    return first._replace(meanings=(replace(first.best, usage=usage), *first.meanings[1:]))


def _as_listed(first: Guess, later: Guess, said: Sentence) -> Guess:
    """After an entry, a size without a verb is a further entry: "12 min telefoniert, 4 SMS"."""
    intent = first.best.intent
    if not first.sure or intent not in (Intent.LOG, Intent.TOPUP):
        return later
    if any(map(said.says, (cues.QUESTION, cues.PRICE, cues.UNREAL, cues.DENIED, cues.DOING))):
        return later
    said = replace(said, follows_report=True)
    alike = later.best.intent == intent or (intent, later.best.intent) == (Intent.LOG, Intent.COST)
    sized = said.is_measured if intent == Intent.LOG else later.best.amount
    plain = rules.instead_of(intent, said) in (None, Intent.COST) and not later.best.doubts
    if not (alike and sized and plain) or (later.sure and later.best.intent == intent):
        return later
    entry = replace(later.best, intent=intent, usage=replace(later.best.usage, time=said.scan.time))
    # Another word may be a verb: "danach 30 min gewartet".
    verbless = said.only_has(lexicon.STATING) or not said.says(cues.PAST)
    sure = verbless and bool(len(said.words) <= _LISTED_WORDS_MAX or said.usage.line)
    return Guess(tuple(dict.fromkeys((entry, *later.meanings))), sure, later.text)


def on_its_day(before: Guess, later: Guess, said: Sentence) -> Guess:
    """ "The Sunday before" counts back from the entry before it."""
    if not (later.best.intent in (Intent.LOG, Intent.TOPUP) and said.says(_DAY_BEFORE)):
        return later
    eve = add_days(before.best.usage.time or said.now, -1)
    usage = replace(later.best.usage, time=take_time(said.plain, eve).time or eve)
    return later._replace(meanings=(replace(later.best, usage=usage),))


def carried_over(before: Guess, later: Guess, said: Sentence) -> Guess:
    """The verb, whose phone it is, the day, and where the phone was hold for what follows."""
    first, later = before.best, _as_listed(before, later, said)
    meaning = later.best
    if first.intent == meaning.intent == Intent.COST and meaning.usage.to_country == HOME:
        # Only someone who is abroad asks for the price "to a German number".
        place = meaning.usage.in_country or first.usage.in_country
        meaning = replace(meaning, usage=replace(meaning.usage, in_country=place))
        return later._replace(meanings=(meaning, *later.meanings[1:]))
    if not later.sure or meaning.intent not in (Intent.LOG, Intent.TOPUP, Intent.BOOK):
        return later
    usage = meaning.usage
    if meaning.intent == first.intent == Intent.LOG:
        usage = replace(usage, in_country=usage.in_country or first.usage.in_country)
    if meaning.intent != Intent.BOOK and "heute" not in later.text and "today" not in later.text:
        usage = replace(usage, time=usage.time or first.usage.time)
    own = re.search(r"\b(?:ich|i)\b", fold(later.text))
    whose = meaning.whose or (None if own else first.whose)
    later = later._replace(meanings=(replace(meaning, usage=usage, whose=whose),))
    return on_its_day(before, later, said)
