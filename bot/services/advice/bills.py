"""What a usual month comes to, on a contract or a card."""

from dataclasses import dataclass

from bot.services.advice.statement import statement_of
from bot.services.advice.usual import QUICK_FACTS_MAX, Usual, usual
from bot.services.estimating import estimates, usage_cost
from bot.services.ledger.sim import Sim
from bot.services.sims.overview import fees_per_month
from engine.account.state import USAGE_POSTINGS
from engine.advice.forecast import forecast
from engine.advice.usage.log import Log
from engine.times import add_months


@dataclass(frozen=True)
class UsualBill:
    fees: int
    usage_cost: int
    # Some of the usage has no price, so that the bill is higher.
    has_gaps: bool
    usage: Usual
    log: Log
    # If there is one, the usage is its pace.
    estimate: estimates.MoneyEstimate | None = None

    @property
    def total(self) -> int:
        return self.fees + self.usage_cost


def usual_bill(sim: Sim) -> UsualBill:
    """The fees of an average month, and 30 days of the usual usage."""
    account, usage, money = sim.account, usual(sim, QUICK_FACTS_MAX), estimates.balance(sim)
    log, fees = usage.everyday, fees_per_month(account)
    if not account.prepaid and account.plan.product.minimum_spend:
        # What is charged towards the minimum depends on the usage.
        month = forecast(account, log, add_months(account.now, 1))
        fees = sum(fee.cost for fee in month.fees if fee.kind not in USAGE_POSTINGS)
    if money:
        return UsualBill(fees, money.pace.per_month, money.drain.has_gaps, usage, log, money)
    cost = usage_cost.of(account, log)
    return UsualBill(fees, cost.per_month, cost.has_gaps, usage, log)


def bill_beyond_entries(sim: Sim) -> UsualBill | None:
    """The usual bill, if stated usage makes it higher than the entries can show."""
    said = statement_of(sim)
    if sim.account.prepaid or not (said.minutes or said.sms or said.kb or said.abroad):
        return None
    bill = usual_bill(sim)
    return bill if bill.usage_cost or bill.has_gaps else None
