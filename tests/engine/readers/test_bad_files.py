import io
import random
import tracemalloc
import zipfile
from importlib.metadata import version
from pathlib import Path

import pytest
from openpyxl import Workbook

from engine.readers import limits
from engine.readers.errors import UsageError
from engine.readers.reader import BYTES_MAX, RECORDS_MAX, read_usage
from engine.readers.tables.usage_csv import write_usage
from tests.support.pdfs import BILL_PAGES, pdf

SAMPLES = Path(__file__).parent / "samples"
NO_TEXTS = ("expected.json", "bill.xls")
MB = 1024 * 1024
TEXT = 'office:value-type="string"'
ODS_HEADER = "<table:table-row>{}</table:table-row>".format(
    "".join(
        f"<table:table-cell {TEXT}><text:p>{n}</text:p></table:table-cell>"
        for n in ("time", "kind")
    )
)
USAGE = (
    b"time,kind,number,seconds,kb,count,country,item,amount,charged,since\n"
    b"2026-03-02T10:00:00+01:00,call,+33612345678,61,,,FR,,,0.18,\n"
    b"2026-03-02 11:00,data,,,1024,,,wap,,,\n"
    b'2026-03-02 12:00,tariff,,,,,,"a = 1\nb = 2",,,2026-03-01\n'
    b"2026-03-02 13:00,topup,,,,,,,15.00,,\n"
)
BILL = (
    "Datum;Uhrzeit;Art;Nummer;Dauer;Menge;Roaming;Netto\n"
    "14. März 2026;6:05 pm;Anruf;33612345678;1 min 5 s;;Polen;0,18 €\n"
    "14/03/26;18:05;Daten;;;1.234,5 MB;ja;-\n"
).encode()
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\r\n\t\"',;:.-+<>&[]{}/\\ e09\xff"),
    *(
        word.encode()
        for word in ("9" * 30, "1e99", "²", "٣", "null", "&#0;", "&#55357;", "\\ud83d")
    ),
]


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method, compresslevel=None) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(sheet=None):
    book = Workbook()
    for line in BILL.decode().splitlines():
        book.active.append([*line.split(";"), 1.5])
    book.save(data := io.BytesIO())
    replaced = f"<worksheet><sheetData>{sheet}</sheetData></worksheet>"
    return zipped(
        unzipped(data.getvalue()) | ({"xl/worksheets/sheet1.xml": replaced} if sheet else {})
    )


def ods(rows=1, columns=1, content="2026-03-02"):
    row = (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell {TEXT} table:number-columns-repeated="{columns}">'
        f"<text:p>{content}</text:p></table:table-cell></table:table-row>"
    )
    sheet = f'<table:table table:name="a">{ODS_HEADER}{row}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<d><body><spreadsheet>{sheet}</spreadsheet></body></d>",
        }
    )


def with_password(data):
    flags = data.index(b"PK\x01\x02") + 8
    return data[:flags] + b"\x01" + data[flags + 1 :]


def cut(name):
    return (SAMPLES / name).read_bytes()[:700]


