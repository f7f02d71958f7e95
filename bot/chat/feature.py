"""How a feature declares what it handles, and the table of all features' handlers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from bot.chat.dialogue import Question
from bot.chat.replies import InlineAnswer
from bot.services.ledger.sim import Sim
from bot.words import Intent, Meaning
from engine.account.state import Account

if TYPE_CHECKING:
    from bot.chat.turn import Turn

T = TypeVar("T")
Key = TypeVar("Key")
Decorator = Callable[[T], T]


class HelpPage(StrEnum):
    """The pages of /help, in the order that they and the command menu are shown in."""

    ACCOUNT = auto()
    ADVICE = auto()
    PLAN = auto()
    DATA = auto()


class Needs(Enum):
    """What a SIM must have before a text handler sees its messages."""

    NOTHING = auto()
    PLAN = auto()
    PREPAID = auto()
    POSTPAID = auto()
    BALANCE = auto()  # prepaid, and known

    def is_met(self, account: Account) -> bool:
        if self is Needs.NOTHING:
            return True
        if self is Needs.BALANCE:
            return bool(account.held) and account.can_run_short
        payment = Needs.PREPAID if account.held and account.prepaid else Needs.POSTPAID
        return bool(account.held) and self in (Needs.PLAN, payment)


class UploadKind(Enum):
    DOCUMENT = auto()
    PHOTO = auto()


class Upload(NamedTuple):
    """A file that the user sent. It stays with Telegram until a handler downloads it."""

    file_id: str
    size: int
    # Files that were sent together share a group.
    group: str | None = None
    caption: str = ""


CommandHandler = Callable[["Turn", str], None]
IntentHandler = Callable[["Turn", Meaning], None]
UploadHandler = Callable[["Turn", Upload], None]
TextHandler = Callable[["Turn", str, Meaning], bool]
InlineHandler = Callable[[Sim, str], InlineAnswer]
Watcher = Callable[["Turn"], int | None]


class Command(NamedTuple):
    name: str
    handle: CommandHandler
    admins_only: bool
    # Whether editing an earlier message may run it.
    by_edit: bool
    # Whether a SIM's name before or after its arguments picks that SIM.
    takes_name: bool


class Wording(NamedTuple):
    """A text handler, and the messages that it is shown."""

    handle: TextHandler
    says: Callable[[str], object] | None
    intent: Intent | None
    needs: Needs

    def fits(self, account: Account, text: str, meaning: Meaning) -> bool:
        if self.intent not in (None, meaning.intent) or not self.needs.is_met(account):
            return False
        return not self.says or bool(self.says(text))


class Answer(NamedTuple):
    question: Question[Any]
    handle: Callable[[Turn, str, Any], None]


def _filing(store: Callable[[T], object]) -> Decorator[T]:
    def decorate(handler: T) -> T:
        store(handler)
        return handler

    return decorate


@dataclass
class Feature:
    """A group of handlers. Its words are in the template file that has its name."""

    name: str
    page: HelpPage
    admins_only: bool = False
    # Comes before the other features of its page, in /help and in the menu.
    leads: bool = False
    commands: list[Command] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    leavings: list[tuple[str, Callable[[Turn, Any], None]]] = field(default_factory=list)
    intents: list[tuple[Intent, IntentHandler]] = field(default_factory=list)
    uploads: list[tuple[UploadKind, UploadHandler]] = field(default_factory=list)
    wordings: list[Wording] = field(default_factory=list)
    inline_handlers: list[InlineHandler] = field(default_factory=list)
    watchers: list[Watcher] = field(default_factory=list)

    @property
    def is_typed(self) -> bool:
        """Whether it has a command that people type. Its template then has a MENU and a `help`."""
        return any("." not in command.name for command in self.commands)

    def command(
        self, name: str, *, by_edit: bool = True, takes_name: bool = True
    ) -> Decorator[CommandHandler]:
        """Handle /name and its buttons. A name with a dot is for buttons and hand-overs only."""
        flags = self.admins_only, by_edit, takes_name
        return _filing(lambda handler: self.commands.append(Command(name, handler, *flags)))

    def answer(self, question: Question[T]) -> Decorator[Callable[[Turn, str, T], None]]:
        """Handle the answer, typed or tapped. Raise `Unclear` if the text is no answer."""
        return _filing(lambda handler: self.answers.append(Answer(question, handler)))

    def left(self, question: Question[T]) -> Decorator[Callable[[Turn, T], None]]:
        """Speak when the user changes the subject although a typed answer was expected."""
        return _filing(lambda handler: self.leavings.append((question.name, handler)))

    def intent(self, intent: Intent) -> Decorator[IntentHandler]:
        """Handle a sentence. An intent without a handler runs the command of the same name."""
        return _filing(lambda handler: self.intents.append((intent, handler)))

    def upload(self, kind: UploadKind) -> Decorator[UploadHandler]:
        return _filing(lambda handler: self.uploads.append((kind, handler)))

    def text(
        self,
        says: Callable[[str], object] | None = None,
        *,
        intent: Intent | None = None,
        needs: Needs = Needs.NOTHING,
    ) -> Decorator[TextHandler]:
        """See free text before its intent is acted on, and return True to take it.

        The handler sees a text only if `says` finds something in it, it was read as `intent`, and
        the SIM has what it `needs`. It never sees an edit that replaces an entry. Taking a text
        changes the subject, so no later text answers a question that was open.
        """
        return _filing(lambda handler: self.wordings.append(Wording(handler, says, intent, needs)))

    def inline(self) -> Decorator[InlineHandler]:
        """Answer "@bot …" typed in another chat."""
        return _filing(self.inline_handlers.append)

    def watch(self) -> Decorator[Watcher]:
        """Speak unasked: say what is due at `turn.now`, and return when to be called next.

        A watcher is called at the time that it returned, and also after every turn and renewal,
        since these may move that time. So it must be quick, and guard its words with
        `turn.is_news`. It can send text and buttons, but no files.
        """
        return _filing(self.watchers.append)


def _table(pairs: Iterable[tuple[Key, T]]) -> dict[Key, T]:
    table: dict[Key, T] = {}
    for key, value in pairs:
        if table.setdefault(key, value) is not value:
            raise ValueError(f"two handlers are registered for {key!r}")
    return table


class Features:
    """All features, with their handlers by name."""

    def __init__(self, features: Iterable[Feature]) -> None:
        self._all = every = sorted(
            features, key=lambda f: (list(HelpPage).index(f.page), not f.leads)
        )
        self.commands = _table((c.name, c) for feature in every for c in feature.commands)
        self.answers = _table((a.question.name, a) for feature in every for a in feature.answers)
        self.leavings = _table(pair for feature in every for pair in feature.leavings)
        self.intents = _table(pair for feature in every for pair in feature.intents)
        self.uploads = _table(pair for feature in every for pair in feature.uploads)
        self.wordings = [wording for feature in every for wording in feature.wordings]
        self.watchers = [watcher for feature in every for watcher in feature.watchers]

    def __iter__(self) -> Iterator[Feature]:
        return iter(self._all)

    def visible(self, *, admin: bool) -> list[Feature]:
        """The features with commands that this kind of user may type."""
        return [f for f in self._all if f.is_typed and (admin or not f.admins_only)]
