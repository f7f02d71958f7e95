"""The bills of a contract until its end. Every figure about them is read from this one list."""

from datetime import date
from typing import NamedTuple

from engine.account import debits
from engine.account.contract import Contract
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.money import round_half_up
from engine.times import local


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


def payments(account: Account, contract: Contract) -> Payments:
    """Renew a copy of the plan, as time would, until the contract's last day."""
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
    return Payments(running, tuple(coming), 0 if account.prepaid else billed, held.renewal_guessed)


def _payment(held: Subscription) -> Payment:
    cost = held.period_fee() + held.billed(held.product.minimum_spend, held.share)
    first, following = local(held.start).date(), local(min(held.end, held.ends)).date()
    last = date.fromordinal(following.toordinal() - 1)
    return Payment(first, last, round_half_up(cost), held.share_before_end(1) < 1)
