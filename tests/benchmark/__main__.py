"""The benchmark: python -m tests.benchmark [PART ...]. It needs Linux, for memory figures."""

import argparse
import asyncio
import os
import platform
import tempfile
from pathlib import Path

from tests.benchmark import commands, reading, serving

PARTS = {
    "rate": commands.rate,
    "advise": commands.advise,
    "market": commands.market,
    "start": commands.start,
    "words": reading.messages,
    "logging": serving.logging_calls,
    "workers": serving.two_workers,
    "history": serving.long_history,
    "sweep": serving.sweep,
    "neighbours": serving.neighbours,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"unknown: {', '.join(unknown)}")
    # An installed program does not compile its modules at every start.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for name in arguments.parts or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            for line, met in asyncio.run(PARTS[name](Path(folder), arguments.scale)):
                print(f"{name:<11}{'met' if met else 'MISSED':<8}{line}", flush=True)


main()
