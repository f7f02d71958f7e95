"""How long a user's balance lasts, with or without a top-up that they plan."""

from dataclasses import dataclass

from bot.services.advice import estimates
from bot.services.advice.ahead import ahead_of
from bot.services.advice.estimates import Estimate
from bot.services.advice.usual import QUICK_FACTS_MAX, Usual, usual
from bot.services.ledger.sim import Sim
from engine.account.warnings import auto_topup_product
from engine.advice.ahead import Ahead
from engine.advice.forecast import Forecast, forecast
from engine.advice.usage.log import Log
from engine.times import YEAR, add_days


@dataclass(frozen=True)
class Outlook:
    forecast: Forecast
    planned: int
    # It may lie up to a year beyond the forecast's end.
    runs_out: int | None
    usage: Usual
    # The part of the usage that was carried on.
    log: Log
    has_auto_topup: bool
    # If there is one, it stands for both the balance and the usage.
    estimate: Estimate | None
    # If the money runs out on a fee: what that fee lacks.
    lacks: int
    ahead: Ahead
    now: int

    @property
    def top_up_by(self) -> int:
        """The day before the money runs out, or today."""
        return max(self.now, add_days(self.runs_out or 0, -1))


def outlook(sim: Sim, until: int, planned: int = 0) -> Outlook:
    """The planned top-up lasts until `until` if `forecast.top_up` is 0."""
    account, usage, estimate = sim.account, usual(sim), estimates.balance(sim)
    log, ahead = usage.everyday, ahead_of(sim)
    pace = estimate.drain if estimate else log
    found = far = forecast(account, pace, until, ahead=ahead, top_up=planned)
    if account.prepaid and account.balance_known and not found.runs_out:
        far = forecast(account, pace, until + YEAR, ahead=ahead, top_up=planned, stop_when_out=True)
    is_automatic = bool(auto_topup_product(account))
    lacks = 0
    if far.runs_out and not is_automatic:
        then = forecast(account, pace, far.runs_out + 1, ahead=ahead, top_up=planned)
        lacks = then.top_up if any(fee.time == far.runs_out for fee in then.fees) else 0
    ends, now = far.runs_out, account.now
    return Outlook(found, planned, ends, usage, log, is_automatic, estimate, lacks, ahead, now)


def missing_for_switch(sim: Sim) -> int:
    """What the balance will lack for the first fee of a planned change with the same provider."""
    account, ahead = sim.account, ahead_of(sim)
    if not (ahead.plan and account.can_run_short) or ahead.is_move or auto_topup_product(account):
        return 0
    estimate = estimates.balance(sim)
    pace = estimate.drain if estimate else usual(sim, QUICK_FACTS_MAX).everyday
    return forecast(account, pace, ahead.starts, ahead=ahead).top_up
