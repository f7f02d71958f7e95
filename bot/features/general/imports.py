"""A file or picture sent to the bot: questions, a preview, and on one tap the import.

The file is fetched from Telegram anew for each step, so its texts and names are never stored.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.feature import Feature, HelpPage, Upload, UploadKind
from bot.chat.render.texts import texts_for
from bot.chat.replies import Document
from bot.chat.turn import Turn, Unclear
from bot.job import DownloadError, Job, WorkLimits, Workspace, WorkStopped
from bot.services.imports import importing, pictures
from bot.services.imports.importing import AccountFullError
from bot.services.imports.preview import Preview, preview_of
from bot.services.ledger import erasing
from bot.services.ledger.sim import Sim
from bot.words import read_country
from engine.readers.choices import MIXED, NONE, Choices
from engine.readers.errors import NoUsageTable, UsageError
from engine.readers.errors import Question as FileQuestion
from engine.readers.reader import BYTES_MAX

T = TypeVar("T")

feature = Feature("imports", HelpPage.DATA)
_SLOW_BYTES = 1_000_000
_PROGRESS_EVERY = 100 * erasing.CHUNK
# For reading the largest file allowed, and replaying the account with it.
_LIMITS = WorkLimits(memory_mb=2000, seconds=600)
_OPTIONS_MAX = 24
_WAITING_MAX = 10
_OFFER_CAPTION = re.compile(
    r"(?i)compare|vergleich|angebot|\boffer|besser|better|günstiger|cheaper"
)
_DIRECTIONS = {"incoming": "in", "mixed": MIXED}
_DIFFERENCES_IN_MESSAGE = 8


@dataclass(frozen=True)
class _Import:
    """A file on its way in, and what the user has said about it so far."""

    file: str
    size: int
    answers: tuple[tuple[str, str], ...] = ()
    group: str | None = None
    # What the open question asks for.
    key: str = ""
    caption: str = ""

    def choices(self) -> Choices:
        choices = Choices()
        for key, value in self.answers:
            choices = choices.answered(key, value)
        return choices


_CHOICE = Question("import.choice", _Import)
_CONFIRM = Question("import.confirm", _Import, yes="import", no="discard")
# The ids and sizes of files that wait for their turn.
_WAITING = Memory("files", list[tuple[str, int]])


@feature.command("import")
def explain(turn: Turn, _: str) -> None:
    turn.say("imports.how_to_import")


@feature.upload(UploadKind.DOCUMENT)
@feature.upload(UploadKind.PHOTO)
def receive(turn: Turn, upload: Upload) -> None:
    """Start an import. Only one question can be open, so files sent together take turns."""
    if upload.group and upload.group == _group_in_question(turn):
        waiting = [*(turn.dialogue.recall(_WAITING) or []), (upload.file_id, upload.size)]
        turn.dialogue.keep(_WAITING, waiting[-_WAITING_MAX:])
        raise turn.stop("imports.waits", _next_button(turn))
    if upload.size > BYTES_MAX:
        raise turn.stop("imports.too_large", limit=BYTES_MAX // 1024**2)
    area_code = turn.person.preferences.area_code
    answers = (("area_code", area_code),) if area_code else ()
    _preview(
        turn, _Import(upload.file_id, upload.size, answers, upload.group, caption=upload.caption)
    )


def _group_in_question(turn: Turn) -> str | None:
    pending = turn.dialogue.about(_CHOICE) or turn.dialogue.about(_CONFIRM)
    asked = turn.dialogue.question
    return pending.group if pending and asked and any(asked.choices) else None


def _next_button(turn: Turn) -> list[Button]:
    waiting = turn.dialogue.recall(_WAITING)
    return [turn.button("imports.next_file", "import.next", once=True)] if waiting else []


@feature.command("import.next")
def _next(turn: Turn, _: str) -> None:
    if not (waiting := turn.dialogue.recall(_WAITING)):
        return explain(turn, "")
    turn.dialogue.keep(_WAITING, waiting[1:])
    return receive(turn, Upload(*waiting[0]))


def _attempt(
    sim: Sim, work: Callable[[Sim, bytes, Choices], T], data: bytes, choices: Choices
) -> T | UsageError | AccountFullError:
    """Errors come back as values, to be answered inside the turn."""
    try:
        return work(sim, data, choices)
    except (UsageError, AccountFullError) as error:
        return error


def _download(turn: Turn, upload: _Import) -> bytes:
    async def download(job: Job) -> bytes | None:
        if upload.size > _SLOW_BYTES:
            await job.write(partial(turn.send_note, turn.texts.render("imports.reading")))
        with suppress(DownloadError):
            return await job.download(upload.file, BYTES_MAX)
        return None

    if (data := turn.sim.await_or_restart(f"download {upload.file}", download)) is None:
        raise turn.stop("imports.download_failed", limit=BYTES_MAX // 1024**2)
    return data


def _show_picture(turn: Turn, upload: _Import, data: bytes) -> None:
    if not pictures.can_read_pictures():
        raise turn.stop("imports.no_pictures", _next_button(turn))

    async def recognise(job: Job) -> list[list[str]] | UsageError | WorkStopped:
        await job.write(partial(turn.send_note, turn.texts.render("imports.reading_picture")))
        try:
            return await job.compute_within(pictures.LIMITS, pictures.picture_lines, data)
        except (UsageError, WorkStopped) as error:
            return error

    lines = turn.sim.await_or_restart(f"recognise {upload.file}", recognise)
    if isinstance(lines, WorkStopped):
        raise turn.stop("imports.too_demanding", _next_button(turn))
    if isinstance(lines, UsageError):
        raise turn.stop("imports.unreadable", _next_button(turn), error=lines)
    _pass_on(turn, upload, "screen.read", "\n".join("  ".join(line) for line in lines))


def _pass_on(turn: Turn, upload: _Import, command: str, text: str) -> None:
    """Hands over the text of a file that holds no usage. Its caption may call it an offer."""
    if buttons := _next_button(turn):
        turn.say("imports.more_files", buttons)
    turn.hand_over("sheet.compare" if _OFFER_CAPTION.search(upload.caption) else command, text)


def _read(turn: Turn, upload: _Import, work: Callable[[Sim, bytes, Choices], T]) -> T | None:
    """None if a question had to be asked first, or the file holds something else than usage."""
    if pictures.is_picture(data := _download(turn, upload)):
        _show_picture(turn, upload, data)
        return None
    result: T | UsageError | AccountFullError | WorkStopped
    result = turn.sim.compute_or_restart_within(_LIMITS, _attempt, work, data, upload.choices())
    if isinstance(result, WorkStopped):
        raise turn.stop("imports.too_demanding", _next_button(turn))
    if isinstance(result, NoUsageTable):
        _pass_on(turn, upload, "sheet.read", result.text)
        return None
    if isinstance(result, FileQuestion):
        _ask(turn, upload, result)
        return None
    if isinstance(result, UsageError):
        raise turn.stop("imports.unreadable", _next_button(turn), error=result)
    if isinstance(result, AccountFullError):
        raise turn.stop("imports.account_full", limit=importing.FACTS_PER_USER_MAX)
    return result


def _ask(turn: Turn, upload: _Import, question: FileQuestion) -> None:
    key = question.key
    values = question.options[:_OPTIONS_MAX] or ((NONE,) if key != "encoding" else ())
    labels = (turn.texts.plain("file_problems.answer", key=key, value=value) for value in values)
    buttons = [
        Choice(label[:60] or "–", value) for label, value in zip(labels, values, strict=True)
    ]
    text = turn.texts.render("file_problems.problem", error=question)
    turn.ask(_CHOICE, replace(upload, key=key), text, buttons, typed=not question.options)


@feature.answer(_CHOICE)
def _answered(turn: Turn, value: str, upload: _Import) -> None:
    key = upload.key
    if key == "roaming_country" and value != NONE:
        value = read_country(value) or value
    upload = replace(upload, answers=(*upload.answers, (key, value)))
    try:
        choices = upload.choices()
    except UsageError:
        raise Unclear from None
    if key == "area_code" and choices.area_code != NONE:
        turn.person.preferences.area_code = choices.area_code
    _preview(turn, upload)


def _preview(turn: Turn, upload: _Import) -> None:
    if not (preview := _read(turn, upload, preview_of)):
        return None
    asked = {question.key: question for question in preview.file.open_questions}
    # The preview itself asks this one, so that the usual answer takes one tap.
    asks_direction = bool(asked.pop("direction", None))
    if asked:
        return _ask(turn, upload, next(iter(asked.values())))
    _attach_differences(turn, preview)
    objection = preview.bill and preview.bill.objection
    text = turn.texts.render(
        "imports.preview",
        preview=preview,
        account=turn.sim.account,
        shown=_DIFFERENCES_IN_MESSAGE,
        asks_direction=asks_direction,
        german_letter=objection and texts_for("de").plain("imports.letter", objection=objection),
    )
    buttons: list[Button] = []
    if preview.new or preview.corrected:
        others = ("incoming", "mixed") if asks_direction else ()
        buttons = [turn.choice(f"imports.{name}") for name in ("import", *others, "discard")]
    return turn.ask(_CONFIRM, upload, text, buttons or _next_button(turn), typed=False)


def _attach_differences(turn: Turn, preview: Preview) -> None:
    if preview.bill and preview.bill.count > _DIFFERENCES_IN_MESSAGE:
        listed = preview.bill.differences
        text = turn.texts.plain(
            "imports.differences", differences=listed, file=preview.file, account=turn.sim.account
        )
        turn.attach(Document("tarifbot-check.txt", text.encode("utf-8-sig")))


@feature.answer(_CONFIRM)
def _confirmed(turn: Turn, value: str, upload: _Import) -> None:
    if value in _DIRECTIONS:
        return _answered(turn, _DIRECTIONS[value], replace(upload, key="direction"))
    if value != "import":
        raise turn.stop("general.nothing_changed", _next_button(turn))
    if not (prepared := _read(turn, upload, importing.prepare)):
        return None
    if not prepared.size:
        raise turn.stop("general.nothing_changed")

    async def progress(workspace: Workspace, done: int) -> None:
        if done % _PROGRESS_EVERY == 0 and done < prepared.size:
            text = turn.texts.render("imports.progress", done=done, total=prepared.size)
            await workspace.write(partial(turn.send_note, text))

    importing.store(turn.sim, prepared, progress)
    turn.changed()
    buttons = [*_next_button(turn), turn.button("advice.advise", "advise"), turn.undo_button()]
    return turn.say("imports.imported", buttons, count=prepared.size, account=turn.sim.account)
