"""One exchange with one user: what they may do, and the replies that it gathers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from bot.chat.buttons import Button, Pick, Run, keyboard, new_ticket
from bot.chat.render.texts import Texts, split_message, texts_for
from bot.services.ledger import entries
from bot.services.ledger.person import Person
from bot.services.ledger.replaying import Outcome
from bot.services.ledger.sim import Sim
from bot.settings import Settings
from bot.store import outbox
from bot.store.facts import Fact
from engine.account.state import Account
from engine.records import Record
from engine.tariffs.model import Product


class Done(Exception):
    """Ends a handler early. Its reply has been given, and nothing was changed."""


class Unclear(Exception):
    """The text is no answer to the open question."""


@dataclass
class Reply:
    text: str
    markup: dict[str, object] | None = None
    # The Bot API method, the file's name and its content.
    file: tuple[str, str, bytes] | None = None

    def send(self, sim: Sim) -> None:
        connection, chat = sim.connection, sim.person.chat_id
        if self.file:
            payload = {"caption": self.text, "parse_mode": "HTML"} if self.text else {}
            outbox.put(connection, chat, self.file[0], payload, file=self.file[1:])
            return
        *earlier, last = split_message(self.text)
        for text in earlier:
            outbox.put(connection, chat, "sendMessage", {"text": text, "parse_mode": "HTML"})
        markup = {"reply_markup": self.markup} if self.markup else {}
        outbox.put(connection, chat, "sendMessage", {"text": last, "parse_mode": "HTML"} | markup)


@dataclass
class Turn:
    sim: Sim
    settings: Settings
    clock: Callable[[], int]
    # The message that entries of this turn belong to; 0 for a button or an answer.
    message_id: int = 0
    # The entry that an edited message made, which this turn replaces.
    old: Sequence[Fact] = ()
    replies: list[Reply] = field(default_factory=list)
    entered: bool = False

    @property
    def now(self) -> int:
        """The message's own date, or when the button was pressed."""
        return self.sim.now

    @property
    def person(self) -> Person:
        return self.sim.person

    @property
    def texts(self) -> Texts:
        return texts_for(self.person.language)

    @property
    def is_admin(self) -> bool:
        return self.person.id in self.settings.admins

    @property
    def account(self) -> Account:
        """The account, for a command that needs a plan."""
        if not self.sim.account.held:
            raise self.stop("start.needed", [self.run("start", "start")])
        return self.sim.account

    def name(self, product: Product) -> str:
        return self.texts.formats.words(product.name)

    def run(self, label: str, command: str, *, once: bool = False) -> Run:
        return Run(self.texts.label(label), command, once)

    def pick(self, label: str, value: str | None = None) -> Pick:
        return Pick(self.texts.label(label), label if value is None else value)

    def undo_button(self) -> Run:
        return self.run("undo", f"undo {self.person.dialog['revision']}", once=True)

    def say(self, template: str, buttons: Sequence[Button] = (), /, **values: Any) -> None:
        self.show(self.texts.render(template, **values), buttons)

    def show(self, text: str, buttons: Sequence[Button] = ()) -> int:
        """Queue rendered text, and return the ticket of its buttons."""
        needs_ticket = any(isinstance(button, Pick) or button.once for button in buttons)
        ticket = new_ticket(self.person.dialog, self.now) if needs_ticket else 0
        self.replies.append(Reply(text, keyboard(buttons, ticket) if buttons else None))
        return ticket

    def stop(self, template: str, buttons: Sequence[Button] = (), /, **values: Any) -> Done:
        self.say(template, buttons, **values)
        return Done()

    def ask(
        self,
        question: str,
        text: str,
        buttons: Sequence[Button] = (),
        data: dict[str, Any] | None = None,
        *,
        typed: bool = True,
    ) -> None:
        """The answer, tapped or `typed`, goes to the handler of `question` with `data`."""
        if self.old:
            raise self.stop("general.edit_incomplete")
        self.person.dialog["question"] = {
            "name": question,
            "ticket": self.show(text, buttons),
            "values": [button.value if isinstance(button, Pick) else None for button in buttons],
            "data": data or {},
            "latest": True,
            # Kept to ask again if what is typed is no answer.
            "again": [text, self.replies[-1].markup] if typed else None,
        }

    def attach(self, method: str, name: str, content: bytes, caption: str = "") -> None:
        self.replies.append(Reply(caption, file=(method, name, content)))

    def enter(self, *records: Record) -> Outcome:
        """Store records as one entry, or explain why the tariff refuses them."""
        if max(record.time for record in records) > max(self.now, self.sim.account.now):
            raise self.stop("general.future")
        if self.old and [f.as_typed for f in self.old] == list(records):
            self.entered = True
            raise Done
        outcome = entries.enter(self.sim, records, self.message_id, self.old)
        if refusal := outcome.refusal:
            record = records[outcome.charges.index(refusal)]
            account = self.sim.account
            needs = (
                account.catalog.get(record.item).requires if refusal.reason == "requires" else ()
            )
            products = (account.catalog.get(name) for name in needs)
            buttons = [Run(self.name(p), f"option.show {p.id}") for p in products if not p.is_plan]
            raise self.stop(
                "refusals.refusal", buttons, charge=refusal, record=record, account=account
            )
        self.changed()
        return outcome

    def changed(self) -> None:
        """The facts have changed, which outdates every earlier undo button."""
        self.entered = True
        self.person.dialog["revision"] = self.person.dialog.get("revision", 0) + 1
