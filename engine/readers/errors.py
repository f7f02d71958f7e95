"""Why a file or a row was not read. Chat wording is in templates/*/file_problems.j2."""

from collections.abc import Iterable

from engine.readers.limits import BYTES_MAX, COLUMNS_MAX, MB, RECORDS_MAX

_SHOWN_MAX = 60

MESSAGES = {
    "empty": "the file is empty; export it again",
    "too-large": f"the file is larger than {BYTES_MAX // MB} MB; "
    "export a shorter period, without media",
    "too-many-records": f"the file has more than {RECORDS_MAX:,} records; split it",
    "too-wide": f"the table has more than {COLUMNS_MAX:,} columns; delete the unused ones",
    "too-long": "one entry is far longer than any call or message; export again without media",
    "too-nested": "the file is nested more deeply than any usage file; export it again",
    "unpacks-too-large": "the file unpacks to far more than any usage file; "
    "export a shorter period, without media",
    "cut-off": "the file ends in the middle of an entry; export or copy it again",
    "open-quote": "a quotation mark is never closed, or the file is cut off; "
    "remove the mark or export again",
    "damaged": "the {type} file is damaged; export it again",
    "encrypted": "the file is encrypted; export or save it without a password",
    "xml-entities": "the XML declares a DOCTYPE, whose entities are never expanded; "
    "use the file as the app wrote it",
    "unsupported": "this {type} file is no usage file that can be read; "
    "CSV, XLSX, ODS and the exports in docs/importing.md work",
    "several-files": "the ZIP holds several files; unpack it and give one at a time",
    "several-tables": "a second table with other columns begins here; save each as its own file",
    "bad-encoding": "the text is not valid {value}; save it as UTF-8 or name its --encoding",
    "no-header": "found no row of column names; a table needs a date and a number, duration, "
    "volume or kind, such as 'Date,Number,Duration'; name other columns with --column ROLE=HEADER",
    "bad-choice": "{value!r} does not work as {key}; give {expected}",
    "repeated-column": "the column {column!r} appears twice; remove or rename one",
    "extra-cells": "the row has more cells than the header; "
    "put quotes around a value that contains the separator",
    "missing-value": "{column} is empty, and this kind of row needs it",
    "bad-time": "{column} {value!r} is no date and time; write it like 2026-03-31 18:05",
    "bad-duration": "{column} {value!r} is no duration; write it like 330 s, 5:30 or 0:05:30",
    "bad-volume": "{column} {value!r} is no data volume; write it like 512 KB or 1.5 MB",
    "bad-amount": "{column} {value!r} is no amount in euros; write it like 0.09 or 0,09 €",
    "bad-count": "{column} {value!r} is no whole number; write it like 2",
    "bad-flag": "{column} {value!r} is not understood; write yes or leave it empty",
    "bad-text": "{column} is too long or holds a control character; type it again",
    "out-of-range": "{column} {value!r} is out of range; it must be from {low} to {high}",
    "number-shortened": "a spreadsheet shortened the phone number to {value!r}; "
    "format the column as text and enter it again",
    "unknown-kind": "{column} {value!r} is no known kind of usage; known are {expected}",
    "unknown-direction": "{column} {value!r} is no direction; write in or out",
    "unknown-country": "{column} {value!r} is no country code; write two letters, such as FR",
    "which-sim": "the file has several SIM cards, and all are counted",
    "which-area-code": "{count} number(s) such as {value} lack an area code and stay as they are",
    "which-roaming-country": "{count} record(s) were made abroad, in a country the file does "
    "not name, and stay unpriced",
    "which-date-order": "the date {value!r} may have the day or the month first",
    "which-decimal-mark": "in {column} {value!r} the mark may separate decimals or thousands",
    "which-duration-unit": "{column} {value!r} has no unit",
    "which-volume-unit": "{column} {value!r} has no unit",
    "which-kind": "the columns do not tell what kind of usage this row is",
    "which-column": "it is not clear which column holds the {role}",
    "which-sheet": "several sheets of the workbook hold usage",
}


def _shown(value: object) -> str:
    text = str(value)
    text = text if len(text) <= _SHOWN_MAX else text[: _SHOWN_MAX - 1] + "…"
    return "".join(char if char.isprintable() else "\ufffd" for char in text)


class UsageError(Exception):
    """`code` is a key of MESSAGES; `details` fills its blanks."""

    def __init__(self, code: str, line: int | None = None, **details: object) -> None:
        super().__init__(code)
        self.code = code
        self.line = line
        self.details = {
            name: _shown(value) if name in ("value", "column") else str(value)
            for name, value in details.items()
        }

    def __str__(self) -> str:
        cause = MESSAGES[self.code].format_map({"column": "the value", **self.details})
        return f"line {self.line}: {cause}" if self.line else cause


class Question(UsageError):
    """Answered by `Choices.answered(key, value)`. No `options` means free text."""

    def __init__(
        self, key: str, options: Iterable[str] = (), line: int | None = None, **details: object
    ) -> None:
        super().__init__("which-" + key.partition(":")[0].replace("_", "-"), line, **details)
        self.key = key
        self.options = tuple(options)
        # Unpickling calls the class with `args`, then restores the attributes.
        self.args = (key,)

    def __str__(self) -> str:
        name, _, role = self.key.partition(":")
        flag = f"--{name.replace('_', '-')} {role + '=' if role else ''}"
        values = "|".join(map(_shown, self.options)) or "CODE"
        return f"{super().__str__()}; choose with {flag}{values}"
