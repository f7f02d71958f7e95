"""Scores tables of messages: `python -m tests.understanding FILE.tsv …`. See scoring.py."""

import asyncio
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.support.world import World
from tests.understanding.scoring import Verdict, judge, read_rows


def report(name, results):
    """Every miss with its reply, then the figures by kind and in all."""
    for row, verdict, reply, labels in results:
        if verdict != Verdict.RIGHT:
            print(f"{verdict.upper()} [{row['setup']} {row['kind']}] {row['message']}")
            print(f"    wanted {row['expected']}; got {reply[:200]!r} {labels or ''}")
    kinds = Counter(result.row["kind"] for result in results)
    right = Counter(result.row["kind"] for result in results if result.verdict == Verdict.RIGHT)
    print(f"\n{name}: " + ", ".join(f"{kind} {right[kind]}/{n}" for kind, n in kinds.items()))
    verdicts = Counter(result.verdict for result in results)
    for verdict in Verdict:
        print(f"{verdicts[verdict]:5} {verdicts[verdict] / len(results):6.1%}  {verdict}")


async def main(files):
    with tempfile.TemporaryDirectory() as folder:
        async with World(f"sqlite:///{folder}/bot.db", Path(folder)) as world:
            for file in files:
                report(file.name, [await judge(world, row) for row in read_rows(file)])


if __name__ == "__main__":
    asyncio.run(main([Path(name) for name in sys.argv[1:]]))
