"""What a list of SIMs shows: each one's next fee, and what it costs in a month."""

from fractions import Fraction
from typing import NamedTuple

from bot.services.advice import estimates, told_bills
from bot.services.advice.ahead import ahead_of, at_the_switch, debits_due
from bot.services.advice.estimates import MoneyEstimate
from bot.services.advice.outlook import Outlook, outlook
from bot.services.ledger import history
from bot.services.ledger.replaying import replay_or_restart
from bot.services.ledger.sim import Sim
from bot.services.questions import past
from bot.words import Period, Usage
from engine.account.debits import amount_due
from engine.account.state import USAGE_POSTINGS, Account
from engine.account.subscription import Standing
from engine.account.warnings import renews_for_money
from engine.advice.ahead import Ahead, Future
from engine.advice.forecast import rehearsal
from engine.money import CENT, round_half_up
from engine.times import DAY, NEVER, Span

_MONTH_SECONDS = Span(1, "months").mean_seconds
_RECENT_SECONDS = 30 * DAY


class Fee(NamedTuple):
    time: int
    amount: int


class Overview(NamedTuple):
    sim: Sim
    next_fee: Fee | None
    # Fees that are waiting for a top-up.
    unpaid: int
    # Recurring fees and minimum spend in an average month.
    per_month: int
    # What logged usage and passes have cost in the last 30 days.
    recent_usage: int
    estimate: MoneyEstimate | None = None
    # When a prepaid balance no longer covers what is due.
    runs_out: int | None = None
    top_up_by: int | None = None

    @property
    def lacks(self) -> int:
        """What the balance is short of the fees that are waiting."""
        left = self.estimate.left if self.estimate else self.sim.account.balance
        return max(self.unpaid - left, 0)

    @property
    def per_year(self) -> int:
        return round_half_up(12 * _per_month(self.sim.account), CENT)


def overview(sim: Sim) -> Overview:
    account = sim.account
    if not account.held:
        return Overview(sim, None, 0, 0, 0)
    waiting = (Standing.UNPAID, Standing.GRACE)
    unpaid = sum(
        amount_due(held, account.now)
        for held in account.held
        if held.status in waiting and not held.given_up
    )
    since = account.now - _RECENT_SECONDS
    usage = replay_or_restart(sim, since - 1, _usage, since)
    is_watched = account.prepaid and account.balance_known and len(sim.household.sims) > 1
    ahead = outlook(sim, account.now + _RECENT_SECONDS) if is_watched else None
    short = (ahead.runs_out, max(ahead.top_up_by, account.now)) if ahead and ahead.runs_out else ()
    fee, estimate = _next_fee(sim), estimates.balance(sim)
    return Overview(sim, fee, unpaid, fees_per_month(account), usage, estimate, *short)


def fees_per_month(account: Account, months: int = 1) -> int:
    return round_half_up(months * _per_month(account), CENT)


def fees_from(sim: Sim, day: int, months: int) -> int:
    """The fees of `months` after the changes of plan and price, and the ends, up to `day`."""
    account, ahead = sim.account, ahead_of(sim)
    if ahead.plan and ahead.starts <= day:
        account = at_the_switch(sim) or account
    elif ahead.ends <= day:
        return 0
    if account.held and not account.prepaid and account.now < day:
        future = Future(rehearsal(account), Ahead(NEVER))
        future.advance(day - 1)
        account = future.in_use
    return fees_per_month(account, months)


def after_switches(sims: list[Sim], months: int) -> tuple[int, int] | None:
    """When the last planned change of plan begins, and what the fees of `months` are then."""
    starts = [ahead.starts for sim in sims if (ahead := ahead_of(sim)).plan]
    if not starts:
        return None
    accounts = (at_the_switch(sim) or sim.account for sim in sims)
    return max(starts), sum(round_half_up(months * _per_month(each), CENT) for each in accounts)


def use_per_month(found: Outlook) -> int:
    """`found` looks one month ahead."""
    return found.estimate.pace.per_month if found.estimate else found.forecast.usage_cost


def needed_per_month(sim: Sim) -> tuple[int, int]:
    """The fees and the usage that a month's top-ups must cover."""
    return fees_per_month(sim.account), use_per_month(
        outlook(sim, sim.account.now + _RECENT_SECONDS)
    )


def spent(sim: Sim, period: Period) -> int:
    """The statement's sum, and what readings and told bills show to have gone without an entry."""
    return replay_or_restart(sim, period.start - 1, _spent, period)


def _spent(sim: Sim, period: Period) -> int:
    unlogged = past.review(sim, period, Usage()).unlogged_money
    unlogged += told_bills.beyond_entries(sim, *period)
    return round_half_up(history.statement(sim, *period).gross + unlogged, CENT)


def _next_fee(sim: Sim) -> Fee | None:
    due, renewing = debits_due(sim), filter(renews_for_money, sim.account.held)
    fees = [Fee(held.end, fee) for held in renewing if (fee := due[held.product.id])]
    if (ahead := ahead_of(sim)).first_fee:
        fees.append(Fee(ahead.starts, ahead.first_fee))
    if not fees:
        return None
    first = min(fees).time
    return Fee(first, sum(fee.amount for fee in fees if fee.time == first))


def _per_month(account: Account) -> Fraction:
    """Four weeks are less than a month, so such a fee is paid about thirteen times a year."""
    total = Fraction(0)
    for held in account.held:
        if held.cycle and held.stops == NEVER and held.ends > account.now and not held.given_up:
            prices = held.next_fee, held.product.minimum_spend
            amount = sum(price.amount for price in prices if price)
            total += Fraction(amount * _MONTH_SECONDS, held.cycle.mean_seconds)
    return total


def _usage(sim: Sim, since: int) -> int:
    lines = history.lines(sim, since)
    return sum(
        line.cost for line in lines if not line.posting or line.posting.kind in USAGE_POSTINGS
    )
