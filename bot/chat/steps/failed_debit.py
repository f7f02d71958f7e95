"""A debit that the ledger made, and that failed since unlogged use had taken the money.

The first reading after it shows what was on the card at the time. With that figure entered
before the debit, the ledger fails it too, and makes it at the next top-up as the provider does.
"""

from bot.chat.buttons import Button
from bot.chat.dialogue import Question
from bot.chat.turn import Turn
from bot.services.estimating import estimates
from engine.money import CENT
from engine.records import Kind, Record

_FACTS_MAX = 200
# It keeps the time of the debit.
WENT_THROUGH = Question("estimates.went_through", int, yes="paid", no="failed")


def buttons(turn: Turn) -> list[Button]:
    return [
        turn.button("estimates.give_reading", "estimates.ask"),
        turn.button("estimates.paid", "estimates.paid"),
        turn.button("estimates.failed", "estimates.failed"),
    ]


def stop_if_in_doubt(turn: Turn) -> None:
    """For an answer that needs the balance."""
    if (money := estimates.balance(turn.sim)) and money.is_in_doubt:
        raise turn.stop("common.in_doubt", buttons(turn), money=money)


def balance_before(turn: Turn, reading: Record) -> Record | None:
    """What the card held if the last debit failed. None if the reading rules that out."""
    plan = turn.account.plan
    facts = turn.sim.facts.latest(_FACTS_MAX, plan.start, reading.time + 1)
    paid_in = sum(fact.record.amount or 0 for fact in facts if fact.record.kind == Kind.TOPUP)
    shown, fee = reading.amount or 0, int(plan.period_fee())
    if shown >= fee and not paid_in:
        return None
    is_paid_by_now = shown >= fee or shown < paid_in
    before = shown - paid_in + fee * is_paid_by_now
    if not paid_in and (money := estimates.balance(turn.sim)):
        # The usual use went on after that debit, and belongs to its own days.
        before += money.drain.used(reading.time) - money.drain.used(plan.start)
    amount = max(0, min(before, fee - CENT))
    return Record(plan.start - 1, Kind.BALANCE, item="worked back", amount=amount)


def is_certain(turn: Turn, reading: Record) -> bool:
    """By the user's word, or because the card shows more than it could after that debit."""
    account = turn.account
    shows_more = account.balance < (reading.amount or 0) < account.plan.period_fee()
    is_proved = shows_more and account.last_topup < account.plan.start
    return is_proved or estimates.SAID_FAILED.get(turn.sim) == account.plan.start


def ask(turn: Turn) -> None:
    """A reading can fit both a failed debit and less use than was estimated."""
    time = turn.account.plan.start
    estimates.UNCONFIRMED_DEBIT.set(turn.sim, time)
    choices = [turn.choice("estimates.paid"), turn.choice("estimates.failed")]
    text = turn.texts.render("estimates.went_through", time=time)
    turn.ask(WENT_THROUGH, time, text, choices, typed=False)
