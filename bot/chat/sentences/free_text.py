"""A message that is no command: a remark, the answer to the open question, or requests."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from bot.chat import abroad, conversation, requests, sims, talk, whose
from bot.chat.dialogue import Memory, OpenQuestion
from bot.chat.sentences import noted
from bot.chat.steps import sums
from bot.chat.steps.usage import place_parties
from bot.chat.turn import Done, Turn, Unclear
from bot.services.sims import owners
from bot.services.sims.names import all_names
from bot.services.sims.persons import by_person
from bot.services.sims.several import top_ups_of_several
from bot.words import NO_REQUEST, Guess, Intent, Meaning, Remark, read_remark, values_in
from bot.words.messages.remarks import after_yes, agrees, label_named
from bot.words.messages.wording.dictation import in_euros, in_plain_past
from bot.words.subjects.groups import plans_of_two
from bot.words.subjects.people import newcomer_in, offer_of_another, without_helper
from bot.words.subjects.shown import only_states
from bot.words.subjects.stated import stated_in
from bot.words.values.rates import rate_in
from bot.words.values.text import fold

# Another's SIM may be left without a plan, or have been added in order to find one.
_BESIDE_A_SET_UP = (Intent.ADVISE, Intent.ADD_SIM, Intent.SIMS, Intent.SWITCH_SIM)
_MAY_BE_ANSWERS = (*NO_REQUEST, Intent.TRIP, Intent.USUAL_USAGE)
_MOVABLE_LENGTH_MAX = 300
# It stands between sentences that are to be read one after the other.
APART = " \x1e "
_SENTENCE_END = re.compile(r"[.!;]\s+|,?\s+(?:and|und)\s+")


@dataclass(frozen=True)
class _Said:
    """The last sentence in a chat with several SIMs, in case it went to the wrong one."""

    text: str
    time: int
    sim: int  # its number
    # The dialogue's count of changes before and after it.
    before: int
    after: int


_SAID = Memory("last sentence", _Said)
_ENTERED = Memory("last sentence that changed", _Said)


def respond_to_message(turn: Turn, text: str) -> None:
    if len(turn.household.sims) > 1:
        whose.begin_sentence(turn)
    respond(turn, text)


def respond(turn: Turn, text: str) -> None:
    if APART in text:
        return _respond_to_each(turn, text.split(APART))
    if len(turn.household.sims) < 2 or turn.replaces:
        return _respond(turn, text)
    if _moves_last_sentence(turn, text):
        return None
    if _responds_for_each(turn, text):
        return turn.dialogue.keep(_SAID, None)
    before, is_answer = turn.dialogue.revision, turn.dialogue.expects_text
    try:
        return _respond(turn, text)
    finally:
        said = _Said(text, turn.now, turn.sim.number, before, turn.dialogue.revision)
        # An answer means nothing without its question, and two entries have no one undo.
        was_answer = is_answer and not turn.message_id
        movable = len(text) <= _MOVABLE_LENGTH_MAX and said.after - before < 2 and not was_answer
        turn.dialogue.keep(_SAID, said if movable and not read_remark(text) else None)
        if movable and said.after != before:
            turn.dialogue.keep(_ENTERED, said)


def _respond_to_each(turn: Turn, sentences: list[str]) -> None:
    open_before = turn.dialogue.question
    for sentence in sentences:
        if turn.dialogue.question not in (None, open_before):
            # Only one question can be open.
            requests.postpone(turn, sentence)
            continue
        turn.text, turn.is_sim_named = sentence, False
        with suppress(Done):
            respond(turn, sentence)
        # An edit of the message can replace one entry only.
        turn.message_id = 0


def _responds_for_each(turn: Turn, text: str) -> bool:
    """Each person's figures go to their SIM. If any part is unclear, none is stored."""
    parts = [] if turn.owner or plans_of_two(text) else by_person(turn.household, text)
    if not parts or top_ups_of_several(turn.household, text, turn.now):
        return False
    sims.ask_about_strangers(turn, text, [Meaning(Intent.UNKNOWN, whose=p.whose) for p in parts])
    turn.dialogue.move_on()
    read = [request for part in parts for request in requests.read(turn, part.text)]
    if any(not (each.sure or each.tentative) or each.best.intent in NO_REQUEST for each in read):
        turn.has_declined = True
        turn.say("sims.one_by_one")
        sims.for_household(turn)
        return True
    open_before = turn.dialogue.question
    for part in parts:
        turn.owner, asked = part.whose, turn.dialogue.question
        if asked and asked is not open_before and (asked.repeat or _is_yes_or_no(turn, asked)):
            sims.turn_to_owner(turn, Meaning(Intent.UNKNOWN, whose=part.whose))
            turn.say("sims.postponed")
            continue
        with suppress(Done):
            _respond(turn, part.text)
        # An edit of the message can replace one entry only.
        turn.message_id = 0
    return True


