"""What a message stores outside the ledger, such as usual usage or a reminder, is a change too."""

from dataclasses import dataclass, replace
from typing import Any

from bot.chat import sims
from bot.chat.buttons import CommandButton
from bot.chat.dialogue import Memory
from bot.chat.turn import Turn
from bot.services.ledger import kept

_UNDO_SECONDS = 30 * 60
# What each SIM has been told, by its number.
Told = dict[int, dict[str, Any]]


@dataclass(frozen=True)
class Change:
    sim: int
    # The values that differ, by name. None stands for "not set".
    before: dict[str, Any]
    after: dict[str, Any]
    time: int
    revision: int
    said: str = ""  # the sentence that made it, if any
    # Nothing has been said since, so "no, 30" is about it.
    is_last: bool = True


_LAST = Memory("last noted", Change)


def told(turn: Turn) -> Told:
    return {sim.number: kept.told(sim) for sim in turn.household.sims}


def change_since(turn: Turn, earlier: Told) -> Change | None:
    for number, now in told(turn).items():
        was = earlier.get(number, now)
        if names := [name for name in was | now if was.get(name) != now.get(name)]:
            before, after = ({name: each.get(name) for name in names} for each in (was, now))
            return Change(number, before, after, turn.now, turn.dialogue.revision, turn.text)
    return None


def remember(turn: Turn, earlier: Told, revision: int) -> Change | None:
    """The turn's change. It is kept for undo, unless it came with an entry or was an undo."""
    change, last = change_since(turn, earlier), turn.dialogue.recall(_LAST)
    if change and not turn.sim.erased:
        is_undo = last and (last.sim, last.before) == (change.sim, change.after)
        turn.dialogue.keep(_LAST, None if is_undo or change.revision != revision else change)
        if change.revision == revision:
            turn.noted()
    elif last and last.is_last and not turn.sim.erased:
        turn.dialogue.keep(_LAST, replace(last, is_last=False))
    return change


def latest(turn: Turn) -> Change | None:
    """The last change, if it was outside the ledger and still stands as it was made."""
    change = turn.dialogue.recall(_LAST)
    if not change or change.revision != turn.dialogue.revision:
        return None
    now = told(turn).get(change.sim)
    stands = now is not None and all(now.get(name) == v for name, v in change.after.items())
    return change if stands and turn.now - change.time <= _UNDO_SECONDS else None


def undo_button(turn: Turn) -> CommandButton:
    return turn.button("general.undo", f"undo.noted {turn.now}", once=True)


def undo(turn: Turn, change: Change) -> None:
    take_back(turn, change)
    turn.say("history.note_undone", text=change.said)


def take_back(turn: Turn, change: Change) -> None:
    sims.turn_to_number(turn, change.sim)
    kept.restore(turn.sim, change.before)
