"""Telegram's command menu."""

import asyncio
import itertools
import logging
from collections.abc import Iterable

from bot.delivery.app import App, Language
from bot.delivery.telegram.api import Api, ApiError
from bot.delivery.trouble import pause_seconds

log = logging.getLogger(__name__)
# English has no code, which makes it the menu of every other language.
_LANGUAGES: dict[Language, dict[str, str]] = {"en": {}, "de": {"language_code": "de"}}


async def publish_menu(api: Api, app: App, admins: Iterable[int]) -> None:
    """Commands work without a menu, so a refusal is only logged."""
    for admin in (None, *sorted(admins)):
        scope = {} if admin is None else {"scope": {"type": "chat", "chat_id": admin}}
        for language, code in _LANGUAGES.items():
            commands = [
                {"command": name, "description": description}
                for name, description in app.commands(language, admin is not None)
            ]
            await _set(api, {"commands": commands, **scope, **code})


async def _set(api: Api, menu: dict[str, object]) -> None:
    for failures in itertools.count(1):
        try:
            await api.call("setMyCommands", menu)
            return
        except ApiError as error:
            if error.is_final:
                log.warning("a command menu was not set: %s", error)
                return
            await asyncio.sleep(error.retry_after or pause_seconds(failures))
