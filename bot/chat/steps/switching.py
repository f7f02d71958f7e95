"""Changing to another plan, today or as of an earlier day."""

from bot.chat.buttons import Button
from bot.chat.steps import drafts, leaving
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import account_then, own_file, text_after
from bot.chat.steps.products import mirror_note
from bot.chat.turn import Turn
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.tariffs.own_file import Edit


def change_to(turn: Turn, chosen: Product, day: int | None = None) -> None:
    had_plan = account_then(turn).held
    outcome = turn.enter(*_records_for(turn, chosen, day))
    account = turn.account
    buttons: list[Button] = []
    if any(not held.in_force for held in account.held):
        buttons.append(turn.button("money.topup", "topup"))
        buttons.append(turn.button("start.already_running", "own.join"))
    buttons += [turn.button("switching.other_day", "plan.day")] if had_plan else []
    offer = account.catalog.offer_of(account.plan.product.id)
    values = {"account": account, "outcome": outcome, "offer": offer, "day": day}
    turn.say("plans.chosen", [*buttons, turn.undo_button()], mirror=mirror_note(turn), **values)


def _records_for(turn: Turn, chosen: Product, day: int | None) -> list[Record]:
    """A plan of the market is copied to the user, whose price then stays when the table changes."""
    account, time = account_then(turn), day or turn.now
    row, own = turn.sim.account.catalog.market.offers.get(chosen.id), own_file(account).products
    present = account.catalog.offer_of(account.plan.product.id) if account.held else None
    plan_id, edit = chosen.id, None
    if row and present and present.market_id == chosen.id:
        plan_id = account.plan.product.id
    elif row:
        edit = drafts.edit_for(account, Draft(Purpose.NEW_PLAN, (row,)))
        plan_id = edit.product_id
    elif day and plan_id in own:
        # It may have been described only after that day.
        edit = Edit(plan_id, (own[plan_id].offer, *own[plan_id].abroad), is_new=True)
    is_held = account.holding(plan_id)
    records = [] if is_held else leaving.end_of_contract(turn, account, chosen, time)
    records += [Record(time, Kind.TARIFF, item=text_after(turn, account, edit))] if edit else []
    records.append(Record(time, Kind.PLAN, item=plan_id))
    if day and chosen.postpaid:
        records.append(Record(time, Kind.CONTRACT, item=plan_id, since=day))
    return records
