"""Choosing the next plan in words, changing that choice, and what it saves."""

import re

from bot.chat import requests
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts, leaving
from bot.chat.steps.advising import answers
from bot.chat.steps.advising.named_plans import (
    has_only_their_figures,
    last_shown,
    plan_named,
    that_one,
)
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import card_of, own_plan_id
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.brands import named_brand, names_another_brand
from bot.services.tariffs.statements import read_statement
from bot.words import Intent, Meaning
from bot.words.own import contracts, weighing
from bot.words.subjects.days import Event, read_dated
from bot.words.values.periods import coming_day
from bot.words.values.text import fold, split
from engine.account.contract import contract_of
from engine.offers.offer import Offer, brand_key
from engine.tariffs.model import Product

feature = Feature("choosing", HelpPage.ACCOUNT, leads=True)
_WORDS_OF_A_CHANGE = 9
_SENTENCE_END = re.compile(r"(?<=[a-z][.!]) ")
# About the arguments of `plan.on`.
_REPLAN = Question("choosing.replan", str, yes="replan", no="keep")


@feature.text()
def _about_the_next(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Show the switch that is noted, or change it. Only a plain order does so without a tap."""
    if not (planned := (ahead := ahead_of(turn.sim)).plan):
        return False
    if weighing.asks_about_switch(text) or (
        contracts.stays(text) and plan_named(turn, text) == planned
    ):
        _show_next(turn, planned, ahead.starts)
        return True
    if contracts.stays(text) and weighing.prefers(text) and not plan_named(turn, text):
        if contracts.withdraws_notice(text):
            leaving.note_end(turn, None)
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
    if plan == planned and day in (None, ahead.starts):
        return False
    plan, day = plan or planned, day or ahead.starts
    if weighing.chooses(text) and day > turn.now:
        turn.hand_over("plan.on", f"{day} {plan.id}")
    else:
        question = turn.texts.render("choosing.replan", plan=plan, day=day, ahead=ahead)
        choices = [turn.choice("choosing.replan"), turn.choice("choosing.keep")]
        turn.ask(_REPLAN, f"{day} {plan.id}", question, choices, typed=False)
    return True


def _show_next(turn: Turn, plan: Product, day: int) -> None:
    buttons = [turn.button("switching.call_off", "plan.stay")]
    turn.say("choosing.next", buttons, card=card_of(turn, plan.id, "figures"), plan=plan, day=day)


@feature.text(weighing.asks_if_noted, needs=Needs.PLAN)
def _is_it_noted(turn: Turn, text: str, _: Meaning) -> bool:
    account, ahead = turn.account, ahead_of(turn.sim)
    if not (names_another_brand(text, account) or weighing.moves_switch(text)):
        return False
    if ahead.plan:
        _show_next(turn, ahead.plan, ahead.starts)
    else:
        turn.say("choosing.no_switch", plan=account.plan.product)
        if draft := turn.dialogue.about(drafts.DRAFT):
            drafts.show(turn, draft)
    return True


@feature.answer(_REPLAN)
def _replan(turn: Turn, value: str, arguments: str) -> None:
    if value == "keep":
        raise turn.stop("general.nothing_changed")
    turn.hand_over("plan.on", arguments)


@feature.text(needs=Needs.PLAN)
def _takes_a_plan(turn: Turn, text: str, _: Meaning) -> bool:
    """A plan that is taken or ordered does not run yet, so its day is asked for unless named."""
    contract, (first, *rest) = contract_of(turn.account), _SENTENCE_END.split(text, maxsplit=1)
    provider = turn.account.plan.product.provider
    at_end = contracts.with_end_as_day(text, contract.ends, provider) if contract else ""
    dated, is_other = read_dated(at_end or text, turn.now), names_another_brand(text, turn.account)
    is_later = not dated and weighing.switches_later(first)
    said = dated.rest if dated else first if is_later else text
    day = dated.time if dated else coming_day(fold(first), turn.now) if is_later else None
    points_back = is_later or contracts.takes_offer(at_end or text)
    is_chosen = weighing.takes_that_one(at_end or text) and (dated or is_other)
    if dated:
        is_taken = is_chosen or (at_end and dated.event in (Event.SWITCH, Event.START))
    else:
        is_taken = is_chosen or points_back or contracts.has_ordered(text)
    if not is_taken or (day and day <= turn.now):
        return False
    plan = plan_named(turn, said)
    if not (plan or is_other) and points_back:
        plan = that_one(turn, is_fresh=False)
    elif not (plan or is_other) and is_chosen and weighing.points_back(said):
        plan = that_one(turn)
    if plan and read_statement(said, turn.now).fee and not has_only_their_figures(turn, said, plan):
        plan = None
    if contract and not contract.is_dated:
        day = None if at_end else day
    elif contract and is_chosen and not plan:
        day = day or contract.ends
    if day and (plan or at_end or is_other):
        turn.hand_over("plan.on", f"{day} {plan.id if plan else said}")
    elif plan:
        for question in rest if is_later else ():
            requests.carry_out(turn, requests.read(turn, question))
        turn.hand_over("plan.when", plan.id)
    else:
        return False
    return True


@feature.text(weighing.asks_what_switch_saves, needs=Needs.PLAN)
def _asked_for_saving(turn: Turn, text: str, _: Meaning) -> bool:
    """Of the switch that is noted or was made, or else of the one plan on the screen."""
    switch, named = leaving.the_switch(turn.sim), named_brand(text, turn.account.catalog.market)
    is_made = contracts.names_old_contract(text) or weighing.looks_back(text)
    shown = [] if is_made else last_shown(turn, is_fresh=True)
    meant = [named.brand] if named else [plan.provider for plan in shown[:1]]
    plans = (switch.before.plan.product, switch.new) if switch else ()
    if is_made and not (switch or named):
        raise turn.stop("choosing.no_switch", plan=turn.account.plan.product)
    if not switch or {*map(brand_key, meant)} - {brand_key(plan.provider) for plan in plans}:
        if len(shown) != 1 or named or any(map(str.isdigit, text)):
            return False
        turn.hand_over("advise.compare", shown[0].id)
        return True
    answers.show_saving(turn)
    return True


@feature.text(weighing.states_what_it_has, needs=Needs.PLAN)
def _corrects_the_next(turn: Turn, text: str, _: Meaning) -> bool:
    """New figures change the plan that is noted."""
    planned, said = ahead_of(turn.sim).plan, read_statement(text, turn.now)
    if not (planned and (said.kb or said.fee)) or read_dated(text, turn.now):
        return False
    if plan_named(turn, text) != planned:
        return False
    _amend(turn, planned, Offer(kb=said.kb, fee=said.fee))
    return True


@feature.text(weighing.tells_of_set_up_fee, needs=Needs.PLAN)
def _told_set_up_fee(turn: Turn, text: str, _: Meaning) -> bool:
    """With a fee or a volume of its own, the text describes an offer."""
    said, account = read_statement(text, turn.now), turn.account
    setup = 0 if weighing.waives(text) else said.setup
    if setup is None or said.kb or said.cycle or said.minutes or (setup and said.fee):
        return False
    plan = plan_named(turn, text)
    if not plan and not named_brand(text, account.catalog.market):
        plan = that_one(turn) or ahead_of(turn.sim).plan
    if plan:
        _amend(turn, plan, Offer(setup=setup))
    elif (held := own_plan_id(account)) and not names_another_brand(text, account):
        drafts.show(turn, Draft(Purpose.CORRECTION, (Offer(setup=setup),), held))
    else:
        return False
    return True


def _amend(turn: Turn, plan: Product, figures: Offer) -> None:
    """A plan of the market becomes the user's own offer."""
    ahead = ahead_of(turn.sim)
    if row := turn.account.catalog.market.offers.get(plan.id):
        starts = ahead.starts if ahead.plan == plan else None
        drafts.show(turn, Draft(Purpose.OFFER, (row, figures), starts=starts))
    else:
        drafts.show(turn, Draft(Purpose.AMENDMENT, (figures,), plan.id))
