"""The file commands, as whole processes. Rivals take turns, and each one's median counts.

The seconds are CPU time, which other work on the machine changes least.
"""

import csv
import subprocess
import sys
from decimal import Decimal
from itertools import cycle
from statistics import median

from engine.tariffs.files import BUNDLED
from tests.benchmark.usage import RECORDS_MAX, usage_csv
from tests.support.process import ROOT

RUNS = 5
TARIFBOT = (sys.executable, "-m", "bot")
ONLY_READING = """
import csv, sys
from datetime import datetime
with open(sys.argv[1], newline="") as file:
    for row in csv.DictReader(file):
        datetime.fromisoformat(row["time"])
"""
# A child inherits its parent's peak memory, so a small process in between does the measuring.
MEASURING = """
import resource, subprocess, sys
done = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
if done.returncode:
    sys.exit(done.stderr)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def _once(command):
    output = subprocess.check_output((sys.executable, "-S", "-c", MEASURING, *command), cwd=ROOT)
    seconds, kilobytes = output.split()
    return float(seconds), int(kilobytes) // 1024


def _side_by_side(*commands):
    """Seconds and peak megabytes of each command."""
    rounds = [[_once(command) for command in commands] for _ in range(RUNS)]
    return [tuple(map(median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]


def _file(folder, count):
    path = folder / f"{count}.csv"
    path.write_text(usage_csv(count))
    return path


def _rate(path):
    return (*TARIFBOT, "rate", path, "--plan", "congstar-smart-m", "--json")


async def rate(folder, scale):
    path = _file(folder, count := min(RECORDS_MAX, int(200_000 * scale)))
    (ours, memory), (bare, _) = _side_by_side(
        _rate(path), (sys.executable, "-c", ONLY_READING, path)
    )
    line = f"{count:,} records: {ours:.2f} s, {memory} MB; only reading {bare:.2f} s"
    return [(f"{line}; {ours / bare:.1f}× (at most 7×)", ours <= 7 * bare)]


async def advise(folder, scale):
    path = _file(folder, count := int(5000 * scale))
    command = (*TARIFBOT, "advise", path, "--json")
    (one, _), *both = _side_by_side(_rate(path), command, (*command, "--market"))
    return [
        (
            f"{count:,} records, {plans}: {ours:.2f} s, {memory} MB; one rate {one:.2f} s; "
            f"{ours / one:.2f}× (at most 2×)",
            ours <= 2 * one,
        )
        for plans, (ours, memory) in zip(("consumer lists", "the market"), both, strict=True)
    ]


def _market_of(folder, size):
    """A command's start that runs it on the bundled rows, varied in fee and volume up to `size`."""
    with (BUNDLED / "market.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    (tariffs := folder / f"market-{size}").mkdir()
    with (tariffs / "market.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, rows[0])
        table.writeheader()
        for number, row in zip(range(size), cycle(rows), strict=False):
            copy, (gigabytes, _, unit) = number // len(rows), row["data"].partition(" ")
            varied = {"id": f"{row['id']}-{copy}", "name": f"{row['name']} {copy}"}
            if unit:
                varied["data"] = f"{int(gigabytes) + copy} {unit}"
                varied["fee"] = Decimal(row["fee"]) + Decimal(copy) / 10
            table.writerow(row | varied)
    return ("env", f"TARIFBOT_TARIFFS={tariffs}")


async def market(folder, scale):
    command = (*TARIFBOT, "advise", _file(folder, int(5000 * scale)), "--json", "--market")
    (small, _), (large, memory) = _side_by_side(
        *((*_market_of(folder, size), *command) for size in (33, 500))
    )
    line = f"500 plans: {large:.2f} s, {memory} MB; 33 plans {small:.2f} s; {large / small:.1f}×"
    return [(f"{line} (at most 15×)", large <= 15 * small)]


async def start(folder, _):
    importing = (sys.executable, "-c", "import aiogram")
    (ours, _), (bare, _) = _side_by_side(_rate(_file(folder, 10)), importing)
    line = (
        f"ten rows: {ours:.2f} s; import aiogram {bare:.2f} s; {ours / bare:.2f}× (at most 0.25×)"
    )
    return [(line, ours <= bare / 4)]
