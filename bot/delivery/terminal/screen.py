"""Standard input and output, with a prompt if a person is typing."""

import asyncio
import os
import re
import select
import sys
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import suppress
from io import FileIO

PROMPT = "> "
# Nobody types on this soon after Enter, so what follows within this time was pasted.
PASTE_SECONDS = 0.05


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
        """The messages that are not empty. The next is read only when it is asked for."""
        self._prompt()
        async for line in read_messages(sys.stdin.fileno()):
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


async def read_messages(descriptor: int) -> AsyncIterator[str]:
    """Each line of a pipe or file, or each typed line and pasted block of a terminal, stripped."""
    loop, blocks = asyncio.get_running_loop(), asyncio.Queue[bytes]()
    wanted = threading.Semaphore(0)

    # A daemon with an unbuffered file of its own, so that a pending read cannot hold up the exit.
    def read() -> None:
        with suppress(RuntimeError):
            with suppress(OSError), open(descriptor, "rb", buffering=0, closefd=False) as file:
                # A keyboard is read without pause, or lines typed ahead would look pasted.
                typed = file.isatty()
                for block in _typed_blocks(file) if typed else file:
                    if not typed:
                        wanted.acquire()
                    loop.call_soon_threadsafe(blocks.put_nowait, block)
            loop.call_soon_threadsafe(blocks.put_nowait, b"")

    threading.Thread(target=read, name="keyboard", daemon=True).start()
    while True:
        wanted.release()
        if not (block := await blocks.get()):
            return
        # Several pasted commands are several messages.
        for message in re.split(r"\n(?=/[a-z])", block.decode("utf-8-sig", "replace")):
            yield message.strip()


def _typed_blocks(file: FileIO) -> Iterator[bytes]:
    while block := file.readline():
        # A waiting Ctrl-D is read as one of these two.
        pasted, *after_the_end = re.split(b"[\x00\x04]", _pasted_rest(file.fileno()))
        block += pasted
        if not (after_the_end or block.endswith(b"\n")):
            block += file.readline()
        yield block
        if after_the_end:
            return


def _pasted_rest(descriptor: int) -> bytes:
    """What follows a line at once, including a last line that still waits for its Enter."""
    rest = b""
    if sys.platform != "win32":
        import termios

        by_line, by_key = termios.tcgetattr(descriptor), termios.tcgetattr(descriptor)
        by_key[3] &= ~termios.ICANON
        termios.tcsetattr(descriptor, termios.TCSANOW, by_key)
        try:
            while select.select([descriptor], [], [], PASTE_SECONDS)[0]:
                if not (part := os.read(descriptor, 65536)):
                    break
                rest += part
        finally:
            with suppress(termios.error):
                termios.tcsetattr(descriptor, termios.TCSANOW, by_line)
    return rest
