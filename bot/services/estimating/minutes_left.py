"""Included minutes, if the stated calls were made and not entered."""

from bot.services.advice.statement import pauses, statement_of
from bot.services.estimating import spending, usage_cost
from bot.services.ledger.sim import Sim
from engine.account.allowances import Remainder, remainders
from engine.account.fold import step
from engine.account.state import Account
from engine.advice.estimate import Leg
from engine.advice.usage.log import MONTH_DAYS
from engine.records import HOME, Kind, Record
from engine.times import add_days, day_number, end_of_day


def after_stated_calls(sim: Sim) -> Account:
    """As for the balance, they count from the start of the period. Entries count towards them."""
    account, said = sim.account, statement_of(sim)
    if not ((held := usage_cost.with_minutes(account)) and (said.minutes or said.abroad)):
        return account
    by_habit = _with_calls(sim, account.unused_copy(), held.start, _counted_until(sim))
    found = account.copy()
    for own, other in zip(found.held, by_habit.held, strict=True):
        own.used = own.used | {n: max(u, own.used.get(n, 0)) for n, u in other.used.items()}
    return found


def estimated_remainders(sim: Sim) -> list[Remainder]:
    pairs = zip(remainders(after_stated_calls(sim)), remainders(sim.account), strict=True)
    return [rest._replace(is_estimate=rest.left != entered.left) for rest, entered in pairs]


def minutes_end(sim: Sim, rest: Remainder) -> int | None:
    """The day on which the stated calls use these minutes up, or else their end of period.

    None if no such calls draw on them.
    """
    today, start, left = after_stated_calls(sim), _counted_until(sim), rest.left
    for days in range(day_number(rest.until) - day_number(sim.now) if left else 0):
        day = add_days(sim.now, days)
        # Daily calls are counted at the midnight that ends their day.
        then = _with_calls(sim, today.copy(), start, end_of_day(day) + 1)
        left = next(r.left for r in remainders(then) if r[:2] == rest[:2])
        if not left:
            return day
    return rest.until if left < rest.left else None


def _counted_until(sim: Sim) -> int:
    has_called = spending.has_called_today(sim, spending.as_stated(sim, sim.now))
    return end_of_day(sim.now) if has_called else sim.now


def _with_calls(sim: Sim, account: Account, start: int, end: int) -> Account:
    """Applies the stated calls of that time."""
    said, weekdays = statement_of(sim), spending.weekly_calls(sim)
    for country, minutes in ((HOME, said.minutes or 0), *said.abroad):
        steps = Leg(0, 0, weekdays.get(country)).steps(start, end, pauses(sim))
        each = spending.weekly(minutes) if country in weekdays else minutes / MONTH_DAYS
        number = "mobile" if country == HOME else f"mobile:{country}"
        step(account, Record(account.now, Kind.CALL, number, 60 * round(steps * each)))
    return account
