"""The entries of a text of key=value pairs, such as `adb shell content query` prints."""

import re
from collections.abc import Iterator
from itertools import islice

from engine.readers.apps.fields import Entry, Field, field_of
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import CELL_CHARS_MAX

_ROW = re.compile(r"^ *Row: [0-9]+ ", re.MULTILINE | re.IGNORECASE)
_ADB_KEY = re.compile(r"(?:^|, +)(\w{1,60})=")
_ANY_KEY = re.compile(r"(?:^|[,;|&]? |[,;|&\t\n])(\w{1,60}) ?= ?")
_SAMPLE = 50


def line_entries(text: str) -> Iterator[Entry]:
    text = re.sub(r"\r+\n?", "\n", text)
    key = _ADB_KEY if _ROW.search(text) else _ANY_KEY
    sample = [set(key.findall(row)) for _, row in islice(_rows(text), _SAMPLE)]
    usual = {n for n in set().union(*sample) if 2 * sum(n in row for row in sample) > len(sample)}
    for line, row in _rows(text):
        yield Entry(line, _values(row, key, usual))


def _rows(text: str) -> Iterator[tuple[int, str]]:
    """An entry begins with `Row: 0`, or with each line, or with the file's first key."""
    first = text.lstrip()[:CELL_CHARS_MAX].partition("\n")[0]
    keys = _ANY_KEY.findall(first) or [""]
    start = r"^(?=.*\S)" if len(keys) > 1 else rf"^(?={keys[0]} ?=)"
    pattern = _ROW if _ROW.search(text) else re.compile(start, re.MULTILINE)
    line, counted, starts = 1, 0, pattern.finditer(text)
    current = next(starts, None)
    while current:
        following = next(starts, None)
        line += text.count("\n", counted, current.start())
        counted = current.start()
        row = text[current.end() : following.start() if following else None].rstrip("\n")
        if len(row) > CELL_CHARS_MAX:
            raise UsageError(Problem.TOO_LONG, line)
        yield line, row
        current = following


def _values(row: str, key: re.Pattern[str], usual: set[str]) -> dict[str, str]:
    """Nothing is quoted, so what looks like a key may be part of a message's text."""
    found = list(key.finditer(row))
    last = {match[1]: match for match in found}
    real: dict[str, re.Match[str]] = {}
    in_text = False
    for match in found:
        name = match[1]
        if name not in real and (not in_text or (name in usual and last[name] is match)):
            real[name] = match
            in_text = field_of(name) is Field.BODY or name == "name"
    ends = [*(match.start() for match in real.values()), len(row)][1:]
    return {
        name: re.sub(r'(?s)^"(.*)"$', r"\1", row[match.end() : end].rstrip("\n"))
        for (name, match), end in zip(real.items(), ends, strict=True)
    }
