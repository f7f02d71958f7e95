"""Dates button presses, which Telegram delivers without a date.

After an outage a press arrives late. Dated by its arrival, it would come after messages that the
user typed later, and a balance confirmed by it would swallow their cost.
"""

import json
from typing import NamedTuple

from sqlalchemy import Connection

from bot.delivery.telegram import updates
from bot.store import inbox

# Telegram drops a press that it could not deliver for this long.
PRESS_SECONDS = 150


def latest_date(connection: Connection, press: inbox.StoredUpdate) -> int:
    """When the press arrived, or when a message that waits behind it was written, if earlier."""
    sources = (updates.origin(json.loads(each)) for each in inbox.following(connection, press))
    return min([press.received, *(each.date for each in sources if each and each.date)])


class _Latest(NamedTuple):
    time: int
    update_id: int
    # Whether the time is a press's, and so comes from our clock and not from Telegram's.
    guessed: bool


class PressOrder:
    """Keeps a user's presses and messages in order when they arrive one by one."""

    def __init__(self) -> None:
        self._latest: dict[int, _Latest] = {}

    def date(self, user_id: int, update_id: int, time: int, *, is_press: bool) -> int:
        """The time to book an update at, never before that of the user's previous update.

        Telegram does not date a press, so its time is a guess that may be a little off. Two
        messages keep their own dates.
        """
        last = self._latest.get(user_id)
        if last and update_id < last.update_id:
            return time
        if last and (is_press or last.guessed) and 0 < last.time - time <= PRESS_SECONDS:
            time, is_press = last.time, True
        self._latest[user_id] = _Latest(time, update_id, is_press)
        return time

    def prune(self, now: int) -> None:
        oldest = now - PRESS_SECONDS
        self._latest = {user: last for user, last in self._latest.items() if last.time >= oldest}
