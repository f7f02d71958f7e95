import io
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest
from odf import opendocument, table, text
from openpyxl import Workbook

from engine.readers.choices import Choices
from engine.readers.errors import Question, UsageError
from engine.readers.reader import read_usage
from engine.records import Record

EVENING = 1773507900  # 2026-03-14 18:05 in Germany
BILL = """Einzelverbindungsnachweis
Rufnummer;0171 3920000;Datum;01.04.2026

Datum;Uhrzeit;Art;Rufnummer;Zielrufnummer;Dauer/Volumen;Netto;Betrag brutto (€)
14.03.2026;18:05:00;Gespräch;01713920000;030 23125XXX;00:01:01;0,1513;0,1800
14.03.2026;18:05:00;SMS;01713920000;1713920001;2;0,1513;0,1800
Datenverbindungen
14.03.2026;18:05:00;Internet;01713920000;;1.234,5 KB;0;inklusive
14.03.2026;18:05:00;Grundpreis;01713920000;;;8,39;9,99
Summe;;;;;;8,69;10,35
"""


def read(*lines, **choices):
    return read_usage("\n".join(lines).encode(), Choices(**choices))


def only(*lines, **choices):
    reading = read(*lines, **choices)
    assert not [str(problem) for problem in reading.problems]
    (record,) = reading.records
    return record


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("separator", ";\t|")
def test_an_itemised_bill(encoding, separator):
    reading = read_usage(BILL.replace(";", separator).encode(encoding))
    assert reading.records == [
        Record(EVENING, "call", "03023125xxx", 61, charged=1800),
        Record(EVENING, "sms", "01713920001", count=2, charged=1800),
        Record(EVENING, "data", kb=1235, charged=0),
    ]
    assert (reading.lines, reading.charged_step, reading.problems) == ([5, 6, 8], 1, [])
    assert reading.skipped == {"text-row": 1, "total-row": 1, "not-usage": 1}


@pytest.mark.parametrize(
    "cell",
    [
        "14.03.26 18:05",
        "Sa., 14.3.2026, 18.05 Uhr",
        "14. März 2026 um 18:05",
        "Mar 14, 2026 at 6:05 PM",
        "14-Mar-26 18:05",
        "3/14/2026 6:05:00\u202fpm",
        "14/03/2026 18:05",
        "2026/03/14 17:05 UTC",
        "2026-03-14T22:35:00+0530",
        "20260314180500",
        "1773507900000",
        "46095,7534722222",
    ],
)
def test_date_spellings(cell):
    assert only("Zeit;Nummer;Dauer", f"{cell};030123456;1:00").time == EVENING


@pytest.mark.parametrize(
    ("header", "cell", "seconds"),
    [
        ("Dauer", "5:30", 330),
        ("Dauer", "1:05:30", 3930),
        ("Dauer", "1 Std. 5 Min. 30 Sek.", 3930),
        ("Dauer", "5m30s", 330),
        ("Dauer", "PT5M", 300),
        ("Dauer", "5:30 min", 330),
        ("Dauer (hh:mm)", "1:05", 3900),
        ("Dauer in Sekunden", "330", 330),
        ("Duration [min]", "5.5", 330),
        ("Minuten", "1,0167", 61),
    ],
)
def test_duration_spellings(header, cell, seconds):
    assert only(f"Datum;Nummer;{header}", f"14.03.2026 18:05;030123456;{cell}").seconds == seconds


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("+49 (0)30 / 231 25-001", "03023125001"),
        ("3023125001", "03023125001"),
        ("491713920001", "01713920001"),
        ("442079460123", "+442079460123"),
        ("1.713920001E+09", "01713920001"),
        ('="0171392***"', "0171392xxx"),
        ("Oma (0171 3920001)", "01713920001"),
        ("Mailbox", "mailbox"),
        ("11833", "11833"),
        ("Oma", ""),
    ],
)
def test_number_spellings(cell, number):
    assert only("Datum;Nummer;Dauer", f"14.03.2026 18:05;{cell};1:00").number == number


@pytest.mark.parametrize(
    ("lines", "key", "answer", "field", "value"),
    [
        ("Date;Type\n04/03/2026 18:05;SMS", "date_order", "dmy", "time", EVENING - 864_000),
        ("Datum;Nummer;Dauer\n14.03.26;030123456;5", "duration_unit", "minutes", "seconds", 300),
        ("Datum;Volumen\n14.03.26;5", "volume_unit", "mb", "kb", 5120),
        ("Datum;KB\n14.03.26;1.234", "decimal_mark", "comma", "kb", 1234),
        ("Datum;Nummer\n14.03.26;030123456", "kind", "sms", "kind", "sms"),
        ("Datum;MB;Preis;Kosten\n14.03.26;1;2;3", "column:charged", "Kosten", "charged", 30_000),
        ("Datum;MB;Land\n14.03.26;1;Österreich", "column:country", "Land", "country", "AT"),
        ("Datum;Wen;Dauer\n14.03.26;0301234;1:00", "column:number", "Wen", "number", "0301234"),
        ("Datum;KB;KB\n14.03.26;1;2", "column:volume", "#3", "kb", 2),
    ],
)
def test_what_is_ambiguous_is_asked(lines, key, answer, field, value):
    with pytest.raises(Question) as asked:
        read(lines)
    assert asked.value.key == key
    assert answer in asked.value.options
    assert "--" + key.partition(":")[0].replace("_", "-") in str(asked.value)
    (record,) = read_usage(lines.encode(), Choices().answered(key, answer)).records
    assert getattr(record, field) == value


