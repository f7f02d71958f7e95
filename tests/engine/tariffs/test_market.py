import csv
import io
import re
from datetime import date

import pytest

from engine.account.replay import rate
from engine.check.report import check_files
from engine.offers.offer import UNLIMITED
from engine.records import Record
from engine.tariffs.catalog import build_catalog
from engine.tariffs.changes import catalog_change
from engine.tariffs.files import BUNDLED, decode_files
from engine.tariffs.problems import TariffError
from tests.support.logs import at
from tests.support.tariffs import GB, LANDLINE

TABLE = (BUNDLED / "market.csv").read_text("utf-8")
HEADER = "id,brand,name,network,billing,fee,period,data,calls,sms,setup,refill,checked,assumed"
ROW = "acme-s,Acme,Süd S,o2,prepaid,9.99,28 days,1.5 GB,flat,flat,,,2026-11-04,sms"


def load(*lines, encoding="utf-8"):
    return build_catalog(decode_files({"market.csv": "\r\n".join(lines).encode(encoding)}))


def row(**cells):
    return ",".join((dict(zip(HEADER.split(","), ROW.split(","), strict=True)) | cells).values())


def saved_as(delimiter, decimal, day):
    out = io.StringIO()
    for cells in csv.reader(io.StringIO(TABLE)):
        cells = [re.sub(r"^(\d+)\.(\d+)$", rf"\1{decimal}\2", cell) for cell in cells]
        cells = [re.sub(r"^20(\d\d)-(\d\d)-(\d\d)$", day, cell) for cell in cells]
        csv.writer(out, delimiter=delimiter).writerow(cells)
    return out.getvalue()


@pytest.mark.parametrize(
    ("delimiter", "decimal", "day", "encoding"),
    [
        (";", ",", r"\3.\2.20\1", "cp1252"),
        (";", ",", r"\3.\2.\1 00:00", "utf-8-sig"),
        (",", ".", r"\2/\3/20\1", "cp1252"),
        (",", ".", r"\3/\2/\1", "utf-8-sig"),
        ("\t", ",", r"20\1-\2-\3", "utf-16"),
    ],
)
def test_the_table_loads_alike_however_a_spreadsheet_saved_it(
    catalog, delimiter, decimal, day, encoding
):
    market = load(saved_as(delimiter, decimal, day), encoding=encoding).market
    assert market.offers == catalog.market.offers


@pytest.mark.parametrize("day", ["4. Nov 26", "04-Nov-2026", "46330", "2026/11/04", "4.11.26"])
def test_a_title_empty_rows_notes_and_other_dates_are_read(day):
    lines = "sep=,", "Plans", f"{HEADER.upper()},remark", ",,,", row(checked=day, fee="9.99 €")
    offer = load(*lines, encoding="cp1252").market.offers["acme-s"]
    # 46,330 days after 30 December 1899 is 4 November 2026.
    assert (offer.title, offer.fee, offer.checked) == ("Acme Süd S", 99_900, date(2026, 11, 4))
    assert (offer.kb, offer.minutes, offer.assumed) == (1.5 * GB, UNLIMITED, ("sms",))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"fee": "Sep 99"}, "cell F3: fee: .* has made a date of it"),
        ({"fee": "1.234"}, "cell F3: fee: .* two ways"),
        ({"fee": "-5"}, "cell F3: fee: .* no price"),
        ({"fee": ""}, "cell F3: fee: it must not be empty"),
        ({"checked": "04/11/2026"}, "cell M3: checked: .* two ways"),
        ({"checked": "31.02.2026"}, "cell M3: checked: .* no date"),
        ({"period": ""}, "cell G3: period: .* needs one"),
        ({"data": "25"}, "cell H3: data: .* no data volume"),
        ({"network": "mars"}, "cell D3: network: .* known: telekom"),
        ({"calls": "flat to mars"}, "cell I3: calls: there is no network"),
        ({"data": "", "refill": "1 GB"}, "cell L3: refill: .* needs a volume"),
        ({"assumed": "smss"}, 'cell N3: assumed: .* did you mean "sms"'),
        ({"id": "acme-s"}, "cell A3: id: .* taken by market.csv, line 2"),
        ({"id": "my-plan"}, "cell A3: id: only users"),
        ({"fee": "9,99"}, "more cells than the header"),
    ],
)
def test_an_error_names_line_and_cell(cells, message):
    with pytest.raises(TariffError, match=f"^market.csv, line 3.*{message}"):
        load(HEADER, ROW, row(**{"id": "acme-m"} | cells))


def test_a_misspelt_or_missing_column_is_refused():
    with pytest.raises(TariffError, match='no column "setpu"; did you mean "setup"'):
        load(HEADER.replace("setup", "setpu"), ROW)
    with pytest.raises(TariffError, match='line 1: the column "billing" is missing'):
        load(HEADER.replace("billing", "kind"), ROW)


def test_rows_are_rated_by_the_engine(catalog):
    start = at("2026-12-01")
    records = [
        Record(start, "call", "01713920001", seconds=6000),
        Record(start + 1, "call", LANDLINE, seconds=52 * 60),
        Record(start + 2, "sms", "01713920001"),
    ]
    small = rate(catalog, records, "telekom-prepaid-s")
    # The flat to Telekom leaves all 50 minutes; 2 minutes and an SMS cost the assumed 0.09 €.
    assert [charge.cost for charge in small.charges] == [0, 1800, 900]
    assert small.total == 49_500 + 2700
    # 9.99 € for the period and 9.99 € for the SIM, which comes with 10 €.
    assert rate(catalog, records, "aldi-talk-s").total == 99_900 + 99_900 - 100_000
    assert rate(catalog, [Record(start, "data", kb=1)], "lidl-classic").charges[0].cost is None
    source = small.charges[1].rule.source
    assert (source.price_list.name.de, source.price_list.date) == ("Telekom", date(2026, 2, 25))


def test_old_rows_are_not_ranked_and_an_unknown_fee_counts_as_the_highest(catalog):
    market = catalog.market
    assert market.offers.keys() - set(market.current) == {"telekom-basic", "callya-allnet-m"}
    setups = [market.setup_of(market.offers[i]) for i in ("lidl-smart-xs", "fraenk", "blau-s")]
    assert setups == [99_900, 399_900, 0]
    # The newest row is of 21 November 2026.
    assert [market.is_stale(at(day)) for day in ("2027-02-20", "2027-02-21")] == [False, True]


def test_a_table_of_500_plans_is_checked_whole():
    lines = [row(id=f"acme-{n}", fee=f"{n}.50", refill="1 GB") for n in range(500)]
    report = check_files({"market.csv": "\n".join([HEADER, *lines])})
    assert report.problems == []
    assert report.catalog.market_plans()[499].fee.amount == 4_995_000


def test_a_reload_tells_which_rows_came_went_and_changed():
    old = load(HEADER, ROW, row(id="gone"), row(id="seen-again"))
    new = load(HEADER, row(fee="8.99"), row(id="come"), row(id="seen-again", checked="2026-12-01"))
    change = catalog_change(old, new)
    assert [[p.id for p in part] for part in change[:2]] == [["come"], ["gone"]]
    assert [each.product.id for each in change.changed] == ["acme-s"]
