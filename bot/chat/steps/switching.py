"""Changing to another plan, today or on another day."""

from dataclasses import replace

from bot.chat.buttons import Button
from bot.chat.dialogue import Question
from bot.chat.steps import drafts, first_fee, leaving
from bot.chat.steps.advising.named_plans import speak_of
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import account_then, own_file, text_after
from bot.chat.steps.products import mirror_note
from bot.chat.turn import Done, Turn
from bot.services.advice.ahead import PLANNED, Planned, ahead_of, is_extended
from engine.account.contract import contract_of
from engine.account.state import Account, PostingKind
from engine.account.switching import same_provider
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.tariffs.own_file import OFFER, PLAN, Edit, read_own_file
from engine.times import DAY, local, midnight

DID_IT_HAPPEN = Question("plan.did_it_happen", str)


def take(turn: Turn, plan_id: str, time: int) -> None:
    """Change as of that day, or note it for `next_plan` if it lies ahead."""
    day, plan = midnight(local(time).date()), turn.account.catalog.get(plan_id)
    turn.dialogue.question = None
    speak_of(turn, plan_id)
    if day <= turn.now:
        # Before the present plan was entered, that entry would undo the change.
        return change_to(turn, plan, max(day, leaving.entered_at(turn)))
    PLANNED.set(turn.sim, Planned(plan_id, day))
    turn.noted()
    buttons = [turn.button("switching.call_off", "plan.stay")]
    is_uncancelled = ahead_of(turn.sim).is_move and not turn.account.plan.cancelled
    if bound := contract_of(turn.account) if is_uncancelled else None:
        buttons.append(turn.button("contract.cancelled", "contract.cancelled"))
    values = {"plan": plan, "day": day, "bound": bound, "is_extended": is_extended(turn.sim)}
    return turn.say("switching.planned", buttons, account=turn.account, **values)


def change_to(
    turn: Turn,
    chosen: Product,
    day: int | None = None,
    balance: int | None = None,
    *,
    is_paid_in: bool = False,
    is_planned: bool = False,
) -> None:
    """`balance` is what the new SIM shows, or with `is_paid_in` the top-up that pays its plan."""
    if not day and balance is None:
        ask_if_never_left(turn, chosen.id)
    before = account_then(turn)
    had_plan = before.held
    records = _records_for(turn, chosen, day)
    fee = chosen.fee.amount if chosen.fee and chosen.fee.amount <= (balance or 0) else 0
    if balance is not None and is_paid_in and fee:
        records.append(Record(turn.now, Kind.TOPUP, amount=balance))
        first_fee.mark_taken_off(turn, turn.now)
    if balance is not None:
        records.append(Record(turn.now, Kind.BALANCE, amount=balance - fee * is_paid_in))
    outcome, account = turn.enter(*records), turn.account
    takes_renewal = any(r.kind == Kind.CONTRACT_END and turn.now - r.time <= DAY for r in records)
    if is_planned and before.prepaid:
        # The old plan's renewal was never told, so its undoing is not either.
        outcome.postings = [
            p for p in outcome.postings if p.cost > 0 or p.kind != PostingKind.PERIOD
        ]
    if is_planned or takes_renewal or (had_plan and before.holding(account.plan.product.id)):
        # The postings show that the new fee has taken the old one's place.
        turn.sim.side_effects.clear()
    bill = leaving.final_bill_text(turn, before, day or turn.now) if had_plan else ""
    if bill:
        # The final bill says what is left of the old plan's fees.
        outcome.postings = [p for p in outcome.postings if p.product.id != before.plan.product.id]
    buttons: list[Button] = []
    if any(not held.in_force for held in account.held):
        buttons.append(turn.button("money.topup", "topup"))
        buttons.append(turn.button("start.already_running", "own.join"))
    if account.prepaid and had_plan and not account.balance_known:
        buttons.append(turn.button("money.enter_balance", "start.ask_balance"))
    buttons += [turn.button("switching.other_day", "plan.day")] if had_plan else []
    offer = account.catalog.offer_of(account.plan.product.id)
    values = {"account": account, "outcome": outcome, "offer": offer, "day": day}
    values |= {"is_planned": is_planned, "mirror": mirror_note(turn)}
    turn.say("plans.chosen", [*buttons, turn.undo_button()], **values)
    if fee and is_paid_in:
        turn.say("credit.paid_in", given=balance, fee=fee)
    elif fee:
        off = turn.button("credit.fee_off", "credit.fee_off", once=True)
        turn.say("credit.fee_in_doubt", [off], given=balance, fee=fee)
    if bill:
        turn.show(bill)
    leaving.tell_of_old_plan(turn, before, day or turn.now)


