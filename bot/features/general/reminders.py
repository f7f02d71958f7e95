"""/remind: plain reminders, once or at an interval."""

import re
from dataclasses import replace
from datetime import date

from bot.chat import requests
from bot.chat.buttons import Button, Choice, CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.sentences import noted
from bot.chat.turn import Turn, Unclear
from bot.services.reminders import (
    LAST_NUMBER,
    REMINDERS,
    Reminder,
    Tie,
    before_debit,
    by_date,
    coming_ends,
    day_of,
    following_debit,
    named,
    notice_deadline,
    time_before,
)
from bot.words import Intent, Meaning
from bot.words.subjects.reminders import (
    Wish,
    ahead_of_a_day,
    ahead_of_debit,
    asks_for_removal,
    corrected_time,
    days_before_deadline,
    moved_to,
    read_reminder,
    read_reminders,
)
from bot.words.subjects.stated import stated_in
from bot.words.values.text import split
from engine.account import deadlines
from engine.times import YEAR, add_days, local, midnight

feature = Feature("reminders", HelpPage.DATA)
REMINDERS_MAX = 20
_TEXT_MAX = 200
_STRAY_WORDS_MAX = 1
_AHEAD_MAX = 5 * YEAR
_REMOVE = re.compile(r"(?i)(?:l(?:ö|oe)schen?|entfernen?|delete|remove|stopp?|off|aus)\b *(.*)")
_REMIND_ME = re.compile(
    r"(?i)(?<!not )(?<!n.t )(?<!ich )\b(?:erinner\w* (?:sie )?mich|remind me)\b"
    r"(?!.*\b(?:nicht|not|wenn|when|if|was|what|wie|how)\b)"
)
_ITS_END = re.compile(r"(?i)\bends?\b|runs out|expires|endet|ende\b|a[ub]s?läuft|ablauf")
_BEFORE_ITS_END = re.compile(
    r"(?i)^.*\b(?:before|bevor|vor)\b.*?(?:ends?|runs out|expires|endet|ende|läuft),? "
    r"(?:to |(?:daran|dran|an),? )?(?=\w+ \w)"
)
_SEVERAL = re.compile(r"(?i)erinnerungen|reminders")
_OF_NOTICE = re.compile(r"(?i)kündig|cancel|notice")
_OF_A_TOP_UP = re.compile(r"(?i)aufladen|top(?:ping)?[ -]?up")
_USUAL_TIMES = ("tomorrow", "in_a_week", "every_4_weeks", "every_month")


# It keeps the reminder's text.
_WHEN = Question("reminders.when", str)


@feature.command("remind", by_edit=False)
def remind(turn: Turn, arguments: str) -> None:
    if not arguments:
        _list(turn)
    elif removal := _REMOVE.fullmatch(arguments):
        _remove_named(turn, removal[1])
    else:
        _add(turn, read_reminder(arguments, turn.now))


@feature.intent(Intent.REMIND)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    for wish in read_reminders(meaning.text, turn.now):
        _add(turn, wish)


