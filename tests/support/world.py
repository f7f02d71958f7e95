"""The real bot, stepped by hand: a database, the dispatcher, the loopback Bot API and a clock."""

import re
import shutil
import tempfile
from functools import cache
from pathlib import Path

from bot.delivery.queues.processes import WorkerProcesses
from bot.runtime.app import App
from bot.runtime.process import Runtime
from bot.services.ledger.verifying import verify
from bot.store.database import Database, parse_url, sqlite_url
from engine.tariffs.files import BUNDLED
from engine.times import DAY, HOUR
from tests.support.counter import settings_for
from tests.support.logs import at
from tests.support.telegram import Telegram

ADMIN = 1
# All worlds share these, since a process takes seconds to import the bot. A process keeps each
# database open by its address, so a new world needs a new file name.
PROCESSES = WorkerProcesses()


@cache
def empty_database():
    """The bytes of a migrated SQLite file, which is quicker to copy than to make."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "empty.db")
        Database(sqlite_url(file)).close()
        return file.read_bytes()


class World:
    def __init__(self, database_url, folder):
        self.now = at("2026-05-04 10:00")
        self.expected_errors = 0
        self.database_url, self.folder = database_url, folder
        self.settings = {"admins": frozenset({ADMIN})}

    async def __aenter__(self):
        url = parse_url(self.database_url)
        if url.drivername == "sqlite" and not Path(url.database).exists():
            Path(url.database).write_bytes(empty_database())
        self.telegram = await Telegram(lambda: self.now).__aenter__()
        await self._start()
        return self

    async def __aexit__(self, *_):
        await self.runtime.__aexit__()
        await self.telegram.__aexit__()

    async def _start(self):
        settings = settings_for(self.telegram, self.database_url, **self.settings)
        self.runtime = Runtime(settings, App, lambda: self.now, processes=PROCESSES)
        await self.runtime.__aenter__()

    async def restart(self, **settings):
        """Updates that were fed and not drained stay stored, as after a crash."""
        await self.runtime.__aexit__()
        self.settings |= settings
        await self._start()

    async def editable_tariffs(self):
        """Restart on a copy of the congstar list, and return a function that changes it."""
        file = self.folder / "tariffs" / "congstar-2014" / "tariff.toml"
        file.parent.mkdir(parents=True)
        shutil.copy(BUNDLED / "congstar-2014" / "tariff.toml", file)
        await self.restart(tariffs=file.parents[1])

        def change(old, new):
            text = file.read_text(encoding="utf-8")
            assert old in text
            file.write_text(text.replace(old, new, 1), encoding="utf-8")

        return change

    def person(self, user_id, language="de"):
        return Person(self, user_id, language)

    async def deliver(self, *updates):
        await self.runtime.feed(*updates)
        await self.runtime.drain()

    async def wait(self, *, days=0, hours=0, seconds=0):
        """Let time pass with the bot down, then run one sweep."""
        self.now += days * DAY + hours * HOUR + seconds
        await self.runtime.sweep()
        await self.runtime.drain()

    def drifted(self):
        return [found for found in verify(self.runtime.database) if found[1]]


class Person:
    def __init__(self, world, user_id, language):
        self.world, self.id, self.language = world, user_id, language
        self.telegram = world.telegram
        self.received = []

    def read(self):
        """The text of all that has arrived since the last look."""
        self.received = [s for s in self.telegram.take(self.id) if s.method.startswith("send")]
        return "\n".join(sent.text for sent in self.received)

    @property
    def labels(self):
        return self.received[-1].labels

    @property
    def file(self):
        return next(sent.file[1] for sent in self.received if sent.file)

    async def say(self, *texts, date=None):
        """Send each text in turn, and return the answer to the last."""
        for text in texts:
            self.last = self.telegram.message(self.id, text, language=self.language, date=date)
            answer = await self.do(self.last)
        return answer

    async def tap(self, *labels):
        for label in labels:
            answer = await self.do(self.telegram.press(self.id, label, language=self.language))
        return answer

    async def edit(self, update, text):
        self.world.now += 1
        return await self.do(self.telegram.edit(update, text))

    async def send(self, content, name="usage.csv"):
        content = content.encode() if isinstance(content, str) else content
        return await self.do(self.telegram.document(self.id, name, content, language=self.language))

    async def send_photo(self, content, **options):
        return await self.do(
            self.telegram.photo(self.id, content, language=self.language, **options)
        )

    async def do(self, update):
        await self.world.deliver(update)
        return self.read()

    async def balance(self):
        """The ledger's figure, also where an estimate leads."""
        await self.say("/balance")
        for label in {"How I count", "Rechenweg"}.intersection(self.received[-1].labels):
            await self.tap(label)
        text = re.sub(r"^📝 .*\n\n", "", self.received[-1].text)
        known = re.search(r"(?:entries leave|Einträgen sind es) (\S+ €)", text)
        return known[1] if known else text.splitlines()[0].partition(": ")[2]
