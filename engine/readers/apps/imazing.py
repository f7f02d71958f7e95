"""An iPhone's calls and messages, as iMazing exports them."""

import re

from engine.readers.collector import Collector
from engine.readers.figures import Figures, Memo, bounded
from engine.readers.phones import restored
from engine.readers.reading import Choices, UsageError, UsageFile
from engine.readers.sms_parts import sms_parts
from engine.readers.stamps import Stamps
from engine.readers.tables.table import Table, select
from engine.readers.terms import direction, skip_reason
from engine.records import COUNT_MAX, Record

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
    collector = Collector("imazing_calls", choices)
    columns = select(table, positions, "date", collector)
    stamps = Stamps(columns.of("date"), choices.date_order)
    figures = Figures.of(columns.of("duration"), "", choices, choices.duration_unit)
    durations = Memo(columns.header("duration"), figures.seconds)

    def read(row: dict[str, str]) -> Record | str:
        if row["service"] and not re.match(_PHONE, row["service"].lower()):
            return "app-call"
        if reason := skip_reason(row["type"]):
            return reason
        incoming = _is_incoming(row["type"], columns.header("type"))
        if not (seconds := durations[row["duration"]]):
            return "missed" if incoming else "unanswered"
        number = restored(row["number"], collector)
        return Record(stamps.time(row["date"]), "call_in" if incoming else "call", number, seconds)

    columns.feed(collector, read)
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
    collector = Collector("imazing_messages", choices)
    columns = select(table, positions, "date", collector)
    stamps = Stamps(columns.of("date"), choices.date_order)
    # A sent message names only its chat; the answers in that chat tell the number.
    senders: dict[str, set[str]] = {}
    for chat, sender in zip(columns.of("chat"), columns.of("sender"), strict=False):
        if sender.strip():
            senders.setdefault(chat.strip(), set()).add(sender.strip())

    def read(row: dict[str, str]) -> Record | str:
        service = row["service"].lower()
        if row["type"].lower() in ("notification", "benachrichtigung", "mitteilung"):
            return "notification"
        if service not in ("sms", "mms"):
            return service if service in ("imessage", "rcs") else "app-message"
        incoming = _is_incoming(row["type"], columns.header("type"))
        if (reason := skip_reason(row.get("status", ""))) in ("draft", "not-sent"):
            return reason
        number = restored(row.get("sender") or row["chat"], collector)
        if not number and len(known := senders.get(row["chat"], set())) == 1:
            number = restored(min(known), collector)
        kind = "mms" if row.get("attachment") else service
        parts = sms_parts(row["text"]) if kind == "sms" else 1
        count = bounded(parts, str(parts), 1, COUNT_MAX)
        return Record(stamps.time(row["date"]), kind + "_in" * incoming, number, count=count)

    columns.feed(collector, read)
    return collector.finish()


def _is_incoming(text: str, column: str) -> bool:
    if not (way := direction(text)):
        raise UsageError("unknown-direction", column=column, value=text)
    return way == "in"
