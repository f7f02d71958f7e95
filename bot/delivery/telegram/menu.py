"""Telegram's command menu."""

import asyncio
import itertools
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


async def publish_menu(bot: Bot, app: ServedBot, admins: Iterable[int]) -> None:
    """Commands work without a menu, so a refusal is only logged."""
    for admin in (None, *sorted(admins)):
        scope = None if admin is None else BotCommandScopeChat(chat_id=admin)
        for language, code in _LANGUAGES.items():
            commands = [
                BotCommand(command=name, description=description)
                for name, description in app.commands(language, admin is not None)
            ]
            await _set(bot, SetMyCommands(commands=commands, scope=scope, language_code=code))


async def _set(bot: Bot, menu: SetMyCommands) -> None:
    for failures in itertools.count(1):
        try:
            await bot(menu)
            return
        except TelegramAPIError as error:
            if not may_pass(error):
                log.warning("a command menu was not set: %s", cause_of(error))
                return
            await asyncio.sleep(retry_after(error) or pause_seconds(failures))
