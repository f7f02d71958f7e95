"""The webhook, which acknowledges an update only after it is stored."""

import asyncio
import hmac
import json
import logging
from contextlib import suppress

from aiohttp import web

from bot.delivery.queues.worker import Worker
from bot.delivery.telegram.api import Api, ApiError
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
    settings: Settings, api: Api, worker: Worker, trouble: Trouble, caught_up: asyncio.Event
) -> None:
    """Runs until cancelled. The webhook stays registered, since other workers may serve it."""
    server = _server(require_secret(settings), worker, trouble)
    runner = web.AppRunner(server, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, settings.webhook_host, settings.webhook_port).start()
        except OSError as error:
            address = f"{settings.webhook_host}:{settings.webhook_port}"
            raise SetupError(f"The webhook cannot listen on {address}: {error.strerror}") from None
        await _register(settings, api, trouble, caught_up)
        log.info("the webhook listens on port %d", settings.webhook_port)
        await _await_backlog(api)
        caught_up.set()
        await asyncio.Future()
    finally:
        await runner.cleanup()


def _server(secret: str, worker: Worker, trouble: Trouble) -> web.Application:
    async def receive(request: web.Request) -> web.Response:
        offered = request.headers.get(SECRET_HEADER, "")
        if not (offered.isascii() and hmac.compare_digest(offered, secret)):
            return web.Response(status=401)
        try:
            update = json.loads(await request.read())
        except (ValueError, RecursionError):
            return web.Response(status=400)
        try:
            await worker.accept([update])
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
    settings: Settings, api: Api, trouble: Trouble, caught_up: asyncio.Event
) -> None:
    request = {
        "url": settings.webhook_url,
        "secret_token": settings.webhook_secret,
        "allowed_updates": KINDS,
    }
    while True:
        try:
            await api.call("getMe", {})
            await api.call("setWebhook", request)
        except ApiError as error:
            # Workers that start together get in each other's way, which Telegram calls a conflict.
            if error.is_final and error.status != 409:
                raise SetupError(f"Telegram refuses TARIFBOT_WEBHOOK_URL: {error}") from None
            caught_up.set()
            await asyncio.sleep(max(trouble.failed("setWebhook", error), error.retry_after))
        else:
            trouble.succeeded("setWebhook")
            return


async def _await_backlog(api: Api) -> None:
    with suppress(ApiError, TimeoutError):
        async with asyncio.timeout(BACKLOG_SECONDS_MAX):
            while (await api.call("getWebhookInfo", {})).get("pending_update_count"):
                await asyncio.sleep(0.5)
