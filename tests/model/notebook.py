"""What a user has told the bot about one SIM, and what they should therefore see."""

import csv
import io
import re
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from math import inf

from tests.model.card import CENT, MB, Card, local

TYPED_NUMBER, LOGGED_NUMBER = "030 23125001", "01713920001"
PLACES = {"DE": "", "ES": " in Spain", "TR": " in Turkey"}
# The rows of an export that each kind of event gives.
EXPORTED_AS = {
    "reading": ["balance"], "switch": ["plan"], "own_plan": ["tariff", "plan"],
    "amend": ["tariff"], "correct": ["tariff"],
    "speedon": ["book"], "travel_surf": ["book"], "day_pass": ["book"],
}  # fmt: skip


def euros(amount):
    """In cents, rounded half up."""
    cents = (abs(amount) + CENT // 2) // CENT
    return f"{'-' * (amount < 0 < cents)}{cents // 100:,}.{cents % 100:02} €"


def money(text):
    return int(Decimal(text.lstrip("'")) * 100 * CENT)


def words_for(event):
    """The message that states an event."""
    match event.kind, *event.values:
        case "call", seconds:
            return f"/call {TYPED_NUMBER} {seconds} s"
        case "sms", count:
            return f"/sms {TYPED_NUMBER} {count}"
        case "data", kb, country:
            return f"/data {f'{kb} KB' if kb % MB else f'{kb // MB} MB'}{PLACES[country]}"
        case "topup", amount:
            return f"/topup {euros(amount)}"
        case "reading", amount:
            return f"/balance {euros(amount)}"
        case "book" | "cancel" as command, name:
            return f"/{command} {name}"
        case "switch", name:
            return f"/plan {name}"
        case "amend", fee, None:
            return f"/myplan {euros(fee)}"
        case "amend", None, minutes:
            return f"/myplan {minutes} min"
        case _, fee, minutes:
            content = f"{minutes} min 50 SMS 1 GB 9 Cent pro Minute und SMS"
            return f"/myplan {euros(fee)} 28 Tage {content}"
        case ("day_pass",):
            return "/book day-pass Spain"
        case (option,):
            return f"/book {option.replace('_', '-')}"


@dataclass
class Entry:
    """One message or one import."""

    events: list
    # Telegram's update, if an edit of it can correct the entry.
    message: dict | None = None
    # The calls of a log for which this bill has better figures.
    replaces: list = field(default_factory=list)
    is_bill: bool = False


class Notebook:
    def __init__(self, name, price_changes):
        self.name, self.price_changes, self.entries = name, price_changes, []

    @property
    def events(self):
        replaced = {event for entry in self.entries for event in entry.replaces}
        return [event for entry in self.entries for event in entry.events if event not in replaced]

    @property
    def opened(self):
        return self.entries[0].events[0].time

    def card(self, now):
        return Card(self.price_changes + self.events, now)

    def as_meant(self, event, number=None):
        """An unpaid period has no price yet, so another fee corrects it."""
        if event.kind == "amend" and (fee := event.values[0]):
            place = event.time, len(self.entries) if number is None else number
            earlier = [
                each
                for each in self.price_changes + self.events
                if (each.time, each.entry) <= place
            ]
            plan = Card(earlier, event.time).plan
            event.kind = "amend" if plan.paid or plan.fee == fee else "correct"
        return event

    def write(self, entry, now, number=None):
        """Add an entry, or put it in place of another. False if the tariff refuses it."""
        before, number = list(self.entries), len(self.entries) if number is None else number
        self.entries[number : number + 1] = [entry]
        for event in entry.events:
            event.entry = number + 1
        card = self.card(now)
        if card.refused.intersection(entry.events):
            self.entries = before
            return False
        for event in entry.events:
            event.bought = event in card.purchases
        return True

    def check_balance(self, shown, working, now):
        """Compare the answer to /balance with the model."""
        card = self.card(now)
        # An estimate has the known balance in its working.
        known = r"entries leave (.*? €)" if working else r"Balance: (.*)"
        if not re.search(r"I cannot tell \S+ balance, since the debit", shown):
            assert re.search(known, working or shown)[1] == euros(card.balance), (shown, working)
        debits = [
            (euros(package.fee), f"{local(package.due):%d %b}".lstrip("0"))
            for package in card.held
            if package.paid and package.due < package.ends
        ]
        assert re.findall(r"Next debit: (.+? €) for .* on (\d+ \w{3})", shown) == debits, shown
        waiting = [euros(p.fee) for p in card.held if not p.paid and p.due < inf]
        assert re.findall(r": (\S+ €) unpaid", shown) == waiting, shown
        texts = re.findall(r"(\d+) of 50 SMS left", shown)
        assert texts == [str(p.left("sms")) for p in card.held if p.paid and p.sms], shown
        minutes = re.findall(r"Minutes.*\n(.*) of .* left", shown)
        left = [p.left("minutes") for p in card.held if p.paid and p.minutes]
        assert [_minutes(text) for text in minutes] == left, shown

    def check_export(self, content):
        """An export holds every event of this SIM, in order, and nothing else."""
        events = sorted(self.events, key=lambda event: (event.time, event.entry))
        expected = [
            (event.time, kind, event.values[0] if kind in _FIGURES else None)
            for event in events
            for kind in EXPORTED_AS.get(event.kind, [event.kind])
        ]
        rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""))
        found = [_exported(row) for row in rows]
        assert found == expected, [
            row for row in found + expected if (row in found) != (row in expected)
        ]


_FIGURES = {
    "call": ("seconds", int), "sms": ("count", int), "data": ("kb", int),
    "topup": ("amount", money), "balance": ("amount", money),
}  # fmt: skip


def _exported(row):
    column, read = _FIGURES.get(row["kind"], ("item", lambda _: None))
    return int(datetime.fromisoformat(row["time"]).timestamp()), row["kind"], read(row[column])


def _minutes(text):
    sizes = {"h": 60, "min": 1, "s": 0}
    return sum(int(number) * sizes[unit] for number, unit in re.findall(r"(\d+) (h|min|s)", text))
