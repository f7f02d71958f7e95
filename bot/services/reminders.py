"""The reminders of a SIM, when each is due, and the days that one may refer to."""

import re
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from bot.services.advice.ahead import at_the_switch, debits_due, is_extended
from bot.services.estimating.outlook import outlook
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from bot.words.subjects.reminder_times import at_the_usual_hour
from bot.words.values.text import split
from engine.account.contract import cancelled_contract, contract_of
from engine.account.subscription import Subscription
from engine.account.warnings import renews_for_money
from engine.times import NEVER, Span, add_days, local, midnight

_OF_A_PERIOD = re.compile(r"(?i)dat[ae]|volum|option|pa[ck]|pass|period|abrechnung|bill")
# A day that can move: the last to top up, the last to give notice, and a cancelled contract's last.
Tie = Literal["top_up_by", "give_notice", "end"]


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
    # It comes this many days before that day, and moves with it.
    tied: tuple[Tie, int] | None = None
    # The last day on which it repeats.
    until: int | None = None

    @property
    def due(self) -> int:
        """Counted from the first time, so that a short month does not move the day."""
        return self.repeat.after(self.first, self.sent) if self.repeat else self.first

    def after(self, now: int) -> "Reminder":
        """After a long outage one message stands for all that were missed."""
        later = self
        while later.repeat and later.due <= now:
            later = replace(later, sent=later.sent + 1)
        is_over = later.until and local(later.due).date() > local(later.until).date()
        return replace(later, repeat=None) if is_over else later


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


def is_debit_ahead(sim: Sim) -> bool:
    """Not while the plan rests unpaid, and not once it is left."""
    held = next_to_renew(sim)
    return bool(held and held.in_force and debits_due(sim)[held.product.id])


def following_debit(sim: Sim, reminder: Reminder) -> Reminder:
    found = before_debit(sim, reminder.days_before_debit) if reminder.days_before_debit else None
    return replace(reminder, first=found[0], repeat=found[1], sent=0) if found else reminder


def day_of(sim: Sim, tie: Tie) -> date | None:
    account = sim.account
    if tie == "give_notice":
        return notice_deadline(sim)
    if tie == "end":
        return local(last_day(sim)).date() if last_day(sim) else None
    ahead = outlook(sim, sim.now) if account.held and account.can_run_short else None
    return local(ahead.top_up_by).date() if ahead and ahead.runs_out else None


def time_before(day: date, days: int) -> int:
    return at_the_usual_hour(add_days(midnight(day), -min(days, 999)))


def notice_deadline(sim: Sim) -> date | None:
    """The last day for notice, while the contract is bound to a known term."""
    account = sim.account
    account = (is_extended(sim) and at_the_switch(sim)) or account
    contract = contract_of(account) if account.held and not account.plan.cancelled else None
    is_fixed = contract and contract.start_known and contract.ends_with_term
    return contract.notice_by if contract and is_fixed else None


def coming_ends(sim: Sim, text: str) -> list[int]:
    """What "before it runs out" may mean: a contract's last day, or a running period's end."""
    account = sim.account
    contract = contract_of(account) if notice_deadline(sim) else None
    if contract and not _OF_A_PERIOD.search(text):
        # A day before the end may well be too late for notice.
        return [midnight(contract.notice_by), midnight(contract.last_day)]
    last_days = [last_day(sim)] if last_day(sim) else []
    # A plan that rests unpaid has no period running.
    ends = {held.end for held in account.held if held.cycle}
    return last_days + sorted(ends - {*last_days, NEVER})


def last_day(sim: Sim) -> int:
    """Of a contract that has been cancelled; otherwise 0."""
    contract = cancelled_contract(sim.account)
    return midnight(contract.last_day) if contract else 0


def by_date(reminders: list[Reminder]) -> list[Reminder]:
    return sorted(reminders, key=lambda reminder: reminder.due)


def named(reminders: list[Reminder], name: str) -> list[Reminder]:
    said = set(split(name))
    return [
        reminder
        for position, reminder in enumerate(by_date(reminders), 1)
        if str(position) == name.strip() or {w for w in split(reminder.text) if len(w) > 3} & said
    ]
