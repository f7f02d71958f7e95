import csv
import io
import re
import subprocess
import sys

import pytest
from odf import opendocument, table, text
from openpyxl import Workbook

from engine.readers.reader import read_usage
from engine.readers.tables.usage_csv import write_usage
from engine.records import Record

NOON = 1772449200  # 2026-03-02 12:00 in Germany
TARIFF = '# mine\r\n[plan]\nname = "=1+1; ü"\n\n\tfee = 9.99 \n'
RECORDS = [
    Record(NOON, "plan", item="some-plan", since=NOON - 86_400),
    Record(NOON, "call", "+33612345678", 61, country="FR", network="one", charged=1234),
    Record(NOON, "call", "030 23125001", 0, settled=True),
    Record(NOON, "call", "1713920001", 5, country="ZZ"),
    Record(NOON, "call", "mobile:FR", 5, charged=-900),
    Record(NOON, "sms", "=1+1", count=3),
    Record(NOON, "sms", "'@x"),
    Record(NOON, "sms_in"),
    Record(NOON, "data", seconds=90, kb=12_345, item="wap"),
    Record(NOON, "topup", amount=150_000),
    Record(NOON, "balance", amount=-12_340),
    Record(NOON, "set", item="cards=3"),
    Record(NOON, "data_left"),
    Record(NOON, "tariff", item=TARIFF),
    # Half past two, twice, on the night the clocks go back.
    Record(1792888200, "call_in", "mailbox", 1),
    Record(1792891800, "call_in", "mailbox", 1),
]


def exported():
    written = write_usage(RECORDS, for_spreadsheet=True)
    return list(csv.reader(io.StringIO(written[1:], newline="")))


def is_figure(cell):
    return re.fullmatch(r"\d+(\.\d+)?", cell)


def read(header, *rows):
    return read_usage("\n".join([header, *rows]).encode())


@pytest.mark.parametrize("for_spreadsheet", [False, True])
def test_what_is_written_reads_back(for_spreadsheet):
    written = write_usage(RECORDS, for_spreadsheet=for_spreadsheet)
    assert written.startswith("\ufeff") == for_spreadsheet
    assert read_usage(written.encode()).records == RECORDS


def test_the_plain_form():
    records = [Record(NOON, "call", "+33612345678", 61, charged=1800)]
    assert write_usage(records, for_spreadsheet=False) == (
        "time,kind,number,seconds,kb,count,country,network,item,amount,charged\n"
        "2026-03-02T12:00:00+01:00,call,+33612345678,61,,,DE,,,,0.18\n"
    )


def test_no_exported_cell_is_a_formula_or_loses_a_zero():
    assert not [cell for row in exported() for cell in row if re.match(r"[=+@\t\r-]|0\d", cell)]


def test_an_export_survives_a_german_spreadsheet():
    saved = io.StringIO()
    csv.writer(saved, delimiter=";").writerows(
        [f"{float(cell):g}".replace(".", ",") if is_figure(cell) else cell for cell in row]
        for row in exported()
    )
    assert read_usage(saved.getvalue().encode("cp1252")).records == RECORDS


def test_an_export_survives_being_opened_as_one_column():
    saved = io.StringIO()
    lines = write_usage(RECORDS[:5], for_spreadsheet=True)[1:].splitlines()
    csv.writer(saved, delimiter=";", quoting=csv.QUOTE_ALL).writerows([line] for line in lines)
    assert read_usage(saved.getvalue().encode()).records == RECORDS[:5]


def test_an_export_survives_xlsx_and_ods():
    book, document = Workbook(), opendocument.OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(sheet := table.Table(name="Usage"))
    for row in exported():
        row = [cell.replace("\r", "") for cell in row]
        book.active.append([float(cell) if is_figure(cell) else cell for cell in row])
        sheet.addElement(line := table.TableRow())
        for cell in row:
            typed = {"valuetype": "float", "value": cell} if is_figure(cell) else {}
            line.addElement(element := table.TableCell(**typed))
            for paragraph in cell.split("\n"):
                element.addElement(text.P(text=paragraph))
    expected = [record._replace(item=record.item.replace("\r", "")) for record in RECORDS]
    for workbook in (book, document):
        workbook.save(saved := io.BytesIO())
        assert read_usage(saved.getvalue()).records == expected


def test_defaults_rounding_and_unknown_columns():
    reading = read(
        "Kind,mood,time,seconds,kb,count,chars,date",
        "call,fine,2026-03-02 12:00,60.001",
        "data,,2026-03-02T11:00Z,,0.5",
        "sms,,2026-03-02 12:00,,,,161",
        "sms,,2026-03-02 12:00,,,1,161",
    )
    assert reading.records == [
        Record(NOON, "call", seconds=61),
        Record(NOON, "data", kb=1),
        Record(NOON, "sms", count=2),
        Record(NOON, "sms"),
    ]
    assert (reading.lines, reading.charged_step) == ([2, 3, 4, 5], None)


@pytest.mark.parametrize(
    ("column", "row", "code"),
    [
        ("seconds", "call,", "missing-value"),
        ("seconds", "call,-1", "bad-duration"),
        ("seconds", "call,2678401", "out-of-range"),
        ("seconds", "cal,1", "unknown-kind"),
        ("kb", "data,1e30", "out-of-range"),
        ("count", "sms,1.5", "bad-count"),
        ("amount", "topup,-5", "out-of-range"),
        ("amount", "topup,NaN", "bad-amount"),
        ("amount", "topup,15,50", "extra-cells"),
        ("amount", "balance,", "missing-value"),
        ("country", "sms,XY", "unknown-country"),
        ("number", "sms,030\x001", "bad-text"),
        ("number", "sms,4.91714E+11", "number-shortened"),
        ("item", "book,", "missing-value"),
        ("item", "tariff," + "x" * 20_481, "bad-text"),
        ("since", "sms,1989-01-01", "out-of-range"),
        ("since", "sms,2026-02-30", "bad-time"),
        ("settled", "sms,maybe", "bad-flag"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_row_is_named_with_its_line(column, row, code):
    reading = read(f"time,kind,{column}", "2026-03-02 12:00,sms,", "", f"2026-03-02 12:00,{row}")
    assert [(problem.code, problem.line) for problem in reading.problems] == [(code, 4)]
    assert str(reading.problems[0]).startswith("line 4: ")
    assert len(reading.records) == 1


def test_only_the_first_hundred_problems_are_kept():
    reading = read("time,kind", *["2026-03-02 12:00,what"] * 150)
    assert (len(reading.problems), reading.problem_count) == (100, 150)


def test_a_usage_csv_loads_no_other_reader():
    script = (
        "import sys; from engine.readers.reader import read_usage;"
        "read_usage(b'time,kind,number\\n2026-03-02 12:00,sms,+33612345678');"
        "print({'babel', 'phonenumbers', 'pyexpat', 'engine.readers.tables.any_table'}"
        " & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "set()\n"
