"""What admins do: install new tariffs, and look at the bot's figures."""

from sqlalchemy import Connection

from bot.services.tariffs import reloading
from bot.services.tariffs.reloading import Candidate, Installed
from bot.services.tariffs.versions import Versions
from bot.store import accounts, inbox, outbox
from engine.tariffs.problems import TariffError


def install_tariffs(
    connection: Connection, versions: Versions, candidate: Candidate, now: int
) -> tuple[Installed | None, list[str]]:
    """What was installed, if anything has changed, or the problems that prevented it."""
    if candidate.problems:
        return None, candidate.problems
    try:
        return reloading.install(connection, versions, candidate, now), []
    except TariffError as error:
        return None, error.problems


def figures(connection: Connection, now: int) -> dict[str, int]:
    # The update that asks is still in the inbox.
    queues = {"inbox": inbox.waiting(connection) - 1, "outbox": outbox.waiting(connection)}
    return accounts.counts(connection, now) | queues
