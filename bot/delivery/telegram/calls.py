"""Turns a row of the outbox into aiogram's method."""

import json
from typing import Any

from aiogram import methods
from aiogram.types import BufferedInputFile

from bot.store import outbox

_CLASSES: dict[str, type[methods.TelegramMethod[Any]]] = {
    name: getattr(methods, name[0].upper() + name[1:]) for name in outbox.METHODS
}


def method_for(call: outbox.QueuedCall, name: str | None = None) -> methods.TelegramMethod[Any]:
    """With `name`, the same content as a new message by that method."""
    fields = json.loads(call.payload)
    if "\\ud" in call.payload:
        # Half a surrogate pair could not be encoded, and would cost the whole message.
        fields = json.loads(json.dumps(fields, ensure_ascii=False).encode("utf-8", "replace"))
    if name:
        fields.pop("message_id", None)
    if call.method not in outbox.ANSWERS:
        fields["chat_id"] = call.chat_id
    if call.file is not None:
        file = BufferedInputFile(call.file, call.file_name or "file")
        fields[outbox.FILE_FIELDS[call.method]] = file
    return _CLASSES[name or call.method].model_validate(fields)
