"""Booking and cancelling options."""

from engine.account import debits
from engine.account.state import Account, Posting, PostingKind
from engine.account.subscription import ONE_OFFS, Standing, Subscription
from engine.money import round_half_up
from engine.rating.charge import DONE, Charge, Detail, Reason, refused
from engine.records import HOME, Record
from engine.tariffs.model import Product
from engine.times import NEVER, Span, month_start, next_workday


def book(account: Account, record: Record) -> Charge:
    held = account.holding(record.item)
    option = account.offered(record.item)
    if held and held is not account.plan and held.product.lasts is None:
        if record.since is not None:
            account.held[account.held.index(held)] = subscribe(account, held.product, record.since)
            return DONE
        if held.stops == NEVER:
            return refused(Reason.BOOKED)
        held.stops = NEVER
        return Charge(0, reason=Reason.KEPT)
    if not option or option.is_plan:
        return refused(Reason.UNKNOWN_OPTION)
    if problem := obstacle(account, option, record.country):
        return problem
    product = variant_for(account, option, record.country)
    assert product
    if product.lasts is not None:
        return _buy(account, product)
    begin(account, product, record.since)
    return DONE


def obstacle(account: Account, option: Product, country: str = HOME) -> Charge | None:
    """Why an option that is not booked cannot be booked now, money aside."""
    if not option.offered_with(account.plan.product):
        return refused(Reason.NOT_FOR_PLAN)
    for held in account.held:
        if option.group and held.product.group == option.group and held.product.id != option.id:
            return refused(Reason.CONFLICT, Detail(name=held.product.id))
    host = _host(account, option)
    if option.requires and not host:
        pending = next((h for h in account.held if h.product.id in option.requires), None)
        if pending:
            return refused(Reason.NOT_YET, Detail(name=pending.product.id))
        return refused(Reason.REQUIRES)
    if not variant_for(account, option, country):
        abroad = any(condition.in_areas for condition, _ in option.variants)
        return refused(Reason.COUNTRY if abroad else Reason.NOT_FOR_PLAN)
    if option.refill and host and not account.already_bought:
        name = option.refill.allowance
        left = sum(
            max(0, held.left(name, account.now))
            for held in account.held
            if (held is host or held.host == host.product.id) and name in held.product.allowances
        )
        if left > (option.refill.below.amount if option.refill.below else 0):
            return refused(Reason.NOT_USED_UP, Detail(kb=int(left)))
    return None


def variant_for(account: Account, product: Product, country: str = HOME) -> Product | None:
    return product.variant(country, {held.product.id for held in account.held}, account.settings)


def _host(account: Account, option: Product) -> Subscription | None:
    hosts = (held for held in account.held if held.product.id in option.requires)
    return next((held for held in hosts if held.in_force or account.already_bought), None)


def _buy(account: Account, product: Product) -> Charge:
    """A pass or add-on: paid now or not at all."""
    now, cost = account.now, product.fee.amount if product.fee else 0
    if not account.covers(cost):
        return refused(Reason.BALANCE, Detail(money=cost - account.balance))
    held = Subscription(product, now, start=now)
    if isinstance(product.lasts, Span):
        held.stops = product.lasts.after(now)
    elif host := _host(account, product):
        held.host, held.stops = host.product.id, host.end
        if host.end == NEVER and host.cycle:
            # An unpaid host has no period to end with.
            held.stops = host.cycle.after(now)
    # A used-up one can do nothing more, and would only lengthen every route.
    account.held = [other for other in account.held if not _spent(other, product, now)]
    account.held.append(held)
    account.post(Posting(now, product, PostingKind.ONE_OFF, cost, product.fee))
    return DONE


def _spent(held: Subscription, product: Product, now: int) -> bool:
    counted = held.product is product and all(rule.allowance for rule in product.rules)
    return counted and all(held.left(name, now) <= 0 for name in product.allowances)


