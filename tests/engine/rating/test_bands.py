"""Time bands to the second. Amounts are in 0.0001 €, and 2 March 2026 is a Monday."""

import pytest

from tests.support.products import call, plan, row, terms
from tests.support.tariffs import account_on

BAND = '[bands.day]\ndays = ["mon"]\nstart = "08:20"\nend = "18:40"\n'


def banded(catalog, increment="1/1", band=BAND, **keys):
    """Two cents a second in the band, and one outside."""
    keys = {"price": 0.6, "during": {"day": {"price": 1.2}}} | keys
    return account_on(catalog, plan(rates=[row("call", increment=increment, **keys)]), band)


@pytest.mark.parametrize(
    ("start", "seconds", "increment", "runs"),
    [
        ("02 08:19:50", 30, "1/1", [(10, 1), (20, 2)]),
        ("02 08:19:50", 10, "1/1", [(10, 1)]),
        ("02 08:20:00", 10, "1/1", [(10, 2)]),
        ("02 18:39:15", 60, "1/1", [(45, 2), (15, 1)]),
        ("02 18:40:00", 60, "1/1", [(60, 1)]),
        ("02 07:50:00", 3600, "1/1", [(1800, 1), (1800, 2)]),
        ("02 18:39:15", 100, "60/60", [(60, 2), (60, 1)]),
        ("03 12:00:00", 60, "1/1", [(60, 1)]),
    ],
)
def test_each_unit_has_the_price_of_the_band_in_which_it_begins(
    catalog, start, seconds, increment, runs
):
    charge = call(banded(catalog, increment), seconds, f"2026-03-{start}")
    assert terms(charge) == [("units", length, length * cents * 100) for length, cents in runs]


def test_a_band_for_a_whole_day_ends_at_midnight(catalog):
    band = BAND.replace("08:20", "00:00").replace("18:40", "24:00")
    assert call(banded(catalog, band=band), 120, "2026-03-01 23:59").cost == 6000 + 12000


@pytest.mark.parametrize(("holidays", "cost"), [("false", 100), ("true", 200)])
def test_easter_monday_is_outside_unless_the_band_has_holidays(catalog, holidays, cost):
    account = banded(catalog, band=f"{BAND}holidays = {holidays}")
    assert call(account, 1, "2026-04-06 12:00").cost == cost


def test_the_seconds_after_a_first_price_are_in_the_band_of_their_own_time(catalog):
    charge = call(banded(catalog, "60/1", first=0.1), 90, "2026-03-02 08:19:10")
    assert terms(charge) == [("first", 60, 1000), ("units", 30, 6000)]


@pytest.mark.parametrize(("start", "cost"), [("08:19:59", 1000), ("08:20", 3000)])
def test_the_connection_costs_what_it_does_at_the_start(catalog, start, cost):
    account = banded(catalog, connection=0.1, during={"day": {"connection": 0.3}})
    assert call(account, 10, f"2026-03-02 {start}").cost == 1000 + cost


def test_the_pieces_of_a_cut_call_follow_each_other(catalog):
    rows = [row("call", price=0.6, during={"day": {"price": 1.2}})]
    account = account_on(catalog, plan(rates=rows, cut="10 min"), BAND)
    assert call(account, 660, "2026-03-02 08:10").cost == 10 * 6000 + 12000
