import pytest

from engine.account.roaming import included_countries, outside_eu, regulated_countries, roaming_data
from engine.times import NEVER
from tests.support.logs import at
from tests.support.tariffs import GB, account_on, enter, package


@pytest.mark.parametrize(
    ("time", "countries"),
    [("2025-12-31 23:59", "IS LI NO"), ("2026-01-01", "IS LI MD NO UA")],
)
def test_the_countries_beside_the_eu(catalog, time, countries):
    assert outside_eu(catalog, regulated_countries(catalog, at(time))) == countries.split()


def test_a_list_from_before_eu_roaming_includes_no_country(catalog):
    assert included_countries(account_on(catalog, plan="congstar-smart-m")) == set()


@pytest.mark.parametrize(
    ("plan", "start", "volume", "free"),
    [
        (package(fee=10, data="15 GB"), "2026-03-01", 15, None),
        # 2 × 10 € buy 15.28 GB at 1.309 €, and from 2027 16.81 GB at 1.19 €.
        (package(fee=10, data="25 GB"), "2026-03-01", 25, 15.28),
        (package(fee=10, data="25 GB"), "2027-03-01", 25, 16.81),
        (package(fee=10, data="25 GB", more='eu_data = "20 GB"'), "2026-03-01", 25, 20),
        (package(fee=10).replace(', status = "throttled"', ""), "2026-03-01", NEVER / GB, 15.28),
    ],
)
def test_the_data_in_the_eu_is_that_of_the_paid_plan(catalog, plan, start, volume, free):
    data = roaming_data(account_on(catalog, plan, start=start, balance=0), "ES")
    assert (data.volume / GB, data.fair_use and round(data.fair_use.size / GB, 2)) == (volume, free)


def test_only_data_abroad_uses_the_fair_volume_up(catalog):
    account = account_on(catalog, package(data="50 GB", more='eu_data = "20 GB"'))
    enter(account, "2026-03-02", "data", kb=5 * GB)
    enter(account, "2026-03-03", "data", kb=3 * GB, country="FR")
    assert roaming_data(account, "ES").fair_use.left == 17 * GB
