"""The entries of an XML file, whose fields may be attributes or child elements.

The file is streamed in bounded memory. Without a DOCTYPE there are no entities to expand.
"""

import re
from base64 import b64decode
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from xml.parsers import expat

from engine.readers.apps.fields import Entry, Field, add_party, field_of, is_entry
from engine.readers.errors import Problem, UsageError
from engine.readers.limits import CELL_CHARS_MAX, DEPTH_MAX, ELEMENTS_MAX, MB, RECORDS_MAX

# Apps write emoji as two surrogate references, and control characters too; XML allows neither.
_ILLEGAL = re.compile(
    rb"&#0*+(?:5[5-7]\d{3}|6553[45]|[1-8]|1[124-9]|2\d|3[01]|(?<=0)"
    rb"|[xX]0*+(?:[dD][89a-fA-F]\w\w|1[0-9a-fA-F]|[1-8bcefBCEF]|(?<=0)));"
)
_CONTROLS = bytes([*range(9), 11, 12, *range(14, 32)])
# Like what it replaces, this is one UTF-16 unit outside the GSM alphabet: the parts stay the same.
_STAND_IN = "\ufffd".encode()
_ENDS_EARLY = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_PARTIAL_CHAR,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}
# The parser keeps every name that it has met.
_NAMES_MAX = 5000
_LOGS = ("calls", "smses", "alllogs", "allsms")


@dataclass(slots=True)
class _Element:
    name: str
    line: int
    values: dict[str, str]
    text: str = ""
    holds_entries: bool = False


def xml_entries(data: bytes) -> Iterator[Entry]:
    if sum(map(data.count, (b"<call ", b"<sms ", b"<mms "))) > RECORDS_MAX:
        raise UsageError(Problem.TOO_MANY_RECORDS)
    document = _Document()
    try:
        for chunk in _legal_chunks(data):
            yield from document.feed(chunk)
        yield from document.feed(b"", last=True)
    except expat.ExpatError as error:
        problem = Problem.CUT_OFF if error.code in _ENDS_EARLY else Problem.DAMAGED
        raise UsageError(problem, error.lineno, type="XML") from None


class _Document:
    def __init__(self) -> None:
        self._found: list[Entry] = []
        self._open: list[_Element] = []
        self._entry_names = {"call", "sms", "mms", "log"}
        self._elements = self._attributes = 0
        self._names: dict[str, str] = {}
        self._parser = expat.ParserCreate("utf-8", intern=self._names)
        self._parser.buffer_text = True
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text

    def feed(self, chunk: bytes, *, last: bool = False) -> list[Entry]:
        """The entries that this piece of the file completes."""
        before, self._found = self._elements, []
        self._parser.Parse(chunk, last)
        # One tag may span many chunks, since a picture is one attribute.
        self._attributes = self._attributes + chunk.count(b"=") if self._elements == before else 0
        if self._attributes > _NAMES_MAX:
            raise UsageError(Problem.TOO_LONG)
        if self._elements > ELEMENTS_MAX:
            raise UsageError(Problem.TOO_MANY_RECORDS)
        if len(self._names) > _NAMES_MAX:
            raise UsageError(Problem.DAMAGED, type="XML")
        return self._found

    def _doctype(self, name: str, *_: object) -> None:
        if name.lower() == "html":
            raise UsageError(Problem.UNSUPPORTED, type="HTML")
        raise UsageError(Problem.XML_ENTITIES)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._elements += 1
        if not self._open and name.lower() == "html":
            raise UsageError(Problem.UNSUPPORTED, type="HTML")
        if len(self._open) == DEPTH_MAX:
            raise UsageError(Problem.TOO_NESTED)
        line = self._parser.CurrentLineNumber
        self._open.append(_Element(name.rpartition(":")[2], line, attributes))

    def _text(self, text: str) -> None:
        if len(self._open[-1].text) < CELL_CHARS_MAX:
            self._open[-1].text += text

    def _end(self, _: str) -> None:
        element = self._open.pop()
        name, values = element.name.lower(), element.values
        if element.text.strip() and values:
            values.setdefault("body", _body(element))
        # An entry that lacks its time is to be reported, not overlooked.
        is_named = name in self._entry_names and values and self._open
        if not element.holds_entries and (is_named or (values and is_entry(values))):
            self._add(element)
        elif not self._open:
            if not element.holds_entries and name not in _LOGS:
                raise UsageError(Problem.UNSUPPORTED, type="XML")
        elif not element.holds_entries:
            self._pass_up(element, self._open[-1])

    def _add(self, element: _Element) -> None:
        for outer in reversed(self._open):
            outer.holds_entries = True
            # A conversation names the other party once for all its messages.
            if "address" in outer.values:
                element.values.setdefault("address", outer.values["address"])
        self._entry_names.add(element.name.lower())
        self._found.append(Entry(element.line, element.values, element.name))

    def _pass_up(self, element: _Element, parent: _Element) -> None:
        """An element that is no entry is a field of one, or lists its addresses."""
        owner = self._open[-2] if len(self._open) > 1 else parent
        if element.name == "addr":
            add_party(
                owner.values, element.values.get("address", ""), element.values.get("type", "")
            )
        elif field_of(parent.name) is Field.RECIPIENT:
            add_party(owner.values, element.text.strip(), "")
        else:
            parent.values.setdefault(element.name, element.text)


def _body(element: _Element) -> str:
    if element.values.get("encoding") == "base64":
        with suppress(ValueError):
            return b64decode(element.text).decode(errors="replace")
    return element.text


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
