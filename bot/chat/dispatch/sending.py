"""Turns replies into aiogram's methods, and stores those in the outbox for delivery to send."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, assert_never

from aiogram.enums import InlineQueryResultType, ParseMode
from aiogram.methods import AnswerInlineQuery, SendDocument, SendMessage, SendPhoto, TelegramMethod
from aiogram.types import (
    BufferedInputFile,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    InlineQueryResultArticle,
    InlineQueryResultsButton,
    InputTextMessageContent,
)
from sqlalchemy import Connection

from bot.chat.buttons import Keyboard
from bot.chat.render.texts import plain, split_message
from bot.chat.replies import Document, InlineAnswer, Outgoing, Picture, Reply
from bot.store import outbox

Method = TelegramMethod[Any]


@dataclass(frozen=True)
class Destination:
    """Where messages go, and whether they arrive without a sound."""

    id: int
    # The topic that the user wrote in, if the chat has topics.
    thread: int | None = None
    silent: bool = False

    def send(self, connection: Connection, replies: Iterable[Outgoing]) -> None:
        for reply in replies:
            for method in self.methods(reply):
                self.queue(connection, method)

    def send_note(self, text: str, connection: Connection) -> None:
        Destination(self.id, self.thread, silent=True).send(connection, [Reply(text)])

    def queue(self, connection: Connection, method: Method) -> None:
        name, payload, file = stored_form(method)
        outbox.put(connection, self.id, name, payload, file=file)

    def methods(self, reply: Outgoing) -> Iterator[Method]:
        common: dict[str, Any] = {
            "chat_id": self.id,
            "message_thread_id": self.thread,
            "disable_notification": self.silent or None,
            "parse_mode": ParseMode.HTML,
        }
        match reply:
            case Reply(text, keyboard):
                *earlier, last = split_message(text)
                yield from (SendMessage(text=part, **common) for part in earlier)
                yield SendMessage(text=last, reply_markup=_markup(keyboard), **common)
            case Picture(name, content, caption):
                file = BufferedInputFile(content, name)
                yield SendPhoto(photo=file, caption=caption or None, **common)
            case Document(name, content, caption):
                file = BufferedInputFile(content, name)
                yield SendDocument(document=file, caption=caption or None, **common)
            case _:
                assert_never(reply)


def stored_form(method: Method) -> tuple[str, dict[str, Any], tuple[str, bytes] | None]:
    """A method as the outbox keeps it: its name, its fields as JSON, and its file."""
    name = method.__api_method__
    field = outbox.FILE_FIELDS.get(name, "")
    payload = method.model_dump(
        mode="json", exclude={"chat_id", field}, exclude_unset=True, exclude_none=True
    )
    file = getattr(method, field, None)
    return name, payload, file and (file.filename, file.data)


def _markup(keyboard: Keyboard) -> InlineKeyboardMarkup | None:
    rows = [[InlineKeyboardButton(**key._asdict()) for key in row] for row in keyboard]
    return InlineKeyboardMarkup(inline_keyboard=rows) if rows else None


def inline_method(query_id: str, answer: InlineAnswer) -> AnswerInlineQuery:
    button = None
    if answer.invitation:
        button = InlineQueryResultsButton(text=answer.invitation, start_parameter="inline")
    return AnswerInlineQuery(
        inline_query_id=query_id,
        results=[_article(str(number), text) for number, text in enumerate(answer.messages)],
        button=button,
        # Telegram would otherwise show one user's cached answer to the next who asks the same.
        is_personal=True,
        cache_time=0,
    )


def _article(number: str, text: str) -> InlineQueryResultArticle:
    title, _, rest = plain(text).partition("\n")
    return InlineQueryResultArticle(
        type=InlineQueryResultType.ARTICLE,
        id=number,
        title=title[:120],
        description=rest[:200],
        input_message_content=InputTextMessageContent(
            message_text=next(split_message(text)), parse_mode=ParseMode.HTML
        ),
    )
