"""What delivery gives a handler: one stored update and the means to finish it exactly once."""

from collections.abc import Callable
from typing import ParamSpec, Protocol, TypeVar

from sqlalchemy import Connection

P = ParamSpec("P")
T = TypeVar("T")


class DownloadError(Exception):
    """Telegram did not hand the file over. The message holds no token."""


class Workspace(Protocol):
    """The database and the worker process."""

    async def read(self, work: Callable[[Connection], T]) -> T:
        """Run `work` on a consistent snapshot, beside the writers."""

    async def write(self, work: Callable[[Connection], T]) -> T:
        """Run `work` atomically and durably. Messages it put into the outbox then leave.

        It must be short: on SQLite, everything else waits for it.
        """

    async def compute(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Run a long pure function in another process, so that replies keep flowing."""


class Job(Workspace, Protocol):
    """One update. No other update of the same user is handled meanwhile, on any worker."""

    # When the update reached us, in Unix seconds.
    received: int

    async def finish(self, work: Callable[[Connection], T]) -> T:
        """Like `write`, and the same transaction marks the update as done. Call it once."""

    async def download(self, file_id: str, bytes_max: int) -> bytes:
        """Fetch a file that the user sent, or raise DownloadError."""
