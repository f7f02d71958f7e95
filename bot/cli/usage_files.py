"""Reads the usage file of a command, and `tarifbot convert`."""

import sys
from argparse import Namespace

from bot.cli.arguments import InputError
from engine.readers.reader import BYTES_MAX, read_usage
from engine.readers.reading import CHOICE_FLAGS, Choices, UsageError, UsageFile
from engine.readers.tables.usage_csv import write_usage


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
        reading = read_usage(data, choices)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UsageError as error:
        raise InputError(f"{path}: {error}") from None
    if reading.problems:
        lines = [f"{path}: {problem}" for problem in reading.problems[:10]]
        if (more := reading.problem_count - len(lines)) > 0:
            lines.append(f"and {more} more rows")
        raise InputError("\n".join(lines))
    for reason, count in reading.skipped.items():
        print(f"{path}: left out {count}: {reason}", file=sys.stderr)
    for note in (*(code.replace("-", " ") for code in reading.notes), *reading.open_questions):
        print(f"{path}: note: {note}", file=sys.stderr)
    return reading


def convert(arguments: Namespace) -> int:
    text = write_usage(read_file(arguments).records, for_spreadsheet=False)
    sys.stdout.buffer.write(text.encode())
    return 0
