"""A strict Bot API on loopback, and the users who talk to the bot through it.

async with Telegram() as telegram:
    telegram.push(telegram.message(7, "/start"))   # or: await runtime.feed(...)
    [reply] = await telegram.replies(7)
    telegram.push(telegram.press(7, "Prepaid"))
"""

import asyncio
import itertools
import json
import time
from collections import defaultdict, deque
from contextlib import suppress
from dataclasses import dataclass

import aiohttp
from aiohttp import web

from tests.support import telegram_rules as rules
from tests.support.telegram_rules import Refusal, require

TOKEN = "4242:loopback-only-Token_0123456789abcdef"
BOT = {"id": 4242, "is_bot": True, "first_name": "tarifbot", "username": "tarif_test_bot"}
FAILURES = {
    400: "Bad Request: chat not found",
    401: "Unauthorized",
    403: "Forbidden: bot was blocked by the user",
    409: "Conflict: terminated by other getUpdates request",
    429: "Too Many Requests: retry later",
}


@dataclass
class Sent:
    """A message or an edit that was accepted. `text` is what the user sees."""

    method: str
    chat_id: int
    message_id: int
    text: str
    buttons: list
    payload: dict
    file: tuple | None
    at: float

    @property
    def labels(self):
        return [button["text"] for button in self.buttons]


