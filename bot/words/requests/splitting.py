"""Reads a whole message: finds the requests in it, and what each of them means."""

import re
from dataclasses import dataclass, field, replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages import cues, lexicon
from bot.words.messages.dictation import as_written
from bot.words.messages.sentence import Sentence, read_sentence
from bot.words.requests import rules
from bot.words.requests.asides import without_asides
from bot.words.requests.corrections import what_came_of_it, with_figure
from bot.words.requests.cuts import Cut, clauses_of, cuts_of, has_several_matters, without_numbering
from bot.words.requests.follow_ups import follow_up
from bot.words.requests.guessing import NO_REQUEST, Guess, guess, whole_text
from bot.words.requests.slots import fill
from bot.words.values.text import any_of, fold, pattern, words
from engine.records import Kind

_CALLS_MAX = 5
_EACH = any_of(r"(?:a|je|jeweils|\d ?mal|\d ?x) \d+ ?(?:min|sek)\w*|min\w* each")
_ORDERS = any_of(r"zeig\w*|sag\w*|gib|nenn|show|tell|give|check(?:en)?|list|bitte|please")
_ORDERS_OR_ASKS = pattern(f"{cues.QUESTION.pattern}|{cues.BOOK.pattern}|{_ORDERS.pattern}")
_REFERS_BACK = any_of(r"das|es|that|it|da|dort|there|davon|damit|dafür")
_OF_ECHOES = lexicon.GRAMMAR | words(
    "stimmt siehts sieht richtig los käm zu correct right true work mean"
)
_HAS_LEFT = any_of(
    r"(?:habe?|hat|ist|is|bleibt) .*(?:noch|jetzt|drauf)|(?:wieviel|was) habe? ich|i (?:have|got)"
)
_OF_NOTING = lexicon.GRAMMAR | words("eintragen trag trage notieren log note down put write")
_OF_LISTS = (
    lexicon.ARTICLES
    | lexicon.OWN
    | words(
        "auch noch gleich dazu mit ebenfalls bitte danke too as well also please pls thanks cheers"
    )
)
_ONLY_ASKS = any_of(r"nur (?:eine|ne) frage|just asking")
_CONFIRMS = pattern(
    r"^(?:(?:ist?|sind) (?:schon|jetzt|auch|alles) \w+|(?:es "
    r"|das )?hat (?:\w+ )?(?<!nicht )geklappt)[ .!]*$"
)
_SUBJECTS = lexicon.TOPICS | lexicon.USAGE | lexicon.MONEY | lexicon.PACKS | lexicon.PRICE
_WILL_COST = any_of(r"wird|würde?|will|would|gonna")
_TAKES_BACK = pattern(r"\b(?:aber|doch|but|though|war|was|ging|hat|it|that|das|die|der|ne+|no)\b")
# What precedes these is their circumstances: "Ich brauche 5 GB, was passt da?"
_NEEDS_CONTEXT = (Intent.ADVISE, Intent.COMPARE, Intent.TRIP, Intent.FORECAST, Intent.WHY_DEBITED)
_LOOK_UPS = set(
    map(
        Intent, ["balance", "left", "next_fee", "spending", "used", "history", "sim_expiry", "plan"]
    )
)
_NEVER_ALONE = (Intent.ADVERT, Intent.USUAL_USAGE, Intent.CORRECT, Intent.MY_PROVIDER, Intent.HELP)


def _is_request(found: Guess) -> bool:
    return found.sure and found.best.intent not in NO_REQUEST


def _is_echo(sentence: Sentence) -> bool:
    """Whether it asks about what was said before it, and names nothing: "was macht das?" """
    bare = sentence.only_has(_OF_ECHOES) and all(map(str.islower, sentence.words))
    return (bare and not sentence.says(_HAS_LEFT)) or sentence.says(_CONFIRMS)


