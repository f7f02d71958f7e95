"""Downloads the files that users send, up to a size."""

import asyncio
from contextlib import aclosing

import aiohttp
from aiogram import Bot
from aiogram.exceptions import TelegramAPIError

from bot.delivery.telegram import session
from bot.job import DownloadError

_PAUSES_SECONDS = (0.5, 2.0)


async def download(bot: Bot, file_id: str, bytes_max: int) -> bytes:
    """Try up to three times. Raises DownloadError, since aiohttp's errors hold the token."""
    pauses = list(_PAUSES_SECONDS)
    while True:
        wait = 0.0
        try:
            return await _fetch(bot, file_id, bytes_max)
        except TelegramAPIError as error:
            cause, wait = session.cause_of(error), session.retry_after(error)
            again = session.may_pass(error) and wait <= session.CALL_SECONDS
        except aiohttp.ClientResponseError as error:
            cause = f"{error.status} the file was not handed over"
            again = error.status >= 500 or error.status in (408, 429)
        except (aiohttp.ClientError, TimeoutError) as error:
            cause, again = f"the transfer broke off ({type(error).__name__})", True
        if not (again and pauses):
            raise DownloadError(cause)
        await asyncio.sleep(max(pauses.pop(0), wait))


async def _fetch(bot: Bot, file_id: str, bytes_max: int) -> bytes:
    too_large = DownloadError(f"the file is larger than {bytes_max} bytes")
    file = await bot.get_file(file_id)
    if (file.file_size or 0) > bytes_max:
        raise too_large
    url, content = bot.session.api.file_url(bot.token, file.file_path or ""), bytearray()
    async with aclosing(bot.session.stream_content(url, timeout=session.TRANSFER_SECONDS)) as parts:
        async for part in parts:
            content += part
            if len(content) > bytes_max:
                raise too_large
    return bytes(content)
