"""A contract's money: a bill that is higher than the entries, and what is still owed."""

from datetime import timedelta

from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import phone
from bot.chat.turn import Turn, Unclear
from bot.services.advice import told_bills
from bot.services.advice.ahead import is_extended
from bot.services.advice.bills import bill_beyond_entries
from bot.services.tariffs.brands import names_another_brand
from bot.words import Intent, Meaning, read_month
from bot.words.own import bills
from bot.words.subjects.sum_roles import sums_in
from engine.account.contract import Contract, contract_of, payments
from engine.account.roaming import outside_eu
from engine.money import round_half_up
from engine.records import HOME
from engine.times import local

feature = Feature("bills", HelpPage.ACCOUNT, leads=True)
_REASON = Question("bills.reason", int, reads_sentences=True, unbidden=True)


@feature.text(needs=Needs.POSTPAID)
def _told_bill(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Where entries or stated usage may explain the sum, the look at the past answers."""
    if not (amount := bills.billed_sum(text)):
        return False
    account, fee = turn.account, round_half_up(turn.account.plan.period_fee())
    if not 0 < fee < amount or names_another_brand(text, account):
        return False
    month = read_month(bills.month_named(text), turn.now)
    start, end, entered = told_bills.period_of(turn.sim, month, amount)
    is_running = end > turn.now and account.running_bill != fee
    is_explained = is_running or bill_beyond_entries(turn.sim)
    country = None if meaning.usage.in_country == HOME else meaning.usage.in_country
    if amount <= entered or (is_explained and not country):
        return False
    told_bills.note(turn.sim, start, amount)
    is_eu = bool(country and not outside_eu(account.catalog, [country]))
    values = {"more": amount - entered, "country": country, "is_eu": is_eu, "amount": amount}
    last = local(end).date() - timedelta(1)
    period = {"start": start, "last": last, "entered": entered if entered != fee else None}
    buttons = [turn.button("history.statement", f"statement {local(start):%m/%Y}")]
    turn.ask(_REASON, amount - entered, turn.render("bills.dearer", **values, **period), buttons)
    turn.has_declined = True
    return True


@feature.answer(_REASON)
def _gave_reason(turn: Turn, text: str, more: int) -> None:
    if not (bills.gives_a_reason(text) or more in sums_in(text, turn.now)):
        raise Unclear
    turn.say("bills.explained", more=more)


@feature.text(needs=Needs.PLAN)
def _asked_for_a_bill(turn: Turn, text: str, _: Meaning) -> bool:
    """The next bill or the final one."""
    account, contract = turn.account, contract_of(turn.account)
    is_ending, is_over = bool(account.plan.cancelled), account.plan.ends <= turn.now
    if bills.asks_for_final_bill(text, is_ending=is_ending, is_over=is_over):
        asked = "final"
    elif bills.asks_for_next_bill(text) and not account.prepaid:
        asked = "next"
    else:
        return False
    if not (contract and account.plan.cycle) or names_another_brand(text, account):
        return False
    if asked != "next":
        _show_until_the_end(turn, asked)
    elif bill_beyond_entries(turn.sim):
        turn.act_on(Meaning(Intent.STATEMENT))
    else:
        _say(turn, "final" if contract.ends <= turn.now else "next", contract)
    return True


@feature.command("bills.owed")
def _show_until_the_end(turn: Turn, asked: str) -> None:
    """While the end is in doubt, /contract asks for what is missing or shows the new term."""
    contract = contract_of(turn.account)
    if not (contract and contract.is_dated) or is_extended(turn.sim):
        return turn.hand_over("contract")
    _say(turn, "final" if asked == "final" else "owed", contract)
    return phone.show_if_they_outlast(turn, contract)


def _say(turn: Turn, macro: str, contract: Contract) -> None:
    buttons = [turn.button("history.statement", "statement")] if macro == "next" else []
    buttons.append(turn.button("leaving.contract", "contract"))
    values = {"contract": contract, "due": payments(turn.account, contract)}
    turn.say(f"bills.{macro}", buttons, plan=turn.account.plan.product, **values)
