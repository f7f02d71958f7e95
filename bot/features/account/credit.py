"""What the bot cannot do with credit: list a purchase, redeem a voucher, or pay it out."""

from bot.chat import requests, sims
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import leaving
from bot.chat.turn import Turn
from bot.services.advice import estimates
from bot.words import Intent, Meaning
from bot.words.subjects import credit

feature = Feature("credit", HelpPage.ACCOUNT, leads=True)
_DEDUCT = Question("credit.deduct", int, yes="deduct", no="leave")


@feature.text()
def _spent(turn: Turn, text: str, meaning: Meaning) -> bool:
    """The ledger has no record for a purchase, so it is offered as a corrected balance."""
    last, amount = requests.last_meaning(turn), credit.spent_from_credit(text, turn.now)
    if turn.replaces or not amount or meaning.intent == Intent.NOTICE or meaning.usage.item:
        return False
    if last and (last.intent, last.amount) == (Intent.TOPUP, amount) and credit.denies_top_up(text):
        sims.turn_to_last_change(turn)
        turn.hand_over("undo", str(turn.revision))
    turn.dialogue.move_on()
    if not turn.account.prepaid:
        raise turn.stop("credit.on_the_bill")
    before = _balance(turn)
    if not turn.account.balance_known or before < amount:
        buttons = [turn.button("money.enter_balance", "start.ask_balance")]
        raise turn.stop("credit.needs_balance", buttons, amount=amount)
    is_estimate = before != turn.account.balance
    values = {"amount": amount, "before": before, "after": before - amount}
    question = turn.texts.render("credit.deduct", about=is_estimate, **values)
    choices = [turn.choice("credit.deduct"), turn.choice("general.leave")]
    turn.ask(_DEDUCT, amount, question, choices, typed=False)
    return True


def _balance(turn: Turn) -> int:
    estimate = estimates.balance(turn.sim)
    return estimate.left if estimate else turn.account.balance


@feature.answer(_DEDUCT)
def _deduct(turn: Turn, value: str, amount: int) -> None:
    if value != "deduct" or _balance(turn) < amount:
        raise turn.stop("general.nothing_changed")
    turn.act_on(Meaning(Intent.READING, amount=_balance(turn) - amount, ordered=True))


@feature.text()
def _how_to_top_up(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
    if not credit.asks_how_to_top_up(text) or (account.held and not account.prepaid):
        return False
    turn.dialogue.move_on()
    turn.say("credit.how_to_top_up", [turn.button("money.topup", "topup")] if account.held else [])
    return True


@feature.text()
def _payout(turn: Turn, text: str, _: Meaning) -> bool:
    if not (turn.sim.account.held and credit.asks_for_payout(text, has_left_one=True)):
        return False
    change = leaving.last_change(turn)
    left = leaving.credit_left(change.before, turn.account) if change else 0
    if not credit.asks_for_payout(text, has_left_one=bool(left)):
        return False
    turn.dialogue.move_on()
    turn.say("credit.payout", left=left, plan=change and change.before.plan.product)
    return True
