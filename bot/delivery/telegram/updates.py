"""The little that delivery reads from a raw update: whose it is, and what makes it the same."""

import hashlib
import json
from typing import Any, NamedTuple

from bot.store.inbox import Arrival

KINDS = ["message", "edited_message", "callback_query", "inline_query", "my_chat_member"]


class Origin(NamedTuple):
    """Where an update came from, in case delivery has to answer it itself."""

    kind: str
    user_id: int
    private: bool
    language_code: str | None
    # When it was written, if it tells.
    date: int | None
    query_id: str | None
    # The topic of a private chat in which it was written.
    thread_id: int | None


def origin(update: Any) -> Origin | None:
    """None for a kind of update that we did not ask for, or one without a proper sender."""
    try:
        kind = next(kind for kind in KINDS if kind in update)
        event = update[kind]
        sender = event.get("from") or event["chat"]
        user_id, language = sender["id"], sender.get("language_code")
        private = event.get("chat", {}).get("type") == "private"
        date, query_id = event.get("edit_date") or event.get("date"), event.get("id")
    except (StopIteration, KeyError, TypeError, AttributeError):
        return None
    if type(user_id) is not int or abs(user_id) >= 2**60:
        return None
    language = language if isinstance(language, str) else None
    thread_id = event.get("message_thread_id") if event.get("is_topic_message") else None
    date = date if type(date) is int else None
    return Origin(kind, user_id, private, language, date, query_id, thread_id)


def arrival(update: Any, bot_id: int) -> Arrival | None:
    source = origin(update)
    if source is None:
        return None
    event = update[source.kind]
    # Another bot on the same database would count its messages from 1 again.
    key = json.dumps([bot_id, source.kind, _identity(source.kind, event, update)])
    digest = hashlib.blake2b(key.encode(), digest_size=16).digest()
    if source.kind == "my_chat_member":
        member = event.get("new_chat_member")
        kicked = isinstance(member, dict) and member.get("status") == "kicked"
        return Arrival(digest, source.user_id, None, kicked if source.private else None)
    returned = source.private or source.kind == "callback_query"
    return Arrival(digest, source.user_id, json.dumps(update), False if returned else None)


def _identity(kind: str, event: dict[str, Any], update: dict[str, Any]) -> object:
    # Update ids start afresh after an idle week, so they serve only where there is nothing better.
    if kind not in ("message", "edited_message"):
        return event.get("id") or [update.get("update_id"), event.get("date")]
    message = [event.get("chat", {}).get("id"), event.get("message_id")]
    if kind == "message":
        return message
    document = event.get("document")
    file = document.get("file_unique_id") if isinstance(document, dict) else None
    return [*message, event.get("edit_date"), event.get("text"), event.get("caption"), file]
