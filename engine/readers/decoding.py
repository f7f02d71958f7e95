"""Turns a text file of any usual encoding into UTF-8, and names files that are no text."""

import codecs
import re

from engine.readers.errors import Problem, UsageError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_SIGNATURES = (
    (b"\x89PNG", "PNG"),
    (b"\xff\xd8\xff", "JPEG"),
    (b"GIF8", "GIF"),
    (b"\x1f\x8b", "GZIP"),
    (b"7z\xbc\xaf", "7z"),
    (b"Rar!", "RAR"),
    (b"SQLite format", "SQLite"),
    (b"{\\rtf", "RTF"),
    (_OLD_OFFICE, "Office"),
)
_CONTROLS = bytes([*range(9), *range(14, 26)])


def is_old_workbook(data: bytes) -> bool:
    """Whether Office's older container holds a stream named Workbook or Book, as in an XLS."""
    return data.startswith(_OLD_OFFICE) and "ook\0".encode("utf-16-le") in data


def refuse_other_types(data: bytes) -> None:
    # Office wraps a workbook with a password in its older container.
    locked = data.startswith(_OLD_OFFICE) and "EncryptedPackage".encode("utf-16-le") in data
    if locked or data.startswith(b"SSEF"):
        raise UsageError(Problem.ENCRYPTED)
    for signature, name in _SIGNATURES:
        if data.startswith(signature):
            raise UsageError(Problem.UNSUPPORTED, type=name)


def to_utf8(data: bytes, encoding: str) -> bytes:
    encoding = encoding or _marked(data)
    if encoding:
        try:
            data = data.decode(encoding).encode(errors="replace")
        except (LookupError, ValueError) as error:
            if "truncated" in str(error):
                raise UsageError(Problem.CUT_OFF) from None
            raise UsageError(Problem.BAD_ENCODING, value=encoding) from None
    head = data[:2048]
    if len(head) - len(head.translate(None, _CONTROLS)) > 4 + len(head) // 25:
        raise UsageError(Problem.UNSUPPORTED, type="binary")
    data = data.removeprefix(codecs.BOM_UTF8)
    return data if data.isascii() else _repaired(data)


def _marked(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"(?:[^\0]\0){8}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[^\0]){8}", data) else ""


def _repaired(data: bytes) -> bytes:
    """Bytes that are no UTF-8 are Windows-1252, the code page of German and English files."""
    try:
        data.decode()
    except UnicodeDecodeError:
        table = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        return data.decode(errors="surrogateescape").translate(table).encode()
    return data
