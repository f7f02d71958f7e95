"""The bot as a real process, talking to the loopback Bot API."""

import asyncio
import multiprocessing
import os
import runpy
import socket
import sys
import tempfile
from contextlib import ExitStack, asynccontextmanager
from pathlib import Path

from tests.support.telegram import TOKEN

ROOT = Path(__file__).parents[2]
TARIFBOT = ("-m", "bot")
# The files that stand for standard input, output and error.
_STREAMS = ("input", "output", "log")
# Importing aiogram takes seconds. This server does it once, and none of the bot's code runs in it.
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["aiogram", "sqlmodel", "tests.support.process"])


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class BotProcess:
    def __init__(self, process, folder):
        self.process, self._folder = process, folder

    @property
    def log(self):
        """Standard error so far."""
        return (self._folder / "log").read_text()

    async def exit_code(self):
        return await asyncio.wait_for(self.process.wait(), 60)

    async def stop(self):
        self.process.terminate()
        return await self.exit_code()

    async def kill(self):
        if self.process.returncode is None:
            self.process.kill()
        await self.process.wait()

    async def output(self):
        """Standard output, once the process has ended."""
        await self.exit_code()
        return (self._folder / "output").read_text(encoding="utf-8")


class _Fork:
    """`python -m module` as a fork of the server, with the methods of asyncio's processes."""

    def __init__(self, *arguments):
        self._process = _FORKS.Process(target=_run_module, args=arguments)
        self._process.start()
        self.terminate, self.kill = self._process.terminate, self._process.kill

    @property
    def returncode(self):
        return self._process.exitcode

    async def wait(self):
        await asyncio.to_thread(self._process.join)
        return self.returncode


def _run_module(command, env, folder):
    os.environ.clear()
    os.environ.update(env)
    os.chdir(folder)
    for number, name in enumerate(_STREAMS):
        os.dup2(os.open(name, os.O_RDWR), number)
    # multiprocessing has closed the server's.
    sys.stdin = os.fdopen(0, encoding="utf-8")
    sys.argv = list(command[1:])
    runpy.run_module(command[1], run_name="__main__")


@asynccontextmanager
async def bot_process(
    telegram, database_url, *arguments, program=TARIFBOT, lang="C", typed="", fork=False, **settings
):
    """Run `tarifbot run`, or other arguments. Keywords become TARIFBOT_ settings.

    `typed` is its standard input. With `fork` it starts much sooner.
    """
    defaults = {"token": TOKEN, "api_url": telegram.url, "send_rate": 0}
    settings = defaults | {"database_url": database_url} | settings
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("TARIFBOT_", "LC_", "LANG"))
    }
    own = {f"TARIFBOT_{name.upper()}": str(value) for name, value in settings.items()}
    # An empty working folder keeps a developer's .env out of the test.
    with tempfile.TemporaryDirectory() as folder, ExitStack() as files:
        Path(folder, "input").write_text(typed, encoding="utf-8")
        stdin, stdout, log = (
            files.enter_context(Path(folder, name).open("rb" if name == "input" else "wb"))
            for name in _STREAMS
        )
        places = {"PYTHONPATH": str(ROOT), "XDG_DATA_HOME": folder}
        command = (*program, *(arguments or ["run"]))
        env = inherited | own | places | {"LANG": lang, "PYTHONUTF8": "1"}
        if fork:
            process = _Fork(command, env, folder)
        else:
            process = await asyncio.create_subprocess_exec(
                sys.executable,
                *command,
                env=env,
                cwd=folder,
                stdin=stdin,
                stdout=stdout,
                stderr=log,
            )
        bot = BotProcess(process, Path(folder))
        try:
            yield bot
        finally:
            await bot.kill()
            # pytest shows this if the test fails.
            print(bot.log, file=sys.stderr)
