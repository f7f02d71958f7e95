"""What a span of time costs on one SIM: what was spent in it so far, and what is to come."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from bot.chat.steps import leaving, phone
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.estimating import estimates, outlook
from bot.services.questions.past import counted_since, is_narrowed, paid_before_entry, spent
from bot.words import Meaning, Period
from engine.account.state import Posting
from engine.advice.ahead import Ahead
from engine.advice.estimate import NO_USE
from engine.advice.forecast import forecast
from engine.times import YEAR, month_start

_YEARS_MAX, _LISTED_MAX = 3, 4


class SpanCost(NamedTuple):
    so_far: int
    # The estimated use until now that is not entered, and the usual use from now on.
    usage: int
    fees: list[Posting]
    # What a switch changes about the bill before the span. It is no part of the total.
    earlier: list[Posting]
    for_phone: int
    instalments: phone.Instalments | None
    has_gaps: bool
    # The ledger's first day, if the span begins before it.
    since: int | None
    is_in_doubt: bool  # it holds a debit that has probably failed

    @property
    def total(self) -> int:
        return self.so_far + self.usage + self.for_phone + sum(fee.cost for fee in self.fees)

    @property
    def debits(self) -> list[tuple[Posting, int]]:
        """Each fee with how often it comes. A few are listed one by one."""
        if len(self.fees) <= _LISTED_MAX:
            return [(fee, 1) for fee in self.fees]
        alike = Counter(fee._replace(time=0) for fee in self.fees)
        return [(next(f for f in self.fees if f[1:] == fee[1:]), n) for fee, n in alike.items()]


def span_ahead(turn: Turn, meaning: Meaning) -> Period | None:
    """The span of a question about spending, if days to come are to be counted."""
    period = meaning.period
    if not period or is_narrowed(meaning.usage) or meaning.kinds or meaning.doubts:
        return None
    if period.end > turn.now + _YEARS_MAX * YEAR:
        raise turn.stop("coming.too_far", years=_YEARS_MAX)
    return period if (period.end if meaning.looks_ahead else period.start) > turn.now + 1 else None


def cost_in(turn: Turn, period: Period) -> SpanCost:
    sim, (start, end), use = turn.sim, period, outlook.use_of(turn.sim)
    times = (max(time - 1, turn.account.now) for time in period)
    before, whole = (outlook.look_ahead(sim, time, use) for time in times)
    so_far, usage, since = 0, whole.usage_cost - before.usage_cost, None
    if start <= turn.now:
        past = Period(start, min(end, turn.now + 1))
        paid = (plan.fee.amount for plan in paid_before_entry(sim, past) if plan.fee)
        so_far, since = spent(sim, past) + sum(paid), counted_since(sim, period)
        usage += estimates.spent_in(sim, *past)
    # A fee that waits for money has not been spent.
    coming = whole.fees if end > turn.now + 1 else ()
    fees = [fee for fee in (*coming, *_of_left_contract(turn, end)) if start <= fee.time < end]
    earlier = [fee for fee in fees if _corrects_earlier_bill(turn, fee, start)]
    fees, owed = [fee for fee in fees if fee not in earlier], phone.instalments(turn)
    for_phone = owed.amount * len(owed.alone(start, end)) if owed else 0
    doubt = estimates.may_be_unpaid(sim) and start <= turn.account.plan.start < end
    return SpanCost(so_far, usage, fees, earlier, for_phone, owed, whole.has_gaps, since, doubt)


def show(turn: Turn, period: Period) -> None:
    ahead, buttons = ahead_of(turn.sim), [turn.button("forecast.forecast", "forecast")]
    # A month's name alone says which is meant only within the coming year.
    is_month = period in pairwise(month_start(turn.now, count) for count in range(12))
    changes = ahead if ahead.first < period.end else None
    values = {"cost": cost_in(turn, period), "ahead": changes, "account": turn.account}
    turn.say("coming.span", buttons, period=period, is_month=is_month, **values)


def _of_left_contract(turn: Turn, end: int) -> list[Posting]:
    """Outside a term, the contract may have been cancelled long ago."""
    left = leaving.left_contract(turn)
    if not (left and (left.contract.is_cancelled or left.contract.ends_with_term)):
        return []
    ends = Ahead(max(left.contract.ends, turn.now))
    return list(forecast(left.account, NO_USE, max(end - 1, turn.now), ahead=ends).fees)


def _corrects_earlier_bill(turn: Turn, fee: Posting, start: int) -> bool:
    account, ahead, held = turn.account, ahead_of(turn.sim), turn.account.plan.copy()
    held.anchor_at(held.anchor, fee.time)
    is_change = fee.time == ahead.starts and not (ahead.is_move or account.prepaid)
    return is_change and fee.share != 1 and held.start < start
