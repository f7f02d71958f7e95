"""Every value that a text states, whatever it means. A message and its reply are read alike."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from typing import Literal, NamedTuple

from bot.words.adverts.brands import find_brand
from bot.words.messages import cues, roles
from bot.words.messages.wording.dictation import as_written
from bot.words.messages.wording.full_stops import sentences_of
from bot.words.values import quantities
from bot.words.values.dates import FAR, WEEKDAYS, take_days
from bot.words.values.numerals import NUMBER, value_of, with_digits
from bot.words.values.text import as_typed, fold, pattern, split
from engine.records import HOME
from engine.times import midnight

Measure = Literal["sum", "kb", "seconds", "sms", "day", "country", "factor"]
_SUM_WITHOUT_UNIT = re.compile(
    r"(?<![\w.,:/])\d{1,3}(?:[.,]\d\d(?![\w:/]|[.,]\d| ?(?:%|uhr|[ap]m\b))|(?= each\b))"
)
_SMS = pattern(rf"({NUMBER}) ?(?:x ?)?(?:sms|texts)\b")
_WHY = pattern(r"\b(?:wieso|warum|weshalb|why|how come)\b")
_TOKEN = re.compile(r"[A-Z]+|[a-z][a-z0-9]*|\d+|[,.;?!]")
_RULED_OUT = pattern(
    r"\b(?:nicht|not|keine?n?|no|statt|anstatt|von wegen|instead of|isnt|wasnt)"
    r"(?: (?:mehr|die|den|der|the|am|on|in|erst|nur))* ?$"
)
# "Vor 5 Minuten" is a time, and "12 cents a minute" has no duration.
_NO_VALUE = pattern(
    r"\b(?:vor|in|alle|every) \d+ ?(?:min|stunde|std|hour)\w*|\d+ ?(?:min|hour)\w* (?:ago|her)\b"
    r"|\b1 (?:min\w*|se[ck]\w*|sms|mb)"
)
_SIZED_PLAN = pattern(r"\b(?:tariff?|allnet|smart|flat) (?:x?[sl]|m)\b")
_OTHER_DAYS = (
    (pattern(r"vorgestern"), "gestern"),
    (pattern(r"gestern"), "vorgestern"),
    (pattern(r"yesterday"), "day before yesterday"),
    (pattern(r"montag|monday"), "donnerstag"),
    (pattern("|".join(WEEKDAYS)), "montag"),
)
_QUANTITIES: tuple[tuple[Measure, re.Pattern[str], Callable[[re.Match[str]], int | None]], ...] = (
    ("kb", quantities.VOLUME, lambda found: quantities.kb_of(found[1], found[2])),
    ("seconds", quantities.CLOCK, lambda f: quantities.clock_seconds(f) if f[4] or f[5] else None),
    ("seconds", quantities.DURATION, quantities.seconds_of),
    ("sum", quantities.AMOUNT, quantities.amount_of),
    ("sms", _SMS, lambda found: quantities.count_of(found[1])),
)


class Stated(NamedTuple):
    measure: Measure
    # A day without a year may be the last such day or the next.
    readings: tuple[int | date | str, ...]
    words: str

    @property
    def is_written_out(self) -> bool:
        return any(map(str.isdigit, self.words))


def stated_in(text: str, now: int) -> list[Stated]:
    """The values of a message, except those that it names only to rule them out."""
    plain = _NO_VALUE.sub(" ", with_digits(fold(as_written(text))))
    found, rest = _values(plain, now)
    kept = [each for each in found if not _is_ruled_out(plain, each)]
    if any(each.measure == "sum" for each in found):
        kept += [Stated("factor", (words,), words) for words in quantities.TIMES.findall(plain)]
    kept += [Stated("factor", (words,), words) for words in quantities.PACKS.findall(plain)]
    # Without a use or a price, a place is only part of the story.
    is_of_use = cues.PRICE.search(rest) or {"kb", "seconds", "sms"} & {v.measure for v in found}
    for place in roles.take_places(_TOKEN.findall(rest), frozenset())[1] if is_of_use else ():
        country = Stated("country", (place.code or "",), place.text)
        if place.code not in (None, HOME) and not _is_ruled_out(plain, country):
            kept.append(country)
    return [each._replace(words=_quoted(each.words, text)) for each in kept]


def _is_ruled_out(plain: str, value: Stated) -> bool:
    before, _, after = plain.partition(value.words)
    return bool(_RULED_OUT.search(before)) or after.startswith((" stimmt nicht", " is wrong"))


def _quoted(words: str, text: str) -> str:
    return re.sub(r",$|(?<=\D)\.$", "", as_typed([words], text)[0])


def _values(plain: str, now: int) -> tuple[list[Stated], str]:
    """The days and quantities in folded text, and the text without them."""
    rest, days = take_days(plain, now)
    found = [Stated("day", readings, words) for words, readings in days]
    for measure, rule, read in _QUANTITIES:
        for match in rule.finditer(rest):
            if value := read(match):
                found.append(Stated(measure, (abs(value),), match[0]))
                rest = rest.replace(match[0], " VALUE ", 1)
    for digits in _SUM_WITHOUT_UNIT.findall(rest):
        if value := quantities.money_of(digits):
            found.append(Stated("sum", (value,), digits))
    return found, rest


def with_another(text: str, value: Stated) -> str | None:
    """The text with another value of the same form in this one's place, if there is one."""
    if value.measure == "country":
        other = "Japan" if value.readings[0] != "JP" else "Peru"
    elif value.measure == "factor" and not value.is_written_out:
        other = "7 mal"
    elif value.is_written_out:
        other = re.sub(r"\d+", _another_figure, value.words, count=1)
    else:
        days = (rule.sub(day, fold(value.words)) for rule, day in _OTHER_DAYS)
        other = next((day for day in days if day != fold(value.words)), "")
    for said, words in ((text, value.words), (with_digits(fold(text)), fold(value.words))):
        place = re.compile(rf"(?i)(?<![\w]){re.escape(words)}(?!\d)")
        if other and (found := place.search(said)):
            return f"{said[: found.start()]}{other}{said[found.end() :]}"
    return None


