"""The user's answers to what a file leaves open, such as the order of day and month."""

import re
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from typing import Any

from engine.countries import COUNTRIES
from engine.readers.errors import Problem, UsageError

ALL = "all"
NONE = "none"
MIXED = "mixed"
UNKNOWN_COUNTRY = "ZZ"


class Role(StrEnum):
    """What a column of a table holds."""

    DATE = auto()
    TIME = auto()
    KIND = auto()
    DIRECTION = auto()
    NUMBER = auto()
    DURATION = auto()
    VOLUME = auto()
    COUNT = auto()
    QUANTITY = auto()
    UNIT = auto()
    TEXT = auto()
    CHARGED = auto()
    NET = auto()
    COUNTRY = auto()
    SIM = auto()


OPTIONS = {
    "date_order": ("dmy", "mdy"),
    "decimal_mark": ("comma", "point"),
    "duration_unit": ("seconds", "minutes", "hours"),
    "clock": ("minutes", "hours"),
    "volume_unit": ("bytes", "kb", "mb", "gb"),
    "direction": ("out", "in", MIXED),
    "kind": ("call", "sms", "mms", "data", NONE),
}
CHOICE_FLAGS = (
    ("--sim", "sim", "the id of the SIM card to count, or all"),
    ("--area-code", "area_code", "for numbers without one, such as 030; none leaves them"),
    ("--roaming-country", "roaming_country", "for roaming without a country, such as FR"),
    ("--date-order", "date_order", "dmy or mdy, for dates like 01/02/2026"),
    ("--decimal-mark", "decimal_mark", "comma or point, for figures like 1.234"),
    ("--duration-unit", "duration_unit", "seconds, minutes or hours (then 1:30 is h:mm)"),
    ("--clock", "clock", "minutes or hours, for a workbook's durations like 5:30"),
    ("--volume-unit", "volume_unit", "bytes, kb, mb or gb"),
    ("--kind", "kind", "call, sms, mms or data, for rows that do not tell; none skips them"),
    ("--direction", "direction", "out or in, for calls and messages that do not tell"),
    ("--column", "column", f"ROLE=HEADER, ROLE=#3 or ROLE=none; roles: {', '.join(Role)}"),
    ("--sheet", "sheet", "the name of the workbook's sheet"),
    ("--encoding", "encoding", "of a text file, such as cp850"),
)


@dataclass(frozen=True)
class Choices:
    """The user's answers. An empty field is unanswered."""

    sim: str = ""
    area_code: str = ""
    roaming_country: str = ""
    date_order: str = ""
    decimal_mark: str = ""
    duration_unit: str = ""
    clock: str = ""
    volume_unit: str = ""
    kind: str = ""
    direction: str = ""
    sheet: str = ""
    encoding: str = ""
    columns: dict[str, str] = field(default_factory=dict, hash=False)

    def answered(self, key: str, value: str) -> "Choices":
        """Raises a UsageError for an answer that cannot be right."""
        if key == "column":
            role, _, value = value.partition("=")
            key = f"column:{role.strip().lower()}"
        if key.startswith("column:"):
            role = key.removeprefix("column:")
            if role not in tuple(Role) or not value.strip():
                expected = f"ROLE=HEADER with a role of {', '.join(Role)}"
                raise UsageError(Problem.BAD_CHOICE, key="column", value=role, expected=expected)
            return replace(self, columns={**self.columns, role: value.strip()})
        change: dict[str, Any] = {key: _checked(key, value.strip())}
        return replace(self, **change)


def _checked(key: str, value: str) -> str:
    if key in OPTIONS:
        if value.lower() in OPTIONS[key]:
            return value.lower()
        expected = ", ".join(OPTIONS[key])
    elif key == "area_code":
        digits = re.sub(r"^(\+|00)49|[\s()/-]", "", value.lower())
        if digits == NONE:
            return NONE
        if re.fullmatch(r"0?[2-9][0-9]{1,4}", digits):
            return "0" + digits.removeprefix("0")
        expected = "a German area code such as 030, or none"
    elif key == "roaming_country":
        if value.lower() == NONE or value.upper() == UNKNOWN_COUNTRY:
            return UNKNOWN_COUNTRY
        if value.upper() in COUNTRIES:
            return value.upper()
        expected = "a country code such as FR, or none"
    elif key == "encoding":
        try:
            "a".encode(value)
        except (LookupError, ValueError):
            expected = "an encoding such as utf-8 or cp1252"
        else:
            return value
    elif key in ("sim", "sheet") and value:
        return value
    else:
        expected = "one of the options offered"
    raise UsageError(Problem.BAD_CHOICE, key=key, value=value, expected=expected)