def subscribe(account: Account, product: Product, since: int | None) -> Subscription:
    """A subscription in its present period. With `since`, that period is paid already."""
    began = account.now if since is None else min(since, account.now)
    held = Subscription(product, began)
    anchor = began
    if product.align == "calendar":
        anchor = month_start(began)
    elif product.align == "plan" and account.plan.cycle:
        anchor = account.plan.anchor
    held.anchor_at(anchor, began)
    first_index = held.index
    if held.cycle:
        held.share = held.share_left(began)
    if since is not None:
        held.anchor_at(anchor, account.now)
        held.periods_paid = held.index - first_index + 1
        held.share = held.share if held.index == first_index else 1
    elif product.starts_after:
        held.status, held.start = Standing.PENDING, product.starts_after.after(began)
    return held


def begin(account: Account, product: Product, since: int | None, *, setup: bool = True) -> None:
    """Add a plan or a recurring option, and charge what its start costs."""
    held, known = subscribe(account, product, since), account.holding(product.id)
    if product.is_plan:
        account.held[:1] = [held]
        account.prepaid = not product.postpaid
    else:
        account.held.append(held)
    if since is not None:
        if known and account.data_gauge.since >= held.start:
            # Only the day of the debit is corrected. What was read off in this period still holds.
            held.used = known.used
        # A balance has the running period's fee taken off already; a running bill lacks it.
        if not (account.prepaid or known):
            cost = round_half_up(held.period_fee())
            fee = product.fee_of_period(held.periods_paid - 1, held.start)
            account.post(Posting(account.now, product, PostingKind.PERIOD, cost, fee, held.share))
        return
    for price, cost in product.one_offs if setup else ():
        kind = PostingKind.SETUP if cost > 0 else PostingKind.CREDIT
        # A starter pack is paid for in the shop, so its price does not eat its own credit.
        paid_outside = price is product.setup and bool(product.start_credit)
        account.post(Posting(account.now, product, kind, cost, price), paid_outside)
        held.tally(ONE_OFFS, cost)
    if held.cycle:
        debits.first_debit(account, held)


def cancel(account: Account, record: Record) -> Charge:
    held = account.holding(record.item)
    if not held:
        return refused(Reason.NOT_BOOKED)
    if held is account.plan:
        has_ended = record.since is not None and held.product.postpaid
        return _end_contract(account, held) if has_ended else refused(Reason.IS_PLAN)
    if held.product.lasts is not None:
        return refused(Reason.ENDS_BY_ITSELF, Detail(time=held.stops))
    if held.stops != NEVER:
        return refused(Reason.CANCELLED, Detail(time=held.stops))
    held.stops = earliest_end(held, account.now)
    if held.stops <= account.now:
        debits.remove(account, held)
    return Charge(0, detail=Detail(time=held.stops))


def _end_contract(account: Account, held: Subscription) -> Charge:
    """The last period is charged for its days only, and the account is left without a plan."""
    credit = held.end_at(min(held.ends, account.now))
    debits.close_period(account, held, held.share)
    account.post(Posting(account.now, held.product, PostingKind.PERIOD, credit))
    account.held, account.windows = [], []
    return DONE


def earliest_end(held: Subscription, now: int) -> int:
    """When it would stop if notice were given now."""
    term = held.product.term
    if not (held.cycle and held.in_force):
        return now
    if term and term.ends == "next-workday":
        return next_workday(now)
    earliest = term.notice.after(now) if term and term.notice else now
    end = _period_end(held, term.minimum.after(held.booked) if term and term.minimum else now)
    renewals = 0
    first_end = end
    while end < earliest or end <= now:
        renewals += 1
        later = term.renews.after(first_end, renewals) if term and term.renews else end + 1
        end = _period_end(held, later)
    return end


def last_notice_day(held: Subscription, now: int) -> int:
    """The last moment at which notice still gives the earliest end."""
    term, end = held.product.term, earliest_end(held, now)
    return term.notice.after(end, -1) if term and term.notice and end > now else end


def _period_end(held: Subscription, time: int) -> int:
    """The first boundary between periods at or after `time`."""
    probe = Subscription(held.product, held.booked)
    probe.anchor_at(held.anchor, max(held.anchor, time - 1))
    return probe.end