def _is_own(sentence: Sentence, found: Guess) -> bool:
    """Whether a piece is a clear request that names what it is about."""
    clear = _is_request(found) and not found.best.doubts and found.best.intent not in _NEVER_ALONE
    return clear and not _is_echo(sentence) and len(sentence.words) > 1


def _is_asked(sentence: Sentence, found: Guess, may_be_terse: bool) -> bool:
    """Whether a piece asks, orders or tells of a change, and does not just set the scene."""
    terse = may_be_terse and len(sentence.words) <= 4 and not sentence.says(cues.PAST)
    terse = terse and found.best.intent in (*_LOOK_UPS, Intent.COST, Intent.OPTIONS)
    asks = any(map(sentence.says, (cues.QUESTION, cues.ASKS_COST, _ORDERS)))
    return terse or asks or rules.is_change(found.best)


def _is_talk(sentence: Sentence, found: Guess) -> bool:
    """Whether a part of a message has no values, and neither asks nor orders anything clear."""
    if not all(map(str.islower, sentence.words)) or rules.is_change(found.best):
        return False
    if found.best.intent in NO_REQUEST:
        return not sentence.says(_ORDERS_OR_ASKS)
    return not found.sure and _SUBJECTS.isdisjoint(sentence.words) and "?" not in sentence.text


def _stands_alone(sentence: Sentence, found: Guess) -> bool:
    """Whether a piece of a message is a request in itself, and not the background of another."""
    meaning = found.best
    if meaning.intent in NO_REQUEST or meaning.intent in _NEVER_ALONE:
        return False
    if meaning.intent == Intent.LOG:
        sent = meaning.usage.kind in (Kind.SMS, Kind.MMS) and sentence.says(cues.HAPPENED)
        return (found.sure or sentence.says(cues.PAST)) and (sentence.is_measured or sent)
    if meaning.intent in (Intent.TOPUP, Intent.READING):
        told = found.sure or sentence.says(cues.ABOUT_CREDIT)
        return told and (meaning.amount or meaning.kb_left) is not None
    if rules.is_change(meaning):
        orders = any(map(sentence.says, (cues.BOOK, cues.CANCEL, cues.SWITCH, _ORDERS)))
        return found.sure or bool((sentence.items or meaning.usage.item) and orders)
    if meaning.intent == Intent.COST:
        asks = sentence.says(cues.PRICE) or (sentence.says(cues.QUESTION) and _has_route(found))
        return found.sure and asks and meaning.usage.kind is not None
    if meaning.intent == Intent.PAST_COST and meaning.usage == Usage():
        return False
    if meaning.intent in (Intent.BOOK, Intent.CANCEL):
        return bool(meaning.choices)
    asks = any(map(sentence.says, (cues.QUESTION, _ORDERS))) or len(sentence.words) <= 2
    return found.sure and asks and (meaning.intent != Intent.TRIP or bool(meaning.days))


def _as_trip(sentence: Sentence, whole: Guess) -> list[Guess]:
    """A stay with its length and its use is one request, however many clauses it takes."""
    trip = whole.best
    other = sentence.says(cues.TOPPED_UP) or sentence.items
    stated = trip.intent == Intent.TRIP and trip.trip_use and trip.days and not other
    return [Guess((trip,), True, whole.text)] if stated else []


def _as_several_calls(sentence: Sentence, whole: Guess) -> list[Guess]:
    """ "3 Anrufe à 2 Minuten" are three entries, because each call is rounded by itself."""
    call, times = whole.best, sentence.scan.count or 0
    told = whole.sure and call.intent == Intent.LOG and call.usage.seconds
    if not (told and 1 < times <= _CALLS_MAX and len(call.doubts) == 1 and sentence.says(_EACH)):
        return []
    return [whole._replace(meanings=(replace(call, doubts=()),))] * times


def _has_route(found: Guess) -> bool:
    usage = found.best.usage
    return found.best.intent == Intent.COST and bool(usage.kind and usage.to_country)


def _is_told(found: Guess) -> bool:
    """Whether it is anything but a use without a verb."""
    return found.best.intent != Intent.COST and (found.sure or found.best.intent != Intent.LOG)


