"""Puts database, delivery and scheduler together, and runs them until told to stop."""

import asyncio
import gc
import logging
import os
import signal
import time
from collections.abc import Coroutine
from contextlib import AsyncExitStack, closing, suppress
from functools import partial
from typing import Any, Self

from aiogram import Bot

from bot.delivery.markup import plain_text
from bot.delivery.queues.processes import WorkerProcesses
from bot.delivery.queues.receiver import Receiver
from bot.delivery.queues.sender import Sender
from bot.delivery.queues.workspace import LiveWorkspace, Storage
from bot.delivery.served import Clock, MakeBot
from bot.delivery.telegram import polling, webhook
from bot.delivery.telegram.menu import Menu
from bot.delivery.telegram.session import TelegramSession
from bot.delivery.terminal.screen import Screen
from bot.delivery.terminal.session import TerminalSession, language_code
from bot.delivery.trouble import Trouble
from bot.runtime import health, logs, scheduler
from bot.runtime.scheduler import Recurring
from bot.settings import TERMINAL_USER, Settings, SetupError
from bot.store import inbox, outbox
from bot.store.database import Database, StorageError
from bot.store.locks import Role, exclusively

log = logging.getLogger(__name__)
# Together these stay within the ten seconds that Docker allows for a stop.
HANDLER_GRACE_SECONDS, SEND_GRACE_SECONDS = 4, 2
_SECOND_RUNNER = (
    "Another `tarifbot run` is using this database. Stop it first. "
    "Several workers need TARIFBOT_WEBHOOK_URL and PostgreSQL."
)
_SECOND_TERMINAL = "Another `tarifbot chat` is using this database. Close it first."


def system_clock() -> int:
    return int(time.time())


class Runtime:
    """The bot in this process. Once entered it does nothing by itself until `run` is called.

    A test steps it instead with `feed`, `drain` and `sweep`. Leaving with updates fed and not
    drained is like a crash: the next runtime on the database picks them up.
    """

    def __init__(
        self,
        settings: Settings,
        make_app: MakeBot,
        clock: Clock = system_clock,
        terminal: TerminalSession | None = None,
        processes: WorkerProcesses | None = None,
    ) -> None:
        self.settings, self._make_app, self._clock = settings, make_app, clock
        self._terminal, self._processes = terminal, processes
        self._trouble = Trouble()
        self._draining = asyncio.Lock()

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as stack:
            self._open(stack)
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def feed(self, *updates: Any) -> None:
        """Store updates, given as the Bot API's JSON objects."""
        await self._receiver.accept(updates)

    async def drain(self) -> None:
        """Handle every stored update, then send every queued message."""
        async with self._draining:
            await self._receiver.drain()
            await self._sender.drain()

    async def sweep(self) -> None:
        await self.app.sweep(self.workspace)

    async def refresh_tariffs(self) -> None:
        await self.app.refresh_tariffs(self.workspace)

    async def tidy(self) -> None:
        await self.workspace.write(partial(inbox.prune, now=self._clock()))

    async def run(self) -> None:
        """Serve Telegram until cancelled, or until a SetupError."""
        caught_up = asyncio.Event()
        parts = (self._bot, self._receiver, self._trouble, caught_up)
        hooked = self.settings.webhook_url
        jobs = [
            Recurring("the sweep", scheduler.SWEEP_SECONDS, self._watched_sweep, caught_up),
            Recurring("the heartbeat", health.BEAT_SECONDS, self._beat, caught_up),
            *self.hourly_jobs(),
        ]
        try:
            await _until_one_ends(
                self._receiver.run(),
                self._sender.run(),
                webhook.listen(self.settings, *parts)
                if hooked
                else polling.poll(*parts, self._report_second_poller),
                scheduler.schedule(jobs),
                self._menu.run(),
            )
        finally:
            await self._wind_down()

    def hourly_jobs(self) -> list[Recurring]:
        tidy = Recurring("tidying", scheduler.TIDY_SECONDS, self.tidy)
        refresh = Recurring("the tariff download", scheduler.REFRESH_SECONDS, self.refresh_tariffs)
        return [tidy, refresh] if self.settings.tariffs_url else [tidy]

    def _open(self, stack: AsyncExitStack) -> None:
        settings, local = self.settings, self._terminal is not None
        self._bot = Bot("0:terminal", self._terminal) if local else self._connect(stack)
        self.database = stack.enter_context(closing(Database(settings.database_url)))
        if local:
            stack.enter_context(exclusively(self.database, Role.TERMINAL, _SECOND_TERMINAL))
        elif self.database.path or not settings.webhook_url:
            stack.enter_context(exclusively(self.database, Role.RUNNER, _SECOND_RUNNER))
        self.app = self._make_app(settings, self.database, self._clock)
        self._storage = storage = Storage(self.database)
        rate = 0 if local else settings.send_rate
        self._sender = Sender(self._bot, storage, self._trouble, rate=rate, terminal=local)
        processes = self._processes or stack.enter_context(closing(WorkerProcesses()))
        self.workspace = LiveWorkspace(storage, processes, self._sender.wake)
        self._menu = Menu(self._bot, self.app, settings.admins)
        self._receiver = Receiver(
            self.app,
            self._bot,
            storage,
            self.workspace,
            self._trouble,
            self._clock,
            limited=rate > 0,
            user_wrote=self._menu.user_wrote,
            terminal=local,
        )
        # In reverse: the tasks end, then their writes, and only then are the locks let go.
        stack.callback(self._sender.close)
        stack.callback(self._receiver.close)
        stack.push_async_callback(asyncio.to_thread, storage.close)
        stack.push_async_callback(self._sender.end_tasks, 0.5)
        stack.push_async_callback(self._receiver.end_tasks, 0)

    def _connect(self, stack: AsyncExitStack) -> Bot:
        token = self.settings.token
        if not token:
            raise SetupError("TARIFBOT_TOKEN is not set. Get one from @BotFather in Telegram.")
        if self.settings.webhook_url:
            webhook.require_secret(self.settings)
        session = TelegramSession(self.settings.api_url)
        stack.push_async_callback(session.close)
        return Bot(token, session)

    async def _report_second_poller(self) -> None:
        # Delivery does not know an admin's language.
        text = "\n\n".join(self.app.text("second_poller", code) for code in ("de", "en"))
        payload = {"text": text, "parse_mode": "HTML"}
        messages = [(admin, "sendMessage", payload) for admin in sorted(self.settings.admins)]
        await self.workspace.write(partial(outbox.put_many, messages=messages, bulk=False))

    async def _watched_sweep(self) -> None:
        try:
            # A sweep that hangs is given up. The next one goes on with what is still due.
            async with asyncio.timeout(scheduler.SWEEP_SECONDS_MAX):
                await self.sweep()
        except TimeoutError:
            self._trouble.failed("the sweep", "it does not come to an end")
        except StorageError as error:
            self._trouble.failed("the sweep", error)
        except Exception as error:
            self._trouble.failed("the sweep", type(error).__name__)
            raise
        else:
            self._trouble.succeeded("the sweep")

    async def _beat(self) -> None:
        now, problem = self._clock(), self._trouble.problem()
        beat = partial(health.beat, settings=self.settings, now=now, problem=problem)
        await self._storage.writer.submit(beat)

    async def _wind_down(self) -> None:
        """Whatever this leaves undone is stored, and the next start picks it up."""
        await self._receiver.end_tasks(HANDLER_GRACE_SECONDS)
        with suppress(TimeoutError, SetupError):
            async with asyncio.timeout(SEND_GRACE_SECONDS):
                await self._storage.writer.submit(partial(health.sign_off, settings=self.settings))
                await self._sender.drain()
        await self._sender.end_tasks(SEND_GRACE_SECONDS)


