"""The smallest app that shows a lost, doubled or reordered update: it counts and records them.

Run as a module, with `run` or `chat`, it is a bot process.
"""

import asyncio
import sys
from collections import defaultdict
from functools import partial

from aiogram import Dispatcher
from sqlalchemy import text

from bot.job import DownloadError
from bot.runtime import process
from bot.settings import Settings, SetupError, load_settings
from bot.store import inbox, outbox
from tests.support.telegram import TOKEN

COUNTER = ("-m", "tests.support.counter")
# It borrows the chat table, so that its users count as known to the bot.
NOTE = text(
    "INSERT INTO chat (id, dialog, selected_sim)"
    " VALUES (:id, :word, 1) ON CONFLICT (id) DO UPDATE"
    " SET selected_sim = chat.selected_sim + 1, dialog = chat.dialog || ' ' || :word"
    " RETURNING selected_sim"
)
BUTTONS = {"inline_keyboard": [[{"text": each, "callback_data": each} for each in ("tea", "rum")]]}


def settings_for(telegram, database_url, **changes):
    values = {"token": TOKEN, "api_url": telegram.url, "database_url": database_url, "send_rate": 0}
    # Unlike the constructor, this reads neither the environment nor a developer's .env.
    return Settings.model_construct(**values | changes)


def say(connection, user, words, **fields):
    outbox.put(connection, user, "sendMessage", {"text": words, "parse_mode": "HTML", **fields})


def count(connection, user, word):
    total = connection.scalar(NOTE, {"id": user, "word": word})
    say(connection, user, f"<b>{total}</b> {word}")


def recorded(database):
    with database.reading() as connection:
        rows = connection.execute(text("SELECT id, dialog FROM chat"))
        return {user: words.split() for user, words in rows}


def erase(connection, user):
    connection.execute(text("DELETE FROM chat WHERE id = :id"), {"id": user})
    inbox.forget(connection, user)
    outbox.forget(connection, user)
    say(connection, user, "erased")


def fail(connection, user, word):
    count(connection, user, word)
    raise ValueError(f"cannot take {word}")


class Counter:
    def __init__(self, settings, database, clock):
        self.settings = settings
        self.events = defaultdict(asyncio.Event)
        self.dispatcher = Dispatcher(disable_fsm=True)
        self.dispatcher.message.register(self.on_message)
        self.dispatcher.edited_message.register(self.on_message)
        self.dispatcher.callback_query.register(self.on_button)

    def commands(self, language, admin):
        return [("start", language)] + [("stats", language)] * admin

    def text(self, name, language_code):
        return f"{name} {language_code}"

    async def sweep(self, workspace):
        self.events["swept"].set()

    async def refresh_tariffs(self, workspace):
        self.events["refreshed"].set()

    async def on_message(self, message, job):
        user, word = message.from_user.id, message.text
        work = partial(count, user=user, word=word)
        if message.document:
            work = partial(count, user=user, word=await self.read(job, message.document))
        elif word == "/slow":
            self.events["waiting"].set()
            await self.events["go"].wait()
        elif word == "/ignore":
            return
        elif word.startswith("/fail"):
            work = partial(fail, user=user, word=word)
        elif word == "/delete":
            work = partial(erase, user=user)
        elif word == "/menu":
            work = partial(say, user=user, words="tea &amp; <i>rum</i>", reply_markup=BUTTONS)
        elif word == "/admin":
            work = partial(say, user=user, words=str(user in self.settings.admins))
        elif word == "/export":
            send = partial(outbox.put, chat_id=user, method="sendDocument", payload={})
            work = partial(send, file=("März.csv", b"a,b"))
        await job.finish(work)

    async def on_button(self, query, job):
        def work(connection):
            answer = {"callback_query_id": query.id}
            outbox.put(connection, query.from_user.id, "answerCallbackQuery", answer)
            count(connection, query.from_user.id, query.data)

        await job.finish(work)

    async def read(self, job, document):
        try:
            return (await job.download(document.file_id, 10)).decode()
        except DownloadError as error:
            return str(error)


if __name__ == "__main__":
    try:
        start = {"run": process.serve, "chat": process.chat}[sys.argv[1]]
        asyncio.run(start(load_settings(), Counter))
    except SetupError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
