"""Surcharges, their ceiling and the data that is free of them. Amounts are in 0.0001 €."""

from datetime import date

import pytest

from engine.account.roaming import included_countries, outside_eu, roaming_data
from engine.times import NEVER
from tests.support.products import book, call, option, plan, row, surf, terms, volume
from tests.support.tariffs import LANDLINE, account_on, enter

FR = {"in_": ["FR"]}
AT_HOME = row("data", as_at_home=True, **FR)
# At a cent a KB, a fee of 1 € gives 200 KB without it.
WHOLESALE = row("data", price=0.01, per="KB", beyond_fair_use=True, **FR)
FLAT = {"paid": [row("data", price=0)]}
SLOW = row("data", price=0, status="throttled")


def roamer(catalog, *options, rates=(), surcharge=WHOLESALE, **keys):
    keys = {"fee": 1, "cycle": "1 month", "surcharges": [surcharge]} | keys
    return account_on(catalog, plan(rates=[AT_HOME, *rates], **keys), *options)


@pytest.mark.parametrize(
    ("keys", "free"),
    [
        (FLAT, 200),
        (FLAT | {"eu_data": "50 KB"}, 50),
        (volume("300 KB"), 200),
        (volume("100 KB") | {"eu_data": "50 KB"}, 50),
        (volume("101 KB") | {"rates": [SLOW]}, 200),
    ],
)
def test_the_surcharge_begins_beyond_the_fair_volume(catalog, keys, free):
    account = roamer(catalog, **keys)
    assert [surf(account, kb, country="FR").cost for kb in (free - 1, 1)] == [0, 0]
    assert terms(surf(account, 3, country="FR"))[-1] == ("surcharge", 3, 300)
    charge = surf(account, free + 2, "2026-04-01", country="FR")
    assert (charge.cost, terms(charge)[-1]) == (200, ("surcharge", 2, 200))


@pytest.mark.parametrize(("size", "fair"), [("100 KB", 0), ("101 KB", 101)])
def test_only_a_volume_cheaper_than_wholesale_counts_as_open(catalog, size, fair):
    account = roamer(catalog, **volume(size))
    assert terms(surf(account, int(size[:3]), country="FR")) == [("allowance", int(size[:3]), 0)]
    assert account.plan.counted("fair use") == fair


def test_data_at_a_price_bears_no_surcharge(catalog):
    account = roamer(catalog, rates=[row("data", price=0.02, per="KB")])
    assert surf(account, 500, country="FR").cost == 500 * 200
    assert roaming_data(account, "FR") == (0, None)


def test_each_package_gives_its_own_fair_volume(catalog):
    extra = option(fee=1, cycle="1 month", eu_data="20 KB", priority=1, **volume("30 KB"))
    account = roamer(catalog, extra, **volume("1000 KB"))
    book(account)
    assert surf(account, 50, country="FR").cost == 0
    assert [held.counted("fair use") for held in account.held] == [30, 20]
    size, fair = roaming_data(account, "FR")
    assert (size, fair.size, fair.left, fair.stated) == (1030, 220, 170, False)
    assert surf(account, 175, country="FR").cost == 500
    assert roaming_data(account, "FR").fair_use.left == 0


@pytest.mark.parametrize(
    ("keys", "size", "fair"),
    [
        (FLAT, NEVER, (200, False)),
        (FLAT | {"eu_data": "50 KB"}, NEVER, (50, True)),
        (volume("200 KB") | {"rates": [SLOW]}, 200, None),
        (volume("201 KB") | {"rates": [SLOW]}, 201, (200, False)),
        (volume("201 KB") | {"rates": FLAT["paid"]}, NEVER, (200, False)),
        (volume("100 KB"), 100, None),
        (FLAT | {"surcharges": []}, NEVER, None),
        (FLAT | {"surcharge": WHOLESALE | {"beyond_fair_use": False}}, NEVER, None),
    ],
)
def test_the_data_that_a_plan_gives_abroad(catalog, keys, size, fair):
    data = roaming_data(roamer(catalog, **keys), "FR")
    assert (data.volume, data.fair_use and (data.fair_use.size, data.fair_use.stated)) == (
        size,
        fair,
    )


def test_a_country_is_included_if_its_data_is_as_at_home_today(catalog):
    rows = [
        row("data", in_=["CH"], as_at_home=True),
        row("data", in_=["GB"], as_at_home=True, until=date(2026, 2, 28)),
        row("call", in_=["TR"], as_at_home=True),
        row("data", in_=["US"], price=0),
    ]
    countries = included_countries(roamer(catalog, rates=rows))
    assert (countries, outside_eu(catalog, countries)) == ({"CH", "FR"}, ["CH"])


def test_a_surcharge_has_its_own_measure_and_increment(catalog):
    rows = [row(kind, price=0.1, **FR) for kind in ("call", "sms", "mms")]
    extra = [
        row("call", price=0.6, increment="30/1", **FR),
        row("sms", price=0.02, **FR),
        row("mms", price=0.01, per="KB", **FR),
    ]
    account = account_on(catalog, plan(rates=rows, surcharges=extra))
    assert [call(account, s, country="FR").cost for s in (5, 31)] == [1000 + 3000, 1000 + 3100]
    three = {"number": LANDLINE, "count": 3, "country": "FR"}
    assert enter(account, "2026-03-03", "sms", **three).cost == 3000 + 600
    assert enter(account, "2026-03-03", "mms", kb=7, **three).cost == 3000 + 2100


def test_the_surcharge_of_the_product_with_the_highest_priority_holds(catalog):
    table = plan(rates=[row("call", price=0)], surcharges=[row("call", price=0.1)], priority=1)
    account = account_on(catalog, table, option(surcharges=[row("call", price=0.2)]))
    book(account)
    assert call(account).cost == 1000


@pytest.mark.parametrize(
    ("rows", "seconds", "surcharge"),
    # Five cents a minute, up to 20 cents with the price.
    [
        ([row("call", price=0, allowance="talk"), row("call", price=0.18)], 180, 500 + 2 * 200),
        ([row("call", price=0.3, allowance="talk"), row("call", price=0.18)], 180, 2 * 200),
        ([row("call", price=0, allowance="talk"), row("call", price=0.18)], 90, 500 + 100),
        ([row("call", price=0, allowance="talk"), row("call", price=0.18)], 30, 250),
        ([row("call", price=0.17, connection=1, allowance="talk")], 60, 300),
        # 36 cents for the call are 18 for each of its two minutes.
        ([row("sms", price=0), row("call", price=0.36, per="each")], 120, 2 * 200),
    ],
)
def test_the_ceiling_holds_for_each_run_of_units(catalog, rows, seconds, surcharge):
    keys = {"allowances": {"talk": "1 min"}} if "allowance" in rows[0] else {}
    extra = row("call", price=0.05, ceiling=0.2)
    charge = call(roamer(catalog, rates=rows, surcharge=extra, **keys), seconds)
    assert terms(charge)[-1] == ("surcharge", seconds, surcharge)
