import pytest

from engine.readers.errors import NoUsageTable, UsageError
from engine.readers.reader import read_usage
from tests.support.logs import at
from tests.support.pdfs import BILL_PAGES, HEADER, pdf


@pytest.mark.parametrize("turned", [False, True])
def test_a_bill_over_two_pages_reads_like_its_csv(turned):
    rows = [line for page in BILL_PAGES for line in page if line[:2] in ("05", "06", "Su")]
    table = read_usage("\n".join([HEADER, *rows]).encode())
    bill = read_usage(pdf(BILL_PAGES, turned=turned))
    assert [record.charged for record in bill.records] == [5400, 24_800, 8400]
    assert (bill.records, bill.problems, bill.format) == (table.records, [], "pdf_bill")
    # 0.54 + 2.48 + 0.84
    assert bill.totals == table.totals == (38_600, 38_600)


@pytest.mark.parametrize("gap", [" ", "    "])
def test_columns_that_only_spaces_part(gap):
    lines = [line.replace("|", gap) for line in (*BILL_PAGES[0][2:5], BILL_PAGES[1][2])]
    bill = read_usage(pdf([[*lines, "07.05.2026 10:00:00 0,09 €", "Summe: 3,95 EUR"]]))
    assert bill.records == read_usage(pdf(BILL_PAGES)).records
    assert (bill.problem_count, bill.totals) == (1, (39_500, 38_600))


def test_sections_with_their_own_columns_and_days_without_a_year():
    page = [
        "Rechnung vom 05.01.2027",
        "Gespräche im Inland",
        "Datum|Beginn|Ziel|Dauer|Betrag",
        "|||mm:ss|in EUR",
        "30.12.|10:00|030 23125xxx|5:30|0,5400",
        "|11:00|0171 3920001|0:10|0,0900",
        "Zwischensumme||||0,63",
        "SMS",
        "Datum|Beginn|Rufnummer||Preis in EUR",
        "02.01.|12:00|0171 3920001||0,0900",
        "Datenverbindungen im Ausland",
        "Datum|Beginn|Volumen||Betrag in EUR",
        "03.01.|13:00|1,5 MB||0,3600",
        "Grundpreis||||9,99",
        "Gesamtbetrag||||11,07",
        "Enthaltene MwSt. 19 %||||1,77",
    ]
    bill = read_usage(pdf([page]))
    assert [(r.time, r.kind, r.number, r.seconds, r.kb, r.country) for r in bill.records] == [
        (at("2026-12-30 10:00"), "call", "03023125xxx", 330, 0, "DE"),
        (at("2026-12-30 11:00"), "call", "01713920001", 10, 0, "DE"),
        (at("2027-01-02 12:00"), "sms", "01713920001", 0, 0, "DE"),
        (at("2027-01-03 13:00"), "data", "", 0, 1536, "ZZ"),
    ]
    # 0.54 + 0.09 + 0.09 + 0.36 + 9.99
    assert (bill.totals, bill.problems) == ((110_700, 110_700), [])


def test_rows_that_are_not_understood_are_quoted_and_the_sums_differ():
    broken = ["O6.05.2026|10:00:00|030 23125001|00:01:00|0,09 €", "Summe||||3,11 €"]
    bill = read_usage(pdf([BILL_PAGES[0], [HEADER, *broken], []]))
    assert (len(bill.records), bill.problem_count) == (2, 1)
    assert str(bill.problems[0]).startswith("page 2, 'O6.05.2026 10:00:00 030 23125001")
    assert (bill.totals, bill.totals.agree) == ((31_100, 30_200), False)
    assert "pages-without-text-left-out" in bill.notes


def test_another_document_gives_its_text_in_reading_order():
    with pytest.raises(NoUsageTable) as other:
        read_usage(pdf([["Produktinformationsblatt", "Beispiel M", "Entgelt pro Monat||9,99 €"]]))
    assert other.value.text == "Produktinformationsblatt\nBeispiel M\nEntgelt pro Monat  9,99 €"


@pytest.mark.parametrize(
    ("code", "data"),
    [
        ("scanned", pdf([[], []])),
        ("encrypted", pdf(BILL_PAGES, locked=True)),
        ("too-many-pages", pdf([[]] * 201)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_pdf_that_cannot_be_read_gets_its_cause(code, data):
    with pytest.raises(UsageError) as refused:
        read_usage(data)
    assert refused.value.code == code
