"""Every sentence of a message is accounted for, whichever handler takes the message.

Most sentences only give another its circumstances, so the message is read as a whole. That reading
is checked against a trial of each sentence by itself, and both are rolled back:

- A fact or a question that the whole has lost is taken out and goes by itself, facts first.
- A change that no single sentence makes may mix up their figures, and waits for a tap.
- A sentence that asks or may tell of a change, and that neither reading understands, is named.
"""

from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby

from bot.chat.sentences import free_text, left_out, noted
from bot.chat.sentences.trials import rolled_back
from bot.chat.turn import Done, Turn
from bot.services.ledger.sim import RestartAfter
from bot.services.sims.names import all_in
from bot.services.sims.owners import speaks_of_self
from bot.words import Intent
from bot.words.messages import cues, lexicon
from bot.words.messages.remarks import objects
from bot.words.messages.roles import take_places
from bot.words.messages.wording.full_stops import leans, sentences_of
from bot.words.requests.fragments import PAST
from bot.words.requests.parts.judging import LOOK_UPS
from bot.words.subjects.reminders import ahead_of_a_day
from bot.words.values.spans import span_in
from bot.words.values.text import fold, split
from engine.records import HOME

_SENTENCES_MAX = 5
_SMALL_TALK_WORDS = 3
# These take several sentences to describe.
_DESCRIBED = {Intent.TRIP, Intent.ADVISE, Intent.COMPARE, Intent.ADVERT}
_ENTRIES = {Intent.READING, Intent.LOG, Intent.TOPUP}
_SUBJECTS = lexicon.TOPICS | lexicon.USAGE | lexicon.MONEY | lexicon.PACKS


@dataclass(frozen=True)
class _Trial:
    """What came of a text."""

    text: str
    takers: frozenset[str]
    # The numbers of the SIMs that got an entry.
    entered: frozenset[int]
    notes: frozenset[str]
    asks: bool
    declined: bool
    shown: left_out.Preview
    # It names a span of time or a country.
    has_scope: bool

    @property
    def is_fact(self) -> bool:
        return bool(self.entered or (self.notes and not self.asks))

    @property
    def is_known_wording(self) -> bool:
        """A text handler knows what it takes, where the classifier only ranks."""
        return not (self.takers.issubset(Intent) or self.declined)

    @property
    def is_clear(self) -> bool:
        """Whether it names what it is about, and was understood."""
        is_specific = self.is_known_wording or Intent.RULE in self.takers
        names_it = is_specific or not _SUBJECTS.isdisjoint(split(self.text))
        return names_it and not self.declined


def respond(turn: Turn, text: str) -> None:
    """Respond to a new message that is no command."""
    is_typed = len(text) <= left_out.LENGTH_MAX and "\n" not in text
    sentences = sentences_of(text) if is_typed and turn.sim.account.held else []
    if not 1 < len(sentences) <= _SENTENCES_MAX:
        return left_out.respond(turn, text)
    whole = rolled_back(turn, "as a whole", lambda: _try(turn, text))
    is_pasted = Intent.NOTICE in whole.takers and not text.endswith("?")
    if is_pasted or not (whole.takers or whole.declined):
        # It is a provider's text or an answer, or the bot must first learn whose SIM is meant.
        return left_out.respond(turn, text)
    parts = rolled_back(turn, "one by one", lambda: [_try(turn, each) for each in sentences])
    lost = [part for part in parts if _is_lost(part, parts, whole)]
    if lost and not any(_is_hedged(turn, part, parts) for part in lost):
        return _respond_apart(turn, parts, lost, whole)
    # "Remind me the day before" takes its day from another sentence by design.
    if _is_mixed(parts, whole) and (whole.entered or not ahead_of_a_day(text, turn.now)):
        whole = rolled_back(turn, "in full", lambda: _try(turn, text, ends=(Done,)))
        return left_out.hold_back(turn, text, [], whole.shown)
    start = len(turn.replies)
    left_out.respond(turn, text)
    return left_out.name(turn, [p.text for p in parts if _is_unread(p, parts, whole)], start)


