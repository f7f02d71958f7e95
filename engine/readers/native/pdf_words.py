"""In the limited process: the words of a PDF with their places, a page at a time."""

from collections import Counter
from collections.abc import Iterator
from math import pi

import pypdfium2 as pdfium
from pypdfium2 import raw

# A gap of this part of the line's height parts two words, though the file may write no space.
_WORD_GAP = 0.14
# What pdfium gives for a hyphen at the end of a line.
_HYPHENS = (2, 0xFFFE)


def extract(data: bytes, pages_max: str) -> Iterator[object]:
    """For each page a list of words: left, right, middle from the top, height and text."""
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        yield "ENCRYPTED" if is_locked else "DAMAGED"
        return
    if len(document) > int(pages_max):
        yield "TOO_MANY_PAGES"
        return
    for page in document:
        yield _words(page.get_textpage())
        page.close()


def _words(page: pdfium.PdfTextPage) -> list[tuple[float, float, float, float, str]]:
    words: list[tuple[float, float, float, float, str]] = []
    is_open = False
    for left, right, middle, height, char in _characters(page):
        if char.isspace() or not char.isprintable():
            is_open = False
            continue
        if is_open:
            start, end, line, size, text = words[-1]
            is_small = height < 0.8 * size and char.isdigit()
            # The mark of a footnote is no further digit of a price.
            if is_small and middle < line and text[-1] not in ",.":
                continue
            is_level = abs(middle - line) < size * (0.6 if is_small else 0.3)
            if is_level and -size / 2 < left - end < size * _WORD_GAP:
                words[-1] = start, max(end, right), line, size, text + char
                continue
        words.append((left, right, middle, height, char))
        is_open = True
    return words


def _characters(page: pdfium.PdfTextPage) -> Iterator[tuple[float, float, float, float, str]]:
    """Turned so that most of the text runs from left to right, as on a page in landscape."""
    count, handle, box = page.count_chars(), page.raw, raw.FS_RECTF()
    angles = (raw.FPDFText_GetCharAngle(handle, i) for i in range(0, count, count // 50 + 1))
    turns = Counter(round(angle / (pi / 2)) % 4 for angle in angles).most_common(1)
    for index in range(count):
        code = raw.FPDFText_GetUnicode(handle, index)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        left, right, top, bottom = box.left, box.right, -box.top, -box.bottom
        for _ in range(turns[0][0]):
            left, right, top, bottom = top, bottom, -right, -left
        char = "-" if code in _HYPHENS else chr(min(code, 0x10FFFF))
        yield left, right, (top + bottom) / 2, max(bottom - top, 1), char
