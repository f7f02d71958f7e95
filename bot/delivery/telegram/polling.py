"""Long polling that confirms an update only after it is stored."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from aiogram import Bot
from aiogram.exceptions import TelegramAPIError, TelegramConflictError

from bot.delivery.queues.receiver import Receiver
from bot.delivery.telegram.session import CALL_SECONDS, cause_of, retry_after
from bot.delivery.telegram.updates import KINDS
from bot.delivery.trouble import Trouble, pause_seconds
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


async def poll(
    bot: Bot,
    receiver: Receiver,
    trouble: Trouble,
    caught_up: asyncio.Event,
    tell_admins: Callable[[], Awaitable[None]],
) -> None:
    """Runs until cancelled. Sets `caught_up` once the backlog is stored or cannot be fetched."""
    offset, identified, has_worked, conflicts = None, False, False, 0
    while True:
        seconds = POLL_SECONDS if caught_up.is_set() else 0
        try:
            if not identified:
                log.info("polling as @%s", (await bot.me()).username)
                identified = True
            # The session leaves these unparsed.
            updates: list[Any] = await bot.get_updates(
                offset, BATCH, seconds, KINDS, request_timeout=seconds + CALL_SECONDS
            )
            await receiver.accept(updates)
        except TelegramConflictError as error:
            hooked = "webhook" in error.message.lower()
            cause = WEBHOOK_ACTIVE if hooked else SECOND_POLLER
            if not has_worked:
                raise SetupError(cause) from None
            # Telegram refuses the older poll, so giving up would leave the bot to the intruder.
            if trouble.alarm(cause):
                conflicts = 0
                with suppress(StorageError):
                    await tell_admins()
            conflicts += 1
            caught_up.set()
            await asyncio.sleep(pause_seconds(conflicts))
            continue
        except (TelegramAPIError, StorageError) as error:
            caught_up.set()
            await asyncio.sleep(max(trouble.failed("polling", cause_of(error)), retry_after(error)))
            continue
        trouble.succeeded("polling")
        offset, has_worked = _confirming_offset(updates), True
        if len(updates) < BATCH:
            caught_up.set()


def _confirming_offset(updates: list[Any]) -> int | None:
    # No offset outlives its batch: after an idle week, ids may start again below it.
    ids = [each.get("update_id") for each in updates if isinstance(each, dict)]
    numbers = [each for each in ids if isinstance(each, int)]
    return max(numbers) + 1 if numbers else None
