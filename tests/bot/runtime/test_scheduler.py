import asyncio
from datetime import datetime, timedelta

from bot.runtime.scheduler import Recurring, schedule


async def test_a_job_repeats_after_a_failure_and_never_overlaps(caplog):
    events, done = [], asyncio.Event()

    async def job():
        events.append("start")
        await asyncio.sleep(0.03)
        events.append("end")
        if len(events) == 6:
            done.set()
        raise ValueError

    task = asyncio.create_task(schedule([Recurring("the job", 0.01, job)]))
    await asyncio.wait_for(done.wait(), 10)
    task.cancel()
    await asyncio.wait([task])
    assert events[:6] == ["start", "end"] * 3
    assert "the job failed" in caplog.text


async def test_a_job_goes_on_when_the_wall_clock_steps_back(monkeypatch):
    class HourAgo(datetime):
        @classmethod
        def now(cls, zone):
            return datetime.now(zone) - timedelta(hours=1)

    runs = asyncio.Queue()

    async def job():
        for module in ("apscheduler.schedulers.base", "bot.runtime.scheduler"):
            monkeypatch.setattr(f"{module}.datetime", HourAgo)
        runs.put_nowait("ran")

    task = asyncio.create_task(schedule([Recurring("the job", 0.01, job)]))
    assert [await asyncio.wait_for(runs.get(), 10) for _ in range(3)] == ["ran"] * 3
    task.cancel()
    await asyncio.wait([task])
