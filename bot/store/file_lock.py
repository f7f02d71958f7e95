"""A lock between the processes of one machine, which ends with its holder."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def create_private(path: Path) -> None:
    """Create an empty file for its owner only, unless there is one."""
    # Closing any descriptor of a file drops this process's locks on it: never open one that exists.
    if not path.exists():
        os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))


class FileLock:
    """Borrows SQLite's locking of an empty file, which works on every operating system."""

    def __init__(self, path: Path, wait_seconds: float) -> None:
        create_private(path)
        self._file = sqlite3.connect(
            path, timeout=wait_seconds, isolation_level=None, check_same_thread=False
        )
        self._ready = False

    @contextmanager
    def held(self) -> Iterator[None]:
        """Raises sqlite3.OperationalError if another holder outlasts the wait."""
        if not self._ready:
            self._file.execute("PRAGMA journal_mode = MEMORY")
            self._ready = True
        self._file.execute("BEGIN EXCLUSIVE")
        try:
            yield
        finally:
            self._file.rollback()

    def close(self) -> None:
        self._file.close()
