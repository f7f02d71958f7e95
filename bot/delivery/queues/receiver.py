"""Takes updates into the inbox, and hands them to the dispatcher in order per user."""

import asyncio
import json
import logging
import time
from collections.abc import Callable, Iterable
from contextlib import nullcontext, suppress
from functools import partial
from itertools import islice
from typing import Any

from aiogram import Bot
from aiogram.exceptions import TelegramAPIError
from aiogram.types import Update
from sqlalchemy import Connection

from bot.delivery.markup import plain_text
from bot.delivery.queues import presses
from bot.delivery.queues.job import AlreadyFinished, InboxJob
from bot.delivery.queues.loop import QueueLoop
from bot.delivery.queues.workspace import Batch, LiveWorkspace, Storage
from bot.delivery.served import Clock, ServedBot, TextName
from bot.delivery.telegram import updates
from bot.delivery.telegram.limits import UserLimit
from bot.delivery.telegram.session import cause_of, may_pass
from bot.delivery.trouble import Trouble
from bot.settings import TERMINAL_USER
from bot.store import inbox, outbox
from bot.store.database import StorageError
from bot.store.locks import Locks

log = logging.getLogger(__name__)
USERS_MAX = 500
# How often to look for updates that a dead worker has left behind.
SCAN_SECONDS = 1.0
CONTENDED_SECONDS = 0.05
# An update in hand at this many crashes is suspected of causing them, then given up.
ATTEMPTS_SUSPECT, ATTEMPTS_MAX = 2, 5


