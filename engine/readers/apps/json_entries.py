"""The entries of a JSON file: a list, one object a line, or lists within other objects."""

import json
import re
from collections.abc import Generator, Iterable, Iterator
from typing import Any

from engine.readers.apps.fields import JOINT, Entry, Field, add_party, field_of, folded, is_entry
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import DEPTH_MAX, ENTRY_BYTES_MAX

_GAP = re.compile(r"[\s,]*+")
_COLON = re.compile(r"\s*+:\s*+")
_WINDOW = 2048
# Each level that wraps the entries is decoded once more, so only a few are searched.
_WRAPPERS_MAX = 6
# Figures and texts outside any entry; a log has a few for each conversation.
_BARE_VALUES_MAX = 200_000
# Figures stay text, as in every other format.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, strict=False)


def json_entries(text: str, line: int = 1) -> Iterator[Entry]:
    walk = _Walk(text, line)
    position = walk.skip(0)
    while position < len(text):
        if text[position] not in "[{":
            raise UsageError(Problem.DAMAGED, walk.line_at(position), type="JSON")
        position = walk.skip((yield from walk.entries(position, "", "", 0)))


def streamed_entries(chunks: Iterable[bytes]) -> Iterator[Entry]:
    """For one object a line, in a file too large to hold."""
    line, rest = 1, b""
    for chunk in chunks:
        whole, end, rest = (rest + chunk).rpartition(b"\n")
        if len(rest) > ENTRY_BYTES_MAX:
            raise UsageError(Problem.TOO_LONG, line)
        yield from json_entries(whole.decode("utf-8-sig", "replace"), line)
        line += whole.count(b"\n") + len(end)
    yield from json_entries(rest.decode("utf-8-sig", "replace"), line)


class _Walk:
    """Steps through the text and decodes one entry at a time, so that none can fill the memory."""

    def __init__(self, text: str, line: int) -> None:
        self._text, self._line, self._counted = text, line, 0
        self._bare_values = 0

    def skip(self, position: int) -> int:
        return gap.end() if (gap := _GAP.match(self._text, position)) else position

    def line_at(self, position: int) -> int:
        self._line += self._text.count("\n", self._counted, position)
        self._counted = position
        return self._line

    def entries(
        self, position: int, container: str, address: str, depth: int, is_listed: bool = True
    ) -> Generator[Entry, None, int]:
        """Those within the value at `position`; returns where that value ends.

        `address` is that of an enclosing conversation.
        """
        line, is_list = self.line_at(position), self._text[position] == "["
        if depth > DEPTH_MAX:
            raise UsageError(Problem.TOO_NESTED)
        if not is_list and (decoded := self._decoded(position)):
            value, end = decoded
            if not isinstance(value, dict):
                self._bare_values += 1
                if self._bare_values > _BARE_VALUES_MAX:
                    raise UsageError(Problem.UNSUPPORTED, type="JSON")
                return end
            if depth >= _WRAPPERS_MAX or not _holds_entries(value):
                # Beside its lists, a file may describe itself or the phone.
                if is_listed or is_entry(value):
                    yield Entry(line, _values(value, address), container)
                return end
            address = str(value.get("address", address))
        elif not is_list and (self._text[position] != "{" or depth >= _WRAPPERS_MAX):
            raise UsageError(Problem.TOO_LONG, line)
        position = self._next(position + 1)
        while self._text[position] != ("]" if is_list else "}"):
            if not is_list:
                container, position = self._key(position)
            position = yield from self.entries(position, container, address, depth + 1, is_list)
            position = self._next(position)
        return position + 1

    def _next(self, position: int) -> int:
        if (position := self.skip(position)) == len(self._text):
            raise UsageError(Problem.CUT_OFF, self.line_at(position))
        return position

    def _key(self, position: int) -> tuple[str, int]:
        key, end = self._decoded(position) or (None, position)
        if not isinstance(key, str) or not (colon := _COLON.match(self._text, end)):
            raise UsageError(Problem.DAMAGED, self.line_at(position), type="JSON")
        return key, self._next(colon.end())

    def _decoded(self, position: int) -> tuple[Any, int] | None:
        """The value there and its end, from a growing window; None if no entry is that long."""
        size, line = _WINDOW, self.line_at(position)
        while size <= ENTRY_BYTES_MAX:
            window = self._text[position : position + size]
            try:
                value, length = _DECODER.raw_decode(window)
            except RecursionError:
                raise UsageError(Problem.TOO_NESTED) from None
            except json.JSONDecodeError as error:
                if not error.msg.startswith("Unterminated") and error.pos < len(window) - 6:
                    raise UsageError(
                        Problem.DAMAGED, line + error.lineno - 1, type="JSON"
                    ) from None
                if len(window) < size:
                    raise UsageError(Problem.CUT_OFF, line) from None
                size *= 2
            else:
                return value, position + length
        return None


def _holds_entries(value: dict[str, Any], depth: int = 0) -> bool:
    inner = [item for item in value.values() if isinstance(item, dict)]
    inner += [i for item in value.values() if isinstance(item, list) for i in item[:50]]
    return depth < _WRAPPERS_MAX and any(
        is_entry(item) or _holds_entries(item, depth + 1)
        for item in inner
        if isinstance(item, dict)
    )


def _values(entry: dict[str, Any], address: str) -> dict[str, str]:
    values = {}
    for name, value in entry.items():
        if isinstance(value, str | bool):
            values[name] = str(value)
        elif field_of(name) in (Field.SENDER, Field.RECIPIENT):
            values[name] = JOINT.join(party for party, _ in _parties(value))
        elif folded(name) in ("addresses", "addrs", "mmsaddresses"):
            for party, type in _parties(value):
                add_party(values, party, type)
        elif value is None:
            values[name] = ""
    return {"address": address} | values if address else values


def _parties(value: object) -> Iterator[tuple[str, str]]:
    """The addresses in a list or an object, each with its type."""
    for party in value[:20] if isinstance(value, list) else [value]:
        if isinstance(party, dict):
            named = (party[name] for name in party if field_of(name) is Field.NUMBER)
            yield str(next(named, "")), str(party.get("type"))
        elif isinstance(party, str):
            yield party, ""
