"""Reads a PDF: as an itemised bill if it has such a table, or else as text."""

from engine.readers.choices import Choices
from engine.readers.errors import NoUsageTable, Problem, UsageError
from engine.readers.limits import PAGES_MAX, TEXT_CHARS_MAX
from engine.readers.native.process import extracted
from engine.readers.pages.bill_table import bill_table
from engine.readers.pages.layout import Line, Word, page_lines
from engine.readers.tables.any_table import read_any_table
from engine.readers.usage_file import Format, Note, UsageFile

# A scanner's software may stamp a few words on a page that is a picture otherwise.
_WORDS_MIN = 6
_QUOTED_MAX = 90


def read_pdf(data: bytes, choices: Choices) -> UsageFile:
    """Raises NoUsageTable, which holds the text, for any other document that has text."""
    lines: list[Line] = []
    word_counts = []
    for number, words in enumerate(extracted("pdf_words", data, PAGES_MAX, type="PDF"), 1):
        lines += page_lines(map(Word._make, words), number)
        word_counts.append(len(words))
    if max(word_counts, default=0) < _WORDS_MIN:
        raise UsageError(Problem.SCANNED)
    if not (table := bill_table(lines, choices)):
        raise NoUsageTable("\n".join(line.text for line in lines)[:TEXT_CHARS_MAX])
    result = read_any_table(table, choices)
    result.format = Format.PDF_BILL
    if min(word_counts) < _WORDS_MIN:
        result.notes.append(Note.PAGES_WITHOUT_TEXT_LEFT_OUT)
    # A PDF shows no line numbers, so a row is found by its page and its words.
    for problem in result.problems:
        line = lines[(problem.line or 1) - 1]
        problem.details |= {"page": str(line.page), "row": " ".join(line.cells)[:_QUOTED_MAX]}
    return result
