"""Reads a whole message: finds the requests in it, and what each of them means."""

from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.messages.wording.dictation import as_written
from bot.words.requests import rules
from bot.words.requests.assent import rebooked
from bot.words.requests.filling.repeats import price_of_habit
from bot.words.requests.follow_ups import follow_up, leaves_subject
from bot.words.requests.fragments import LEAD, PAST
from bot.words.requests.guessing import Guess, whole_text
from bot.words.requests.kinds import NO_REQUEST
from bot.words.requests.outcomes import what_came_of_it
from bot.words.requests.parts.asides import without_asides
from bot.words.requests.parts.cuts import (
    cuts_of,
    has_several_matters,
    without_numbering,
)
from bot.words.requests.parts.judging import (
    CONFIRMS,
    LOOK_UPS,
    NEEDS_CONTEXT,
    ORDERS_OR_ASKS,
    REFERS_BACK,
    are_two,
    has_route,
    is_background,
    is_echo,
    is_one,
    is_overruled,
    is_request,
    is_told,
    stands_alone,
    with_caution,
)
from bot.words.requests.parts.pieces import Pieces
from bot.words.requests.parts.sharing import (
    adopted,
    carried_over,
    on_its_day,
    sharing_with,
    with_units,
    with_verb_of,
)
from bot.words.requests.parts.stories import (
    balance_beside,
    last_question,
    meanings_of_clauses,
    price_after_story,
    top_up_in_story,
)
from bot.words.requests.parts.wholes import as_one_sum, as_several_calls, as_trip
from bot.words.requests.redirects import with_whom
from bot.words.requests.slots import fill
from bot.words.values.text import pattern, words
from engine.records import Kind

_OF_A_HABIT = NO_REQUEST | {
    *map(Intent, ["cost", "log", "trip", "usual_usage", "advise"]),
    *map(Intent, ["spending", "history", "past_cost", "next_fee"]),
}
_ENDINGS = (Intent.UNDO, Intent.CONTRACT_CANCELLED)
_OF_NOTING = lexicon.GRAMMAR | words(
    "fürs protokoll record punkt eintragen trag trage notieren log note down put write"
)
_TAKES_BACK = pattern(r"\b(?:aber|doch|but|though|war|was|ging|hat|it|that|das|die|der|ne+|no)\b")


def _is_only_a_time(sentence: Sentence) -> bool:
    usage = sentence.usage
    of_a_call = usage.line or usage.number or usage.to_country or with_whom(sentence)
    of_a_call = of_a_call or sentence.says(cues.HAPPENED) or len(sentence.words) < 3
    return bool(usage.seconds) and not of_a_call and lexicon.CALL.isdisjoint(sentence.words)


def _only_notes(sentence: Sentence) -> bool:
    bare = sentence.only_has(_OF_NOTING) and all(map(str.islower, sentence.words))
    return bare and sentence.says(cues.NOTE_IT)


