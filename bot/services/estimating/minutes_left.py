"""Included minutes, if the stated calls were made and not entered."""

from bot.services.advice.statement import pauses, statement_of
from bot.services.estimating import spending, usage_cost
from bot.services.ledger.sim import Sim
from engine.account.allowances import Remainder, remainders
from engine.account.fold import step
from engine.account.state import Account
from engine.advice.estimate import Leg
from engine.advice.usage.log import MONTH_DAYS
from engine.records import Kind, Record


def after_stated_calls(sim: Sim) -> Account:
    """As for the balance, they count from the start of the period. Entries count towards them."""
    account, said = sim.account, statement_of(sim)
    if not ((held := usage_cost.with_minutes(account)) and (said.minutes or said.abroad)):
        return account
    by_habit, weekday = account.unused_copy(), spending.weekday_of_call(sim)
    calls = {f"mobile:{country}": minutes for country, minutes in said.abroad}
    for number, minutes in ({"mobile": said.minutes or 0} | calls).items():
        is_weekly = weekday is not None and (number in calls or not calls)
        steps = Leg(0, 0, weekday if is_weekly else None).steps(held.start, sim.now, pauses(sim))
        each = spending.weekly(minutes) if is_weekly else minutes / MONTH_DAYS
        step(by_habit, Record(account.now, Kind.CALL, number, 60 * round(steps * each)))
    found = account.copy()
    for own, other in zip(found.held, by_habit.held, strict=True):
        own.used = own.used | {n: max(u, own.used.get(n, 0)) for n, u in other.used.items()}
    return found


def estimated_remainders(sim: Sim) -> list[Remainder]:
    pairs = zip(remainders(after_stated_calls(sim)), remainders(sim.account), strict=True)
    return [rest._replace(is_estimate=rest.left != entered.left) for rest, entered in pairs]
