"""The aiogram dispatcher. Each update becomes one transaction that also queues its replies."""

from collections.abc import Callable
from functools import partial
from typing import Any

from aiogram import Dispatcher, Router
from aiogram.filters import Command, CommandObject
from aiogram.types import CallbackQuery, InlineQuery, Message, User
from sqlalchemy import Connection

from bot.chat import conversation
from bot.chat.buttons import read_press
from bot.chat.render.texts import language_of, texts_for
from bot.chat.turn import Turn
from bot.features import imports, inline
from bot.job import Job
from bot.services.ledger import erasing
from bot.services.ledger.household import Household
from bot.services.ledger.sim import Pending
from bot.services.tariffs.versions import Versions
from bot.settings import Settings
from bot.store import outbox

_FRESH_SECONDS = 600
_NOT_TEXT = ("photo", "live_photo", "voice", "audio", "video", "video_note", "sticker", "contact")


def build_dispatcher(
    settings: Settings, versions: Versions, clock: Callable[[], int]
) -> Dispatcher:
    # Dialogues are kept with the account, in the same transaction, so aiogram's FSM is not used.
    dispatcher = Dispatcher(disable_fsm=True)
    routes = _Routes(settings, versions, clock)
    # Filters are coroutines, since aiogram would hand a plain function to a thread.
    known = [name for feature in conversation.FEATURES for name in feature.commands]
    dispatcher.message.register(routes.in_public, _is_public, Command(*known, ignore_case=True))
    for feature in conversation.FEATURES:
        router = Router(name=feature.name)
        if typed := [name for name in feature.commands if "." not in name]:
            router.message.register(routes.command, Command(*typed, ignore_case=True), _is_private)
            dispatcher.include_router(router)
    rest = dispatcher.include_router(Router(name="words, files and buttons"))
    rest.message.register(routes.other, _is_private)
    rest.edited_message.register(routes.edited, _is_private)
    rest.callback_query.register(routes.pressed)
    rest.inline_query.register(routes.inline)
    return dispatcher


async def _is_private(message: Message) -> bool:
    return message.chat.type == "private" and message.from_user is not None


async def _is_public(message: Message) -> bool:
    return not await _is_private(message)


def _parsed(text: str) -> tuple[str, str] | None:
    if not text.startswith("/"):
        return None
    name, *arguments = text.split(maxsplit=1)
    return name[1:].partition("@")[0].lower(), "".join(arguments)


class _Routes:
    def __init__(self, settings: Settings, versions: Versions, clock: Callable[[], int]) -> None:
        self._settings, self._versions, self._clock = settings, versions, clock

    async def command(self, message: Message, command: CommandObject, job: Job) -> None:
        if message.document:
            return await self.other(message, job)
        parsed = command.command.lower(), command.args or ""
        text = message.text or message.caption or ""
        await self._on(message, job, lambda turn: conversation.message(turn, text, parsed))

    async def other(self, message: Message, job: Job) -> None:
        if document := message.document:
            file = document.file_id, document.file_size or 0, message.media_group_id
            await self._on(message, job, lambda turn: imports.receive(turn, *file))
        elif text := message.text:
            await self._on(message, job, lambda t: conversation.message(t, text, _parsed(text)))
        elif message.content_type in _NOT_TEXT:
            await self._on(message, job, lambda turn: turn.say("general.not_text"))

    async def edited(self, message: Message, job: Job) -> None:
        caption = None if message.document else message.caption
        if text := message.text or (caption if caption and caption.startswith("/") else None):
            await self._on(message, job, lambda turn: conversation.edit(turn, text, _parsed(text)))

    async def pressed(self, query: CallbackQuery, job: Job) -> None:
        pressed, user, message = read_press(query.data), query.from_user, query.message
        # A button speaks for the one who pressed it, and is answered in their own chat only.
        own = message is None or message.chat.id == user.id
        worked = False

        def act(turn: Turn) -> None:
            nonlocal worked
            worked = own and conversation.press(turn, pressed)
            answer = {"callback_query_id": query.id}
            answer |= {} if worked else {"text": turn.texts.plain("general.stale_button")}
            outbox.put(turn.sim.connection, user.id, "answerCallbackQuery", answer)

        def tidy(connection: Connection) -> None:
            if worked and message and pressed and pressed.kind == "pick":
                payload = {
                    "message_id": message.message_id,
                    "reply_markup": {"inline_keyboard": []},
                }
                outbox.put(connection, user.id, "editMessageReplyMarkup", payload)

        await self._converse(job, user, job.received, 0, act, tidy)

    async def inline(self, query: InlineQuery, job: Job) -> None:
        user = query.from_user

        def look_up(connection: Connection) -> dict[str, object]:
            sim = Household.open(
                connection, self._versions, user.id, job.received, lock=False
            ).selected
            sim.person.client_language = language_of(
                user.language_code or sim.person.client_language
            )
            return inline.answer(sim, query.query)

        payload = await job.read(look_up) | {"inline_query_id": query.id}
        await job.finish(lambda c: outbox.put(c, user.id, "answerInlineQuery", payload))

    async def in_public(self, message: Message, job: Job) -> None:
        """In a group the bot shows nothing personal, and only says where to find it."""
        code = message.from_user.language_code if message.from_user else None
        text = texts_for(language_of(code)).render("general.private_only")
        payload: dict[str, object] = {"text": text, "parse_mode": "HTML"}
        if message.is_topic_message:
            payload["message_thread_id"] = message.message_thread_id
        await job.finish(lambda c: outbox.put(c, message.chat.id, "sendMessage", payload))

    async def _on(self, message: Message, job: Job, act: Callable[[Turn], None]) -> None:
        assert message.from_user
        time = int(message.date.timestamp())
        if message.forward_origin and message.text:
            written = int(message.forward_origin.date.timestamp())
            if written < time - _FRESH_SECONDS:
                time, act = written, partial(conversation.forwarded, act=act)
        await self._converse(job, message.from_user, time, message.message_id, act)

    async def _converse(
        self,
        job: Job,
        user: User,
        time: int,
        message_id: int,
        act: Callable[[Turn], None],
        afterwards: Callable[[Connection], None] | None = None,
    ) -> None:
        results: dict[str, Any] = {}

        def work(connection: Connection) -> list[int]:
            sim = Household.open(connection, self._versions, user.id, time, results).selected
            if user.language_code:
                sim.person.client_language = language_of(user.language_code)
            conversation.conduct(Turn(sim, self._settings, self._clock, message_id), act)
            if afterwards:
                afterwards(connection)
            return [each.id for each in sim.household.sims if each.has_hidden_facts]

        while True:
            try:
                leftovers = await job.finish(work)
                break
            except Pending as pending:
                key, slow = pending.key, partial(pending.work, job)
            results[key] = await slow()
        for sim_id in leftovers:
            await erasing.purge(job, sim_id)
