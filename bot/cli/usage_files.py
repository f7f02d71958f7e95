"""Reads the usage file of a command, and `tarifbot convert`."""

import sys
from argparse import Namespace

from bot.cli.arguments import InputError
from engine.readers.choices import CHOICE_FLAGS, Choices
from engine.readers.errors import UsageError
from engine.readers.reader import BYTES_MAX, read_usage
from engine.readers.tables.usage_csv import write_usage
from engine.readers.usage_file import UsageFile


def read_file(arguments: Namespace) -> UsageFile:
    """A row that is not understood stops the command: leaving it out would falsify the sum."""
    path = arguments.file
    try:
        with sys.stdin.buffer if str(path) == "-" else path.open("rb") as file:
            data = file.read(BYTES_MAX + 1)
        choices = Choices()
        for _, key, _ in CHOICE_FLAGS:
            for value in getattr(arguments, f"choice_{key}"):
                choices = choices.answered(key, value)
        usage = read_usage(data, choices)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UsageError as error:
        raise InputError(f"{path}: {error}") from None
    if usage.problems:
        lines = [f"{path}: {problem}" for problem in usage.problems[:10]]
        if (more := usage.problem_count - len(lines)) > 0:
            lines.append(f"and {more} more rows")
        raise InputError("\n".join(lines))
    for reason, count in usage.skipped.items():
        print(f"{path}: left out {count}: {reason}", file=sys.stderr)
    for note in (*(code.replace("-", " ") for code in usage.notes), *usage.open_questions):
        print(f"{path}: note: {note}", file=sys.stderr)
    return usage


def convert(arguments: Namespace) -> int:
    text = write_usage(read_file(arguments).records, for_spreadsheet=False)
    sys.stdout.buffer.write(text.encode())
    return 0
