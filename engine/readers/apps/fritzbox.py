"""The call list of a FRITZ!Box."""

import re

from engine.readers.cells.dates import Dates, has_day
from engine.readers.cells.figures import bounded, tidy
from engine.readers.cells.phones import dialled, restored, whole_digits
from engine.readers.choices import Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.tables.table import Table, select
from engine.readers.usage_file import Format, Note, Skip, UsageFile
from engine.records import SECONDS_MAX, Kind, Record

_NUMBERS = ("rufnummer", "number", "telephonenumber")
_NO_CALLS = {"2": Skip.MISSED, "3": Skip.REJECTED, "5": Skip.IN_PROGRESS, "6": Skip.IN_PROGRESS}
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
    collector = Collector(Format.FRITZBOX, choices)
    columns = select(table, positions, "date", collector)
    dates = Dates(columns.of("date"), choices.date_order)
    outgoing = "3" if _has_old_types(columns.of("type"), columns.of("duration")) else "4"
    collector.note(Note.DURATIONS_ROUNDED_TO_MINUTES)
    if outgoing == "3":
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
