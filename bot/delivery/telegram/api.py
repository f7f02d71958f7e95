"""Bot API calls, sent as the same forms that aiogram sends and read as plain JSON.

aiogram's client would validate every answer, which nobody reads, and one update that it cannot
parse would fail a whole batch.
"""

import asyncio
import json
import ssl
from collections.abc import Mapping
from typing import Any, Protocol
from urllib.parse import quote

import aiohttp
import certifi

from bot.job import DownloadError
from bot.settings import SetupError
from bot.store.outbox import FILE_FIELDS

File = tuple[str, bytes]
CALL_SECONDS = 20
TRANSFER_SECONDS = 120
_DOWNLOAD_PAUSES_SECONDS = (0.5, 2.0)
_WRONG_TOKEN = "Telegram does not accept TARIFBOT_TOKEN. Get the current one from @BotFather."


class ApiError(Exception):
    """A failed call. The status is 0 if no Bot API answered. The message holds no token."""

    def __init__(self, status: int, description: str, retry_after: float = 0) -> None:
        super().__init__(f"{status} {description}" if status else description)
        self.status, self.description, self.retry_after = status, description, retry_after

    @property
    def is_final(self) -> bool:
        """Whether the same call would fail again."""
        return 400 <= self.status < 500 and self.status not in (408, 429)


class Api(Protocol):
    """Telegram, or the terminal in its place."""

    async def call(self, method: str, payload: Mapping[str, Any], file: File | None = None) -> Any:
        """Return the result. Raises ApiError, or SetupError for a wrong token."""

    async def download(self, file_id: str, bytes_max: int) -> bytes:
        """Raises DownloadError."""


class BotApi:
    def __init__(self, url: str, token: str) -> None:
        self._calls = f"{url.rstrip('/')}/bot{token}/"
        self._files = f"{url.rstrip('/')}/file/bot{token}/"
        secure = url.lower().startswith("https:")
        trust = ssl.create_default_context(cafile=certifi.where()) if secure else True
        self._http = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(ssl=trust),
            cookie_jar=aiohttp.DummyCookieJar(),
            trust_env=False,
        )

    async def call(self, method: str, payload: Mapping[str, Any], file: File | None = None) -> Any:
        seconds = TRANSFER_SECONDS if file else CALL_SECONDS + payload.get("timeout", 0)
        try:
            async with self._http.post(
                self._calls + method,
                data=_form(method, payload, file),
                timeout=aiohttp.ClientTimeout(total=seconds),
                allow_redirects=False,
            ) as response:
                body = await response.read()
        except (aiohttp.ClientError, TimeoutError) as error:
            # The error's own text can hold the address, and with it the token.
            raise ApiError(0, f"Telegram is out of reach ({type(error).__name__})") from None
        return _result(method, response.status, body)

    async def download(self, file_id: str, bytes_max: int) -> bytes:
        pauses = list(_DOWNLOAD_PAUSES_SECONDS)
        while True:
            try:
                return await self._download(file_id, bytes_max)
            except ApiError as error:
                if error.is_final or not pauses or error.retry_after > CALL_SECONDS:
                    raise DownloadError(str(error)) from None
                await asyncio.sleep(max(pauses.pop(0), error.retry_after))

    async def close(self) -> None:
        await self._http.close()

    async def _download(self, file_id: str, bytes_max: int) -> bytes:
        too_large = DownloadError(f"the file is larger than {bytes_max} bytes")
        file = await self.call("getFile", {"file_id": file_id})
        if file.get("file_size", 0) > bytes_max:
            raise too_large
        content = bytearray()
        try:
            async with self._http.get(
                self._files + quote(file.get("file_path", "")),
                timeout=aiohttp.ClientTimeout(total=TRANSFER_SECONDS),
                auto_decompress=False,
                headers={"Accept-Encoding": "identity"},
            ) as response:
                if response.status != 200:
                    raise ApiError(response.status, "the file was not handed over")
                async for chunk in response.content.iter_any():
                    content += chunk
                    if len(content) > bytes_max:
                        raise too_large
        except (aiohttp.ClientError, TimeoutError) as error:
            raise ApiError(0, f"the transfer broke off ({type(error).__name__})") from None
        return bytes(content)


def _form(method: str, payload: Mapping[str, Any], file: File | None) -> aiohttp.FormData:
    form = aiohttp.FormData(quote_fields=False)
    for name, value in payload.items():
        if value is not None:
            text = value if isinstance(value, str) else json.dumps(value)
            # Half a surrogate pair could not be encoded, and would fail on every attempt.
            form.add_field(name, text.encode("utf-8", "replace").decode())
    if file:
        form.add_field(FILE_FIELDS[method], "attach://file")
        form.add_field("file", file[1], filename=file[0])
    return form


def _result(method: str, status: int, body: bytes) -> Any:
    try:
        answer = json.loads(body)
        if answer["ok"]:
            return answer["result"]
        description = str(answer.get("description", ""))
        retry_after = float((answer.get("parameters") or {}).get("retry_after", 0))
    except (ValueError, KeyError, TypeError, AttributeError):
        if status == 404 and method == "getMe":
            raise SetupError("There is no Bot API at TARIFBOT_API_URL.") from None
        # A proxy's error page says nothing about the message, unless it is about its size.
        raise ApiError(413 if status == 413 else 0, f"HTTP {status} without an answer") from None
    # A malformed token gets 404.
    if status == 401 or (status == 404 and method == "getMe"):
        raise SetupError(_WRONG_TOKEN)
    raise ApiError(status, description, retry_after)
