"""Wakes the recurring jobs. What is due is kept in the database, so a missed run loses nothing."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Iterable
from datetime import UTC, datetime
from typing import NamedTuple

from apscheduler.schedulers.asyncio import AsyncIOScheduler

log = logging.getLogger(__name__)
SWEEP_SECONDS, SWEEP_SECONDS_MAX = 5, 120
REFRESH_SECONDS = 3600
TIDY_SECONDS = 3600


class Recurring(NamedTuple):
    name: str
    seconds: float
    run: Callable[[], Awaitable[None]]
    # The first run waits for this.
    after: asyncio.Event | None = None


async def schedule(jobs: Iterable[Recurring]) -> None:
    """Run each job at once and then at its interval, never twice at a time, until cancelled."""
    # UTC, because a local zone would repeat or skip an hour twice a year.
    scheduler = AsyncIOScheduler(timezone=UTC)
    scheduler.start()
    try:
        # The jobs run in tasks of ours: APScheduler would cancel them without waiting.
        async with asyncio.TaskGroup() as group:
            for job in jobs:
                group.create_task(_repeat(scheduler, job))
    finally:
        scheduler.shutdown(wait=False)


async def _repeat(scheduler: AsyncIOScheduler, job: Recurring) -> None:
    due = asyncio.Event()

    async def wake() -> None:
        due.set()

    if job.after:
        await job.after.wait()
    alarm = scheduler.add_job(
        wake,
        "interval",
        seconds=job.seconds,
        next_run_time=datetime.now(UTC),
        # By default, a run that is a second late would be discarded.
        misfire_grace_time=None,
        coalesce=True,
    )
    while True:
        try:
            async with asyncio.timeout(2 * job.seconds):
                await due.wait()
        except TimeoutError:
            # APScheduler follows the wall clock, and would wait for as long as that was set back.
            alarm.modify(next_run_time=datetime.now(UTC))
            continue
        due.clear()
        try:
            await job.run()
        except Exception:
            log.exception("%s failed", job.name)
