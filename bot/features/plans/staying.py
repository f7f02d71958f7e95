"""Sentences that decide about the plan: notice is given or withdrawn, an offer taken, or none."""

from dataclasses import replace

from bot.chat.buttons import Button
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.leaving import note_end
from bot.chat.steps.own_products import own_file, own_plan_id
from bot.chat.steps.saving import COMPARED, save_term
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.brands import names_another_brand
from bot.services.tariffs.statements import as_renewal, read_statement
from bot.words import Intent, Meaning
from bot.words.own import contracts
from bot.words.own.extensions import read_extension
from bot.words.subjects.days import read_dated, read_later_start
from engine.account.contract import cancelled_contract, contract_of
from engine.offers.offer import Offer

feature = Feature("staying", HelpPage.PLAN, leads=True)
# What an extension leaves as it is, unless the text says otherwise.
_KEPT = ("minutes", "sms", "units", "minute_price", "sms_price", "network")


@feature.text(needs=Needs.POSTPAID)
def _extended(turn: Turn, text: str, meaning: Meaning) -> bool:
    """An extension lifts a cancellation. A term that lies ahead is kept like a switch."""
    account = turn.sim.account
    if not (plan := own_plan_id(account)) or meaning.whose:
        return False
    if not (told := read_extension(text, turn.now)) or names_another_brand(text, account):
        return False
    said = read_statement(text, turn.now)
    is_ahead = bool(told.start and told.start > turn.now)
    if cancelled_contract(account):
        note_end(turn, None)
        buttons = [turn.button("contract.cancelled", "contract.cancelled")]
        turn.say("staying.withdrawn", buttons, plan=turn.account.plan.product)
    if is_ahead and not account.plan.product.provider:
        # Without a provider, the new term would count as a move to another one.
        turn.say("staying.extended_later", months=told.months, start=told.start)
        return True
    if is_ahead:
        old = own_file(turn.account).products[plan].offer
        offer = Offer(fee=said.fee or old.fee, kb=said.kb or old.kb, term_months=told.months)
        kept = {name: getattr(said, name) or getattr(old, name) for name in _KEPT}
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


@feature.text(contracts.withdraws_notice)
def _withdrew_notice(turn: Turn, text: str, _: Meaning) -> bool:
    """A new price in the same message is left to the feature that takes prices."""
    is_cancelled = turn.sim.account.held and cancelled_contract(turn.sim.account)
    if not is_cancelled:
        return False
    note_end(turn, None)
    buttons = [turn.button("contract.cancelled", "contract.cancelled")]
    turn.say("staying.withdrawn", buttons, plan=turn.account.plan.product)
    return not any(map(str.isdigit, text))


@feature.text(contracts.calls_off_switch)
def _calls_off_switch(turn: Turn, _text: str, _: Meaning) -> bool:
    if not ahead_of(turn.sim).plan:
        return False
    turn.hand_over("plan.stay")
    return True


@feature.text(contracts.has_given_notice)
def _gave_notice(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if meaning.intent == Intent.REMIND:
        return False
    if takes := bool(account.held and contract_of(account) and not account.options):
        turn.act_on(Meaning(Intent.CONTRACT_CANCELLED, text=text))
    return takes


@feature.text(contracts.stays, needs=Needs.PLAN)
def _stays(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if meaning.amount or meaning.usage.in_country:
        return False
    has_figures = any(map(str.isdigit, text.lower().replace("o2", "").replace("1&1", "")))
    if names_another_brand(text, account) or (has_figures and not read_later_start(text, turn.now)):
        return False
    cancelled = cancelled_contract(turn.sim.account)
    buttons: list[Button] = [turn.button("contract.not_cancelled", "contract.runs")]
    buttons, ahead = buttons if cancelled else [], ahead_of(turn.sim)
    buttons += [turn.button("switching.call_off", "plan.stay")] if ahead.plan else []
    turn.say("staying.stays", buttons, plan=account.plan.product, ends=cancelled, ahead=ahead)
    return True


@feature.text(contracts.takes_offer, needs=Needs.PLAN)
def _takes_offer(turn: Turn, text: str, _: Meaning) -> bool:
    """With a day, the feature `switching` takes it."""
    account = turn.sim.account
    offer = account.catalog.offered(turn.dialogue.recall(COMPARED) or "")
    if not offer or read_dated(text, turn.now):
        return False
    turn.hand_over("plan.when", offer.id)
    return True
