"""A state machine that uses the real bot through the chat, and compares it with the model."""

import asyncio
import tempfile
from contextlib import ExitStack
from pathlib import Path

from hypothesis import note
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from engine.tariffs.files import BUNDLED
from tests.model import neighbour
from tests.model.card import BASE, CENT, DAY, MB, OWN, Event, local
from tests.model.notebook import LOGGED_NUMBER, Entry, Notebook, euros, words_for
from tests.support.world import ADMIN, World

MINUTE, HOUR = 60, 3600
NAMES = ("me", "Lena", "Tablet")


def one(*values):
    return st.sampled_from(values)


def cents(*values):
    return one(*(value * CENT for value in values))


def told(kind, *values):
    """Events are made from these pairs, since Hypothesis may hand out a value twice."""
    return st.tuples(st.just(kind), st.tuples(*values))


def content_of(update):
    return update.get("message") or update.get("edited_message") or {}


# Top-ups and readings lie just beside the fees, so that a short call decides about a debit.
TOPUPS = told("topup", cents(1000, 300, 100, 700, 790, 1500, 5000))
READINGS = told("reading", cents(500, 0, 290, 990, 1234, 3000))
USAGE = st.one_of(
    told("call", one(120, 1, 60, 61, 600, 2700, 6000)),
    told("sms", one(1, 2, 49)),
    told("data", one(MB, 30 * MB, 100 * MB, 500 * MB), st.just("DE")),
    told("data", one(25 * MB, 75 * MB), st.just("ES")) | told("data", one(51), st.just("TR")),
)
DATED = st.one_of(told("call", one(120, 600, 6000)), USAGE, TOPUPS)
OPTIONS = one("surf-500", "minutes-100")
FEES, MINUTES = cents(999, 499, 1499), one(100, 30, 200)
AMENDMENTS = told("amend", FEES, st.none()) | told("amend", st.none(), MINUTES)
OWN_PLANS = told("own_plan", FEES, MINUTES)
PLANS = told("switch", one(BASE, BASE, "congstar-smart-s"))
# For each kind of entry that is edited, what it may be turned into.
EDITS = dict.fromkeys(
    ("call", "sms", "data", "topup", "reading"), st.one_of(TOPUPS, READINGS, USAGE)
)
EDITS |= {"amend": AMENDMENTS, "correct": AMENDMENTS, "own_plan": OWN_PLANS}
# How far back something lies, as a share of the SIM's age.
AGES = one(0.5, 0.02, 0.1, 0.3, 0.7, 0.9, 0.99)


