"""The answer to "since when?"."""

from bot.chat import requests
from bot.chat.turn import Turn
from bot.words import read_time, values_in
from bot.words.messages.replies import OWN_REQUESTS
from bot.words.own.rises import read_rise
from bot.words.subjects.days import Event, read_dated, read_later_start, spoken_day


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
    is_request = found.sure and found.best.intent in OWN_REQUESTS
    if not is_request and (spoken := spoken_day(text, turn.now)):
        return spoken
    values = values_in(text, turn.now, found.best.intent if found.sure else None)
    time = next(filter(None, (read_time(value, turn.now) for value in values)), None)
    # The sentence knows whether its day lies ahead: "die nächste ist am 12.1.".
    return dated.time if time and dated else time
