"""Recognises a usage file by its content.

Each format's module is imported on first use, so that a short usage CSV starts fast.
"""

import re
from functools import partial

from engine.readers.choices import Choices
from engine.readers.decoding import is_old_workbook, refuse_other_types, to_utf8
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import BYTES_MAX, RECORDS_MAX
from engine.readers.tables.delimited import delimited_table
from engine.readers.tables.table import Table
from engine.readers.tables.usage_rows import is_usage_csv, read_usage_rows
from engine.readers.usage_file import Format, UsageFile

__all__ = ["BYTES_MAX", "RECORDS_MAX", "read_usage"]

_UNANSWERED = Choices()
# adb's rows, or a text that begins with two pairs of key=value.
_PAIRS = rb"(?mi)^ *Row: [0-9]+ \w+=|\A\s*+(?!sep=)\w+ ?=[^=]{0,300}[\s,;|&]\w+ ?="


def read_usage(data: bytes, choices: Choices = _UNANSWERED) -> UsageFile:
    """Reads a usage file of any supported format.

    Raises a Question for what only the user can settle, and a UsageError for a bad file.
    """
    if len(data) > BYTES_MAX:
        raise UsageError(Problem.TOO_LARGE)
    is_zip = data.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    result = _read_zip(data, choices) if is_zip else _read_unpacked(data, choices)
    result.problems.sort(key=lambda problem: problem.line or 0)
    return result


def _read_zip(data: bytes, choices: Choices) -> UsageFile:
    from engine.readers.archive import Archive

    archive = Archive(data)
    if messages := archive.find("messages.ndjson"):
        from engine.readers.apps.android import read_phone_log
        from engine.readers.apps.json_entries import streamed_entries

        result = read_phone_log(lambda: streamed_entries(archive.chunks(messages)), choices, "JSON")
        result.format = Format.SMS_IE_MESSAGES
        return result
    if type := archive.workbook_type():
        return _read_workbook(data, type, choices)
    return _read_unpacked(archive.only_file(), choices)


def _read_workbook(data: bytes, type: str, choices: Choices) -> UsageFile:
    from engine.readers.tables.workbook import workbook_table

    table = workbook_table(data, type, choices)
    result = _read_table(table, choices)
    # A router's durations are hours and minutes in any case.
    if table.question and result.format is not Format.FRITZBOX:
        result.open_questions.insert(0, table.question)
    return result


def _read_unpacked(data: bytes, choices: Choices) -> UsageFile:
    if re.match(rb"[^<{\[,;]{0,1024}?%PDF-", data):
        from engine.readers.pages.pdf import read_pdf

        return read_pdf(data, choices)
    if is_old_workbook(data):
        return _read_workbook(data, "XLS", choices)
    refuse_other_types(data)
    data = to_utf8(data, choices.encoding)
    if not data or data.isspace():
        raise UsageError(Problem.EMPTY)
    if re.match(rb"\s*+<[?!a-zA-Z]", data):
        return _read_xml(data, choices)
    is_json = re.match(rb"\s*+(?:\{|\[\s*+(?:[\[\]{\"]|$))", data)
    if is_json or re.search(_PAIRS, data[:4096]):
        from engine.readers.apps.android import read_phone_log
        from engine.readers.apps.json_entries import json_entries
        from engine.readers.apps.line_entries import line_entries

        entries = partial(json_entries if is_json else line_entries, data.decode())
        return read_phone_log(entries, choices, "JSON" if is_json else "TXT")
    return _read_table(delimited_table(data, choices), choices)


def _read_xml(data: bytes, choices: Choices) -> UsageFile:
    from engine.readers.apps.android import read_phone_log
    from engine.readers.apps.fritzbox import is_fritzbox_entry, read_fritzbox_xml
    from engine.readers.apps.xml_entries import xml_entries

    if (first := next(xml_entries(data), None)) and is_fritzbox_entry(first):
        return read_fritzbox_xml(xml_entries(data), choices)
    return read_phone_log(partial(xml_entries, data), choices, "XML")


def _read_table(table: Table, choices: Choices) -> UsageFile:
    if not choices.columns and is_usage_csv(table):
        return read_usage_rows(table, choices)
    from engine.readers.apps.call_meter import read_call_meter
    from engine.readers.apps.fritzbox import read_fritzbox
    from engine.readers.apps.imazing import read_imazing_calls, read_imazing_messages
    from engine.readers.apps.table_entries import read_phone_table
    from engine.readers.tables.any_table import read_any_table

    if not choices.columns:
        named = read_fritzbox, read_imazing_messages, read_imazing_calls, read_call_meter
        for read in *named, read_phone_table:
            if result := read(table, choices):
                return result
    return read_any_table(table, choices)
