"""The coming days at the usual usage, as if every debit succeeded."""

from dataclasses import dataclass

from engine.account.fold import advance, schedule, step
from engine.account.state import Account, Posting
from engine.advice.log import Log
from engine.records import HOME


@dataclass(frozen=True)
class Forecast:
    until: int
    fees: list[Posting]
    usage_cost: int
    # The cost so far, at each time at which it grows.
    course: list[tuple[int, int]]
    # When the balance no longer covers what is due; None if it lasts.
    runs_out: int | None
    # What is missing to get through to `until`.
    top_up: int


def rehearsal(account: Account) -> Account:
    """A copy on which nothing fails for lack of money and nobody is notified."""
    copy = account.copy()
    copy.unlimited, copy.keeps_notices = True, False
    schedule(copy)
    return copy


def forecast(account: Account, usual: Log, until: int, *, stop_when_out: bool = False) -> Forecast:
    """Trips are not repeated: only usage at home counts as usual."""
    future = rehearsal(account)
    course, usage_cost, fees_cost, seen = [(account.now, 0)], 0, 0, 0
    runs_out = None

    def note(time: int) -> None:
        nonlocal fees_cost, seen, runs_out
        fees_cost += sum(posting.cost for posting in future.postings[seen:])
        seen = len(future.postings)
        if (spent := usage_cost + fees_cost) != course[-1][1]:
            course.append((time, spent))
            if runs_out is None and account.prepaid and spent > account.balance:
                runs_out = time

    def pass_time(time: int) -> None:
        while future.due <= time and not (stop_when_out and runs_out):
            advance(future, future.due)
            note(future.now)

    for record in usual.continued(account.now + 1, until):
        pass_time(record.time)
        if stop_when_out and runs_out:
            break
        if record.country == HOME:
            usage_cost += step(future, record).cost or 0
            note(record.time)
    pass_time(until)
    missing = max(spent for _, spent in course) - account.balance if account.prepaid else 0
    return Forecast(until, future.postings, usage_cost, course, runs_out, max(0, missing))
