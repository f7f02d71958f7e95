"""Errors in tariff files, each with its file, line and key."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

Path = tuple[str | int, ...]

_HEADER = re.compile(r"\s*(\[\[?)\s*([\w.\"' -]+?)\s*\]\]?\s*(#.*)?$")
_KEY = re.compile(r"\s*([\w.\"' -]+?)\s*=")


class TariffError(Exception):
    """Tariff files that cannot be used. Each problem is one line of the message."""

    def __init__(self, problems: Sequence[str]) -> None:
        super().__init__(problems)
        self.problems = list(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n".join(self.problems)


class Place(NamedTuple):
    """A key in a file."""

    file: str
    text: str
    path: Path = ()

    def at(self, *keys: str | int) -> "Place":
        return Place(self.file, self.text, self.path + keys)

    @property
    def key(self) -> str:
        parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in self.path)
        return "".join(parts).lstrip(".")

    def __str__(self) -> str:
        return f"{self.file}: {self.key}"

    def problem(self, message: str) -> str:
        key = f"{self.key}: " if self.path else ""
        return f"{self.file}, line {self._line()}: {key}{message}"

    def error(self, message: str) -> TariffError:
        return TariffError([self.problem(message)])

    def _line(self) -> int:
        """The first line that spells out most of the path; tomllib keeps no positions."""
        table: Path = ()
        arrays: Counter[Path] = Counter()
        best_line = best_depth = 0
        for number, line in enumerate(self.text.splitlines()):
            if header := _HEADER.match(line):
                *parents, last = _split(header[2])
                table = ()
                for name in parents:
                    table += (name,)
                    table += (arrays[table] - 1,) if table in arrays else ()
                table += (last,)
                if header[1] == "[[":
                    arrays[table] += 1
                    table += (arrays[table] - 1,)
                here = table
            elif key := _KEY.match(line):
                here = table + _split(key[1])
            else:
                continue
            depth = min(len(here), len(self.path))
            if here[:depth] == self.path[:depth] and depth > best_depth:
                best_line, best_depth = number, depth
        return best_line + 1


def _split(dotted: str) -> tuple[str, ...]:
    return tuple(part.strip("\"' ") for part in dotted.split("."))


def did_you_mean(name: str, known: Sequence[str]) -> str:
    from difflib import get_close_matches

    if name and len(begun := [each for each in known if each.startswith(name)]) > 1:
        return f"did you mean one of {', '.join(begun)}?"
    if close := get_close_matches(name, known, n=1):
        return f'did you mean "{close[0]}"?'
    return f"known: {', '.join(known)}" if known else "none is defined"
