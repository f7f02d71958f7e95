import gc
import logging

import pytest

from engine import load_catalog

# Frequent full collections would keep walking aiogram's models.
gc.set_threshold(20_000, 20, 50)


@pytest.fixture(scope="session")
def catalog():
    return load_catalog()


@pytest.fixture
async def world(tmp_path, caplog):
    """The real bot on a fresh database. Afterwards nothing may have failed or drifted."""
    # Imported here, so that the engine's tests start without aiogram.
    from tests.support.world import World

    async with World(f"sqlite:///{tmp_path / 'bot.db'}", tmp_path) as running:
        yield running
        assert running.telegram.rejected == []
        assert running.drifted() == []
    errors = [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR]
    assert len(errors) == running.expected_errors


@pytest.fixture
async def user(world):
    """A German user on congstar Prepaid with 15 €."""
    person = world.person(7)
    await person.say("/plan congstar-prepaid", "/topup 15")
    return person
