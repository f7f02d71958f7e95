"""What someone asked before they had a plan. It is answered once the plan is set up."""

import re
from dataclasses import dataclass, replace

from bot.chat import requests
from bot.chat.dialogue import Memory
from bot.chat.turn import Turn
from bot.services.ledger.kept import Kept
from bot.words import Intent, Meaning, is_change
from engine.times import DAY

_NEED_A_PLAN = (
    Intent.ADVISE,
    Intent.CONTRACT,
    Intent.COST,
    Intent.EU_ROAMING,
    Intent.FORECAST,
    Intent.NEXT_FEE,
    Intent.RULE,
    Intent.SIM_EXPIRY,
    Intent.TRIP,
)


@dataclass(frozen=True)
class _Waiting:
    meaning: Meaning
    time: int
    sim: int  # its number


_WAITING = Memory("first request", _Waiting)
# When it was said, and the amount.
_BALANCE: Kept[tuple[int, int]] = Kept("first balance", tuple[int, int], (0, 0), derived=True)
_CLAUSES = re.compile(r"(?i)[,.;] | (?:und|and) ")
_OF_BALANCE = re.compile(
    r"(?i)(?<!start)guthaben|\b(?:drauf|übrig|kontostand|left|on it|credit|balance)\b"
)


def balance_and_rest(turn: Turn, text: str) -> tuple[int | None, str]:
    """The balance that a clause gives, and the text without that clause."""
    for clause in filter(_OF_BALANCE.search, _CLAUSES.split(text)):
        said = requests.read(turn, clause)[0].best
        if said.intent == Intent.READING and said.amount is not None and not said.doubts:
            return said.amount, text.replace(clause, "").strip(" ,.;")
    return None, text


def keep_balance(turn: Turn, text: str) -> None:
    """Keep the "there is 12 € on it" that comes with the plan, so that it is not asked for."""
    later = _CLAUSES.split(text)[1:] if not turn.sim.account.held else []
    if (balance := balance_and_rest(turn, ", ".join(later))[0]) is not None:
        _BALANCE.set(turn.sim, (turn.now, balance))


def without_balance(text: str) -> str:
    """What is on the card is no price of the plan."""
    first, *later = _CLAUSES.split(text)
    told = [clause for clause in later if _OF_BALANCE.search(clause)]
    return ", ".join([first, *(clause for clause in later if clause not in told)]) if told else text


def take_balance(turn: Turn) -> int | None:
    time, amount = _BALANCE.get(turn.sim)
    _BALANCE.set(turn.sim, (0, 0))
    return amount if turn.now - time <= DAY else None


def keep_text(turn: Turn, text: str) -> bool:
    """Keep what the text surely asks, if it is said without a plan and its answer needs one."""
    earlier = turn.dialogue.recall(_WAITING)
    is_second = earlier and earlier.sim == turn.sim.number and turn.now - earlier.time <= DAY
    if turn.sim.account.held or is_second or not text:
        return False
    found = requests.read(turn, text)[0]
    return found.sure and keep_for_the_plan(turn, found.best)


def keep_for_the_plan(turn: Turn, meaning: Meaning) -> bool:
    is_kept = not (turn.sim.account.held or is_change(meaning)) and meaning.intent in _NEED_A_PLAN
    if is_kept:
        keep(turn, replace(meaning, whose=None))
    return is_kept


def keep(turn: Turn, meaning: Meaning) -> None:
    turn.dialogue.keep(_WAITING, _Waiting(meaning, turn.now, turn.sim.number))


def take_up(turn: Turn) -> None:
    waiting = turn.dialogue.recall(_WAITING)
    if not waiting or waiting.sim != turn.sim.number:
        return
    turn.dialogue.keep(_WAITING, None)
    if turn.now - waiting.time <= DAY and not turn.replaces:
        start = len(turn.replies)
        requests.act(turn, waiting.meaning)
        turn.prefix(turn.texts.render("told.back_to_request"), start, "\n")
