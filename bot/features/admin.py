"""/reload and /stats, and the scheduled download."""

from collections.abc import Callable

from sqlalchemy import Connection

from bot.chat.feature import Feature
from bot.chat.render.texts import split_message, texts_for
from bot.chat.turn import Turn
from bot.job import Workspace
from bot.services.ledger.household import Household
from bot.services.tariffs import reloading
from bot.services.tariffs.reloading import Candidate, Installed
from bot.services.tariffs.versions import Versions
from bot.settings import Settings
from bot.store import accounts, inbox, outbox
from engine.tariffs.problems import TariffError

feature = Feature("admin", admins_only=True)


def _install(
    connection: Connection, versions: Versions, candidate: Candidate, now: int
) -> tuple[Installed | None, list[str]]:
    if candidate.problems:
        return None, candidate.problems
    try:
        return reloading.install(connection, versions, candidate, now), []
    except TariffError as error:
        return None, error.problems


@feature.command("reload")
def reload(turn: Turn, _: str) -> None:
    sim = turn.sim
    candidate = sim.wait_for("reload", lambda job: reloading.fetch(job, turn.settings))
    installed, problems = _install(sim.connection, sim.versions, candidate, turn.clock())
    turn.say("admin.reloaded", installed=installed, problems=problems)


@feature.command("stats")
def stats(turn: Turn, _: str) -> None:
    sim, now = turn.sim, turn.clock()

    def count(connection: Connection) -> dict[str, int]:
        queues = {"inbox": inbox.waiting(connection) - 1, "outbox": outbox.waiting(connection)}
        return accounts.counts(connection, now) | queues

    turn.say(
        "admin.stats",
        counts=sim.wait_for("stats", lambda job: job.read(count)),
        version=sim.newest,
        since=sim.versions.time_of(sim.newest),
        catalog=sim.versions.catalog(sim.newest),
    )


async def refresh(
    workspace: Workspace, settings: Settings, versions: Versions, clock: Callable[[], int]
) -> None:
    candidate = await reloading.fetch(workspace, settings)

    def work(connection: Connection) -> None:
        now = clock()
        installed, problems = _install(connection, versions, candidate, now)
        if not (installed or (problems and reloading.is_new_problem(connection, problems))):
            return
        for admin in settings.admins:
            texts = texts_for(
                Household.open(connection, versions, admin, now, lock=False).person.language
            )
            text = texts.render("admin.reloaded", installed=installed, problems=problems)
            for part in split_message(text):
                outbox.put(connection, admin, "sendMessage", {"text": part, "parse_mode": "HTML"})

    await workspace.write(work)
