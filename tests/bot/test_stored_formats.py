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


async def test_a_database_and_an_export_of_format_2(tmp_path):
    shutil.copy(FIXTURES / "format-2.db", tmp_path / "bot.db")
    world = World(f"sqlite:///{tmp_path / 'bot.db'}", tmp_path)
    world.now = at("2026-12-21 10:00")
    async with world:
        assert world.drifted() == []
        parent, lena = world.person(7), world.person(8)
        # The half-finished top-up is Lena's, who has 24.73 €, and who is "the daughter".
        assert "Guthaben: 29,73 €" in await parent.say("5 €")
        assert "Guthaben: 30,73 €" in await parent.say("Meine Tochter hat 1 Euro aufgeladen")
        # 10 − 0.18 − 9.90: the option was bought before the call was entered
        assert "Guthaben: -0,08 €" in await parent.say("/history")
        await world.wait(days=10)
        assert "📱 Lena\n⏰ Erinnerung: Rechnung prüfen" in parent.read()

        await lena.send((FIXTURES / "format-2.csv").read_bytes())
        assert "Guthaben: 24,73 €" in await lena.tap("Importieren")  # 30 − 9.99 − 0.28 + 5
        assert "30 GB" in await lena.say("/myplan")
        assert world.drifted() == []


async def test_what_format_2_keeps_beside_the_ledger(tmp_path):
    shutil.copy(FIXTURES / "format-2-kept.db", tmp_path / "bot.db")
    world = World(f"sqlite:///{tmp_path / 'bot.db'}", tmp_path)
    world.now = at("2026-12-19 12:00")
    async with world:
        leaver, caller, importer = world.person(7), world.person(8), world.person(9)
        assert "25,49 €" in await leaver.say("/statement")
        await importer.send((FIXTURES / "format-2-cancelled.csv").read_bytes())
        await importer.tap("Importieren")
        assert "gekündigt zum 14.03.2027" in await importer.say("/contract")

        await world.wait(days=20)
        assert "Nachsehen" in caller.read()
        # 30 + the standing top-up of 10 − 20 days of 100 min × 0.09 per 30 days
        assert "etwa 34,00 €" in await caller.say("/balance")
        await world.wait(days=67)
        assert "fraenk" in leaver.read()
        assert world.drifted() == []
