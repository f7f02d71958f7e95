"""The bot as a real process, talking to the loopback Bot API."""

import asyncio
import os
import socket
import sys
import tempfile
from contextlib import asynccontextmanager
from pathlib import Path

from tests.support.telegram import TOKEN

ROOT = Path(__file__).parents[2]
TARIFBOT = ("-c", "import sys; from bot.cli import main; sys.exit(main())")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class BotProcess:
    def __init__(self, process, log):
        self.process, self._log = process, log

    @property
    def log(self):
        """Standard error so far."""
        return self._log.read_text()

    async def exit_code(self):
        return await asyncio.wait_for(self.process.wait(), 60)

    async def stop(self):
        self.process.terminate()
        return await self.exit_code()

    async def kill(self):
        if self.process.returncode is None:
            self.process.kill()
        await self.process.wait()

    async def pipe(self, lines):
        """Write standard input, close it and return standard output."""
        output, _ = await asyncio.wait_for(self.process.communicate(lines.encode()), 60)
        return output.decode()


@asynccontextmanager
async def bot_process(telegram, database_url, *arguments, program=TARIFBOT, lang="C", **settings):
    """Run `tarifbot run`, or other arguments. Keywords become TARIFBOT_ settings."""
    defaults = {"token": TOKEN, "api_url": telegram.url, "send_rate": 0}
    settings = defaults | {"database_url": database_url} | settings
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("TARIFBOT_", "LC_", "LANG"))
    }
    own = {f"TARIFBOT_{name.upper()}": str(value) for name, value in settings.items()}
    # An empty working folder keeps a developer's .env out of the test.
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("wb") as log:
        places = {"PYTHONPATH": str(ROOT), "XDG_DATA_HOME": folder}
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, *program, *(arguments or ["run"])),
            env=inherited | own | places | {"LANG": lang, "PYTHONUTF8": "1"},
            cwd=folder,
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            stderr=log,
        )
        bot = BotProcess(process, Path(log.name))
        try:
            yield bot
        finally:
            await bot.kill()
            # pytest shows this if the test fails.
            print(bot.log, file=sys.stderr)