def _moves_last_sentence(turn: Turn, text: str) -> bool:
    """After "no, not hers, mine", take back what the last sentence did and say it of that SIM."""
    # "The 15 was for Paul" reaches the entry also after a question.
    said = turn.dialogue.recall(_ENTERED if re.search(r"\d", text.split(".")[0]) else _SAID)
    if not said or turn.now - said.time > talk.RUNS_SECONDS or said.after != turn.dialogue.revision:
        return False
    cuts = ([text], _SENTENCE_END.split(text, maxsplit=1), text.split(", ", 1))
    meant = ((owners.meant_instead(turn.household, c[0], said.sim, said.text), c[1:]) for c in cuts)
    sim, rest = next((each for each in meant if each[0]), (None, []))
    if not sim:
        return False
    is_there, has_changed = sim.number == said.sim, said.after != said.before
    # A new question takes the place of the one that went astray.
    asks = rest and ("?" in rest[0] or requests.read(turn, rest[0])[0].best.intent == Intent.ADVISE)
    again = [] if is_there or (asks and not has_changed) else [said.text]
    if not (again or rest) or not sims.turn_to_number(turn, said.sim):
        return False
    if again and has_changed:
        turn.hand_over("undo.entry", str(turn.revision))
    elif not is_there and (note := noted.latest(turn)) and note.is_last:
        noted.take_back(turn, note)
    if not is_there:
        turn.dialogue.question = None
    turn.owner = owners.word_for(sim)
    turn.dialogue.keep(_SAID, None)
    sims.turn_to(turn, sim)
    for sentence in (*again, *rest):
        respond(turn, sentence)
    return True


def _respond(turn: Turn, text: str) -> None:
    _let_question_lapse(turn)
    text = in_plain_past(without_helper(in_euros(text)))
    if turn.sim.account.held and not turn.replaces and (offer := offer_of_another(text)):
        turn.dialogue.move_on()
        return turn.hand_over("compare", offer)
    if sums.explains(turn, text):
        return None
    asked, expects_text = turn.dialogue.question, turn.dialogue.expects_text
    if agrees(text) and _answers_question(turn, "yes"):
        return None
    rest = after_yes(text) or ""
    is_apart = "?" in rest or (rest and requests.read(turn, rest)[0].best.intent == Intent.READING)
    if is_apart and _answers_question(turn, "yes"):
        return _respond(turn, rest)
    if remark := read_remark(text):
        if _answers_question(turn, remark):
            return None
        if not expects_text or remark in ("thanks", "mistake"):
            return _acknowledge(turn, remark)
    found = requests.read(turn, text)
    if not turn.replaces:
        place_parties(turn, text, found[0].best)
        abroad.note_return(turn, text)
    if expects_text and "?" not in text and sims.may_answer(turn, found[0].best):
        for value in _possible_answers(turn, text, found):
            with suppress(Unclear):
                return conversation.answer(turn, value, typed=True)
    if _answers_otherwise(turn, text, found[0]):
        return None
    is_of_two = plans_of_two(text)
    if not is_of_two:
        sims.ask_about_strangers(turn, text, [request.best for request in found])
    whose.ask_if_in_doubt(turn, text, found)
    if whose.turn_to_subject(turn, text if len(found) == 1 else found[0].text, found[0].best):
        # The names of options mean what that SIM holds.
        found = requests.read(turn, text)
        if found[0].best.intent in (Intent.UNDO, Intent.CORRECT) and not found[0].best.whose:
            # The SIM is only inferred, so its entry is changed after a tap.
            found[0] = found[0]._replace(sure=False)
    # The plan in "add my daughter, she has …" is nothing to price or compare.
    adds_sim = found[0].best.intent == Intent.ADD_SIM and newcomer_in(text).plan
    if (is_of_two or not adds_sim) and _a_feature_takes(turn, text, found[0].best):
        return None
    if asked and asked.repeat and _stays_with_question(turn, asked, found[0]):
        # The rest amends nothing, and so may be meant for the next question.
        if rest and _answers_question(turn, "yes"):
            return _respond(turn, rest)
        return conversation.ask_again(turn)
    turn.dialogue.move_on()
    return requests.carry_out(turn, found)


