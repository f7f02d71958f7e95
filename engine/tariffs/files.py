"""Finds tariff files, and parses one into its tables."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from engine.tariffs import schema
from engine.tariffs.problems import Place, TariffError, did_you_mean

Model = TypeVar("Model", bound=BaseModel)

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the files inside the package; a checkout has them at its top.
BUNDLED = next(p for p in (_PACKAGE / "bundled", _PACKAGE.parent / "tariffs") if p.is_dir())
# Networks, emergency calls and regulated prices, which every other list builds on.
BASE_FILE = "germany/tariff.toml"
MARKET_FILE = "market.csv"

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_folder(folder: Path | None = None) -> dict[str, str]:
    """The text of every tariff file and market table below `folder`, by relative name."""
    folder = folder or BUNDLED
    try:
        if folder.is_file():
            return decode_files({folder.name: folder.read_bytes()})
        paths = {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*.*"))}
        return decode_files({name: p.read_bytes() for name, p in paths.items() if is_read(name)})
    except OSError as error:
        raise TariffError([f"{error.filename}: cannot be read: {error.strerror}"]) from None
    except LookupError:
        raise TariffError(
            [f"{folder}: no tariff file (*.toml) found there, nor a {MARKET_FILE}"]
        ) from None


def decode_files(files: Mapping[str, bytes]) -> dict[str, str]:
    """Texts by name, without hidden files. Raises LookupError if no tariff file is among them."""
    texts = {
        name: _decode(name, data)
        for name, data in files.items()
        if not any(part.startswith(".") for part in PurePosixPath(name).parts)
    }
    if all(is_examples(name) for name in texts):
        raise LookupError("no tariff file")
    return texts


def _decode(name: str, data: bytes) -> str:
    encoding = next((e for mark, e in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if not (is_market(name) and encoding == "utf-8-sig"):
            line = data.count(b"\n", 0, error.start) + 1
            raise TariffError([f"{name}, line {line}: not UTF-8; save the file as UTF-8"]) from None
        # Bytes that are no UTF-8 are Windows-1252, which German and English Excel write.
        table = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        text = data.decode(encoding, "surrogateescape").translate(table)
    return re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")


def is_read(name: str) -> bool:
    """Whether a file in a tariff folder or bundle belongs to the tariffs."""
    return name.endswith(".toml") or is_market(name)


def is_market(name: str) -> bool:
    return PurePosixPath(name).name.lower() == MARKET_FILE


def is_examples(name: str) -> bool:
    return PurePosixPath(name).name.startswith("examples")


def parse(model: type[Model], place: Place) -> Model:
    try:
        tables = tomllib.loads(place.text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise TariffError([_syntax_problem(place, error)]) from None
    version = tables.get("format")
    if isinstance(version, int) and version > schema.FORMAT:
        raise place.at("format").error(f"format {version} needs a newer tarifbot")
    try:
        return model.model_validate(tables)
    except ValidationError as error:
        raise TariffError([_problem(place, found) for found in error.errors()[:20]]) from None


def _syntax_problem(place: Place, error: Exception) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
    if not found:
        return f"{place.file}: not valid TOML: {error}"
    line = place.text.split("\n")[int(found[2]) - 1].strip()
    hint = "; write prices with a point, 0.09" if re.search(r"=\s*\d+,\d", line) else ""
    return f"{place.file}, line {found[2]}: not valid TOML: {found[1]}: {line[:80]}{hint}"


def _problem(place: Place, error: ErrorDetails) -> str:
    path = [key for key in error["loc"] if "[" not in str(key)]
    value: Any = error["input"]
    if error["type"] == "extra_forbidden":
        message = f"unknown key; {did_you_mean(str(path[-1]), _keys())}"
    elif error["type"] == "missing":
        message = "this key is missing"
    elif error["type"] == "value_error":
        message = error["msg"].removeprefix("Value error, ")
    else:
        shown = "" if isinstance(value, dict | list) else f", not {str(value)[:40]!r}"
        message = error["msg"].replace("Input", "it", 1) + shown
    return place.at(*path).problem(message)


def _keys() -> list[str]:
    tables = (schema.PriceList, schema.Product, schema.Variant, schema.Surcharge)
    fields = (item for table in tables for item in table.model_fields.items())
    return sorted({field.alias or name for name, field in fields})