def _try(turn: Turn, text: str, ends: tuple[type[Exception], ...] = (Done, RestartAfter)) -> _Trial:
    """Who takes a text is known before any slow work, so that usually ends the trial."""
    dialogue, start, told = turn.dialogue, len(turn.replies), noted.told(turn)
    asked, before = dialogue.question, _revisions(turn)
    turn.takers, turn.has_declined, turn.text = set(), False, text
    with suppress(*ends):
        free_text.respond_to_message(turn, text)
    note, asks = noted.change_since(turn, told), dialogue.question not in (None, asked)
    if asks:
        dialogue.question = None
    entered = frozenset(number for number, _ in _revisions(turn) - before)
    notes = frozenset(note.after if note else ())
    takers, shown = frozenset(turn.takers), left_out.preview(turn, start)
    has_scope = bool(span_in(fold(text), turn.now)) or _names_country(text)
    return _Trial(text, takers, entered, notes, asks, turn.has_declined, shown, has_scope)


def _names_country(text: str) -> bool:
    return any(place.code not in (None, HOME) for place in take_places(split(text), frozenset())[1])


def _revisions(turn: Turn) -> set[tuple[int, int]]:
    return {(sim.number, sim.preferences.revision) for sim in turn.household.sims}


def _is_lost(part: _Trial, parts: list[_Trial], whole: _Trial) -> bool:
    if whole.entered and part.entered - whole.entered:
        # The whole has put it on another person's SIM. Only a top-up is also done for others.
        is_shared = any(other.entered & whole.entered for other in parts)
        return is_shared or (speaks_of_self(part.text) and Intent.TOPUP not in part.takers)
    if part.takers & whole.takers:
        return _is_distorted(part, [each for each in parts if each is not part], whole)
    following = parts[parts.index(part) + 1 :]
    if following and "?" in following[0].text and leans(following[0].text):
        # It is what the question after it is about. Only a top-up is never merely that.
        return Intent.TOPUP in part.takers and part.is_fact and not (whole.entered or whole.asks)
    return bool(part.takers) and _is_passed_over(part, parts, whole)


def _is_distorted(part: _Trial, others: list[_Trial], whole: _Trial) -> bool:
    """The whole went to the same handler, and the other sentences changed what came of it."""
    if part.entered and whole.asks and not whole.entered:
        is_asked = any("?" in each.text for each in (part, *others))
        return not (is_asked or any(each.takers & whole.takers for each in others))
    if leans(part.text) or part.shown == whole.shown or part.takers != whole.takers:
        return False
    if whole.takers == {Intent.RULE}:
        return any(each.shown == whole.shown for each in others)
    # A question with a scope of its own takes no filter from a story beside it.
    return whole.takers <= PAST and "?" in part.text and part.has_scope


def _is_passed_over(part: _Trial, parts: list[_Trial], whole: _Trial) -> bool:
    """The whole went to another handler. A trip is only the circumstance of what that answers."""
    if Intent.TRIP in part.takers and whole.is_known_wording:
        return False
    if part.is_fact:
        # Advice notes the usage that it is given.
        is_noted = part.notes <= whole.notes and whole.takers & _DESCRIBED
        return bool(part.entered) or not is_noted
    if part.asks:
        # The whole shows only the draft of another sentence.
        is_hidden = whole.asks and any(other.shown == whole.shown for other in parts)
        is_change = part.takers & _ENTRIES or (is_hidden and part.is_known_wording)
        return part.is_clear and bool(is_change) and not whole.entered
    # A handler that takes only the whole has read the question in the light of the rest.
    is_displaced = whole.declined or any(other.takers & whole.takers for other in parts)
    is_displaced = is_displaced and not whole.takers & _DESCRIBED
    is_question = part.is_clear and "?" in part.text and not leans(part.text)
    return is_question and (is_displaced or bool(part.takers & LOOK_UPS))


