"""The `tarifbot` command. Each subcommand imports only what it needs, since aiogram is slow."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from bot import __version__
from bot.cli.arguments import InputError, build_parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal without the euro sign is no reason to lose the figures.
        sys.stdout.reconfigure(errors="replace")
    parser = build_parser()
    parser.add_argument("--version", action="version", version=f"tarifbot {__version__}")
    arguments = parser.parse_args(argv)
    module, function = arguments.target
    # Imports make many objects and little garbage, so frequent collections only slow the start.
    gc.set_threshold(20_000, 20, 50)
    try:
        status: int = getattr(import_module(f"bot.cli.{module}"), function)(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"tarifbot: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has what it wanted; the final flush must not complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status
