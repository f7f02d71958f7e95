import pytest

from engine import rate
from engine.rating.numbers import classify
from engine.records import Record
from engine.tariffs.catalog import build_catalog
from engine.tariffs.quantities import parse_increment
from tests.support.logs import at
from tests.support.tariffs import LANDLINE, MB, account_on, enter

NIGHT_BAND = """
format = 1
id = "test"
name = "Test"
bands.early = { days = ["sun"], start = "00:00", end = "02:30" }
[plan.test]
name = "Test"
[[plan.test.rates]]
section = "1"
kind = ["call"]
to = ["german"]
price = 0.10
increment = "60/60"
during.early.price = 1.00
"""


@pytest.mark.parametrize(
    ("increment", "seconds", "billed"),
    [
        ("90/60", 90, 90),
        ("90/60", 91, 150),
        ("90/60", 151, 210),
        ("60/1", 1, 60),
        ("60/1", 61, 61),
        ("10/10", 61, 70),
    ],
)
def test_increments(increment, seconds, billed):
    assert parse_increment(increment).billed(seconds) == billed


@pytest.mark.parametrize(
    ("start", "cost"),
    [
        # 02:00 does not exist: one minute in the band, then 03:00 and 03:01.
        ("2026-03-29T01:59:00+01:00", 12_000),
        # 02:59, then 02:00 and 02:01 for the second time.
        ("2026-10-25T02:59:00+02:00", 21_000),
        # The second unit begins at 02:29:30, still inside the band.
        ("2026-10-25T02:28:30+01:00", 21_000),
    ],
)
def test_a_band_follows_the_wall_clock_through_its_changes(start, cost):
    call = Record(at(start), "call", "03023125001", 180)
    assert rate(build_catalog({"t.toml": NIGHT_BAND}), [call], "test").total == cost


@pytest.mark.parametrize(
    ("number", "kind", "country"),
    [
        ("+49 (0)30 / 231-25001", "landline", "DE"),
        ("0049 171 3920001", "mobile", "DE"),
        ("0171 3920xxx", "mobile", "DE"),
        ("032 123456789", "service", "DE"),
        ("09000 123456", "service", "DE"),
        ("0164012345", "service", "DE"),
        ("09081 12345", "landline", "DE"),
        ("11 8 33", "short", "DE"),
        ("01013 0044 20 79460123", "foreign-landline", "GB"),
        ("+1 416 555 0123", "foreign-landline", "CA"),
        ("00800 12345678", "foreign-service", ""),
        ("491711234567", "unknown", "DE"),
        ("*100#", "unknown", "DE"),
        ("+", "unknown", "DE"),
        ("mobile:FR", "foreign-mobile", "FR"),
    ],
)
def test_what_a_number_is(number, kind, country):
    assert classify(number)[:2] == (kind, country)


def test_what_is_unknown_is_never_free(catalog):
    time = at("2014-05-01")
    records = [
        Record(time, "call", "", 60),
        Record(time, "call", "03023125001", 60, country="ZZ"),
        Record(time, "service", item="nothing"),
        Record(time, "video", "01713920001", 60),
    ]
    for plan in catalog.plans:
        assert [charge.cost for charge in rate(catalog, records, plan.id).charges] == [None] * 4


CUT = """
[plan.my-plan]
name = "Test"
cut = "2 h"
rates = [{{ section = "1", kind = ["call"], to = ["german"], price = 0.10, {limit} }}, {more}]
"""
BARRED = '{ section = "1", kind = ["call"], status = "blocked" }'


@pytest.mark.parametrize(
    ("limit", "more", "outcome"),
    [
        ("since = 2026-03-03", "", (None, "unpriced")),
        ("until = 2026-03-02", "", (None, "unpriced")),
        # The first two hours at 0.10 € a minute
        ("until = 2026-03-02", BARRED, (120_000, "blocked")),
        ("since = 2026-03-02", "", (180_000, "ok")),
    ],
)
def test_a_cut_call_is_as_good_as_its_worst_piece(catalog, limit, more, outcome):
    account = account_on(catalog, CUT.format(limit=limit, more=more))
    assert (
        enter(account, "2026-03-02 23:00", "call", number=LANDLINE, seconds=10_800)[:2] == outcome
    )


def test_blocked_data_is_not_throttled(catalog):
    # The DayFlat has 25 MB, and after it the balance cannot pay for another.
    account = account_on(catalog, plan="xtra-card", balance=1)
    slow = enter(account, "2026-03-02", "data", kb=50 * MB)
    barred = enter(account, "2026-03-04", "data", kb=50 * MB)
    assert (slow.throttled_kb, slow.blocked_kb) == (25 * MB, 0)
    assert (barred.throttled_kb, barred.blocked_kb) == (0, 50 * MB)
