"""What delivery gives a handler: one stored update and the means to finish it exactly once."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple, ParamSpec, Protocol, TypeVar

from sqlalchemy import Connection

P = ParamSpec("P")
T = TypeVar("T")


class DownloadError(Exception):
    """Telegram did not hand the file over. The message holds no token."""


class WorkLimits(NamedTuple):
    """What one call in a worker process may use."""

    # How much the process may grow during the call. Linux enforces it.
    memory_mb: int
    # This includes the start of the process, if none is running.
    seconds: float
    # Heavy work, such as reading a picture, has a process of its own that ends when it is idle.
    heavy: bool = False


class StopReason(StrEnum):
    MEMORY = "memory"
    TIME = "time"
    # Native libraries mostly end this way when they are refused memory, too.
    CRASH = "crash"


class WorkStopped(Exception):
    """The worker process was ended, or died, before it had a result."""

    def __init__(self, reason: StopReason) -> None:
        super().__init__(reason)
        self.reason = reason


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

    async def compute_within(
        self, limits: WorkLimits, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Like `compute`, for a user's file. Raises WorkStopped, and harms no other call."""


class Job(Workspace, Protocol):
    """One update. No other update of the same user is handled meanwhile, on any worker."""

    # When the update reached us, in Unix seconds. For a button, our best date for the press.
    received: int

    async def finish(self, work: Callable[[Connection], T]) -> T:
        """Like `write`, and the same transaction marks the update as done. Call it once."""

    async def download(self, file_id: str, bytes_max: int) -> bytes:
        """Fetch a file that the user sent, or raise DownloadError."""
