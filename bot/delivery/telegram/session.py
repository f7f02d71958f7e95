"""aiogram's HTTP session, with errors that hold no token, and what those errors mean for us."""

import json
import ssl
from typing import Any

import aiohttp
import certifi
from aiogram import Bot
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.session.base import BaseSession
from aiogram.client.telegram import TelegramAPIServer
from aiogram.exceptions import (
    ClientDecodeError,
    TelegramAPIError,
    TelegramEntityTooLarge,
    TelegramNetworkError,
    TelegramRetryAfter,
    TelegramServerError,
)
from aiogram.methods import GetMe, Response, TelegramMethod
from yarl import URL

from bot.settings import SetupError
from bot.store import outbox

CALL_SECONDS, TRANSFER_SECONDS = 20, 120
# These results stay plain JSON. One update that aiogram cannot parse would fail its whole batch,
# and a message that has arrived would be sent again because its receipt cannot be parsed.
_UNPARSED = {"getUpdates", *outbox.METHODS}
_AnyResponse = Response[Any]
_WRONG_TOKEN = "Telegram does not accept TARIFBOT_TOKEN. Get the current one from @BotFather."


def may_pass(error: TelegramAPIError) -> bool:
    """Whether the same call can succeed later."""
    passing = isinstance(error, TelegramNetworkError | TelegramServerError | TelegramRetryAfter)
    return passing and not isinstance(error, TelegramEntityTooLarge)


def retry_after(error: Exception) -> float:
    return error.retry_after if isinstance(error, TelegramRetryAfter) else 0


def cause_of(error: Exception) -> str:
    """The reason, fit for a log. aiogram's own text can name the chat and quote the message."""
    if isinstance(error, TelegramRetryAfter):
        return "Too Many Requests"
    if isinstance(error, TelegramAPIError):
        return ":".join(error.message.split(":")[:2])
    return str(error)


class TelegramSession(AiohttpSession):
    """Raises a TelegramAPIError for every failed call, or SetupError for a wrong token."""

    def __init__(self, url: str) -> None:
        # The parent only prepares a connection, and `create_session` makes its own.
        BaseSession.__init__(self, TelegramAPIServer.from_base(url), timeout=CALL_SECONDS)
        secure = url.lower().startswith("https:")
        trust = ssl.create_default_context(cafile=certifi.where()) if secure else True
        self._http = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(ssl=trust),
            # A compressed download could unpack to any size.
            auto_decompress=False,
            headers={"Accept-Encoding": "identity"},
            middlewares=[_refuse_redirected_calls],
        )

    async def create_session(self) -> aiohttp.ClientSession:
        return self._http

    async def close(self) -> None:
        await self._http.close()

    def build_form_data(self, bot: Bot, method: TelegramMethod[Any]) -> Any:
        """A text's form is encoded at once. aiogram's would prepare for files and unset fields."""
        if method.__api_method__ != "sendMessage":
            return super().build_form_data(bot, method)
        given = method.model_dump(exclude_unset=True, exclude_none=True)
        fields = {name: self.prepare_value(given[name], bot, {}) for name in given}
        form = URL.build(query=fields).raw_query_string
        return aiohttp.BytesPayload(form.encode(), content_type="application/x-www-form-urlencoded")

    async def make_request(
        self, bot: Bot, method: TelegramMethod[Any], timeout: int | None = None
    ) -> Any:
        try:
            return await super().make_request(bot, method, timeout)
        except (TelegramNetworkError, UnicodeDecodeError) as error:
            if isinstance(error, TelegramNetworkError) and not error.__cause__:
                raise
            # The error's own text can hold the address, and with it the token.
            kind = type(error.__cause__ or error).__name__
            raise TelegramNetworkError(method, f"Telegram is out of reach ({kind})") from None

    def check_response(
        self, bot: Bot, method: TelegramMethod[Any], status_code: int, content: str
    ) -> Response[Any]:
        try:
            answer = json.loads(content)
            if answer["ok"] and method.__api_method__ in _UNPARSED:
                return _AnyResponse(ok=True, result=answer["result"])
            # A malformed token gets 404.
            if status_code == 401 or (status_code == 404 and isinstance(method, GetMe)):
                raise SetupError(_WRONG_TOKEN)
            return super().check_response(bot, method, status_code, content)
        except TelegramAPIError as error:
            if status_code in (408, 429) and not may_pass(error):
                raise TelegramNetworkError(method, error.message) from None
            raise
        except (ClientDecodeError, ValueError, KeyError, TypeError):
            if status_code == 404 and isinstance(method, GetMe):
                raise SetupError("There is no Bot API at TARIFBOT_API_URL.") from None
            # A proxy's error page says nothing about the message, unless it is about its size.
            failure = TelegramEntityTooLarge if status_code == 413 else TelegramNetworkError
            raise failure(method, f"HTTP {status_code} without an answer") from None


async def _refuse_redirected_calls(
    request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType
) -> aiohttp.ClientResponse:
    """A redirected call would lose its form, be refused as empty, and its message be dropped."""
    response = await send(request)
    if request.method == "POST" and 300 <= response.status < 400:
        response.close()
        raise aiohttp.RedirectClientError
    return response
