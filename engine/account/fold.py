"""The fold: `step` applies a fact, `advance` applies what time brings. Nothing else charges."""

from collections.abc import Callable

from engine.account import allowances, booking, debits, own_tariff, plans, warnings
from engine.account.gauges import TOP_UPS_MAX, Gauge, Stretch, TopUp
from engine.account.state import Account, NoticeKind
from engine.account.subscription import Standing
from engine.account.switching import keeps_balance, same_provider
from engine.rating.charge import DONE, Charge, Detail, Reason, refused
from engine.rating.pricing import RETRY, price_record
from engine.records import USAGE_KINDS, Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Status
from engine.times import NEVER


def step(account: Account, record: Record) -> Charge:
    """Apply one fact, after all that falls due up to its time. Facts come in time order."""
    if record.time >= account.due:
        advance(account, record.time)
    elif record.time > account.now:
        account.now = record.time
    if record.kind not in USAGE_KINDS:
        return _event(account, record)
    if not account.held:
        return _before_start(account, record)
    route, balance_before = account.route(record), account.balance
    charge = price_record(record, route, account)
    paid = 0
    while charge.reason is RETRY:
        paid += charge.cost or 0
        rest = record._replace(kb=charge.slow_kb)
        charge = price_record(rest, account.route(rest), account)
    if paid and charge.cost is not None:
        charge = charge._replace(cost=charge.cost + paid)
    if cost := charge.cost:
        account.bill += cost
        if route.counts_as_spend:
            account.plan.spent += cost
        if not account.prepaid:
            account.data_bill += cost if record.kind == Kind.DATA else 0
        elif not record.settled:
            account.balance -= cost
    if account.keeps_notices and (logged := balance_before - account.balance):
        account.money_gauge = account.money_gauge.after_logging(account.now, logged)
    if not account.unlimited:
        _watch_balance(account)
    if account.keeps_notices:
        warnings.warn_of_allowances(account)
        warnings.watch_presence(account, record)
    return charge


def _before_start(account: Account, record: Record) -> Charge:
    """No plan prices it, so it costs what it is known to have been charged, if anything."""
    if record.charged is None:
        return Charge(None, Status.UNPRICED, reason=Reason.BEFORE_START)
    if not record.settled:
        account.balance -= record.charged
    return Charge(record.charged, reason=Reason.BEFORE_START)


def advance(account: Account, until: int) -> None:
    """Apply everything that falls due up to and including `until`, each at its own time."""
    while account.due <= until:
        account.now = account.due
        _apply_due(account)
    account.now = max(account.now, until)


def change_tariffs(account: Account, shared: Catalog) -> None:
    """Price everything from now on by another version of the tariffs."""
    plans.use_catalog(account, shared)
    _changed(account)


def schedule(account: Account) -> None:
    """Work out `account.due`: when something next happens by itself."""
    due = NEVER
    for held in account.held + account.windows:
        due = min(due, held.end, held.stops, held.retry_at)
        if held.status == Standing.PENDING:
            due = min(due, held.start)
    account.due = min([due, *warnings.warning_times(account)])


def _apply_due(account: Account) -> None:
    now = account.now
    account.windows = [window for window in account.windows if window.stops > now]
    for held in list(account.held):
        if held not in account.held:
            continue
        if held.status == Standing.PENDING and held.start <= now:
            held.status = Standing.PAID
        if held.stops <= now:
            debits.remove(account, held)
            if held.cycle:
                account.notify(NoticeKind.ENDED, held.product)
        elif held.end <= now:
            debits.renew(account, held)
        elif held.retry_at <= now:
            debits.retry(account, held, scheduled=True)
    if account.keeps_notices:
        warnings.ask_for_reviews(account)
        if account.can_run_short:
            warnings.warn_of_expiry(account)
    _changed(account)


def _changed(account: Account) -> None:
    account.rearrange()
    _watch_balance(account)
    schedule(account)


