"""In the limited process: a workbook's cells, as text that the table readers cannot mistake."""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from io import BytesIO
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetVisibleEnum,
)


def extract(data: bytes, *limits: str) -> Iterator[object]:
    """For each visible sheet its name and its columns of clock times, then its filled rows."""
    try:
        yield from _sheets(CalamineWorkbook.from_filelike(_with_typed_cells(data)), *limits)
    except PasswordError:
        yield "ENCRYPTED"
    except CalamineError as error:
        # Its own bound on a sheet's area has no error class.
        if "limit exceeded" not in str(error):
            raise
        yield "TOO_DEMANDING"


def _sheets(book: CalamineWorkbook, *limits: str) -> Iterator[object]:
    sheets_max, rows_max, columns_max, cell_max = map(int, limits)
    for listed in book.sheets_metadata[:sheets_max]:
        if listed.visible != SheetVisibleEnum.Visible:
            continue
        sheet = book.get_sheet_by_name(listed.name)
        if not sheet.end:
            continue
        if sheet.end[1] >= columns_max or sheet.height > rows_max:
            yield "TOO_WIDE" if sheet.end[1] >= columns_max else "TOO_MANY_RECORDS"
            return
        clocks = _whole_minute_columns(sheet)
        yield {"sheet": listed.name.strip(), "clocks": sorted(clocks)}
        for line, row in _rows(sheet):
            cells = [_text(value, index in clocks) for index, value in enumerate(row)]
            if max(map(len, cells)) > cell_max:
                yield "TOO_LONG"
                return
            yield line, cells


def _with_typed_cells(data: bytes) -> BytesIO:
    """An ODS cell may hold text and name no type, and calamine would take it for empty."""
    if data.startswith(b"PK") and "content.xml" in (source := ZipFile(BytesIO(data))).namelist():
        untyped = rb"<table:table-cell(?![^>]*(?:value-type|/>))"
        content, count = re.subn(
            untyped, rb'\g<0> office:value-type="string"', source.read("content.xml")
        )
        if count:
            with ZipFile(mended := BytesIO(), "w") as target:
                for name in source.namelist():
                    target.writestr(name, content if name == "content.xml" else source.read(name))
            return BytesIO(mended.getvalue())
    return BytesIO(data)


def _rows(sheet: CalamineSheet) -> Iterator[tuple[int, list[object]]]:
    margin: list[object] = [""] * (sheet.start or (0, 0))[1]
    for line, row in enumerate(sheet.iter_rows(), 1):
        while row and row[-1] == "":
            row.pop()
        if row:
            yield line, [*margin, *row]


def _whole_minute_columns(sheet: CalamineSheet) -> set[int]:
    """Columns whose clock times all lack seconds. Calamine does not tell how a cell is shown."""
    found = {
        (index, bool(value.second))
        for _, row in _rows(sheet)
        for index, value in enumerate(row)
        if isinstance(value, time)
    }
    return {index for index, _ in found if (index, True) not in found}


def _text(value: object, in_whole_minutes: bool) -> str:
    match value:
        case float() if value.is_integer() and abs(value) < 1e16:
            return str(int(value))
        case float():
            # Twelve digits drop binary noise; with an exponent, 1.234 is not taken for a thousand.
            text = f"{value:.12g}"
            return text + "e0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
        case datetime():
            return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
        case time() if in_whole_minutes:
            return f"{value.hour}:{value.minute:02d}"
        case time():
            return f"{value.hour}:{value:%M:%S}"
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    return str(value)
