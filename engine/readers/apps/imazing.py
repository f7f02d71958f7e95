"""An iPhone's calls and messages, as iMazing exports them."""

import re

from engine.readers.cells.dates import Dates
from engine.readers.cells.figures import CachedCells, Figures, bounded
from engine.readers.cells.phones import restored
from engine.readers.cells.sms_parts import sms_parts
from engine.readers.cells.terms import Direction, direction, skip_reason
from engine.readers.choices import Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.tables.table import Table, select
from engine.readers.usage_file import Format, Note, Skip, UsageFile
from engine.records import COUNT_MAX, Kind, Record

_PHONE = r"(?:phone|telefon|telephony|cellular|mobilfunk)\b"


def read_imazing_calls(table: Table, choices: Choices) -> UsageFile | None:
    positions = table.positions(
        type="calltype anruftyp anrufart",
        date="date datum",
        duration="duration dauer",
        number="number nummer",
        service="service dienst",
    )
    if len(positions) < 5 or not table.positions(place="location ort standort"):
        return None
    collector = Collector(Format.IMAZING_CALLS, choices)
    columns = select(table, positions, "date", collector)
    dates = Dates(columns.of("date"), choices.date_order)
    figures = Figures.of(columns.of("duration"), "", choices, choices.duration_unit)
    durations = CachedCells(columns.header("duration"), figures.seconds)

    def read(row: dict[str, str]) -> Record | Skip:
        if row["service"] and not re.match(_PHONE, row["service"].lower()):
            return Skip.APP_CALL
        if reason := skip_reason(row["type"]):
            return reason
        incoming = _is_incoming(row["type"], columns.header("type"))
        if not (seconds := durations[row["duration"]]):
            return Skip.MISSED if incoming else Skip.UNANSWERED
        number = restored(row["number"], collector)
        return Record(
            dates.time(row["date"]), Kind.CALL_IN if incoming else Kind.CALL, number, seconds
        )

    columns.feed(collector, read)
    collector.note(Note.ALL_COUNTS_AS_MADE_IN_GERMANY)
    return collector.finish()


def read_imazing_messages(table: Table, choices: Choices) -> UsageFile | None:
    positions = table.positions(
        chat="chatsession chatsitzung",
        date="messagedate nachrichtendatum datumdernachricht",
        service="service dienst",
        type="type typ",
        text="text",
    )
    if len(positions) < 5:
        return None
    positions |= table.positions(
        sender="senderid absenderid", status="status", attachment="attachment anhang"
    )
    collector = Collector(Format.IMAZING_MESSAGES, choices)
    columns = select(table, positions, "date", collector)
    dates = Dates(columns.of("date"), choices.date_order)
    # A sent message names only its chat; the answers in that chat tell the number.
    senders: dict[str, set[str]] = {}
    for chat, sender in zip(columns.of("chat"), columns.of("sender"), strict=False):
        if sender.strip():
            senders.setdefault(chat.strip(), set()).add(sender.strip())

    def read(row: dict[str, str]) -> Record | Skip:
        service = row["service"].lower()
        if row["type"].lower() in (Skip.NOTIFICATION, "benachrichtigung", "mitteilung"):
            return Skip.NOTIFICATION
        if service not in ("sms", "mms"):
            return Skip(service) if service in (Skip.IMESSAGE, Skip.RCS) else Skip.APP_MESSAGE
        incoming = _is_incoming(row["type"], columns.header("type"))
        if (reason := skip_reason(row.get("status", ""))) in (Skip.DRAFT, Skip.NOT_SENT):
            return reason
        number = restored(row.get("sender") or row["chat"], collector)
        if not number and len(known := senders.get(row["chat"], set())) == 1:
            number = restored(min(known), collector)
        kind = "mms" if row.get("attachment") else service
        parts = sms_parts(row["text"]) if kind == "sms" else 1
        count = bounded(parts, str(parts), 1, COUNT_MAX)
        return Record(dates.time(row["date"]), Kind(kind + "_in" * incoming), number, count=count)

    columns.feed(collector, read)
    collector.note(Note.ALL_COUNTS_AS_MADE_IN_GERMANY)
    return collector.finish()


def _is_incoming(text: str, column: str) -> bool:
    if not (way := direction(text)):
        raise UsageError(Problem.UNKNOWN_DIRECTION, column=column, value=text)
    return way is Direction.IN