def test_one_clear_date_settles_the_order():
    reading = read("Date,Type", "03/04/2026 18:05,SMS", "03/14/2026 18:05,SMS")
    assert [record.time for record in reading.records] == [EVENING - 864_000, EVENING]


def test_unknown_columns_can_be_named():
    data = b"Quand,Qui,Combien\n2026-03-14 18:05,030123456,1:00"
    with pytest.raises(UsageError, match="--column"):
        read_usage(data)
    choices = Choices()
    for pair in ("date=Quand", "number=qui", "duration=#3"):
        choices = choices.answered("column", pair)
    assert read_usage(data, choices).records == [Record(EVENING, "call", "030123456", 60)]


def test_directions_and_services_in_further_columns():
    reading = read(
        "Date,Time,Kind,Service,Wie,Number,Seconds",
        "2026-03-14,18:05,Call,Phone,eingehend,030123456,5",
        "2026-03-14,18:05,Call,WhatsApp Audio,ausgehend,030123456,5",
        "2026-03-14,18:05,Call,Phone,verpasst,030123456,5",
    )
    assert reading.records == [Record(EVENING, "call_in", "030123456", 5)]
    assert reading.skipped == {"app-call": 1, "missed": 1}


def test_net_amounts_get_vat_and_debits_count_as_charges():
    reading = read("Datum;Menge;Einheit;Nettobetrag", "14.03.2026 18:05;2;MB;-1,00 €")
    assert reading.records == [Record(EVENING, "data", kb=2048, charged=11_900)]
    assert (reading.notes, reading.charged_step) == (["amounts-are-net"], 100)


def test_a_second_table_with_other_columns_is_refused():
    with pytest.raises(UsageError, match="line 3: a second table"):
        read("Datum;Nummer;Dauer", "14.03.26;030123456;1:00", "Datum;MB;Kosten", "14.03.26;1;2")


def test_typed_cells_of_an_excel_sheet():
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("March")
    sheet.append(["My calls"])
    sheet.append([])
    sheet.append([None, "Date", "Time", "Number", "Duration", "Cost"])
    sheet.append([None, date(2026, 3, 14), time(18, 5), 3023125001, timedelta(seconds=61), 1.234])
    sheet.append([None, datetime(2026, 3, 14, 18, 5), None, 11833, time(5, 30), 0.1 + 0.2])
    sheet["E5"].number_format = "h:mm"
    reading = read_usage(saved(book))
    assert reading.records == [
        Record(EVENING, "call", "03023125001", 61, charged=12_340),
        Record(EVENING, "call", "11833", 330, charged=3000),
    ]
    assert reading.lines == [4, 5]
    book.copy_worksheet(sheet).title = "April"
    with pytest.raises(Question) as asked:
        read_usage(saved(book))
    assert asked.value.options == ("March", "April")
    assert len(read_usage(saved(book), Choices(sheet="April")).records) == 2


def test_typed_and_repeated_cells_of_an_open_document_sheet():
    document = opendocument.OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(table.Table(name="Empty"))
    document.spreadsheet.addElement(sheet := table.Table(name="Calls"))
    sheet.addElement(header := table.TableRow())
    for name in ("Datum", "Nummer", "Dauer"):
        header.addElement(cell := table.TableCell(valuetype="string"))
        cell.addElement(text.P(text=name))
    sheet.addElement(row := table.TableRow(numberrowsrepeated=2))
    row.addElement(table.TableCell(valuetype="date", datevalue="2026-03-14T18:05:00"))
    row.addElement(table.TableCell(valuetype="float", value="1713920001"))
    row.addElement(table.TableCell(valuetype="time", timevalue="PT00H01M01S"))
    row.addElement(table.TableCell(numbercolumnsrepeated=16_381))
    sheet.addElement(rest := table.TableRow(numberrowsrepeated=1_048_573))
    rest.addElement(table.TableCell(numbercolumnsrepeated=16_384))
    reading = read_usage(saved(document))
    assert reading.records == [Record(EVENING, "call", "01713920001", 61)] * 2
    assert reading.lines == [2, 3]


def test_a_kind_may_name_roaming_or_the_own_network():
    header = "Datum;Art;Nummer;Dauer (mm:ss)"
    assert only(header, "14.03.26 18:05;Roaming-Anruf;030123456;1:00").country == "ZZ"
    assert only(header, "14.03.26 18:05;Anruf Netz intern;030123456;1:00").seconds == 60


@pytest.mark.parametrize("units", [";;min", ";-;min", ";-;-"])
def test_a_row_of_units_below_the_header(units):
    assert only("Datum;Nummer;Minuten", units, "14.03.26 18:05;030123456;2").seconds == 120


@pytest.mark.parametrize(
    ("typed", "guessed", "other", "answered"),
    [(time(5, 30), 330, "hours", 19_800), (time(0, 45), 2700, "minutes", 45)],
)
def test_a_sheets_durations_in_whole_minutes_are_asked_about(typed, guessed, other, answered):
    book = Workbook()
    book.active.append(["Datum", "Zielrufnummer", "Dauer"])
    book.active.append([datetime(2026, 3, 14, 18, 5), "030123456", typed])
    unanswered, chosen = read_usage(saved(book)), read_usage(saved(book), Choices(clock=other))
    assert [question.key for question in unanswered.open_questions] == ["clock"]
    assert (unanswered.records[0].seconds, chosen.records[0].seconds) == (guessed, answered)
    assert chosen.open_questions == []


def test_an_old_excel_workbook():
    reading = read_usage((Path(__file__).parent / "samples" / "bill.xls").read_bytes())
    assert reading.records == [Record(EVENING, "call", "03023125001", 61, charged=1800)]
