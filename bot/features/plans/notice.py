"""Sentences around giving notice: the letter is sent, the end was another, the price has risen."""

from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.leaving import END_NOTED
from bot.chat.turn import Turn
from bot.words import Intent, Meaning, read_time
from bot.words.own import contracts
from bot.words.own.leaving import asks_when_new_sim
from bot.words.own.sums import asks_if_fee_counts
from bot.words.subjects.reminders import asks_for_reminder
from engine.account.contract import cancelled_contract, contract_of
from engine.account.deadlines import price_rise
from engine.times import local, midnight, month_start

feature = Feature("notice", HelpPage.ACCOUNT, leads=True)
_FRESH_SECONDS = 10 * 60


@feature.text()
def _other_end(turn: Turn, text: str, _: Meaning) -> bool:
    if turn.replaces or not (contract := cancelled_contract(turn.sim.account)):
        return False
    if contracts.stated_end(text, turn.now) and not asks_for_reminder(text):
        turn.dialogue.move_on()
        turn.act_on(Meaning(Intent.CONTRACT_CANCELLED, text=text))
        return True
    words, is_latest = contracts.other_day(text), turn.dialogue.recall(END_NOTED) == turn.revision
    if not (words and is_latest) or turn.now - turn.account.plan.cancelled > _FRESH_SECONDS:
        return False
    # "The 9th" is a day of the month that was noted.
    is_bare = len(words.split()) == 1 and words.strip(".").count(".") == 0
    since = month_start(contract.ends - 1) if is_bare else turn.now
    if not (end := read_time(f"am {words}", since, future=True)):
        return False
    turn.dialogue.move_on()
    turn.act_on(Meaning(Intent.CONTRACT_CANCELLED, text=f"zum {local(end):%d.%m.%Y}"))
    return True


@feature.text()
def _sent_the_letter(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if not (account.held and contracts.has_sent_letter(text) and contract_of(account)):
        return False
    if meaning.intent == Intent.CONTRACT_CANCELLED or contracts.has_given_notice(text):
        return False
    turn.dialogue.move_on()
    buttons = [turn.button("contract.cancelled", "contract.cancelled")]
    turn.say("notice.was_it_notice", buttons, plan=account.plan.product)
    return True


@feature.text()
def _leaves_over_price(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
    is_rising = bool(account.held and price_rise(account))
    if not (account.held and contracts.asks_to_leave_over_price(text, is_rising=is_rising)):
        return False
    contract = contract_of(account)
    if not (contract and contract.term_end and local(turn.now).date() <= contract.term_end):
        return False
    turn.dialogue.move_on()
    turn.say("notice.price_rise", [turn.button("leaving.contract", "contract")])
    return True


@feature.text()
def _when_new_sim(turn: Turn, text: str, _: Meaning) -> bool:
    account = turn.sim.account
    if not (account.held and asks_when_new_sim(text) and (contract := contract_of(account))):
        return False
    cancelled = cancelled_contract(turn.sim.account)
    turn.dialogue.move_on()
    turn.say(
        "notice.new_sim",
        [turn.button("contract.compare", "advise")],
        time=(cancelled or contract).ends,
        notice_by=None if cancelled else midnight(contract.notice_by),
    )
    return True


@feature.text()
def _set_up_fee_counts(turn: Turn, text: str, _: Meaning) -> bool:
    if takes := bool(turn.sim.account.held) and asks_if_fee_counts(text):
        turn.dialogue.move_on()
        turn.say("notice.set_up_fee_counts")
    return takes
