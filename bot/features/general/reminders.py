"""/remind: plain reminders, once or at an interval."""

import re
from dataclasses import replace
from datetime import date

from bot.chat import reminding, requests
from bot.chat.buttons import Button, CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn, Unclear
from bot.services.reminders import (
    REMINDERS,
    Reminder,
    by_date,
    day_of,
    following_debit,
    is_debit_ahead,
    named,
    time_before,
)
from bot.words import Intent, Meaning
from bot.words.subjects.reminders import (
    Wish,
    ahead_of_a_day,
    asks_for_removal,
    corrected_time,
    moved_to,
    read_reminder,
    read_reminders,
)
from bot.words.subjects.stated import stated_in
from bot.words.values.text import split
from engine.times import local, midnight

feature = Feature("reminders", HelpPage.DATA)
_STRAY_WORDS_MAX = 1
_REMOVE = re.compile(r"(?i)(?:l(?:ö|oe)schen?|entfernen?|delete|remove|stopp?|off|aus)\b *(.*)")
_REMIND_ME = re.compile(
    r"(?i)(?<!not )(?<!n.t )(?<!ich )\b(?:erinner\w* (?:sie )?mich|remind me)\b"
    r"(?!.*\b(?:nicht|not|wenn|when|if|was|what|wie|how)\b)"
)
_SEVERAL = re.compile(r"(?i)erinnerungen|reminders")


@feature.command("remind", by_edit=False)
def remind(turn: Turn, arguments: str) -> None:
    if not arguments:
        _list(turn)
    elif removal := _REMOVE.fullmatch(arguments):
        _remove_named(turn, removal[1])
    else:
        reminding.add(turn, read_reminder(arguments, turn.now))


@feature.intent(Intent.REMIND)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    for wish in read_reminders(meaning.text, turn.now):
        reminding.add(turn, wish)


