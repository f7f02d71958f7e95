"""Recognises a usage file by its content.

Each format's module is imported on first use, so that a short usage CSV starts fast.
"""

import re

from engine.readers.decoding import refuse_other_types, to_utf8
from engine.readers.limits import BYTES_MAX, RECORDS_MAX
from engine.readers.reading import Choices, UsageError, UsageFile
from engine.readers.tables.delimited import delimited_table
from engine.readers.tables.table import Table
from engine.readers.tables.usage_rows import is_usage_csv, read_usage_rows

__all__ = ["BYTES_MAX", "RECORDS_MAX", "read_usage"]

_UNANSWERED = Choices()


def read_usage(data: bytes, choices: Choices = _UNANSWERED) -> UsageFile:
    """Raises a Question for what only the user can settle, else a UsageError for a bad file."""
    if len(data) > BYTES_MAX:
        raise UsageError("too-large")
    is_zip = data.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    reading = _read_zip(data, choices) if is_zip else _read_text(data, choices)
    reading.problems.sort(key=lambda problem: problem.line or 0)
    return reading


def _read_zip(data: bytes, choices: Choices) -> UsageFile:
    from engine.readers.archive import Archive

    archive = Archive(data)
    if messages := archive.find("messages.ndjson"):
        from engine.readers.apps.backup_json import read_json_lines

        return read_json_lines(archive.chunks(messages), choices)
    if archive.is_workbook:
        from engine.readers.tables.workbook import workbook_table

        return _read_table(workbook_table(archive, choices), choices)
    return _read_text(archive.only_file(), choices)


def _read_text(data: bytes, choices: Choices) -> UsageFile:
    refuse_other_types(data)
    data = to_utf8(data, choices.encoding)
    if not data or data.isspace():
        raise UsageError("empty")
    if re.match(rb"\s*+<[?!a-zA-Z]", data):
        from engine.readers.apps.backup_xml import read_backup_xml

        return read_backup_xml(data, choices)
    if re.match(rb"\s*+(?:\{|\[\s*+(?:[\[\]{\"]|$))", data):
        from engine.readers.apps.backup_json import read_json

        return read_json(data, choices)
    return _read_table(delimited_table(data, choices), choices)


def _read_table(table: Table, choices: Choices) -> UsageFile:
    if not choices.columns and is_usage_csv(table):
        return read_usage_rows(table, choices)
    from engine.readers.apps.call_meter import read_call_meter
    from engine.readers.apps.fritzbox import read_fritzbox
    from engine.readers.apps.imazing import read_imazing_calls, read_imazing_messages
    from engine.readers.tables.any_table import read_any_table

    if not choices.columns:
        for read in (read_fritzbox, read_imazing_messages, read_imazing_calls, read_call_meter):
            if reading := read(table, choices):
                return reading
    return read_any_table(table, choices)
