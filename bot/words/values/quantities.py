"""Durations, volumes and amounts in folded text. A value is None when it is out of bounds."""

import re
from decimal import Decimal
from fractions import Fraction
from math import ceil

from bot.words.values.numerals import NUMBER, value_of
from bot.words.values.text import any_of, pattern
from engine.money import CENT, EURO
from engine.records import AMOUNT_MAX, COUNT_MAX, KB_MAX, SECONDS_MAX

_HOURS = r"stunden?|stundig\w*|stdn?|hours?|hrs?|h"
_MINUTES = r"minuten?|minutig\w*|minutes|minuts?|mins?|mn|m"
_SECONDS = r"sekunden?|sekundig\w*|seconds?|se[ck]s?|s"
MINUTES = rf"(?:frei|inklusiv|gesprächs)?(?:{_MINUTES})"
_PART = r"(\d+(?:[.,]\d+)*)[ -]?"
_AND = r"\.?(?:,? ?(?:und |and )?)"
_END = r"(?![a-z])"
_STEP = pattern(rf"{_PART}(?:({_HOURS})|({_MINUTES})|({_SECONDS})){_END}")
_STEP_SOURCE = rf"\d+(?:[.,]\d+)*[ -]?(?:{_HOURS}|{_MINUTES}|{_SECONDS}){_END}"
# "1h30" and "2 min 30" leave out the last unit.
DURATION = pattern(
    rf"(?<![\w.,:^])(?!0\d\d){_STEP_SOURCE}(?:{_AND}{_STEP_SOURCE}){{0,2}}"
    r"(?P<rest>(?<=[hm])[0-5]\d\b| ?[0-5]\d(?=$|[?!]|,? (?:nach|mit|to|ins?|aufs|telefon\w+)\b))?"
)
CLOCK = pattern(
    rf"(?<![\w.,:])(\d{{1,5}}):(\d\d)(?::(\d\d))?(?![\d:])(?: ?(?:({_HOURS})|({_MINUTES}))\b)?"
)
_CLOCK_LIKE = re.compile(r"\d+[.,][0-5]\d")
VOLUME_UNIT = r"(?:[kmgt]i?b|[kmgt]bytes?|(?:kilo|mega|giga|tera) ?(?:bytes?)?|gigs?|megs?)"
VOLUME = pattern(rf"({NUMBER})[ -]?({VOLUME_UNIT})(?<! )\b")
_EUROS = r"(?:€|euros?\b|eur\b|öcken\b)"
_CENTS = r"(?:cents?|ct|c)\b"
AMOUNT = pattern(
    rf"(?P<minus>(?<![\w€])-(?=[\d€e])|minus )?(?:"
    rf"(?P<euros>{NUMBER})(?:[,.]-+)? ?(?:{_EUROS}|e\b)"
    rf"(?:(?: und| and)? (?P<odd>\d\d?) ?{_CENTS}|(?P<tail> ?\d\d)(?=$|[?!]|[.,](?: |$)"
    r"| (?:sind|ist|war|waren|noch|habe?|hat|jetzt|laut|glaube?|auf de[mr]|is|are|now|on|i)\b"
    r"| (?:guthaben|übrig|credit|left)| (?:auf"
    r"|nach"
    r"|drauf)(?:gel|\b(?<=drauf))))?"
    rf"|(?:€|\beuro?) ?(?P<sign>-)?(?P<after>\d+(?:[.,]\d+)*)(?:[,.]-+)?"
    rf"|(?P<cents>{NUMBER}) ?(?:euro)?{_CENTS}|(?P<dash>{NUMBER}),-+)"
)
# "Two Sunday calls", "die nächsten drei Abbuchungen".
COUNTED = pattern(
    r"\b(\d\d?) (?:more |weitere |[a-z]+day )?(?:(calls|[a-z]*(?:anrufe|gespräche|telefonate)"
    r"|sundays|sonntage)|renewals|debits|payments|abbuchungen|verlängerungen)\b"
)
_SO_MANY = r"(?<![.,])\b\d\d? (?:(?:more|new|travel|data|weiteren?|neuen?|reise|daten) )?[a-z]*"
PACKS = pattern(rf"{_SO_MANY}(?:paketen?|pässen?|optionen|packs|packages|passes|bundles|options)\b")
_THINGS = pattern(
    rf"{_SO_MANY}(?:tarifen?|karten|kindern?|leuten?|personen|handys|raten|rechnungen|plans|sims"
    r"|kids|children|people|phones|bills)\b"
)
DAYS = pattern(
    rf"({NUMBER})[ -]?(?:(tage?n?|tagig\w*|days?|nächte|nights?|d)|(wochen?|wochig\w*|weeks?|wks?)"
    r"|(monate?n?|months?))\b"
)
# A count beside a sum: "2 Karten à 15 €", "6 x 7.99", "10 twice".
_EACH = r"€?(?P<each>\b\d{1,3}(?:[.,]\d\d)?)(?:er)?(?: ?(?:€|euros?|eur))?"
_CARDS = r"(?:\w*(?:karten|bons)|gutscheine|codes|cards|vouchers|top-? ?ups|aufladungen)"
_COUNT_FIRST = pattern(
    r"(?<![\d.,])\b(?P<times>[2-9]|[1-3]\d) ?(?:(?:x|×|mal|times|\*) ?(?:je )?"
    rf"|{_CARDS} (?:a|je|zu(?: je)?|(?:mit|für|über) je(?:weils)?|of|at|@) "
    rf"| (?=\S+ ?\S* (?:{_CARDS}|passes)))" + _EACH.replace(r"\b", "")
)
_SUM_FIRST = pattern(
    rf"{_EACH},? (?:(?:\w*geladen|on),? )?(?:x ?(?=\d)|(?=\d ?(?:mal|times|x)\b))(?P<times>[2-9])"
    r"(?: ?(?:mal|times|x))?(?=\W*$| (?:\w*geladen|today|yesterday|heute|gestern|for|für|to|auf))"
)
_ONE_OF_THEM = any_of(r"(?:nur|erst|only) (?:eine?n?|1)|davon|of them")
TIMES = pattern(r"(?<![\d.,])\b(?:[2-9]|[1-9]\d) ?(?:mal\b|times\b|[x×](?![a-z]))|\bx ?[2-9]\b")