@feature.text()
def _plain_request(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A sentence that says "remind me" and names a time needs no classifier."""
    if _moves(turn, text):
        return True
    if asks_for_removal(text):
        _remove_in_words(turn, replace(meaning, text=text))
        return True
    if ahead := ahead_of_a_day(text, turn.now):
        # Its day may stand in another clause than the request.
        reminding.add(turn, ahead)
        return True
    # "Remind me who I rang on the 15th" asks about the past.
    if meaning.intent in (Intent.REMIND, Intent.HISTORY, Intent.PAST_COST, Intent.SPENDING):
        return False
    if not _REMIND_ME.search(text):
        return False
    if any(each.sure and each.best.intent == Intent.REMIND for each in requests.read(turn, text)):
        # The reader has found it among other requests, which are all carried out.
        return False
    if (wish := read_reminder(text, turn.now)).time:
        reminding.add(turn, wish)
    return bool(wish.time)


def _moves(turn: Turn, text: str) -> bool:
    """The reminder that a word names, or else the one that was made last."""
    reminders = REMINDERS.get(turn.sim)
    time = reminders and (moved_to(text, turn.now) or _put_right(turn, text, reminders[-1]))
    if not time:
        return False
    old = (named(reminders, text) or reminders)[-1]
    reminding.add(turn, Wish(time, old.repeat, old.text, until=old.until))
    REMINDERS.set(turn.sim, [each for each in REMINDERS.get(turn.sim) if each != old])
    turn.say("reminders.moved", reminder=old)
    return True


def _put_right(turn: Turn, text: str, last: Reminder) -> int | None:
    """Straight after a reminder, "no, at 9" is about it and not about an older entry."""
    return corrected_time(text, turn.now, last.due) if reminding.was_just_set(turn) else None


@feature.intent(Intent.REMOVE_REMINDER)
def _remove_in_words(turn: Turn, meaning: Meaning) -> None:
    reminders = REMINDERS.get(turn.sim)
    days = {day for value in stated_in(meaning.text, turn.now) for day in value.readings}
    days = {day for day in days if isinstance(day, date)}
    due = [each for each in reminders if local(each.due).date() in days] if days else reminders
    if days and not due:
        turn.say("reminders.none_that_day", day=max(days))
        _list(turn)
    elif len(due) == 1 or (due and days and _SEVERAL.search(meaning.text)):
        for reminder in due:
            _remove(turn, str(reminder.number))
    else:
        _remove_named(turn, meaning.text)


@feature.intent(Intent.REMINDERS)
def _asked_for_the_list(turn: Turn, _: Meaning) -> None:
    _list(turn)


def _list(turn: Turn) -> None:
    reminders = by_date(REMINDERS.get(turn.sim))
    label = turn.texts.label("reminders.remove")
    buttons: list[Button] = [
        CommandButton(f"{label} {position}", f"remind.remove {reminder.number}")
        for position, reminder in enumerate(reminders, 1)
    ]
    turn.say(
        "reminders.all", [*buttons, turn.button("reminders.new", "remind.new")], reminders=reminders
    )


@feature.command("remind.new")
def _new(turn: Turn, text: str) -> None:
    reminding.ask_when(turn, text, 0)


@feature.answer(reminding.WHEN)
def _gave_time(turn: Turn, answer: str, text: str) -> None:
    wish = read_reminder(answer.removeprefix("bis ").removeprefix("by "), turn.now)
    if _REMIND_ME.search(answer) and wish.text:
        # It is a request of its own.
        return reminding.add(turn, wish)
    if wish.time is None or (text and len(wish.text.split()) > _STRAY_WORDS_MAX):
        raise Unclear
    return reminding.add(turn, wish._replace(text=text or wish.text))


def _remove_named(turn: Turn, name: str) -> None:
    """By its position in the list, or by a word that only its text has. Otherwise, the list."""
    said, reminders = set(split(name)), REMINDERS.get(turn.sim)
    if reminders and said & {"alle", "all"} and len(said) <= 3:
        REMINDERS.set(turn.sim, [])
        raise turn.stop("reminders.all_removed")
    if len(found := named(reminders, name)) == 1:
        _remove(turn, str(found[0].number))
    else:
        _list(turn)


@feature.command("remind.needless")
def _offer_removal(turn: Turn, text: str) -> None:
    """For a feature that has made the reminders that hold this text needless."""
    for reminder in REMINDERS.get(turn.sim):
        if text.lower() in reminder.text.lower():
            button = turn.button("reminders.remove", f"remind.remove {reminder.number}")
            turn.say("reminders.needless", [button], reminder=reminder)


@feature.command("remind.move")
def _move(turn: Turn, arguments: str) -> None:
    """For a feature whose day has moved: the midnight of the old reminder, then the new one."""
    day, _, rest = arguments.partition(" ")
    new, reminders = read_reminder(rest, turn.now), REMINDERS.get(turn.sim)
    for old in reminders:
        if old.text == new.text and str(midnight(local(old.due).date())) == day:
            reminding.add(turn, new)
            REMINDERS.set(turn.sim, [each for each in REMINDERS.get(turn.sim) if each != old])
            return turn.say("reminders.in_place_of", old=old)
    return None


@feature.command("remind.remove")
def _remove(turn: Turn, number: str) -> None:
    reminders = REMINDERS.get(turn.sim)
    if not (gone := next((each for each in reminders if str(each.number) == number), None)):
        raise turn.stop("reminders.gone")
    REMINDERS.set(turn.sim, [each for each in reminders if each is not gone])
    turn.say("reminders.removed", reminder=gone)


def _following_its_day(turn: Turn, old: Reminder) -> Reminder | None:
    """The bot's own words for it name the day, and are needless once there is none."""
    if not old.tied:
        return old
    tie, days = old.tied
    if not (day := day_of(turn.sim, tie)):
        return old if tie == "end" else None
    text = old.text if tie == "end" else turn.texts.plain(f"reminders.{tie}", day=day)
    new = replace(old, first=time_before(day, days), text=text)
    if turn.entered and turn.now < new.due != old.due:
        turn.say("reminders.follows", reminder=new)
    return new


@feature.watch()
def _send_due(turn: Turn) -> int | None:
    """The list changes in the transaction that queues the message, so each is sent once."""
    reminders, kept = REMINDERS.get(turn.sim), []
    for reminder in filter(None, (_following_its_day(turn, each) for each in reminders)):
        if reminder.due > turn.now:
            kept.append(following_debit(turn.sim, reminder))
            continue
        later = reminder.after(turn.now)
        kept += [later] if later.repeat else []
        stop = turn.button("reminders.stop", f"remind.remove {reminder.number}")
        if not reminder.days_before_debit or is_debit_ahead(turn.sim):
            turn.say("reminders.due", [stop] if later.repeat else [], reminder=later)
    if kept != reminders:
        REMINDERS.set(turn.sim, kept)
    return min((reminder.due for reminder in kept), default=None)
