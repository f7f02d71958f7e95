"""The webhook, which acknowledges an update only after it is stored."""

import asyncio
import hmac
import json
import logging
from contextlib import suppress

from aiogram import Bot
from aiogram.exceptions import TelegramAPIError, TelegramConflictError
from aiohttp import web

from bot.delivery.queues.receiver import Receiver
from bot.delivery.telegram.session import cause_of, may_pass, retry_after
from bot.delivery.telegram.updates import KINDS
from bot.delivery.trouble import Trouble
from bot.settings import Settings, SetupError
from bot.store.database import StorageError

log = logging.getLogger(__name__)
SECRET_HEADER = "X-Telegram-Bot-Api-Secret-Token"
BODY_BYTES_MAX = 2**20
BACKLOG_SECONDS_MAX = 10


def require_secret(settings: Settings) -> str:
    if not settings.webhook_secret:
        raise SetupError(
            "TARIFBOT_WEBHOOK_URL needs TARIFBOT_WEBHOOK_SECRET, or anyone could write in any "
            "user's name. Make one with: openssl rand -hex 32"
        )
    return settings.webhook_secret


async def listen(
    settings: Settings, bot: Bot, receiver: Receiver, trouble: Trouble, caught_up: asyncio.Event
) -> None:
    """Runs until cancelled. The webhook stays registered, since other workers may serve it."""
    server = _server(require_secret(settings), receiver, trouble)
    runner = web.AppRunner(server, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, settings.webhook_host, settings.webhook_port).start()
        except OSError as error:
            address = f"{settings.webhook_host}:{settings.webhook_port}"
            raise SetupError(f"The webhook cannot listen on {address}: {error.strerror}") from None
        await _register(settings, bot, trouble, caught_up)
        log.info("the webhook listens on port %d", settings.webhook_port)
        await _await_backlog(bot)
        caught_up.set()
        await asyncio.Future()
    finally:
        await runner.cleanup()


def _server(secret: str, receiver: Receiver, trouble: Trouble) -> web.Application:
    async def receive(request: web.Request) -> web.Response:
        offered = request.headers.get(SECRET_HEADER, "")
        if not (offered.isascii() and hmac.compare_digest(offered, secret)):
            return web.Response(status=401)
        try:
            update = json.loads(await request.read())
        except (ValueError, RecursionError):
            return web.Response(status=400)
        try:
            await receiver.accept([update])
        except StorageError as error:
            trouble.failed("storing updates", error)
            return web.Response(status=503)
        trouble.succeeded("storing updates")
        return web.Response()

    server = web.Application(client_max_size=BODY_BYTES_MAX)
    # Any path, because the proxy in front may have rewritten it.
    server.router.add_post("/{path:.*}", receive)
    return server


async def _register(
    settings: Settings, bot: Bot, trouble: Trouble, caught_up: asyncio.Event
) -> None:
    url, secret = str(settings.webhook_url), settings.webhook_secret
    while True:
        try:
            await bot.me()
            await bot.set_webhook(url, secret_token=secret, allowed_updates=KINDS)
        except TelegramAPIError as error:
            cause = cause_of(error)
            # Workers that start together get in each other's way, which Telegram calls a conflict.
            if not (may_pass(error) or isinstance(error, TelegramConflictError)):
                raise SetupError(
                    f"Telegram refuses TARIFBOT_WEBHOOK_URL: {error.message}"
                ) from None
            caught_up.set()
            await asyncio.sleep(max(trouble.failed("setWebhook", cause), retry_after(error)))
        else:
            trouble.succeeded("setWebhook")
            return


async def _await_backlog(bot: Bot) -> None:
    with suppress(TelegramAPIError, TimeoutError):
        async with asyncio.timeout(BACKLOG_SECONDS_MAX):
            while (await bot.get_webhook_info()).pending_update_count:
                await asyncio.sleep(0.5)
