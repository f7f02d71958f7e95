"""The terminal in Telegram's place: lines become updates, and messages are printed."""

import asyncio
import itertools
import mimetypes
import os
import shlex
import time
from collections.abc import AsyncGenerator, Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from aiogram import Bot
from aiogram.client.session.base import BaseSession
from aiogram.client.telegram import TelegramAPIServer
from aiogram.exceptions import TelegramBadRequest
from aiogram.methods import GetFile, GetMe, SendChatAction, TelegramMethod
from aiogram.types import BufferedInputFile, File, User

from bot.delivery.markup import plain_text
from bot.delivery.served import Clock
from bot.job import DownloadError
from bot.settings import TERMINAL_USER

_BOT = {"id": 0, "is_bot": True, "first_name": "tarifbot", "username": "tarifbot"}
_CHAT = {"id": TERMINAL_USER, "type": "private"}
# Text from a file could otherwise move the cursor or retitle the window.
_CONTROLS = dict.fromkeys({*range(32), *range(127, 160)} - {ord("\n"), ord("\t")})


def language_code(lang: str) -> str:
    """The language of a locale such as de_DE.UTF-8."""
    code = lang.partition(".")[0].partition("_")[0].lower()
    return code if len(code) == 2 else "en"


class TerminalSession(BaseSession):
    """An aiogram session that answers every call itself. A file's id and address are its path."""

    def __init__(
        self, language: str, folder: Path, clock: Clock, show: Callable[[str], None]
    ) -> None:
        super().__init__(TelegramAPIServer(base="", file="{path}"))
        # Printed before the path of a saved file, and under buttons that begin with a number.
        self.saved_label = self.unit_hint = ""
        self._folder, self._clock, self._show = folder, clock, show
        self._user = {"id": TERMINAL_USER, "is_bot": False, "first_name": "Terminal"}
        self._user["language_code"] = language
        # Ids must not repeat those of an earlier run, or its lines would count as redelivered.
        self._ids = itertools.count(time.time_ns() // 1000)
        self._latest: dict[str, Any] = {}
        self._choices: dict[str, str] = {}

    def update_for(self, line: str) -> dict[str, Any]:
        number = next(self._ids)
        if line in self._choices:
            query = {"id": str(number), "from": self._user, "chat_instance": "terminal"}
            query |= {"data": self._choices[line], "message": self._latest}
            return {"update_id": number, "callback_query": query}
        message = {"message_id": number, "date": self._clock(), "chat": _CHAT, "from": self._user}
        command, _, rest = line.partition(" ")
        if command == "/file" and rest:
            message["document"] = _document(rest.strip())
        else:
            message["text"] = "/import" if line == "/file" else line
        return {"update_id": number, "message": message}

    async def make_request(
        self, bot: Bot, method: TelegramMethod[Any], timeout: int | None = None
    ) -> Any:
        if isinstance(method, GetMe):
            return User.model_validate(_BOT)
        if isinstance(method, GetFile):
            return File(file_id=method.file_id, file_unique_id="", file_path=method.file_id)
        if isinstance(method, SendChatAction):
            self._show("…")
            return True
        files: dict[str, BufferedInputFile] = {}
        payload = self.prepare_value(method.model_dump(warnings=False), bot, files, False)
        text = payload.get("text") or payload.get("caption") or ""
        text = plain_text(text) if payload.get("parse_mode") else text
        lines = [text] if text else []
        try:
            saved = [self._save(file.filename or "", file.data) for file in files.values()]
        except OSError as error:
            problem = f"cannot save to {self._folder}: {error.strerror}"
            raise TelegramBadRequest(method, problem) from None
        lines += [f"{self.saved_label} {path}".strip() for path in saved]
        if method.__api_method__.startswith(("send", "edit")):
            lines += self._offer(method.__api_method__, payload, text)
        if lines:
            self._show("\n".join(lines).translate(_CONTROLS) + "\n")
        return True

    async def stream_content(self, url: str, *_: Any, **__: Any) -> AsyncGenerator[bytes, None]:
        if not os.path.isfile(url):
            raise DownloadError("there is no such file")
        try:
            with open(url, "rb") as file:
                while part := await asyncio.to_thread(file.read, 2**20):
                    yield part
        except OSError as error:
            raise DownloadError(error.strerror) from None

    async def close(self) -> None:
        pass

    def _offer(self, method: str, payload: Mapping[str, Any], text: str) -> list[str]:
        """Make this message's buttons the choices, and return their lines."""
        rows = (payload.get("reply_markup") or {}).get("inline_keyboard", [])
        message_id = payload.get("message_id") or next(self._ids)
        if method == "editMessageReplyMarkup":
            # Taking the buttons off an older message leaves the present choices alone.
            if not rows and message_id != self._latest.get("message_id"):
                return []
            text = self._latest.get("text", "")
        self._latest = {"message_id": message_id, "date": self._clock(), "chat": _CHAT}
        self._latest |= {"from": _BOT, "text": text, "reply_markup": {"inline_keyboard": rows}}
        self._choices, lines = {}, []
        for row in rows:
            labels = []
            for button in row:
                if "callback_data" in button:
                    number = str(len(self._choices) + 1)
                    self._choices[number] = button["callback_data"]
                    labels.append(f"[{number}] {button['text']}")
                elif "url" in button:
                    labels.append(f"{button['text']}: {button['url']}")
            if labels:
                lines.append("  " + "   ".join(labels))
        numeric = any(button["text"][0].isdigit() for row in rows for button in row)
        return [*lines, f"  {self.unit_hint}"] if numeric and self.unit_hint else lines

    def _save(self, name: str, content: bytes) -> Path:
        wanted = path = self._folder / (Path(name).name or "file")
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        copies = itertools.count(2)
        while path.exists():
            path = wanted.with_stem(f"{wanted.stem}-{next(copies)}")
        path.touch(mode=0o600)
        path.write_bytes(content)
        return path


def _document(typed: str) -> dict[str, Any]:
    """A missing file is sent all the same, so that the bot answers in the user's language."""
    name = os.path.expanduser(typed)
    if not os.path.exists(name):
        # A file dragged into a terminal arrives quoted.
        with suppress(ValueError):
            name = os.path.expanduser(" ".join(shlex.split(typed)))
    path = os.path.abspath(name)
    document: dict[str, Any] = {"file_id": path, "file_unique_id": path}
    with suppress(OSError, ValueError):
        document["file_size"] = os.path.getsize(path)
    document["mime_type"] = mimetypes.guess_type(path)[0]
    return document | {"file_name": os.path.basename(path)}