def ask_if_never_left(turn: Turn, market_id: str) -> None:
    """Whoever names the old plan again before the new one has renewed may never have left it."""
    account = turn.sim.account
    is_fresh = account.held and account.prepaid and account.plan.periods_paid <= 1
    change = leaving.last_change(turn.sim) if is_fresh and account.plan.cycle else None
    old = change and change.before.catalog.offer_of(change.before.plan.product.id)
    if old and old.market_id == market_id:
        text = turn.texts.render("left_plan.did_it_happen", account=account, change=change)
        choices = [turn.choice("left_plan.never"), turn.choice("left_plan.back_today")]
        turn.ask(DID_IT_HAPPEN, market_id, text, choices, typed=False)
        raise Done


def _overtaken_offers(
    turn: Turn, account: Account, chosen: Product, records: list[Record]
) -> list[Record]:
    """The record that drops what the provider offered for staying, once the user has left it."""
    old = account.plan.product if account.held else None
    if not (old and old.provider) or same_provider(old, chosen):
        return []
    text = next((r.item for r in reversed(records) if r.kind == Kind.TARIFF), account.own_text)
    offers = (p for p in account.catalog.plans if p.id.startswith(OFFER) and p.id != old.id)
    own, gone = read_own_file(text), [p.id for p in offers if same_provider(p, old)]
    for offer in gone:
        own = own.edited(Edit(offer))
    return [Record(turn.now, Kind.TARIFF, item=own.write())] if gone else []


def _records_for(turn: Turn, chosen: Product, day: int | None) -> list[Record]:
    """A plan of the market is copied to the user, whose price then stays when the table changes."""
    account, time = account_then(turn), day or turn.now
    row, own = turn.sim.account.catalog.market.offers.get(chosen.id), own_file(account).products
    present = account.catalog.offer_of(account.plan.product.id) if account.held else None
    plan_id, edit = chosen.id, None
    if row and present and present.market_id == chosen.id:
        plan_id = account.plan.product.id
    elif row:
        # A change that was made for the day of a renewal takes that renewal's place.
        plan = replace(chosen, id=PLAN)
        renews = day and account.held and leaving.fee_of_the_day(account, plan, day)
        purpose = Purpose.RUNNING_PLAN if renews else Purpose.NEW_PLAN
        lent = drafts.prices_abroad(account, Draft(purpose, (row,)))
        edit = drafts.edit_for(account, Draft(purpose, (row, *lent)))
        plan_id = edit.product_id
    elif day and plan_id in own:
        # It may have been described only after that day.
        edit = Edit(plan_id, (own[plan_id].offer, *own[plan_id].abroad), is_new=True)
    is_held = account.holding(plan_id)
    records = [] if is_held else leaving.end_of_contract(turn, account, chosen, time)
    records += [Record(time, Kind.TARIFF, item=text_after(turn, account, edit))] if edit else []
    records += leaving.new_card(account, chosen, time, is_dated=bool(day))
    if not (edit and edit.corrects):
        records.append(Record(time, Kind.PLAN, item=plan_id))
    if day and chosen.postpaid:
        records.append(Record(time, Kind.CONTRACT, item=plan_id, since=day))
    return records + _overtaken_offers(turn, account, chosen, records)
