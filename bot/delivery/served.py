"""What delivery needs from the bot that it serves."""

from collections.abc import Callable
from typing import Literal, Protocol

from aiogram import Dispatcher

from bot.job import Workspace
from bot.settings import Settings
from bot.store.database import Database

Clock = Callable[[], int]
Language = Literal["de", "en"]
TextName = Literal[
    "failed", "slow_down", "second_poller", "terminal_hello", "terminal_saved", "terminal_units"
]


class ServedBot(Protocol):
    """The real one is in bot/runtime/app.py. Tests of delivery bring a far smaller one."""

    @property
    def dispatcher(self) -> Dispatcher:
        """Its handlers receive the argument `job`."""

    def commands(self, language: Language, admin: bool, /) -> list[tuple[str, str]]:
        """The command menu: names without the slash, and descriptions."""

    def text(self, name: TextName, language_code: str | None, /) -> str:
        """One of delivery's own messages, as Telegram's HTML."""

    async def sweep(self, workspace: Workspace, /) -> None:
        """Do what has fallen due. It may be cancelled, and may run on several workers at once."""

    async def refresh_tariffs(self, workspace: Workspace, /) -> None:
        """Look for new tariffs at the configured address."""


MakeBot = Callable[[Settings, Database, Clock], ServedBot]