class _Reader(Pieces):
    def requests(self, text: str, last: Meaning | None) -> list[Guess]:
        sentence, alone = self.piece(text)
        if last and leaves_subject(last, sentence, alone, meanings_of_clauses(self, text)):
            last = None
        if last and (steps := rebooked(last, sentence, alone)):
            return steps
        whole = follow_up(last, sentence, alone) if last else alone
        leans = whole is not alone and not whole.best.doubts and whole.best.intent not in LOOK_UPS
        if leans and not has_several_matters(sentence):
            # "Rang them again, 3 mins" is one call.
            return [whole]
        if whole.best.intent in (Intent.UNDO, Intent.CORRECT, Intent.ADVERT) and whole.sure:
            return [whole]
        if settled := as_trip(sentence, whole) or as_several_calls(sentence, whole):
            return settled
        if settled := as_one_sum(sentence, whole):
            return settled
        if entry := what_came_of_it(text, self.sentence):
            return [entry]
        if filled := with_units(sentence, whole):
            return self.requests(filled, last)
        # Every clause of an offer holds one of its figures.
        is_offer = whole.sure and whole.best.intent == Intent.COMPARE
        if whole is alone and not is_offer and (core := without_asides(sentence, self.sentence)):
            found = self.requests(core, None)
            changes = [each for each in found if rules.is_change(each.best) or each.best.choices]
            if any(each.sure or not is_request(whole) for each in changes):
                return found
        return self._parts(sentence, whole, last) or [
            last_question(self, sentence, whole) or balance_beside(self, sentence, whole) or whole
        ]

    def _parts(self, sentence: Sentence, whole: Guess, last: Meaning | None) -> list[Guess] | None:
        # A conjunction or a full stop parts requests more often than a comma does.
        for cut in sorted(cuts_of(sentence), key=lambda cut: not cut.is_strong):
            head, tail = cut.head, cut.tail
            first = self._first(head, tail, whole, last)
            rest = first and self._rest(tail, first, head, cut.joined)
            if not (first and rest) and are_two(cut, self.piece):
                first, rest = self.piece(head)[1], self.requests(tail, None)
            if first and rest:
                before = self.requests(head, last) if cut.is_strong else []
                shared = sharing_with(first, rest[0], self.sentence(head), self.sentence(tail))
                found = [*(before if len(before) > 1 else [shared]), *rest]
                needless = is_one(whole, found, self.sentence)
                needless = needless or is_overruled(sentence, found, self.sentence)
                return None if needless else self._without_echo(found)
        return None

    def _without_echo(self, parts: list[Guess]) -> list[Guess]:
        """An entry with "was macht das?" takes a tap. "Nimm sie raus" repeats a cancellation."""
        before, end = parts[-2].best.intent, parts[-1]
        asks = before == Intent.LOG and not end.sure and is_echo(self.sentence(end.text))
        if asks and len(parts) == 2:
            price = replace(parts[0].best, intent=Intent.COST)
            return [Guess((parts[0].best, price), False, parts[0].text)]
        ends = before == Intent.CANCEL and end.best.intent in _ENDINGS
        # "And put it on" completes a top-up, and books nothing.
        ends = ends or (before == Intent.TOPUP and end.best == Meaning(Intent.BOOK))
        # "Bitte eintragen!" is about the entry beside it.
        kept = [each for each in parts if not _only_notes(self.sentence(each.text))]
        return parts[:-1] if ends or not kept else kept

    def _first(self, head: str, tail: str, whole: Guess, last: Meaning | None) -> Guess | None:
        sentence, first = self.piece(head)
        after = self.piece(tail)[1]
        if after.best.usage.kb and _is_only_a_time(sentence):
            # In "Navi lief 2 Stunden, hat 40 MB gebraucht" the hours are no call.
            return None
        if after.best.intent == Intent.LOG and after.sure and not is_told(first):
            # In "5 min mit Oma und 10 min mit Opa telefoniert" one verb serves both.
            entry = fill(Intent.LOG, sentence)
            asks = sentence.says(cues.PRICE) or sentence.says(cues.QUESTION)
            plain = not asks and rules.instead_of(Intent.LOG, sentence) in (None, Intent.COST)
            if entry and plain and sentence.is_measured:
                return Guess((replace(entry, whose=sentence.whose),), True, head)
        if order := with_verb_of(after, sentence, first):
            return order
        if is_background(sentence, first, *self.piece(tail), whole):
            return None
        # In "my sister in Ghana, is she in my minutes?" the head is no filter for the last sum.
        leads_up = last and last.intent in PAST and not sentence.says(LEAD)
        if last and not leads_up and (leaning := follow_up(last, sentence, first)) != first:
            return leaning if leaning.sure or leaning.best.intent != Intent.UNDO else None
        listed = first.best.intent == whole.best.intent and bool(whole.best.doubts)
        listed = listed and first.best.intent in (Intent.COST, Intent.LOG)
        alone = stands_alone(sentence, first) or bool(
            listed and (sentence.is_measured or has_route(first))
        )
        if first.best.intent == Intent.OFF_TOPIC and sentence.says(ORDERS_OR_ASKS):
            return first if len(sentence.words) > 3 and stands_alone(*self.piece(tail)) else None
        if first.best.intent in (Intent.NOT_HAPPENED, Intent.NOT_BILLED) and first.sure:
            # "Nicht aufgeladen, aber 5 min telefoniert"
            is_elsewhere = sentence.says(cues.NOT_ON_THE_SIM) or sentence.says(cues.CALLING_APP)
            void = sentence.says(cues.DENIED) or (is_elsewhere and sentence.says(cues.PAST))
            told = after.sure and after.best.intent in (Intent.LOG, Intent.TOPUP)
            return first if void and told else None
        if after.best == whole.best and rules.is_change(after.best) and after.sure:
            # The head adds nothing to that change, so a figure in it is a matter of its own.
            has_figure = bool(sentence.amount) or sentence.is_measured
            alone = alone or (has_figure and not sentence.says(cues.QUESTION))
        if first.best.intent in LOOK_UPS and after.best.intent in LOOK_UPS:
            alone = alone or (first.sure and not any(map(sentence.says, (cues.PAST, cues.DENIED))))
        if after.best.intent in NEEDS_CONTEXT and not rules.is_change(first.best):
            alone = alone and sentence.says(cues.QUESTION) and "EUR" not in sentence.words
        return first if alone else None

    def _rest(self, tail: str, first: Guess, head: str, joined: bool) -> list[Guess] | None:
        """The requests after the first, or None if the tail belongs to the first."""
        sentence, second = self.piece(tail)
        # "Was kostet das?" asks nothing of its own after a question's values.
        entered = first.sure and rules.is_change(first.best)
        if (is_echo(sentence) or second.best == first.best) and not entered:
            return None
        if _only_notes(sentence) or sentence.says(CONFIRMS):
            return None
        if sentence.says(cues.SECOND_THOUGHTS) and not stands_alone(sentence, second):
            return None
        verbless = second.best.intent == Intent.USED and not sentence.says(cues.PAST)
        if verbless and first.best.intent in (Intent.BALANCE, Intent.LEFT):
            # "Wie viel Guthaben hab ich und wie viele SMS?"
            return [second._replace(meanings=(replace(second.best, intent=Intent.LEFT),))]
        of_money = second.best.amount or lexicon.MONEY.intersection(sentence.words)
        if first.best.kb_left and second.best.intent == Intent.FORECAST and not of_money:
            # "I have 14 GB left. Will it last?"
            return [Guess((Meaning(Intent.LEFT, Usage(Kind.DATA)),), True, tail)]
        service = sentence.service if first.best.usage.kind == Kind.SERVICE and joined else None
        if service and service.usage.item not in (None, first.best.usage.item):
            return [Guess((service,), True, tail)]
        if first.best.intent == Intent.UNDO and sentence.loose_figures and not second.sure:
            # "Stimmt nicht, es waren 2" puts the entry right.
            return None
        if like := with_verb_of(first, sentence, second):
            return [like]
        if first.best.intent == Intent.TOPUP and second.best.intent == Intent.TRIP and second.sure:
            return [second]
        rest = self.requests(tail, None)
        if len(rest) > 1 or stands_alone(sentence, second):
            refers = sentence.says(REFERS_BACK) or second.best.intent in (Intent.LOG, Intent.COST)
            if len(rest) == 1 and refers and first.best.intent != Intent.LOG:
                rest = [follow_up(first.best, sentence, second)]
            return [carried_over(first, each, self.sentence(each.text)) for each in rest]
        if leaning := self._leaning(tail, first, joined):
            return [on_its_day(first, leaning, sentence)]
        entries = first.best.intent == second.best.intent == Intent.LOG and sentence.is_measured
        if entries and (listed := carried_over(first, second, sentence)).sure:
            return [listed]
        other = second.best.intent not in (*NO_REQUEST, first.best.intent, Intent.CORRECT)
        if joined and other and {first.best.intent, second.best.intent} <= LOOK_UPS:
            # "Guthaben sowie Freiminuten": one verb, or none, serves both.
            names_allowance = second.best.intent == Intent.LEFT and second.best.usage.kind
            return [Guess((second.best,), True, tail) if names_allowance else second]
        wants = (
            sentence.says(ORDERS_OR_ASKS) or sentence.items or lexicon.PACKS & set(sentence.words)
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
        if entered and self.sentence(head).says(cues.HAPPENED) and sentence.says(cues.QUESTION):
            has_subject = has_subject or bool(sentence.usage.kind)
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
        led = replace(led, follows_report=first.best.intent == Intent.LOG)
        found = follow_up(first.best, led, alone)
        if found is alone or found.best == first.best:
            return None
        if found.best.intent == Intent.LOG and sentence.usage.kind not in (None, usage.kind):
            entry = replace(sentence.usage, time=sentence.usage.time or usage.time)
            found = found._replace(meanings=(replace(found.best, usage=entry),))
        return found._replace(text=tail)


def read_message(
    text: str, now: int, vocabulary: Vocabulary, last: Meaning | None = None
) -> list[Guess]:
    """The requests of a message, in order. `last` is what the message before it meant."""
    if meaning := whole_text(text):
        return [Guess((meaning,), True, text)]
    reader, text = _Reader(now, vocabulary), without_numbering(as_written(text))
    parts = with_caution(reader.requests(text, last), reader.sentence)
    if not any(rules.is_change(p.best) and p.sure and not p.best.doubts for p in parts):
        parts = top_up_in_story(reader, text) or parts
    whole = reader.sentence(text)
    parts = price_after_story(reader, text, parts) or parts
    # A habit, its country and the question for its price often stand in three clauses.
    is_one = all(found.best.intent in _OF_A_HABIT or not found.sure for found in parts)
    if is_one and (habit := price_of_habit(whole, last, parts[0].best.intent == Intent.COST)):
        return [Guess((replace(habit, whose=whole.sim and whole.whose),), True, text)]
    return [adopted(found, whole) for found in parts]
