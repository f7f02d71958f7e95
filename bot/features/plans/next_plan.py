"""A switch that is noted or made: how long the new contract binds, and what the switch saves."""

from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import leaving, switching
from bot.chat.steps.saving import COMPARED
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of, at_the_switch
from bot.services.advice.saved import saved_by
from bot.services.tariffs.brands import named_brand, offer_named
from bot.words import Meaning
from bot.words.own import contracts, weighing
from bot.words.subjects.credit import was_put_on
from bot.words.subjects.days import has_changed_plan, read_dated
from bot.words.values.periods import day_until
from bot.words.values.text import fold
from engine.account.contract import contract_of
from engine.account.payments import payments
from engine.offers.offer import brand_key
from engine.times import add_days, local, midnight

feature = Feature("next_plan", HelpPage.ACCOUNT, leads=True)


@feature.text(weighing.asks_about_next_contract)
def _asked_about_contract(turn: Turn, _text: str, _: Meaning) -> bool:
    if not ahead_of(turn.sim).plan:
        return False
    _show_contract(turn, "")
    return True


@feature.command("contract.next")
def _show_contract(turn: Turn, _: str) -> None:
    if not (account := at_the_switch(turn.sim)):
        return turn.hand_over("contract.show")
    contract = contract_of(account)
    return turn.say(
        "next_plan.contract",
        [turn.button("switching.call_off", "plan.stay")],
        plan=account.plan.product,
        day=account.now,
        contract=contract,
        due=contract and payments(account, contract),
    )


@feature.text(weighing.asks_what_switch_saves, needs=Needs.PLAN)
def _asked_for_saving(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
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
    turn.say(
        "next_plan.saved",
        [turn.button("contract.compare", "advise")],
        saved=saved_by(before, new, account.catalog, starts, until),
        last_day=last_day,
        starts=starts,
    )
    return True


@feature.text(has_changed_plan, needs=Needs.PLAN)
def _switched_to_an_offer(turn: Turn, text: str, _: Meaning) -> bool:
    """The provider of an offer that was entered stands for it. A sum is the new SIM's credit."""
    account = turn.sim.account
    offer = offer_named(text, account)
    credit, dated = contracts.credit_on_new_sim(text), read_dated(text, turn.now)
    has_figures = any(map(str.isdigit, dated.rest if dated else text)) and credit is None
    if not offer or has_figures or (dated and local(dated.time).date() != local(turn.now).date()):
        return False
    credit = None if offer.postpaid else credit
    switching.change_to(turn, offer, balance=credit, is_paid_in=was_put_on(text))
    return True


@feature.text(contracts.takes_offer_at_the_end, needs=Needs.PLAN)
def _takes_offer_at_the_end(turn: Turn, _text: str, _: Meaning) -> bool:
    account = turn.sim.account
    offer = account.offered(turn.dialogue.recall(COMPARED) or "")
    contract = contract_of(account)
    if not (offer and contract and contract.start_known) or account.holding(offer.id):
        return False
    turn.hand_over("plan.on", f"{contract.ends} {offer.id}")
    return True
