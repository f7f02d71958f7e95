"""When a contract can end, by when notice is due, and what it costs until then.

Contracts count in calendar days, as the law does (§§ 187 and 188 BGB), and not in instants.
"""

from datetime import date, timedelta
from typing import NamedTuple

from engine.account import booking, debits
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.money import round_half_up
from engine.times import Span, local, midnight

# The longest notice once the first term is over (§ 56 (3) TKG). It is also assumed for a plan
# that names none.
LEGAL_NOTICE = Span(1, "months")
TERM_MONTHS_MAX = 24  # § 56 (1) TKG
_ONE_DAY = timedelta(days=1)


class Contract(NamedTuple):
    """A plan that has to be cancelled, as seen on one day. Every date is included."""

    start: date
    # False if the start is only the day on which the plan was entered.
    start_known: bool
    # The last day of the minimum term, if the plan has one.
    term_end: date | None
    notice: Span
    notice_assumed: bool
    # Notice that arrives by the first date ends the contract on the second.
    notice_by: date
    last_day: date
    # Notice has been given, so `last_day` is the day on which it does end.
    is_cancelled: bool = False
    # False if nobody has said whether there is a minimum term.
    term_known: bool = True

    @property
    def is_dated(self) -> bool:
        """Whether its end is known. If not, no answer may give that day or a sum until then."""
        return self.is_cancelled or (self.term_known and (self.start_known or not self.term_end))

    @property
    def ends(self) -> int:
        """The first moment without the contract."""
        return midnight(self.last_day + _ONE_DAY)

    @property
    def ends_with_term(self) -> bool:
        return self.last_day == self.term_end


class Payment(NamedTuple):
    """One period's fee and minimum spend. Both days are included."""

    first: date
    last: date
    cost: int
    # The contract ends within the period, which is charged for its days only.
    partial: bool


class Payments(NamedTuple):
    # The running period, or the last one once the contract is over. None without periods.
    running: Payment | None = None
    coming: tuple[Payment, ...] = ()
    # What the running bill stands at, with all that has been entered; 0 for a prepaid plan.
    billed: int = 0
    # Nobody has named the day on which a period begins.
    is_guessed: bool = False
    # A phone's instalment that the last fee holds only in part, though it may be due in full.
    instalment: int = 0

    @property
    def final(self) -> Payment | None:
        return self.coming[-1] if self.coming else self.running

    @property
    def periods(self) -> int:
        return len(self.coming)

    @property
    def cost(self) -> int:
        return sum(payment.cost for payment in self.coming)

    @property
    def total(self) -> int:
        return self.cost + (self.running.cost if self.running else 0)

    @property
    def partial(self) -> bool:
        return any(payment.partial for payment in self.coming)

    @property
    def with_running(self) -> int | None:
        return self.cost + self.billed if self.billed > 0 else None


def contract_of(account: Account) -> Contract | None:
    """The plan's contract, with its cancellation. None if no plan binds the user."""
    contract = if_cancelled_today(account) if account.held else None
    if not (contract and account.plan.cancelled):
        return contract
    return contract._replace(last_day=local(account.plan.ends - 1).date(), is_cancelled=True)


def if_cancelled_today(account: Account) -> Contract | None:
    """None for a prepaid plan without a term, which binds nobody."""
    held, term = account.plan, account.plan.product.term
    if not (held.product.postpaid or term):
        return None
    start = local(held.contract_start or held.booked).date()
    term_end = _last_day(start, term.minimum) if term and term.minimum else None
    stated = term.notice if term else None
    notice = stated or LEGAL_NOTICE
    today = local(account.now).date()
    if term and (term.renews or not term.minimum):
        notice_by, last_day = _by_periods(held, account.now)
    elif term_end and today <= _deadline(term_end, notice):
        notice_by, last_day = _deadline(term_end, notice), term_end
    else:
        # Whoever has missed a longer notice can give the legal one when the term is over.
        longer = notice.mean_seconds > LEGAL_NOTICE.mean_seconds
        given = max(today, term_end) if term_end and longer else today
        notice = LEGAL_NOTICE if longer else notice
        notice_by, last_day = given, _after(given, notice)
    dates = start, bool(held.contract_start), term_end, notice, not stated, notice_by, last_day
    return Contract(*dates, term_known=not lacks_term(account))


def lacks_term(account: Account) -> bool:
    """Whether the user has described a contract, and not said whether it has a minimum term."""
    offer = account.catalog.offer_of(account.plan.product.id) if account.held else None
    if not offer or not offer.postpaid or offer.market_id:
        return False
    return offer.term_months is None and offer.notice_months is None


def cancelled_contract(account: Account) -> Contract | None:
    contract = contract_of(account)
    return contract if contract and contract.is_cancelled else None


def payments(account: Account, contract: Contract) -> Payments:
    """The bills until the contract's last day, from renewing a copy of the plan as time would."""
    account = account.copy()
    account.unlimited, account.keeps_notices = True, False
    held = account.plan
    if not held.cycle:
        return Payments()
    if not held.in_force:
        debits.retry(account, held, scheduled=False)
    if held.follows_start:
        held.anchor_at(held.contract_start, account.now)
    billed = account.running_bill + held.end_at(contract.ends)
    if held.start >= contract.ends:
        index = held.index
        held.anchor_at(held.anchor, contract.ends - 1)
        held.periods_paid -= index - held.index
    running, coming = _payment(held), []
    while held.end < contract.ends:
        account.now = held.end
        debits.renew(account, held)
        coming.append(_payment(held))
    billed = 0 if account.prepaid else billed
    is_settled = held.phone_paid or held.start < held.instalments_end
    instalment = 0 if is_settled else held.product.instalment
    return Payments(running, tuple(coming), billed, held.renewal_guessed, instalment)


def _payment(held: Subscription) -> Payment:
    cost = held.period_fee() + held.billed(held.product.minimum_spend, held.share)
    first, following = local(held.start).date(), local(min(held.end, held.ends)).date()
    last = following - _ONE_DAY
    return Payment(first, last, round_half_up(cost), held.share_before_end(1) < 1)


def notice_to_end_before(contract: Contract, day: date) -> date | None:
    """The last day for notice that ends the contract before `day`; None if that has passed."""
    if contract.last_day >= day:
        return None
    return max(contract.notice_by, _deadline(day - _ONE_DAY, contract.notice))


def _by_periods(held: Subscription, now: int) -> tuple[date, date]:
    """The deadline and the last day of a plan that can only end with one of its periods."""
    moments = booking.last_notice_day(held, now), booking.earliest_end(held, now)
    notice_by, last_day = (max(local(now).date(), local(m).date() - _ONE_DAY) for m in moments)
    return notice_by, last_day


def _after(day: date, span: Span, times: int = 1) -> date:
    return local(span.after(midnight(day), times)).date()


def _last_day(start: date, span: Span) -> date:
    """The day before the start's date comes round; in a month without that date, its last day."""
    end = _after(start, span)
    return end if span.unit == "months" and end.day != start.day else end - _ONE_DAY


def _deadline(last_day: date, notice: Span) -> date:
    """The latest day from which the notice runs out by `last_day`."""
    day = _after(last_day, notice, -1)
    while _after(day + _ONE_DAY, notice) <= last_day:
        day += _ONE_DAY
    return day
