"""The `Bot` object that aiogram's dispatcher insists on."""

from collections.abc import AsyncGenerator
from typing import Any, cast

from aiogram import Bot
from aiogram.client.session.base import BaseSession
from aiogram.methods import GetMe, TelegramMethod
from aiogram.methods.base import TelegramType
from aiogram.types import User

from bot.delivery.telegram.api import Api


class _IdentityOnly(BaseSession):
    """Answers `bot.me()`, which "/command@name" needs. Other calls would bypass the outbox."""

    def __init__(self, api: Api) -> None:
        super().__init__()
        self._api = api

    async def make_request(
        self, bot: Bot, method: TelegramMethod[TelegramType], timeout: int | None = None
    ) -> TelegramType:
        if not isinstance(method, GetMe):
            raise RuntimeError("handlers send through the outbox")
        return cast(TelegramType, User.model_validate(await self._api.call("getMe", {})))

    def stream_content(self, *args: Any, **kwargs: Any) -> AsyncGenerator[bytes, None]:
        raise RuntimeError("handlers download through their job")

    async def close(self) -> None:
        pass


def make_bot(bot_id: int, api: Api) -> Bot:
    return Bot(f"{bot_id}:unused", session=_IdentityOnly(api))
