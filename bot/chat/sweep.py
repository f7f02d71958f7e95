"""The sweep: settles the accounts whose time has come, and tells their users."""

import logging
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from sqlalchemy import Connection

from bot.chat.buttons import Run, keyboard
from bot.chat.render.texts import split_message, texts_for
from bot.job import Workspace
from bot.services.ledger import entries, notices
from bot.services.ledger.household import Household
from bot.services.ledger.notices import News
from bot.services.ledger.sim import Sim
from bot.services.tariffs.versions import Versions
from bot.store import accounts, inbox, outbox
from bot.store.database import is_outage
from engine.times import HOUR

log = logging.getLogger(__name__)
Message = tuple[int, str, Mapping[str, Any]]

_LOOK_AHEAD = 2000
# Few accounts per transaction, so that replies get their turn at the database in between.
_BATCH = 25
_NEEDS_MONEY = ("short", "failed", "grace", "expiring")


async def sweep(workspace: Workspace, versions: Versions, now: int) -> None:
    passed: set[int] = set()
    while True:
        count = _LOOK_AHEAD + len(passed)
        due = await workspace.read(partial(accounts.due, now=now, count=count))
        if not (due := [user_id for user_id in due if user_id not in passed]):
            return
        for start in range(0, len(due), _BATCH):
            batch = due[start : start + _BATCH]
            passed |= await workspace.write(partial(_settle_batch, versions, batch, now))


def _settle_batch(versions: Versions, ids: list[int], now: int, connection: Connection) -> set[int]:
    """Returns those left for the next sweep. A waiting update may be a needed top-up."""
    left, messages = set(ids), list[Message]()
    waiting = inbox.users_waiting(connection, ids)
    for rows in accounts.lock_free(connection, left - waiting):
        try:
            with connection.begin_nested():
                due = Household(connection, versions, rows, now).due
                messages += [message for sim in due for message in _settle(sim)]
        except Exception as error:
            if is_outage(error):
                raise
            log.exception("an account could not be settled; `tarifbot verify` names it")
            accounts.postpone(connection, rows.person.id, now + HOUR)
        left.remove(rows.person.id)
    outbox.put_many(connection, messages)
    return left


def _settle(sim: Sim) -> Iterator[Message]:
    news = notices.collect(sim, entries.catch_up(sim))
    sim.save()
    if not news:
        return
    payload: dict[str, Any] = {"parse_mode": "HTML"}
    if notices.is_night(sim.now):
        payload["disable_notification"] = True
    *earlier, last = split_message(render(sim, news))
    yield from ((sim.person.chat_id, "sendMessage", payload | {"text": text}) for text in earlier)
    if news.low or any(notice.kind in _NEEDS_MONEY for notice in news.notices):
        button = Run(texts_for(sim.person.language).label("topup"), "topup")
        payload = payload | {"reply_markup": keyboard([button], 0)}
    yield sim.person.chat_id, "sendMessage", payload | {"text": last}


def render(sim: Sim, news: News) -> str:
    threshold = sim.preferences.threshold
    texts = texts_for(sim.person.language)
    return texts.render("notices.news", news=news, account=sim.account, threshold=threshold)
