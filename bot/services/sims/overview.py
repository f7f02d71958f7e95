"""What a list of SIMs shows: each one's next fee, and what it costs in a month."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, pairwise
from typing import NamedTuple

from bot.services.advice.ahead import ahead_of, at_the_switch, debits_due
from bot.services.estimating import estimates
from bot.services.estimating.estimates import MoneyEstimate
from bot.services.estimating.outlook import outlook
from bot.services.ledger import history
from bot.services.ledger.replaying import replay_or_restart
from bot.services.ledger.sim import Sim
from engine.account.state import USAGE_POSTINGS, Account
from engine.account.subscription import Subscription
from engine.account.warnings import renews_for_money
from engine.money import CENT, round_half_up
from engine.tariffs.model import Price
from engine.times import DAY, NEVER, Span, day_number, local, midnight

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
    # What the balance is short of them.
    lacks: int
    # Recurring fees and minimum spend in an average month.
    per_month: int
    # What logged usage and passes have cost in the last 30 days.
    recent_usage: int
    estimate: MoneyEstimate | None = None
    # For a prepaid balance that will run out.
    top_up_by: int | None = None
    # What the debit lacks on which it runs out.
    debit_lacks: int = 0


def overview(sim: Sim) -> Overview:
    account = sim.account
    if not account.held:
        return Overview(sim, None, 0, 0, 0, 0)
    since = account.now - _RECENT_SECONDS
    usage = replay_or_restart(sim, since - 1, _usage, since)
    is_watched = account.prepaid and account.balance_known and len(sim.household.sims) > 1
    ahead = outlook(sim, account.now + _RECENT_SECONDS) if is_watched else None
    short = (ahead.top_up_by, ahead.lacks) if ahead and ahead.runs_out else ()
    fee, estimate = _next_fee(sim), estimates.balance(sim)
    return Overview(
        sim, fee, *estimates.unpaid(sim), fees_from(sim, None, 1), usage, estimate, *short
    )


def fees_per_month(account: Account, months: int = 1) -> int:
    """At the prices of the next debits."""
    return round_half_up(months * _per_month(account, account.now + 1), CENT)


def fees_from(sim: Sim, day: int | None, months: int) -> int:
    """The fees of `months` after all known changes up to `day`, or else at today's prices."""
    ahead, today = ahead_of(sim), day_number(day or sim.account.now)
    new = at_the_switch(sim) if day and ahead.plan and day_number(ahead.starts) <= today else None
    has_ended = day and ahead.ends != NEVER and day_number(ahead.ends) <= today
    # A contract that outlasts a move to another provider is paid beside the new plan.
    old = None if has_ended or (new and not ahead.is_move) else sim.account
    fees = sum(_per_month(account, day or 0) for account in (old, new) if account)
    return round_half_up(months * fees, CENT)


def coming_fees(sims: list[Sim], after: int | None, months: int) -> list[Fee]:
    """The next days on which a switch, an end or a new price changes the sum, with that sum."""
    days = {midnight(local(day).date()) for sim in sims for day in _changes(sim) if day != NEVER}
    coming = [day for day in sorted(days) if day > (after or sims[0].now)]
    sums = [Fee(day or 0, sum(fees_from(s, day, months) for s in sims)) for day in (after, *coming)]
    return [new for old, new in pairwise(sums) if new.amount != old.amount]


def _changes(sim: Sim) -> Iterator[int]:
    ahead = ahead_of(sim)
    yield from (ahead.ends, ahead.starts if ahead.plan else NEVER)
    for account in filter(None, (sim.account, at_the_switch(sim))):
        for held in account.held:
            if held.cycle and held.intro_periods_left >= 0:
                yield held.cycle.after(held.anchor, held.index + 1 + held.intro_periods_left)


def _next_fee(sim: Sim) -> Fee | None:
    due, renewing = debits_due(sim), filter(renews_for_money, sim.account.held)
    fees = [Fee(held.end, fee) for held in renewing if (fee := due[held.product.id])]
    if (ahead := ahead_of(sim)).first_fee:
        fees.append(Fee(ahead.starts, ahead.first_fee))
    if not fees:
        return None
    first = min(fees).time
    return Fee(first, sum(fee.amount for fee in fees if fee.time == first))


def _per_month(account: Account, day: int) -> Fraction:
    """Four weeks are less than a month, so such a fee is paid about thirteen times a year."""
    total = Fraction(0)
    for held in account.held:
        if held.cycle and held.stops == NEVER and held.ends > account.now and not held.given_up:
            prices = _fee_from(held, held.cycle, day), held.product.minimum_spend
            amount = sum(price.amount for price in prices if price)
            total += Fraction(amount * _MONTH_SECONDS, held.cycle.mean_seconds)
    return total


def _fee_from(held: Subscription, cycle: Span, day: int) -> Price | None:
    """That of the first period from `day` on, counting the running one."""
    starts = (cycle.after(held.anchor, held.index + n) for n in count())
    later, start = next(each for each in enumerate(starts) if each[1] >= day)
    return held.product.fee_of_period(max(held.periods_paid - 1, 0) + later, start)


def _usage(sim: Sim, since: int) -> int:
    lines = history.lines(sim, since)
    return sum(
        line.cost for line in lines if not line.posting or line.posting.kind in USAGE_POSTINGS
    )
