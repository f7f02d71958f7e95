"""Reads when a reminder is due, how often it repeats, and what it is about."""

import re
from datetime import date, datetime
from typing import NamedTuple

from bot.words.subjects.reminder_times import (
    NAMES_AN_HOUR,
    at_the_usual_hour,
    take_due_time,
    take_repeat,
    time_of,
    times_in,
)
from bot.words.values.dates import WEEKDAYS, take_days
from bot.words.values.numerals import with_digits
from bot.words.values.periods import coming_day, names_day, take_stay
from bot.words.values.quantities import DAYS, days_of
from bot.words.values.text import fold, pattern, words
from engine.times import Span, add_days, add_months, instant, local

_WORDS_MAX = 60
# The request with all that comes before it, unless it ends the sentence: "… bitte erinnern".
_REQUEST = re.compile(
    r"(?is)^(?:.*[.!?] )?(?:(?:bitte|please|kannst du|können sie|could you|can you|hey)\W+)*"
    r"(?:erinner(?:e|n|ung)?|remind(?:er)?)\b(?:\W+(?:sie|mich|me|uns|us)\b)*"
)
_LEAD = re.compile(DAYS.pattern + r" (?:before|ahead|bevor|vor|vorher|davor)\b")
_HOW_LONG = (
    r"(?:(?:\w+ ){1,3}?(?:tage?|wochen?|monate?|days?|weeks?|months?) |kurz |shortly |just )?"
)
_AHEAD = r"(?:before(?:hand)?|ahead of|in advance|in (?:good )?time|vorher|davor|vor|rechtzeitig)"
_ASKS_AHEAD = re.compile(
    r"(?i)\b(?:(?:bitte|please|kannst du|können sie|could you|can you) )*"
    rf"(?:(?:erinnere?n?|remind)(?: (?:sie|mich|me|uns|us|bitte|please|rechtzeitig))*"
    rf" {_HOW_LONG}{_AHEAD}"
    rf"|(?:mich )?(?:bitte )?{_HOW_LONG}(?:vorher|davor|rechtzeitig) (?:daran |dran )?erinnern)\b"
    r"(?: (?:daran|dran)\b)?[.!?]?"
)
_DEADLINE = pattern(
    r"\b(?:vor|bevor|before|ahead of) (?:\w+ ){0,4}(?:\w*frist\b|deadline|notice\b"
    r"|kündigungstermin|kündigen muss|have to (?:cancel|give))"
)
_TELL_ME = pattern(
    r"erinner|(?:remind|nudge|ping) me|\bbescheid\b|\b(?:warne?|warn) (?:mich|me)"
    r"|let me know|notify me|(?:always|please) tell me"
)
_BEFORE_A_DEBIT = pattern(
    r"\b(?:vor|bevor|vorher|before|ahead of) (?:\w+ ){0,4}?(?:abbuchung|abgebucht|verlängerung"
    r"|debit|renew\w*|payment|(?P<top_up>aufladen|top(?:ping)?[ -]?up))\b"
)
_WEEKDAY = pattern(rf"\b({'|'.join(WEEKDAYS)})s?\b")
_DAY_OF_MONTH = pattern(r"(?:am|on the) \d\d?(?:\.|st|nd|rd|th)?")
_NO_DEBIT = pattern(
    r"\b(?:nicht|not|dont|stop|keine?|lösch\w*|delete|wenn|if|wie|how|vertrag\w*|contract"
    r"|erinnerst|urlaub|reise|trip|holiday)\b"
)
_ONE = pattern(r"\b(?:ne|nen|am|the)(?= (?:tag|day|woche|week|monat|month)\b)")
_EACH_TIME = pattern(r"\b(?:immer|jede[mrs]?|jedesmal|jeweils|always|each|every)\b")
_MOVE = pattern(
    r"\b(?:verschieb\w*|verleg\w*|änder\w*|move|change|reschedule|postpone)\b.*(?:erinnerung|reminder)"
    r"|erinnerung.*(?:verschieben|verlegen|ändern)"
    r"|(?:lösch|delete|remove).*(?:erinnerung|reminder).*\b(?:und|and) (?:mach|setz|stell|make|set)"
)
_AN_HOUR = re.compile(r"(?i) \d\d?(?::\d\d| ?uhr| ?[ap]m)")
_A_REMINDER = pattern(
    r"\b(?:die|meine|alle|beide|the|my|that|all|both) (?:\w+ )?(?:erinnerung|reminder)"
)
_GOES = pattern(
    r"\b(?:(?:kann|können|soll|sollen) weg|lösche?n?|entferne?n?|streiche?n?|delete|remove|can go"
    r"|brauche? ich nicht mehr|(?:dont|no longer) need)\b"
)
_STAYS = pattern(
    r"\b(?:nicht(?! mehr)|not|dont(?! need)|wie|how|warum|why|(?:erinner\w*|remind) (?:mich|me))\b"
)
_RATHER = pattern(
    r"\b(?:nein|nee?|doch|lieber|besser|erst|schon|sorry|ach|bitte|ich meinte?|no|actually|rather"
    r"|make (?:that|it)|i meant?|instead|please)\b,?"
)
_SHIFT = pattern(DAYS.pattern + r" (?:(?P<earlier>früher|eher|earlier)|später|later)")
_TWO_DAYS = pattern(r"TIME +(?:und|and) +TIME")
_UNTIL = pattern(r"\b(?:bis|until|till) .*")
_USUAL_LEAD_DAYS = 2
_FILLERS = words(
    "einfach just sie mich können kannst du bitte please an ans daran dran to about of that dass "
    "erinnern ab starting immer dem at"
)


