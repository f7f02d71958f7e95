"""The aiogram dispatcher: it picks the handler for each update.

Filters are coroutines, since aiogram would hand a plain function to a thread.
"""

import re
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from aiogram import Bot, Dispatcher, filters
from aiogram.enums import ChatType, ContentType
from aiogram.filters import CommandObject
from aiogram.types import CallbackQuery, InlineQuery, Message, TelegramObject, Update

from bot.chat import conversation, sims
from bot.chat.buttons import Tap, TapKind
from bot.chat.conversation import Action
from bot.chat.dispatch.exchange import Exchange
from bot.chat.feature import Command, InlineHandler, Upload, UploadKind
from bot.chat.sentences import each_sentence, free_text
from bot.chat.turn import Context, Turn

# What a person can send that no handler may have taken. Service messages get no reply.
_UNREADABLE = {
    ContentType.PHOTO, ContentType.LIVE_PHOTO, ContentType.VOICE, ContentType.AUDIO,
    ContentType.VIDEO, ContentType.VIDEO_NOTE, ContentType.STICKER, ContentType.STORY,
    ContentType.LOCATION, ContentType.VENUE, ContentType.DICE, ContentType.POLL, ContentType.GAME,
    ContentType.CHECKLIST, ContentType.PAID_MEDIA, ContentType.RICH_MESSAGE, ContentType.UNKNOWN,
}  # fmt: skip


def build_dispatcher(context: Context) -> Dispatcher:
    features = context.features
    # Dialogues are kept with the account, in the same transaction, so aiogram's FSM is not used.
    dispatcher = Dispatcher(disable_fsm=True)
    dispatcher.update.outer_middleware(partial(_provide_exchange, context))
    any_command = filters.Command(re.compile(""))
    known_command = any_command, partial(_read_typed_target, features.commands)

    # The first handler that fits takes an update. There is no further router, since each would
    # pass every update through its middleware anew.
    messages = dispatcher.message
    messages.register(_in_group, _is_public, *known_command)
    for written in (messages, dispatcher.edited_message):
        written.register(_ignore, _is_not_personal)
        written.register(_command, *known_command, _is_no_document)
        written.register(_free_text, _is_free_text)
    messages.register(_contact, _is_contact)
    for kind in features.uploads:
        messages.register(partial(_upload, kind), partial(_read_upload, kind))
    for written in (messages, dispatcher.edited_message):
        written.register(_unknown_command, any_command)
    messages.register(_unreadable, _is_unreadable)

    taps = dispatcher.callback_query
    taps.filter(_read_tap)
    taps.register(_choice_tapped, _is_choice)
    taps.register(_command_tapped, partial(_read_target, features.commands))
    taps.register(_stale_button)

    for feature in features:
        for handle_query in feature.inline_handlers:
            dispatcher.inline_query.register(partial(_inline, handle_query))
    return dispatcher


async def _provide_exchange(
    context: Context,
    handler: Callable[[TelegramObject, dict[str, Any]], Awaitable[Any]],
    update: TelegramObject,
    data: dict[str, Any],
) -> Any:
    is_edit = isinstance(update, Update) and update.edited_message is not None
    exchange = Exchange(context, data["bot"], data["job"], is_edit)
    return await handler(update, data | {"exchange": exchange})


# Filters. One that returns a dict hands its entries to the handler.


async def _is_not_personal(message: Message, bot: Bot) -> bool:
    # An answer from inline mode arrives as the user's message, but is not what they say.
    is_our_own = message.via_bot and message.via_bot.id == bot.id
    return bool(message.chat.type != ChatType.PRIVATE or not message.from_user or is_our_own)


async def _is_public(message: Message) -> bool:
    return message.chat.type != ChatType.PRIVATE


async def _is_contact(message: Message) -> bool:
    return message.contact is not None


async def _is_free_text(message: Message) -> bool:
    return message.text is not None and not message.text.startswith("/")


async def _is_no_document(message: Message) -> bool:
    return not message.document


async def _is_unreadable(message: Message) -> bool:
    return message.content_type in _UNREADABLE


