"""A message that is no command: a remark, the answer to the open question, or a sentence."""

from contextlib import suppress

from bot.chat import conversation, sims
from bot.chat.turn import Turn, Unclear
from bot.services.advice import quotes
from bot.words import Meaning, Remark, read_remark, understand


def respond(turn: Turn, text: str) -> None:
    asked, expects_text = turn.dialogue.question, turn.dialogue.expects_text
    if remark := read_remark(text):
        if _answers_question(turn, remark):
            return None
        handlers = turn.context.features.text_handlers
        if remark == "mistake" and any(
            takes(turn, text, _meaning(turn, text)) for takes in handlers
        ):
            return None
        if not expects_text or remark in ("thanks", "mistake"):
            return _acknowledge(turn, remark)
    if expects_text and "?" not in text:
        with suppress(Unclear):
            return conversation.answer(turn, text.strip(), typed=True)
    meaning = _meaning(turn, text)
    sims.ask_about_strangers(turn, text, [meaning])
    if sims.turn_to_owner(turn, meaning):
        # The names of options mean what that SIM holds.
        meaning = _meaning(turn, text)
    if any(takes(turn, text, meaning) for takes in turn.context.features.text_handlers):
        return None
    if asked and asked.repeat and _stays_with_question(turn, asked.name, meaning):
        return conversation.ask_again(turn)
    if meaning.intent == "unknown":
        raise turn.stop("general.not_understood", [turn.button("help.help", "help")])
    turn.dialogue.move_on()
    return turn.act_on(meaning)


def respond_to_edit(turn: Turn, text: str) -> None:
    intent = _meaning(turn, text).intent
    command = turn.context.features.commands.get(intent)
    if intent == "unknown" or (command and not command.by_edit):
        conversation.refuse_edit(turn)
    respond(turn, text)


def _meaning(turn: Turn, text: str) -> Meaning:
    """Read a sentence. The services of the user's own list win over other lists' namesakes."""
    account = turn.sim.account
    meaning = understand(text, turn.now, quotes.vocabulary(account))
    if meaning.intent == "unknown" or (meaning.intent == "cost" and not meaning.usage.kind):
        wider = understand(text, turn.now, quotes.vocabulary(account, all_lists=True))
        return wider if wider.usage.kind == "service" else meaning
    return meaning


def _stays_with_question(turn: Turn, name: str, meaning: Meaning) -> bool:
    """Whether a text that did not answer the open question was still meant to."""
    known = turn.context.features.answers.get(name)
    setting_up = known and known.question.sets_up and not turn.sim.account.held
    unsure = meaning.intent == "unknown" or meaning.doubts
    return meaning.intent != "help" and bool(unsure or setting_up)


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
    if remark == "mistake" and turn.dialogue.revision:
        return turn.say("general.how_to_correct", [turn.undo_button()])
    return turn.say("general.welcome" if remark == "thanks" else "general.nothing_asked")
