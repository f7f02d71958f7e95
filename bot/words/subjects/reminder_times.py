"""Finds a reminder's time and interval among the words of its sentence."""

from bot.words.values.answers import read_time
from bot.words.values.dates import WEEKDAYS
from bot.words.values.numerals import with_digits
from bot.words.values.text import fold, pattern
from engine.times import HOUR, Span, add_days, local, midnight

_PHRASE_WORDS_MAX = 7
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
NAMES_AN_HOUR = pattern(r"\d:\d\d|uhr|\d ?[ap]m\b|\b(?:um|at) \d|stunde|std|hour|minut"
                         r"|\bmin\b|abend|mittag|früh|evening|noon|morning|tonight")  # fmt: skip
# "By 20 January" and "three days after 20 January" do not name the reminder's own day.
# The time in question stands in angle brackets.
_BOUND = pattern(
    r"\b(?:bis|until|till|by|nach|after|vor|before|seit|since) (?:dem |the |zum )?<"
    r"|<(?:bis|until|till|by|vor|seit|since)\b"
    r"|<(?!in |am |on |next |nächste)[^>]* (?:tage?|days?|wochen?|weeks?)> (?:nach|after)\b"
    rf"|(?:{'|'.join(WEEKDAYS)})> (?:vor|bevor|before|nach|after)\b"
)
_BEFORE_ITS_TIME = {"", "mich", "me", "uns", "us", "bitte", "please"}


def _phrases(rest: list[str]) -> list[tuple[slice, str]]:
    """Every run of a few words, the longest first."""
    return [
        (slice(start, start + size), " ".join(rest[start : start + size]).strip(",:?!"))
        for size in range(min(len(rest), _PHRASE_WORDS_MAX), 0, -1)
        for start in range(len(rest) - size + 1)
    ]


def take_repeat(rest: list[str]) -> tuple[Span | None, str]:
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


def times_in(rest: list[str], now: int, day: str = "") -> list[tuple[slice, int]]:
    """Each time that the words name, with its place among them."""
    found: list[tuple[slice, int]] = []
    for place, phrase in _phrases(rest):
        is_part = any(place.start < each.stop and each.start < place.stop for each, _ in found)
        # A bare number, as in "15 € aufladen", is no time.
        if not (is_part or phrase.isdigit()) and (time := time_of(f"{day} {phrase}".strip(), now)):
            found.append((place, time))
    return found


def take_due_time(rest: list[str], now: int, day: str) -> int | None:
    """The only time that can be the reminder's own, or of several the one next to the request."""
    said = [fold(word).strip(",:") for word in rest]
    free = [each for each in times_in(rest, now, day) if not _is_bound(said, each[0])]
    if free[1:]:
        free = [each for each in free if ["", *said][each[0].start] in _BEFORE_ITS_TIME]
    if not free:
        return time_of(day, now) if day else None
    place, time = free[0]
    del rest[place]
    return time


def _is_bound(said: list[str], place: slice) -> bool:
    before, phrase, after = map(" ".join, (said[: place.start], said[place], said[place.stop :]))
    return bool(_BOUND.search(f"{before} <{phrase}> {after}"))


def time_of(phrase: str, now: int) -> int | None:
    time = read_time(phrase, now, future=True)
    if time is None or fold(phrase) in ("jetzt", "now"):
        return None
    if not NAMES_AN_HOUR.search(fold(phrase)):
        return at_the_usual_hour(time)
    # "um 8", said at nine, is tomorrow's.
    is_today = local(time).date() == local(now).date()
    return add_days(time, 1) if time <= now and is_today else time


def at_the_usual_hour(time: int) -> int:
    start = midnight(local(time).date()) + _USUAL_HOUR * HOUR
    # On the day that the clocks change, ten hours after midnight is not ten o'clock.
    return start + (_USUAL_HOUR - local(start).hour) * HOUR
