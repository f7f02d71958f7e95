"""Buttons: how they are laid out under a message, and how a tap is read.

A button either runs a command, as if it had been typed, or answers the open question. So a
forged payload can do nothing that its sender could not type.
"""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

_ROW_CHARACTERS = 32
_ROW_BUTTONS = 4


class CommandButton(NamedTuple):
    label: str
    # Without the slash, as in "topup 15". Telegram allows about 50 bytes.
    command: str
    # It changes the account, so of such buttons under one message only one tap counts.
    once: bool = False


class Choice(NamedTuple):
    """A button that gives `value` as the answer to the question that it belongs to."""

    label: str
    value: str


Button = CommandButton | Choice


class TapKind(StrEnum):
    """The first letter of a button's payload. Buttons stay in chats for ever, and so do these."""

    COMMAND = "r"
    COMMAND_ONCE = "o"
    CHOICE = "p"


class Tap(NamedTuple):
    """What Telegram sends back when a button is tapped."""

    kind: TapKind
    # Numbers the message that the button was sent with; see `dialogue.Tickets`.
    ticket: int
    # The command line, or the position of a choice among its message's buttons.
    content: str
    # The number of the SIM that it was sent for. The payload leaves out the first SIM's.
    sim: int = 1

    def pack(self) -> str:
        return f"{self.kind}{self.sim if self.sim > 1 else ''}:{self.ticket:x}:{self.content}"

    @classmethod
    def unpack(cls, payload: str | None) -> "Tap | None":
        try:
            kind, ticket, content = (payload or "").split(":", 2)
            return cls(TapKind(kind[:1]), int(ticket, 16), content, int(kind[1:] or 1))
        except ValueError:
            return None


class Key(NamedTuple):
    """A button as Telegram gets it."""

    text: str
    callback_data: str


Keyboard = list[list[Key]]


def needs_ticket(button: Button) -> bool:
    return isinstance(button, Choice) or button.once


def lay_out(buttons: Sequence[Button], ticket: int, sim: int) -> Keyboard:
    """Fill rows with as many buttons as a phone shows without cutting their labels."""
    rows: Keyboard = []
    for position, button in enumerate(buttons):
        if isinstance(button, Choice):
            tap = Tap(TapKind.CHOICE, ticket, str(position))
        elif button.once:
            tap = Tap(TapKind.COMMAND_ONCE, ticket, button.command)
        else:
            tap = Tap(TapKind.COMMAND, 0, button.command)
        row = rows[-1] if rows else []
        # Telegram gives the buttons of a row equal widths.
        widest = max([len(button.label), *(len(key.text) for key in row)])
        if not row or len(row) == _ROW_BUTTONS or widest * (len(row) + 1) > _ROW_CHARACTERS:
            rows.append([])
        rows[-1].append(Key(button.label, tap._replace(sim=sim).pack()))
    return rows
