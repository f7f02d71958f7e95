"""What is left of included minutes, if the stated calls were made and not entered."""

from bot.services.advice.statement import pauses, statement_of
from bot.services.estimating import spending, usage_cost
from bot.services.ledger.sim import Sim
from engine.account.allowances import Remainder, remainders
from engine.account.fold import step
from engine.advice.estimate import Leg
from engine.advice.usage.log import MONTH_DAYS
from engine.records import Kind, Record


def estimated_remainders(sim: Sim) -> list[Remainder]:
    """As for the balance, the calls count from the start of the period."""
    account, said = sim.account, statement_of(sim)
    if not (held := usage_cost.with_minutes(account)):
        return remainders(account)
    unused, weekday = account.unused_copy(), spending.weekday_of_call(sim)
    calls = {f"mobile:{country}": minutes for country, minutes in said.abroad}
    for number, minutes in ({"mobile": said.minutes or 0} | calls).items():
        is_weekly = weekday is not None and (number in calls or not calls)
        steps = Leg(0, 0, weekday if is_weekly else None).steps(held.start, sim.now, pauses(sim))
        each = spending.weekly(minutes) if is_weekly else minutes / MONTH_DAYS
        step(unused, Record(account.now, Kind.CALL, number, 60 * round(steps * each)))
    lower = {
        (rest.product.id, rest.name): rest._replace(is_estimate=True)
        for rest in remainders(unused)
        if rest.left < rest.size
    }
    pairs = ((rest, lower.get((rest.product.id, rest.name), rest)) for rest in remainders(account))
    return [min(pair, key=lambda rest: rest.left) for pair in pairs]