async def serve(settings: Settings, make_app: MakeBot) -> None:
    """`tarifbot run`: returns after SIGTERM or Ctrl-C."""
    logs.configure(settings)
    stopped = _stop_signal()
    async with Runtime(settings, make_app) as runtime:
        # Full collections would otherwise walk aiogram's models, and hold up every reply.
        gc.freeze()
        await _until_one_ends(runtime.run(), stopped.wait())
    log.info("stopped")


async def chat(settings: Settings, make_app: MakeBot) -> None:
    """`tarifbot chat`: returns at the end of the input, or after SIGTERM or Ctrl-C."""
    logs.configure(settings, logging.WARNING)
    stopped = _stop_signal()
    settings = settings.model_copy(update={"admins": settings.admins | {TERMINAL_USER}})
    language = language_code(os.environ.get("LANG", ""))
    screen = Screen(stopped.set)
    terminal = TerminalSession(language, settings.downloads, system_clock, screen.show)
    async with Runtime(settings, make_app, terminal=terminal) as runtime:
        swept = asyncio.Event()

        async def sweep() -> None:
            try:
                await runtime.sweep()
                await runtime.drain()
            finally:
                swept.set()

        async def converse() -> None:
            await swept.wait()
            async for line in screen.lines():
                await runtime.feed(terminal.update_for(line))
                await runtime.drain()

        terminal.saved_label = plain_text(runtime.app.text("terminal_saved", language))
        terminal.unit_hint = plain_text(runtime.app.text("terminal_units", language))
        screen.show(plain_text(runtime.app.text("terminal_hello", language)) + "\n")
        # What an earlier run left, and what fell due since, comes before the first line.
        await runtime.drain()
        jobs = [Recurring("the sweep", scheduler.SWEEP_SECONDS, sweep), *runtime.hourly_jobs()]
        await _until_one_ends(converse(), scheduler.schedule(jobs), stopped.wait())


def _stop_signal() -> asyncio.Event:
    stopped = asyncio.Event()
    # Windows has no such handlers. There, Ctrl-C cancels the main task, which stops as cleanly.
    with suppress(NotImplementedError):
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    return stopped


async def _until_one_ends(*coroutines: Coroutine[Any, Any, object]) -> None:
    """Then cancel the others, wait for them, and raise the first error as it is."""
    tasks = [asyncio.create_task(each) for each in coroutines]
    try:
        await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in tasks:
            task.cancel()
        outcomes = await asyncio.gather(*tasks, return_exceptions=True)
    for outcome in outcomes:
        if isinstance(outcome, Exception):
            raise outcome
