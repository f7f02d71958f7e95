"""Logs as JSON lines, without secrets, phone numbers or what users wrote."""

import json
import logging
import re
import traceback
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import urlsplit

from bot.settings import Settings

_HIDDEN = "[hidden]"
_PRIVATE = re.compile(
    r"""
    \d{3,}(?::|%3A)[\w-]{20,}           # a bot token
    | (?<=://)[^\s"']+                  # an address, which can hold a password or a key
    | \+?\d(?:[ /()-]{0,2}\d){5,}       # a phone number or a user id
    """,
    re.VERBOSE,
)
_OURS = ("bot", "engine")
_CAUSES_MAX = 5


class JsonFormatter(logging.Formatter):
    """Libraries and exceptions quote the values they were given, so those are never written."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        secrets = [settings.token, settings.webhook_secret, _password(settings.database_url)]
        self._secrets = [secret for secret in secrets if secret]

    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": self._redact(_message(record)),
        }
        if record.exc_info and record.exc_info[1]:
            entry["errors"] = _chain(record.exc_info[1])
        return json.dumps(entry)

    def _redact(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, _HIDDEN)
        return _PRIVATE.sub(_HIDDEN, text)


def configure(settings: Settings, level: int = logging.INFO) -> None:
    """Log to standard error. Libraries report warnings only."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter(settings))
    logging.basicConfig(level=max(level, logging.WARNING), handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(level)
    logging.captureWarnings(True)
    # Or a record that cannot be formatted would be printed with its arguments.
    logging.raiseExceptions = False


def _message(record: logging.LogRecord) -> str:
    if record.name == "py.warnings":
        return record.getMessage().partition("Warning: ")[0].partition("\n")[0] + "Warning"
    if not _is_ours(record.name):
        return str(record.msg).partition("\n")[0]
    if not record.args or not isinstance(record.args, tuple):
        return record.getMessage()
    return str(record.msg) % tuple(map(_without_foreign_text, record.args))


def _without_foreign_text(argument: object) -> object:
    if isinstance(argument, BaseException) and not _is_ours(type(argument).__module__):
        return type(argument).__name__
    return argument


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in _OURS


def _chain(error: BaseException | None) -> list[dict[str, object]]:
    """The type and the stack of an exception and of its causes."""
    chain: list[dict[str, object]] = []
    while error is not None and len(chain) < _CAUSES_MAX:
        stack = [
            f"{'/'.join(Path(frame.f_code.co_filename).parts[-3:])}:{line} {frame.f_code.co_name}"
            for frame, line in traceback.walk_tb(error.__traceback__)
        ]
        chain.append({"type": type(error).__name__, "stack": stack})
        error = error.__cause__ or error.__context__
    return chain


def _password(url: str) -> str | None:
    try:
        return urlsplit(url).password
    except ValueError:
        return None
