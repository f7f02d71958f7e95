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
from engine.times import end_of_day


def after_stated_calls(sim: Sim) -> Account:
    """As for the balance, they count from the start of the period. Entries count towards them."""
    account, said = sim.account, statement_of(sim)
    if not ((held := usage_cost.with_minutes(account)) and (said.minutes or said.abroad)):
        return account
    by_habit, weekdays = account.unused_copy(), spending.weekly_calls(sim)
    has_called = spending.has_called_today(sim, spending.as_stated(sim, sim.now))
    now = end_of_day(sim.now) if has_called else sim.now
    for country, minutes in ((HOME, said.minutes or 0), *said.abroad):
        steps = Leg(0, 0, weekdays.get(country)).steps(held.start, now, pauses(sim))
        each = spending.weekly(minutes) if country in weekdays else minutes / MONTH_DAYS
        number = "mobile" if country == HOME else f"mobile:{country}"
        step(by_habit, Record(account.now, Kind.CALL, number, 60 * round(steps * each)))
    found = account.copy()
    for own, other in zip(found.held, by_habit.held, strict=True):
        own.used = own.used | {n: max(u, own.used.get(n, 0)) for n, u in other.used.items()}
    return found


def estimated_remainders(sim: Sim) -> list[Remainder]:
    pairs = zip(remainders(after_stated_calls(sim)), remainders(sim.account), strict=True)
    return [rest._replace(is_estimate=rest.left != entered.left) for rest, entered in pairs]
