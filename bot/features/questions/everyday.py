"""Short everyday remarks and questions about credit and data."""

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.turn import Turn
from bot.services.advice import standing
from bot.services.estimating import data_left, estimates
from bot.words import NO_REQUEST, Intent, Meaning, Usage
from bot.words.own import everyday
from bot.words.own.everyday import Said
from bot.words.subjects.sum_roles import sums_in
from bot.words.values.spans import span_in
from bot.words.values.text import fold
from engine.account.allowances import data_period
from engine.money import CENT, round_half_up
from engine.records import Kind

feature = Feature("everyday", HelpPage.ACCOUNT, leads=True)
_OF_THE_PAST = (Intent.HISTORY, Intent.USED, Intent.SPENDING, Intent.PAST_COST, Intent.UNKNOWN)
_OF_A_SUM = (Intent.WHY_DEBITED, Intent.CORRECT, Intent.UNDO, *NO_REQUEST)
_DATA_LEFT = Meaning(Intent.LEFT, Usage(Kind.DATA))


@feature.text(needs=Needs.PLAN)
def _said(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    said, question = everyday.read(text), turn.dialogue.question
    gap = round_half_up(account.money_gauge.last_gap, CENT)
    if gap and meaning.intent in _OF_A_SUM and sums_in(text, turn.now) == [gap]:
        once = turn.button("credit.one_off", "credit.one_off", once=True)
        turn.say("everyday.gap", [once], gauge=account.money_gauge)
        return True
    if _asks_about_estimate(turn, text, meaning):
        turn.hand_over("estimates.working")
        return True
    answers = [_of_data, _of_credit, _of_standing_top_up] if account.prepaid else [_of_data]
    takes = any(answer(turn, said, text) for answer in answers)
    if takes and turn.dialogue.question is question:
        turn.dialogue.move_on()
    return takes


def _asks_about_estimate(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Why the pace is what it is, or whether the usual calls are in it."""
    is_why = meaning.intent == Intent.WHY_DEBITED and meaning.amount
    is_whether = meaning.intent in _OF_THE_PAST and everyday.asks_if_counted(text)
    if not (money := estimates.balance(turn.sim) if is_why or is_whether else None):
        return False
    return is_whether or meaning.amount in (money.weekly_call, money.drain.per_month)


def _of_data(turn: Turn, said: Said | None, _: str) -> bool:
    if not (said and data_period(turn.account)):
        return False
    if said == Said.THROTTLED:
        requests.act(turn, Meaning(Intent.READING, kb_left=0))
    elif (
        said == Said.USE_A_MONTH
        and data_left.estimate(turn.sim)
        and not estimates.balance(turn.sim)
    ):
        requests.act(turn, _DATA_LEFT)
    else:
        return False
    return True


def _of_credit(turn: Turn, said: Said | None, text: str) -> bool:
    account = turn.account
    last = requests.last_meaning(turn) if said else None
    is_of_balance = last and last.intent in (Intent.BALANCE, Intent.READING) and not last.kb_left
    money = estimates.balance(turn.sim) if said else None
    match said:
        case Said.NO_CREDIT:
            requests.act(turn, Meaning(Intent.READING, amount=0, ordered=True))
        case Said.USE_A_MONTH:
            turn.hand_over("reach.monthly")
        case Said.DEBIT_FAILED if account.plan.in_force and account.plan.period_fee():
            _debit_failed(turn, text)
        case Said.WHY_LESS if account.money_gauge.last_gap >= CENT and (is_of_balance or not last):
            once = turn.button("credit.one_off", "credit.one_off", once=True)
            turn.say("everyday.gap", [once], gauge=account.money_gauge)
        case Said.DOUBTS if money and money.unlogged and is_of_balance:
            start = len(turn.replies)
            turn.hand_over("estimates.ask")
            turn.prefix(turn.texts.render("everyday.only_estimated"), start, "\n")
        case _:
            return False
    return True


def _debit_failed(turn: Turn, text: str) -> None:
    """Only the last debit can be taken out. For another day, the history shows what is counted."""
    day = span_in(fold(text), turn.now)
    if day and not day.start <= turn.account.plan.start < day.end:
        return turn.act_on(Meaning(Intent.HISTORY, period=day))
    return turn.hand_over("estimates.failed")


def _of_standing_top_up(turn: Turn, said: Said | None, text: str) -> bool:
    if not said or not (monthly := standing.of(turn.sim)):
        return False
    if said == Said.STANDING_ENOUGH:
        turn.hand_over("reach.monthly", str(monthly.amount))
    elif said == Said.STANDING_MISSED:
        turn.hand_over("removal.standing")
    else:
        return False
    return True
