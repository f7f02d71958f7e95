"""Setting a reminder, for the features that read when it is due."""

import re

from bot.chat.buttons import Choice
from bot.chat.dialogue import Question
from bot.chat.sentences import noted
from bot.chat.turn import Turn
from bot.services.reminders import (
    LAST_NUMBER,
    REMINDERS,
    Reminder,
    Tie,
    coming_ends,
    day_of,
    notice_deadline,
    time_before,
)
from bot.words.messages.wording.full_stops import sentences_of
from bot.words.subjects.reminders import Wish, asks_for_reminder
from engine.times import YEAR, add_days, local

REMINDERS_MAX = 20
_TEXT_MAX = 200
_AHEAD_MAX = 5 * YEAR
_ITS_END = re.compile(r"(?i)\bends?\b|runs out|expires|endet|ende\b|a[ub]s?läuft|ablauf")
_BEFORE_ITS_END = re.compile(
    r"(?i)^.*\b(?:before|bevor|vor)\b.*?(?:ends?|runs out|expires|endet|ende|läuft),? "
    r"(?:to |(?:daran|dran|an),? )?(?=\w+ \w)"
)
_OF_ANOTHER_DAY = re.compile(r"(?i)\b(?:before|bevor) (?:i|ich|we|wir)\b")
_OF_NOTICE = re.compile(r"(?i)kündig|cancel|notice")
_USUAL_TIMES = ("tomorrow", "in_a_week", "every_4_weeks", "every_month")
# It keeps the reminder's text.
WHEN = Question("reminders.when", str, waits=True)


def was_just_set(turn: Turn) -> bool:
    """Then a bare day or time corrects the reminder."""
    change = noted.latest(turn)
    return bool(change and change.is_last and "reminders" in change.after)


def add(
    turn: Turn, wish: Wish, days_before_debit: int = 0, tied: tuple[Tie, int] | None = None
) -> None:
    reminders, text = REMINDERS.get(turn.sim), (wish.text or _occasion(turn))[:_TEXT_MAX]
    if len(reminders) >= REMINDERS_MAX:
        raise turn.stop(
            "reminders.too_many", [turn.button("reminders.all", "remind")], limit=REMINDERS_MAX
        )
    if wish.days_before and _ITS_END.search(text) and (day := day_of(turn.sim, "end")):
        tied = "end", wish.days_before
        wish = wish._replace(time=time_before(day, wish.days_before))
        text = _BEFORE_ITS_END.sub("", text)
    if wish.time is None or (tied and wish.time <= turn.now):
        ask_when(turn, text, wish.days_before)
        return
    if not turn.now < wish.time <= turn.now + _AHEAD_MAX:
        raise turn.stop("reminders.bad_time", time=wish.time)
    number, repeat = LAST_NUMBER.get(turn.sim) + 1, wish.repeat
    reminder = Reminder(number, text, wish.time, repeat, 0, days_before_debit, tied, wish.until)
    LAST_NUMBER.set(turn.sim, number)
    REMINDERS.set(turn.sim, [*reminders, reminder])
    undo = turn.button("reminders.remove", f"remind.remove {reminder.number}")
    turn.noted()
    turn.say("reminders.added", [undo], reminder=reminder)
    deadline = notice_deadline(turn.sim) if _OF_NOTICE.search(text) else None
    if deadline and local(wish.time).date() > deadline:
        turn.say("reminders.after_deadline", day=deadline)


def _occasion(turn: Turn) -> str:
    """In "I will cancel. Remind me on Friday", the other sentence says of what."""
    said = sentences_of(turn.text) if asks_for_reminder(turn.text) else []
    return " ".join(each for each in said if not asks_for_reminder(each)).rstrip(".")


def ask_when(turn: Turn, text: str, days_before: int) -> None:
    labels = (turn.texts.label(f"reminders.{key}") for key in _USUAL_TIMES)
    buttons = [
        turn.choice(f"reminders.{key}", said)
        for key, said in zip(_USUAL_TIMES, labels, strict=True)
    ]
    if days_before and not _OF_ANOTHER_DAY.search(text):
        times = (add_days(end, -days_before) for end in coming_ends(turn.sim, text))
        days = (turn.texts.formats.day(time) for time in times if time > turn.now)
        buttons = [Choice(day, day) for day in days] or buttons
    turn.ask(WHEN, text, turn.texts.render("reminders.when", text=text), buttons)
