"""The coming days at the usual usage, as if every debit succeeded."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from engine.account.fold import schedule, step
from engine.account.state import Account, Posting
from engine.advice.ahead import NOTHING_AHEAD, Ahead, Future
from engine.advice.estimate import Pauses, Spend
from engine.advice.usage.log import Log
from engine.advice.usage.pace import continued
from engine.money import CENT, round_half_up
from engine.records import Kind, Record
from engine.times import NEVER


@dataclass(frozen=True)
class Forecast:
    until: int
    # The balance that it starts from, with any top-up that is only planned.
    balance: int
    fees: list[Posting]
    usage_cost: int
    # The cost so far, at each time at which it grows.
    course: list[tuple[int, int]]
    # When a prepaid balance no longer covers what is due; None if it lasts.
    runs_out: int | None
    # What a prepaid balance lacks to get through to `until`.
    top_up: int
    # Whether some of the usage has no price, so that the true cost is higher.
    has_gaps: bool
    # What standing top-ups bring in until then.
    topped_up: int = 0
    # When the usage first costs something.
    first_use: int = NEVER

    @property
    def total(self) -> int:
        return self.course[-1][1]

    @property
    def fee_lines(self) -> list[list[Posting]]:
        """The fees in time order, each by itself; more than three of a kind share a line."""
        counts = Counter((fee.product.id, fee.kind) for fee in self.fees)
        lines: dict[object, list[Posting]] = {}
        for position, fee in enumerate(self.fees):
            key = fee.product.id, fee.kind
            lines.setdefault(key if counts[key] > 3 else position, []).append(fee)
        return list(lines.values())

    @property
    def balance_left(self) -> int:
        """In cents, such that it is the difference of the figures as shown."""
        return round_half_up(self.balance + self.topped_up, CENT) - round_half_up(self.total, CENT)

    @property
    def missing(self) -> int:
        """The top-up that is needed; below 0 by what is left if none is."""
        return self.top_up or -self.balance_left

    @property
    def usage_line(self) -> int:
        """The cost of the usage in cents, such that the lines add up to the total as shown."""
        fees = (round_half_up(sum(fee.cost for fee in line), CENT) for line in self.fee_lines)
        return max(0, round_half_up(self.total, CENT) - sum(fees)) if self.usage_cost else 0


def rehearsal(account: Account) -> Account:
    """A copy on which nothing fails for lack of money and nobody is notified."""
    copy = account.copy()
    copy.unlimited, copy.keeps_notices = True, False
    schedule(copy)
    # A top-up makes the provider take unpaid fees at once, and their periods count from then.
    step(copy, Record(copy.now, Kind.TOPUP, amount=0))
    return copy


def _coming(
    usual: Log | Spend, now: int, until: int, pauses: Pauses
) -> Iterable[tuple[int, Record | int]]:
    """The times of use, each with its record or its cost."""
    if isinstance(usual, Spend):
        return usual.steps(now, until)
    uses = ((record.time, record) for record in continued(usual, now + 1, until))
    return (use for use in uses if not any(start <= use[0] < end for start, end in pauses))


def forecast(
    account: Account,
    usual: Log | Spend,
    until: int,
    *,
    ahead: Ahead = NOTHING_AHEAD,
    top_up: int = 0,
    stop_when_out: bool = False,
) -> Forecast:
    """Fees and usage up to `until`, after a `top_up` made now.

    A log is repeated as it is. Unlogged use has also lowered the balance since it was last known.
    """
    future, balance = Future(rehearsal(account), ahead), account.balance + top_up
    if isinstance(usual, Spend):
        balance -= min(usual.unlogged(account.now), max(0, account.balance))
    course, usage_cost, first_use = [(account.now, 0)], 0, NEVER
    runs_out, can_run_out = None, account.prepaid and account.balance_known
    has_gaps = isinstance(usual, Spend) and usual.has_gaps

    def note(time: int) -> None:
        nonlocal runs_out
        if (spent := usage_cost + future.collect()) != course[-1][1]:
            course.append((time, spent))
            is_short = spent > balance + ahead.topped_up(time)
            if runs_out is None and can_run_out and is_short and time < ahead.leaves:
                runs_out = time

    def pass_time(time: int) -> None:
        while (due := future.due) <= time and not (stop_when_out and runs_out):
            future.advance(due)
            note(due)

    note(account.now)
    for time, use in _coming(usual, account.now, until, ahead.pauses):
        pass_time(time)
        if stop_when_out and runs_out:
            break
        if future.in_use.held:
            cost = step(future.in_use, use).cost if isinstance(use, Record) else use
            usage_cost, has_gaps = usage_cost + (cost or 0), has_gaps or cost is None
            first_use = min(first_use, time) if cost else first_use
            note(time)
    pass_time(until)
    most = max(spent - ahead.topped_up(time) for time, spent in course if time < ahead.leaves)
    missing = max(0, most - balance) if can_run_out else 0
    fees, topped_up = future.fees, ahead.topped_up(until)
    return Forecast(
        until, balance, fees, usage_cost, course, runs_out, missing, has_gaps, topped_up, first_use
    )
