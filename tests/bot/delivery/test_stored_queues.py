"""Queues that a release left behind. Never regenerate the fixture: that release wrote it."""

import shutil
from pathlib import Path

from tests.support.world import World

FIXTURE = Path(__file__).parents[2] / "fixtures" / "queued-1.db"


async def test_waiting_messages_leave_and_waiting_updates_are_handled(tmp_path):
    shutil.copy(FIXTURE, tmp_path / "bot.db")
    async with World(f"sqlite:///{tmp_path / 'bot.db'}", tmp_path) as world:
        await world.deliver()
        balance, call, export, second_call, top_up = world.telegram.take(7)
        assert "Guthaben: 15,00 €" in balance.text
        assert "0,54 €" in call.text
        assert export.file[0] == "tarifbot-2026-05-04.csv"
        assert "0,18 €" in second_call.text
        # 15 − 6 × 0.09 − 2 × 0.09 + 5
        assert "19,28 €" in top_up.text
        assert world.drifted() == world.telegram.rejected == []
