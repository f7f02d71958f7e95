"""Sends the outbox: in order per chat, replies first, within Telegram's limits."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable
from functools import partial

from aiogram import Bot
from aiogram.exceptions import (
    TelegramAPIError,
    TelegramBadRequest,
    TelegramForbiddenError,
    TelegramRetryAfter,
    TelegramServerError,
)
from sqlalchemy import Connection

from bot.delivery.queues.loop import QueueLoop
from bot.delivery.queues.workspace import Batch, Storage
from bot.delivery.telegram.calls import method_for
from bot.delivery.telegram.limits import Pace
from bot.delivery.telegram.session import TRANSFER_SECONDS, cause_of, may_pass
from bot.delivery.trouble import Trouble, pause_seconds
from bot.settings import SetupError
from bot.store import outbox
from bot.store.database import StorageError
from bot.store.locks import Locks, Role

log = logging.getLogger(__name__)
# Messages between leaving and being struck off. A crash can repeat these and no others.
IN_FLIGHT_MAX = 64
# A message is given up after failing this often while others got through.
LONE_FAILURES_MAX = 10
LEAD_CHECK_SECONDS = 1.0
# One chat's many messages can hide other chats from a look. Mostly a wake-up comes sooner anyway.
LOOK_AGAIN_SECONDS = 0.05


class Sender(QueueLoop):
    """Of several workers one sends at a time, because Telegram's limits hold for the whole bot."""

    def __init__(
        self, bot: Bot, storage: Storage, trouble: Trouble, *, rate: float, terminal: bool
    ) -> None:
        super().__init__("reading the outbox", trouble, 1.0 if storage.database.path else 0.05)
        self._bot, self._storage, self._terminal = bot, storage, terminal
        self._pace = Pace(rate)
        self._locks = Locks(storage.database)
        self._leads, self._lead_check_at = terminal, float("-inf")
        self._struck_off = Batch[int](storage.writer, outbox.remove, urgent=True)
        self._successes = 0
        # By chat: failures in a row, those while others got through, and successes at the last.
        self._failures: dict[int, tuple[int, int, int]] = {}

    def close(self) -> None:
        self._locks.close()

    async def _step(self) -> float | None:
        if not await self._is_leading():
            return None
        now = time.monotonic()
        count = self._pace.allowance(now, IN_FLIGHT_MAX - len(self._tasks))
        if not count:
            return self._pace.wait_seconds(now) or None
        resting = self._pace.resting(now)
        busy = [*self._tasks, *resting]
        # A button spins until it is answered, and an answer is no message that must wait.
        idle = [
            chat for chat in resting if chat not in self._tasks and chat not in self._pace.refused
        ]

        def look(connection: Connection) -> list[outbox.QueuedCall]:
            answers = outbox.next_answers(connection, idle) if idle else []
            return answers + outbox.next_messages(connection, busy, count, terminal=self._terminal)

        messages = await self._storage.read_queue(look)
        now = time.monotonic()
        # A `retry_after` may have come in during the query.
        for message in messages[: self._pace.allowance(now, count)]:
            if message.method not in outbox.ANSWERS and not (message.bulk and message.suspended):
                self._pace.count(message.chat_id, now)
            self._start(message.chat_id, self._deliver(message))
        return LOOK_AGAIN_SECONDS if messages else min(resting.values(), default=None)

    async def _is_leading(self) -> bool:
        if not self._terminal and time.monotonic() >= self._lead_check_at:
            self._leads = bool(await self._storage.hold(self._locks, {Role.SENDER.value}))
            self._lead_check_at = time.monotonic() + LEAD_CHECK_SECONDS
        return self._leads

    async def _deliver(self, message: outbox.QueuedCall) -> None:
        chat_id, write = message.chat_id, self._storage.writer.submit
        if message.bulk and message.suspended:
            await self._record(lambda: write(partial(outbox.drop_bulk, chat_id=chat_id)))
            return
        try:
            await self._send(message)
            self._successes += 1
        except TelegramRetryAfter as error:
            if self._pace.refuse(chat_id, time.monotonic(), error.retry_after):
                self._trouble.failed("sending", cause_of(error))
            return
        except TelegramAPIError as error:
            if (pause := self._retry_pause(chat_id, error)) is not None:
                # The next attempt reads the message afresh, as it may be erased by then.
                await asyncio.sleep(pause)
                return
            if blocked := isinstance(error, TelegramForbiddenError):
                await self._record(lambda: write(partial(outbox.suspend, chat_id=chat_id)))
            level = (
                logging.INFO if blocked or "query is too old" in error.message else logging.ERROR
            )
            log.log(level, "dropped %s: %s", message.method, cause_of(error))
        except SetupError:
            raise
        except Exception:
            log.exception("dropped %s, which cannot be encoded", message.method)
        self._trouble.succeeded("sending")
        self._failures.pop(chat_id, None)
        await self._record(lambda: self._struck_off.add([message.id]))

    async def _send(self, message: outbox.QueuedCall) -> None:
        try:
            await self._bot(method_for(message), TRANSFER_SECONDS if message.file else None)
        except TelegramBadRequest as error:
            if "message is not modified" in error.message:
                return
            if message.method != "editMessageText":
                raise
            # The message to edit is gone or too old, and the user still needs the answer.
            self._pace.count(message.chat_id, time.monotonic())
            await self._bot(method_for(message, "sendMessage"))

    def _retry_pause(self, chat_id: int, error: TelegramAPIError) -> float | None:
        """None if the message is to be given up."""
        if not may_pass(error):
            return None
        failures, lone, successes = self._failures.get(chat_id, (0, 0, self._successes))
        lone += isinstance(error, TelegramServerError) and self._successes > successes
        self._failures[chat_id] = failures + 1, lone, self._successes
        self._trouble.failed("sending", cause_of(error))
        return pause_seconds(failures + 1) if lone < LONE_FAILURES_MAX else None

    async def _record(self, write: Callable[[], Awaitable[None]]) -> None:
        """Insist, because giving up would send the message again."""
        while True:
            try:
                await write()
            except StorageError as error:
                await asyncio.sleep(self._trouble.failed("clearing the outbox", error))
            else:
                self._trouble.succeeded("clearing the outbox")
                return