class Telegram:
    def __init__(self, clock=lambda: int(time.time())):
        self.clock = clock
        self.url = None
        self.sent = []
        self.chats = defaultdict(list)  # the same, by chat id
        self.answers = []  # payloads of answerCallbackQuery and answerInlineQuery
        self.actions = []  # payloads of sendChatAction
        self.rejected = []  # (method, description) of each call refused for its content
        self.calls = []  # (method, monotonic time) of every call
        self.commands = {}  # by (language code, chat id)
        self.webhook = None
        self.blocked = set()
        self.unconfirmed = deque()
        self.unanswered = set()  # ids of callback and inline queries
        self._shown = defaultdict(dict)
        self._read = defaultdict(int)
        self._topics = defaultdict(set)  # of each chat that has written to the bot
        self._files = {}
        self._faults = []
        self._ids = itertools.count(1)
        self._poll = None
        self._changed = asyncio.Event()

    async def __aenter__(self):
        app = web.Application(client_max_size=50 * 2**20)
        app.router.add_route("*", "/bot{token}/{method}", self._serve_call)
        app.router.add_get("/file/bot{token}/documents/{id}", self._serve_file)
        self._runner = web.AppRunner(
            app, access_log=None, shutdown_timeout=0.1, handler_cancellation=True
        )
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        self._client = aiohttp.ClientSession()
        return self

    async def __aexit__(self, *_):
        await self._client.close()
        await self._runner.cleanup()

    # What users do. Each of these builds an update, to `push`, `post` or feed to a runtime.

    def message(
        self, user_id, text=None, *, language="de", date=None, chat_id=None, topic=None, **fields
    ):
        """Other fields are Telegram's own, such as via_bot=BOT, location, dice or contact."""
        self._topics[chat_id or user_id].add(topic or fields.get("message_thread_id"))
        if topic:
            fields |= {"message_thread_id": topic, "is_topic_message": True}
        chat = {"id": chat_id or user_id, "type": "group" if chat_id else "private"}
        message = {"message_id": next(self._ids), "date": date or self.clock(), "chat": chat}
        message |= {"from": _user(user_id, language), **fields}
        if text is not None:
            message["text"] = text
            if text.startswith("/"):
                length = rules.units(text.split()[0])
                message["entities"] = [{"type": "bot_command", "offset": 0, "length": length}]
        return self._update(message=message)

    def document(self, user_id, name, content, **options):
        file_id = f"file{next(self._ids)}"
        self._files[file_id] = content
        document = {"file_id": file_id, "file_unique_id": file_id, "file_name": name}
        return self.message(user_id, document=document | {"file_size": len(content)}, **options)

    def photo(self, user_id, content, **options):
        """Telegram offers a photo in several sizes. The largest, which is last, has the content."""
        sizes = []
        for pixels, data in ((90, content[:64]), (1280, content)):
            file_id = f"photo{next(self._ids)}"
            self._files[file_id] = data
            size = {"file_id": file_id, "file_unique_id": file_id, "file_size": len(data)}
            sizes.append(size | {"width": pixels * 9 // 16, "height": pixels})
        return self.message(user_id, photo=sizes, **options)

    def edit(self, update, text):
        message = update.get("message") or update["edited_message"]
        return self._update(edited_message=message | {"text": text, "edit_date": self.clock()})

    def press(self, user_id, label, *, on=None, language="de"):
        """Press a button by its label or part of it: on `on`, or else the newest that shows it."""
        for sent in [on] if on else reversed(self._shown[user_id].values()):
            found = [each for each in sent.buttons if label == each["text"]]
            found += [each for each in sent.buttons if label in each["text"]]
            if found:
                data = found[0]["callback_data"]
                return self.callback(user_id, data, on=sent, language=language)
        raise AssertionError(f"no button {label!r} in {self.chats[user_id][-1:]}")

    def callback(self, user_id, data, *, on=None, language="de"):
        query = self._query(user_id, language) | {"chat_instance": "1", "data": data}
        if on:
            query["message"] = self._describe(on)
        return self._update(callback_query=query)

    def inline(self, user_id, text, *, language="de"):
        query = self._query(user_id, language) | {"query": text, "offset": ""}
        return self._update(inline_query=query)

    def block(self, user_id, blocked=True):
        (self.blocked.add if blocked else self.blocked.discard)(user_id)
        states = [
            {"status": "member", "user": BOT},
            {"status": "kicked", "user": BOT, "until_date": 0},
        ]
        change = {"chat": {"id": user_id, "type": "private"}, "from": _user(user_id, "de")}
        change |= {"old_chat_member": states[not blocked], "new_chat_member": states[blocked]}
        return self._update(my_chat_member=change | {"date": self.clock()})

    # Delivering, failing and waiting.

    def push(self, update):
        """Offer an update to getUpdates, under a new update id if it was offered before."""
        self.unconfirmed.append(update | {"update_id": next(self._ids)})
        self._announce()
        return update

    async def post(self, update, url=None, secret=None):
        """Call the webhook once. Returns the status, or None if nobody answered."""
        secret = self.webhook["secret_token"] if secret is None else secret
        headers = {"X-Telegram-Bot-Api-Secret-Token": secret} if secret else {}
        with suppress(aiohttp.ClientError):
            url = url or self.webhook["url"]
            async with self._client.post(url, json=update, headers=headers) as response:
                return response.status

    def fail(self, method, status, *, times=1, chat_id=None, retry_after=1):
        refusal = (status, FAILURES.get(status, "Bad Gateway"), status == 429 and retry_after)
        self._faults += [(method, chat_id, refusal)] * times

    def take(self, chat_id):
        """What the chat has received since the last `take` or `replies`."""
        start, self._read[chat_id] = self._read[chat_id], len(self.chats[chat_id])
        return self.chats[chat_id][start:]

    async def replies(self, chat_id, count=1, seconds=60):
        await self.until(lambda: len(self.chats[chat_id]) >= self._read[chat_id] + count, seconds)
        return self.take(chat_id)

    async def until(self, condition, seconds=60):
        """Wait for a condition, which is checked again after each call of the API."""
        try:
            async with asyncio.timeout(seconds):
                while not condition():
                    await self._changed.wait()
        except TimeoutError:
            raise AssertionError(f"waited in vain; rejected: {self.rejected}") from None

    # The server.

    async def _serve_call(self, request):
        method = request.match_info["method"]
        self.calls.append((method, time.monotonic()))
        payload, file = await _read(request)
        try:
            if request.match_info["token"] != TOKEN:
                raise Refusal(401, FAILURES[401])
            self._inject(method, payload.get("chat_id"))
            if method == "getUpdates":
                result = await self._get_updates(payload)
            else:
                result = self._answer(method, payload, file)
            return web.json_response({"ok": True, "result": result})
        except Refusal as refusal:
            body = {"ok": False, "error_code": refusal.status, "description": refusal.description}
            if refusal.retry_after:
                body["parameters"] = {"retry_after": refusal.retry_after}
            return web.json_response(body, status=refusal.status)
        finally:
            self._announce()

    async def _serve_file(self, request):
        content = self._files.get(request.match_info["id"])
        if request.match_info["token"] != TOKEN or content is None:
            raise web.HTTPNotFound
        try:
            self._inject("file", None)
        except Refusal as refusal:
            return web.Response(status=refusal.status)
        return web.Response(body=content)

    def _inject(self, method, chat_id):
        for fault in self._faults:
            if fault[0] == method and fault[1] in (None, chat_id):
                self._faults.remove(fault)
                raise Refusal(*fault[2])

    async def _get_updates(self, payload):
        if self.webhook:
            raise Refusal(409, "Conflict: can't use getUpdates method while webhook is active")
        while self.unconfirmed and self.unconfirmed[0]["update_id"] < payload.get("offset", 0):
            self.unconfirmed.popleft()
        self._poll = mine = object()
        self._announce()
        with suppress(TimeoutError):
            async with asyncio.timeout(payload.get("timeout", 0)):
                while not self.unconfirmed and self._poll is mine:
                    await self._changed.wait()
        if self._poll is not mine:
            raise Refusal(409, FAILURES[409])
        return list(itertools.islice(self.unconfirmed, payload.get("limit", 100)))

    def _answer(self, method, payload, file):
        try:
            if method.startswith(("send", "edit")) and method != "sendChatAction":
                return self._describe(self._show(method, payload, file))
            return self._manage(method, payload)
        except Refusal as refusal:
            unknown_admin = method == "setMyCommands" and "chat not found" in refusal.description
            if not (
                refusal.status == 403 or unknown_admin or "not modified" in refusal.description
            ):
                self.rejected.append((method, refusal.description))
            raise

    def _manage(self, method, payload):
        match method:
            case "getMe":
                return BOT
            case "sendChatAction":
                self.actions.append(payload)
            case "getFile":
                file_id = payload["file_id"]
                require(file_id in self._files, "invalid file_id")
                size = len(self._files[file_id])
                require(size <= 20 * 2**20, "file is too big")
                return {
                    "file_id": file_id,
                    "file_unique_id": file_id,
                    "file_size": size,
                    "file_path": f"documents/{file_id}",
                }
            case "setMyCommands":
                rules.check_commands(payload["commands"])
                key = payload.get("language_code"), payload.get("scope", {}).get("chat_id")
                require(key[1] is None or self._topics[key[1]], "chat not found")
                self.commands[key] = payload["commands"]
            case "setWebhook":
                self.webhook = payload
            case "getWebhookInfo":
                url = (self.webhook or {}).get("url", "")
                return {"url": url, "has_custom_certificate": False, "pending_update_count": 0}
            case "deleteWebhook":
                self.webhook = None
            case "answerCallbackQuery" | "answerInlineQuery":
                require(rules.units(payload.get("text") or "") <= 200, "MESSAGE_TOO_LONG")
                rules.check_inline_results(payload.get("results", []))
                query_id = payload.get("callback_query_id") or payload.get("inline_query_id")
                require(query_id in self.unanswered, "query is too old or query ID is invalid")
                self.unanswered.remove(query_id)
                self.answers.append(payload)
            case _:
                raise Refusal(404, "Not Found")
        return True

    def _show(self, method, payload, file):
        chat_id, mode = payload.get("chat_id"), payload.get("parse_mode")
        require(isinstance(chat_id, int) and abs(chat_id) < 2**52, "chat not found")
        if chat_id in self.blocked:
            raise Refusal(403, FAILURES[403])
        topic = payload.get("message_thread_id")
        require(topic is None or topic in self._topics[chat_id], "message thread not found")
        buttons = rules.buttons(payload.get("reply_markup"))
        old = self._shown[chat_id].get(payload.get("message_id"))
        require(old or method.startswith("send"), "message to edit not found")
        if method in ("sendPhoto", "sendDocument"):
            require(file and file[1], "file must be non-empty")
            picture = file[1].startswith((b"\x89PNG", b"\xff\xd8")) and len(file[1]) <= 10 * 2**20
            require(picture or method == "sendDocument", "IMAGE_PROCESS_FAILED")
            text = rules.caption_text(payload.get("caption"), mode)
        elif method == "editMessageReplyMarkup":
            text, file = old.text, old.file
        else:
            require(not (old and old.file), "there is no text in the message to edit")
            text = rules.message_text(payload.get("text"), mode)
        require(not old or (old.text, old.buttons) != (text, buttons), "message is not modified")
        message_id = old.message_id if old else next(self._ids)
        sent = Sent(method, chat_id, message_id, text, buttons, payload, file, time.monotonic())
        self._shown[chat_id][message_id] = sent
        self.sent.append(sent)
        self.chats[chat_id].append(sent)
        return sent

    def _describe(self, sent):
        chat = {"id": sent.chat_id, "type": "private" if sent.chat_id > 0 else "group"}
        message = {"message_id": sent.message_id, "date": self.clock(), "chat": chat, "from": BOT}
        if topic := sent.payload.get("message_thread_id"):
            message |= {"message_thread_id": topic, "is_topic_message": True}
        if sent.buttons:
            message["reply_markup"] = sent.payload["reply_markup"]
        return message | {"caption" if sent.file else "text": sent.text}

    def _update(self, **event):
        return {"update_id": next(self._ids), **event}

    def _query(self, user_id, language):
        query_id = str(next(self._ids))
        self.unanswered.add(query_id)
        return {"id": query_id, "from": _user(user_id, language)}

    def _announce(self):
        self._changed.set()
        self._changed = asyncio.Event()


def _user(user_id, language):
    user = {"id": user_id, "is_bot": False, "first_name": "Erika"}
    return user | {"language_code": language} if language else user


async def _read(request):
    if request.content_type == "application/json":
        return await request.json(), None
    payload, file = {}, None
    for name, value in (await request.post()).items():
        if isinstance(value, web.FileField):
            with value.file:
                file = (value.filename, value.file.read())
            continue
        payload[name] = value
        if name not in ("text", "caption") and not name.endswith("query_id"):
            with suppress(ValueError):
                payload[name] = json.loads(value)
    return payload, file