def counts_things(plain: str) -> bool:
    """The figure in "mit den 2 Paketen" is no sum."""
    return any(rule.search(plain) for rule in (COUNTED, PACKS, _THINGS))


def bounded(value: Fraction | None, limit: int) -> int | None:
    return None if value is None or value > limit else ceil(value)


def seconds_of(found: re.Match[str]) -> int | None:
    total, last = Fraction(0), 86_400
    for digits, hours, minutes, _ in _STEP.findall(found[0]):
        size = 3600 if hours else 60 if minutes else 1
        value = value_of(digits, small_unit=not hours)
        # "5 min und 10 min" are two durations.
        if value is None or size >= last:
            return None
        total, last = total + value * size, size
    if found["rest"]:
        if last == 1:
            return None
        total += int(found["rest"]) * last // 60
    return bounded(total, SECONDS_MAX)


def clock_seconds(found: re.Match[str]) -> int | None:
    first, second = int(found[1]), int(found[2])
    third = int(found[3] or 0)
    total = first * 3600 + second * 60 + third if found[3] or found[4] else first * 60 + second
    return total if max(second, third) < 60 and total <= SECONDS_MAX else None


def minutes_as_seconds(digits: str) -> int | None:
    """None for "5.30", which may be meant as 5:30."""
    value = None if _CLOCK_LIKE.fullmatch(digits) else value_of(digits)
    return None if value is None else bounded(value * 60, SECONDS_MAX)


def kb_of(digits: str, unit: str) -> int | None:
    value = value_of(digits, small_unit=unit[0] in "km")
    return bounded(None if value is None else value * 1024 ** "kmgt".index(unit[0]), KB_MAX)


def count_of(digits: str) -> int | None:
    value = value_of(digits, small_unit=True)
    return bounded(value, COUNT_MAX) if value is not None and value.denominator == 1 else None


def money_of(digits: str, unit: int = EURO) -> int | None:
    value = value_of(digits)
    if value is None or (value * unit).denominator != 1:
        return None
    return bounded(value * unit, AMOUNT_MAX)


def amount_of(found: re.Match[str]) -> int | None:
    if found["cents"]:
        amount = money_of(found["cents"], CENT)
    else:
        amount = money_of(found["euros"] or found["after"] or found["dash"])
    if amount is not None and (cents := found["odd"] or found["tail"]):
        amount = None if amount % EURO else amount + int(cents) * CENT
    if amount is None or amount > AMOUNT_MAX:
        return None
    return -amount if found["minus"] or found["sign"] else amount


def days_of(found: re.Match[str]) -> int | None:
    value = value_of(found[1])
    size = 1 if found[2] else 7 if found[3] else 30
    return bounded(None if value is None else value * size, 366) or None


def multiplied(text: str) -> str:
    """The text with the product in place of a sum and its count."""
    found = _COUNT_FIRST.search(text) or _SUM_FIRST.search(text)
    if not found or _ONE_OF_THEM.search(text):
        return text
    euros = int(found["times"]) * Decimal(found["each"].replace(",", "."))
    return text.replace(found[0], f"{euros} € ")