def _is_background(
    head: Sentence, first: Guess, tail: Sentence, after: Guess, whole: Guess
) -> bool:
    """Whether the head looks like an entry, but only says what the tail's question is about."""
    if first.best.intent not in (Intent.LOG, Intent.TOPUP):
        return False
    if head.says(cues.RECALLS) and tail.says(cues.QUESTION):
        # "Ich hab doch 50 aufgeladen, wie viel ist noch da?"
        return True
    asks_its_price = after.best.intent == Intent.COST and not after.best.usage.kind
    will_cost = whole.sure and whole.best.intent == Intent.COST and tail.says(_WILL_COST)
    untold = first.best.intent == Intent.LOG and not head.says(cues.HAPPENED)
    return untold and (asks_its_price or will_cost)


@dataclass
class _Reader:
    now: int
    vocabulary: Vocabulary
    read: dict[str, Sentence] = field(default_factory=dict)
    guessed: dict[str, Guess] = field(default_factory=dict)

    def sentence(self, text: str) -> Sentence:
        if text not in self.read:
            self.read[text] = read_sentence(text, self.now, self.vocabulary)
        return self.read[text]

    def piece(self, text: str) -> tuple[Sentence, Guess]:
        if text not in self.guessed:
            self.guessed[text] = guess(self.sentence(text))
        return self.sentence(text), self.guessed[text]

    def requests(self, text: str, last: Meaning | None) -> list[Guess]:
        sentence, alone = self.piece(text)
        whole = follow_up(last, sentence, alone) if last else alone
        leans = whole is not alone and not whole.best.doubts and whole.best.intent not in _LOOK_UPS
        if leans and not has_several_matters(sentence):
            # "Rang them again, 3 mins" is one call.
            return [whole]
        if whole.best.intent in (Intent.UNDO, Intent.CORRECT, Intent.ADVERT) and whole.sure:
            return [whole]
        if settled := _as_trip(sentence, whole) or _as_several_calls(sentence, whole):
            return settled
        if entry := what_came_of_it(text, self.sentence):
            return [entry]
        if whole is alone and (core := without_asides(sentence, self.sentence)):
            found = self.requests(core, None)
            changes = [each for each in found if rules.is_change(each.best) or each.best.choices]
            if any(each.sure or not _is_request(whole) for each in changes):
                return found
        return self._parts(sentence, whole, last) or [self._last_question(sentence, whole) or whole]

    def _parts(self, sentence: Sentence, whole: Guess, last: Meaning | None) -> list[Guess] | None:
        # A conjunction or a full stop parts requests more often than a comma does.
        for cut in sorted(cuts_of(sentence), key=lambda cut: not cut.is_strong):
            head, tail = cut.head, cut.tail
            first = self._first(head, tail, whole, last)
            rest = first and self._rest(tail, first, head, cut.joined)
            if not (first and rest) and self._are_two(cut):
                first, rest = self.piece(head)[1], self.requests(tail, None)
            if first and rest:
                before = self.requests(head, last) if cut.is_strong else []
                shared = _sharing(first, rest[0], self.sentence(head), self.sentence(tail))
                found = [*(before if len(before) > 1 else [shared]), *rest]
                needless = self._is_one(whole, found) or self._is_overruled(sentence, found)
                return None if needless else found
        return None

    def _are_two(self, cut: Cut) -> bool:
        """Whether both halves are clear requests of different kinds, and each has its subject."""
        (head, first), (tail, second) = self.piece(cut.head), self.piece(cut.tail)
        if not (_is_own(head, first) and _is_own(tail, second)) or tail.says(_REFERS_BACK):
            return False
        if first.best.intent == second.best.intent or _is_background(
            head, first, tail, second, first
        ):
            return False
        asked = all(_is_asked(*half, cut.is_strong) for half in ((head, first), (tail, second)))
        return asked and second.best.intent not in _NEEDS_CONTEXT

    def _is_one(self, whole: Guess, parts: list[Guess]) -> bool:
        """Whether all parts but one are mere talk beside a message that is clear as a whole."""
        others = [part for part in parts if not (part.sure and part.best == whole.best)]
        if not _is_request(whole) or (rules.is_change(whole.best) and len(others) == len(parts)):
            return False
        talk = [part for part in others if _is_talk(self.sentence(part.text), part)]
        return len(parts) - len(talk) <= 1

    def _is_overruled(self, whole: Sentence, parts: list[Guess]) -> bool:
        """Whether a part looks like a change only because the rest of the message was cut off."""
        for part in parts:
            if not rules.is_change(part.best):
                continue
            before, said = whole.text.partition(part.text)[0], self.sentence(part.text)
            if self.sentence(before).says(cues.SUPPOSING) or whole.says(_ONLY_ASKS):
                return True
            if part.best.intent == Intent.LOG:
                told = said.says(cues.HAPPENED)
            else:
                told = rules.vouches_for(part.best, said) or part.best.intent == Intent.READING
            hedged = whole.says(cues.HABIT) or whole.says(cues.SUPPOSING)
            asks = any(_is_echo(self.sentence(other.text)) for other in parts)
            if not told and (hedged or asks):
                return True
            sized = (
                said.is_measured
                or said.amount
                or part.best.intent not in (Intent.LOG, Intent.TOPUP)
            )
            if not sized and whole.says(cues.QUESTION):
                # "Ich hab gestern SMS geschickt, was hat das gekostet?"
                return True
        return False

    def _last_question(self, sentence: Sentence, whole: Guess) -> Guess | None:
        """The question at the end of a story that is unclear, or tells what did not happen."""
        clauses = [] if _is_request(whole) else clauses_of(sentence.text)
        for start in range(1, len(clauses)):
            story = self.sentence("".join(clause.text for clause in clauses[:start]))
            tail, question = self.piece("".join(clause.text for clause in clauses[start:]).strip())
            has_values = not all(map(str.islower, story.words)) or story.usage.kind
            void = whole.best.intent in NO_REQUEST or story.says(cues.DENIED)
            if has_values and not (void and question.best.intent in _LOOK_UPS):
                return None
            if _stands_alone(tail, question) and not rules.is_change(question.best):
                return None if story.whose or _is_echo(tail) else question
        return None

    def _first(self, head: str, tail: str, whole: Guess, last: Meaning | None) -> Guess | None:
        sentence, first = self.piece(head)
        after = self.piece(tail)[1]
        if after.best.intent == Intent.LOG and after.sure and not _is_told(first):
            # In "5 min mit Oma und 10 min mit Opa telefoniert" one verb serves both.
            entry = fill(Intent.LOG, sentence)
            asks = sentence.says(cues.PRICE) or sentence.says(cues.QUESTION)
            plain = not asks and rules.instead_of(Intent.LOG, sentence) in (None, Intent.COST)
            if entry and plain and sentence.is_measured:
                return Guess((replace(entry, whose=sentence.whose),), True, head)
        if _is_background(sentence, first, *self.piece(tail), whole):
            return None
        if last and (leaning := follow_up(last, sentence, first)) != first:
            return leaning
        listed = first.best.intent == whole.best.intent and bool(whole.best.doubts)
        listed = listed and first.best.intent in (Intent.COST, Intent.LOG)
        alone = _stands_alone(sentence, first) or bool(
            listed and (sentence.is_measured or _has_route(first))
        )
        if first.best.intent == Intent.OFF_TOPIC and sentence.says(_ORDERS_OR_ASKS):
            return first if len(sentence.words) > 3 and _stands_alone(*self.piece(tail)) else None
        if first.best.intent in (Intent.NOT_HAPPENED, Intent.NOT_BILLED) and first.sure:
            # "Nicht aufgeladen, aber 5 min telefoniert"
            return first if after.sure and after.best.intent in (Intent.LOG, Intent.TOPUP) else None
        if after.best == whole.best and rules.is_change(after.best) and after.sure:
            # The head adds nothing to that change, so a figure in it is a matter of its own.
            has_figure = bool(sentence.amount) or sentence.is_measured
            alone = alone or (has_figure and not sentence.says(cues.QUESTION))
        if first.best.intent in _LOOK_UPS and after.best.intent in _LOOK_UPS:
            alone = alone or (first.sure and not any(map(sentence.says, (cues.PAST, cues.DENIED))))
        if after.best.intent in _NEEDS_CONTEXT and not rules.is_change(first.best):
            alone = alone and sentence.says(cues.QUESTION) and "EUR" not in sentence.words
        return first if alone else None

    def _rest(self, tail: str, first: Guess, head: str, joined: bool) -> list[Guess] | None:
        """The requests after the first, or None if the tail belongs to the first."""
        sentence, second = self.piece(tail)
        # "Was kostet das?" asks nothing of its own after a question's values.
        entered = first.sure and rules.is_change(first.best)
        if (_is_echo(sentence) or second.best == first.best) and not entered:
            return None
        notes = sentence.says(cues.NOTE_IT) and sentence.only_has(_OF_NOTING)
        if notes or sentence.says(_CONFIRMS):
            return None
        if sentence.says(cues.SECOND_THOUGHTS) and not _stands_alone(sentence, second):
            return None
        verbless = second.best.intent == Intent.USED and not sentence.says(cues.PAST)
        if verbless and first.best.intent in (Intent.BALANCE, Intent.LEFT):
            # "Wie viel Guthaben hab ich und wie viele SMS?"
            return [second._replace(meanings=(replace(second.best, intent=Intent.LEFT),))]
        of_money = second.best.amount or lexicon.MONEY.intersection(sentence.words)
        if first.best.kb_left and second.best.intent == Intent.FORECAST and not of_money:
            # "I have 14 GB left. Will it last?"
            return [Guess((Meaning(Intent.LEFT, Usage(Kind.DATA)),), True, tail)]
        if order := _with_verb_of(first, sentence, second):
            return [order]
        if entry := _with_unit_of(first.best, sentence, second):
            return [_carried_over(first.best, entry)]
        rest = self.requests(tail, None)
        if len(rest) > 1 or _stands_alone(sentence, second):
            refers = sentence.says(_REFERS_BACK) or second.best.intent in (Intent.LOG, Intent.COST)
            if len(rest) == 1 and refers and first.best.intent != Intent.LOG:
                rest = [follow_up(first.best, sentence, second)]
            return [_carried_over(first.best, each) for each in rest]
        if leaning := self._leaning(tail, first, joined):
            listed = leaning.best.doubts and has_several_matters(sentence)
            return self.requests(f"und {tail}", first.best) if listed else [leaning]
        other = second.best.intent not in (*NO_REQUEST, first.best.intent, Intent.CORRECT)
        if joined and other and {first.best.intent, second.best.intent} <= _LOOK_UPS:
            # "Guthaben sowie Freiminuten": one verb, or none, serves both.
            names_allowance = second.best.intent == Intent.LEFT and second.best.usage.kind
            return [Guess((second.best,), True, tail) if names_allowance else second]
        wants = (
            sentence.says(cues.QUESTION) or sentence.items or lexicon.PACKS & set(sentence.words)
        )
        other = other or (rules.is_change(first.best) and second.best.intent in NO_REQUEST)
        if not (joined or second.best.intent == Intent.PLANNED or (other and wants)):
            return None
        # What is left is named as skipped, unless it may take the first request back.
        has_subject = sentence.is_measured or sentence.items or sentence.amount
        if sentence.says(cues.DENIED) or second.best.intent == Intent.NOT_BILLED:
            return [second] if has_subject and not sentence.says(_TAKES_BACK) else None
        strange = second.best.intent in (Intent.OFF_TOPIC, Intent.UNKNOWN) or not second.sure
        both, one = (self.piece(text)[0].usage for text in (f"{head} {tail}", head))
        adds_nothing = both == one or (sentence.says(cues.QUESTION) and both.kind == one.kind)
        is_own = rules.is_change(first.best) or (strange and len(sentence.words) > 2)
        talk = second.best.intent in (Intent.SMALL_TALK, first.best.intent) and not has_subject
        talk = talk or (
            first.best.intent == Intent.TOPUP and not wants and sentence.says(cues.ABOUT_CREDIT)
        )
        return [second] if is_own and not talk and (adds_nothing or has_subject) else None

    def _leaning(self, tail: str, first: Guess, joined: bool) -> Guess | None:
        """A tail such as "und 2 SMS" or "und nach Spanien" that borrows the first one's verb."""
        sentence, usage = self.piece(tail)[0], first.best.usage
        sized = (sentence.is_measured or (joined and sentence.loose_figures)) and (
            usage.seconds or usage.kb or usage.count
        )
        other = "PLACE" in sentence.words and (usage.to_country or usage.in_country)
        listed = other or lexicon.ABOUT_USE.intersection(sentence.words) or sentence.items
        terse = len(sentence.words) <= 4 or self.piece(tail)[1].best.intent == Intent.COST
        if not (sized or (joined and listed and terse)):
            return None
        led, alone = self.piece(f"und {tail}")
        found = follow_up(first.best, led, alone)
        if found is alone or found.best == first.best:
            return None
        if found.best.intent == Intent.LOG and sentence.usage.kind not in (None, usage.kind):
            entry = replace(sentence.usage, time=sentence.usage.time or usage.time)
            found = found._replace(meanings=(replace(found.best, usage=entry),))
        return found._replace(text=tail)


