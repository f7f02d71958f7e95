"""A phone that is paid off with the bill: what is said of its instalments, and what is left."""

from dataclasses import replace

from bot.chat import sims
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts, leaving, phone
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import own_plan_id
from bot.chat.turn import Turn
from bot.services.tariffs.brands import names_another_brand
from bot.words import Intent, Meaning
from bot.words.own.phone import PhoneNews, read_phone
from bot.words.subjects.reminders import asks_for_reminder
from engine.account.state import Account
from engine.offers.offer import Offer
from engine.records import Kind, Record
from engine.times import add_days, add_months, local, midnight, month_start

feature = Feature("phone", HelpPage.ACCOUNT, leads=True)


@feature.command("phone.show")
def _show(turn: Turn, _: str) -> None:
    found, buttons = phone.instalments(turn), [turn.button("leaving.contract", "contract")]
    buttons += [turn.undo_button()] if Kind.PHONE_PAID in turn.kinds_entered else []
    if not (found and found.coming is not None and (found.amount or found.is_told)):
        return turn.say("phone.in_general", buttons, phone=found)
    is_running = found.contract.is_dated and turn.now < min(found.contract.ends, found.alone_from)
    later = [time for time in found.coming if time >= found.contract.ends and is_running]
    costs = {"cost": len(found.coming) * found.amount, "later_cost": len(later) * found.amount}
    return turn.say("phone.left", buttons, phone=found, later=len(later), **costs)


@feature.command("phone.beside")
def _name_what_a_total_lacks(turn: Turn, span: str) -> None:
    """A total of fees and usage between two times lacks the instalments that outlast a contract."""
    start, _, end = span.partition(" ")
    found = phone.instalments(turn) if start.isdecimal() and end.isdecimal() else None
    if found and found.amount and (due := found.alone(int(start), int(end))):
        turn.say("phone.beside", due=due, amount=found.amount, cost=len(due) * found.amount)


@feature.text(needs=Needs.PLAN)
def _told_of_phone(turn: Turn, text: str, meaning: Meaning) -> bool:
    offer = turn.account.catalog.offer_of(turn.account.plan.product.id) or Offer()
    news = read_phone(text, turn.now, offer.fee)
    if not news or asks_for_reminder(text) or meaning.intent == Intent.NOTICE:
        return False
    if news.amount:
        plan, fits = own_plan_id(turn.account), news.is_on_top or news.amount < (offer.fee or 0)
        if not (plan and offer.postpaid and fits) or names_another_brand(text, turn.account):
            return False
        if ends := _end_of(turn, turn.account, news):
            _note_end(turn, turn.account, ends)
            turn.say("phone.noted", [turn.undo_button()], ends=ends)
        said = Offer(device_instalment=news.amount)
        if news.is_on_top:
            more = news.amount - (offer.device_instalment or 0)
            intro = None if offer.intro_fee is None else offer.intro_fee + more
            said = replace(
                said, fee=(offer.fee or 0) + more, intro_fee=intro, fee_from=offer.fee_from
            )
        drafts.show(turn, drafts.continued(turn, Draft(Purpose.CORRECTION, (said,), plan)))
        return True
    _turn_to_payer(turn, meaning)
    if not (account := phone.bought_with(turn)):
        return False
    if not (ends := _end_of(turn, account, news)):
        raise turn.stop("phone.until_when")
    _note_end(turn, account, ends)
    _show(turn, "")
    return True


def _turn_to_payer(turn: Turn, meaning: Meaning) -> None:
    """Unless someone is named, it is the phone of the only SIM that has instalments."""
    held = (sim for sim in turn.household.sims if sim.account.held)
    paying = [sim for sim in held if sim.account.plan.product.instalment]
    if len(paying) == 1 and not meaning.whose:
        sims.turn_to(turn, paying[0])


def _end_of(turn: Turn, account: Account, news: PhoneNews) -> int | None:
    """From when none falls due. A month holds the last one, unless the term ends in it."""
    start, term = account.plan.contract_start, account.plan.product.term
    if news.months and not news.is_rest:
        return midnight(local(add_months(start, news.months)).date()) if start else None
    if news.until and news.is_month:
        term_ends = term.minimum.after(start, 1) if start and term and term.minimum else 0
        with_term = term_ends and month_start(term_ends - 1) == month_start(news.until)
        return term_ends if with_term else month_start(news.until, 1)
    if not (news.months or news.until or news.is_over):
        return None
    last = news.until or add_months(turn.now, news.months or 0)
    return add_days(midnight(local(last).date()), 1)


def _note_end(turn: Turn, account: Account, ends: int) -> None:
    """For a plan that was left it is entered before the change, since it may alter the last fee."""
    change = None if account is turn.account else leaving.last_change(turn.sim)
    time = min(change.time, account.plan.ends) - 1 if change else turn.now
    turn.enter(Record(time, Kind.PHONE_PAID, item=account.plan.product.id, since=ends))
