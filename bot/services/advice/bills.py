"""What a month's bill comes to at the usage that a user has stated and does not log."""

from dataclasses import dataclass

from bot.services.advice.statement import statement_of
from bot.services.advice.usual import QUICK_FACTS_MAX, Usual, usual
from bot.services.ledger.sim import Sim
from engine.advice.forecast import forecast
from engine.advice.usage.log import MONTH_DAYS, Log
from engine.times import add_days, add_months


@dataclass(frozen=True)
class UsualBill:
    fees: int
    usage_cost: int
    # Some of the usage has no price, so that the bill is higher.
    has_gaps: bool
    usage: Usual
    log: Log

    @property
    def total(self) -> int:
        return self.fees + self.usage_cost


def usual_bill(sim: Sim) -> UsualBill:
    """The fees of the coming month, and 30 days of the usual usage."""
    account, usage = sim.account, usual(sim, QUICK_FACTS_MAX)
    log = usage.everyday
    month = forecast(account, log, add_months(account.now, 1))
    days = forecast(account, log, add_days(account.now, MONTH_DAYS))
    return UsualBill(
        sum(fee.cost for fee in month.fees), days.usage_cost, days.has_gaps, usage, log
    )


def bill_beyond_entries(sim: Sim) -> UsualBill | None:
    """The usual bill, if stated usage makes it higher than the entries can show."""
    said = statement_of(sim)
    if sim.account.prepaid or not (said.minutes or said.sms or said.kb or said.abroad):
        return None
    bill = usual_bill(sim)
    return bill if bill.usage_cost or bill.has_gaps else None