def _a_feature_takes(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Show the text to each feature's text handlers, until one takes it."""
    asked = turn.dialogue.question
    for wording in () if turn.replaces else turn.context.features.wordings:
        # A handler that ends the turn with a refusal has taken the text too.
        takes = wording.fits(turn.sim.account, text, meaning)
        try:
            takes = takes and wording.handle(turn, text, meaning)
        finally:
            if takes:
                turn.takers.add(wording.handle.__name__)
            if takes and asked and not turn.has_answered:
                asked.leave()
        if takes:
            return True
    return False


def respond_to_edit(turn: Turn, text: str) -> None:
    first, *more = requests.read(turn, text)
    command = turn.context.features.commands.get(first.best.intent)
    unfit = first.best.intent in (*NO_REQUEST, Intent.CORRECT) or (more and turn.replaces)
    if unfit or (command and not command.by_edit):
        conversation.refuse_edit(turn)
    respond(turn, text)


def _answers_otherwise(turn: Turn, text: str, found: Guess) -> bool:
    """A button's words answer, and so may a lone value, also after a question in between."""
    asked = turn.dialogue.question
    known = turn.context.features.answers.get(asked.name) if asked else None
    if not (asked and known) or turn.replaces or asked.is_stale(turn.now):
        return False
    # One stray word must not erase data.
    place = None if known.question.yes == "ask_again" else label_named(text, asked.labels)
    named = [] if place is None else [asked.choices[place]]
    late = _lone_value(turn, text, found, asked) if known.question.waits else []
    for value in filter(None, (*named, *late)):
        with suppress(Unclear):
            conversation.answer(turn, value)
            return True
    return False


def _lone_value(turn: Turn, text: str, found: Guess, asked: OpenQuestion) -> list[str]:
    """The text and its value, if it states just one, and of the SIM that was asked about."""
    meaning, stated = found.best, stated_in(text, turn.now)
    if "?" in text or len(stated) != 1 or (found.sure and meaning.intent not in _MAY_BE_ANSWERS):
        return []
    is_there = meaning.whose or whose.subject(turn, text, meaning).number == asked.sim
    if not (is_there and sims.may_answer(turn, meaning)):
        return []
    return [text] if rate_in(fold(text)) else [text, stated[0].words]


def _is_yes_or_no(turn: Turn, asked: OpenQuestion) -> bool:
    return bool(turn.context.features.answers[asked.name].question.yes)


def _let_question_lapse(turn: Turn) -> None:
    """After a week no text answers a question, unless nothing works without its answer."""
    asked = turn.dialogue.question
    if asked and asked.has_lapsed(turn.now) and turn.sim.account.held:
        turn.dialogue.move_on()


def _possible_answers(turn: Turn, text: str, found: list[Guess]) -> Iterator[str]:
    """The text as it is, and then each value that stands in it among other words."""
    yield text.strip()
    asked = turn.dialogue.question
    known = turn.context.features.answers.get(asked.name) if asked else None
    names = [found[0].best.whose or "", *all_names(turn.household)]
    if known and known.question.asks_what_is_left and not only_states(text, names):
        return
    if len(found) == 1 and not conversation.question_reads_sentences(turn):
        yield from values_in(text, turn.now, found[0].best.intent if found[0].sure else None)


def _stays_with_question(turn: Turn, asked: OpenQuestion, request: Guess) -> bool:
    """Whether a text that did not answer the open question was still meant to."""
    if request.best.whose and asked.sim != turn.sim.number:
        return False
    known = turn.context.features.answers.get(asked.name)
    setting_up = known and known.question.sets_up and not turn.sim.account.held
    setting_up = setting_up and not (turn.sim.name and request.best.intent in _BESIDE_A_SET_UP)
    is_aside = asked.is_stale(turn.now) or asked.was_repeated or (known and known.question.unbidden)
    if is_aside and not setting_up:
        return False
    unsure = not request.sure or request.best.intent in NO_REQUEST or request.best.doubts
    return request.best.intent != Intent.HELP and bool(unsure or setting_up)


def _answers_question(turn: Turn, remark: Remark) -> bool:
    """Take a yes, a no or a "never mind" as the answer to the question just asked, if it is one."""
    asked = turn.dialogue.question
    if not asked or not asked.is_latest:
        return False
    if remark == "abort":
        raise conversation.drop_question(turn)
    known = turn.context.features.answers.get(asked.name)
    if not known or not any(asked.choices):
        return False
    if value := {"yes": known.question.yes, "no": known.question.no}.get(remark):
        conversation.answer(turn, value)
    return bool(value)


def _acknowledge(turn: Turn, remark: Remark) -> None:
    turn.dialogue.move_on()
    if remark == "mistake" and turn.revision:
        undo = turn.undo_if_latest()
        return turn.say("general.how_to_correct" if undo else "general.say_again", undo)
    return turn.say("general.welcome" if remark == "thanks" else "general.nothing_asked")
