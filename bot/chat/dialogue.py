"""What the bot remembers of a conversation between two messages.

It is stored as JSON with the person, in the transaction of each turn, so it survives a restart.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter, ValidationError

from bot.chat.buttons import Key
from bot.chat.replies import Reply
from engine.times import DAY, HOUR

T = TypeVar("T")
_SPENT_TICKETS_MAX = 40
_STALE_AFTER = 6 * HOUR
_LAPSED_AFTER = 7 * DAY
# Converts values of a type to and from JSON. Building one is slow.
_json_form: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


@dataclass(frozen=True)
class Question(Generic[T]):
    """Something that the bot asks, and the type of what it must keep until the answer comes.

    Open questions outlive an upgrade: keep the name, and give a default to any field that you add.
    """

    name: str
    about: type[T] | None = None
    # The answers that a typed "yes" and "no" stand for, straight after the question.
    yes: str | None = None
    no: str | None = None
    # Someone without a plan is kept to this question, since little else would work for them.
    sets_up: bool = False
    # Its handler reads sentences itself, so a figure is never picked out of one for it.
    reads_sentences: bool = False
    # The bot raises it by itself, so it is not repeated when the user speaks of something else.
    unbidden: bool = False
    # It asks for a day or a value with a unit, which still counts after a side question.
    waits: bool = False
    # A figure is picked out of a sentence for it only if all its words say what is left.
    asks_what_is_left: bool = False

    def dump(self, about: T) -> Any:
        return _json_form(self.about).dump_python(about, mode="json") if self.about else {}

    def load(self, stored: Any) -> Any:
        """Raises ValidationError if it does not fit the type."""
        return _json_form(self.about).validate_python(stored) if self.about else None


@dataclass(frozen=True)
class Memory(Generic[T]):
    """A named place in the dialogue where a feature keeps a value for later turns."""

    name: str
    kind: type[T]


# The last question that another has displaced, and the count of changes at that time.
DISPLACED = Memory("displaced question", tuple[dict[str, Any], int])


@dataclass
class OpenQuestion:
    """The question that was asked last and has no answer yet."""

    name: str
    about: Any  # as `Question.dump` gave it
    ticket: int
    # For each button under it: the answer that it gives, or None if it runs a command.
    choices: list[str | None]
    # Nothing else has been said since, so a "yes" or "no" refers to it.
    is_latest: bool = True
    # While a typed answer is expected: the message to repeat if what comes is none.
    repeat: Reply | None = None
    # The number of the SIM that it is about.
    sim: int = 1
    # When it was asked; 0 if an earlier release asked it.
    time: int = 0
    # The words on those buttons.
    labels: list[str] = field(default_factory=list)
    was_repeated: bool = False

    def is_stale(self, now: int) -> bool:
        """An answer still counts, but any other text is no longer a failed attempt at one."""
        return bool(self.time) and now - self.time > _STALE_AFTER

    def leave(self) -> None:
        self.repeat, self.is_latest = None, False

    def has_lapsed(self, now: int) -> bool:
        return bool(self.time) and now - self.time > _LAPSED_AFTER

    @classmethod
    def load(cls, stored: dict[str, Any]) -> "OpenQuestion":
        question = cls(stored["name"], stored["data"], stored["ticket"], stored["values"])
        question.is_latest, question.sim = stored.get("latest", False), stored.get("sim", 1)
        question.time, question.labels = stored.get("time", 0), stored.get("labels", [])
        question.was_repeated = stored.get("repeated", False)
        if stored.get("again"):
            text, markup = stored["again"]
            rows = markup["inline_keyboard"] if markup else []
            question.repeat = Reply(text, [[Key(**key) for key in row] for row in rows])
        return question

    def dump(self) -> dict[str, Any]:
        again = None
        if self.repeat:
            rows = [[key._asdict() for key in row] for row in self.repeat.keyboard]
            again = [self.repeat.text, {"inline_keyboard": rows}]
        asked = {"name": self.name, "data": self.about, "ticket": self.ticket}
        optional = {"time": self.time, "labels": self.labels, "repeated": self.was_repeated}
        asked |= {key: value for key, value in optional.items() if value}
        if self.sim > 1:
            asked["sim"] = self.sim
        return asked | {"values": self.choices, "latest": self.is_latest, "again": again}


@dataclass
class Tickets:
    """Numbers the messages whose buttons work once, so that a second or late tap does nothing."""

    # Tickets up to `floor` are out of date; `ticket` is the last one issued.
    floor: int = 0
    ticket: int = 0
    spent: list[int] = field(default_factory=list)

    def issue(self, now: int) -> int:
        if not self.ticket:
            # Counting from the time keeps buttons from before a /delete out of date.
            self.floor = self.ticket = now
        self.ticket += 1
        return self.ticket

    def spend(self, ticket: int) -> bool:
        """Use a ticket up. False if it was not valid."""
        if ticket in self.spent or not self.floor < ticket <= self.ticket:
            return False
        self.spent.append(ticket)
        if len(self.spent) > _SPENT_TICKETS_MAX:
            self.floor = max(self.floor, self.spent.pop(0))
        return True


class Dialogue:
    def __init__(self, stored: dict[str, Any]) -> None:
        rest = dict(stored)
        question = rest.pop("question", None)
        self.question = OpenQuestion.load(question) if question else None
        self.tickets = Tickets(rest.pop("floor", 0), rest.pop("ticket", 0), rest.pop("spent", []))
        # Counts the changes of all accounts; see `Turn.revision`.
        self.revision: int = rest.pop("revision", 0)
        # The number of the SIM that changed last, if that is not the selected one; else 0.
        self.changed_sim: int = rest.pop("changed_sim", 0)
        # Checksums of texts by message id, as release 1.0 kept them. `store.messages` has the rest.
        self.seen: dict[int, int] = dict(rest.pop("seen", []))
        self._memories = rest

    def dump(self) -> dict[str, Any]:
        """The stored form. It is empty until there is something to remember."""
        stored = self._memories | vars(self.tickets)
        stored["question"] = self.question and self.question.dump()
        stored["revision"], stored["seen"] = self.revision, list(self.seen.items())
        stored["changed_sim"] = self.changed_sim
        return {key: value for key, value in stored.items() if value}

    @property
    def expects_text(self) -> bool:
        """Whether the next text is first tried as the answer to the open question."""
        return bool(self.question and self.question.repeat)

    def about(self, question: Question[T]) -> T | None:
        """What was kept with this question, if it is the open one."""
        if not self.question or self.question.name != question.name:
            return None
        about: T = question.load(self.question.about)
        return about

    def displaced(self) -> OpenQuestion | None:
        """The question before the open one. It can be answered until the account changes."""
        stored, revision = self.recall(DISPLACED) or ({}, 0)
        return OpenQuestion.load(stored) if stored and revision == self.revision else None

    def move_on(self) -> None:
        """Change the subject. The open question's buttons still work, but no text answers it."""
        if self.question:
            self.question.leave()

    def recall(self, memory: Memory[T]) -> T | None:
        """The value that was kept, unless an upgrade has changed its type since."""
        if memory.name in self._memories:
            with suppress(ValidationError):
                value: T = _json_form(memory.kind).validate_python(self._memories[memory.name])
                return value
        return None

    def keep(self, memory: Memory[T], value: T | None) -> None:
        form = _json_form(memory.kind)
        stored = None if value is None else form.dump_python(value, mode="json")
        self._memories[memory.name] = stored
