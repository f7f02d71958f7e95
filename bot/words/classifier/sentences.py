"""Reads the example sentences, which stand in examples/LANGUAGE/ under their [label]."""

import re
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).with_name("examples")
SYNONYMS_FILE = Path(__file__).with_name("synonyms.txt")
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
    for file in sorted(_FOLDER.rglob("*.txt")):
        label = ""
        for line in file.read_text("utf-8").splitlines():
            if line.startswith("["):
                label = line.strip("[]")
            elif line and not line.startswith("#"):
                yield Example(label, file.relative_to(_FOLDER).parts[0], line)


def digest() -> str:
    """Changes whenever an example or a synonym does."""
    lines = [*map("\t".join, examples()), SYNONYMS_FILE.read_text("utf-8")]
    return sha256("\n".join(lines).encode()).hexdigest()
