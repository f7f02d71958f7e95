"""Reads the example sentences, which stand in examples/LANGUAGE/*.txt under their [label]."""

import re
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).with_name("examples")
_CHOICE = re.compile(r"\(([^()]*)\)")


class Example(NamedTuple):
    label: str  # an intent, or "rule." and a topic
    language: str
    line: str

    def sentences(self) -> list[str]:
        """The line with each "(a|b|c)" filled in: all first choices, then all second ones, …"""
        parts = [part.split("|") for part in _CHOICE.split(self.line)]
        turns = range(max(map(len, parts)))
        return ["".join(part[turn % len(part)] for part in parts) for turn in turns]


def examples() -> Iterator[Example]:
    for file in sorted(_FOLDER.glob("*/*.txt")):
        label = ""
        for line in file.read_text("utf-8").splitlines():
            if line.startswith("["):
                label = line.strip("[]")
            elif line and not line.startswith("#"):
                yield Example(label, file.parent.name, line)


def digest() -> str:
    """Changes whenever an example does."""
    return sha256("\n".join(map("\t".join, examples())).encode()).hexdigest()
