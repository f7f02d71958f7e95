"""The plan that was left: its fee on the day of the change, and its contract."""

from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import correcting, leaving, phone, switching
from bot.chat.steps.own_products import own_file, text_after
from bot.chat.turn import Turn
from bot.services.ledger.notices import NoticeGroup
from bot.services.tariffs.brands import names_another_brand
from bot.words import Intent, Meaning, Topic
from bot.words.own import bills, contracts
from bot.words.subjects import phrases
from bot.words.values.periods import ending_day
from bot.words.values.text import fold
from engine.account.contract import contract_of, payments
from engine.records import Kind, Record
from engine.tariffs.own_file import Edit
from engine.times import local

feature = Feature("left_plan", HelpPage.ACCOUNT, leads=True)


@feature.text(phrases.disputes_fee, needs=Needs.PLAN)
def _disputed_fee(turn: Turn, _text: str, meaning: Meaning) -> bool:
    change, plan = leaving.last_change(turn.sim), turn.account.plan.product
    fee = leaving.fee_of_the_day(change.before, plan, change.time) if change else 0
    if not (change and fee) or meaning.amount not in (None, fee):
        return False
    leaving.offer_fee_back(turn, change.before, fee)
    return True


@feature.answer(switching.DID_IT_HAPPEN)
def _did_it_happen(turn: Turn, value: str, plan_id: str) -> None:
    change, plan = leaving.last_change(turn.sim), turn.account.catalog.offered(plan_id)
    if not (change and plan):
        raise turn.stop("general.question_outdated")
    if value == "never":
        return correcting.remove_entry(turn, change.facts[0].entry)
    return switching.change_to(turn, plan, turn.now)


@feature.command("plan.fee_back")
def _take_fee_back(turn: Turn, _: str) -> None:
    """The change becomes a correction of the period that began on its day."""
    change, plan = leaving.last_change(turn.sim), turn.account.plan.product
    if not change or not (fee := leaving.fee_of_the_day(change.before, plan, change.time)):
        raise turn.stop("general.question_outdated")
    old, new = change.before.plan.product, own_file(turn.account).products[plan.id]
    edit = Edit(old.id, (new.offer, *new.abroad), is_new=True, corrects=True)
    record = Record(change.time, Kind.TARIFF, item=text_after(turn, change.before, edit))
    turn.replaces = change.facts
    try:
        turn.enter(record)
    finally:
        turn.replaces = ()
    # The reply says all that has changed.
    turn.sim.side_effects.clear()
    turn.say("left_plan.fee_taken_back", plan=old, fee=fee, account=turn.account)


@feature.text(needs=Needs.PLAN)
def _about_old_contract(turn: Turn, text: str, meaning: Meaning) -> bool:
    """What is said of the old provider's contract must not be taken for the present one."""
    is_notice = meaning.intent == Intent.CONTRACT_CANCELLED or contracts.has_cancelled(text)
    is_old = contracts.names_old_contract(text) or names_another_brand(text, turn.account)
    is_final = bills.asks_for_final_bill(text, is_over=is_old)
    is_asked = is_final or meaning.intent == Intent.CONTRACT or meaning.topic == Topic.OWED
    if not (is_notice or is_asked) or meaning.topic in (Topic.DEVICE, Topic.WITHDRAWAL):
        return False
    is_only_one = is_final and not contract_of(turn.account)
    left = leaving.left_contract(turn) if is_only_one else leaving.left_contract_in(turn, text)
    if not left:
        return False
    change, old, contract = left
    end, then = ending_day(fold(text), turn.now), leaving.as_cancelled(old, text, turn.now)[0]
    if is_notice and then and (end or (contract.is_dated and not contract.is_cancelled)):
        contract = then._replace(
            last_day=local(end).date() if end else then.last_day, is_cancelled=True
        )
        time = min(change.time, contract.ends) - 1
        turn.enter(Record(time, Kind.CONTRACT_END, item=old.plan.product.id, since=contract.ends))
    turn.say(
        "left_plan.contract",
        [turn.undo_button()] if turn.entered else [],
        plan=old.plan.product,
        contract=contract,
        is_over=contract.ends <= turn.now,
        due=payments(old, contract),
        billed=payments(change.before, contract).running if is_final else None,
    )
    phone.show_if_they_outlast(turn, contract)
    return True


@feature.watch()
def _remind_of_old_deadline(turn: Turn) -> int | None:
    if not (due := leaving.OLD_DEADLINE.get(turn.sim)) or due > turn.now:
        return due or None
    left = leaving.left_contract(turn) if turn.sim.account.held else None
    leaving.OLD_DEADLINE.set(turn.sim, 0)
    is_open = left and not left.contract.is_cancelled and left.contract.ends_with_term
    if left and is_open and turn.is_news(f"old contract {due}", NoticeGroup.CONTRACT):
        turn.say("left_plan.reminder", plan=left.account.plan.product, contract=left.contract)
    return None
