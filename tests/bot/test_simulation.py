"""The state machine of tests/model, on both kinds of database. See docs/testing.md."""

import logging
import os
from contextlib import nullcontext

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from tests.model.machine import Household
from tests.support.postgres import fresh_postgres

RUNS = int(os.environ.get("TARIFBOT_TEST_RUNS", 0))
STEPS = int(os.environ.get("TARIFBOT_TEST_STEPS", 40))
SEED = int(os.environ.get("TARIFBOT_TEST_SEED", 1))
SHRINK = bool(os.environ.get("TARIFBOT_TEST_SHRINK"))
DATABASES = {
    "sqlite": lambda folder: nullcontext(f"sqlite:///{folder / 'bot.db'}"),
    "postgres": lambda _: fresh_postgres(),
}


@pytest.mark.parametrize(("database", "runs"), [("sqlite", 3), ("postgres", 1)])
def test_the_bot_agrees_with_the_model(database, runs, caplog, monkeypatch):
    # Short histories must pass through checkpoints too.
    monkeypatch.setattr("bot.services.ledger.versioned.CHECKPOINT_EVERY", 3)
    steps = []
    run_state_machine_as_test(
        seed(f"{SEED} {database}")(lambda: Household(DATABASES[database], steps)),
        settings=settings(
            max_examples=RUNS or runs,
            stateful_step_count=STEPS,
            phases=[Phase.generate, *[Phase.shrink] * SHRINK],
            database=None,
            deadline=None,
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
        ),
    )
    assert [record.message for record in caplog.records if record.levelno >= logging.ERROR] == []
    print(f"{len(steps)} steps on {database} with seed {SEED}")