class Wish(NamedTuple):
    """A reminder as it was asked for. Without a time, none was understood."""

    time: int | None
    repeat: Span | None
    text: str
    # For "two weeks before it runs out": the days ahead of an event that has no date here.
    days_before: int = 0
    # The last day on which it repeats.
    until: int | None = None


def asks_for_reminder(text: str) -> bool:
    return bool(re.search(r"(?i)erinner|remind|\b(?:nudge|ping|alert) me\b", text))


def _lead_in(text: str) -> re.Match[str] | None:
    """The span in "two weeks before" or "the day before"."""
    return _LEAD.search(with_digits(_ONE.sub("1", fold(text[:300]))))


def _lead_days(text: str) -> int | None:
    lead = _lead_in(text)
    return days_of(lead) if lead else None


def days_ahead_of(day: date, text: str, usual: int = _USUAL_LEAD_DAYS) -> int:
    """How far "three days before" or "the Friday before" lies ahead of this day."""
    if named := _WEEKDAY.search(fold(text)):
        return (day.weekday() - WEEKDAYS[named[1]]) % 7 or 7
    return _lead_days(text) or usual


def is_before_deadline(text: str) -> bool:
    said = fold(text)
    is_denied = pattern(r"\b(?:nicht|not|dont|stop|keine?|lösch\w*|delete)\b").search(said)
    return bool(asks_for_reminder(text) and _DEADLINE.search(said) and not is_denied)


def ahead_of_debit(text: str) -> tuple[bool, bool] | None:
    """For "tell me before the debit": whether it counts from the top-up, and whether each time."""
    said = with_digits(fold(text[:300]))
    before = _BEFORE_A_DEBIT.search(said)
    if not (before and _TELL_ME.search(said)) or _NO_DEBIT.search(said) or names_day(said):
        return None
    return bool(before["top_up"]), bool(_EACH_TIME.search(said))


def moved_to(text: str, now: int) -> int | None:
    """The new time in "move the reminder to 7 March"."""
    if not _MOVE.search(fold(text[:300])):
        return None
    after = re.split(r"(?i)\b(?:auf|to|und|and)\b", text[:300])[-1]
    return take_due_time(after.split()[:_WORDS_MAX], now, "")


