"""A contract's minimum term and notice period, asked for or said in passing."""

from datetime import date

from bot.chat.buttons import Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import saving
from bot.chat.steps.days import takes_rough_start
from bot.chat.steps.joining import UNKNOWN
from bot.chat.steps.own_products import own_plan_id, text_after
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs.brands import names_another_brand
from bot.words import Intent, Meaning, read_offer
from bot.words.own import contracts, starts
from bot.words.subjects.days import clauses_of, read_past_day
from bot.words.values.answers import does_not_know
from engine.account.contract import contract_of, lacks_term
from engine.offers.offer import Offer
from engine.records import Kind, Record
from engine.tariffs.own_file import Edit
from engine.times import DAY, add_days, add_months, local, midnight

feature = Feature("terms", HelpPage.PLAN, leads=True)
_TERM = Question[None]("contract.term", no="0", reads_sentences=True)
_SHORT_NOTICE_SINCE = date(2022, 3, 1)  # § 309 no. 9 BGB
_OFFERED = (24, 12, 0)
_OTHER_MATTER = (Intent.ADVISE, Intent.COMPARE, Intent.REMIND, Intent.TRIP, Intent.SWITCH_PLAN)


@feature.command("contract.term")
def _ask(turn: Turn, _: str) -> None:
    buttons = [Choice(turn.texts.plain("terms.label", months=n), str(n)) for n in _OFFERED]
    buttons.append(turn.choice("start.unknown"))
    turn.ask(_TERM, None, turn.texts.render("terms.which"), buttons)


@feature.answer(_TERM)
def _answered(turn: Turn, text: str, _: None) -> None:
    if starts.term_is_over(text, is_asked=True):
        return _note_over(turn, "told")
    is_bare = text in map(str, _OFFERED)
    months = int(text) if is_bare else contracts.read_term(text, is_asked=True)
    months = contracts.term_beside_start(text) if months is None else months
    if months is None and text != UNKNOWN and not does_not_know(text):
        raise Unclear
    if months is not None and own_plan_id(turn.account):
        saving.save_term(turn, months, None if is_bare else _start_in(turn, text))
    return turn.hand_over("contract.show")


@feature.command("contract.term_over")
def _note_over(turn: Turn, how: str) -> None:
    """A term that is over binds as little as none, whenever it began."""
    contract = contract_of(turn.account)
    if own_plan_id(turn.account) and contract and not (contract.start_known and contract.is_dated):
        saving.save_term(turn, 0, None)
        turn.say("terms.over", [turn.undo_button()], is_told=bool(how))
    turn.hand_over("contract.show")


@feature.text(starts.term_is_over, needs=Needs.POSTPAID)
def _told_term_is_over(turn: Turn, text: str, meaning: Meaning) -> bool:
    if meaning.intent in _OTHER_MATTER or names_another_brand(text, turn.account):
        return False
    return takes_rough_start(turn, text)


def _start_in(turn: Turn, text: str) -> int | None:
    is_rough = starts.is_rough(text, turn.now)
    return None if is_rough else read_past_day(contracts.without_term(text), turn.now)


@feature.text(needs=Needs.POSTPAID)
def _told_term(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A term with its start, or alone where none is known. With more figures it takes a draft."""
    account = turn.sim.account
    if not own_plan_id(account):
        return False
    # A question may follow, which the contract's dates then answer.
    text = ", ".join(clause for clause in clauses_of(text) if "?" not in clause)
    months = contracts.read_term(text, is_asked=lacks_term(account))
    if not months or meaning.intent in _OTHER_MATTER or names_another_brand(text, account):
        return False
    said, start = read_offer(text, turn.now), _start_in(turn, text)
    if said.fee or said.kb or said.notice_months or not (start or lacks_term(account)):
        return False
    saving.save_term(turn, months, start)
    turn.say("terms.noted", [turn.undo_button()], months=months, start=start)
    turn.hand_over("contract.show")
    return True


@feature.text(needs=Needs.POSTPAID)
def _told_end_of_term(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "My contract runs until 4 March" gives the start, by the term that is known or usual."""
    account = turn.sim.account
    if not own_plan_id(account) or account.plan.cancelled:
        return False
    end = contracts.end_of_term(text, turn.now)
    if not end or meaning.amount or names_another_brand(text, account):
        return False
    offer = account.catalog.offer_of(account.plan.product.id)
    months = (offer and offer.term_months) or _OFFERED[0]
    start = add_months(add_days(midnight(local(end).date()), 1), -months)
    if start > turn.now:
        return False
    saving.save_term(turn, months, start)
    values = {"months": months, "start": start, "is_assumed": not (offer and offer.term_months)}
    turn.say("terms.noted", [turn.undo_button()], **values)
    turn.hand_over("contract.show")
    return True


@feature.text(needs=Needs.POSTPAID)
def _told_notice(turn: Turn, text: str, meaning: Meaning) -> bool:
    account, months = turn.sim.account, contracts.read_notice(text)
    if not (months and (plan := own_plan_id(account))):
        return False
    said = read_offer(text, turn.now)
    is_more = said.fee or said.kb or contracts.read_term(text) or names_another_brand(text, account)
    if is_more or meaning.intent in (Intent.REMIND, Intent.ADVISE, Intent.COMPARE):
        return False
    contract = contract_of(account)
    if contract and months > 1 and contract.start >= _SHORT_NOTICE_SINCE and contract.term_end:
        due = add_months(midnight(contract.term_end), -months)
        if due + DAY <= turn.now and contract.ends_with_term:
            # Counting with it would put a later end into the letter than the law gives.
            turn.say("terms.notice_too_long", months=months, due=due)
            turn.hand_over("contract")
            return True
    tariff = text_after(turn, account, Edit(plan, (Offer(notice_months=months),)))
    turn.enter(Record(turn.now, Kind.TARIFF, item=tariff))
    turn.say("terms.notice_noted", [turn.undo_button()], months=months)
    turn.hand_over("contract.show")
    return True
