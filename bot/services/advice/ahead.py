"""What is settled about a SIM's plan, and which every look ahead must count."""

from dataclasses import dataclass

from bot.services.advice import standing, statement
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.contract import cancelled_contract, contract_of
from engine.account.debits import amount_due
from engine.account.fold import step
from engine.account.state import Account
from engine.account.subscription import Standing
from engine.account.switching import keeps_balance, keeps_contract
from engine.advice.ahead import Ahead, Future
from engine.advice.forecast import rehearsal
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.times import NEVER


@dataclass(frozen=True)
class Planned:
    plan: str
    day: int


PLANNED: Kept[Planned | None] = Kept("planned switch", Planned | None, None)


def ahead_of(sim: Sim) -> Ahead:
    pauses = tuple(each for each in statement.pauses(sim) if each[1] > sim.now)
    return _changes(sim)._replace(top_ups=standing.coming(sim), pauses=pauses)


def _changes(sim: Sim) -> Ahead:
    """A contract that is left without notice is taken to end as early as it can."""
    account, planned, contract = sim.account, PLANNED.get(sim), contract_of(sim.account)
    cancelled = contract and contract.is_cancelled
    ends = max(contract.ends, account.now + 1) if contract and cancelled else NEVER
    plan = account.catalog.offered(planned.plan) if planned and account.held else None
    if not (planned and plan) or account.holding(plan.id):
        return Ahead(ends)
    starts = max(planned.day, account.now + 1)
    old = account.plan.product
    is_move = bool(cancelled) or not (keeps_contract(old, plan) or keeps_balance(old, plan))
    if is_move and not cancelled:
        ends = max(starts, contract.ends if contract else 0)
    return Ahead(ends, plan, starts, is_move)


def is_replaced_by(sim: Sim, product: Product, time: int) -> bool:
    """Whether this is the plan, and is cancelled or changed by then, so that it does not renew."""
    planned, cancelled = PLANNED.get(sim), cancelled_contract(sim.account)
    if not (planned or cancelled) or not product.is_plan or not sim.account.holding(product.id):
        return False
    if cancelled:
        return cancelled.ends <= time
    return bool(
        planned
        and planned.day <= time
        and (sim.account.prepaid or is_extended(sim) or planned.day == time)
    )


def is_extended(sim: Sim) -> bool:
    """Whether another plan of the same provider is noted to take the contract's place."""
    plan = ahead_of(sim).plan
    return bool(plan and plan.postpaid and keeps_contract(sim.account.plan.product, plan))


def debits_due(sim: Sim) -> dict[str, int]:
    """The next fee of all that is held, by id; 0 for a plan that is left before it."""
    return {
        held.product.id: amount_due(held, sim.account.now)
        * (held.status != Standing.PAID or not is_replaced_by(sim, held.product, held.end))
        for held in sim.account.held
    }


def at_the_switch(sim: Sim) -> Account | None:
    """The account on the first day of the plan that is noted for later."""
    if not (ahead := ahead_of(sim)).plan:
        return None
    future = Future(rehearsal(sim.account), ahead)
    future.advance(ahead.starts)
    # A period that ends later on that day belongs to the old contract.
    if future.in_use.plan.renews_on_day_of(ahead.starts):
        future.advance(future.in_use.plan.end)
    if ahead.plan.postpaid:
        step(
            future.in_use,
            Record(ahead.starts, Kind.CONTRACT, item=ahead.plan.id, since=ahead.starts),
        )
    return future.in_use if future.in_use.holding(ahead.plan.id) else None
