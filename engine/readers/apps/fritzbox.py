"""The call list of a FRITZ!Box, as CSV or XML."""

import re
from collections.abc import Iterable
from itertools import starmap

from engine.readers.apps.fields import Entry
from engine.readers.cells.dates import Dates, has_day
from engine.readers.cells.figures import bounded, tidy
from engine.readers.cells.phones import dialled, restored, whole_digits
from engine.readers.choices import Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.tables.table import Row, Table, select
from engine.readers.usage_file import Format, Note, Skip, UsageFile
from engine.records import SECONDS_MAX, Kind, Record

_NUMBERS = ("rufnummer", "number", "telephonenumber")
_NO_CALLS = {"2": Skip.MISSED, "3": Skip.REJECTED, "5": Skip.IN_PROGRESS, "6": Skip.IN_PROGRESS}
# The XML list numbers its types in another way than the table.
_XML_TYPES = {"1": "1", "2": "2", "3": "4", "9": "5", "10": "3", "11": "6"}
# Hours and minutes; a spreadsheet adds the seconds.
_DURATION = r"([0-9]{1,4}):([0-5][0-9])(?::00)?"


def _positions(table: Table) -> dict[str, int]:
    names = table.names
    found = table.positions(
        type="typ type", date="datum date", duration="dauer duration", own="nebenstelle extension"
    )
    numbers = [index for index, name in enumerate(names) if name in _NUMBERS]
    if len(found) == 4 and numbers:
        del found["own"]
        # One firmware gives the other party and the own line the same name.
        return found | {"number": min(numbers, key=lambda index: abs(index - found["date"]))}
    # Other languages keep the order of the columns, and the box's way to write a row.
    last = max(index for index, name in enumerate(names) if name)
    first = table.sample[0] if table.sample else []
    if (
        names[0] in ("tipo", "typ", "type", "soort")
        and last in (6, 7)
        and "duration" not in found
        and len(first) > last
        and re.fullmatch(r"[1-6]", first[0])
        and has_day(first[1])
        and re.fullmatch(_DURATION, first[last])
    ):
        return {"type": 0, "date": 1, "number": 3, "duration": last}
    return {}


def read_fritzbox(table: Table, choices: Choices) -> UsageFile | None:
    positions = _positions(table)
    if not positions:
        return None
    # A phone system's list has the same column names, and words for types.
    types = "".join(cell for row in table.sample for cell in row[positions["type"] :][:1])
    if types.strip() and not re.search("[1-6]", types):
        return None
    return _read(table, positions, choices, may_be_old=True)


def is_fritzbox_entry(entry: Entry) -> bool:
    return entry.values.keys() >= {"Type", "Caller", "Called", "Date", "Duration"}


def read_fritzbox_xml(entries: Iterable[Entry], choices: Choices) -> UsageFile:
    """The list that the box serves over TR-064, read as the table that it saves."""

    def row(line: int, values: dict[str, str], _: str) -> Row:
        code = values.get("Type", "").strip()
        party = "Called" if code == "3" else "Caller"
        cells = (values.get(name, "").strip() for name in ("Date", party, "Duration"))
        return line, [_XML_TYPES.get(code, f"{code}?"), *cells]

    table = Table(1, ["Type", "Date", "Number", "Duration"], [], starmap(row, entries))
    positions = {name.lower(): index for index, name in enumerate(table.header)}
    return _read(table, positions, choices, may_be_old=False)


def _read(table: Table, positions: dict[str, int], choices: Choices, may_be_old: bool) -> UsageFile:
    collector = Collector(Format.FRITZBOX, choices)
    columns = select(table, positions, "date", collector)
    dates = Dates(columns.of("date"), choices.date_order)
    is_old = may_be_old and _has_old_types(columns.of("type"), columns.of("duration"))
    outgoing = "3" if is_old else "4"
    collector.note(Note.DURATIONS_ROUNDED_TO_MINUTES)
    if is_old:
        collector.note(Note.OLD_FRITZBOX_TYPES)

    def read(row: dict[str, str]) -> Record | Skip:
        code = whole_digits(tidy(row["type"]))
        if code not in ("1", outgoing):
            if code in _NO_CALLS:
                return _NO_CALLS[code]
            column = columns.header("type")
            raise UsageError(Problem.UNKNOWN_KIND, column=column, value=code, expected="1–6")
        if not (found := re.fullmatch(_DURATION, row["duration"])):
            column = columns.header("duration")
            raise UsageError(Problem.BAD_DURATION, column=column, value=row["duration"])
        seconds = bounded(int(found[1]) * 3600 + int(found[2]) * 60, found[0], 0, SECONDS_MAX)
        if row["number"].lstrip("'").startswith("**"):
            return Skip.INTERNAL
        if not seconds:
            return Skip.MISSED if code == "1" else Skip.UNANSWERED
        number = re.sub(r"(?<=\d{5}) ?\(.*", "", row["number"][:64])
        number = restored(number, collector) if zeros_lost else dialled(number)
        return Record(
            dates.time(row["date"]), Kind.CALL_IN if code == "1" else Kind.CALL, number, seconds
        )

    # Long local numbers exist, so a 0 is put back only where every number has lost it.
    zeros_lost = not any(cell.lstrip(" '")[:1] == "0" for cell in columns.of("number"))
    columns.feed(collector, read)
    return collector.finish(fixed_line=True)


def _has_old_types(types: list[str], durations: list[str]) -> bool:
    """Before FRITZ!OS 5.50, type 3 was an outgoing call; a rejected one has no duration."""
    codes = [cell.strip()[:1] for cell in types]
    return {"4", "5", "6"}.isdisjoint(codes) and any(
        code == "3" and duration.strip(" 0:")
        for code, duration in zip(codes, durations, strict=True)
    )
