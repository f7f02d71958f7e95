"""Starting and changing the plan, its settings, and the tariffs underneath it."""

from engine.account import booking, debits
from engine.account.contract import contract_of, payments
from engine.account.state import Account, NoticeKind, Posting, PostingKind
from engine.account.subscription import ONE_OFFS, Standing, Subscription
from engine.account.switching import change_obstacle, change_rule, keeps_contract, stated_one_offs
from engine.money import round_half_up
from engine.rating.charge import DONE, Charge, Detail, Reason, refused
from engine.records import Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.tariffs.own_file import OFFER
from engine.tariffs.problems import TariffError
from engine.times import NEVER


def choose_plan(account: Account, record: Record) -> Charge:
    listed = account.offered(record.item)
    if not listed or not listed.is_plan:
        return refused(Reason.UNKNOWN_PLAN)
    plan = booking.variant_for(account, listed) or listed
    old = account.plan if account.held else None
    is_redated = old and (record.since != old.start or old.renewal_guessed) and old.in_force
    if old and is_redated and old.product is plan and plan.postpaid and record.since:
        # Only the billing day is new: the running bill and what has been used stay.
        old.anchor_at(min(record.since, account.now), account.now)
        old.renewal_known, old.renewal_guessed = True, False
        return DONE
    # With `since` the user states what is; without it, the rules for a change or a move apply.
    if old and record.since is None and keeps_contract(old.product, plan):
        if problem := change_obstacle(account, plan):
            return problem
        _change(account, old, plan)
        if (change := change_rule(old.product, plan)) and (fee := change.fee):
            account.post(Posting(account.now, plan, PostingKind.CHANGE, fee.amount, fee))
        for price, cost in stated_one_offs(account.catalog, plan):
            kind = PostingKind.SETUP if cost > 0 else PostingKind.CREDIT
            account.post(Posting(account.now, plan, kind, cost, price))
    else:
        if old and record.since is None:
            _leave(account, old)
        _start(account, plan, record.since)
    _sort_out_options(account, record.since)
    return DONE


def _leave(account: Account, old: Subscription) -> None:
    """Nothing is refunded. What the old contract still costs is told and not posted: the user may
    have given notice long ago, and the account follows one provider only."""
    if old.product.postpaid:
        debits.close_period(account, old, old.share - old.share_left(account.now))
    contract = contract_of(account)
    if contract and (cost := payments(account, contract).cost):
        detail = "" if contract.is_dated else "undated"
        account.notify(NoticeKind.STILL_BOUND, old.product, cost, contract.ends - 1, detail)


def _start(account: Account, plan: Product, since: int | None) -> None:
    restated = account.holding(plan.id)
    if not restated:
        account.open_bill()
    account.windows = []
    booking.begin(account, plan, since)
    held = account.plan
    held.joined = since is not None and not (restated and not restated.joined)
    if restated and since == restated.start:
        held.renewal_known = restated.renewal_known
    elif held.periods_paid > 1:
        held.contract_start = held.booked
    else:
        # A date within the running period may be just the last renewal, and not the start.
        held.renewal_known = since is not None
    held.phone_paid = restated.phone_paid if restated else 0
    if restated and held.booked <= restated.cancelled:
        held.cancelled, held.ends = restated.cancelled, restated.ends
    if restated and restated.contract_start and not held.contract_start:
        _count_from(held, restated.contract_start)
    account.started = held.booked
    account.opened = account.opened or account.now
    account.last_topup = account.last_topup or account.now


def guess_renewal(account: Account, _: Record) -> Charge:
    """Note that the periods are counted from a day that the user could not name."""
    account.plan.renewal_known, account.plan.renewal_guessed = False, True
    return DONE


def date_contract(account: Account, record: Record) -> Charge:
    """Note when the contract began. What has been used in the running period stays used."""
    held, plan = account.plan, account.plan.product
    if record.item != plan.id:
        return refused(Reason.NOT_BOOKED)
    start, billed = min(record.since or account.now, account.now), held.period_fee()
    held.contract_start = start
    if start > held.cancelled:
        # Notice was given for an earlier contract.
        held.cancelled, held.ends = 0, NEVER
    if plan.postpaid and held.follows_start:
        held.anchor_at(start, account.now)
        held.renewal_guessed = False
    _count_from(held, start)
    if plan.postpaid:
        # The running bill loses what belongs to earlier ones: set-up and an introductory price.
        if start < held.start:
            once = held.tally(ONE_OFFS, -held.counted(ONE_OFFS))
            account.post(Posting(account.now, plan, PostingKind.SETUP, -once, plan.setup))
        difference = round_half_up(held.period_fee() - billed)
        fee = plan.fee_of_period(held.periods_paid - 1, held.start)
        account.post(Posting(account.now, plan, PostingKind.PERIOD, difference, fee, held.share))
    return DONE


