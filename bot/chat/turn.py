"""The turn: all that a handler needs to read the account, change it and reply."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from sqlalchemy import Connection

from bot.chat.buttons import Button, Choice, CommandButton, lay_out, needs_ticket
from bot.chat.dialogue import DISPLACED, Dialogue, Memory, OpenQuestion, Question
from bot.chat.feature import Features
from bot.chat.render.texts import Texts, texts_for
from bot.chat.replies import Document, Outgoing, Picture, Reply
from bot.services.advice.ahead import ahead_of
from bot.services.estimating import estimates
from bot.services.ledger import entries
from bot.services.ledger.household import Household
from bot.services.ledger.person import Person
from bot.services.ledger.replaying import Outcome
from bot.services.ledger.sim import Sim
from bot.services.tariffs.versions import Versions
from bot.settings import Settings
from bot.store import causes
from bot.store.facts import Fact
from bot.words import Intent, Meaning, Topic
from bot.words.messages.questions import only_asks
from engine.account.state import Account
from engine.account.subscription import Standing
from engine.records import Kind, Record
from engine.tariffs.model import Product

T = TypeVar("T")
# The revision that held when something was last noted outside the ledger.
_NOTED = Memory("noted after", int)
_OF_A_RUNNING_PLAN = {
    *(Intent.COST, Intent.TRIP, Intent.EU_ROAMING, "roaming", Intent.MONTHLY_COST, Intent.LEFT),
    *(Intent.THROTTLED, Intent.CAN_CALL, Intent.OPTIONS, Intent.OPTION_PAYS, Intent.BOOK),
    *(Topic.ABROAD, Topic.REFILL, Topic.ROLLOVER, Topic.NO_VOLUME, Topic.CYCLE, Topic.COVERAGE),
}


class Done(Exception):
    """Ends a handler early. Its reply has been given, and nothing was changed."""


class Unclear(Exception):
    """The text is no answer to the open question."""


@dataclass(frozen=True)
class Context:
    """What is the same for every turn. The runtime makes it once."""

    settings: Settings
    versions: Versions
    clock: Callable[[], int]
    features: Features


@dataclass
class Turn:
    """One message, tap or visit of the sweep. It is one transaction, with its replies."""

    context: Context
    sim: Sim
    # Queues a note in a transaction of its own, for slow work that reports its progress.
    send_note: Callable[[str, Connection], None]
    # The message that entries of this turn belong to; 0 for a button or an answer.
    message_id: int = 0
    # If the message is an edit: the entry that its earlier text made, which this turn replaces.
    replaces: Sequence[Fact] = ()
    is_edit: bool = False
    replies: list[Outgoing] = field(default_factory=list)
    entered: bool = False
    kinds_entered: set[Kind] = field(default_factory=set)
    # Why a change that a sentence has made is to be read back first, as rendered text.
    doubts: list[str] = field(default_factory=list)
    # The message, if it is a sentence.
    text: str = ""
    # A reply says that the message was refused, not understood, or no request.
    has_declined: bool = False
    # The message or tap was the answer to the open question.
    has_answered: bool = False
    # Whether the message itself named `sim`.
    is_sim_named: bool = False
    # Whose SIM a sentence is about whatever it says, when it is read again after "no, mine".
    owner: str | None = None
    # The intents and text handlers that have acted.
    takers: set[str] = field(default_factory=set)
    # The command that shows the sums behind this turn's answer.
    sums: str = ""

    # Kept by `bot.chat.sims`: the SIMs that the turn has been about, and where it stood on
    # arriving at the present one.
    visited: list[Sim] = field(default_factory=list)
    balance_before: int = 0
    first_reply: int = 0
    named_replies: int = 0

    # What there is to know

    @property
    def now(self) -> int:
        """The message's own date, or when the button was tapped."""
        return self.sim.now

    @property
    def person(self) -> Person:
        return self.sim.person

    @property
    def household(self) -> Household:
        return self.sim.household

    @property
    def revision(self) -> int:
        """Stands for this SIM's last change. An undo button works only while it has that number."""
        # An account of release 1.0 has only the chat's counter until its next change.
        return self.sim.preferences.revision or self.dialogue.revision

    @cached_property
    def dialogue(self) -> Dialogue:
        return Dialogue(self.person.chat.dialog)

    @property
    def texts(self) -> Texts:
        return texts_for(self.person.language)

    @property
    def is_admin(self) -> bool:
        return self.person.id in self.context.settings.admins

    @property
    def account(self) -> Account:
        """The account, for a handler that needs a plan. Without one the turn ends and says so."""
        if not self.sim.account.held:
            raise self.needs_set_up()
        return self.sim.account

    def needs_set_up(self) -> Done:
        return self.stop("start.needed", [self.button("start.start", "start")])

    def kind_of(self, asked: OpenQuestion | None) -> Question[Any]:
        """How the question was declared; a plain one if there is none, or an upgrade dropped it."""
        known = self.context.features.answers.get(asked.name) if asked else None
        return known.question if known else Question("")

    def stop_if_plan_is_over(self, asked: str) -> None:
        """`asked` is a command, an intent or a topic."""
        account = self.sim.account
        if asked in _OF_A_RUNNING_PLAN and account.held and account.plan.ends <= self.now:
            buttons = [self.button("contract.new_plan", "start")]
            raise self.stop("contract.over", buttons, held=account.plan, ahead=ahead_of(self.sim))

    def name(self, product: Product) -> str:
        return self.texts.formats.words(product.name)

    # Buttons. A label is "file.key": an entry of LABELS in that template file.

    def button(self, label: str, command: str, *, once: bool = False) -> CommandButton:
        return CommandButton(self.texts.label(label), command, once)

    def choice(self, label: str, value: str | None = None) -> Choice:
        """Without a `value`, the answer is the label's key."""
        return Choice(self.texts.label(label), label.partition(".")[2] if value is None else value)

    def undo_button(self) -> CommandButton:
        return self.button("general.undo", f"undo {self.revision}", once=True)

    def undo_if_latest(self) -> list[CommandButton]:
        """No button where it would take back something older than what was just done."""
        is_latest = self.revision and self.dialogue.recall(_NOTED) != self.dialogue.revision
        return [self.undo_button()] if is_latest else []

    def paid_if_unpaid(self) -> list[CommandButton]:
        """The way out for a reply that calls the plan unpaid, as the bot may lack a top-up."""
        account = self.sim.account
        is_unpaid = account.held and account.plan.status in (Standing.UNPAID, Standing.GRACE)
        return [self.button("start.already_running", "start.ask_date")] if is_unpaid else []

    # Replying. A template is "file.macro".

    def say(self, template: str, buttons: Sequence[Button] = (), /, **values: Any) -> None:
        self.show(self.render(template, **values), buttons)

    def render(self, template: str, /, **values: Any) -> str:
        """A macro that takes `money` gets the estimated balance, so that all show the same."""
        if "money" not in values and "money" in self.texts.export(template).arguments:
            values["money"] = estimates.balance(self.sim)
        return self.texts.render(template, **values)

    def show(self, text: str, buttons: Sequence[Button] = ()) -> None:
        """Reply with text that has been rendered already."""
        ticket = self.dialogue.tickets.issue(self.now) if any(map(needs_ticket, buttons)) else 0
        commands = (each.command for each in buttons if isinstance(each, CommandButton))
        self.sums = next((c for c in commands if c.partition(" ")[0].endswith(".sums")), self.sums)
        self.replies.append(Reply(text, lay_out(buttons, ticket, self.sim.number)))

    def stop(self, template: str, buttons: Sequence[Button] = (), /, **values: Any) -> Done:
        """Reply and end the turn, as in `raise turn.stop(…)`."""
        self.say(template, buttons, **values)
        self.has_declined = True
        return Done()

    def attach(self, file: Picture | Document) -> None:
        self.replies.append(file)

    def prefix(self, text: str, start: int = 0, separator: str = "\n\n") -> None:
        """Put text in front of the first message among the replies from number `start` on."""
        if reply := next((r for r in self.replies[start:] if isinstance(r, Reply)), None):
            reply.text = f"{text}{separator}{reply.text}"

    def ask(
        self,
        question: Question[T],
        about: T,
        text: str,
        buttons: Sequence[Button] = (),
        *,
        typed: bool = True,
    ) -> None:
        """Ask, and keep `about` for the answer's handler. Unless `typed`, only buttons answer."""
        if self.replaces:
            raise self.stop("general.edit_incomplete")
        self.show(text, buttons)
        ticket, before = self.dialogue.tickets.ticket, self.dialogue.question
        if before and before.name != question.name:
            self.dialogue.keep(DISPLACED, (before.dump(), self.dialogue.revision))
        self.dialogue.question = OpenQuestion(
            question.name,
            question.dump(about),
            ticket,
            [button.value if isinstance(button, Choice) else None for button in buttons],
            repeat=Reply(text, lay_out(buttons, ticket, self.sim.number)) if typed else None,
            sim=self.sim.number,
            time=self.now,
            labels=[button.label for button in buttons],
        )

    def is_news(self, cause: str, group: str | None = None) -> bool:
        """True the first time that a watcher names this cause, unless its group is muted."""
        if group in self.person.preferences.muted:
            return False
        return bool(causes.claim(self.sim.connection, self.sim.id, {cause: self.now}))

    # Handing over to another feature

    def hand_over(self, command: str, arguments: str = "") -> None:
        """Go on with another feature's command, as a tap on its button would."""
        self.stop_if_plan_is_over(command)
        self.context.features.commands[command].handle(self, arguments)

    def act_on(self, meaning: Meaning) -> None:
        """Go on with the feature that handles this meaning."""
        self.takers.add(meaning.intent)
        self.stop_if_plan_is_over(meaning.topic or meaning.intent)
        if handle := self.context.features.intents.get(meaning.intent):
            return handle(self, meaning)
        return self.hand_over(meaning.intent)

    # Changing the account

    def enter(self, *records: Record, for_an_answer: bool = False) -> Outcome:
        """Store records as one entry, or end the turn by saying why the tariff refuses them."""
        if max(record.time for record in records) > max(self.now, self.sim.account.now):
            raise self.stop("general.future")
        if [fact.as_typed for fact in self.replaces] == list(records):
            self.entered = True
            raise Done
        outcome = entries.enter(self.sim, records, self.message_id, self.replaces)
        if refusal := outcome.refusal:
            record = records[outcome.charges.index(refusal)]
            account = self.sim.account
            needs = (
                account.catalog.get(record.item).requires if refusal.reason == "requires" else ()
            )
            options = [
                product for product in map(account.catalog.get, needs) if not product.is_plan
            ]
            buttons = [CommandButton(self.name(o), f"option.show {o.id}") for o in options]
            raise self.stop(
                "refusals.refusal", buttons, charge=refusal, record=record, account=account
            )
        self.kinds_entered.update(() if for_an_answer else (each.kind for each in records))
        self.changed(for_an_answer=for_an_answer)
        return outcome

    def doubt(self, template: str, /, **values: Any) -> None:
        """Make this turn's change wait for a tap, if a sentence made it. The macro says why."""
        self.doubts.append(self.texts.render(template, **values))

    def changed(self, *, for_an_answer: bool = False) -> None:
        """Note that the facts have changed, which outdates every earlier undo button.

        A question changes nothing without a tap, except to keep a new offer `for_an_answer`.
        """
        if self.text and not (for_an_answer or self.has_answered) and only_asks(self.text):
            self.doubt("words.only_asked")
        self.entered = True
        self.sim.preferences.revision = self.dialogue.revision = self.dialogue.revision + 1
        self.dialogue.changed_sim = 0 if self.sim is self.household.selected else self.sim.number

    def noted(self) -> None:
        """Note a change that is no entry, such as a reminder, and that undo does not reach."""
        self.dialogue.keep(_NOTED, self.dialogue.revision)

    def save(self) -> None:
        # The sweep seldom touches the dialogue, and need not decode it.
        if "dialogue" in vars(self):
            self.person.chat.dialog = self.dialogue.dump()
        self.sim.save()
