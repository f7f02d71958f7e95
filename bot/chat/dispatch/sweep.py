"""The sweep: visits the accounts whose time has come, and sends what there is to tell."""

import logging
from functools import partial
from typing import Any

from sqlalchemy import Connection

from bot.chat import news, sims, talk
from bot.chat.dispatch.sending import Destination
from bot.chat.turn import Context, Turn
from bot.job import Workspace
from bot.services.ledger import notices
from bot.services.ledger.household import Household
from bot.services.ledger.sim import Sim
from bot.store import accounts, inbox, outbox
from bot.store.database import is_outage, savepoint
from engine.times import HOUR

log = logging.getLogger(__name__)
# The chat, the method's name and its fields.
Queued = tuple[int, str, dict[str, Any]]

_LOOK_AHEAD = 2000
# Few accounts per transaction, so that replies get their turn at the database in between.
_BATCH = 25


async def sweep(context: Context, workspace: Workspace) -> None:
    now, passed = context.clock(), set[int]()
    while True:
        count = _LOOK_AHEAD + len(passed)
        due = await workspace.read(partial(accounts.due, now=now, count=count))
        if not (due := [user_id for user_id in due if user_id not in passed]):
            return
        for start in range(0, len(due), _BATCH):
            batch = due[start : start + _BATCH]
            passed |= await workspace.write(partial(_visit_batch, context, batch, now))


def _visit_batch(context: Context, ids: list[int], now: int, connection: Connection) -> set[int]:
    """Visit accounts, and return those that are left for the next sweep."""
    left, messages = set(ids), list[Queued]()
    # A waiting update may be the very top-up that a renewal needs.
    waiting = inbox.users_waiting(connection, ids)
    for rows in accounts.lock_free(connection, left - waiting):
        try:
            with savepoint(connection):
                due = Household(connection, context.versions, rows, now).due
                messages += [message for sim in due for message in _visit(context, sim)]
        except Exception as error:
            if is_outage(error):
                raise
            log.exception("an account could not be settled; `tarifbot verify` names it")
            accounts.postpone(connection, rows.person.id, now + HOUR)
        left.remove(rows.person.id)
    outbox.put_many(connection, messages)
    return left


def _visit(context: Context, sim: Sim) -> list[Queued]:
    chat = Destination(sim.person.chat_id, silent=notices.is_night(sim.now))
    turn = Turn(context, sim, chat.send_note)
    news.catch_up(turn)
    news.watch(turn)
    sims.name_replies(turn)
    if turn.replies:
        talk.note_notice(turn)
    turn.save()
    return [(chat.id, call.method, call.fields) for call in chat.calls(turn.replies)]
