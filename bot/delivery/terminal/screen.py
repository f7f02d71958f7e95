"""Standard input and output, with a prompt if a person is typing."""

import asyncio
import os
import sys
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import suppress

PROMPT = "> "


class Screen:
    def __init__(self, closed: Callable[[], None]) -> None:
        """`closed` is called when nobody reads the output any more."""
        self._closed = closed
        self._interactive = sys.stdin.isatty() and sys.stdout.isatty()
        self._prompting = False

    def show(self, text: str) -> None:
        # A notice can come while the prompt waits.
        self._write(f"\n{text}\n{PROMPT}" if self._prompting else f"{text}\n")

    async def lines(self) -> AsyncIterator[str]:
        """The lines that are not empty. The next is read only when it is asked for."""
        self._prompt()
        async for line in _read_lines(sys.stdin.fileno()):
            self._prompting = False
            if line:
                yield line
            self._prompt()
        if self._interactive:
            self._write("\n")

    def _prompt(self) -> None:
        self._prompting = self._interactive
        if self._interactive:
            self._write(PROMPT)

    def _write(self, text: str) -> None:
        try:
            sys.stdout.buffer.write(text.encode(sys.stdout.encoding, "replace"))
            sys.stdout.flush()
        except BrokenPipeError:
            # Python would complain when it flushes again at the exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            self._closed()


async def _read_lines(descriptor: int) -> AsyncIterator[str]:
    """The lines of a terminal, pipe or file, stripped, without blocking the event loop."""
    loop, lines = asyncio.get_running_loop(), asyncio.Queue[bytes]()
    wanted = threading.Semaphore(0)

    # A daemon with an unbuffered file of its own, so that a pending read cannot hold up the exit.
    def read() -> None:
        with suppress(RuntimeError):
            with suppress(OSError), open(descriptor, "rb", buffering=0, closefd=False) as file:
                while wanted.acquire() and (line := file.readline()):
                    loop.call_soon_threadsafe(lines.put_nowait, line)
            loop.call_soon_threadsafe(lines.put_nowait, b"")

    threading.Thread(target=read, name="keyboard", daemon=True).start()
    while True:
        wanted.release()
        if not (line := await lines.get()):
            return
        yield line.decode("utf-8-sig", "replace").strip()
