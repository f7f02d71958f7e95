"""A message that is no command: a remark, the answer to the open question, or requests."""

from collections.abc import Iterator
from contextlib import suppress

from bot.chat import conversation, requests, sims
from bot.chat.turn import Turn, Unclear
from bot.words import NO_REQUEST, Guess, Intent, Remark, read_remark, values_in


def respond(turn: Turn, text: str) -> None:
    asked, expects_text = turn.dialogue.question, turn.dialogue.expects_text
    if remark := read_remark(text):
        if _answers_question(turn, remark):
            return None
        if not expects_text or remark in ("thanks", "mistake"):
            return _acknowledge(turn, remark)
    found = requests.read(turn, text)
    if expects_text and "?" not in text and sims.may_answer(turn, found[0].best):
        for value in _possible_answers(turn, text, found):
            with suppress(Unclear):
                return conversation.answer(turn, value, typed=True)
    sims.ask_about_strangers(turn, text, [request.best for request in found])
    if sims.turn_to_owner(turn, found[0].best):
        # The names of options mean what that SIM holds.
        found = requests.read(turn, text)
    if any(takes(turn, text, found[0].best) for takes in turn.context.features.text_handlers):
        return None
    if asked and asked.repeat and _stays_with_question(turn, asked.name, found[0]):
        return conversation.ask_again(turn)
    turn.dialogue.move_on()
    return requests.carry_out(turn, found)


def respond_to_edit(turn: Turn, text: str) -> None:
    first, *more = requests.read(turn, text)
    command = turn.context.features.commands.get(first.best.intent)
    unfit = first.best.intent in (*NO_REQUEST, Intent.CORRECT) or (more and turn.replaces)
    if unfit or (command and not command.by_edit):
        conversation.refuse_edit(turn)
    respond(turn, text)


def _possible_answers(turn: Turn, text: str, found: list[Guess]) -> Iterator[str]:
    """The text as it is, and then each value that stands in it among other words."""
    yield text.strip()
    if len(found) == 1 and not conversation.question_reads_sentences(turn):
        yield from values_in(text, turn.now, found[0].best.intent if found[0].sure else None)


def _stays_with_question(turn: Turn, name: str, request: Guess) -> bool:
    """Whether a text that did not answer the open question was still meant to."""
    known = turn.context.features.answers.get(name)
    setting_up = known and known.question.sets_up and not turn.sim.account.held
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
        return turn.say("general.how_to_correct", [turn.undo_button()])
    return turn.say("general.welcome" if remark == "thanks" else "general.nothing_asked")
