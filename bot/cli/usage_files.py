"""Reads the usage files of a command, and `tarifbot convert`."""

import sys
from argparse import Namespace
from dataclasses import dataclass, field
from pathlib import Path

from bot.cli.arguments import InputError
from bot.cli.progress import working
from bot.services.imports.duplicates import as_billed, find_overlap
from engine.money import money_text
from engine.readers.choices import CHOICE_FLAGS, Choices
from engine.readers.errors import UsageError
from engine.readers.reader import BYTES_MAX, read_usage
from engine.readers.tables.usage_csv import write_usage
from engine.readers.usage_file import Format, UsageFile
from engine.records import Record
from engine.tariffs.catalog import Catalog

_PROBLEMS_SHOWN = 10


@dataclass
class GivenUsage:
    """The records of all the files, each once, in the order of the files."""

    files: list[Path]
    records: list[Record] = field(default_factory=list)
    # For each record, its file and its line there.
    paths: list[Path] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    # The coarsest rounding of the bills among the files; None without amounts.
    charged_step: int | None = None

    @property
    def name(self) -> str:
        return ", ".join(map(str, self.files))

    @property
    def is_merged(self) -> bool:
        return len(self.files) > 1

    def add(self, path: Path, file: UsageFile) -> None:
        records, lines = file.records, file.lines
        if self.records:
            overlap = find_overlap(records, self.records)
            if known := len(records) - len(overlap.new):
                reason = "this bill's figures replace" if file.is_bill else "they are among"
                _tell(path, f"{known} known: {reason} those of an earlier file")
            for position, index in overlap.pairs.items() if file.is_bill else ():
                self.records[position] = as_billed(self.records[position], records[index])
                self.paths[position], self.lines[position] = path, lines[index]
            records, lines = [records[i] for i in overlap.new], [lines[i] for i in overlap.new]
        self.records += records
        self.lines += lines
        self.paths += [path] * len(lines)
        self.charged_step = max(self.charged_step or 0, file.charged_step or 0) or None


def read_files(arguments: Namespace, catalog: Catalog | None = None) -> GivenUsage:
    """With a catalog, the networks that the files name must be among its own."""
    files = [(path, _read(path, arguments)) for path in arguments.files]
    usage = GivenUsage(arguments.files)
    for path, file in files:
        _report(path, file)
        if file.format is Format.FRITZBOX and getattr(arguments, "line", "fixed") != "fixed":
            _tell(path, "note: this is a router's list; rank landline plans with --line fixed")
        if catalog:
            _check_networks(path, file, catalog)
        usage.add(path, file)
    return usage


def _read(path: Path, arguments: Namespace) -> UsageFile:
    """A row that is not understood stops the command: leaving it out would falsify the sum."""
    try:
        with sys.stdin.buffer if str(path) == "-" else path.open("rb") as stream:
            data = stream.read(BYTES_MAX + 1)
        choices = Choices()
        for _, key, _ in CHOICE_FLAGS:
            for value in getattr(arguments, f"choice_{key}"):
                choices = choices.answered(key, value)
        with working(f"Reading {path.name}"):
            file = read_usage(data, choices)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UsageError as error:
        raise InputError(f"{path}: {error}") from None
    if file.problems:
        lines = [f"{path}: {problem}" for problem in file.problems[:_PROBLEMS_SHOWN]]
        if (more := file.problem_count - len(lines)) > 0:
            lines.append(f"and {more} more rows")
        raise InputError("\n".join(lines))
    return file


def _report(path: Path, file: UsageFile) -> None:
    for reason, count in file.skipped.items():
        _tell(path, f"left out {count}: {reason}")
    for note in (*(code.replace("-", " ") for code in file.notes), *file.open_questions):
        _tell(path, f"note: {note}")
    if file.totals:
        printed, added = map(money_text, file.totals)
        verdict = "agrees with" if file.totals.agree else f"differs from the {added} € of"
        _tell(path, f"note: the bill's printed sum of {printed} € {verdict} the rows read")


def _check_networks(path: Path, file: UsageFile, catalog: Catalog) -> None:
    for line, record in zip(file.lines, file.records, strict=True):
        if record.network and record.network not in catalog.networks:
            known = ", ".join(catalog.networks)
            raise InputError(
                f'{path}: line {line}: there is no network "{record.network}"; known: {known}'
            )


def _tell(path: Path, text: str) -> None:
    print(f"{path}: {text}", file=sys.stderr)


def convert(arguments: Namespace) -> int:
    text = write_usage(read_files(arguments).records, for_spreadsheet=False)
    sys.stdout.buffer.write(text.encode())
    return 0
