"""What a release stored must open in every later one. Never regenerate these fixtures."""

import shutil
from pathlib import Path

from tests.support.logs import at
from tests.support.world import World

FIXTURES = Path(__file__).parents[1] / "fixtures"
SAVED = at("2026-06-13 10:00")


async def assert_own_plan_is_whole(user):
    # 40 − 2 × 9.99 − 0.28
    balance = await user.say("/balance")
    assert "Guthaben: 19,74 €" in balance
    assert "noch 2 GB von 5 GB bis 29.06.2026" in balance
    assert "01805123456, 2 min: 0,28 €" in await user.say("/history")
    assert "100 min inklusive" in await user.say("/myplan")


async def test_a_database_of_format_1(tmp_path):
    shutil.copy(FIXTURES / "format-1.db", tmp_path / "bot.db")
    world = World(f"sqlite:///{tmp_path / 'bot.db'}", tmp_path)
    world.now = SAVED
    async with world:
        await assert_own_plan_is_whole(world.person(8))
        user = world.person(7)
        # 50 − 2 × 9.90 − 60 × 0.09, and the half-finished top-up
        assert "Guthaben: 29,80 €" in await user.say("5 €")
        assert "Warnung unter: 3,00 €" in await user.say("/settings")
        await world.wait(days=20)
        assert "Guthaben: 19,90 €" in user.read()
        assert world.drifted() == []


async def test_an_export_of_format_1(world):
    world.now, user = SAVED, world.person(8)
    await user.send((FIXTURES / "format-1.csv").read_bytes())
    await user.tap("Importieren")
    await assert_own_plan_is_whole(user)
