"""A Telegram user: what holds for them whichever SIM they speak of."""

import json
from functools import cached_property
from typing import Any

from bot.services.ledger.preferences import PersonPreferences
from bot.store.accounts import UserRow


class Person:
    def __init__(self, row: UserRow) -> None:
        self.id, self.client_language = row.id, row.language
        self.preferences = PersonPreferences.load(row.settings)
        self._row = row

    @property
    def chat_id(self) -> int:
        """Where their replies and notices go. Telegram gives a private chat its user's id."""
        return self.id

    @property
    def language(self) -> str:
        return self.preferences.language or self.client_language

    @cached_property
    def dialog(self) -> dict[str, Any]:
        """The stored form of the conversation's state."""
        return dict(json.loads(self._row.dialog))
