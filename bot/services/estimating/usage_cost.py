"""What a usage costs beside the fees. Estimates and every monthly figure take it from here."""

from typing import NamedTuple

from engine.account.state import USAGE_POSTINGS, Account
from engine.account.subscription import Subscription
from engine.advice.estimate import Included
from engine.advice.forecast import Forecast, forecast
from engine.advice.usage.log import MONTH_DAYS, Log
from engine.advice.usage.pace import continued
from engine.money import CENT, round_half_up
from engine.tariffs.quantities import Measure
from engine.times import DAY

_MONTH = MONTH_DAYS * DAY
# So many that no single renewal decides the cost.
_PRICED_MONTHS = 3


class UsageCost(NamedTuple):
    # Of 30 days, before anything `included` comes off.
    gross: int
    # Some of the usage has no price.
    has_gaps: bool
    included: Included | None = None

    @property
    def per_month(self) -> int:
        free = self.included.per_month if self.included else 0
        return round_half_up(max(0, self.gross - free), CENT)


def with_minutes(account: Account) -> Subscription | None:
    """The plan or option that includes so many minutes or messages a period."""
    for held in account.held:
        measures = {each.size.measure for each in held.product.allowances.values()}
        if held.cycle and measures - {Measure.KB}:
            return held
    return None


def of(account: Account, log: Log) -> UsageCost:
    if beyond := _beyond_included(account.unused_copy(), log):
        return beyond
    ahead = forecast(account.unused_copy(), log, account.now + _PRICED_MONTHS * _MONTH)
    return UsageCost(round_half_up(_cost(ahead) // _PRICED_MONTHS, CENT), ahead.has_gaps)


def _beyond_included(unused: Account, log: Log) -> UsageCost | None:
    """If the usage is free at the start of a period, and costs once the allowance is gone."""
    if not ((held := with_minutes(unused)) and held.cycle):
        return None
    # A period of weeks holds whole weekly calls, and one of months the usage as it was stated.
    months = round(held.cycle.mean_seconds / _MONTH) if held.cycle.unit == "months" else 0
    seconds = months * _MONTH or held.cycle.mean_seconds
    held.end = unused.now + seconds + 1
    log = Log(continued(log, unused.now, held.end - 1), unused.now, held.end - 1)
    once = forecast(unused, log, log.end)
    if not once.usage_cost:
        return None if _cost(once) else UsageCost(0, once.has_gaps)
    if once.first_use <= unused.now + 2 * DAY:
        return None
    # A second round of the usage finds the allowance empty, and so shows its full price.
    gross = _cost(forecast(unused, log.doubled(), log.end)) - _cost(once)
    included = Included(max(0, gross - _cost(once)), held.anchor, held.cycle)
    return UsageCost(gross * _MONTH // seconds, once.has_gaps, included)


def _cost(ahead: Forecast) -> int:
    return ahead.usage_cost + sum(fee.cost for fee in ahead.fees if fee.kind in USAGE_POSTINGS)
