"""Decides what a command, a line of text, an edit or a tap means, and finishes the turn."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any
from zlib import crc32

from rapidfuzz import fuzz, process

from bot.chat import sweep
from bot.chat.buttons import Button, Press, spend_ticket
from bot.chat.feature import IntentHandler
from bot.chat.turn import Done, Reply, Turn, Unclear
from bot.features import (
    admin,
    advice,
    cost,
    exports,
    forecast,
    history,
    imports,
    money,
    options,
    own_plans,
    plans,
    settings,
    start,
    usage,
)
from bot.services.advice import quotes
from bot.services.ledger import entries, notices
from bot.words import Meaning, Remark, read_remark, understand

# Logging comes first, since every update is offered to the routers in this order.
FEATURES = tuple(
    module.feature
    for module in (
        usage, money, cost, start, plans, options, history, advice, forecast, own_plans, imports,
        exports, settings, admin,
    )
)  # fmt: skip
_OWNER = {name: feature for feature in FEATURES for name in feature.commands}
_ANSWERS = {name: handler for feature in FEATURES for name, handler in feature.answers.items()}
_INTENTS: dict[str, IntentHandler] = {
    name: handler for feature in FEATURES for name, handler in feature.intents.items()
}
# An edit may turn a typo into an entry, but never repeats one of these.
_NOT_BY_EDIT = ("undo", "delete", "reload")
_SEEN_MAX = 12
_SET_UP = ("start.", "own.")
_MAY_BE_A_PLAN = ("advise", "cost", "options", "plan", "unknown")
_TYPED_PICKS = {"yes": ("apply", "import"), "no": ("leave", "discard", "keep", "done")}


def conduct(turn: Turn, act: Callable[[Turn], None]) -> None:
    """Settle what is due, act, and queue the replies with the notices that came of it."""
    sim = turn.sim
    if news := notices.collect(sim, entries.catch_up(sim)):
        turn.show(sweep.render(sim, news))
    balance, told = sim.account.balance, len(turn.replies)
    with suppress(Done):
        act(turn)
    if turn.entered and (news := notices.collect(sim, balance)):
        text = sweep.render(sim, news)
        if len(turn.replies) > told and not turn.replies[-1].file:
            turn.replies[-1].text += "\n\n" + text
        else:
            turn.show(text)
    sim.save()
    for reply in turn.replies:
        reply.send(sim)


def command(turn: Turn, name: str, arguments: str) -> None:
    feature = _OWNER.get(name)
    if not feature:
        raise turn.stop("general.unknown_command", close=_close_command(turn, name[:40]))
    if feature.admins_only and not turn.is_admin:
        raise turn.stop("admin.admins_only")
    if name == "cancel" and not arguments and _question(turn).get("again"):
        # In other bots, /cancel leaves a dialogue.
        booked = turn.sim.account.held[1:]
        raise _give_up(turn, [turn.run("cancel_option", "cancel")] if booked else [])
    _move_on(turn)
    feature.commands[name](turn, arguments.strip())


def _close_command(turn: Turn, name: str) -> str | None:
    """By its spelling, or by a word of its line in the menu, as in /guthaben."""
    menu: dict[str, str] = turn.texts.export("labels.MENU")
    words = {word: key for key in reversed(menu) for word in menu[key].lower().split()}
    words |= {key: key for key in menu}
    if close := process.extractOne(name, list(words), scorer=fuzz.ratio, score_cutoff=75):
        return words[close[0]]
    return next((key for key in menu if len(name) > 2 and key.startswith(name[:4])), None)


def _question(turn: Turn) -> dict[str, Any]:
    question: dict[str, Any] = turn.person.dialog.get("question", {})
    return question


def _move_on(turn: Turn) -> None:
    """The open question's buttons still work, but the next text is no longer its answer."""
    if question := _question(turn):
        question["again"], question["latest"] = None, False


def _give_up(turn: Turn, buttons: Sequence[Button] = ()) -> Done:
    turn.person.dialog.pop("question", None)
    return turn.stop("general.nothing_changed", buttons)


def message(turn: Turn, text: str, parsed: tuple[str, str] | None) -> None:
    """`parsed` is the command and its arguments, if the text is one."""
    try:
        if parsed:
            command(turn, *parsed)
        else:
            _words(turn, text)
    finally:
        if turn.sim.exists or turn.person.dialog:
            _remember(turn, text)


def forwarded(turn: Turn, act: Callable[[Turn], None]) -> None:
    """An old message speaks of the time at which it was written, which is the turn's."""
    turn.say("general.forwarded", time=turn.now)
    act(turn)


def _remember(turn: Turn, text: str) -> None:
    """Telegram also reports edits that leave the text as it was."""
    seen = [pair for pair in turn.person.dialog.get("seen", []) if pair[0] != turn.message_id]
    turn.person.dialog["seen"] = [*seen[1 - _SEEN_MAX :], [turn.message_id, _checksum(text)]]


