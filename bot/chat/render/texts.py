"""Renders the templates. Every word that a user reads is in one of them."""

import html
import re
from ast import literal_eval
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import BuiltinMethodType
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2.ext import Extension
from jinja2.runtime import Context, Macro

from bot.chat.render import figures
from bot.chat.render.formats import Formats
from engine.money import EURO
from engine.times import NEVER

LANGUAGES = ("de", "en")
_PACKAGE = Path(__file__).parents[2]
# A wheel carries the templates inside the package; a checkout has them at its top.
TEMPLATES = next(p for p in (_PACKAGE / "bundled", _PACKAGE.parent / "templates") if p.is_dir())
# Telegram counts 4096 UTF-16 units; this leaves room for characters that take two.
_MESSAGE_UNITS_MAX = 4000
_JINJAS_OWN = {"_loop_vars", "_block_vars"}  # keywords that Jinja adds to a call
_TAG = re.compile(r"<[^>]*>")
_BLANK_LINES = re.compile(r"\n{3,}")


def language_of(code: str | None) -> str:
    return "de" if (code or "").lower().startswith("de") else "en"


class Continuation(Extension):
    """Lets a long line of a template go on in the next one, after a backslash at its end."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return re.sub(r"\\\n *", "", source)


class _DirectCalls(Context):
    """Calls a macro or a built-in method at once. Jinja's look at it costs more than most calls."""

    def call(self, function: Any, /, *args: Any, **kwargs: Any) -> Any:
        if type(function) in (Macro, BuiltinMethodType) and kwargs.keys() <= _JINJAS_OWN:
            return function(*args)
        return super().call(function, *args, **kwargs)


class Texts:
    """The templates of one language."""

    def __init__(self, language: str) -> None:
        self.formats = Formats(language)
        self._folder = TEMPLATES / language
        self._tables: dict[tuple[str, str], dict[str, str]] = {}
        self._environment = Environment(
            loader=FileSystemLoader(self._folder),
            extensions=[Continuation],
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
        )
        self._environment.context_class = _DirectCalls
        self._environment.filters |= self.formats.filters() | figures.FILTERS
        self._environment.globals["NEVER"] = NEVER
        self._environment.globals["EURO"] = EURO
        self._exports: dict[str, Any] = {}

    def export(self, name: str) -> Any:
        """A macro or table, as "file.name"."""
        if name not in self._exports:
            file, _, export = name.partition(".")
            self._exports[name] = getattr(
                self._environment.get_template(f"{file}.j2").module, export
            )
        return self._exports[name]

    def render(self, name: str, /, **values: Any) -> str:
        """Telegram's HTML."""
        return _BLANK_LINES.sub("\n\n", str(self.export(name)(**values))).strip()

    def plain(self, name: str, /, **values: Any) -> str:
        return plain(self.render(name, **values))

    def label(self, name: str) -> str:
        """Plain words for a button or a chart, as "file.key": an entry of that file's LABELS."""
        file, _, key = name.partition(".")
        return self.table(file, "LABELS")[key]

    def table(self, file: str, name: str) -> dict[str, str]:
        """A file's MENU or LABELS, which hold plain strings only.

        They are read without compiling the file, since the menu needs every feature's at the start.
        """
        if (file, name) not in self._tables:
            source = (self._folder / f"{file}.j2").read_text("utf-8")
            found = re.search(rf"{{% set {name} = (.*?) %}}", source, re.DOTALL)
            self._tables[file, name] = literal_eval(found[1]) if found else {}
        return self._tables[file, name]


@cache
def texts_for(language: str) -> Texts:
    return Texts(language)


def plain(text: str) -> str:
    return html.unescape(_TAG.sub("", text))


def _units(text: str) -> int:
    return len(text.encode("utf-16-le", "replace")) // 2


def split_message(text: str) -> Iterator[str]:
    """Between lines, since no tag in the templates spans two."""
    if len(text) * 2 <= _MESSAGE_UNITS_MAX:
        yield text
        return
    part = ""
    for line in text.split("\n"):
        if _units(line) > _MESSAGE_UNITS_MAX:
            line = html.escape(plain(line)[:600]) + "…"
        if part.strip() and _units(part) + _units(line) >= _MESSAGE_UNITS_MAX:
            yield part.strip()
            part = ""
        part += line + "\n"
    yield part.strip()