def _another_figure(found: re.Match[str]) -> str:
    """A day stays a day of its month."""
    figure = int(found[0])
    return str(figure - 13 if 15 < figure < 32 else figure + 13)


def guessed_year(text: str, reply: str, now: int) -> tuple[str, int] | None:
    """The words for a day without a year, and the day, if the reply takes it for a far one."""
    shown = {days[0] for _, days in take_days(fold(reply), now)[1] if days[0] == days[1]}
    for words, days in take_days(with_digits(fold(text)), now)[1]:
        taken = [midnight(day) for day in days if day in shown]
        if len(taken) == 1 and abs(taken[0] - now) > FAR:
            return _quoted(words, text), taken[0]
    return None


def without_starts(missing: list[Stated], stated: list[Stated]) -> list[Stated]:
    """An answer about the end of "from 5 to 26 February" has no use for its start."""
    days = [each for each in stated if each.measure == "day"]
    is_range = len(days) == 2 and days[1] not in missing
    return [each for each in missing if not (is_range and each == days[0])]


def may_alter_a_figure(text: str, value: Stated) -> bool:
    """Any value may, except the sum that a "why" asks about and a day in the story beside it."""
    if value.measure == "day":
        asking = [each for each in sentences_of(text) if cues.QUESTION.search(fold(each))]
        return any(value.words in each for each in asking)
    return not (value.measure == "sum" and _WHY.search(fold(text)))


def is_recalled(text: str, value: Stated) -> bool:
    return bool(re.search(rf"(?i)\b(?:die|diese|the|those) {re.escape(value.words)}", text))


def has_figures(reply: str, now: int) -> bool:
    """Whether a reply shows a sum or a quantity, or a day in its first lines."""
    lines = [_values(fold(line), now)[0] for line in reply.splitlines()]
    shown = ((n, value) for n, values in enumerate(lines) for value in values)
    return any(v.measure != "day" or (n < 3 and v.is_written_out) for n, v in shown)


def missing_from(
    reply: str, stated: Iterable[Stated], now: int, name_of: Callable[[str], str]
) -> list[Stated]:
    """The values that a reply neither shows nor quotes. `name_of` is how it names a country."""
    lines = [fold(line) for line in reply.splitlines()]
    shown = [each for line in lines for each in _values(line, now)[0]]
    figures = {value_of(digits) for line in lines for digits in re.findall(NUMBER, line)}
    return [
        each
        for each in stated
        if not any(_is_same(each, other) for other in shown)
        and not (each.measure == "sms" and each.readings[0] in figures)
        and not (each.measure == "country" and name_of(str(each.readings[0])) in reply)
        and not any(_quotes(line, each) for line in lines)
    ]


def names_missing_from(shown: str, text: str) -> list[str]:
    """The brand and the plans such as "Tarif S" that a message names, and `shown` does not."""
    said, shown = fold(text), " ".join(split(shown))
    brand = find_brand(text) or ""
    missing = [brand] if brand and split(brand)[0] not in shown else []
    for found in _SIZED_PLAN.finditer(said):
        name = found[0].replace("tariff", "tarif")
        missing += [] if re.search(rf"\b{name}\b", shown) else as_typed([found[0]], text)
    return missing


def _quotes(line: str, value: Stated) -> bool:
    words = re.escape(fold(value.words))
    return bool(re.search(rf"(?<![\w.,]){words}(?!\w|[.,]\d)", with_digits(line)))


def _is_same(said: Stated, shown: Stated) -> bool:
    if said.measure != shown.measure:
        return False
    one, other = said.readings[0], shown.readings[0]
    if said.measure == "kb" and isinstance(one, int) and isinstance(other, int):
        # Volumes are shown rounded.
        return abs(one - other) * 100 <= one
    return not set(said.readings).isdisjoint(shown.readings)
