"""A sum's role, with the account as evidence. The reader of sentences knows only the words."""

from dataclasses import replace

from bot.chat.turn import Turn
from bot.services.estimating import estimates
from bot.words import Guess, Intent, Meaning, Usage
from bot.words.messages.questions import only_asks
from bot.words.subjects.sum_roles import (
    is_added,
    is_of_a_top_up,
    is_what_is_left,
    is_what_one_had,
    may_be_added,
    role_of,
    sums_in,
)
from engine.money import EURO, Exact
from engine.records import Kind

_VOUCHER_STEP = 5 * EURO


def fees(turn: Turn) -> set[Exact]:
    """What the plan and its options cost in a period."""
    return {fee for held in turn.sim.account.held if (fee := held.period_fee())}


def weighed(turn: Turn, request: Guess) -> Guess:
    """The request, unless what it takes for a balance is a price, a debit or perhaps a fee."""
    best, account = request.best, turn.sim.account
    if best.intent == Intent.WHY_DEBITED and best.amount and _is_the_balance(turn, request):
        # The comparison of the two figures says why they may differ.
        return _as_reading(request)
    if best.intent == Intent.WHY_DEBITED and best.amount and is_of_a_top_up(request.text):
        top_ups = Meaning(Intent.HISTORY, Usage(Kind.TOPUP), whose=best.whose)
        return Guess((top_ups,), True, request.text)
    if best.intent == Intent.FORECAST and best.amount and not is_added(request.text):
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


def _as_reading(request: Guess) -> Guess:
    reading = Meaning(Intent.READING, amount=request.best.amount, whose=request.best.whose)
    return Guess((reading,), True, request.text)


def _off_balance(turn: Turn, request: Guess) -> int:
    money = estimates.balance(turn.sim)
    return abs((money.left if money else turn.sim.account.balance) - (request.best.amount or 0))


def _is_the_balance(turn: Turn, why: Guess) -> bool:
    """A sum close to the bot's balance is one too, unless it may be a voucher, fee or debit."""
    account, amount = turn.sim.account, why.best.amount or 0
    if only_asks(why.text) and not is_what_is_left(why.text):
        return False
    if not (account.held and account.prepaid) or len(sums_in(why.text, turn.now)) != 1:
        return False
    is_odd = amount % _VOUCHER_STEP != 0 and amount not in fees(turn)
    is_close = is_odd and _off_balance(turn, why) <= amount // 4
    return is_what_is_left(why.text) or (is_close and role_of(why.text) in (None, "balance"))


def _with_own_sum(turn: Turn, forecast: Guess) -> Guess:
    """A sum that is not called a top-up is the balance, if it fits. Otherwise the bot asks."""
    if not turn.sim.account.prepaid or len(sums_in(forecast.text, turn.now)) > 1:
        return forecast
    without = replace(forecast.best, amount=None, asks_balance=False)
    if _off_balance(turn, forecast) < EURO:
        return forecast._replace(meanings=(without,))
    reading = _as_reading(forecast)
    if is_what_is_left(forecast.text) and not only_asks(forecast.text):
        return reading
    return Guess((forecast.best, reading.best, without), False, forecast.text)


def before_top_up(reading: Guess, top_up: Guess) -> list[Guess]:
    """A sum before a top-up is the balance only if a word says so, and is then taken at once.

    To ask about it would put the top-up off, and the answer might count that twice.
    """
    if role_of(reading.text) != "balance" or reading.best.amount == top_up.best.amount:
        return [top_up]
    time = top_up.best.usage.time if is_what_one_had(reading.text) else None
    before = replace(reading.best, usage=Usage(time=time and time - 1), ordered=reading.sure)
    return [reading._replace(meanings=(before,)), top_up]
