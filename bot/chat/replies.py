"""What the bot says, as plain values. `sending` turns them into Telegram's methods."""

from dataclasses import dataclass, field
from typing import NamedTuple

from bot.chat.buttons import Keyboard


@dataclass
class Reply:
    """A message in Telegram's HTML."""

    text: str
    keyboard: Keyboard = field(default_factory=list)
    # It is about all of a person's SIMs, and so is not headed by the name of one.
    is_for_household: bool = False


class Picture(NamedTuple):
    name: str
    content: bytes
    caption: str = ""


class Document(NamedTuple):
    name: str
    content: bytes
    caption: str = ""


Outgoing = Reply | Picture | Document


class InlineAnswer(NamedTuple):
    """For inline mode: the messages on offer, or else the label of a button into the bot's chat."""

    messages: tuple[str, ...] = ()
    invitation: str | None = None