def _watch_balance(account: Account) -> None:
    if not account.can_run_short:
        return
    if debits.top_up_automatically(account, warnings.auto_topup_product(account)):
        _after_topup(account)
        _changed(account)
    elif account.keeps_notices:
        warnings.warn_of_renewals(account)


def _after_topup(account: Account) -> None:
    account.last_topup = account.now
    for held in list(account.held):
        if held.status in (Standing.UNPAID, Standing.GRACE) and not held.given_up:
            debits.retry(account, held, scheduled=False)


def _topup(account: Account, record: Record) -> Charge:
    if not account.prepaid:
        return refused(Reason.POSTPAID)
    if account.keeps_notices and account.held:
        settled = (record.amount or 0) if record.settled else 0
        before = TopUp(account.now, account.balance, settled)
        account.topups_since_reading = (*account.topups_since_reading, before)[-TOP_UPS_MAX:]
    if not record.settled:
        account.balance += record.amount or 0
    if not account.money_gauge.since:
        account.money_gauge = Gauge(account.now)
    _after_topup(account)
    return DONE


def _reading(account: Account, record: Record) -> Charge:
    """The outcome's detail is by how much the provider's figure differs from ours."""
    if not account.prepaid:
        return refused(Reason.POSTPAID)
    difference = (record.amount or 0) - account.balance
    account.balance += difference
    gone = sum(top_up.settled for top_up in account.topups_since_reading) - difference
    account.last_reading, account.topups_since_reading = account.now, ()
    gauge = account.money_gauge
    stretch = Stretch(account.now - gauge.since, gauge.counter + gone, gauge.counter)
    # While the day of the debit is unknown, a fee may hide in the difference.
    is_guessed = any(held.renewal_guessed for held in account.held)
    is_second = gauge.since and account.balance_known and not is_guessed
    account.money_gauge = gauge.after_reading(account.now, stretch if is_second else None)
    difference, account.balance_known = difference if account.balance_known else 0, True
    for held in account.held:
        # A warning that rested on the old figure says nothing about the new one.
        held.warned = [warning for warning in held.warned if warning != "short"]
    return Charge(0, detail=Detail(money=difference))


def _forget_balance(account: Account, _: Record) -> Charge:
    account.balance_known = False
    return DONE


_EVENTS: dict[Kind, Callable[[Account, Record], Charge]] = {
    Kind.TOPUP: _topup,
    Kind.BALANCE: _reading,
    Kind.BALANCE_UNKNOWN: _forget_balance,
    Kind.RENEWAL_UNKNOWN: plans.guess_renewal,
    Kind.PLAN: plans.choose_plan,
    Kind.CONTRACT: plans.date_contract,
    Kind.CONTRACT_END: plans.end_contract,
    Kind.PHONE_PAID: plans.end_instalments,
    Kind.SET: plans.apply_setting,
    Kind.TARIFF: own_tariff.apply_own_tariff,
    Kind.BOOK: booking.book,
    Kind.CANCEL: booking.cancel,
    Kind.DATA_LEFT: allowances.correct_data,
}
_NEED_A_PLAN = (Kind.RENEWAL_UNKNOWN, Kind.CONTRACT, Kind.BOOK, Kind.CANCEL, Kind.DATA_LEFT)


def _event(account: Account, record: Record) -> Charge:
    if not account.held and record.kind in _NEED_A_PLAN:
        return refused(Reason.NO_PLAN)
    account.already_bought = record.fee_paid
    contract_start, plan = account.started, account.plan.product if account.held else None
    outcome = _EVENTS[record.kind](account, record)
    if account.started != contract_start:
        # What use cost on another contract says nothing about this one.
        account.money_gauge = account.money_gauge._replace(stretches=())
    new = account.plan.product if record.kind == Kind.PLAN and account.held else None
    if plan and new and not (same_provider(plan, new) or keeps_balance(plan, new)):
        # Nor is the first reading of another card a second one.
        account.money_gauge, account.topups_since_reading = Gauge(), ()
    account.already_bought = False
    if outcome.status == Status.OK:
        _changed(account)
        if account.keeps_notices:
            warnings.warn_of_allowances(account)
    return outcome
