"""How long a user's balance lasts. Every answer and warning about that comes from here."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from bot.services.advice import standing
from bot.services.advice.ahead import ahead_of, debits_due
from bot.services.advice.statement import ABSENCES
from bot.services.advice.usual import QUICK_FACTS_MAX, Usual, usual
from bot.services.estimating import estimates, spending
from bot.services.estimating.estimates import MoneyEstimate
from bot.services.estimating.minutes_left import after_stated_calls
from bot.services.ledger.sim import Sim
from engine.account.subscription import Subscription
from engine.account.warnings import auto_topup_product, missing_for, renews_for_money
from engine.advice.ahead import Ahead
from engine.advice.estimate import Spend
from engine.advice.forecast import Forecast, forecast
from engine.advice.usage.log import Log
from engine.money import as_lacking, as_vouchers
from engine.tariffs.model import Product
from engine.times import YEAR, add_days

# One day short of four weeks, so that it holds one debit and not two.
_ADVICE_DAYS = 27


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
    estimate: MoneyEstimate | None
    # If the money runs out on a fee: what that fee lacks.
    lacks: int
    ahead: Ahead
    now: int
    top_up_by: int

    @property
    def last_day(self) -> int:
        return last_day(self.runs_out or 0, self.now)

    @property
    def reaches_move(self) -> bool:
        return self.forecast.until >= self.ahead.leaves - 1


class Debit(NamedTuple):
    time: int
    # The use until then, and what the balance lacks for both; below 0 by what is left.
    use: int
    missing: int
    # The day by which to top up, if something is missing.
    by: int


class Advice(NamedTuple):
    """What to top up, by when (None for today), and the last day that this pays for."""

    amount: int
    by: int | None
    lasts: int | None
    # Then the amount is exact, and otherwise it is rounded up to vouchers.
    is_leaving: bool


def last_day(runs_out: int, now: int) -> int:
    """The day that money lasts until, which is the one before something cannot be paid."""
    return max(now, add_days(runs_out, -1))


def advice(sim: Sim, money: MoneyEstimate) -> Advice:
    """Enough for four weeks after the money would end, or until the card is left."""
    now, use = sim.account.now, money.drain
    ends = runs_out(sim, now + YEAR, use) or now
    until = add_days(ends, _ADVICE_DAYS)
    needed, is_leaving = max(1, look_ahead(sim, until, use).top_up), ahead_of(sim).leaves <= until
    amount = as_lacking(needed) if is_leaving else as_vouchers(needed)
    by, then = deadline(sim, ends), runs_out(sim, now + YEAR, use, amount)
    lasts = last_day(then, now) if then else None
    return Advice(amount, by if by > now else None, lasts, is_leaving)


def deadline(sim: Sim, runs_out: int) -> int:
    """The day before the money runs out, or before a trip that would make it hard to top up."""
    day, now = add_days(runs_out, -1), sim.account.now
    trips = (start for start, end, _ in ABSENCES.get(sim) if now < start <= day < end)
    return max(now, add_days(min(trips, default=runs_out), -1))


def use_of(sim: Sim) -> Spend | Log:
    """The use to come: that of the estimate, if there is one."""
    money = estimates.balance(sim)
    return money.drain if money else _without_estimate(sim, usual(sim, QUICK_FACTS_MAX))


def _without_estimate(sim: Sim, usage: Usual) -> Spend | Log:
    """A weekly call falls on its day here too. Only single records count to a minimum spend."""
    is_plain = not (usage.is_logged or sim.account.plan.product.minimum_spend)
    stated = spending.as_stated(sim, sim.account.now)
    is_weekly = stated.leg_at(sim.account.now).weekday is not None
    return stated if is_plain and is_weekly and not sim.account.prepaid else usage.everyday


def look_ahead(sim: Sim, until: int, use: Spend | Log | None = None, top_up: int = 0) -> Forecast:
    """The forecast, with all that is known of the SIM's use and of its future."""
    account, use = after_stated_calls(sim), use or use_of(sim)
    return forecast(account, use, until, ahead=ahead_of(sim), top_up=top_up)


def runs_out(sim: Sim, until: int, use: Spend | Log, top_up: int = 0) -> int | None:
    account, ahead = after_stated_calls(sim), ahead_of(sim)
    return forecast(account, use, until, ahead=ahead, top_up=top_up, stop_when_out=True).runs_out


def debit_lacks(sim: Sim, time: int | None, use: Spend | Log, top_up: int = 0) -> int:
    """What is missing if the money runs out on a fee at this time, and otherwise 0."""
    if not time or auto_topup_product(sim.account):
        return 0
    then = look_ahead(sim, time + 1, use, top_up)
    return then.top_up if any(fee.time == time for fee in then.fees) else 0


def missing_by_entries(sim: Sim, renewing: Subscription) -> int:
    """What a renewal lacks without any further use. Only this counts automatic top-ups."""
    return missing_for(sim.account, renewing) - standing.sum_until(sim, renewing.end)


def next_debits(sim: Sim, held: Iterable[Subscription]) -> list[tuple[int, Product]]:
    """When this balance next pays for each of these, and for a plan that takes over; in order."""
    if not sim.account.can_run_short:
        return []
    ahead, due = ahead_of(sim), debits_due(sim)
    debits = [(h.end, h.product) for h in held if renews_for_money(h) and due[h.product.id]]
    if ahead.plan and ahead.first_fee:
        debits.append((ahead.starts, ahead.plan))
    return sorted((each for each in debits if each[0] < ahead.leaves), key=lambda each: each[0])


def debit_at(sim: Sim, time: int, product: Product, use: Spend | None = None) -> Debit:
    held = sim.account.holding(product.id)
    if held and auto_topup_product(sim.account):
        return Debit(time, 0, missing_by_entries(sim, held), deadline(sim, time))
    found = look_ahead(sim, time, use)
    return Debit(time, found.usage_cost, found.missing, deadline(sim, found.runs_out or time))


def until_debit(sim: Sim, held: Iterable[Subscription]) -> Debit | None:
    """The first renewal among these, or the first fee of the plan that takes their place."""
    debits = next_debits(sim, held)
    return debit_at(sim, *debits[0]) if debits else None


def outlook(sim: Sim, until: int, planned: int = 0) -> Outlook:
    """The planned top-up lasts until `until` if `forecast.top_up` is 0."""
    account, usage, estimate = sim.account, usual(sim), estimates.balance(sim)
    log, ahead = usage.everyday, ahead_of(sim)
    use = estimate.drain if estimate else _without_estimate(sim, usage)
    found = look_ahead(sim, until, use, planned)
    ends = found.runs_out
    if account.can_run_short and not ends:
        ends = runs_out(sim, until + YEAR, use, planned)
    is_automatic, lacks = bool(auto_topup_product(account)), debit_lacks(sim, ends, use, planned)
    times = account.now, deadline(sim, ends or account.now)
    return Outlook(found, planned, ends, usage, log, is_automatic, estimate, lacks, ahead, *times)
