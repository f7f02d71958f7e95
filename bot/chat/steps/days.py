"""The answer to "since when?"."""

from bot.chat import requests
from bot.chat.steps.own_products import own_plan_id
from bot.chat.turn import Turn
from bot.words import Intent, read_time, values_in
from bot.words.messages.replies import OWN_REQUESTS
from bot.words.own import starts
from bot.words.own.rises import read_rise
from bot.words.subjects.days import Event, read_dated, read_later_start, spoken_day
from engine.account.contract import TERM_MONTHS_MAX
from engine.times import add_months

_WITH_A_MONTH = (Intent.USUAL_USAGE, Intent.ADVISE, Intent.SWITCH_PLAN)


def day_in(turn: Turn, text: str) -> int | None:
    """The day in a sentence, unless it is that of something else: a trip, a top-up, a switch."""
    if read_rise(text, turn.now) or (
        read_later_start(text, turn.now) and not turn.sim.account.prepaid
    ):
        return None
    dated = read_dated(text, turn.now)
    if dated and dated.event == Event.SWITCH and dated.time > turn.now:
        return None
    if dated and dated.event == Event.DEBIT:
        return dated.time
    found = requests.read(turn, text)[0]
    # In "I activated it", the plan is meant and nothing is booked.
    names_nothing = found.best.intent == Intent.BOOK and not found.best.usage.item
    meant = found.best.intent if found.sure and not names_nothing else None
    if meant not in OWN_REQUESTS and (spoken := spoken_day(text, turn.now)):
        return spoken
    values = values_in(text, turn.now, meant)
    time = next(filter(None, (read_time(value, turn.now) for value in values)), None)
    # The sentence knows whether its day lies ahead: "die nächste ist am 12.1.".
    return dated.time if time and dated else time


def takes_rough_start(turn: Turn, text: str) -> bool:
    """A contract's start is never made up from a rough one, which may yet show the term to be over.

    False if the text is neither rough nor says so.
    """
    is_told, plan = starts.term_is_over(text), turn.account.plan.product
    if not (is_told or starts.is_rough(text, turn.now)):
        return False
    is_old = add_months(starts.latest_start(text, turn.now), TERM_MONTHS_MAX) <= turn.now
    if (is_told or is_old) and own_plan_id(turn.account) and not plan.intro_fee:
        turn.hand_over("contract.term_over", "told" if is_told else "")
    else:
        turn.hand_over("contract.start", "day")
    return True


def is_answer(turn: Turn, text: str) -> bool:
    """Whether a time in the text may be the start, unlike the month in "I use 3 GB a month"."""
    found = requests.read(turn, text)[0]
    is_request = found.sure and found.best.intent in (*OWN_REQUESTS, *_WITH_A_MONTH)
    return starts.term_is_over(text) or not (is_request or read_rise(text, turn.now))
