"""One stored update in the hands of a handler."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from aiogram import Bot
from sqlalchemy import Connection

from bot.delivery.queues.workspace import LiveWorkspace
from bot.delivery.telegram.files import download
from bot.job import WorkLimits
from bot.store import inbox

P = ParamSpec("P")
T = TypeVar("T")


class AlreadyFinished(Exception):
    """The update is no longer in the inbox, so this attempt at it must have no effect."""


class InboxJob:
    def __init__(self, stored: inbox.StoredUpdate, workspace: LiveWorkspace, bot: Bot) -> None:
        self.received = stored.received
        self.finished = False
        self._stored, self._workspace, self._bot = stored, workspace, bot

    async def read(self, work: Callable[[Connection], T]) -> T:
        return await self._workspace.read(work)

    async def write(self, work: Callable[[Connection], T]) -> T:
        return await self._workspace.write(work)

    async def compute(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        return await self._workspace.compute(work, *args, **kwargs)

    async def compute_within(
        self, limits: WorkLimits, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        return await self._workspace.compute_within(limits, work, *args, **kwargs)

    async def download(self, file_id: str, bytes_max: int) -> bytes:
        return await download(self._bot, file_id, bytes_max)

    async def finish(self, work: Callable[[Connection], T]) -> T:
        def finishing(connection: Connection) -> T:
            # Only one transaction can delete the row, even if two workers believe it is theirs.
            if not inbox.remove(connection, self._stored.id):
                raise AlreadyFinished
            return work(connection)

        if self.finished:
            raise RuntimeError("an update is finished only once")
        result = await self._workspace.finish(self._stored, finishing)
        self.finished = True
        return result
