"""A sum's role, with the account as evidence. The reader of sentences knows only the words."""

from dataclasses import replace

from bot.chat.turn import Turn
from bot.services.advice import estimates
from bot.words import Guess, Intent, Meaning
from bot.words.subjects.sum_roles import (
    is_what_is_left,
    is_what_one_has,
    may_be_added,
    role_of,
    sums_in,
)
from engine.money import EURO, Exact

_VOUCHER_STEP = 5 * EURO


def fees(turn: Turn) -> set[Exact]:
    """What the plan and its options cost in a period."""
    return {fee for held in turn.sim.account.held if (fee := held.period_fee())}


def weighed(turn: Turn, request: Guess) -> Guess:
    """The request, unless what it takes for a balance is a price, a debit or perhaps a fee."""
    best, account = request.best, turn.sim.account
    if best.intent == Intent.WHY_DEBITED and best.amount and is_what_is_left(request.text):
        if account.held and account.prepaid and len(sums_in(request.text, turn.now)) == 1:
            # The comparison of the two figures says why they may differ.
            reading = Meaning(Intent.READING, amount=best.amount, whose=best.whose)
            return Guess((reading,), True, request.text)
        return request
    if best.intent == Intent.FORECAST and best.amount and is_what_one_has(request.text):
        return _with_own_sum(turn, request)
    if best.intent != Intent.READING or not best.amount or best.kb_left is not None or best.ordered:
        return request
    is_voucher = not best.amount % _VOUCHER_STEP and may_be_added(request.text)
    if account.prepaid and account.balance_known and is_voucher:
        top_up = Meaning(Intent.TOPUP, amount=best.amount, whose=best.whose)
        return Guess((top_up, best), False, request.text)
    role = role_of(request.text)
    if role == "price":
        return Guess((Meaning(Intent.UNKNOWN),), True, request.text)
    if role in ("bill", "debit"):
        return Guess((replace(best, intent=Intent.WHY_DEBITED),), True, request.text)
    if role or best.whose or best.amount not in fees(turn):
        return request
    fee = replace(best, intent=Intent.NEXT_FEE)
    return Guess((fee, best) if request.sure else (*request.meanings, fee), False, request.text)


def _with_own_sum(turn: Turn, forecast: Guess) -> Guess:
    """A sum that one has is not added. If the bot has another, that is settled first."""
    best, account = forecast.best, turn.sim.account
    if not account.prepaid or len(sums_in(forecast.text, turn.now)) > 1:
        return forecast
    money = estimates.balance(turn.sim)
    if abs((money.left if money else account.balance) - (best.amount or 0)) < EURO:
        return forecast._replace(meanings=(replace(best, amount=None, asks_balance=False),))
    reading = Meaning(Intent.READING, amount=best.amount, whose=best.whose)
    return Guess((reading,), True, forecast.text)


def before_top_up(reading: Guess, top_up: Guess) -> list[Guess]:
    """A sum before a top-up is the balance only if a word says so, and is then taken at once.

    To ask about it would put the top-up off, and the answer might count that twice.
    """
    if role_of(reading.text) != "balance" or reading.best.amount == top_up.best.amount:
        return [top_up]
    return [reading._replace(meanings=(replace(reading.best, ordered=reading.sure),)), top_up]
