"""A feature's commands, questions and plain-word intents. Routing turns each into a router."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from bot.chat.turn import Turn
from bot.words import Meaning

CommandHandler = Callable[[Turn, str], None]
AnswerHandler = Callable[[Turn, str, dict[str, Any]], None]
IntentHandler = Callable[[Turn, Meaning], None]
Handler = TypeVar("Handler")


def _adder(table: dict[str, Handler], name: str) -> Callable[[Handler], Handler]:
    def add(handler: Handler) -> Handler:
        table[name] = handler
        return handler

    return add


@dataclass
class Feature:
    name: str
    admins_only: bool = False
    commands: dict[str, CommandHandler] = field(default_factory=dict)
    answers: dict[str, AnswerHandler] = field(default_factory=dict)
    intents: dict[str, IntentHandler] = field(default_factory=dict)

    def command(self, name: str) -> Callable[[CommandHandler], CommandHandler]:
        """A name with a dot is for buttons only: Telegram's commands cannot hold one."""
        return _adder(self.commands, name)

    def answer(self, question: str) -> Callable[[AnswerHandler], AnswerHandler]:
        return _adder(self.answers, question)

    def intent(self, intent: str) -> Callable[[IntentHandler], IntentHandler]:
        return _adder(self.intents, intent)
