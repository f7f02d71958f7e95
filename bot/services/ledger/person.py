"""A Telegram user and their chat: what holds whichever SIM they speak of."""

import json
from functools import cached_property
from typing import Any

from bot.services.ledger.preferences import PersonPreferences, compact_json
from bot.store.accounts import ChatRow, PersonRow


class Chat:
    """Where the conversation with a person stands."""

    def __init__(self, row: ChatRow) -> None:
        self.id, self.selected_sim = row.id, row.selected_sim
        self._stored_dialog = row.dialog

    @cached_property
    def dialog(self) -> dict[str, Any]:
        """The stored form of the conversation's state."""
        return dict(json.loads(self._stored_dialog))

    def row(self) -> ChatRow:
        dialog = compact_json(self.dialog) if "dialog" in vars(self) else self._stored_dialog
        return ChatRow(self.id, dialog, self.selected_sim)


class Person:
    def __init__(self, row: PersonRow, chat: Chat) -> None:
        self.id, self.client_language, self.chat = row.id, row.language, chat
        self.preferences = PersonPreferences.load(row.settings)
        self.last_sim_number = row.last_sim_number

    @property
    def chat_id(self) -> int:
        """Where their replies and notices go."""
        return self.chat.id

    @property
    def dialog(self) -> dict[str, Any]:
        return self.chat.dialog

    @property
    def language(self) -> str:
        return self.preferences.language or self.client_language

    def row(self) -> PersonRow:
        settings = self.preferences.dump()
        return PersonRow(self.id, self.client_language, settings, self.last_sim_number)
