"""The program of the limited process: `python child.py MODULE BYTES SECONDS [ARGUMENT]...`.

It gives standard input to `extract` of a module in this folder, and prints each item as a line of
JSON. Those modules import nothing of the project, so that the process starts in a moment.
"""

import json
import sys
from importlib import import_module

# The parent holds all of it; the longest workbook allowed gives about half of this.
_OUTPUT_MAX = 96 * 1024**2


def _limit(memory: int, seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    wanted = {resource.RLIMIT_DATA: memory, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
    for kind in resource.RLIMIT_AS, *wanted:
        # The parent's own soft limits are meant for other work.
        hard = resource.getrlimit(kind)[1]
        limit = wanted.get(kind, hard)
        resource.setrlimit(kind, (limit if hard < 0 else min(limit, hard), hard))


if __name__ == "__main__":
    module, memory, seconds, *arguments = sys.argv[1:]
    _limit(int(memory), int(seconds))
    written = 0
    try:
        for item in import_module(module).extract(sys.stdin.buffer.read(), *arguments):
            written += sys.stdout.write(json.dumps(item) + "\n")
            if written > _OUTPUT_MAX:
                raise MemoryError
    except MemoryError:
        sys.exit(3)
