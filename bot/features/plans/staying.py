"""Sentences that decide about the plan: it is extended, notice is withdrawn, or it stays."""

from dataclasses import replace

from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.leaving import note_end
from bot.chat.steps.own_products import own_plan_id
from bot.chat.steps.saving import save_term
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of, is_extended
from bot.services.tariffs.brands import names_another_brand
from bot.services.tariffs.statements import as_renewal, read_statement
from bot.words import Intent, Meaning
from bot.words.own import contracts
from bot.words.own.extensions import read_extension
from bot.words.subjects import phrases
from bot.words.subjects.days import read_later_start
from bot.words.subjects.pace import wants_quiet
from engine.account.contract import cancelled_contract, contract_of
from engine.advice.customer import booked_options
from engine.offers.offer import Offer

feature = Feature("staying", HelpPage.PLAN, leads=True)
# About the sentence that tells of an extension.
_RUNS_ON = Question("staying.runs_on", str, yes="runs", no="ends")
# What an extension leaves as it is, unless the text says otherwise.
_KEPT = ("minutes", "sms", "units", "minute_price", "sms_price", "network")


@feature.text(needs=Needs.POSTPAID)
def _extended(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A term that lies ahead is kept like a switch."""
    account = turn.sim.account
    if not (plan := own_plan_id(account)) or meaning.whose:
        return False
    if not (told := read_extension(text, turn.now)) or names_another_brand(text, account):
        return False
    said = read_statement(text, turn.now)
    is_ahead = bool(told.start and told.start > turn.now)
    if cancelled := cancelled_contract(account):
        question = turn.texts.render("staying.runs_on", plan=account.plan.product, ends=cancelled)
        choices = [turn.choice("staying.runs"), turn.choice("staying.ends")]
        turn.ask(_RUNS_ON, text, question, choices, typed=False)
        return True
    if is_ahead and not account.plan.product.provider:
        # Without a provider, the new term would count as a move to another one.
        turn.say("staying.extended_later", months=told.months, start=told.start)
        return True
    if is_ahead:
        # Said a second time, it must not lose the figures that were noted.
        noted = ahead_of(turn.sim).plan if is_extended(turn.sim) else None
        old = account.catalog.offer_of(noted.id if noted else plan) or Offer()
        offer = Offer(fee=said.fee or old.fee, kb=said.kb or old.kb, term_months=told.months)
        kept = {name: getattr(said, name) or getattr(old, name) for name in _KEPT}
        # The old fee holds the phone's instalment as before.
        kept["device_instalment"] = None if said.fee else old.device_instalment
        offer = replace(as_renewal(offer, turn.account.plan.product), name=old.name, **kept)
        drafts.show(turn, Draft(Purpose.OFFER, (offer,), starts=told.start))
        return True
    if told.start:
        save_term(turn, told.months, told.start)
        turn.say("terms.noted", [turn.undo_button()], months=told.months, start=told.start)
        if said.fee or said.kb:
            drafts.show(turn, Draft(Purpose.CORRECTION, (Offer(fee=said.fee, kb=said.kb),), plan))
    else:
        turn.say("staying.extended_when", months=told.months)
    return True


@feature.answer(_RUNS_ON)
def _runs_on(turn: Turn, value: str, text: str) -> None:
    if value == "ends":
        raise turn.stop("general.nothing_changed")
    _withdraw_notice(turn)
    _extended(turn, text, Meaning(Intent.CONTRACT))


def _withdraw_notice(turn: Turn) -> None:
    note_end(turn, None)
    buttons = [turn.button("contract.cancelled", "contract.cancelled")]
    turn.say("staying.withdrawn", buttons, plan=turn.account.plan.product)


@feature.text(contracts.withdraws_notice)
def _withdrew_notice(turn: Turn, text: str, _: Meaning) -> bool:
    """A new price in the same message is left to the feature that takes prices."""
    if not cancelled_contract(turn.sim.account):
        return False
    _withdraw_notice(turn)
    return not any(map(str.isdigit, text))


@feature.text(contracts.calls_off_switch)
def _calls_off_switch(turn: Turn, _text: str, _: Meaning) -> bool:
    if not ahead_of(turn.sim).plan:
        return False
    turn.hand_over("plan.stay")
    return True


@feature.text(contracts.stays, needs=Needs.PLAN)
def _stays(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if meaning.amount or meaning.usage.in_country:
        return False
    has_figures = any(map(str.isdigit, text.lower().replace("o2", "").replace("1&1", "")))
    if names_another_brand(text, account) or (has_figures and not read_later_start(text, turn.now)):
        return False
    cancelled, ahead = cancelled_contract(account), ahead_of(turn.sim)
    buttons = [turn.button("contract.not_cancelled", "contract.runs")] if cancelled else []
    buttons += [turn.button("switching.call_off", "plan.stay")] if ahead.plan else []
    if account.plan.product.provider and not buttons:
        buttons.append(turn.button("staying.others", "advise.own"))
    turn.say("staying.stays", buttons, plan=account.plan.product, ends=cancelled, ahead=ahead)
    return True


@feature.command("advise.own")
def _rank_own_provider(turn: Turn, _: str) -> None:
    turn.act_on(Meaning(Intent.ADVISE, name=turn.account.plan.product.provider))


@feature.text(phrases.wants_no_renewal, needs=Needs.PLAN)
def _wants_no_renewal(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if meaning.intent == Intent.REMIND or wants_quiet(text):
        return False
    named = {meaning.usage.item, *meaning.choices} - {None, account.plan.product.id}
    if named or (account.options and meaning.intent == Intent.CANCEL):
        return False
    if booked_options(account) and not contracts.names_the_plan(text):
        turn.hand_over("cancel")
    elif contract_of(account) or not account.plan.period_fee():
        turn.hand_over("contract")
    else:
        buttons = [turn.button("contract.compare", "advise")]
        turn.say("contract.no_renewal", buttons, held=account.plan)
    return True
