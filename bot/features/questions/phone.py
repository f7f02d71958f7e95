"""A phone that is paid off with the bill: what is said of its instalments, and what is left."""

from dataclasses import replace
from datetime import date, timedelta

from bot.chat import sims
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import drafts, phone
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import own_plan_id
from bot.chat.turn import Turn
from bot.services.tariffs.brands import names_another_brand
from bot.words import Intent, Meaning
from bot.words.own.phone import PhoneNews, read_phone
from bot.words.subjects.reminders import asks_for_reminder
from engine.account.state import Account
from engine.advice.customer import instalment
from engine.offers.offer import Offer
from engine.times import add_months, local, month_start

feature = Feature("phone", HelpPage.ACCOUNT, leads=True)


@feature.command("phone.show")
def _show(turn: Turn, _: str) -> None:
    found, buttons = phone.instalments(turn), [turn.button("leaving.contract", "contract")]
    if not (found and found.coming is not None and (found.amount or found.is_told)):
        return turn.say("phone.in_general", buttons, phone=found)
    is_running = found.contract.is_dated and turn.now < min(found.contract.ends, found.alone_from)
    later = [time for time in found.coming if time >= found.contract.ends and is_running]
    costs = {"cost": len(found.coming) * found.amount, "later_cost": len(later) * found.amount}
    return turn.say("phone.left", buttons, phone=found, later=len(later), **costs)


@feature.command("phone.beside")
def _name_what_a_total_lacks(turn: Turn, until: str) -> None:
    """A total of fees and usage up to a time lacks the instalments that outlast their contract."""
    found = phone.instalments(turn) if phone.PAID_OFF.get(turn.sim) and until.isdecimal() else None
    if found and found.amount and (due := found.alone(end=int(until))):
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
        if last := _last_day(turn, turn.account, news):
            phone.PAID_OFF.set(turn.sim, last)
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
    if not (last := _last_day(turn, account, news)):
        raise turn.stop("phone.until_when")
    phone.PAID_OFF.set(turn.sim, last)
    _show(turn, "")
    return True


def _turn_to_payer(turn: Turn, meaning: Meaning) -> None:
    """Unless someone is named, it is the phone of the only SIM that has instalments."""
    held = (sim for sim in turn.household.sims if sim.account.held)
    paying = [sim for sim in held if instalment(sim.account.catalog, sim.account.plan.product)]
    if len(paying) == 1 and not meaning.whose:
        sims.turn_to(turn, paying[0])


def _last_day(turn: Turn, account: Account, news: PhoneNews) -> date | None:
    """A month holds the last instalment, unless it is the month in which the term ends."""
    start, term = account.plan.contract_start, account.plan.product.term
    if news.months and news.is_rest:
        return local(add_months(turn.now, news.months)).date()
    if news.months:
        return local(add_months(start, news.months)).date() - timedelta(1) if start else None
    if not (news.until and news.is_month):
        return local(news.until or turn.now).date() if news.until or news.is_over else None
    term_ends = term.minimum.after(start, 1) if start and term and term.minimum else 0
    with_term = term_ends and month_start(term_ends - 1) == month_start(news.until)
    return local((term_ends if with_term else month_start(news.until, 1)) - 1).date()
