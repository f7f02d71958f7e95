"""The reminders of a SIM, and when each is due."""

from dataclasses import dataclass, replace

from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from bot.words.subjects.reminders import at_the_usual_hour
from engine.account.subscription import Subscription
from engine.account.warnings import renews_for_money
from engine.times import Span, add_days


@dataclass(frozen=True)
class Reminder:
    # Never used twice, so that an old button cannot remove another reminder.
    number: int
    text: str
    first: int
    repeat: Span | None = None
    sent: int = 0
    # It comes this many days before each debit, and moves with the billing day.
    days_before_debit: int = 0

    @property
    def due(self) -> int:
        """Counted from the first time, so that a short month does not move the day."""
        return self.repeat.after(self.first, self.sent) if self.repeat else self.first


REMINDERS: Kept[list[Reminder]] = Kept("reminders", list[Reminder], [])
LAST_NUMBER = Kept("last_reminder", int, 0, derived=True)


def next_to_renew(sim: Sim) -> Subscription | None:
    """The plan if it has a recurring fee, or else the first option that has one."""
    renewing = [held for held in sim.account.held if held.cycle and renews_for_money(held)]
    return min(renewing, key=lambda held: (not held.product.is_plan, held.end), default=None)


def before_debit(sim: Sim, days: int) -> tuple[int, Span] | None:
    """The next time that lies `days` before a debit, and the span between two debits."""
    if not (held := next_to_renew(sim)) or not (cycle := held.cycle):
        return None
    times = (at_the_usual_hour(add_days(cycle.after(held.end, n), -days)) for n in range(400))
    return next(((time, cycle) for time in times if time > sim.now), None)


def following_debit(sim: Sim, reminder: Reminder) -> Reminder:
    found = before_debit(sim, reminder.days_before_debit) if reminder.days_before_debit else None
    return replace(reminder, first=found[0], repeat=found[1], sent=0) if found else reminder
