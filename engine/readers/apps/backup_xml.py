"""Calls and messages from the app SMS Backup & Restore."""

import re
from collections.abc import Iterator

from engine.readers.apps.android import AndroidRows
from engine.readers.apps.xml_stream import XmlStream
from engine.readers.choices import Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import MB, RECORDS_MAX, UNPACKED_WHOLE_MAX
from engine.readers.usage_file import Skip, UsageFile

_FORMATS = {"calls": "sms_backup_restore_calls", "smses": "sms_backup_restore_sms"}
# The app writes emoji as two surrogate references, and control characters too; XML allows neither.
_ILLEGAL = re.compile(
    rb"&#0*+(?:5[5-7]\d{3}|6553[45]|[1-8]|1[124-9]|2\d|3[01]|(?<=0)"
    rb"|[xX]0*+(?:[dD][89a-fA-F]\w\w|1[0-9a-fA-F]|[1-8bcefBCEF]|(?<=0)));"
)
_CONTROLS = bytes([*range(9), 11, 12, *range(14, 32)])
# Like what it replaces, this is one UTF-16 unit outside the GSM alphabet: the parts stay the same.
_STAND_IN = "\ufffd".encode()


class _Backup(XmlStream):
    # A picture is one attribute.
    stretch_max = UNPACKED_WHOLE_MAX

    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self.collector = Collector("", choices)
        rows = AndroidRows(self.collector)
        self._readers = {"call": rows.call, "sms": rows.sms, "mms": rows.mms}

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self.depth == 1:
            if name not in _FORMATS:
                raise UsageError(
                    Problem.UNSUPPORTED, type="HTML" if name.lower() == "html" else "XML"
                )
            self.collector.result.format = _FORMATS[name]
        elif self.depth == 2:
            read = self._readers.get(name, lambda _: Skip.NOT_USAGE)
            self.collector.take(self.parser.CurrentLineNumber, read, attributes)


def read_backup_xml(data: bytes, choices: Choices) -> UsageFile:
    if sum(map(data.count, (b"<call ", b"<sms ", b"<mms "))) > RECORDS_MAX:
        raise UsageError(Problem.TOO_MANY_RECORDS)
    backup = _Backup(choices)
    backup.run(_legal_chunks(data))
    return backup.collector.finish()


def _legal_chunks(data: bytes) -> Iterator[bytes]:
    # Nothing may stand before the declaration, but line numbers should count what does.
    prolog = re.match(rb"\s*+(?:<\?xml\s[^>]*+>)?", data)
    start = prolog.end() if prolog else 0
    yield b"\n" * data.count(b"\n", 0, start)
    while start < len(data):
        end = start + MB
        if (reference := data.rfind(b"&", end - 16, end)) >= 0:
            end = reference
        yield _ILLEGAL.sub(_STAND_IN, data[start:end]).translate(None, _CONTROLS)
        start = end
