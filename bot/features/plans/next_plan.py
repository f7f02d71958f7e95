"""A switch that is noted: how long it binds, calling it off, and entering it on its day."""

from bot.chat import news
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import switching
from bot.chat.steps.advising.named_plans import one_of
from bot.chat.steps.leaving import entered_at
from bot.chat.turn import Turn
from bot.services.advice.ahead import PLANNED, ahead_of, at_the_switch
from bot.services.tariffs.brands import offers_named
from bot.words import Meaning
from bot.words.own import bills, weighing
from bot.words.subjects.credit import was_put_on
from bot.words.subjects.days import has_changed_plan, read_dated
from engine.account.contract import contract_of, payments
from engine.times import local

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


@feature.text(has_changed_plan, needs=Needs.PLAN)
def _switched_to_an_offer(turn: Turn, text: str, _: Meaning) -> bool:
    """The provider of an offer that was entered stands for it. A sum is the new SIM's credit."""
    account = turn.sim.account
    credit, dated = bills.credit_on_new_sim(text), read_dated(text, turn.now)
    has_figures = any(map(str.isdigit, dated.rest if dated else text)) and credit is None
    if has_figures or (dated and local(dated.time).date() != local(turn.now).date()):
        return False
    if not (offer := one_of(turn, offers_named(text, account))):
        return False
    credit = None if offer.postpaid else credit
    switching.change_to(turn, offer, balance=credit, is_paid_in=was_put_on(text))
    return True


@feature.command("plan.stay")
def _call_off(turn: Turn, _: str) -> None:
    ahead = ahead_of(turn.sim)
    PLANNED.set(turn.sim, None)
    again = f"plan.on {ahead.starts} {ahead.plan.id}" if ahead.plan else ""
    buttons = [turn.button("switching.again", again, once=True)] if again else []
    if turn.account.plan.cancelled:
        buttons.append(turn.button("contract.not_cancelled", "contract.runs"))
    turn.say("switching.called_off", buttons, account=turn.account, ahead=ahead)


@feature.watch()
def _switch_when_due(turn: Turn) -> int | None:
    planned = PLANNED.get(turn.sim)
    if not planned or planned.day > turn.now:
        return planned.day if planned else None
    PLANNED.set(turn.sim, None)
    if not (plan := turn.account.catalog.offered(planned.plan)):
        raise turn.stop("switching.gone")
    if not turn.account.holding(plan.id):
        balance, start = turn.account.balance, len(turn.replies)
        switching.change_to(turn, plan, max(planned.day, entered_at(turn)), is_planned=True)
        news.after_entry(turn, balance, start)
    return None
