"""Shows on a terminal that long work is running."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

_QUIET_SECONDS = 1.5


@contextmanager
def working(what: str, quiet_seconds: float = _QUIET_SECONDS) -> Iterator[None]:
    """After a while, shows `what` with a count of seconds, and wipes it when the block ends.

    It writes to standard error, and only if that is a terminal. The block must print nothing.
    """
    done = threading.Event()

    def show() -> None:
        line = ""
        for seconds in count(round(quiet_seconds)):
            if done.wait(1 if line else quiet_seconds):
                break
            line = f"{what} ... {seconds} s"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

    if not sys.stderr.isatty():
        yield
        return
    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
