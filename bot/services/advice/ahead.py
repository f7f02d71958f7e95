"""What is settled about a SIM's plan, and which every look ahead must count."""

from dataclasses import dataclass

from bot.services.advice.cancellation import cancelled_contract
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.contract import contract_of
from engine.account.switching import keeps_contract
from engine.advice.ahead import Ahead
from engine.tariffs.model import Product
from engine.times import NEVER


@dataclass(frozen=True)
class Planned:
    plan: str
    day: int


PLANNED: Kept[Planned | None] = Kept("planned switch", Planned | None, None)


def ahead_of(sim: Sim) -> Ahead:
    """A contract that is left without notice is taken to end as early as it can."""
    account, planned, cancelled = sim.account, PLANNED.get(sim), cancelled_contract(sim)
    ends = max(cancelled.ends, account.now + 1) if cancelled else NEVER
    plan = account.catalog.offered(planned.plan) if planned and account.held else None
    if not (planned and plan) or account.holding(plan.id):
        return Ahead(ends)
    starts = max(planned.day, account.now + 1)
    is_move = bool(cancelled) or not keeps_contract(account.plan.product, plan)
    if is_move and not cancelled:
        contract = contract_of(account)
        ends = max(starts, contract.ends if contract else 0)
    return Ahead(ends, plan, starts, is_move)


def is_replaced_by(sim: Sim, product: Product, time: int) -> bool:
    """Whether this is the plan, and is cancelled or changed by then, so that it does not renew."""
    planned, cancelled = PLANNED.get(sim), cancelled_contract(sim)
    if not (planned or cancelled) or not product.is_plan or not sim.account.holding(product.id):
        return False
    if cancelled:
        return cancelled.ends <= time
    return bool(planned and sim.account.prepaid and planned.day <= time)
