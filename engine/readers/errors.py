"""Why a file or a row was not read. Chat wording is in templates/*/file_problems.j2."""

from collections.abc import Iterable
from enum import Enum, unique

from engine.readers.limits import BYTES_MAX, COLUMNS_MAX, MB, PAGES_MAX, RECORDS_MAX

_SHOWN_MAX = 60


@unique
class Problem(Enum):
    """What is wrong with a file or a row. The value is the command line's sentence for it."""

    EMPTY = "the file is empty; export it again"
    TOO_LARGE = (
        f"the file is larger than {BYTES_MAX // MB} MB; export a shorter period, without media"
    )
    TOO_MANY_RECORDS = f"the file has more than {RECORDS_MAX:,} records; split it"
    TOO_WIDE = f"the table has more than {COLUMNS_MAX:,} columns; delete the unused ones"
    TOO_LONG = "one entry is far longer than any call or message; export again without media"
    TOO_NESTED = "the file is nested more deeply than any usage file; export it again"
    UNPACKS_TOO_LARGE = (
        "the file unpacks to far more than any usage file; export a shorter period, without media"
    )
    CUT_OFF = "the file ends in the middle of an entry; export or copy it again"
    OPEN_QUOTE = (
        "a quotation mark is never closed, or the file is cut off; remove the mark or export again"
    )
    DAMAGED = "the {type} file is damaged; export it again"
    TOO_DEMANDING = "the {type} file needs more memory or time than allowed; split it"
    ENCRYPTED = "the file is encrypted; export or save it without a password"
    TOO_MANY_PAGES = f"the PDF has more than {PAGES_MAX} pages; split it"
    PICTURE_TOO_LARGE = "the picture has too many pixels, or is far longer than a screen"
    SCANNED = "the PDF holds only pictures, as a scan does; download it from the provider again"
    NO_USAGE_TABLE = "the PDF has no table of calls with a row of column names, such as 'Datum'"
    XML_ENTITIES = (
        "the XML declares a DOCTYPE, whose entities are never expanded; "
        "use the file as the app wrote it"
    )
    UNSUPPORTED = (
        "this {type} file is no usage file that can be read; "
        "CSV, XLSX, XLS, ODS, PDF bills and the exports in docs/importing.md work"
    )
    SEVERAL_FILES = "the ZIP holds several files; unpack it and give one at a time"
    SEVERAL_TABLES = "a second table with other columns begins here; save each as its own file"
    BAD_ENCODING = "the text is not valid {value}; save it as UTF-8 or name its --encoding"
    NO_HEADER = (
        "found no row of column names; a table needs a date and a number, duration, "
        "volume or kind, such as 'Date,Number,Duration'; "
        "name other columns with --column ROLE=HEADER"
    )
    BAD_CHOICE = "{value!r} does not work as {key}; give {expected}"
    REPEATED_COLUMN = "the column {column!r} appears twice; remove or rename one"
    EXTRA_CELLS = (
        "the row has more cells than the header; "
        "put quotes around a value that contains the separator"
    )
    MISSING_VALUE = "{column} is empty, and this kind of row needs it"
    BAD_TIME = "{column} {value!r} is no date and time; write it like 2026-03-31 18:05"
    BAD_DURATION = "{column} {value!r} is no duration; write it like 330 s, 5:30 or 0:05:30"
    BAD_VOLUME = "{column} {value!r} is no data volume; write it like 512 KB or 1.5 MB"
    BAD_AMOUNT = "{column} {value!r} is no amount in euros; write it like 0.09 or 0,09 €"
    BAD_COUNT = "{column} {value!r} is no whole number; write it like 2"
    BAD_FLAG = "{column} {value!r} is not understood; write yes or leave it empty"
    BAD_TEXT = "{column} is too long or holds a control character; type it again"
    OUT_OF_RANGE = "{column} {value!r} is out of range; it must be from {low} to {high}"
    NUMBER_SHORTENED = (
        "a spreadsheet shortened the phone number to {value!r}; "
        "format the column as text and enter it again"
    )
    UNKNOWN_KIND = "{column} {value!r} is no known kind of usage; known are {expected}"
    UNKNOWN_DIRECTION = "{column} {value!r} is no direction; write in or out"
    UNKNOWN_COUNTRY = "{column} {value!r} is no country code; write two letters, such as FR"
    NO_DIRECTION = (
        "incoming and outgoing entries cannot be told apart; "
        "export again with their type, or add a column Direction with in or out"
    )
    WHICH_DIRECTION = (
        "{count} call(s) or message(s) do not say whether they were outgoing or incoming"
    )
    WHICH_SIM = "the file has several SIM cards, and all are counted"
    WHICH_AREA_CODE = "{count} number(s) such as {value} lack an area code and stay as they are"
    WHICH_ROAMING_COUNTRY = (
        "{count} record(s) were made abroad, in a country the file does not name, and stay unpriced"
    )
    WHICH_DATE_ORDER = "the date {value!r} may have the day or the month first"
    WHICH_DECIMAL_MARK = "in {column} {value!r} the mark may separate decimals or thousands"
    WHICH_DURATION_UNIT = "{column} {value!r} has no unit"
    WHICH_VOLUME_UNIT = "{column} {value!r} has no unit of size"
    WHICH_CLOCK = "{column} {value!r} is read as beginning with {unit}"
    WHICH_KIND = "the columns do not tell what kind of usage this row is"
    WHICH_COLUMN = "it is not clear which column holds the {role}"
    WHICH_SHEET = "several sheets of the workbook hold usage"

    @property
    def code(self) -> str:
        return self.name.lower().replace("_", "-")


def _shown(value: object) -> str:
    text = str(value)
    text = text if len(text) <= _SHOWN_MAX else text[: _SHOWN_MAX - 1] + "…"
    return "".join(char if char.isprintable() else "\ufffd" for char in text)


class UsageError(Exception):
    """A file or a row that cannot be read. `details` fills the blanks in the problem's sentence."""

    def __init__(self, problem: Problem, line: int | None = None, **details: object) -> None:
        super().__init__(problem)
        self.problem, self.code = problem, problem.code
        self.line = line
        self.details = {
            name: _shown(value) if name in ("value", "column") else str(value)
            for name, value in details.items()
        }

    def __str__(self) -> str:
        cause = self.problem.value.format_map({"column": "the value", **self.details})
        if "page" in self.details:
            return f"page {self.details['page']}, {self.details['row']!r}: {cause}"
        return f"line {self.line}: {cause}" if self.line else cause


class NoUsageTable(UsageError):
    """A PDF that is no itemised bill. Its text, in reading order, may describe a plan."""

    def __init__(self, text: str) -> None:
        super().__init__(Problem.NO_USAGE_TABLE)
        self.text = text
        self.args = (text,)


class Question(UsageError):
    """What only the user can settle; see `Choices.answered(key, value)`.

    Without `options` the answer is free text.
    """

    def __init__(
        self, key: str, options: Iterable[str] = (), line: int | None = None, **details: object
    ) -> None:
        super().__init__(Problem["WHICH_" + key.partition(":")[0].upper()], line, **details)
        self.key = key
        self.options = tuple(options)
        # Unpickling calls the class with `args`, then restores the attributes.
        self.args = (key,)

    def __str__(self) -> str:
        name, _, role = self.key.partition(":")
        flag = f"--{name.replace('_', '-')} {role + '=' if role else ''}"
        values = "|".join(map(_shown, self.options)) or "CODE"
        return f"{super().__str__()}; choose with {flag}{values}"
