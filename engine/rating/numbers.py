"""What a dialled number is: landline, mobile or service, and in which country."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.records import HOME

LINES = ("landline", "mobile")
_SEPARATORS = re.compile(r"\(0\)|[\s\-/().\u2010-\u2015\u202a-\u202e]")
_DIGITS = re.compile(r"\+?[0-9]+x*")
_CALL_BY_CALL = re.compile(r"^010(?:0\d\d|[1-9]\d)(?=0)")
_MOBILE = re.compile(r"01(?:5\d|6[023]|7\d)")
# 031 and 032, 0700, 0800 and 0900 look like area codes and are none.
_SERVICE = re.compile(r"0(?:1|3[12]|500|70[01]|80[01]|90[05])")
_LENGTH_MIN = 6


class Destination(NamedTuple):
    # landline, mobile, service, short, mailbox, email, unknown, or foreign-landline,
    # foreign-mobile, foreign-premium, foreign-service
    type: str
    country: str = HOME
    digits: str = ""
    # The number could be a mobile as well; it is taken for a landline.
    line_assumed: bool = False


def normalize(number: str) -> str:
    """German numbers as 0…, foreign ones as +…, masked digits as x; other text is kept."""
    digits = number if number.isdigit() else _SEPARATORS.sub("", number).lower()
    if not _DIGITS.fullmatch(digits):
        return number.strip()
    if digits.startswith("010"):
        digits = _CALL_BY_CALL.sub("", digits)
    if digits.startswith("00"):
        digits = "+" + digits[2:]
    return "0" + digits[3:].removeprefix("0") if digits.startswith("+49") else digits


@lru_cache(maxsize=32_768)
def classify(number: str) -> Destination:
    digits = normalize(number)
    if not _DIGITS.fullmatch(digits):
        return _named(digits)
    if digits[0] == "+":
        return _foreign(digits)
    if digits[0] != "0":
        # A longer number without 0 or + lacks its area code, and guessing would misprice it.
        return Destination("short" if len(digits) <= 7 else "unknown", HOME, digits)
    if _MOBILE.match(digits):
        line = "mobile"
    elif _SERVICE.match(digits):
        return Destination("service", HOME, digits)
    else:
        line = "landline"
    return Destination(line if len(digits) >= _LENGTH_MIN else "unknown", HOME, digits)


def _named(name: str) -> Destination:
    line, _, country = name.lower().partition(":")
    if line == "mailbox":
        return Destination("mailbox")
    if line in LINES:
        abroad = country.upper() not in ("", HOME)
        return Destination(f"foreign-{line}", country.upper()) if abroad else Destination(line)
    return Destination("email" if "@" in name else "unknown")


def _foreign(digits: str) -> Destination:
    # Imported on first use: a log of German numbers starts faster without it.
    import phonenumbers
    from phonenumbers import PhoneNumberType as Type

    try:
        parsed = phonenumbers.parse(digits.replace("x", "0"))
    except phonenumbers.NumberParseException:
        return Destination("unknown", "", digits)
    country = phonenumbers.region_code_for_number(parsed)
    country = country or phonenumbers.region_code_for_country_code(parsed.country_code or 0)
    if country == phonenumbers.REGION_CODE_FOR_NON_GEO_ENTITY:
        return Destination("foreign-service", "", digits)
    found = phonenumbers.number_type(parsed)
    if found == Type.MOBILE:
        return Destination("foreign-mobile", country, digits)
    if found == Type.PREMIUM_RATE:
        return Destination("foreign-premium", country, digits)
    if found in (Type.FIXED_LINE, Type.FIXED_LINE_OR_MOBILE, Type.VOIP, Type.UNKNOWN):
        return Destination("foreign-landline", country, digits, found != Type.FIXED_LINE)
    return Destination("foreign-service", country, digits)
