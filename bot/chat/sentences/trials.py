"""Runs that leave no trace: the turn is rolled back and begins again, knowing what came of them."""

from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

from bot.chat.turn import Turn
from bot.job import Job
from bot.services.ledger.sim import RestartAfter

T = TypeVar("T")


def rolled_back(turn: Turn, key: str, run: Callable[[], T]) -> T:
    """The first call does not return. When the turn comes here again, it gets the result."""
    result: T | None = finding(turn, key)
    return restart(key, run()) if result is None else result


def finding(turn: Turn, key: str) -> Any:
    return (turn.household.results or {}).get(key)


def restart(key: str, found: object) -> NoReturn:
    async def keep(_: Job) -> object:
        return found

    raise RestartAfter(key, keep)