def _is_hedged(turn: Turn, part: _Trial, parts: list[_Trial]) -> bool:
    """Whether a fact is only supposed, is another's, or may be taken back by what follows it."""
    later = [each for each in parts[parts.index(part) + 1 :] if not each.is_fact]
    told = (fold(each.text) for each in later)
    is_denied = any(cues.DENIED.search(said) and not cues.QUESTION.search(said) for said in told)
    is_supposed = any(cues.SUPPOSING.search(fold(each.text)) for each in parts[: parts.index(part)])
    stories = " ".join(each.text for each in parts[: parts.index(part)] if not each.is_fact)
    is_theirs = bool(all_in(turn.household, stories)) and not speaks_of_self(part.text)
    return part.is_fact and (is_denied or is_supposed or is_theirs)


def _is_unread(part: _Trial, parts: list[_Trial], whole: _Trial) -> bool:
    """Whether it asks, or may tell of a change, and the reply is the same without it."""
    is_deed = any(cue.search(fold(part.text)) for cue in (cues.CANCEL, cues.TOPPED_UP))
    alike = [other for other in parts if other.shown == whole.shown and not other.declined]
    is_question = "?" in part.text and not (leans(part.text) or Intent.TRIP in whole.takers)
    is_missed = any(is_question or (is_deed and other.is_fact) for other in alike)
    return is_missed and part.declined and part.asks


def _is_mixed(parts: list[_Trial], whole: _Trial) -> bool:
    # "Is it better?" says what to do with the sentence before it.
    is_one_request = all(leans(part.text) and part.takers & _DESCRIBED for part in parts[1:])
    if whole.asks or is_one_request or whole.takers & _DESCRIBED:
        return False
    new_notes = whole.notes.difference(*(part.notes for part in parts))
    # A sentence may ask before it changes what the whole changes at once.
    is_told = any(part.entered or (part.asks and part.takers) for part in parts)
    return bool(new_notes or (whole.entered and not is_told))


def _respond_apart(turn: Turn, parts: list[_Trial], lost: list[_Trial], whole: _Trial) -> None:
    """Facts and lost questions go alone, and the others stay together. A mere story is named."""
    facts: list[str] = []
    requests: list[str] = []
    stories: list[str] = []
    for _, neighbours in groupby(parts, key=lambda part: (part.is_fact or part in lost) and part):
        group = list(neighbours)
        text = " ".join(part.text for part in group)
        if any(part.is_fact or part in lost or _wants_something(part, whole) for part in group):
            # The order matters among changes, and also for a balance that must be asked about.
            waits = any("?" in part.text or part.asks for part in group)
            is_fact = group[0].is_fact or Intent.READING in group[0].takers
            (requests if waits and not is_fact else facts).append(text)
        elif len(text.split()) > _SMALL_TALK_WORDS and not _only_denies(group, parts):
            stories.append(text)
    text = free_text.APART.join([*facts, *requests])
    changes = [part.shown for part in parts if part.entered]
    # Whoever misses money may be recalling a top-up that is entered already.
    is_recalled = Intent.WHY_DEBITED in whole.takers and any(Intent.TOPUP in p.takers for p in lost)
    if changes and (stories or is_recalled):
        lines = [line for change in changes for line in change.lines]
        return left_out.hold_back(turn, text, stories, changes[-1]._replace(lines=lines))
    if not (changes or any(p.has_scope for p in lost)) and any(map(_names_country, stories)):
        return left_out.hold_back(turn, text, stories, whole.shown._replace(lines=[]))
    start = len(turn.replies)
    left_out.respond(turn, text)
    return left_out.name(turn, stories, start)


def _only_denies(group: list[_Trial], parts: list[_Trial]) -> bool:
    """ "No, I did not top up" only leads up to the fact after it."""
    return group == parts[:1] and group[0].takers == {Intent.NOT_HAPPENED}


def _wants_something(part: _Trial, whole: _Trial) -> bool:
    if objects(part.text) and not part.is_clear:
        # "Huh, why 2028?" only leads up to the correction.
        return False
    said = fold(part.text)
    in_hand = {*whole.takers, Intent.LOG, Intent.TOPUP}
    is_in_hand = part.takers & in_hand and (part.asks or not cues.PAST.search(said))
    return bool(is_in_hand or part.is_known_wording or cues.QUESTION.search(said))
