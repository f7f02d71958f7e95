"""A switch that is noted or made: how long the new contract binds, and what the switch saves."""

from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import leaving
from bot.chat.steps.saving import COMPARED
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of, at_the_switch
from bot.services.advice.saved import saved_by
from bot.services.tariffs.brands import named_brand
from bot.words import Meaning
from bot.words.own import contracts
from bot.words.values.periods import day_until
from bot.words.values.text import fold
from engine.account.contract import contract_of, fees_due
from engine.money import round_half_up
from engine.offers.offer import brand_key
from engine.times import add_days, local, midnight

feature = Feature("next_plan", HelpPage.ACCOUNT, leads=True)


@feature.text()
def _asked_about_contract(turn: Turn, text: str, _: Meaning) -> bool:
    if takes := contracts.asks_about_next_contract(text) and bool(ahead_of(turn.sim).plan):
        turn.dialogue.move_on()
        _show_contract(turn, "")
    return takes


@feature.command("contract.next")
def _show_contract(turn: Turn, _: str) -> None:
    if not (account := at_the_switch(turn.sim)):
        return turn.hand_over("contract.show")
    contract = contract_of(account)
    due = fees_due(account, contract) if contract else None
    return turn.say(
        "next_plan.contract",
        [turn.button("switching.call_off", "plan.stay")],
        plan=account.plan.product,
        day=account.now,
        contract=contract,
        total=due and due.cost + round_half_up(account.plan.period_fee()),
    )


@feature.text()
def _asked_for_saving(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
    if turn.replaces or not (account.held and contracts.asks_what_switch_saves(text)):
        return False
    ahead, compared = ahead_of(turn.sim), account.offered(turn.dialogue.recall(COMPARED) or "")
    if ahead.plan:
        before, new, starts = account, ahead.plan, ahead.starts
    elif change := leaving.last_change(turn):
        before, new, starts = change.before, account.plan.product, change.time
    else:
        return False
    brands = {brand_key(plan.provider) for plan in (before.plan.product, new)}
    named = named_brand(text, account.catalog.market)
    is_of_another = compared and brand_key(compared.provider) not in brands
    if (named and brand_key(named.brand) not in brands) or (is_of_another and not named):
        return False
    last_day = day_until(fold(text), turn.now)
    until = add_days(midnight(local(last_day).date()), 1) if last_day else turn.now
    turn.dialogue.move_on()
    turn.say(
        "next_plan.saved",
        [turn.button("contract.compare", "advise")],
        saved=saved_by(before, new, account.catalog, starts, until),
        last_day=last_day,
        starts=starts,
    )
    return True
