"""What goes into a reader besides the file, and what comes out."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from engine.countries import COUNTRIES
from engine.readers.errors import Question, UsageError
from engine.records import Record

__all__ = ["CHOICE_FLAGS", "Choices", "Question", "UsageError", "UsageFile"]

ALL = "all"
NONE = "none"
UNKNOWN_COUNTRY = "ZZ"

FORMATS = (
    "usage_csv",
    "table",
    "sms_backup_restore_calls",
    "sms_backup_restore_sms",
    "sms_ie_calls",
    "sms_ie_messages",
    "fritzbox",
    "imazing_calls",
    "imazing_messages",
    "callmeter3g",
)
SKIP_REASONS = (
    "missed",
    "rejected",
    "blocked",
    "voicemail",
    "unanswered",
    "answered-elsewhere",
    "in-progress",
    "internal",
    "app-call",
    "app-message",
    "imessage",
    "rcs",
    "draft",
    "not-sent",
    "notification",
    "other-sim",
    "total-row",
    "text-row",
    "not-usage",
)
NOTES = (
    "durations-rounded-to-minutes",
    "durations-read-as-minutes-and-seconds",
    "amounts-are-app-estimates",
    "amounts-are-net",
    "leading-zeros-restored",
    "numbers-missing",
    "times-missing",
    "kinds-inferred",
    "old-fritzbox-types",
    "wifi-calls-assumed",
)
ROLES = (
    "date",
    "time",
    "kind",
    "direction",
    "number",
    "duration",
    "volume",
    "count",
    "quantity",
    "unit",
    "text",
    "charged",
    "net",
    "country",
    "sim",
)
OPTIONS = {
    "date_order": ("dmy", "mdy"),
    "decimal_mark": ("comma", "point"),
    "duration_unit": ("seconds", "minutes", "hours"),
    "volume_unit": ("bytes", "kb", "mb", "gb"),
    "kind": ("call", "sms", "mms", "data", NONE),
}
CHOICE_FLAGS = (
    ("--sim", "sim", "the id of the SIM card to count, or all"),
    ("--area-code", "area_code", "for numbers without one, such as 030; none leaves them"),
    ("--roaming-country", "roaming_country", "for roaming without a country, such as FR"),
    ("--date-order", "date_order", "dmy or mdy, for dates like 01/02/2026"),
    ("--decimal-mark", "decimal_mark", "comma or point, for figures like 1.234"),
    ("--duration-unit", "duration_unit", "seconds, minutes or hours (then 1:30 is h:mm)"),
    ("--volume-unit", "volume_unit", "bytes, kb, mb or gb"),
    ("--kind", "kind", "call, sms, mms or data, for rows that do not tell; none skips them"),
    ("--column", "column", f"ROLE=HEADER, ROLE=#3 or ROLE=none; roles: {', '.join(ROLES)}"),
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
    volume_unit: str = ""
    kind: str = ""
    sheet: str = ""
    encoding: str = ""
    columns: dict[str, str] = field(default_factory=dict, hash=False)

    def answered(self, key: str, value: str) -> "Choices":
        """Raises the UsageError `bad-choice` for an answer that cannot be right."""
        if key == "column":
            role, _, value = value.partition("=")
            key = f"column:{role.strip().lower()}"
        if key.startswith("column:"):
            role = key.removeprefix("column:")
            if role not in ROLES or not value.strip():
                expected = f"ROLE=HEADER with a role of {', '.join(ROLES)}"
                raise UsageError("bad-choice", key="column", value=role, expected=expected)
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
    raise UsageError("bad-choice", key=key, value=value, expected=expected)


@dataclass
class UsageFile:
    format: str
    records: list[Record] = field(default_factory=list)
    # The line of each record; in a workbook, its row.
    lines: list[int] = field(default_factory=list)
    skipped: dict[str, int] = field(default_factory=dict)
    # The first of `problem_count` rows that were not understood.
    problems: list[UsageError] = field(default_factory=list)
    problem_count: int = 0
    notes: list[str] = field(default_factory=list)
    # The bill's own rounding in 0.0001 €; None without amounts.
    charged_step: int | None = None
    # The reading is usable without these answers, and better with them.
    open_questions: list[Question] = field(default_factory=list)
