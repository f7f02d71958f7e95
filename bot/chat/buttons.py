"""Buttons, and the memory that makes a second tap or an old one harmless.

A button either runs a command, as if it had been typed, or answers the open question. So a
forged payload can do nothing that its sender could not type.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

_ROW_CHARACTERS = 32
_ROW_BUTTONS = 4
_SPENT_MAX = 40


class Run(NamedTuple):
    label: str
    command: str
    # It changes the account, so of such buttons under one message only one tap counts.
    once: bool = False


class Pick(NamedTuple):
    label: str
    value: str


Button = Run | Pick


class Press(NamedTuple):
    kind: str  # run, once or pick
    ticket: int
    argument: str


def new_ticket(dialog: dict[str, Any], now: int) -> int:
    """Counting from the time keeps buttons from before a /delete out of date."""
    dialog.setdefault("floor", now)
    dialog["ticket"] = ticket = dialog.get("ticket", now) + 1
    return int(ticket)


def spend_ticket(dialog: dict[str, Any], ticket: int) -> bool:
    spent = dialog.get("spent", [])
    if ticket in spent or not dialog.get("floor", 0) < ticket <= dialog.get("ticket", 0):
        return False
    spent = [*spent, ticket]
    dialog["spent"] = spent[-_SPENT_MAX:]
    dialog["floor"] = max([dialog["floor"], *spent[:-_SPENT_MAX]])
    return True


def keyboard(buttons: Sequence[Button], ticket: int) -> dict[str, object]:
    rows: list[list[dict[str, str]]] = []
    for index, button in enumerate(buttons):
        if isinstance(button, Pick):
            data = f"p:{ticket:x}:{index}"
        else:
            data = f"o:{ticket:x}:{button.command}" if button.once else f"r:0:{button.command}"
        row = rows[-1] if rows else []
        # Telegram gives the buttons of a row equal widths.
        widest = max([len(button.label), *(len(other["text"]) for other in row)])
        if not row or len(row) == _ROW_BUTTONS or widest * (len(row) + 1) > _ROW_CHARACTERS:
            rows.append([])
        rows[-1].append({"text": button.label, "callback_data": data})
    return {"inline_keyboard": rows}


def read_press(data: str | None) -> Press | None:
    try:
        kind, ticket, argument = (data or "").split(":", 2)
        return Press({"r": "run", "o": "once", "p": "pick"}[kind], int(ticket, 16), argument)
    except (ValueError, KeyError):
        return None
