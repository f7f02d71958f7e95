"""Tells the admins what came of the scheduled download, and when the market table is old."""

from sqlalchemy import Connection

from bot.chat.dispatch.sending import Destination
from bot.chat.render.texts import texts_for
from bot.chat.replies import Reply
from bot.chat.turn import Context
from bot.job import Workspace
from bot.services import operating
from bot.services.ledger.household import Household
from bot.services.tariffs import reloading


async def refresh(context: Context, workspace: Workspace) -> None:
    candidate = await reloading.fetch(workspace, context.settings)

    def install(connection: Connection) -> None:
        now, versions = context.clock(), context.versions
        installed, problems = operating.install_tariffs(connection, versions, candidate, now)
        if not (installed or (problems and reloading.is_new_problem(connection, problems))):
            return
        _tell_admins(context, connection, "admin.reloaded", installed=installed, problems=problems)

    await workspace.write(install)


async def watch_market_age(context: Context, workspace: Workspace) -> None:
    """Tell the admins once that the newest row of the market table has become three months old."""
    if not context.settings.admins:
        return
    versions = context.versions
    market = await workspace.read(lambda reading: versions.catalog(versions.sync(reading)).market)

    def warn(connection: Connection) -> None:
        if reloading.is_newly_stale(connection, market):
            _tell_admins(context, connection, "admin.stale_market", market=market)

    if market.is_stale(context.clock()):
        await workspace.write(warn)


def _tell_admins(context: Context, connection: Connection, template: str, **values: object) -> None:
    for admin in context.settings.admins:
        household = Household.open(connection, context.versions, admin, context.clock(), lock=False)
        text = texts_for(household.person.language).render(template, **values)
        Destination(household.person.chat_id).send(connection, [Reply(text)])