REFUSED = {
    "blank": ("empty", lambda: b" \n"),
    "large": ("too-large", lambda: bytes(BYTES_MAX + 1)),
    "pdf": ("damaged", lambda: b"%PDF-1.7"),
    "html": ("unsupported", lambda: b"<!DOCTYPE html><html>"),
    "other json": ("unsupported", lambda: b'{"a": 1}'),
    "binary": ("unsupported", lambda: bytes(range(32)) * 9),
    "prose": ("no-header", lambda: b"Dear customer,\nhere is your bill."),
    "encrypted export": ("encrypted", lambda: b"SSEF\x00\xff123"),
    "encrypted zip": ("encrypted", lambda: with_password(zipped({"a.csv": USAGE}))),
    "cut xml": ("cut-off", lambda: cut("calls-20260331200000.xml")),
    "cut zip": ("cut-off", lambda: cut("messages-2026-03-31.zip")),
    "cut json": ("cut-off", lambda: b'[{"date": "1", "type": "3"}, {"date": "17'),
    "cut csv": ("open-quote", lambda: USAGE[: USAGE.index(b"b = 2")]),
    "two files": ("several-files", lambda: zipped({"a.csv": USAGE, "b.csv": USAGE})),
    "zip in zip": ("too-nested", lambda: zipped({"a.zip": zipped({"a.csv": USAGE})})),
    "deep xml": ("too-nested", lambda: b"<calls>" + b"<a>" * 100_000),
    "deep json": ("too-nested", lambda: b"[" * 100_000),
    "entities": ("xml-entities", lambda: b'<!DOCTYPE calls [<!ENTITY a "b">]><calls>&a;</calls>'),
    "endless line": ("too-long", lambda: b"time,kind\n" + b"," * MB),
    "many calls": ("too-many-records", lambda: b"<calls>" + b"<call />" * (RECORDS_MAX + 1)),
    "zip bomb": ("unpacks-too-large", lambda: zipped({"messages.ndjson": bytes(16 * MB)})),
    "xlsx bomb": ("unpacks-too-large", lambda: xlsx(" " * 16 * MB)),
    "sparse xlsx": ("too-wide", lambda: xlsx('<row r="1048576"><c r="XFD1"><v>1</v></c></row>')),
    "far corners": (
        "too-demanding",
        lambda: xlsx('<row><c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c></row>'),
    ),
    "cut sheet": ("damaged", lambda: xlsx("<row><c><v>1</c></x>")),
    "repeated rows": ("too-many-records", lambda: ods(rows=10**9)),
    "repeated cells": ("too-wide", lambda: ods(columns=10**9)),
    "long cell": ("too-long", lambda: ods(content='a<text:s text:c="40000"/>')),
    # Calamine 0.10 runs out of memory on these, and later versions stop after a cell's worth.
    "repeated spaces": (
        "too-demanding" if version("python-calamine").startswith("0.10.") else "too-long",
        lambda: ods(content='a<text:s text:c="999999999"/>'),
    ),
    "repeated text": ("too-demanding", lambda: ods(400_000, 2, "1" * 100_000)),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_file_is_refused_with_its_cause_in_little_memory(name, monkeypatch):
    code, make = REFUSED[name]
    if code == "too-demanding":
        # Filling the real limit takes a second.
        monkeypatch.setattr(limits, "NATIVE_MEMORY_MAX", 64 * MB)
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(UsageError) as refused:
            read_usage(data)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert refused.value.code == code
    assert peak < 20 * MB


def test_too_many_rows_are_refused():
    with pytest.raises(UsageError, match="more than 500,000 records"):
        read_usage(b"time,kind\n" + b"2026-03-02,sms\n" * (RECORDS_MAX + 1))


def mutated(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.7:
        members = unzipped(data)
        name = chance.choice(sorted(members))
        return zipped(members | {name: mutated(members[name], chance)}, zipfile.ZIP_STORED)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice((0, 0, 1, 1, 3, 12, 60))
        other = chance.randrange(len(data) + 1)
        data = (
            data[:start] + chance.choice([*SPLINTERS, b"", data[other : other + 20]]) + data[end:]
        )
    return data


def fuzz(seed, rounds):
    chance = random.Random(seed)
    files = [
        path.read_bytes() for path in sorted(SAMPLES.rglob("?*.*")) if path.name not in NO_TEXTS
    ]
    files += [USAGE, USAGE, BILL, BILL]
    # Each workbook starts a process, so they are drawn rarely.
    files = files * 4 + [xlsx(), ods(), pdf(BILL_PAGES)]
    for _ in range(rounds):
        try:
            reading = read_usage(mutated(chance.choice(files), chance))
        except UsageError as error:
            assert str(error)
            continue
        assert all(map(str, reading.problems + reading.open_questions))
        assert len(reading.lines) == len(reading.records)
        for for_spreadsheet in (False, True):
            written = write_usage(reading.records, for_spreadsheet=for_spreadsheet)
            assert read_usage(written.encode()).records == reading.records


@pytest.mark.parametrize("seed", range(3))
def test_damaged_files_give_results_or_named_errors(seed):
    fuzz(seed, 200)
