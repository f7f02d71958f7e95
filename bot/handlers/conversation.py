"""Decides what a command, a line of text, an edit or a tap means, and finishes the turn."""

from collections.abc import Callable
from contextlib import suppress
from zlib import crc32

from rapidfuzz import process

from bot.handlers import (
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
    sweep,
    usage,
)
from bot.handlers.buttons import Press, spend_ticket
from bot.handlers.turn import Done, Reply, Turn, Unclear
from bot.services import ledger, notices, quotes
from bot.words import Meaning, understand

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
_INTENTS = {name: handler for feature in FEATURES for name, handler in feature.intents.items()}
# An edit may turn a typo into an entry, but never repeats one of these.
_NOT_BY_EDIT = ("undo", "delete", "reload")
_SEEN_MAX = 12


def conduct(turn: Turn, act: Callable[[Turn], None]) -> None:
    """Settle what is due, act, and queue the replies with the notices that came of it."""
    session = turn.session
    if news := notices.collect(session, ledger.catch_up(session)):
        turn.show(sweep.render(session, news))
    balance, told = session.account.balance, len(turn.replies)
    with suppress(Done):
        act(turn)
    if turn.entered and (news := notices.collect(session, balance)):
        text = sweep.render(session, news)
        if len(turn.replies) > told and not turn.replies[-1].file:
            turn.replies[-1].text += "\n\n" + text
        else:
            turn.show(text)
    session.save()
    for reply in turn.replies:
        reply.send(session)


def command(turn: Turn, name: str, arguments: str) -> None:
    feature = _OWNER.get(name)
    if not feature:
        typed = [
            known for known, owner in _OWNER.items() if "." not in known and not owner.admins_only
        ]
        close = process.extractOne(name[:40], typed, score_cutoff=70)
        raise turn.stop("general.unknown_command", close=close and close[0])
    if feature.admins_only and not turn.is_admin:
        raise turn.stop("admin.admins_only")
    # The open question's buttons still work, but the next text is no longer its answer.
    if question := turn.session.dialog.get("question"):
        question["again"] = None
    feature.commands[name](turn, arguments.strip())


def message(turn: Turn, text: str, parsed: tuple[str, str] | None) -> None:
    """`parsed` is the command and its arguments, if the text is one."""
    try:
        if parsed:
            command(turn, *parsed)
        else:
            _words(turn, text)
    finally:
        if turn.session.exists or turn.session.dialog:
            _remember(turn, text)


def forwarded(turn: Turn, act: Callable[[Turn], None]) -> None:
    """An old message speaks of the time at which it was written, which is the turn's."""
    turn.say("general.forwarded", time=turn.now)
    act(turn)


def _remember(turn: Turn, text: str) -> None:
    """Telegram also reports edits that leave the text as it was."""
    seen = [pair for pair in turn.session.dialog.get("seen", []) if pair[0] != turn.message_id]
    turn.session.dialog["seen"] = [*seen[1 - _SEEN_MAX :], [turn.message_id, _checksum(text)]]


def _checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "replace"))


def edit(turn: Turn, text: str, parsed: tuple[str, str] | None) -> None:
    seen = dict(turn.session.dialog.get("seen", []))
    if seen.get(turn.message_id) == _checksum(text):
        return
    turn.old = turn.session.facts.of_message(turn.message_id)
    if not turn.old and turn.message_id not in seen:
        raise turn.stop("general.edit_too_late")
    if parsed and parsed[0] in _NOT_BY_EDIT:
        raise turn.stop("general.edit_impossible")
    if question := turn.session.dialog.get("question"):
        question["again"] = None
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
    account = turn.session.account
    meaning = understand(text, turn.now, quotes.vocabulary(account))
    if meaning.intent == "unknown" or (meaning.intent == "cost" and not meaning.usage.kind):
        wider = understand(text, turn.now, quotes.vocabulary(account, all_lists=True))
        return wider if wider.usage.kind == "service" else meaning
    return meaning


def _words(turn: Turn, text: str) -> None:
    question = turn.session.dialog.get("question", {})
    waiting = question.get("again")
    if waiting and "?" not in text:
        with suppress(Unclear):
            _answer(turn, text.strip())
            return
    meaning = _meaning(turn, text)
    if meaning.intent == "unknown":
        if not waiting:
            raise turn.stop("general.not_understood", [turn.run("help", "help")])
        asked, markup = question["again"]
        note = turn.texts.render("general.no_answer")
        turn.replies.append(Reply(f"{note}\n\n{asked}", markup))
        return
    if waiting:
        question["again"] = None
    if handler := _INTENTS.get(meaning.intent):
        handler(turn, meaning)
    else:
        command(turn, meaning.intent, "")


def _answer(turn: Turn, value: str) -> None:
    dialog, message_id = turn.session.dialog, turn.message_id
    question = dialog.pop("question")
    # Editing an answer could not replay the dialogue that it belongs to.
    turn.message_id = 0
    try:
        _ANSWERS[question["name"]](turn, value, question["data"])
    except Unclear:
        dialog["question"], turn.message_id = question, message_id
        raise


def press(turn: Turn, pressed: Press | None) -> bool:
    """False if the button is spent or out of date, and did nothing."""
    dialog = turn.session.dialog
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
