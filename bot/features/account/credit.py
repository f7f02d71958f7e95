"""Credit that goes on something else than usage: a purchase, a one-off cost, a payout."""

from bot.chat import requests, sims
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences import sum_roles
from bot.chat.steps import first_fee, leaving
from bot.chat.turn import Turn
from bot.services.estimating import one_offs, spending
from bot.words import Intent, Meaning
from bot.words.subjects import credit, lasting
from bot.words.subjects.sum_roles import debit_without_size

feature = Feature("credit", HelpPage.ACCOUNT, leads=True)


@feature.text()
def _notes_weekday(turn: Turn, text: str, _: Meaning) -> bool:
    """A weekly call takes its money on its day. The sentence itself is left to others."""
    if turn.sim.account.held and (day := lasting.weekday_of_call(text)) is not None:
        spending.WEEKLY_CALL.set(turn.sim, (turn.now, day))
    return False


@feature.text(needs=Needs.PLAN)
def _spent(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A purchase is entered as an extra charge."""
    last, amount = requests.last_meaning(turn), credit.spent_from_credit(text, turn.now)
    if turn.account.prepaid and not amount:
        debit = debit_without_size(text, turn.now)
        amount = None if debit in sum_roles.fees(turn) else debit
    if not amount or meaning.intent == Intent.NOTICE or meaning.usage.item:
        return False
    if last and (last.intent, last.amount) == (Intent.TOPUP, amount) and credit.denies_top_up(text):
        sims.turn_to_corrected(turn)
        turn.hand_over("undo.entry", str(turn.revision))
    turn.hand_over("pack.charge", str(amount))
    return True


@feature.text(credit.says_fee_came_out, needs=Needs.PLAN)
def _fee_came_out(turn: Turn, _text: str, _: Meaning) -> bool:
    if not (found := first_fee.reading_in_doubt(turn)):
        return False
    first_fee.ask(turn, *found)
    return True


@feature.answer(first_fee.CAME_OFF)
def _came_off(turn: Turn, value: str, _: None) -> None:
    if value != "came_off":
        raise turn.stop("general.nothing_changed")
    _take_fee_off(turn, "")


@feature.command("credit.fee_off")
def _take_fee_off(turn: Turn, _: str) -> None:
    if not (found := first_fee.reading_in_doubt(turn)):
        raise turn.stop("general.nothing_changed")
    first_fee.take_off(turn, *found)
    turn.noted()
    turn.say(
        "credit.fee_came_off", given=found[0].record.amount, fee=found[1], account=turn.account
    )


@feature.text(needs=Needs.PLAN)
def _not_usual(turn: Turn, text: str, _: Meaning) -> bool:
    account, said = turn.sim.account, lasting.read_not_usual(text, turn.now)
    if not (said and account.can_run_short):
        return False
    if not (said.fees_only or turn.account.money_gauge.last_gap):
        return False
    if said.fees_only:
        _fees_only(turn, "")
    else:
        _one_off(turn, str(said.amount or ""))
    return True


@feature.command("credit.fees_only")
def _fees_only(turn: Turn, _: str) -> None:
    one_offs.note_fees_only(turn.sim)
    turn.noted()
    buttons = [turn.button("forecast.forecast", "forecast")]
    turn.say("credit.fees_only", buttons, account=turn.account)


@feature.command("credit.one_off")
def _one_off(turn: Turn, amount: str) -> None:
    if not (most := turn.account.money_gauge.last_gap):
        raise turn.stop("general.nothing_changed")
    cost = min(most, int(amount)) if amount.isdecimal() else most
    one_offs.note_one_off(turn.sim, turn.account.money_gauge.since, cost)
    turn.noted()
    buttons = [turn.button("forecast.forecast", "forecast")]
    turn.say("credit.one_off", buttons, amount=cost, account=turn.account)


@feature.intent(Intent.HOW_TO_TOP_UP)
def _how_to_top_up(turn: Turn, _: Meaning) -> None:
    account = turn.sim.account
    if account.held and not account.prepaid:
        raise turn.stop("refusals.postpaid")
    turn.say("credit.how_to_top_up", [turn.button("money.topup", "topup")] if account.held else [])


@feature.text(credit.asks_for_payout, needs=Needs.PLAN)
def _payout(turn: Turn, text: str, _: Meaning) -> bool:
    parts = requests.read(turn, text)
    others = [each for each in parts if each.sure and not credit.asks_for_payout(each.text)]
    if 0 < len(others) < len(parts):
        requests.carry_out(turn, others)
    _tell_of_payout(turn, "")
    return True


@feature.command("credit.payout")
def _tell_of_payout(turn: Turn, _: str) -> None:
    change = leaving.last_change(turn.sim)
    left = leaving.credit_left(turn, change.before) if change else 0
    turn.say("credit.payout", left=left, plan=change and change.before.plan.product)
