"""A question about a figure of the last answer gets that answer's sums.

An answer takes part by having a button whose command ends in ".sums".
"""

from dataclasses import dataclass

from bot.chat.dialogue import Memory
from bot.chat.replies import Reply
from bot.chat.turn import Turn
from bot.words.own import sums

_FIGURES_MAX = 40
_FRESH_SECONDS = 3600


@dataclass(frozen=True)
class _Answer:
    command: str
    figures: tuple[int, ...]
    sim: int
    time: int


_LAST = Memory("last sums", _Answer)


def remember(turn: Turn) -> None:
    texts = [reply.text for reply in turn.replies if isinstance(reply, Reply)]
    if turn.sums:
        figures = tuple(dict.fromkeys(sums.figures_in(" ".join(texts))))[:_FIGURES_MAX]
        turn.dialogue.keep(_LAST, _Answer(turn.sums, figures, turn.sim.number, turn.now))
    elif texts and turn.dialogue.recall(_LAST) is not None:
        turn.dialogue.keep(_LAST, None)


def last_arguments(turn: Turn, command: str) -> str:
    """Those of the last answer's sums, if `command` shows them."""
    last = turn.dialogue.recall(_LAST)
    is_fresh = last and last.sim == turn.sim.number and turn.now - last.time <= _FRESH_SECONDS
    name, _, arguments = last.command.partition(" ") if last and is_fresh else ("", "", "")
    return arguments if name == command else ""


def explains(turn: Turn, text: str) -> bool:
    last = turn.dialogue.recall(_LAST)
    if not last or turn.replaces or turn.now - last.time > _FRESH_SECONDS:
        return False
    if last.sim != turn.sim.number or not sums.asks_about(text, last.figures):
        return False
    start, (command, _, arguments) = len(turn.replies), last.command.partition(" ")
    turn.hand_over(command, arguments)
    if sums.asks_if_fee_counts(text):
        turn.prefix(turn.texts.render("notice.set_up_fee_counts"), start)
    turn.sums = last.command
    return True