class Receiver(QueueLoop):
    def __init__(
        self,
        app: ServedBot,
        bot: Bot,
        storage: Storage,
        workspace: LiveWorkspace,
        trouble: Trouble,
        clock: Clock,
        *,
        limited: bool,
        terminal: bool,
        user_wrote: Callable[[int], None],
    ) -> None:
        super().__init__("reading the inbox", trouble, SCAN_SECONDS)
        self._app, self._bot, self._storage, self._workspace = app, bot, storage, workspace
        self._clock, self._terminal = clock, terminal
        self._limit = UserLimit() if limited else None
        self._user_wrote, self._press_order = user_wrote, presses.PressOrder()
        self._locks = Locks(storage.database)
        self._arrivals = Batch[inbox.Arrival](
            storage.writer, lambda connection, new: inbox.store(connection, new, clock())
        )
        # An ordered set of the users who may have an update waiting.
        self._pending: dict[int, None] = {}
        # Those of them whom only a scan has found. Mostly another worker is serving them.
        self._only_scanned: set[int] = set()
        self._scan_at = float("-inf")
        # The updates that may have been in hand when the last process ended.
        self._inherited: set[int] | None = None
        self._one_suspect = asyncio.Lock()

    async def accept(self, raw_updates: Iterable[Any]) -> None:
        """Store updates durably, or raise StorageError. Only then may they be confirmed."""
        arrivals = []
        for update in raw_updates:
            arrival = updates.arrival(update, self._bot.id)
            if arrival and (arrival.user_id == TERMINAL_USER) == self._terminal:
                arrivals.append(arrival)
            else:
                log.warning("ignored an update of unknown kind or sender")
        if arrivals:
            await self._arrivals.add(arrivals)
            for each in arrivals:
                self._pending[each.user_id] = None
                self._only_scanned.discard(each.user_id)
                self._user_wrote(each.user_id)
            self.wake()

    def close(self) -> None:
        self._locks.close()

    async def _step(self) -> float | None:
        if time.monotonic() >= self._scan_at:
            await self._scan()
        free = (user for user in self._pending if user not in self._tasks)
        users = set(islice(free, USERS_MAX - len(self._tasks)))
        # Before the query, so that an update stored during it marks its user again.
        for user in users:
            del self._pending[user]
        try:
            mine = users & await self._storage.hold(self._locks, users | set(self._tasks))
            query = partial(inbox.oldest, user_ids=mine)
            oldest = await self._storage.read_queue(query) if mine else []
        except StorageError:
            self._pending.update(dict.fromkeys(users))
            raise
        for stored in oldest:
            self._start(stored.user_id, self._work_on(stored))
            if stored.has_successor:
                self._pending[stored.user_id] = None
        if len(oldest) < len(mine):
            # The next step releases the users who had nothing.
            self.wake()
        # The next scan finds the others again, if their worker has died.
        contended = users - mine - self._only_scanned
        self._only_scanned -= users
        self._pending.update(dict.fromkeys(contended))
        return CONTENDED_SECONDS if contended else None

    async def _scan(self) -> None:
        backlog = await self._storage.read_queue(partial(inbox.backlog, terminal=self._terminal))
        self._only_scanned |= backlog.keys() - self._pending.keys()
        self._pending.update(dict.fromkeys(backlog))
        if self._inherited is None:
            self._inherited = set(backlog.values())
        if self._limit and not backlog:
            self._limit.prune(self._clock())
        self._press_order.prune(self._clock())
        self._scan_at = time.monotonic() + SCAN_SECONDS

    async def _work_on(self, stored: inbox.StoredUpdate) -> None:
        job = InboxJob(stored, self._workspace, self._bot)
        try:
            with suppress(AlreadyFinished):
                if self._inherited and stored.id in self._inherited:
                    await self._resume(stored, job, self._inherited)
                else:
                    await self._handle(stored, job)
        except (StorageError, TelegramAPIError) as error:
            # Not the update's fault. It stays in the inbox, ahead of its user's later ones.
            await asyncio.sleep(self._trouble.failed("handling updates", cause_of(error)))
            self._pending[stored.user_id] = None
        else:
            self._trouble.succeeded("handling updates")

    async def _resume(self, stored: inbox.StoredUpdate, job: InboxJob, inherited: set[int]) -> None:
        if stored.attempts >= ATTEMPTS_MAX:
            log.error("gave up an update that was in hand at %d restarts", stored.attempts)
            await job.finish(self._apology("failed", updates.origin(json.loads(stored.payload))))
            return
        # Suspects run one by one, so that the innocent get through.
        async with self._one_suspect if stored.attempts >= ATTEMPTS_SUSPECT else nullcontext():
            await self._storage.writer.submit(partial(inbox.count_attempt, row_id=stored.id))
            inherited.remove(stored.id)
            await self._handle(stored, job)

    async def _handle(self, stored: inbox.StoredUpdate, job: InboxJob) -> None:
        raw = json.loads(stored.payload)
        source = updates.origin(raw)
        # By the time of writing, because a backlog after downtime arrives all at once.
        written = min((source and source.date) or stored.received, stored.received)
        if self._limit and not self._limit.allows(stored.user_id, written):
            # A button spins until it is answered.
            warn = "callback_query" in raw or self._limit.should_warn(stored.user_id, written)
            await job.finish(self._apology("slow_down", source if warn else None))
            return
        try:
            await self._put_in_order(stored, raw, job)
            update = Update.model_validate(raw, context={"bot": self._bot})
            await self._app.dispatcher.feed_update(self._bot, update, job=job)
        except (StorageError, AlreadyFinished):
            raise
        except Exception as error:
            if isinstance(error, TelegramAPIError) and may_pass(error):
                raise
            log.exception("an update failed")
            if not job.finished:
                await job.finish(self._apology("failed", source))
        if not job.finished:
            await job.finish(_nothing)

    async def _put_in_order(self, stored: inbox.StoredUpdate, raw: Any, job: InboxJob) -> None:
        date = partial(self._press_order.date, stored.user_id, raw["update_id"])
        if "callback_query" in raw:
            if stored.has_successor:
                latest_date = partial(presses.latest_date, press=stored)
                job.received = await self._storage.read_queue(latest_date)
            job.received = date(job.received, is_press=True)
        elif message := raw.get("message"):
            message["date"] = date(message["date"], is_press=False)

    def _apology(
        self, name: TextName, source: updates.Origin | None
    ) -> Callable[[Connection], None]:
        if source is None:
            return _nothing
        text = self._app.text(name, source.language_code)
        payload: dict[str, object]
        if source.kind == "callback_query":
            method = "answerCallbackQuery"
            payload = {"callback_query_id": source.query_id, "text": plain_text(text)[:190]}
        elif source.private:
            method, payload = "sendMessage", {"text": text, "parse_mode": "HTML"}
            payload["message_thread_id"] = source.thread_id
        else:
            return _nothing
        return partial(outbox.put, chat_id=source.user_id, method=method, payload=payload)


def _nothing(connection: Connection) -> None:
    pass