def end_contract(account: Account, record: Record) -> Charge:
    """Note the day on which the contract is over. It says nothing of a plan that has been left."""
    if account.held and (held := account.plan).product.id == record.item:
        held.cancelled = account.now if record.since else 0
        difference = held.end_at(record.since or NEVER)
        account.post(Posting(account.now, held.product, PostingKind.PERIOD, difference))
    return DONE


def end_instalments(account: Account, record: Record) -> Charge:
    if account.held and (held := account.plan).product.id == record.item:
        billed, held.phone_paid = held.period_fee(), record.since or 0
        difference = round_half_up(held.period_fee() - billed)
        account.post(Posting(account.now, held.product, PostingKind.PERIOD, difference))
    return DONE


def _count_from(held: Subscription, start: int) -> None:
    """Set the contract's start, and with it how many periods lie behind."""
    held.contract_start = start
    if held.cycle and held.in_force:
        counter = Subscription(held.product, start)
        counter.anchor_at(start, max(start, held.start))
        held.periods_paid = counter.index + 1


def _change(account: Account, old: Subscription, plan: Product) -> None:
    if not (old.product.postpaid and plan.postpaid and old.cycle == plan.cycle):
        account.open_bill()
        booking.begin(account, plan, None, setup=False)
        return
    # The billing period runs on, and its remaining days are at the new plan's prices.
    share = old.share_left(account.now)
    debits.close_period(account, old, old.share - share)
    new = account.held[0] = old.copy()
    new.product, new.cancelled, new.ends = plan, 0, NEVER
    new.phone_paid = old.instalments_end if plan.pays_off_phone_of(old.product) else 0
    new.renewal_known = not old.renewal_guessed
    if plan.id.startswith(OFFER) and plan.term and plan.term.minimum:
        # An offer for staying binds anew.
        new.contract_start = account.now
    new.restart_counters()
    old.share = new.share = share
    difference = round_half_up(new.period_fee() - old.period_fee())
    fee = plan.fee_of_period(max(0, new.periods_paid - 1), new.start)
    account.post(Posting(account.now, plan, PostingKind.PERIOD, difference, fee, share))


def _sort_out_options(account: Account, since: int | None) -> None:
    plan = account.plan.product
    for held in account.options:
        listed = account.catalog.find(held.product.id) or held.product
        fits = held.product.lasts is not None or booking.variant_for(account, listed)
        if not (fits and listed.offered_with(plan)):
            account.held.remove(held)
            if held.product.lasts is None:
                account.notify(NoticeKind.ENDED, held.product)
    debits.drop_dependants(account)
    _choose_variants(account)
    for name in plan.starts_with:
        if held_already := account.holding(name):
            account.held.remove(held_already)
        if option := booking.variant_for(account, account.catalog.get(name)):
            booking.begin(account, option, since)


def apply_setting(account: Account, record: Record) -> Charge:
    key, _, value = record.item.partition("=")
    plans = [account.plan.product] if account.held else account.catalog.plans
    setting = next((plan.settings[key] for plan in plans if key in plan.settings), None)
    if not setting:
        return refused(Reason.UNKNOWN_SETTING, Detail(name=key))
    if not (value.isascii() and value.isdigit() and len(value) < 9):
        return refused(Reason.SETTING_VALUE, Detail(maximum=setting.maximum))
    if not 1 <= int(value) <= setting.maximum:
        return refused(Reason.SETTING_VALUE, Detail(maximum=setting.maximum))
    account.settings[key] = int(value)
    _choose_variants(account)
    return DONE


def use_catalog(account: Account, shared: Catalog) -> None:
    """From now on, price by a newer version of the tariffs."""
    try:
        catalog = shared.with_own(account.own_text)
    except TariffError:
        # The user's own file needs something that is gone, so they stay on the older version.
        return
    account.shared = shared
    rebind(account, catalog)


def rebind(account: Account, catalog: Catalog) -> None:
    """Give everything that is held its form in this catalog."""
    account.catalog = catalog
    for held in account.held + account.windows:
        provider = held.product.provider
        held.product = catalog.find(held.product.key) or held.product
        if provider and held.product.provider != provider:
            held.cancelled, held.ends = 0, NEVER
    _choose_variants(account)
    for held in list(account.held):
        if held.product.cycle and not held.cycle:
            held.anchor_at(account.now, account.now)
            debits.first_debit(account, held)
        elif held.cycle and not held.product.cycle:
            held.cycle, held.status, held.end, held.retry_at = None, Standing.PAID, NEVER, NEVER


def _choose_variants(account: Account) -> None:
    for held in account.held:
        listed = account.catalog.find(held.product.id)
        if listed and held.product.lasts is None:
            held.product = booking.variant_for(account, listed) or held.product
