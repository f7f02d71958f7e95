"""An entry that waits for its tap. Until it is settled, every figure says that it lacks it."""

import re
from dataclasses import dataclass
from textwrap import shorten

from bot.chat.dialogue import Memory, OpenQuestion
from bot.chat.replies import Reply
from bot.chat.turn import Turn
from bot.words.messages.questions import only_asks
from engine.times import DAY

_FOR = 3 * DAY
_QUOTE_MAX = 90
_FIGURE = re.compile(r"\d\s(?:€|[GM]B)|\b20\d\d\b")


@dataclass(frozen=True)
class _Entry:
    text: str
    ticket: int  # that of its question
    time: int
    sim: int  # its number
    revision: int


_WAITING = Memory("waiting entry", _Entry)


def note(turn: Turn) -> None:
    """The question that was just asked stands between the message and its entry."""
    text, ticket = shorten(turn.text, _QUOTE_MAX, placeholder=" …"), turn.dialogue.tickets.ticket
    if text and not only_asks(turn.text):
        entry = _Entry(text, ticket, turn.now, turn.sim.number, turn.revision)
        turn.dialogue.keep(_WAITING, entry)


def text_of(turn: Turn, asked: OpenQuestion) -> str:
    """The message whose entry waits for this question's answer, if there is one."""
    entry = turn.dialogue.recall(_WAITING)
    return entry.text if entry and entry.ticket == asked.ticket else ""


def tell(turn: Turn, asked: OpenQuestion | None, start: int) -> None:
    """`asked` was open when the turn began, and its replies begin at `start`."""
    entry = turn.dialogue.recall(_WAITING)
    if not entry or entry.sim != turn.sim.number or turn.sim.erased:
        return
    is_closed = turn.has_answered or not turn.dialogue.question
    is_answered = asked and asked.ticket == entry.ticket and is_closed
    # A later entry is mostly the same one, put another way.
    if is_answered or entry.revision != turn.revision or turn.now > entry.time + _FOR:
        turn.dialogue.keep(_WAITING, None)
        return
    now_open = turn.dialogue.question
    is_being_asked = now_open and now_open.ticket == entry.ticket and now_open.is_latest
    replies = (each.text for each in turn.replies[start:] if isinstance(each, Reply))
    if not is_being_asked and any(map(_FIGURE.search, replies)):
        turn.prefix(turn.texts.render("words.not_entered", text=entry.text), start)
