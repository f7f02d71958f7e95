"""The rules of conversation that hold for every feature: commands, answers, taps and edits."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from zlib import crc32

from pydantic import ValidationError
from rapidfuzz import fuzz, process

from bot.chat import news, sims, talk, waiting, whose
from bot.chat.buttons import Button, Tap, TapKind
from bot.chat.dialogue import DISPLACED, OpenQuestion
from bot.chat.feature import Command
from bot.chat.render.menu import command_menu
from bot.chat.replies import Reply
from bot.chat.sentences import noted, repeats
from bot.chat.steps import sums
from bot.chat.turn import Done, Turn, Unclear
from bot.store import messages
from engine.records import Kind

# What an update asks for, ready to run in its turn.
Action = Callable[[Turn], None]


class StaleButton(Exception):
    """The button is spent or out of date, and has done nothing."""


def conduct(turn: Turn, action: Action) -> None:
    """Run a turn: bring the account up to date, act, add the notices that came of it, and save."""
    sims.arrive(turn)
    question, was_expected = turn.dialogue.question, turn.dialogue.expects_text
    told, revision = noted.told(turn), turn.dialogue.revision
    start = len(turn.replies)
    with suppress(Done):
        action(turn)
    is_noted = noted.remember(turn, told, revision)
    asks = turn.dialogue.expects_text or turn.dialogue.question not in (None, question)
    if turn.text and not (is_noted or asks or turn.dialogue.revision != revision):
        repeats.check(turn, start)
    else:
        repeats.forget(turn)
    if question and was_expected and not question.repeat:
        _tell_of_leaving(turn, question)
    if turn.replies[start:]:
        waiting.tell(turn, question, start)
    sums.remember(turn)
    sims.leave(turn)
    talk.note_message(turn)
    for sim in turn.visited:
        if sim in turn.household.sims:
            turn.sim = sim
            news.watch(turn, postpone=turn.dialogue.question not in (None, question))
            sims.name_replies(turn)
    turn.save()


def _tell_of_leaving(turn: Turn, asked: OpenQuestion) -> None:
    features = turn.context.features
    handle = features.leavings.get(asked.name)
    if handle and asked.sim == turn.sim.number and not turn.sim.erased:
        with suppress(ValidationError):
            handle(turn, features.answers[asked.name].question.load(asked.about))


def typed_command(turn: Turn, command: Command, arguments: str) -> None:
    if not turn.is_edit:
        whose.begin_command(turn, command)
    run_command(turn, command, sims.take_owner(turn, command, arguments))


def run_command(turn: Turn, command: Command, arguments: str) -> None:
    if command.admins_only and not turn.is_admin:
        raise turn.stop("admin.admins_only")
    if command.name == "cancel" and not arguments and turn.dialogue.expects_text:
        # In other bots, /cancel leaves a dialogue.
        has_options = bool(turn.sim.account.options)
        raise drop_question(turn, [turn.button("options.cancel_one", "cancel")] * has_options)
    turn.dialogue.move_on()
    turn.hand_over(command.name, arguments.strip())


def unknown_command(turn: Turn, name: str) -> None:
    """Suggest a command by its spelling, or by a word of its line in the menu, as for /guthaben."""
    menu = command_menu(turn.context.features, turn.texts, admin=False)
    words = {word: key for key in reversed(menu) for word in menu[key].lower().split()}
    words |= {key: key for key in menu}
    close = next((key for key in menu if len(name) > 2 and key.startswith(name[:4])), None)
    if found := process.extractOne(name[:40], list(words), scorer=fuzz.ratio, score_cutoff=75):
        close = words[found[0]]
    turn.say("general.unknown_command", close=close)


def drop_question(turn: Turn, buttons: Sequence[Button] = ()) -> Done:
    turn.dialogue.question = None
    return turn.stop("general.nothing_changed", buttons)


def answer(turn: Turn, value: str, *, typed: bool = False) -> None:
    """Give the open question its answer. If that raises `Unclear`, the question stays open."""
    dialogue, message_id = turn.dialogue, turn.message_id
    asked, dialogue.question = dialogue.question, None
    assert asked
    before = turn.sim
    if not sims.turn_to_number(turn, asked.sim):
        raise turn.stop("general.question_outdated")
    try:
        question, handle = turn.context.features.answers[asked.name]
        about = question.load(asked.about)
    except (KeyError, ValidationError):
        raise turn.stop("general.question_outdated") from None
    # Editing an answer could not replay the dialogue that it belongs to.
    turn.message_id, turn.has_answered = 0, True
    try:
        handle(turn, value, about)
    except Unclear:
        dialogue.question, turn.message_id, turn.has_answered = asked, message_id, False
        sims.turn_to(turn, before)
        raise
    except Done:
        if typed:
            # The answer was refused with its cause, and the user will try again.
            dialogue.question = dialogue.question or asked
        raise


def ask_again(turn: Turn, why: str = "general.no_answer") -> None:
    """Repeat the open question, after a text that was meant as its answer and is none."""
    asked = turn.dialogue.question
    assert asked and asked.repeat
    sims.turn_to_number(turn, asked.sim)
    note, turn.has_declined, asked.was_repeated = turn.texts.render(why), True, True
    turn.replies.append(Reply(f"{note}\n\n{asked.repeat.text}", asked.repeat.keyboard))


def tapped_choice(turn: Turn, tap: Tap) -> None:
    dialogue = turn.dialogue
    open_ones = filter(None, (dialogue.displaced(), dialogue.question))
    asked = next((each for each in open_ones if each.ticket == tap.ticket), None)
    choices = asked.choices if asked else []
    value = {str(position): value for position, value in enumerate(choices)}.get(tap.content)
    if value is None:
        raise StaleButton
    dialogue.question = asked
    dialogue.keep(DISPLACED, None)
    answer(turn, value)


def tapped_command(turn: Turn, command: Command, tap: Tap) -> None:
    if not sims.turn_to_number(turn, tap.sim):
        raise StaleButton
    if tap.kind is TapKind.COMMAND_ONCE and not turn.dialogue.tickets.spend(tap.ticket):
        raise StaleButton
    run_command(turn, command, tap.content.partition(" ")[2])


def written(turn: Turn, text: str, action: Action) -> None:
    """Act on a new message, and note its text for `edited`."""
    message_id = turn.message_id
    with suppress(Done):
        action(turn)
    if not turn.replies:
        turn.say("general.not_understood")
    sim = turn.sim
    # Someone who has only looked around, or has erased their data, leaves no trace.
    if not sim.erased and (sim.exists or turn.dialogue.dump()):
        messages.remember(
            sim.connection, sim.person.chat_id, message_id, _checksum(text), sim.number
        )


def edited(turn: Turn, text: str, action: Action) -> None:
    """Act on an edited message in place of its earlier text.

    Telegram also reports an edit when only a reaction or a preview has changed. That does nothing.
    """
    handled = messages.find(turn.sim.connection, turn.person.chat_id, turn.message_id)
    earlier = handled.checksum if handled else turn.dialogue.seen.get(turn.message_id)
    if earlier == _checksum(text):
        return
    if not sims.turn_to_number(turn, handled.sim_number if handled else 1):
        raise turn.stop("general.edit_too_late")
    entry = turn.sim.facts.of_message(turn.message_id)
    if any(fact.replaced_by for fact in entry):
        raise turn.stop("imports.edit_replaced")
    # Without its earlier text, only the entry can show whether a message has changed. A tariff
    # cannot, since the same words give another one once later messages have amended it.
    if earlier is None and (not entry or any(f.record.kind == Kind.TARIFF for f in entry)):
        raise turn.stop("general.edit_too_late")
    turn.dialogue.move_on()
    start, turn.replaces, turn.is_edit = len(turn.replies), entry, True
    written(turn, text, action)
    turn.replaces = ()
    if entry:
        note = turn.texts.render("general.edited" if turn.entered else "general.edit_kept")
        turn.prefix(note, start, "\n")


def refuse_edit(turn: Turn) -> None:
    """An edit may turn a typo into an entry, but must never repeat an /undo or a /delete."""
    raise turn.stop("general.edit_impossible")


def _checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "replace"))
