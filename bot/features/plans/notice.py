"""Sentences around giving notice: it is given, the end was another, the price has risen."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import filterfalse

from bot.chat import sims
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences import free_text
from bot.chat.steps import drafts
from bot.chat.steps.advising.named_plans import plan_named
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.leaving import END_NOTED
from bot.chat.steps.own_products import own_plan_id
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.sims import names
from bot.services.sims.owners import OWN, speaks_of_self
from bot.services.tariffs.brands import named_brand, names_another_brand
from bot.services.tariffs.statements import read_statement
from bot.words import Intent, Meaning, Topic, read_time
from bot.words.own import contracts, weighing
from bot.words.own.rises import dated_by_renewal
from bot.words.subjects.days import Event, clauses_of, read_dated
from bot.words.subjects.reminders import asks_for_reminder
from engine.account.contract import (
    cancelled_contract,
    contract_of,
    notice_to_end_before,
    payments,
)
from engine.account.deadlines import price_rise
from engine.account.switching import keeps_contract
from engine.times import NEVER, local, month_start

feature = Feature("notice", HelpPage.ACCOUNT, leads=True)
_FRESH_SECONDS = 10 * 60
_NEED_AN_END = (Topic.DOUBLE, Topic.MISSED, Topic.SWITCH_DAY)


@feature.text(contracts.has_cancelled_for_two)
def _gave_notice_for_two(turn: Turn, text: str, _: Meaning) -> bool:
    both = {names.called(turn.household, OWN), *names.all_in(turn.household, text)}
    both = {sim for sim in both if sim and contract_of(sim.account)}
    is_own = speaks_of_self(text) or not names.all_in(turn.household, clauses_of(text[:200])[0])
    if len(both) < 2 or not is_own or any(map(str.isdigit, text)):
        return False
    for sim in (sim for sim in turn.household.sims if sim in both):
        sims.turn_to(turn, sim)
        turn.act_on(Meaning(Intent.CONTRACT_CANCELLED, text=text))
        turn.message_id = 0
    return True


@feature.text(needs=Needs.PLAN)
def _gave_notice(turn: Turn, text: str, meaning: Meaning) -> bool:
    """The day on which it was sent and the end that was confirmed are read together."""
    account, end = turn.account, contracts.stated_end(text, turn.now)
    contract = contract_of(account)
    if not contract or asks_for_reminder(text):
        return False
    notice = ", ".join(filter(contracts.has_cancelled, clauses_of(text)))
    rest = ", ".join(filterfalse(contracts.has_cancelled, clauses_of(text)))
    dated = read_dated(rest, turn.now) if notice and not account.options else None
    if dated and dated.event in (Event.START, Event.SWITCH) and dated.time > turn.now:
        # Whoever takes the switch in the other clauses would pass over the cancellation.
        free_text.respond(turn, notice + free_text.APART + rest)
        return True
    if notice and contracts.says_afterwards(rest) and names_another_brand(rest, account):
        free_text.respond(turn, notice)
        if cancelled := cancelled_contract(turn.account):
            turn.hand_over("plan.on", f"{cancelled.ends} {rest}")
        return True
    if end and not names_another_brand(text, account):
        # A confirmation for the earliest day can only be that of a cancellation.
        is_earliest = contracts.is_confirmation(text) and local(end).date() == contract.last_day
        is_told = contract.is_cancelled or is_earliest or contracts.has_cancelled(text)
    else:
        is_told = contracts.has_given_notice(text) and not account.options
        is_told = is_told and meaning.intent != Intent.REMIND
    if is_told:
        turn.act_on(Meaning(Intent.CONTRACT_CANCELLED, text=text))
    return is_told


@feature.text(needs=Needs.POSTPAID)
def _wants_an_end(turn: Turn, text: str, _: Meaning) -> bool:
    """A later end than the earliest. Where that is in doubt, /contract says what is known."""
    account, end = turn.account, contracts.wished_end(text, turn.now)
    contract, term = contract_of(account), account.plan.product.term
    if not (end and contract) or asks_for_reminder(text) or account.options:
        return False
    day = local(end).date()
    is_free = contract.is_dated and not (contract.is_cancelled or (term and term.renews))
    notice_by = notice_to_end_before(contract, day + timedelta(days=1))
    if is_free and notice_by and not contracts.names_only_a_month(text):
        contract = contract._replace(notice_by=notice_by, last_day=day)
        values = {"contract": contract, "due": payments(account, contract)}
        turn.say("contract.wished_end", plan=account.plan.product, **values)
    else:
        turn.hand_over("contract")
    return True


@feature.text(needs=Needs.POSTPAID)
def _supposes_notice(turn: Turn, text: str, _: Meaning) -> bool:
    """When the contract ends if notice is given on a later day."""
    if not (day := contracts.supposed_notice(text, turn.now)) or turn.account.options:
        return False
    later = turn.account.copy()
    later.now = day
    if (contract := contract_of(later)) and contract.is_dated and not contract.is_cancelled:
        due = payments(turn.account, contract)
        turn.say("contract.if_given", day=day, contract=contract, due=due)
    else:
        turn.hand_over("contract")
    return True


@feature.text(contracts.other_day, needs=Needs.PLAN)
def _other_end(turn: Turn, text: str, _: Meaning) -> bool:
    contract, words = cancelled_contract(turn.account), contracts.other_day(text)
    is_fresh = turn.now - turn.account.plan.cancelled <= _FRESH_SECONDS
    if not (contract and words and is_fresh and turn.dialogue.recall(END_NOTED) == turn.revision):
        return False
    # "The 9th" is a day of the month that was noted.
    is_bare = len(words.split()) == 1 and words.strip(".").count(".") == 0
    since = month_start(contract.ends - 1) if is_bare else turn.now
    if not (end := read_time(f"am {words}", since, future=True)):
        return False
    turn.act_on(Meaning(Intent.CONTRACT_CANCELLED, text=f"zum {local(end):%d.%m.%Y}"))
    return True


@feature.command("notice.explain")
def _explain(turn: Turn, topic: str) -> None:
    """A question about leaving. Its answer is the macro of that name."""
    account, contract = turn.account, contract_of(turn.account)
    is_dated = contract and contract.is_dated
    if topic in _NEED_AN_END and not is_dated and (contract or topic != Topic.SWITCH_DAY):
        return turn.hand_over("contract")
    topic = "within" if topic == Topic.STEPS and _stays_with_provider(turn) else topic
    may_cancel = contract and not contract.is_cancelled and topic != "within"
    buttons = [turn.button("contract.letter", "contract")] if may_cancel else []
    buttons.append(turn.button("contract.compare", "advise"))
    values = {"contract": contract if is_dated else None, "ahead": ahead_of(turn.sim)}
    return turn.say(f"notice.{topic}", buttons, account=account, **values)


def _stays_with_provider(turn: Turn) -> bool:
    """By the plan or brand that the question names, or else by the switch that is noted."""
    account = turn.account
    plan = plan_named(turn, turn.text) or ahead_of(turn.sim).plan
    if account.plan.cancelled or names_another_brand(turn.text, account):
        return False
    if plan:
        return keeps_contract(account.plan.product, plan)
    names_own = named_brand(turn.text, account.catalog.market)
    return bool(names_own) and not weighing.moves_away(turn.text)


@feature.text(needs=Needs.PLAN)
def _leaves_over_price(turn: Turn, text: str, _: Meaning) -> bool:
    is_asked = contracts.asks_to_leave_over_price(text, is_rising=bool(price_rise(turn.account)))
    if not (is_asked and contract_of(turn.account)):
        return False
    letter = turn.button("notice.rise_letter", "notice.rise_letter")
    turn.say("notice.price_rise", [letter, turn.button("leaving.contract", "contract")])
    _propose_rise(turn, re.split(r"(?<=[a-z])[.!,] ", text)[0])
    return True


@feature.command("notice.rise_letter")
def _show_letter(turn: Turn, _: str) -> None:
    turn.say("notice.rise_letter")


@feature.text(needs=Needs.PLAN)
def _rises_at_renewal(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
    if not (turn.now < account.plan.end < NEVER):
        return False
    dated = dated_by_renewal(text, local(account.plan.end).date())
    return bool(dated and not names_another_brand(text, account) and _propose_rise(turn, dated))


def _propose_rise(turn: Turn, text: str) -> bool:
    """Show the draft of a new fee from a day ahead, if the text states one."""
    plan = own_plan_id(turn.account)
    about = turn.account.catalog.offer_of(plan) if plan else None
    said = read_statement(text, turn.now, about) if about else None
    if not (plan and said and said.fee_from):
        return False
    rise = replace(said, doubts=(), provider=None, name=None)
    drafts.show(turn, Draft(Purpose.AMENDMENT, (rise,), plan))
    return True