@feature.text()
def _plain_request(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A sentence that says "remind me" and names a time needs no classifier."""
    if _before_deadline(turn, text) or _before_debit(turn, text) or _moves(turn, text):
        return True
    if asks_for_removal(text):
        _remove_in_words(turn, replace(meaning, text=text))
        return True
    if ahead := ahead_of_a_day(text, turn.now):
        # Its day may stand in another clause than the request.
        _add(turn, ahead)
        return True
    # "Remind me who I rang on the 15th" asks about the past.
    if meaning.intent in (Intent.REMIND, Intent.HISTORY, Intent.PAST_COST, Intent.SPENDING):
        return False
    if not _REMIND_ME.search(text):
        return False
    if any(each.sure and each.best.intent == Intent.REMIND for each in requests.read(turn, text)):
        # In "I have cancelled. Remind me …" each request is carried out.
        return False
    if (wish := read_reminder(text, turn.now)).time:
        _add(turn, wish)
    return bool(wish.time)


def _before_deadline(turn: Turn, text: str) -> bool:
    if not (days := days_before_deadline(text)):
        return False
    if not (day := notice_deadline(turn.sim)):
        turn.say("reminders.no_deadline", [turn.button("leaving.contract", "contract")])
        return True
    time = time_before(day, days)
    about = turn.texts.plain("reminders.give_notice", day=day)
    for planned in deadlines.reminders(turn.account):
        if planned.due == time and planned.day == day and planned.due > turn.now:
            # The user's own reminder takes the place of the one that would come anyway.
            turn.is_news(planned.cause)
    _add(turn, Wish(time, None, about), tied=("give_notice", days))
    return True


def _before_debit(turn: Turn, text: str) -> bool:
    if not (turn.sim.account.held and (asked := ahead_of_debit(text))):
        return False
    days, each_time = asked
    _ahead_of_payment(turn, days, each_time, of_top_up=bool(_OF_A_TOP_UP.search(text)))
    return True


@feature.command("remind.top_up")
def _before_top_up(turn: Turn, days: str) -> None:
    _ahead_of_payment(turn, int(days[:3]) if days.isdecimal() else 1, False, of_top_up=True)


def _ahead_of_payment(turn: Turn, days: int, each_time: bool, *, of_top_up: bool) -> None:
    if not each_time and of_top_up and (day := day_of(turn.sim, "top_up_by")):
        # The next debit may well be covered.
        about = turn.texts.plain("reminders.top_up_by", day=day)
        _add(turn, Wish(time_before(day, days), None, about), tied=("top_up_by", days))
        return
    if not (found := before_debit(turn.sim, days)):
        raise turn.stop("reminders.no_debit", [turn.button("reminders.new", "remind.new")])
    about = turn.texts.plain("reminders.debit_ahead", days=days, prepaid=turn.account.prepaid)
    _add(turn, Wish(found[0], found[1] if each_time else None, about), days if each_time else 0)
    if turn.account.plan.renewal_guessed:
        turn.say("reminders.debit_guessed")


def _moves(turn: Turn, text: str) -> bool:
    """The reminder that a word names, or else the one that was made last."""
    reminders = REMINDERS.get(turn.sim)
    time = reminders and (moved_to(text, turn.now) or _put_right(turn, text, reminders[-1]))
    if not time:
        return False
    old = (named(reminders, text) or reminders)[-1]
    _add(turn, Wish(time, old.repeat, old.text))
    REMINDERS.set(turn.sim, [each for each in REMINDERS.get(turn.sim) if each != old])
    turn.say("reminders.moved", reminder=old)
    return True


def _put_right(turn: Turn, text: str, last: Reminder) -> int | None:
    """Straight after a reminder, "no, at 9" is about it and not about an older entry."""
    change = noted.latest(turn)
    is_fresh = change and change.is_last and "reminders" in change.after
    return corrected_time(text, turn.now, last.due) if is_fresh else None


@feature.intent(Intent.REMINDERS)
def _asked_for_the_list(turn: Turn, _: Meaning) -> None:
    _list(turn)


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
    _ask_when(turn, text, 0)


def _ask_when(turn: Turn, text: str, days_before: int) -> None:
    labels = (turn.texts.label(f"reminders.{key}") for key in _USUAL_TIMES)
    buttons = [
        turn.choice(f"reminders.{key}", said)
        for key, said in zip(_USUAL_TIMES, labels, strict=True)
    ]
    if days_before:
        times = (add_days(end, -days_before) for end in coming_ends(turn.sim, text))
        days = (turn.texts.formats.day(time) for time in times if time > turn.now)
        buttons = [Choice(day, day) for day in days] or buttons
    turn.ask(_WHEN, text, turn.texts.render("reminders.when", text=text), buttons)


@feature.answer(_WHEN)
def _gave_time(turn: Turn, answer: str, text: str) -> None:
    wish = read_reminder(answer, turn.now)
    if _REMIND_ME.search(answer) and wish.text:
        # It is a request of its own.
        return _add(turn, wish)
    if wish.time is None or (text and len(wish.text.split()) > _STRAY_WORDS_MAX):
        raise Unclear
    return _add(turn, wish._replace(text=text or wish.text))


def _add(
    turn: Turn, wish: Wish, days_before_debit: int = 0, tied: tuple[Tie, int] | None = None
) -> None:
    reminders, text = REMINDERS.get(turn.sim), wish.text[:_TEXT_MAX]
    if len(reminders) >= REMINDERS_MAX:
        raise turn.stop(
            "reminders.too_many", [turn.button("reminders.all", "remind")], limit=REMINDERS_MAX
        )
    if wish.days_before and _ITS_END.search(text) and (day := day_of(turn.sim, "end")):
        wish, tied = (
            wish._replace(time=time_before(day, wish.days_before)),
            ("end", wish.days_before),
        )
        text = _BEFORE_ITS_END.sub("", text)
    if wish.time is None or (tied and wish.time <= turn.now):
        _ask_when(turn, text, wish.days_before)
        return
    if not turn.now < wish.time <= turn.now + _AHEAD_MAX:
        raise turn.stop("reminders.bad_time", time=wish.time)
    reminder = Reminder(
        LAST_NUMBER.get(turn.sim) + 1, text, wish.time, wish.repeat, 0, days_before_debit, tied
    )
    LAST_NUMBER.set(turn.sim, reminder.number)
    REMINDERS.set(turn.sim, [*reminders, reminder])
    undo = turn.button("reminders.remove", f"remind.remove {reminder.number}")
    turn.noted()
    turn.say("reminders.added", [undo], reminder=reminder)
    deadline = notice_deadline(turn.sim) if _OF_NOTICE.search(text) else None
    if deadline and local(wish.time).date() > deadline:
        turn.say("reminders.after_deadline", day=deadline)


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
    """For a feature that has made a reminder with this text needless."""
    for reminder in REMINDERS.get(turn.sim):
        if reminder.text == text:
            button = turn.button("reminders.remove", f"remind.remove {reminder.number}")
            turn.say("reminders.needless", [button], reminder=reminder)


@feature.command("remind.move")
def _move(turn: Turn, arguments: str) -> None:
    """For a feature whose day has moved: the midnight of the old reminder, then the new one."""
    day, _, rest = arguments.partition(" ")
    new, reminders = read_reminder(rest, turn.now), REMINDERS.get(turn.sim)
    for old in reminders:
        if old.text == new.text and str(midnight(local(old.due).date())) == day:
            _add(turn, new)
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
        turn.say("reminders.due", [stop] if later.repeat else [], reminder=later)
    if kept != reminders:
        REMINDERS.set(turn.sim, kept)
    return min((reminder.due for reminder in kept), default=None)
