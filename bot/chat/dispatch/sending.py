"""Turns replies into calls of the Bot API, and stores those in the outbox for delivery to send."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from aiogram.enums import InlineQueryResultType, ParseMode
from aiogram.methods import AnswerInlineQuery, TelegramMethod
from aiogram.types import (
    InlineQueryResultArticle,
    InlineQueryResultsButton,
    InputTextMessageContent,
)
from sqlalchemy import Connection

from bot.chat.buttons import Keyboard
from bot.chat.render.texts import plain, split_message
from bot.chat.replies import InlineAnswer, Outgoing, Picture, Reply
from bot.store import outbox


class Call(NamedTuple):
    """A call of the Bot API, as the outbox keeps it."""

    method: str
    fields: dict[str, Any]
    # Its name and its content.
    file: tuple[str, bytes] | None = None


@dataclass(frozen=True)
class Destination:
    """Where messages go, and whether they arrive without a sound."""

    id: int
    # The topic that the user wrote in, if the chat has topics.
    thread: int | None = None
    silent: bool = False

    def send(self, connection: Connection, replies: Iterable[Outgoing]) -> None:
        for name, fields, file in self.calls(replies):
            outbox.put(connection, self.id, name, fields, file=file)

    def send_note(self, text: str, connection: Connection) -> None:
        Destination(self.id, self.thread, silent=True).send(connection, [Reply(text)])

    def queue(self, connection: Connection, method: TelegramMethod[Any]) -> None:
        """Queue a call that is no message, such as the answer to a tap."""
        fields = method.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        outbox.put(connection, self.id, method.__api_method__, fields)

    def calls(self, replies: Iterable[Outgoing]) -> Iterator[Call]:
        """Plain fields, since delivery makes and checks aiogram's method when it sends them."""
        common: dict[str, Any] = {"parse_mode": "HTML"}
        if self.thread is not None:
            common["message_thread_id"] = self.thread
        if self.silent:
            common["disable_notification"] = True
        for reply in replies:
            if isinstance(reply, Reply):
                *earlier, last = split_message(reply.text)
                yield from (Call("sendMessage", common | {"text": part}) for part in earlier)
                yield Call("sendMessage", common | {"text": last} | _markup(reply.keyboard))
            else:
                method = "sendPhoto" if isinstance(reply, Picture) else "sendDocument"
                caption = {"caption": reply.caption} if reply.caption else {}
                yield Call(method, common | caption, (reply.name, reply.content))


def _markup(keyboard: Keyboard) -> dict[str, Any]:
    rows = [[key._asdict() for key in row] for row in keyboard]
    return {"reply_markup": {"inline_keyboard": rows}} if rows else {}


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
