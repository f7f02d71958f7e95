"""Telegram's command menu."""

import asyncio
import logging
from collections.abc import Iterable

from bot.delivery.api import Api, ApiError
from bot.delivery.app import App, Language

log = logging.getLogger(__name__)
# English has no code, which makes it the menu of every other language.
_LANGUAGES: dict[Language, dict[str, str]] = {"en": {}, "de": {"language_code": "de"}}


async def publish_menu(api: Api, app: App, admins: Iterable[int]) -> None:
    """Commands work without a menu, so a failure is only logged."""
    for admin in (None, *sorted(admins)):
        scope = {} if admin is None else {"scope": {"type": "chat", "chat_id": admin}}
        for language, code in _LANGUAGES.items():
            commands = [
                {"command": name, "description": description}
                for name, description in app.commands(language, admin is not None)
            ]
            try:
                await api.call("setMyCommands", {"commands": commands, **scope, **code})
            except ApiError as error:
                log.warning("a command menu was not set: %s", error)
                await asyncio.sleep(error.retry_after)