def _with_verb_of(first: Guess, sentence: Sentence, second: Guess) -> Guess | None:
    """In "buch die Surf Flat und die SMS Option", both are ordered."""
    intent = first.best.intent
    if not (first.sure and intent in (Intent.BOOK, Intent.CANCEL) and "OPTION" in sentence.words):
        return None
    order = fill(intent, sentence) if sentence.only_has(_OF_LISTS) else None
    return Guess((order,), "?" not in sentence.text, second.text) if order else None


def _adopted(found: Guess, whole: Sentence) -> Guess:
    """A stated balance needs no second yes if the message says to take it."""
    order = cues.ADOPT.search(whole.plain)
    if not (order and found.sure and found.best.intent == Intent.READING):
        return found
    clause = next(part for part in re.split(r"[,.;] ", whole.plain) if order[0][:4] in part)
    doubted = cues.DENIED.search(clause) or whole.says(cues.SUPPOSING) or "?" in whole.text
    return found if doubted else found._replace(meanings=(replace(found.best, ordered=True),))


def _with_unit_of(first: Meaning, sentence: Sentence, second: Guess) -> Guess | None:
    """In "5 min mit Oma und 7 mit Opa telefoniert", the 7 are minutes too."""
    entry, figures = second.best, sentence.loose_figures
    alike = first.intent == entry.intent == Intent.LOG and first.usage.kind == entry.usage.kind
    if not (alike and second.sure and len(figures) == 1) or sentence.is_measured:
        return None
    usage = with_figure(entry.usage, figures[0], entry.usage.kind)
    return second._replace(meanings=(replace(entry, usage=usage, doubts=entry.doubts[1:]),))


def _sharing(first: Guess, second: Guess, head: Sentence, tail: Sentence) -> Guess:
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


def _carried_over(first: Meaning, later: Guess) -> Guess:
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


def read_message(
    text: str, now: int, vocabulary: Vocabulary, last: Meaning | None = None
) -> list[Guess]:
    """The requests of a message, in order. `last` is what the message before it meant."""
    if meaning := whole_text(text):
        return [Guess((meaning,), True, text)]
    reader, text = _Reader(now, vocabulary), without_numbering(as_written(text))
    return [_adopted(found, reader.sentence(text)) for found in reader.requests(text, last)]