def corrected_time(text: str, now: int, old: int) -> int | None:
    """The time after "nein, um 9" or "make that the 6th". What is not named stays."""
    rest, objects = _RATHER.subn(" ", fold(text[:300]))
    if shift := _SHIFT.fullmatch(with_digits(rest).strip(" ,.!")):
        days = days_of(shift) or 0
        return add_days(old, -days if shift["earlier"] else days)
    # A reason may follow it.
    rest = re.sub(r"^the ", "on the ", re.sub(r", \D*$", "", rest.strip(" ,.!")))
    # A bare "Friday" or "the 6th" is the one nearest to the old day.
    if _WEEKDAY.match(re.sub("^(?:am|on) ", "", rest)):
        now = max(now, add_days(old, -3))
    elif _DAY_OF_MONTH.fullmatch(rest):
        now = max(now, add_days(old, -15))
    if not objects or (time := time_of(rest, now)) is None:
        return None
    names_day = take_days(with_digits(rest), now)[1] or rest.startswith("in ")
    day, hour = time if names_day else old, time if NAMES_AN_HOUR.search(rest) else old
    return instant(datetime.combine(local(day).date(), local(hour).time()))


def read_reminders(text: str, now: int) -> list[Wish]:
    """Two for "am 5.1. und am 20.1. ans Aufladen", and otherwise one."""
    first = read_reminder(text, now)
    joined = re.fullmatch(r"(?i)(?:und|and) (.+)|(.+?) (?:und|and)\b(.*)", first.text)
    rest = " ".join(filter(None, joined.groups())) if joined and first.time else ""
    second = read_reminder(rest, now)
    if not (second.time and joined and _TWO_DAYS.search(take_days(fold(text), now)[0])):
        return [first]
    return [first._replace(text=second.text), second]


def asks_for_removal(text: str) -> bool:
    """Whether it is like "die Erinnerung am 30. Januar kann weg"."""
    said = fold(text[:300])
    return bool(_A_REMINDER.search(said) and _GOES.search(said) and not _STAYS.search(said))


def ahead_of_a_day(text: str, now: int) -> Wish | None:
    """For "remind me before the trip on 27 Dec". The reminder's text keeps that day."""
    if not (found := _ASKS_AHEAD.search(text)) or _AN_HOUR.match(text, found.end()):
        return None
    rest = f"{text[: found.start()]} {text[found.end() :]}".split()[:_WORDS_MAX]
    if not (day := _first_day(rest, now)) or take_repeat(rest.copy())[0]:
        return None
    lead, days = _lead_in(found[0]), _lead_days(found[0])
    times = [add_days(day, -n) for n in ([days] if days else range(_USUAL_LEAD_DAYS, 0, -1))]
    if lead and lead[4] and days and days % 30 == 0:
        times = [add_months(day, -days // 30)]
    coming = (time for time in map(at_the_usual_hour, times) if time > now)
    return Wish(next(coming, None), None, _trimmed(rest))


def _first_day(rest: list[str], now: int) -> int | None:
    """Where several days or a span are named, "before" is before all of them."""
    said = fold(" ".join(rest))
    days = [time for _, time in times_in(rest, now) if local(time).date() > local(now).date()]
    stay = take_stay(said, now)[1]
    return min([*days, stay.start] if stay else days, default=coming_day(said, now))


def read_reminder(text: str, now: int) -> Wish:
    if ahead := ahead_of_a_day(text, now):
        return ahead
    rest = _REQUEST.sub("", text.strip(), 1).split()[:_WORDS_MAX]
    if lead := _lead_days(text):
        # A day beside it may be the one to count back from, or the result.
        return Wish(None, None, _trimmed(rest), 0 if names_day(fold(text)) else lead)
    repeat, day = take_repeat(rest)
    time = take_due_time(rest, now, day)
    said, until = fold(" ".join(rest)) if repeat else "", None
    if stay := take_stay(said, now)[1]:
        time, until = time or at_the_usual_hour(stay.start), stay.end - 1
    elif end := _UNTIL.search(said):
        until = coming_day(end[0], now)
    if repeat and time is None:
        time = at_the_usual_hour(repeat.after(now))
    while repeat and time is not None and time <= now:
        time = repeat.after(time)
    return Wish(time, repeat, _trimmed(rest), until=until)


def _trimmed(rest: list[str]) -> str:
    while rest and fold(rest[0]).strip(",:.") in _FILLERS | {"", "-"}:
        rest.pop(0)
    while rest and fold(rest[-1]).strip(",:.?!") in _FILLERS | {""}:
        rest.pop()
    return " ".join(rest).strip(" ,:")
