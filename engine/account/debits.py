"""Recurring fees: renewals, failed debits and their retries, and closing a postpaid period."""

from fractions import Fraction

from engine.account.state import Account, NoticeKind, Posting, PostingKind
from engine.account.subscription import Standing, Subscription
from engine.money import CENT, Exact, from_euros, round_half_up
from engine.tariffs.model import Product
from engine.tariffs.schema import Retry
from engine.times import NEVER, add_days, started_days

_DEFAULT_RETRY = Retry.model_construct()


def policy(held: Subscription) -> Retry:
    return held.product.retry or _DEFAULT_RETRY


def first_debit(account: Account, held: Subscription) -> None:
    if not _pay(account, held, held.share):
        _fail(account, held, policy(held).first_attempts)


def renew(account: Account, held: Subscription) -> None:
    """At the end of a period."""
    if held is account.plan:
        close_period(account, held, held.share)
        account.open_bill()
    elif account.plan.ends <= account.now:
        remove(account, held)
        return
    was_paid = held.status == Standing.PAID
    held.next_period()
    if not was_paid:
        retry(account, held, scheduled=True)
    elif _pay(account, held, 1):
        if (cost := held.period_fee()) and not held.renewal_guessed:
            account.notify(NoticeKind.RENEWED, held.product, round_half_up(cost), held.end)
    elif grace_days := policy(held).grace_days:
        held.status, held.retry_at = Standing.GRACE, add_days(account.now, grace_days)
        account.notify(NoticeKind.GRACE, held.product, amount_due(held, account.now), held.retry_at)
    else:
        _fail(account, held, None)


def retry(account: Account, held: Subscription, *, scheduled: bool) -> None:
    """Try a failed debit again: daily, or at once after a top-up, which counts for nothing."""
    now, in_grace = account.now, held.status == Standing.GRACE
    cost = amount_due(held, now)
    if account.covers(cost):
        share = _late_share(held, now)
        if not in_grace:
            if not policy(held).pro_rata:
                held.anchor_at(now, now)
            held.restart_counters()
        _pay(account, held, share, cost)
        account.notify(NoticeKind.RESUMED, held.product, cost, held.end)
    elif scheduled and in_grace:
        _fail(account, held, None)
    elif scheduled:
        _plan_next_attempt(account, held)


def amount_due(held: Subscription, time: int) -> int:
    """What a retry at `time` asks for."""
    full, share = held.next_debit, _late_share(held, time)
    return full if share == 1 else round_half_up(full * share, CENT)


def _late_share(held: Subscription, time: int) -> Exact:
    partial = held.status == Standing.UNPAID and policy(held).pro_rata and held.end != NEVER
    return held.share_left(time) if partial else 1


def _pay(account: Account, held: Subscription, share: Exact, cost: int | None = None) -> bool:
    fee = held.product.fee_of_period(held.periods_paid, held.start)
    if cost is None:
        cost = round_half_up(held.billed_fee(fee, share))
    if not account.covers(cost):
        return False
    part = held.share_before_end(share)
    account.post(Posting(account.now, held.product, PostingKind.PERIOD, cost, fee, part))
    held.status, held.share = Standing.PAID, share
    held.periods_paid += 1
    held.failed, held.retry_at, held.retry_until = 0, NEVER, NEVER
    return True


def _fail(account: Account, held: Subscription, attempts: int | None) -> None:
    now = account.now
    if held.stops != NEVER:
        # The provider does not chase an option that has been cancelled.
        remove(account, held)
        account.notify(NoticeKind.ENDED, held.product)
        return
    held.status, held.failed = Standing.UNPAID, now
    held.retry_until = add_days(now, attempts - 1 if attempts else policy(held).days)
    if not policy(held).pro_rata:
        held.end = NEVER
    account.notify(NoticeKind.FAILED, held.product, amount_due(held, now), held.retry_until)
    _plan_next_attempt(account, held)


def _plan_next_attempt(account: Account, held: Subscription) -> None:
    now = account.now
    if now < held.retry_until:
        days = max(1, started_days(held.failed, now) - 1)
        while add_days(held.failed, days) <= now:
            days += 1
        held.retry_at = add_days(held.failed, days)
        return
    account.notify(NoticeKind.LAPSED, held.product)
    if held is account.plan:
        held.retry_at = held.end = NEVER
    else:
        remove(account, held)


def top_up_automatically(account: Account, product: Product | None) -> bool:
    """Top up if the balance is below the product's threshold, and say whether it was."""
    if not product or not (auto := product.auto_topup) or account.balance >= from_euros(auto.below):
        return False
    # As many top-ups as it takes, so that the outcome does not depend on when we look again.
    amount = from_euros(auto.amount)
    amount *= -((account.balance - from_euros(auto.below)) // amount)
    account.postings.append(Posting(account.now, product, PostingKind.AUTO_TOPUP, -amount))
    account.balance += amount
    account.notify(NoticeKind.AUTO_TOPUP, product, amount)
    return True


def remove(account: Account, held: Subscription) -> None:
    """Drop an option, with all that cannot be had without it."""
    account.held.remove(held)
    drop_dependants(account)


def drop_dependants(account: Account) -> None:
    ids = {held.product.id for held in account.held}
    for held in account.options:
        needs = (held.host,) if held.host else held.product.requires
        if needs and ids.isdisjoint(needs) and held in account.held:
            if held.cycle:
                account.notify(NoticeKind.ENDED, held.product)
            remove(account, held)


def close_period(account: Account, plan: Subscription, share: Exact) -> None:
    """Charge what is missing to the minimum spend, or credit the discount above it."""
    product, share = plan.product, plan.share_before_end(share)
    minimum = product.minimum_spend.amount * share if product.minimum_spend else 0
    if plan.spent < minimum:
        cost = round_half_up(minimum - plan.spent)
        account.post(
            Posting(account.now, product, PostingKind.SHORTFALL, cost, product.minimum_spend, share)
        )
    elif product.discount:
        credit = round_half_up((plan.spent - minimum) * Fraction(product.discount.euros) / 100)
        account.post(Posting(account.now, product, PostingKind.DISCOUNT, -credit, product.discount))
