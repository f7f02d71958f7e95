"""A file sent to the bot: questions, a preview, and on one tap the import.

The file is fetched from Telegram anew for each step, so its texts and names are never stored.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from bot.chat.buttons import Button, Pick
from bot.chat.feature import Feature
from bot.chat.turn import Turn, Unclear
from bot.job import DownloadError, Job, Workspace
from bot.services.imports import importing
from bot.services.imports.importing import AccountFullError, Preview
from bot.services.ledger import erasing
from bot.services.ledger.sim import Sim
from bot.store import outbox
from bot.words import read_country
from engine.readers.choices import NONE, Choices
from engine.readers.errors import Question, UsageError
from engine.readers.reader import BYTES_MAX

T = TypeVar("T")
Upload = dict[str, Any]

feature = Feature("imports")
_SLOW_BYTES = 1_000_000
_PROGRESS_EVERY = 100 * erasing.CHUNK
_OPTIONS_MAX = 24
_WAITING_MAX = 10
_DIFFERENCES_IN_MESSAGE = 8


@feature.command("import")
def explain(turn: Turn, _: str) -> None:
    turn.say("files.how_to_import")


def receive(turn: Turn, file_id: str, size: int, group: str | None) -> None:
    """Files sent together share a `group`. Only one question can be open, so they take turns."""
    dialog = turn.person.dialog
    question = dialog.get("question", {})
    if group and question.get("data", {}).get("group") == group and question["values"]:
        dialog["files"] = [*dialog.get("files", [])[1 - _WAITING_MAX :], [file_id, size]]
        raise turn.stop("files.waits", _next_button(turn))
    if size > BYTES_MAX:
        raise turn.stop("files.too_large", limit=BYTES_MAX // 1024**2)
    area_code = turn.person.preferences.area_code
    answers = [["area_code", area_code]] if area_code else []
    _preview(turn, {"file": file_id, "size": size, "answers": answers, "group": group})


def _next_button(turn: Turn) -> list[Button]:
    waiting = turn.person.dialog.get("files")
    return [turn.run("next_file", "import.next", once=True)] if waiting else []


@feature.command("import.next")
def _next(turn: Turn, _: str) -> None:
    if not (waiting := turn.person.dialog.get("files")):
        return explain(turn, "")
    file_id, size = waiting.pop(0)
    return receive(turn, file_id, size, None)


def _choices(upload: Upload) -> Choices:
    choices = Choices()
    for key, value in upload["answers"]:
        choices = choices.answered(key, value)
    return choices


async def _tell(workspace: Workspace, chat_id: int, text: str) -> None:
    payload = {"text": text, "parse_mode": "HTML", "disable_notification": True}
    await workspace.write(
        lambda connection: outbox.put(connection, chat_id, "sendMessage", payload)
    )


def _attempt(
    sim: Sim, work: Callable[[Sim, bytes, Choices], T], data: bytes, choices: Choices
) -> T | UsageError | AccountFullError:
    """Errors come back as values, to be answered inside the turn."""
    try:
        return work(sim, data, choices)
    except (UsageError, AccountFullError) as error:
        return error


def _read(turn: Turn, upload: Upload, work: Callable[[Sim, bytes, Choices], T]) -> T | None:
    """None if a question had to be asked first."""
    chat_id, reading = turn.person.chat_id, turn.texts.render("files.reading")

    async def download(job: Job) -> bytes | None:
        if upload["size"] > _SLOW_BYTES:
            await _tell(job, chat_id, reading)
        with suppress(DownloadError):
            return await job.download(upload["file"], BYTES_MAX)
        return None

    if (data := turn.sim.wait_for("download", download)) is None:
        raise turn.stop("files.download_failed", limit=BYTES_MAX // 1024**2)
    result = turn.sim.offload(_attempt, work, data, _choices(upload))
    if isinstance(result, Question):
        _ask(turn, upload, result)
        return None
    if isinstance(result, UsageError):
        raise turn.stop("files.unreadable", error=result)
    if isinstance(result, AccountFullError):
        raise turn.stop("files.account_full", limit=importing.FACTS_PER_USER_MAX)
    return result


def _ask(turn: Turn, upload: Upload, question: Question) -> None:
    key = question.key
    values = question.options[:_OPTIONS_MAX] or ((NONE,) if key != "encoding" else ())
    labels = (turn.texts.plain("file_problems.answer", key=key, value=value) for value in values)
    buttons = [Pick(label[:60] or "–", value) for label, value in zip(labels, values, strict=True)]
    text = turn.texts.render("file_problems.problem", error=question)
    turn.ask("import.choice", text, buttons, upload | {"key": key}, typed=not question.options)


@feature.answer("import.choice")
def _answered(turn: Turn, value: str, upload: Upload) -> None:
    key = upload["key"]
    if key == "roaming_country" and value != NONE:
        value = read_country(value) or value
    upload = upload | {"answers": [*upload["answers"], [key, value]]}
    try:
        choices = _choices(upload)
    except UsageError:
        raise Unclear from None
    if key == "area_code" and choices.area_code != NONE:
        turn.person.preferences.area_code = choices.area_code
    _preview(turn, upload)


def _preview(turn: Turn, upload: Upload) -> None:
    preview: Preview | None = _read(turn, upload, importing.preview)
    if not preview:
        return None
    if preview.reading.open_questions:
        return _ask(turn, upload, preview.reading.open_questions[0])
    account, differences = turn.sim.account, preview.differences or []
    if len(differences) > _DIFFERENCES_IN_MESSAGE:
        lines = turn.texts.plain("files.differences", differences=differences, account=account)
        turn.attach("sendDocument", "tarifbot-check.txt", lines.encode("utf-8-sig"))
    text = turn.texts.render(
        "files.preview", preview=preview, account=account, shown=_DIFFERENCES_IN_MESSAGE
    )
    buttons: list[Button] = [turn.pick("import"), turn.pick("discard")] if preview.new else []
    return turn.ask("import.confirm", text, buttons, upload, typed=False)


@feature.answer("import.confirm")
def _confirmed(turn: Turn, value: str, upload: Upload) -> None:
    if value != "import":
        raise turn.stop("general.nothing_changed", _next_button(turn))
    if not (prepared := _read(turn, upload, importing.prepare)):
        return
    if not prepared.size:
        raise turn.stop("general.nothing_changed")
    chat_id, texts = turn.person.chat_id, turn.texts

    async def progress(workspace: Workspace, done: int) -> None:
        if done % _PROGRESS_EVERY == 0 and done < prepared.size:
            text = texts.render("files.progress", done=done, total=prepared.size)
            await _tell(workspace, chat_id, text)

    importing.store(turn.sim, prepared, progress)
    turn.changed()
    buttons = [*_next_button(turn), turn.run("advise", "advise"), turn.undo_button()]
    turn.say("files.imported", buttons, count=prepared.size, account=turn.sim.account)
