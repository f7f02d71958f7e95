"""The plan that was left: its fee on the day of the change, its contract and its final bill."""

from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import leaving
from bot.chat.steps.own_products import own_file, text_after
from bot.chat.turn import Turn
from bot.services.ledger.notices import NoticeGroup
from bot.services.tariffs.brands import named_brand, names_another_brand
from bot.words import Intent, Meaning
from bot.words.own import contracts
from bot.words.own.weighing import asks_what_switch_saves
from bot.words.subjects import phrases
from bot.words.values.periods import ending_day
from bot.words.values.text import fold
from engine.account.contract import fees_due
from engine.offers.offer import brand_key
from engine.records import Kind, Record
from engine.tariffs.own_file import Edit
from engine.times import local

feature = Feature("left_plan", HelpPage.ACCOUNT, leads=True)


@feature.text(phrases.disputes_fee, needs=Needs.PLAN)
def _disputed_fee(turn: Turn, _text: str, meaning: Meaning) -> bool:
    change = leaving.last_change(turn)
    fee = (
        leaving.fee_of_the_day(change.before, turn.account.plan.product, change.time)
        if change
        else 0
    )
    if not (change and fee) or meaning.amount not in (None, fee):
        return False
    leaving.offer_fee_back(turn, change.before, fee)
    return True


@feature.command("plan.fee_back")
def _take_fee_back(turn: Turn, _: str) -> None:
    """The change becomes a correction of the period that began on its day."""
    change, plan = leaving.last_change(turn), turn.account.plan.product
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
def _asked_for_final_bill(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
    is_of_old = bool(account.held) and names_another_brand(text, account)
    if not contracts.asks_for_final_bill(text, is_ending=is_of_old):
        return False
    change = leaving.last_change(turn) if account.prepaid or is_of_old else None
    if not change or not (bill := leaving.final_bill_text(turn, change.before, change.time)):
        return False
    turn.show(bill)
    return True


@feature.text(needs=Needs.PLAN)
def _about_old_contract(turn: Turn, text: str, meaning: Meaning) -> bool:
    """What is said of the old provider's contract must not be taken for the present one."""
    account = turn.sim.account
    is_notice = meaning.intent == Intent.CONTRACT_CANCELLED or contracts.has_given_notice(text)
    is_asked = meaning.intent == Intent.CONTRACT or contracts.asks_what_is_owed(text)
    is_asked = is_asked or contracts.asks_when_it_ends(text)
    if not (is_notice or is_asked):
        return False
    named = named_brand(text, account.catalog.market)
    is_named = bool(named) and names_another_brand(text, account)
    if not (is_named or contracts.names_old_contract(text)) or asks_what_switch_saves(text):
        return False
    if not (left := leaving.left_contract(turn)):
        return False
    change, old, contract = left
    if named and is_named and brand_key(named.brand) != brand_key(old.plan.product.provider):
        return False
    end, is_cancelled = ending_day(fold(text), turn.now), bool(old.plan.cancelled)
    if is_notice and (end or not is_cancelled):
        contract = contract._replace(last_day=local(end).date()) if end else contract
        item, is_cancelled = old.plan.product.id, True
        turn.enter(Record(change.time - 1, Kind.CONTRACT_END, item=item, since=contract.ends))
    turn.say(
        "left_plan.contract",
        [turn.undo_button()] if turn.entered else [],
        plan=old.plan.product,
        contract=contract,
        is_cancelled=is_cancelled,
        is_over=contract.ends <= turn.now,
        due=fees_due(old, contract),
    )
    return True


@feature.watch()
def _remind_of_old_deadline(turn: Turn) -> int | None:
    if not (due := leaving.OLD_DEADLINE.get(turn.sim)) or due > turn.now:
        return due or None
    left = leaving.left_contract(turn) if turn.sim.account.held else None
    leaving.OLD_DEADLINE.set(turn.sim, 0)
    is_open = left and not left[1].plan.cancelled and left[2].ends_with_term
    if left and is_open and turn.is_news(f"old contract {due}", NoticeGroup.CONTRACT):
        turn.say("left_plan.reminder", plan=left[1].plan.product, contract=left[2])
    return None
