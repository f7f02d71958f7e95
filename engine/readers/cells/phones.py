"""The other party's number, without the names that files put in its place."""

import re

from engine.rating.numbers import normalize
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.usage_file import Note

# Stands for any address: the price needs to know no more, and an address names a person.
EMAIL = "mail@invalid"

_CHARS_MAX = 64
_NAMED = {
    "mailbox": "mailbox",
    "mobilbox": "mailbox",
    "voicemail": "mailbox",
    "festnetz": "landline",
    "landline": "landline",
    "mobil": "mobile",
    "mobile": "mobile",
    "mobilfunk": "mobile",
    "handy": "mobile",
}


def dialled(text: str) -> str:
    """Normalised, with x for masked digits; empty for a name or a withheld number."""
    text = text.strip().lstrip("'=").strip('"').lower().removeprefix("tel:")
    if text in _NAMED:
        return _NAMED[text]
    if len(text) > _CHARS_MAX or re.fullmatch(r"-\d", text):
        return ""
    # Codes that hide the caller or pick a line go before the number, tones for a menu after it.
    text = re.sub(r"^(?:[*#]\d{2,3}#)+(?=[\d+])|(?<=\d)[,;#].*", "", whole_digits(text))
    if "@" in text:
        text = text.partition("@")[0].removeprefix("sip:")
        if not re.fullmatch(r"\+?\d+", text):
            return EMAIL
    text = re.sub(r"(?:\.{3}|…)$", "xxx", text).replace("*", "x").replace("•", "x")
    number = normalize(text)
    if re.fullmatch(r"\+?[0-9]+x*", number):
        return number
    # A name may stand before or after the number.
    beside = re.search(r"(?:^|[ (<])([+0][0-9 /-]{6,}[0-9]x*)(?:$|[ )>])", text)
    return normalize(beside[1]) if beside else ""


def restored(text: str, collector: Collector) -> str:
    """`dialled`, for a cell that may have passed through a spreadsheet."""
    number = dialled(text)
    if lost_prefix(number) and (whole := normalize(with_prefix(number))) != number:
        collector.note(Note.LEADING_ZEROS_RESTORED)
        return whole
    return number


def whole_digits(text: str) -> str:
    """Undoes a spreadsheet's 1713920001.0 and 1.713920001E+09."""
    if found := re.fullmatch(r"([1-9][0-9]*)[.,]0", text):
        return found[1]
    if found := re.fullmatch(r"([1-9])(?:[.,]([0-9]+))?[eE]\+?([0-9]{1,2})", text):
        digits, length = found[1] + (found[2] or ""), int(found[3]) + 1
        if len(digits) < length:
            raise UsageError(Problem.NUMBER_SHORTENED, value=text)
        return digits[:length]
    return text


def lost_prefix(number: str) -> bool:
    """Too long for a local number or a short code, yet without 0 or +."""
    return 9 <= len(number) <= 15 and number[0] != "0" and number.isascii() and number.isdigit()


def with_prefix(number: str) -> str:
    """Puts back the 0 or + that a spreadsheet dropped, unless both are possible."""
    if len(number) <= 10 or re.fullmatch(r"1(?:5\d|6[023]|7\d|80)\d{8}", number):
        return "0" + number
    if number.startswith("49"):
        return "0" + number[2:]
    # Imported on first use: few files need it.
    import phonenumbers

    def valid(candidate: str) -> bool:
        try:
            return phonenumbers.is_valid_number(phonenumbers.parse(candidate))
        except phonenumbers.NumberParseException:
            return False

    if not valid("+" + number):
        # No German number is longer; this may be a short code with a number behind it.
        return "0" + number if len(number) <= 12 else number
    return number if len(number) == 11 and valid("+49" + number) else "+" + number
