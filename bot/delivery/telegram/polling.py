"""Long polling that confirms an update only after it is stored."""

import asyncio
import logging
from typing import Any

from bot.delivery.queues.worker import Worker
from bot.delivery.telegram.api import Api, ApiError
from bot.delivery.telegram.updates import KINDS
from bot.delivery.trouble import Trouble
from bot.settings import SetupError
from bot.store.database import StorageError

log = logging.getLogger(__name__)
POLL_SECONDS = 25
BATCH = 100
SECOND_POLLER = (
    "Another program is fetching this bot's updates. Stop it, or give each its own token. "
    "Several workers need TARIFBOT_WEBHOOK_URL and PostgreSQL."
)
WEBHOOK_ACTIVE = (
    "This bot has a webhook, so it cannot poll. Set TARIFBOT_WEBHOOK_URL, or remove the webhook "
    "with the Bot API's deleteWebhook."
)


async def poll(api: Api, worker: Worker, trouble: Trouble, caught_up: asyncio.Event) -> None:
    """Runs until cancelled. Sets `caught_up` once the backlog is stored or cannot be fetched."""
    confirm: dict[str, int] = {}
    identified = False
    while True:
        seconds = POLL_SECONDS if caught_up.is_set() else 0
        request = {"timeout": seconds, "limit": BATCH, "allowed_updates": KINDS, **confirm}
        try:
            if not identified:
                log.info("polling as @%s", (await api.call("getMe", {})).get("username"))
                identified = True
            updates = await api.call("getUpdates", request)
            await worker.accept(updates)
        except (ApiError, StorageError) as error:
            if isinstance(error, ApiError) and error.status == 409:
                hooked = "webhook" in error.description.lower()
                raise SetupError(WEBHOOK_ACTIVE if hooked else SECOND_POLLER) from None
            caught_up.set()
            pause = trouble.failed("polling", error)
            await asyncio.sleep(max(pause, getattr(error, "retry_after", 0)))
            continue
        trouble.succeeded("polling")
        confirm = _confirmation(updates)
        if len(updates) < BATCH:
            caught_up.set()


def _confirmation(updates: list[Any]) -> dict[str, int]:
    # No offset outlives its batch: after an idle week, ids may start again below it.
    ids = [each.get("update_id") for each in updates if isinstance(each, dict)]
    numbers = [each for each in ids if isinstance(each, int)]
    return {"offset": max(numbers) + 1} if numbers else {}
