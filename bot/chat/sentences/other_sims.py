"""A sentence that is about several SIMs, or moves the one before it to another."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from bot.chat import requests, sims, talk
from bot.chat.dialogue import Memory
from bot.chat.sentences import noted
from bot.chat.steps import correcting
from bot.chat.turn import Done, Turn
from bot.services.sims import owners
from bot.services.sims.persons import by_person
from bot.services.sims.several import top_ups_of_several
from bot.words import NO_REQUEST, Intent, Meaning, read_remark
from bot.words.subjects.groups import plans_of_two

Respond = Callable[[Turn, str], None]
_MOVABLE_LENGTH_MAX = 300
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
    was_declined: bool = False


_SAID = Memory("last sentence", _Said)
_ENTERED = Memory("last sentence that changed", _Said)


def responds_for_each(turn: Turn, text: str, respond: Respond) -> bool:
    """Each person's figures go to their SIM. If any part is unclear, none is stored."""
    parts = [] if turn.owner or plans_of_two(text) else by_person(turn.household, text)
    if not parts or top_ups_of_several(turn.household, text, turn.now):
        return False
    sims.ask_about_strangers(turn, text, [Meaning(Intent.UNKNOWN, whose=p.whose) for p in parts])
    turn.dialogue.move_on()
    turn.dialogue.keep(_SAID, None)
    read = [request for part in parts for request in requests.read(turn, part.text)]
    if any(not (each.sure or each.tentative) or each.best.intent in NO_REQUEST for each in read):
        turn.has_declined = True
        turn.say("sims.one_by_one")
        sims.for_household(turn)
        return True
    open_before = turn.dialogue.question
    for part in parts:
        turn.owner, asked = part.whose, turn.dialogue.question
        if asked and asked is not open_before and (asked.repeat or turn.kind_of(asked).yes):
            sims.turn_to_owner(turn, Meaning(Intent.UNKNOWN, whose=part.whose))
            turn.say("sims.postponed")
            continue
        with suppress(Done):
            respond(turn, part.text)
        # An edit of the message can replace one entry only.
        turn.message_id = 0
    return True


@contextmanager
def kept_for_moving(turn: Turn, text: str) -> Iterator[None]:
    """Note what the sentence does, in case the next one says that it was for another SIM."""
    before, had_answered = turn.dialogue.revision, turn.has_answered
    try:
        yield
    finally:
        after = turn.dialogue.revision
        said = _Said(text, turn.now, turn.sim.number, before, after, turn.has_declined)
        # An answer means nothing without its question, and two entries have no one undo.
        is_answer = turn.has_answered and not had_answered
        movable = len(text) <= _MOVABLE_LENGTH_MAX and after - before < 2 and not is_answer
        # Nor does a correction without its entry.
        movable = movable and not (after != before and correcting.was_corrected(turn))
        turn.dialogue.keep(_SAID, said if movable and not read_remark(text) else None)
        if movable and after != before:
            turn.dialogue.keep(_ENTERED, said)


def moves_last_sentence(turn: Turn, text: str, respond: Respond) -> bool:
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
    # What follows takes the place of a question that went astray, or of what was not understood.
    asks = rest and ("?" in rest[0] or requests.read(turn, rest[0])[0].best.intent == Intent.ADVISE)
    is_replaced = (asks or (rest and said.was_declined)) and not has_changed
    # What was told of "my" SIM stays there, and the objection is to an earlier answer.
    is_replaced = is_replaced or (asks and owners.names_own_thing(said.text))
    again = [] if is_there or is_replaced else [said.text]
    if not (again or rest) or not sims.turn_to_number(turn, said.sim):
        return False
    if again and has_changed:
        turn.hand_over("undo.entry", str(turn.revision))
        if asks:
            turn.doubt("sims.move_in_doubt")
    elif not is_there and (note := noted.latest(turn)) and note.time == said.time:
        noted.undo(turn, note)
    if not is_there:
        turn.dialogue.question = None
    turn.takers.add(__name__)
    turn.owner = owners.word_for(sim)
    turn.dialogue.keep(_SAID, None)
    sims.turn_to(turn, sim)
    for sentence in (*again, *rest):
        respond(turn, sentence)
    return True
