"""Calls and messages from the app SMS Import / Export: one JSON array, or one object a line."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from engine.readers.apps.android import AndroidRows
from engine.readers.choices import Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import ENTRY_BYTES_MAX
from engine.readers.usage_file import UsageFile

_GAP = re.compile(r"[\s,]*+")
_WINDOW = 2048
# Figures stay text, as the app itself writes them.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, strict=False)


def read_json(data: bytes, choices: Choices) -> UsageFile:
    return _read(_entries(data.decode()), choices)


def read_json_lines(chunks: Iterable[bytes], choices: Choices) -> UsageFile:
    return _read(_streamed(chunks), choices)


def _read(entries: Iterable[tuple[int, Any]], choices: Choices) -> UsageFile:
    collector = Collector("", choices)
    rows = AndroidRows(collector)
    for line, entry in entries:
        fields = entry if isinstance(entry, dict) else {}
        row = {key: value for key, value in fields.items() if isinstance(value, str)}
        is_call = "duration" in row or ("number" in row and "address" not in row)
        if not collector.result.format:
            if "date" not in row or not ("type" in row or "msg_box" in row):
                raise UsageError(Problem.UNSUPPORTED, type="JSON")
            collector.result.format = "sms_ie_calls" if is_call else "sms_ie_messages"
        if "msg_box" in row:
            collector.take(line, rows.mms, {**row, "address": _other_party(fields)})
        else:
            collector.take(line, rows.call if is_call else rows.sms, row)
    if not collector.result.format:
        raise UsageError(Problem.EMPTY)
    return collector.finish()


def _other_party(mms: dict[str, Any]) -> str:
    key = "sender_address" if mms["msg_box"] == "1" else "recipient_addresses"
    # Before version 2 the keys had no prefix.
    party = mms.get(f"__{key}", mms.get(key))
    if isinstance(party, list) and party:
        party = party[0]
    address = party.get("address") if isinstance(party, dict) else None
    return address if isinstance(address, str) else ""


def _streamed(chunks: Iterable[bytes]) -> Iterator[tuple[int, Any]]:
    line, rest = 1, b""
    for chunk in chunks:
        whole, end, rest = (rest + chunk).rpartition(b"\n")
        if len(rest) > ENTRY_BYTES_MAX:
            raise UsageError(Problem.TOO_LONG, line)
        yield from _entries(whole.decode("utf-8-sig", "replace"), line)
        line += whole.count(b"\n") + len(end)
    yield from _entries(rest.decode("utf-8-sig", "replace"), line)


def _entries(text: str, line: int = 1) -> Iterator[tuple[int, Any]]:
    opened = re.match(r"\s*+\[", text)
    position, counted = opened.end() if opened else 0, 0
    while True:
        position = gap.end() if (gap := _GAP.match(text, position)) else position
        line += text.count("\n", counted, position)
        counted = position
        if position == len(text):
            if opened:
                raise UsageError(Problem.CUT_OFF, line)
            return
        if opened and text[position] == "]":
            if text[position + 1 :].strip():
                raise UsageError(Problem.DAMAGED, line, type="JSON")
            return
        entry, length = _entry(text, position, line)
        yield line, entry
        position += length


def _entry(text: str, position: int, line: int) -> tuple[Any, int]:
    """Decodes from a growing window, so that no entry can fill the memory."""
    size = _WINDOW
    while True:
        window = text[position : position + size]
        try:
            return _DECODER.raw_decode(window)
        except RecursionError:
            raise UsageError(Problem.TOO_NESTED) from None
        except json.JSONDecodeError as error:
            ran_out = error.msg.startswith("Unterminated") or error.pos >= len(window) - 6
            if not ran_out:
                raise UsageError(Problem.DAMAGED, line + error.lineno - 1, type="JSON") from None
            if len(window) < size:
                raise UsageError(Problem.CUT_OFF, line) from None
            if size >= ENTRY_BYTES_MAX:
                raise UsageError(Problem.TOO_LONG, line) from None
        size = min(size * 4, ENTRY_BYTES_MAX)