def _checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "replace"))


def edit(turn: Turn, text: str, parsed: tuple[str, str] | None) -> None:
    seen = dict(turn.person.dialog.get("seen", []))
    if seen.get(turn.message_id) == _checksum(text):
        return
    turn.old = turn.sim.facts.of_message(turn.message_id)
    if not turn.old and turn.message_id not in seen:
        raise turn.stop("general.edit_too_late")
    if parsed and parsed[0] in _NOT_BY_EDIT:
        raise turn.stop("general.edit_impossible")
    _move_on(turn)
    first = len(turn.replies)
    with suppress(Done):
        if not parsed and _meaning(turn, text).intent in (*_NOT_BY_EDIT, "unknown"):
            raise turn.stop("general.edit_impossible")
        message(turn, text, parsed)
    if turn.old and turn.replies[first:]:
        note = turn.texts.render("general.edited" if turn.entered else "general.edit_kept")
        turn.replies[first].text = f"{note}\n{turn.replies[first].text}"


def _meaning(turn: Turn, text: str) -> Meaning:
    """The user's own list is tried first, so that its services win over other lists' namesakes."""
    account = turn.sim.account
    meaning = understand(text, turn.now, quotes.vocabulary(account))
    if meaning.intent == "unknown" or (meaning.intent == "cost" and not meaning.usage.kind):
        wider = understand(text, turn.now, quotes.vocabulary(account, all_lists=True))
        return wider if wider.usage.kind == "service" else meaning
    return meaning


def _words(turn: Turn, text: str) -> None:
    question = _question(turn)
    waiting = question.get("again")
    if remark := read_remark(text):
        if question.get("latest") and _settles(turn, question, remark):
            return None
        if not waiting or remark in ("thanks", "mistake"):
            return _acknowledge(turn, remark)
    if waiting and "?" not in text:
        with suppress(Unclear):
            return _answer(turn, text.strip(), typed=True)
    meaning = _meaning(turn, text)
    if meaning.intent in _MAY_BE_A_PLAN and own_plans.describes_plan(text, meaning):
        return own_plans.ask_whose(turn, text)
    # Nothing but help can work before the set-up is through.
    setting_up = not turn.sim.account.held and question.get("name", "").startswith(_SET_UP)
    stays = meaning.intent == "unknown" or meaning.doubts or setting_up
    if waiting and stays and meaning.intent != "help":
        note = turn.texts.render("general.no_answer")
        turn.replies.append(Reply(f"{note}\n\n{waiting[0]}", waiting[1]))
        return None
    if meaning.intent == "unknown":
        raise turn.stop("general.not_understood", [turn.run("help", "help")])
    _move_on(turn)
    if meaning.intent in _INTENTS:
        return _INTENTS[meaning.intent](turn, meaning)
    return command(turn, meaning.intent, "")


def _settles(turn: Turn, question: dict[str, Any], remark: Remark) -> bool:
    """Whether a yes, a no or a "never mind" has dealt with the question just asked."""
    if remark == "abort":
        raise _give_up(turn)
    if remark == "yes" and question["name"] == "delete":
        # One stray word must not erase an account.
        command(turn, "delete", "")
        return True
    if value := next((v for v in _TYPED_PICKS.get(remark, ()) if v in question["values"]), None):
        _answer(turn, value)
    return bool(value)


def _acknowledge(turn: Turn, remark: Remark) -> None:
    _move_on(turn)
    if remark == "mistake" and "revision" in turn.person.dialog:
        return turn.say("general.how_to_correct", [turn.undo_button()])
    return turn.say("general.welcome" if remark == "thanks" else "general.nothing_asked")


def _answer(turn: Turn, value: str, *, typed: bool = False) -> None:
    dialog, message_id = turn.person.dialog, turn.message_id
    question = dialog.pop("question")
    # Editing an answer could not replay the dialogue that it belongs to.
    turn.message_id = 0
    try:
        _ANSWERS[question["name"]](turn, value, question["data"])
    except Unclear:
        dialog["question"], turn.message_id = question, message_id
        raise
    except Done:
        if typed:
            # The answer was refused with its cause, and the user will try again.
            dialog.setdefault("question", question)
        raise


def press(turn: Turn, pressed: Press | None) -> bool:
    """False if the button is spent or out of date, and did nothing."""
    dialog = turn.person.dialog
    if not pressed:
        return False
    if pressed.kind == "pick":
        question = dialog.get("question")
        if not question or question["ticket"] != pressed.ticket:
            return False
        values = {str(index): value for index, value in enumerate(question["values"])}
        if (value := values.get(pressed.argument)) is None:
            return False
        with suppress(Done):
            _answer(turn, value)
        return True
    if pressed.kind == "once" and not spend_ticket(dialog, pressed.ticket):
        return False
    with suppress(Done):
        command(turn, *pressed.argument.partition(" ")[::2])
    return True
