"""Takes a user's own tariff file into the account, and corrects the running period by it."""

from engine.account import debits, plans
from engine.account.state import Account, Posting, PostingKind
from engine.account.subscription import Subscription
from engine.money import round_half_up
from engine.rating.charge import DONE, Charge, Detail, Reason, refused
from engine.records import Record
from engine.tariffs.own_file import carried_over, read_own_file
from engine.tariffs.problems import TariffError


def apply_own_tariff(account: Account, record: Record) -> Charge:
    """New figures hold from now on, and a new fee from the next renewal, unless they correct."""
    text = carried_over(record.item, account.own_text)
    try:
        catalog = account.shared.with_own(text)
    except TariffError as error:
        return refused(Reason.BAD_TARIFF, Detail(problem=error.problems[0]))
    for held in account.held + account.windows:
        if not (new := catalog.find(held.product.key)) or new.role != held.product.role:
            return refused(Reason.IN_USE, Detail(name=held.product.id))
    edit = read_own_file(text).last_edit
    before = account.plan.copy() if account.held else None
    account.own_text = text
    plans.rebind(account, catalog)
    if before and before.cycle:
        charged = before.charged_fee
        charged = round_half_up(before.period_fee()) if charged is None else charged
        account.plan.charged_fee = charged if before.in_force else None
        if edit and edit.corrects and before.product.id == edit.product_id:
            account.plan.charged_fee = None
            earlier = len(account.postings)
            _correct_period(account, before, charged)
            change = sum(each.cost for each in account.postings[earlier:])
            if not account.prepaid and before.product.postpaid and account.postings[earlier:]:
                # The bill shows the difference, and not the fee going and coming back.
                last = account.postings[-1]._replace(cost=change)
                account.postings[earlier:] = [last] if change else []
            _correct_set_up(account, before)
    return DONE


def _correct_set_up(account: Account, before: Subscription) -> None:
    """Within the first period. A starter pack was paid for in the shop."""
    plan, old = account.plan.product, before.product
    change = (plan.setup.amount if plan.setup else 0) - (old.setup.amount if old.setup else 0)
    if change and before.periods_paid == 1 and not (before.joined or old.start_credit):
        in_reading = account.prepaid and account.last_reading > before.start
        account.post(Posting(account.now, plan, PostingKind.SETUP, change), settled=in_reading)


def _correct_period(account: Account, before: Subscription, charged: int) -> None:
    """Charge the running period as if the plan had been described rightly from its start."""
    held, plan, old = account.plan, account.plan.product, before.product
    # A balance that the user gave since the period began holds the true fee already.
    in_reading = before.in_force and not old.postpaid and account.last_reading > before.start
    was_charged = old.postpaid or not before.joined
    if was_charged:
        account.post(Posting(account.now, old, PostingKind.PERIOD, -charged), settled=in_reading)
    account.prepaid = not plan.postpaid
    if not held.cycle:
        return
    if held.cycle != plan.cycle or not before.in_force:
        held.anchor_at(before.start if before.in_force else account.now, account.now)
        # With a shorter cycle, several periods may have begun since then.
        periods = held.index + 1
    else:
        periods = 1
    if periods > 1 or not before.in_force:
        held.restart_counters()
    if before.in_force and account.prepaid and (in_reading or old.postpaid or not was_charged):
        if was_charged:
            cost = round_half_up(held.period_fee() * periods)
            account.post(Posting(account.now, plan, PostingKind.PERIOD, cost), settled=True)
        held.joined = not was_charged
        return
    held.periods_paid -= before.in_force
    held.joined = False
    for _ in range(periods):
        debits.first_debit(account, held)
        if not held.in_force:
            return
