"""Streams XML in bounded memory. Without a DOCTYPE there are no entities to expand."""

from collections.abc import Iterable, Iterator
from xml.parsers import expat

from engine.readers.errors import Problem, UsageError
from engine.readers.limits import DEPTH_MAX, ELEMENTS_MAX, ENTRY_BYTES_MAX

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


class XmlStream:
    """Subclasses handle the events; element names come without their prefix."""

    label = "XML"
    # How far the input may run on without a new element.
    stretch_max = ENTRY_BYTES_MAX

    def __init__(self) -> None:
        self.depth = 0
        self._elements = 0
        self._names: dict[str, str] = {}
        self.parser = expat.ParserCreate("utf-8", intern=self._names)
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self.text

    def start(self, name: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, name: str) -> None:
        pass

    def text(self, text: str) -> None:
        pass

    def steps(self, chunks: Iterable[bytes]) -> Iterator[None]:
        """Pauses after each chunk, so that the caller can take what it brought."""
        stretch = attributes = 0
        try:
            for chunk in chunks:
                before = self._elements
                self.parser.Parse(chunk, False)
                stuck = self._elements == before
                stretch = stretch + len(chunk) if stuck else 0
                attributes = attributes + chunk.count(b"=") if stuck else 0
                if stretch > self.stretch_max or attributes > _NAMES_MAX:
                    raise UsageError(Problem.TOO_LONG)
                if self._elements > ELEMENTS_MAX:
                    raise UsageError(Problem.TOO_MANY_RECORDS)
                if len(self._names) > _NAMES_MAX:
                    raise UsageError(Problem.DAMAGED, type=self.label)
                yield
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            if self.label != "XML":
                raise UsageError(Problem.DAMAGED, type=self.label) from None
            code = Problem.CUT_OFF if error.code in _ENDS_EARLY else Problem.DAMAGED
            raise UsageError(code, error.lineno, type=self.label) from None
        yield

    def run(self, chunks: Iterable[bytes]) -> None:
        for _ in self.steps(chunks):
            pass

    def _doctype(self, name: str, *_: object) -> None:
        if name.lower() == "html":
            raise UsageError(Problem.UNSUPPORTED, type="HTML")
        raise UsageError(Problem.XML_ENTITIES)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._elements += 1
        self.depth += 1
        if self.depth > DEPTH_MAX:
            raise UsageError(Problem.TOO_NESTED)
        self.start(name.rpartition(":")[2] if ":" in name else name, attributes)

    def _end(self, name: str) -> None:
        self.depth -= 1
        self.end(name.rpartition(":")[2] if ":" in name else name)
