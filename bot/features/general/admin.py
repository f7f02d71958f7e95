"""/reload and /stats."""

from functools import partial

from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn
from bot.services import operating
from bot.services.tariffs import reloading

feature = Feature("admin", HelpPage.DATA, admins_only=True)


@feature.command("reload", by_edit=False)
def reload(turn: Turn, _: str) -> None:
    sim = turn.sim
    candidate = sim.await_or_restart(
        "reload", lambda job: reloading.fetch(job, turn.context.settings)
    )
    now = turn.context.clock()
    installed, problems = operating.install_tariffs(sim.connection, sim.versions, candidate, now)
    turn.say("admin.reloaded", installed=installed, problems=problems)
    if not installed:
        _warn_of_stale_market(turn)


@feature.command("stats")
def stats(turn: Turn, _: str) -> None:
    sim, now = turn.sim, turn.context.clock()
    turn.say(
        "admin.stats",
        counts=sim.await_or_restart(
            "stats", lambda job: job.read(partial(operating.figures, now=now))
        ),
        version=sim.newest,
        since=sim.versions.time_of(sim.newest),
        catalog=sim.versions.catalog(sim.newest),
    )
    _warn_of_stale_market(turn)


def _warn_of_stale_market(turn: Turn) -> None:
    if (market := turn.sim.versions.catalog(turn.sim.newest).market).is_stale(turn.now):
        turn.say("admin.stale_market", market=market)
