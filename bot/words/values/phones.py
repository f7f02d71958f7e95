"""Phone numbers and prefixes in folded text."""

import re

from bot.words.values.text import pattern
from engine.rating.numbers import classify, normalize

_SPACED_SHORT = re.compile(r"(?<![\w.,:+/-])(?<!\d )(?:11 ?8 ?\d ?\d|116 ?\d{3})(?![\d.,:]\d|\d)")
PHONE = re.compile(
    r"(?<![\w.,:+])(?:\(?\+ ?[1-9]|\(?0\d|(?<!\d )0(?= [1-9]\d))\d*"
    # A decimal or a negative number after a space is a quantity.
    r"(?:(?! \d{1,3}[.,]\d\d?(?![\d.])| -\d{1,3}\b)(?:\) ?| ?[/-] ?| ?\(0\) ?| \(|[ .])\d+)*"
    r"(?: ?x{2,})?(?:er\b)?"
)
SHORT = pattern(r"(?<![\w.,:+-])[1-9]\d{2,6}(?![\w:]|[.,]\d)")
_TAIL = re.compile(r"0|[1-9]\d{0,5}")
_DIGITS_MAX = 17


def join_short_codes(text: str) -> str:
    """Directory services advertise as "11 8 33"."""
    if "11" not in text:
        return text
    return _SPACED_SHORT.sub(lambda found: found[0].replace(" ", ""), text)


def _valid_abroad(number: str) -> bool:
    # Imported on first use: German numbers do without it.
    import phonenumbers

    try:
        return phonenumbers.is_valid_number(phonenumbers.parse(number))
    except phonenumbers.NumberParseException:
        return False


def _is_too_long(number: str) -> bool:
    if number.startswith("+"):
        return not _valid_abroad(number)
    return len(number) > (12 if classify(number).type == "mobile" else 13)


def split_tail(piece: str) -> tuple[str, str]:
    """Parts "030 23125001 5" into number and quantity, and leaves "030 23 12 50 11" whole."""
    head, _, tail = piece.rpartition(" ")
    if not (head[-1:].isdigit() and _TAIL.fullmatch(tail)):
        return piece, ""
    number = normalize(head)
    long_group = len(head) - len(head.rstrip("0123456789")) >= 5
    if len(tail) > 3:
        # Such a group is usually part of the number, unless no number could be that long.
        complete = _is_too_long(number + tail) and not _is_too_long(number) and len(number) >= 10
    elif number.startswith("+"):
        complete = _valid_abroad(number) and (long_group or not _valid_abroad(number + tail))
    elif classify(number).type == "mobile":
        # 0160, 0162 and 0176 have numbers of both lengths, but nobody groups one digit alone.
        complete = len(number) >= 11 and (long_group or len(tail) == 1 or len(number + tail) > 12)
    elif len(number) < 8:
        complete = (
            len(number) == 5 and number.startswith(("0180", "0137", "0900")) and len(tail) < 3
        )
    else:
        complete = long_group or (len(number) >= 10 and len(tail) == 1) or len(number + tail) > 12
    return (head, tail) if complete else (piece, "")


def number_of(piece: str) -> str | None:
    number = normalize(piece.removesuffix("er"))
    return number if 2 <= len(number) <= _DIGITS_MAX else None


def country_of_prefix(number: str) -> str | None:
    """The country of a calling code that stands alone, such as "+90"."""
    if not (number[0] == "+" and len(number) <= 4 and number[1:].isdigit()):
        return None
    import phonenumbers

    country = phonenumbers.region_code_for_country_code(int(number[1:]))
    return country if country.isalpha() and country != "ZZ" else None