async def _read_upload(kind: UploadKind, message: Message) -> dict[str, Upload] | bool:
    # Telegram lists a photo's sizes from the smallest to the largest.
    photo = message.photo[-1] if message.photo else None
    if not (file := message.document if kind is UploadKind.DOCUMENT else photo):
        return False
    size, caption = file.file_size or 0, message.caption or ""
    return {"upload": Upload(file.file_id, size, message.media_group_id, caption)}


async def _read_typed_target(
    commands: dict[str, Command], _: Message, command: CommandObject
) -> dict[str, Command] | bool:
    target = commands.get(command.command.casefold())
    return {"target": target} if target else False


async def _read_tap(query: CallbackQuery) -> dict[str, Tap | None]:
    return {"tap": Tap.unpack(query.data)}


async def _is_choice(_: CallbackQuery, tap: Tap | None) -> bool:
    return tap is not None and tap.kind is TapKind.CHOICE


async def _read_target(
    commands: dict[str, Command], _: CallbackQuery, tap: Tap | None
) -> dict[str, Command] | bool:
    target = commands.get(tap.content.partition(" ")[0]) if tap else None
    return {"target": target} if target else False


# Handlers. Each names what is to be done, and the exchange does it in a transaction.


async def _written(message: Message, exchange: Exchange, action: Action) -> None:
    """Act on a text, whether it is new or has been edited."""
    step = conversation.edited if exchange.is_edit else conversation.written
    text = message.text or message.caption or ""
    await exchange.on_message(message, lambda turn: step(turn, text, action))


async def _command(
    message: Message, target: Command, command: CommandObject, exchange: Exchange
) -> None:
    action: Action = partial(
        conversation.typed_command, command=target, arguments=command.args or ""
    )
    if exchange.is_edit and not target.by_edit:
        action = conversation.refuse_edit
    await _written(message, exchange, action)


async def _unknown_command(message: Message, command: CommandObject, exchange: Exchange) -> None:
    name = command.command.lower()
    await _written(message, exchange, lambda turn: conversation.unknown_command(turn, name))


async def _free_text(message: Message, exchange: Exchange) -> None:
    respond = free_text.respond_to_edit if exchange.is_edit else each_sentence.respond
    await _written(message, exchange, partial(respond, text=message.text or ""))


async def _contact(message: Message, exchange: Exchange) -> None:
    """Take a shared contact as its number, typed."""
    assert message.contact
    number = message.contact.phone_number
    # Telegram leaves out the plus of its own users' numbers.
    if message.contact.user_id and not number.startswith(("+", "0")):
        number = f"+{number}"
    await exchange.on_message(message, partial(free_text.respond_to_message, text=number))


async def _upload(kind: UploadKind, message: Message, upload: Upload, exchange: Exchange) -> None:
    await exchange.on_message(message, lambda turn: sims.receive(turn, kind, upload))


async def _unreadable(message: Message, exchange: Exchange) -> None:
    await exchange.on_message(message, lambda turn: turn.say("general.not_text"))


async def _command_tapped(
    query: CallbackQuery, target: Command, tap: Tap, exchange: Exchange
) -> None:
    await exchange.on_tap(query, lambda turn: conversation.tapped_command(turn, target, tap))


async def _choice_tapped(query: CallbackQuery, tap: Tap, exchange: Exchange) -> None:
    await exchange.on_tap(query, lambda turn: conversation.tapped_choice(turn, tap), clears=True)


async def _stale_button(query: CallbackQuery, exchange: Exchange) -> None:
    def refuse(_: Turn) -> None:
        raise conversation.StaleButton

    await exchange.on_tap(query, refuse)


async def _inline(handle: InlineHandler, query: InlineQuery, exchange: Exchange) -> None:
    await exchange.on_inline(query, handle)


async def _ignore(_: Message) -> None:
    """Take a message that no user wrote to the bot, so that no later handler sees it."""


async def _in_group(message: Message, exchange: Exchange) -> None:
    await exchange.in_group(message)
