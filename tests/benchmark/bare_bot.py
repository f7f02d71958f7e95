"""The rival: aiogram's own polling, one durable insert, one reply."""

import asyncio
import os
import sqlite3

from aiogram import Bot, Dispatcher
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.telegram import TelegramAPIServer

database = sqlite3.connect(os.environ["TARIFBOT_DATABASE_URL"].removeprefix("sqlite:///"))
database.executescript(
    "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE log (chat, text)"
)
dispatcher = Dispatcher()


@dispatcher.message()
async def log(message):
    database.execute("INSERT INTO log VALUES (?, ?)", (message.chat.id, message.text))
    database.commit()
    await message.answer("ok")


session = AiohttpSession(api=TelegramAPIServer.from_base(os.environ["TARIFBOT_API_URL"]))
asyncio.run(dispatcher.start_polling(Bot(os.environ["TARIFBOT_TOKEN"], session=session)))
