"""Shows "typing…" in the chat while slow work runs."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from aiogram import Bot
from aiogram.enums import ChatAction

from bot.chat.dispatch.sending import Destination

# Telegram shows an action for five seconds.
DELAY_SECONDS, _REPEAT_SECONDS = 1.5, 4.5


@contextmanager
def shown_as_typing(bot: Bot, chat: Destination) -> Iterator[None]:
    tasks: list[asyncio.Task[None]] = []
    # Most work is done before the timer, and so needs no task.
    timer = asyncio.get_running_loop().call_later(
        DELAY_SECONDS, lambda: tasks.append(asyncio.create_task(_keep_typing(bot, chat)))
    )
    try:
        yield
    finally:
        timer.cancel()
        for task in tasks:
            task.cancel()


async def _keep_typing(bot: Bot, chat: Destination) -> None:
    # This bypasses the outbox, since it is worth nothing later. Its failure must not fail the work.
    with suppress(Exception):
        while True:
            await bot.send_chat_action(chat.id, ChatAction.TYPING, message_thread_id=chat.thread)
            await asyncio.sleep(_REPEAT_SECONDS)
