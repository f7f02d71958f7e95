"""Reads when a reminder is due, how often it repeats, and what it is about."""

import re
from datetime import datetime
from typing import NamedTuple

from bot.words.values.answers import read_time
from bot.words.values.dates import WEEKDAYS, take_days
from bot.words.values.numerals import with_digits
from bot.words.values.periods import coming_day, names_day, take_stay
from bot.words.values.quantities import DAYS, days_of
from bot.words.values.text import fold, pattern, words
from engine.times import HOUR, Span, add_days, add_months, instant, local, midnight

_PHRASE_WORDS_MAX = 7
_WORDS_MAX = 60
# A reminder for a day comes at this hour.
_USUAL_HOUR = 10
_ADVERBS = {
    "taglich": Span(1, "days"), "daily": Span(1, "days"),
    "wochentlich": Span(7, "days"), "weekly": Span(7, "days"), "fortnightly": Span(14, "days"),
    "monatlich": Span(1, "months"), "monthly": Span(1, "months"),
    "vierteljahrlich": Span(3, "months"), "quarterly": Span(3, "months"),
    "halbjahrlich": Span(6, "months"), "jahrlich": Span(12, "months"),
    "yearly": Span(12, "months"), "annually": Span(12, "months"),
}  # fmt: skip
_EVERY = (
    r"(?:alle|jede[nrs]?|every|each|immer am|einmal (?:im|in der|pro|am)|once"
    r"|1 ?(?:x|mal) (?:im|pro))"
)
_REPEAT = pattern(
    rf"{_EVERY} (?:(?P<count>\d{{1,3}})\.? |(?P<other>other|zweiten?) )?"
    r"(?P<unit>tage?n?|days?|wochen?|weeks?|monate?[ns]?|months?|jahre?[ns]?|years?)"
)
_ON_A_WEEKDAY = pattern(rf"(?:{_EVERY} (?P<day>[a-z]+)|(?:immer )?(?P<days>[a-z]+tag|mittwoch)s)")
_ON_A_DATE = pattern(
    rf"{_EVERY} (?:(\d\d?)(?:\.|st|nd|rd|th)|monatsanfang|ersten|first)"
    r"(?: (?:des|im|of the) (?:monats?|month))?"
)
_NAMES_AN_HOUR = pattern(r"\d:\d\d|uhr|\d ?[ap]m\b|\b(?:um|at) \d|stunde|std|hour|minut"
                         r"|\bmin\b|abend|mittag|früh|evening|noon|morning|tonight")  # fmt: skip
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
_DEBIT = r"(?:abbuchung|abgebucht|verlängerung|aufladen|debit|renew\w*|payment|top(?:ping)?[ -]?up)"
_BEFORE_A_DEBIT = pattern(rf"\b(?:vor|bevor|vorher|before|ahead of) (?:\w+ ){{0,4}}{_DEBIT}\b")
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
# "By 20 January" and "three days after 20 January" do not name the reminder's own day.
# The time in question stands in angle brackets.
_BOUND = pattern(
    r"\b(?:bis|until|till|by|nach|after|vor|before|seit|since) (?:dem |the |zum )?<"
    r"|<(?:bis|until|till|by|vor|seit|since)\b"
    r"|<(?!in |am |on |next |nächste)[^>]* (?:tage?|days?|wochen?|weeks?)> (?:nach|after)\b"
)
_BEFORE_ITS_TIME = {"", "mich", "me", "uns", "us", "bitte", "please"}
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


def days_before_deadline(text: str) -> int | None:
    """The 7 in "remind me a week before the notice deadline", which is also the usual lead."""
    said = fold(text)
    is_denied = pattern(r"\b(?:nicht|not|dont|stop|keine?|lösch\w*|delete)\b").search(said)
    is_asked = asks_for_reminder(text) and _DEADLINE.search(said) and not is_denied
    return (_lead_days(text) or 7) if is_asked else None


def ahead_of_debit(text: str) -> tuple[int, bool] | None:
    """The days, and whether each time, in "always tell me three days before the debit"."""
    said = with_digits(fold(text[:300]))
    is_other = _NO_DEBIT.search(said) or names_day(said)
    if is_other or not (_TELL_ME.search(said) and _BEFORE_A_DEBIT.search(said)):
        return None
    return _lead_days(text) or _USUAL_LEAD_DAYS, bool(_EACH_TIME.search(said))


def moved_to(text: str, now: int) -> int | None:
    """The new time in "move the reminder to 7 March"."""
    if not _MOVE.search(fold(text[:300])):
        return None
    after = re.split(r"(?i)\b(?:auf|to|und|and)\b", text[:300])[-1]
    return _take_time(after.split()[:_WORDS_MAX], now, "")


