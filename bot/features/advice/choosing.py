"""Choosing the next plan in words, and changing that choice."""

import re

from bot.chat import requests
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts
from bot.chat.steps.advising.named_plans import plan_named
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import card_of
from bot.chat.steps.saving import COMPARED
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.statements import read_statement
from bot.words import Intent, Meaning
from bot.words.own import contracts, weighing
from bot.words.subjects.days import read_dated
from bot.words.values.text import fold, split
from engine.account.contract import contract_of
from engine.account.switching import keeps_contract
from engine.offers.offer import Offer

feature = Feature("choosing", HelpPage.ACCOUNT, leads=True)
_WORDS_OF_A_CHANGE = 9
# About the arguments of `plan.on`.
_REPLAN = Question("choosing.replan", str, yes="replan", no="keep")


@feature.text()
def _about_the_next(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Show the switch that is noted, or change it. Only a plain order does so without a tap."""
    if not (planned := (ahead := ahead_of(turn.sim)).plan):
        return False
    if weighing.asks_about_switch(text):
        buttons = [turn.button("switching.call_off", "plan.stay")]
        values = {"plan": planned, "day": ahead.starts}
        turn.say("choosing.next", buttons, card=card_of(turn, planned.id, "figures"), **values)
        return True
    if contracts.stays(text) and weighing.prefers(text) and not plan_named(turn, text):
        turn.hand_over("plan.stay")
        return True
    # "Can I move it to 1 April?" is a request.
    text = re.sub(r"(?i)^(?:can|could) (?:i|you|we) (move .*?)\W*$", r"\1 next", text)
    dated = read_dated(text, turn.now)
    day = dated.time if dated and dated.time >= turn.now else None
    day = turn.now if contracts.names_today(text) and weighing.moves_switch(text) else day
    is_short = len(split(fold(text))) <= _WORDS_OF_A_CHANGE
    if "?" in text or not (weighing.prefers(text) or (day and is_short)):
        return False
    rest = weighing.without_rejected(dated.rest if dated else text)
    plan = None if any(word[0].isdigit() for word in split(rest)) else plan_named(turn, rest)
    if not (plan or (day and weighing.moves_switch(text))) or meaning.intent == Intent.TRIP:
        return False
    if plan == planned and not day:
        return False
    plan, day = plan or planned, day or ahead.starts
    if weighing.chooses(text) and day > turn.now:
        turn.hand_over("plan.on", f"{day} {plan.id}")
    else:
        question = turn.texts.render("choosing.replan", plan=plan, day=day, ahead=ahead)
        choices = [turn.choice("choosing.replan"), turn.choice("choosing.keep")]
        turn.ask(_REPLAN, f"{day} {plan.id}", question, choices, typed=False)
    return True


@feature.answer(_REPLAN)
def _replan(turn: Turn, value: str, arguments: str) -> None:
    if value == "keep":
        raise turn.stop("general.nothing_changed")
    turn.hand_over("plan.on", arguments)


@feature.text(needs=Needs.PLAN)
def _takes_a_plan(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A plan that is ordered does not run yet, so its day is asked for unless it is named."""
    if meaning.amount:
        return False
    dated = read_dated(text, turn.now)
    if dated:
        is_taken = dated.time > turn.now and weighing.takes_that_one(text)
    else:
        is_taken = contracts.has_ordered(text)
    if not (is_taken and (plan := plan_named(turn, text))):
        return False
    if dated:
        turn.hand_over("plan.on", f"{dated.time} {plan.id}")
    else:
        turn.hand_over("plan.when", plan.id)
    return True


@feature.text(needs=Needs.PREPAID)
def _switches_later(turn: Turn, text: str, _: Meaning) -> bool:
    """ "I'll switch when my plan runs out" names no day, so it is asked for."""
    account, (first, *rest) = turn.sim.account, re.split(r"(?<=[a-z][.!]) ", text, maxsplit=1)
    if not weighing.switches_later(first):
        return False
    offer = account.offered(turn.dialogue.recall(COMPARED) or "")
    if not offer or account.holding(offer.id):
        return False
    for question in rest:
        requests.carry_out(turn, requests.read(turn, question))
    turn.hand_over("plan.when", offer.id)
    return True


@feature.text()
def _corrects_the_next(turn: Turn, text: str, meaning: Meaning) -> bool:
    """New figures change the plan that is noted, and a question of credit looks to its day."""
    if not (planned := (ahead := ahead_of(turn.sim)).plan):
        return False
    if weighing.asks_if_credit_covers(text) and turn.account.prepaid and not ahead.is_move:
        turn.act_on(Meaning(Intent.FORECAST, until=ahead.starts, whose=meaning.whose))
        return True
    if not weighing.states_what_it_has(text) or plan_named(turn, text) != planned:
        return False
    said = read_statement(text, turn.now)
    if not (said.kb or said.fee) or read_dated(text, turn.now):
        return False
    figures = Offer(kb=said.kb, fee=said.fee)
    if row := turn.account.catalog.market.offers.get(planned.id):
        drafts.show(turn, Draft(Purpose.OFFER, (row, figures), starts=ahead.starts))
    else:
        drafts.show(turn, Draft(Purpose.AMENDMENT, (figures,), planned.id))
    return True


@feature.text(weighing.denies_set_up_fee, needs=Needs.PLAN)
def _has_no_set_up_fee(turn: Turn, text: str, _: Meaning) -> bool:
    if not (plan := plan_named(turn, text)):
        return False
    ahead, row = ahead_of(turn.sim), turn.account.catalog.market.offers.get(plan.id)
    if row:
        starts = ahead.starts if ahead.plan == plan else None
        drafts.show(turn, Draft(Purpose.OFFER, (row, Offer(setup=0)), starts=starts))
    else:
        drafts.show(turn, Draft(Purpose.AMENDMENT, (Offer(setup=0),), plan.id))
    return True


@feature.text(weighing.asks_how_to_switch, needs=Needs.PLAN)
def _how_to_switch_to(turn: Turn, text: str, _: Meaning) -> bool:
    if not (plan := plan_named(turn, text)):
        return False
    account = turn.account
    turn.hand_over("plan.show", plan.id)
    if not keeps_contract(account.plan.product, plan):
        contract = contract_of(account)
        dated = contract if contract and contract.is_dated else None
        turn.say("notice.steps", contract=dated, account=account)
    return True
