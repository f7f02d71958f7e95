"""What a usual month comes to, on a contract or a card."""

from dataclasses import dataclass

from bot.services.advice.statement import statement_of
from bot.services.advice.usual import QUICK_FACTS_MAX, Usual, usual
from bot.services.estimating import estimates, usage_cost
from bot.services.ledger.sim import Sim
from bot.services.sims.overview import fees_per_month
from engine.account.state import USAGE_POSTINGS
from engine.advice.forecast import forecast
from engine.advice.usage.log import MONTH_DAYS, Log
from engine.money import CENT, round_half_up
from engine.times import add_months


@dataclass(frozen=True)
class UsualBill:
    fees: int
    use_in_30_days: int
    # Some of the usage has no price, so that the bill is higher.
    has_gaps: bool
    usage: Usual
    log: Log
    # If there is one, the usage is its pace.
    estimate: estimates.MoneyEstimate | None
    # Fees that come every so many days are turned into a twelfth of a year, and so is the use.
    is_twelfth: bool

    @property
    def usage_cost(self) -> int:
        twelfth = round_half_up(self.use_in_30_days * 365 // (12 * MONTH_DAYS), CENT)
        return twelfth if self.is_twelfth else self.use_in_30_days

    @property
    def total(self) -> int:
        return self.fees + self.usage_cost


def usual_bill(sim: Sim) -> UsualBill:
    """The fees and the usual usage of an average month."""
    account, usage, money = sim.account, usual(sim, QUICK_FACTS_MAX), estimates.balance(sim)
    log, fees = usage.everyday, fees_per_month(account)
    if not account.prepaid and account.plan.product.minimum_spend:
        # What is charged towards the minimum depends on the usage.
        month = forecast(account, log, add_months(account.now, 1))
        fees = sum(fee.cost for fee in month.fees if fee.kind not in USAGE_POSTINGS)
    cost = money.drain if money else usage_cost.of(account, log)
    per_month = money.pace.per_month if money else cost.per_month
    cycle = account.plan.cycle
    is_twelfth = bool(fees and cycle and cycle.unit != "months")
    return UsualBill(fees, per_month, cost.has_gaps, usage, log, money, is_twelfth)


def bill_beyond_entries(sim: Sim) -> UsualBill | None:
    """The usual bill, if stated usage makes it higher than the entries can show."""
    said = statement_of(sim)
    if sim.account.prepaid or not (said.minutes or said.sms or said.kb or said.abroad):
        return None
    bill = usual_bill(sim)
    return bill if bill.usage_cost or bill.has_gaps else None