def corrected_time(text: str, now: int, old: int) -> int | None:
    """The time after "nein, um 9" or "make that the 6th". What is not named stays."""
    rest, objects = _RATHER.subn(" ", fold(text[:300]))
    if shift := _SHIFT.fullmatch(with_digits(rest).strip(" ,.!")):
        days = days_of(shift) or 0
        return add_days(old, -days if shift["earlier"] else days)
    rest = re.sub(r"^the ", "on the ", rest.strip(" ,.!"))
    if not objects or (time := _time_of(rest, now)) is None:
        return None
    names_day = take_days(with_digits(rest), now)[1] or rest.startswith("in ")
    day, hour = time if names_day else old, time if _NAMES_AN_HOUR.search(rest) else old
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
    if not (day := _first_day(rest, now)) or _take_repeat(rest.copy())[0]:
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
    days = [time for _, time in _times(rest, now) if local(time).date() > local(now).date()]
    stay = take_stay(said, now)[1]
    return min([*days, stay.start] if stay else days, default=coming_day(said, now))


def read_reminder(text: str, now: int) -> Wish:
    if ahead := ahead_of_a_day(text, now):
        return ahead
    rest = _REQUEST.sub("", text.strip(), 1).split()[:_WORDS_MAX]
    if lead := _lead_days(text):
        # A day beside it may be the one to count back from, or the result.
        return Wish(None, None, _trimmed(rest), 0 if names_day(fold(text)) else lead)
    repeat, day = _take_repeat(rest)
    time = _take_time(rest, now, day)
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


def _phrases(rest: list[str]) -> list[tuple[slice, str]]:
    """Every run of a few words, the longest first."""
    return [
        (slice(start, start + size), " ".join(rest[start : start + size]).strip(",:?!"))
        for size in range(min(len(rest), _PHRASE_WORDS_MAX), 0, -1)
        for start in range(len(rest) - size + 1)
    ]


def _take_repeat(rest: list[str]) -> tuple[Span | None, str]:
    """How often, and the day that the phrase names with it, as in "jeden Montag"."""
    for place, phrase in _phrases(rest):
        plain = fold(phrase).removesuffix(".") if not phrase[-2:-1].isdigit() else fold(phrase)
        repeat, day = _ADVERBS.get(plain), ""
        if found := _REPEAT.fullmatch(with_digits(plain)) or _REPEAT.fullmatch(plain):
            count = 2 if found["other"] else int(found["count"] or 1)
            unit = found["unit"][0]
            length = count * {"w": 7, "j": 12, "y": 12}.get(unit, 1)
            repeat = Span(length, "days" if unit in "tdw" else "months") if count else None
        elif (found := _ON_A_WEEKDAY.fullmatch(plain)) and (
            found["day"] or found["days"]
        ) in WEEKDAYS:
            repeat, day = Span(7, "days"), found["day"] or found["days"]
        elif found := _ON_A_DATE.fullmatch(plain):
            repeat, day = Span(1, "months"), f"am {found[1] or 1}."
        if repeat:
            del rest[place]
            return repeat, day
    return None, ""


def _times(rest: list[str], now: int, day: str = "") -> list[tuple[slice, int]]:
    """Each time that the words name, with its place among them."""
    found: list[tuple[slice, int]] = []
    for place, phrase in _phrases(rest):
        is_part = any(place.start < each.stop and each.start < place.stop for each, _ in found)
        # A bare number, as in "15 € aufladen", is no time.
        if not (is_part or phrase.isdigit()) and (time := _time_of(f"{day} {phrase}".strip(), now)):
            found.append((place, time))
    return found


def _take_time(rest: list[str], now: int, day: str) -> int | None:
    """The only time that can be the reminder's own, or of several the one next to the request."""
    said = [fold(word).strip(",:") for word in rest]
    free = [each for each in _times(rest, now, day) if not _is_bound(said, each[0])]
    if free[1:]:
        free = [each for each in free if ["", *said][each[0].start] in _BEFORE_ITS_TIME]
    if not free:
        return _time_of(day, now) if day else None
    place, time = free[0]
    del rest[place]
    return time


def _is_bound(said: list[str], place: slice) -> bool:
    before, phrase, after = map(" ".join, (said[: place.start], said[place], said[place.stop :]))
    return bool(_BOUND.search(f"{before} <{phrase}> {after}"))


def _time_of(phrase: str, now: int) -> int | None:
    time = read_time(phrase, now, future=True)
    if time is None:
        return None
    if not _NAMES_AN_HOUR.search(fold(phrase)):
        return at_the_usual_hour(time)
    # "um 8", said at nine, is tomorrow's.
    is_today = local(time).date() == local(now).date()
    return add_days(time, 1) if time <= now and is_today else time


def at_the_usual_hour(time: int) -> int:
    start = midnight(local(time).date()) + _USUAL_HOUR * HOUR
    # On the day that the clocks change, ten hours after midnight is not ten o'clock.
    return start + (_USUAL_HOUR - local(start).hour) * HOUR