class Household(RuleBasedStateMachine):
    """One person with up to three SIMs. `fresh_database(folder)` is a context that gives a URL."""

    def __init__(self, fresh_database, steps):
        super().__init__()
        self.steps, self.stack = steps, ExitStack()
        folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.world = World(self.stack.enter_context(fresh_database(folder)), folder)
        self.run = self.stack.enter_context(asyncio.Runner()).run
        self.run(self.world.__aenter__())
        self.stack.callback(lambda: self.run(self.world.__aexit__()))
        self.telegram, self.user = self.world.telegram, self.world.person(7, "en")
        self.price_changes, self.delivered, self.neighbours_said = [], [], []
        self.sims = [Notebook(NAMES[0], self.price_changes)]
        # The SIM that the next steps are about, and the one that /sim has selected.
        self.sim = self.selected = self.sims[0]

    def teardown(self):
        with self.stack:
            assert self.world.drifted() == []
            assert self.telegram.rejected == []
            assert self.telegram.unanswered == set()

    # Talking to the bot

    @property
    def card(self):
        return self.sim.card(self.world.now)

    def addressed(self, text, sim):
        command, _, rest = text.partition(" ")
        return text if sim is self.selected else f"{command} {sim.name} {rest}".strip()

    def deliver(self, update, days_down=0):
        """Return the answer. With `days_down`, the bot stops before it handles the update."""
        self.delivered.append(update)
        self.run(self.world.runtime.feed(update))
        if days_down:
            self.world.now += days_down * DAY
            self.run(self.world.restart())
        self.run(self.world.runtime.drain())
        answer = self.user.read()
        said = content_of(update).get("text")
        note(f"# {local(self.world.now):%F %R} {said!r} -> {answer[:300]!r}")
        return answer

    def message(self, text):
        self.world.now += MINUTE
        return self.telegram.message(self.user.id, self.addressed(text, self.sim), language="en")

    def tap(self, label):
        return self.deliver(self.telegram.press(self.user.id, label, language="en"))

    def past(self, age):
        """A whole minute in the SIM's life, but none in the hour that a clock change repeats."""
        time = self.world.now - int((self.world.now - self.sim.opened) * age) // MINUTE * MINUTE
        return None if local(time).hour == 2 else time

    def tell(self, statement, *, time=None, days_down=0, button=None):
        event = Event(*statement)
        update = self.message(words_for(event) + (f" {local(time):%d.%m.%Y %H:%M}" if time else ""))
        event.time = time or self.world.now
        answer = self.deliver(update, days_down)
        if button:
            answer = self.tap(button)
        before, entry = self.card, Entry([self.sim.as_meant(event)], None if button else update)
        accepted = self.sim.write(entry, self.world.now)
        if accepted and event.kind in ("call", "sms"):
            assert euros(self.card.costs[event]) in answer, answer
        if accepted and time:
            self.check_side_effects(before, [event], answer)

    def check_side_effects(self, before, corrected, answer):
        """A correction that changes what anything else costs must say so."""
        old, new = before.costs, self.card.costs
        changed = [key for key in {*old, *new} - {*corrected} if old.get(key, 0) != new.get(key, 0)]
        assert not changed or "This also changes" in answer, (changed, answer)

    @invariant()
    def every_sim_shows_what_the_model_says(self):
        self.steps.append(None)
        for sim in self.sims:
            self.run(self.user.say(self.addressed("/balance", sim)))
            shown = next(sent.text for sent in self.user.received if "Plan: " in sent.text)
            is_estimate = "€ (estimated)" in shown
            working = self.run(self.user.tap("How I count")) if is_estimate else ""
            sim.check_balance(shown, working, self.world.now)

    # Entries

    @initialize(plan=PLANS | OWN_PLANS, topup=TOPUPS)
    def open_account(self, plan, topup):
        self.tell(plan)
        self.tell(topup)
        self.run(self.world.wait(days=2))

    @rule(statement=USAGE)
    def use(self, statement):
        self.tell(statement)

    @rule(statement=TOPUPS)
    def top_up(self, statement):
        self.tell(statement)

    @rule(statement=READINGS, late=st.none() | DATED, age=AGES, meant=st.none() | EDITS["reading"])
    def read_balance(self, statement, late, age, meant):
        """A reading is what makes people remember an entry, or notice a slip."""
        self.tell(statement)
        number = len(self.sim.entries) - 1
        if late:
            self.enter_late(late, age)
        if meant:
            self.edit_entry(number, meant)

    @rule(statement=DATED, age=AGES)
    def enter_late(self, statement, age):
        self.tell(statement, time=self.past(age))

    @rule(statement=st.one_of(told("book", OPTIONS), told("cancel", OPTIONS), told("speedon")))
    def book_or_cancel(self, statement):
        if self.card.plan.name != OWN:
            self.tell(statement)

    @precondition(lambda self: self.card.plan.name == BASE)
    @rule(days=one(1, 0), kb=one(25 * MB, 75 * MB))
    def travel(self, days, kb):
        self.tell(("travel_surf", ()))
        self.world.now += days * DAY
        self.tell(("day_pass", ()))
        self.tell(("data", (kb, "ES")))

    @rule(statement=PLANS | OWN_PLANS, is_correction=st.booleans())
    def change_plan(self, statement, is_correction):
        (kind, values), plan = statement, self.card.plan
        if kind == "switch" or plan.name != OWN:
            self.tell(statement)
        elif not plan.paid or plan.fee == values[0]:
            self.tell(("amend", values))
        elif is_correction:
            self.tell(("correct", values), button="Correction")
        else:
            self.tell(statement, button="Change")

    @precondition(lambda self: self.card.plan.name == OWN)
    @rule(statement=AMENDMENTS)
    def amend_own_plan(self, statement):
        self.tell(statement)

    # Corrections

    @rule(data=st.data())
    def edit(self, data):
        entries = self.sim.entries
        numbers = [n for n, e in enumerate(entries) if e.message and e.events[0].kind in EDITS]
        if not numbers:
            return
        # The kind is drawn first, so that rare ones are edited as often as calls.
        kind = data.draw(one(*sorted({entries[n].events[0].kind for n in numbers})))
        number = data.draw(one(*(n for n in numbers if entries[n].events[0].kind == kind)))
        self.edit_entry(number, data.draw(EDITS[kind]))

    def edit_entry(self, number, statement):
        entry = self.sim.entries[number]
        old, message = entry.events[0], entry.message
        event = Event(*statement, time=content_of(message)["date"])
        self.world.now += MINUTE
        update = self.telegram.edit(message, self.addressed(words_for(event), self.sim))
        answer, before = self.deliver(update), self.card
        self.sim.as_meant(event, number)
        is_same = (event.kind, event.values, event.time) == (old.kind, old.values, old.time)
        entry.message = update
        if not (is_same or content_of(update)["text"] == content_of(message)["text"]):
            self.sim.write(Entry([event], update), self.world.now, number)
            self.check_side_effects(before, [old, event], answer)

    @precondition(lambda self: len(self.sim.entries) > 1)
    @rule()
    def undo(self):
        self.world.now += MINUTE
        text = f"/undo {self.sim.name}" if self.sims[1:] else "/undo"
        answer = self.deliver(self.telegram.message(self.user.id, text, language="en"))
        before, entry = self.card, self.sim.entries.pop()
        self.check_side_effects(before, entry.events + entry.replaces, answer)

    # Files. Their calls begin 17 seconds past a half hour, so that no two can be taken for one.

    @property
    def logged_calls(self):
        return {event.time: event for event in self.sim.events if event.time % MINUTE}

    def upload(self, rows, entry):
        lines = ["time,kind,number,seconds,charged"]
        lines += (f"{local(t).isoformat()},call,{LOGGED_NUMBER},{s},{c}" for t, s, c in rows)
        note("# " + " | ".join(lines))
        self.world.now += MINUTE
        caption = {"caption": self.sim.name} if self.sims[1:] else {}
        content = "\n".join(lines).encode()
        self.deliver(self.telegram.document(7, "calls.csv", content, language="en", **caption))
        if entry.events:
            answer, before = self.tap("Import"), self.card
            self.sim.write(entry, self.world.now)
            self.check_side_effects(before, entry.events + entry.replaces, answer)

    @rule(
        calls=st.dictionaries(AGES, one(59, 120, 3000), min_size=1, max_size=3), bill=st.booleans()
    )
    def import_log(self, calls, bill):
        times = {
            (self.past(age) or 0) // HOUR * HOUR - HOUR // 2 + 17: s for age, s in calls.items()
        }
        new = [
            Event("call", (seconds,), time)
            for time, seconds in times.items()
            if time > self.sim.opened and time not in self.logged_calls
        ]
        if new:
            # A phone's log also holds what an earlier one had.
            calls = [*self.logged_calls.values(), *new]
            self.upload([(call.time, call.values[0], "") for call in calls], Entry(new))
        if bill:
            self.import_bill()

    def import_bill(self):
        """The provider has counted two seconds more, from five seconds later."""
        billed = {event for entry in self.sim.entries if entry.is_bill for event in entry.events}
        logged = [call for call in self.logged_calls.values() if call not in billed]
        if logged:
            calls = [Event("call", (call.values[0] + 2,), call.time) for call in logged]
            rows = [(call.time + 5, call.values[0], "0.18") for call in calls]
            self.upload(rows, Entry(calls, replaces=logged, is_bill=True))

    @rule()
    def export(self):
        self.deliver(self.telegram.message(self.user.id, "/export", language="en"))
        files = [sent.file[1] for sent in self.user.received if sent.file]
        for sim, content in zip(self.sims, files, strict=True):
            sim.check_export(content)

    # Several SIMs

    @rule(name=one(*NAMES), select=st.booleans(), plan=PLANS | OWN_PLANS, topup=TOPUPS)
    def turn_to_sim(self, name, select, plan, topup):
        """Go on with another SIM, by selecting it or by naming it in each message."""
        known = next((sim for sim in self.sims if sim.name == name), None)
        self.sim = known or Notebook(name, self.price_changes)
        if select or not known:
            self.deliver(self.telegram.message(self.user.id, f"/sim {name}", language="en"))
            self.selected = self.sim
        if not known:
            self.sims.append(self.sim)
            self.open_account(plan, topup)

    # What happens around the user

    @rule(hours=one(24, 1, 72, 23 * 24, 28 * 24, 30 * 24, 65 * 24, 185 * 24), sweep=st.booleans())
    def let_time_pass(self, hours, sweep):
        self.world.now += hours * HOUR
        if sweep:
            self.run(self.world.wait())
            self.user.read()

    @precondition(lambda self: len(self.price_changes) < 2)
    @rule(prices=st.tuples(cents(12, 5), cents(1190, 590)))
    def change_prices(self, prices):
        """First by a start on a folder, in which the other lists are missing; then by /reload."""
        text = (BUNDLED / "congstar-2014" / "tariff.toml").read_text("utf-8")
        # The first price of 0.09 € is that of a call at home, and of 9.90 € that of surf-500.
        listed = "{ gross = 0.09, net = 0.07563 }", "{ gross = 9.90, net = 8.31933 }"
        for old, price in zip(listed, prices, strict=True):
            text = text.replace(old, euros(price).removesuffix(" €"), 1)
        folder = self.world.folder / "tariffs"
        (folder / "congstar-2014").mkdir(parents=True, exist_ok=True)
        (folder / "congstar-2014" / "tariff.toml").write_text(text, "utf-8")
        self.world.now += MINUTE
        if self.price_changes:
            self.deliver(self.telegram.message(ADMIN, "/reload"))
        else:
            self.run(self.world.restart(tariffs=folder))
        self.price_changes.append(Event("new_prices", prices, self.world.now))

    @rule(statement=USAGE | TOPUPS | READINGS, days=one(1, 5, 31))
    def crash_with_an_update_queued(self, statement, days):
        self.tell(statement, days_down=days)

    @rule(back=st.integers(1, 8))
    def get_an_update_again(self, back):
        assert self.deliver(self.delivered[-back:][0]) == ""

    @rule(
        plan=one(*neighbour.PLANS),
        texts=st.lists(neighbour.TEXTS, min_size=3, max_size=3),
        n=st.integers(0, 30),
    )
    def neighbour_does_anything(self, plan, texts, n):
        """Two messages, an edit and a tap by someone else, on plans that the model lacks."""
        said = self.neighbours_said
        for text in [*([] if said else [plan]), *texts[1:]]:
            said.append(self.telegram.message(8, text))
            self.deliver(said[-1])
        self.deliver(self.telegram.edit(said[n % len(said)], texts[0]))
        # Advice takes long, and changes nothing.
        buttons = [
            (button["callback_data"], sent)
            for sent in self.telegram.chats[8][-6:]
            for button in sent.buttons
            if not any(
                word in button["callback_data"] for word in ("forecast", "advise", "compare")
            )
        ]
        if buttons:
            data, sent = buttons[n % len(buttons)]
            self.deliver(self.telegram.callback(8, data, on=sent))
