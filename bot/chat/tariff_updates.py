"""The scheduled download of tariffs. The admins hear what came of it."""

from sqlalchemy import Connection

from bot.chat.render.texts import texts_for
from bot.chat.replies import Reply
from bot.chat.sending import Destination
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
        for admin in context.settings.admins:
            person = Household.open(connection, versions, admin, now, lock=False).person
            texts = texts_for(person.language)
            text = texts.render("admin.reloaded", installed=installed, problems=problems)
            Destination(person.chat_id).send(connection, [Reply(text)])

    await workspace.write(install)
