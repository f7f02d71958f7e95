"""Telegram's command menu."""

import asyncio
import logging
from collections.abc import Iterable

from aiogram import Bot
from aiogram.exceptions import TelegramAPIError
from aiogram.methods import SetMyCommands
from aiogram.types import BotCommand, BotCommandScopeChat

from bot.delivery.served import Language, ServedBot
from bot.delivery.telegram.session import cause_of, may_pass, retry_after
from bot.delivery.trouble import pause_seconds

log = logging.getLogger(__name__)
# English has no code, which makes it the menu of every other language.
_LANGUAGES: dict[Language, str | None] = {"en": None, "de": "de"}


class Menu:
    """Sets everyone's menu at the start, and an admin's as soon as Telegram knows their chat."""

    def __init__(self, bot: Bot, app: ServedBot, admins: Iterable[int]) -> None:
        self._bot, self._app = bot, app
        self._missing = set(admins)
        self._due = asyncio.Queue[int]()

    def user_wrote(self, user_id: int) -> None:
        if user_id in self._missing:
            self._due.put_nowait(user_id)

    async def run(self) -> None:
        """Runs until cancelled."""
        await self._publish(None)
        for admin in sorted(self._missing):
            self._due.put_nowait(admin)
        while True:
            admin = await self._due.get()
            if admin in self._missing and await self._publish(admin):
                self._missing.remove(admin)

    async def _publish(self, admin: int | None) -> bool:
        scope = None if admin is None else BotCommandScopeChat(chat_id=admin)
        accepted = []
        for language, code in _LANGUAGES.items():
            commands = [
                BotCommand(command=name, description=description)
                for name, description in self._app.commands(language, admin is not None)
            ]
            menu = SetMyCommands(commands=commands, scope=scope, language_code=code)
            accepted.append(await self._set(menu))
        return all(accepted)

    async def _set(self, menu: SetMyCommands) -> bool:
        """Commands work without a menu, so a refusal is only logged."""
        failures = 0
        while True:
            try:
                return await self._bot(menu)
            except TelegramAPIError as error:
                if not may_pass(error):
                    if "chat not found" not in error.message:
                        log.warning("a command menu was not set: %s", cause_of(error))
                    return False
                failures += 1
                await asyncio.sleep(retry_after(error) or pause_seconds(failures))
