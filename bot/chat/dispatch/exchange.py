"""Runs one update as one transaction, which also queues its replies and marks it as done."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import Any

from aiogram import Bot
from aiogram.methods import AnswerCallbackQuery, EditMessageReplyMarkup
from aiogram.types import CallbackQuery, InlineKeyboardMarkup, InlineQuery, Message, User
from sqlalchemy import Connection

from bot.chat.conversation import Action, StaleButton, conduct
from bot.chat.dispatch.sending import Destination, inline_method
from bot.chat.dispatch.typing_action import shown_as_typing
from bot.chat.feature import InlineHandler
from bot.chat.render.texts import language_of, texts_for
from bot.chat.replies import InlineAnswer, Reply
from bot.chat.turn import Context, Done, Turn
from bot.job import Job
from bot.services.ledger import erasing
from bot.services.ledger.household import Household
from bot.services.ledger.sim import RestartAfter, Sim

# A forwarded message that is older than this speaks of the time at which it was written.
_FRESH_SECONDS = 600


@dataclass(frozen=True)
class Exchange:
    context: Context
    bot: Bot
    job: Job
    is_edit: bool

    async def on_message(self, message: Message, action: Action) -> None:
        assert message.from_user
        time = int(message.date.timestamp())
        if message.forward_origin and message.text:
            written = int(message.forward_origin.date.timestamp())
            if written < time - _FRESH_SECONDS:
                time, action = written, partial(_as_forwarded, action)
        await self._run(message.from_user, _chat_of(message), time, message.message_id, action)

    async def on_tap(self, query: CallbackQuery, action: Action, *, clears: bool = False) -> None:
        """`clears` takes the buttons away from their message once one of them has worked."""
        user, message = query.from_user, query.message
        # A button speaks for the one who tapped it, and works in their own chat only.
        in_own_chat = message is None or message.chat.id == user.id
        chat = (
            _chat_of(message)
            if in_own_chat and isinstance(message, Message)
            else Destination(user.id)
        )
        worked = False

        def act(turn: Turn) -> None:
            nonlocal worked
            worked = in_own_chat and _attempt(action, turn)
            text = None if worked else turn.texts.plain("general.stale_button")
            # A mere toast fades before a slow reader has seen it.
            alert = bool(text) or None
            answer = AnswerCallbackQuery(callback_query_id=query.id, text=text, show_alert=alert)
            chat.queue(turn.sim.connection, answer)

        def clear(connection: Connection) -> None:
            if worked and clears and message:
                none = InlineKeyboardMarkup(inline_keyboard=[])
                edit = EditMessageReplyMarkup(message_id=message.message_id, reply_markup=none)
                chat.queue(connection, edit)

        await self._run(user, chat, self.job.received, 0, act, clear)

    async def on_inline(self, query: InlineQuery, handle: InlineHandler) -> None:
        user, job = query.from_user, self.job

        def look_up(connection: Connection) -> InlineAnswer:
            versions = self.context.versions
            sim = Household.open(connection, versions, user.id, job.received, lock=False).selected
            _adopt_language(sim, user)
            return handle(sim, query.query)

        method = inline_method(query.id, await job.read(look_up))
        await job.finish(lambda connection: Destination(user.id).queue(connection, method))

    async def in_group(self, message: Message) -> None:
        """Say where to find the bot. In a group it shows nothing personal."""
        texts = texts_for(
            language_of(message.from_user.language_code if message.from_user else None)
        )
        reply = Reply(texts.render("general.private_only"))
        await self.job.finish(lambda connection: _chat_of(message).send(connection, [reply]))

    async def _run(
        self,
        user: User,
        chat: Destination,
        time: int,
        message_id: int,
        action: Action,
        afterwards: Callable[[Connection], None] | None = None,
    ) -> None:
        results: dict[str, Any] = {}

        def transaction(connection: Connection) -> list[int]:
            sim = Household.open(connection, self.context.versions, user.id, time, results).selected
            _adopt_language(sim, user)
            turn = Turn(self.context, sim, chat.send_note, message_id)
            conduct(turn, action)
            chat.send(connection, turn.replies)
            if afterwards:
                afterwards(connection)
            return [each.id for each in sim.household.release() if each.has_hidden_facts]

        with ExitStack() as typing:
            while True:
                try:
                    leftovers = await self.job.finish(transaction)
                    break
                except RestartAfter as restart:
                    key, slow = restart.key, partial(restart.work, self.job)
                # Only slow work is announced: in a long queue, the calls would lengthen it.
                if not results:
                    typing.enter_context(shown_as_typing(self.bot, chat))
                results[key] = await slow()
        for sim_id in leftovers:
            await erasing.purge(self.job, sim_id)


def _chat_of(message: Message) -> Destination:
    return Destination(
        message.chat.id, message.message_thread_id if message.is_topic_message else None
    )


def _adopt_language(sim: Sim, user: User) -> None:
    if user.language_code:
        sim.person.client_language = language_of(user.language_code)


def _as_forwarded(action: Action, turn: Turn) -> None:
    turn.say("general.forwarded", time=turn.now)
    action(turn)


def _attempt(action: Action, turn: Turn) -> bool:
    """Run a button's action. False if the button was stale."""
    try:
        action(turn)
    except StaleButton:
        return False
    except Done:
        pass
    return True
