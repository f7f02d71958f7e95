"""Which row prices a record. Amounts are in 0.0001 €."""

from datetime import date

import pytest

from engine.rating.charge import Reason
from engine.rating.numbers import classify, normalize
from engine.rating.routes import Layer, Stack
from engine.records import Record
from engine.tariffs.catalog import build_catalog
from tests.support.products import MONTHLY, book, call, option, plan, row, surf, volume
from tests.support.tariffs import EURO, LANDLINE, account_on, costs, enter

FLAT = {"paid": [row("call", price=0)]}
CHEAP = {"paid": [row("call", price=0.05)]}
MINUTES = {"paid": [row("call", price=0, allowance="talk")], "allowances": {"talk": "9 min"}}
BERLIN, FREE_BERLIN = ({"paid": [row("call", numbers=["030"], price=n)]} for n in (1, 0))
PAST = row("call", numbers=["030"], price=1, until=date(2020, 1, 1))
NETWORKS = """format = 1
id = "germany"
name = "Test"
[network]
telekom = { name = "T", prefixes = ["0171"] }
congstar = { name = "C", on = "telekom" }
o2 = { name = "O", prefixes = ["0177"] }
group = { name = "G", keeps_prefix = true }
five = { name = "5", prefixes = ["01550"] }
six = { name = "6", prefixes = ["015511"] }
"""
HOME_PRICES = row("call", in_=["FR"], to=["german", "foreign"], as_at_home=True)


@pytest.mark.parametrize(
    ("in_plan", "first", "second", "winner"),
    [
        (CHEAP, CHEAP, CHEAP, "option.my-a"),
        (CHEAP, CHEAP, MINUTES, "option.my-b"),
        (CHEAP, MINUTES, FLAT, "option.my-b"),
        (FLAT, MINUTES, CHEAP, "plan.my-plan"),
        (MINUTES, CHEAP, CHEAP, "plan.my-plan"),
        (MINUTES, MINUTES, MINUTES, "option.my-a"),
        (FLAT, FLAT, CHEAP | {"priority": 1}, "option.my-b"),
        (FLAT, FLAT | {"priority": 1}, BERLIN, "option.my-b"),
        # A row for a number does not push the flat behind it back.
        ({"paid": [PAST, *FLAT["paid"]]}, MINUTES, CHEAP, "plan.my-plan"),
        # Within a product the rows keep their order.
        ({"paid": CHEAP["paid"] + FLAT["paid"]}, CHEAP, CHEAP, "option.my-a"),
        # Among rows for the same number, the order of booking decides.
        (CHEAP, BERLIN, FREE_BERLIN, "option.my-a"),
    ],
)  # fmt: skip
def test_numbers_come_first_then_priority_flats_allowances_and_prices(
    catalog, in_plan, first, second, winner
):
    options = option("my-a", **first, **MONTHLY), option("my-b", **second, **MONTHLY)
    account = account_on(catalog, plan(**in_plan, **MONTHLY), *options)
    book(account, "my-a")
    book(account, "my-b")
    assert winner in call(account).rule.place


@pytest.mark.parametrize(
    ("number", "cost"),
    [
        ("03023125001", 2000), ("03012345678", 1000), ("04012345678", 9000), ("11833", 3000),
        ("118330", None), ("2211", 4000), ("22", 4000), ("3311", 5000), ("0401234", 6000),
        ("04012345", 9000), ("112", 0),
    ],
)  # fmt: skip
def test_the_longest_prefix_wins_and_a_short_code_fits_whole(catalog, number, cost):
    prices = {"030": 0.1, "0302": 0.2, "11833": 0.3, "22*": 0.4, "0401234$": 0.6}
    rows = [row("call", numbers=[prefix], price=price) for prefix, price in prices.items()]
    rows += row("call", price=0.9), row("call", to=["mailbox"], price=0.5)
    assert call(account_on(catalog, plan(rates=rows, mailbox=["3311"])), number=number).cost == cost


def test_a_number_that_is_singled_out_is_no_landline(catalog):
    rows = [row("call", numbers=["0401234$"], price=1), row("sms", price=0.1)]
    account = account_on(catalog, plan(rates=rows))
    sent = [enter(account, "2026-03-02", "sms", number=n) for n in ("0401234", "0401235", "who")]
    assert [(charge.cost, charge.reason) for charge in sent] == [
        (None, Reason.NO_ROW), (1000, Reason.NONE), (None, Reason.NUMBER)
    ]  # fmt: skip
    assert surf(account, 1, "2026-03-03").reason == Reason.NO_ROW


@pytest.mark.parametrize(
    ("number", "stated", "networks"),
    [
        ("01713920001", "", {"telekom"}),
        ("01713920001", "o2", {"o2"}),
        ("01773920001", "congstar", {"congstar", "telekom"}),
        ("01713920001", "group", {"group", "telekom"}),
        (LANDLINE, "", set()),
        ("01550123456", "", {"five"}),
        ("01551123456", "", {"six"}),
    ],
)
def test_the_users_word_on_the_network_wins_over_the_prefix(number, stated, networks):
    catalog = build_catalog({"germany/tariff.toml": NETWORKS + plan("basic")})
    stack = Stack(catalog, (Layer(catalog.plans[0], paid=True),))
    assert stack.situation(Record(0, "call", number, network=stated)).networks == networks


@pytest.mark.parametrize(
    ("of_plan", "of_option", "of_row", "billed"),
    [(None, None, None, 120), ("10/10", None, None, 70), ("10/10", "1/1", None, 61),
     ("10/10", None, "45/plan", 65), ("10/10", None, "30/30", 90)],
)  # fmt: skip
def test_the_increment_is_the_rows_then_an_options_then_the_plans(
    catalog, of_plan, of_option, of_row, billed
):
    def given(increment):
        return {"increment": increment} if increment else {}

    table = plan(rates=[row("call", price=0.6, **given(of_row))], **given(of_plan))
    account = account_on(catalog, table, option(**given(of_option)))
    book(account)
    assert call(account, 61).cost == billed * 100


def test_abroad_a_foreign_number_costs_as_a_german_mobile_from_the_rows_date(catalog):
    rows = [
        HOME_PRICES | {"since": date(2026, 3, 3), "section": "7"},
        row("call", in_=["FR"], to=["german", "foreign"], price=1),
        row("call", to=["landline"], price=0.1),
        row("call", to=["mobile"], price=0.2),
    ]
    account = account_on(catalog, plan(rates=rows))
    assert call(account, time="2026-03-02 23:59", country="FR").cost == EURO
    charges = [call(account, 60, "2026-03-03", n, country="FR") for n in (LANDLINE, "landline:FR")]
    assert [charge.cost for charge in charges] == [1000, 2000]
    assert [source.section for source in charges[0].sources] == ["7", "1"]
    assert account.route(Record(account.now, "call", LANDLINE, country="FR")).direct is None
    assert account.route(Record(account.now, "call", LANDLINE)).direct.rule.price.amount == 1000


def test_a_cap_on_the_row_that_sends_home_counts_the_prices_at_home(catalog):
    rows = [HOME_PRICES | {"cap": "abroad"}, row("call", price=0.6)]
    account = account_on(catalog, plan(rates=rows, caps={"abroad": 1}))
    assert [call(account, country="FR").cost for _ in range(3)] == [6000, 4000, 0]
    assert call(account).cost == 6000


def test_a_route_ends_with_the_first_row_that_takes_everything(catalog):
    slow = row("data", price=0, status="throttled")
    table = plan(rates=[slow, row("data", price=1, per="MB")], **volume("1 MB"), **MONTHLY)
    account = account_on(catalog, table)
    route = account.route(Record(account.now, "data"))
    assert [step.rule.status for step in route.steps] == ["ok", "throttled"]
    assert (route.simple, route.direct, route.cut_seconds) == (route.steps, route.steps[0], 0)
    account = account_on(catalog, plan(rates=[slow]))
    assert account.route(Record(account.now, "data")).direct is None


def day_flat(catalog, balance, **keys):
    rows = [row("call", price=0), row("data", price=0)]
    flat = option(on_demand=True, lasts="24 hours", fee=1, rates=rows, **keys)
    return account_on(catalog, plan(rates=[row("data", opens="my-option")]), flat, balance=balance)


def test_a_day_flat_is_bought_once_for_its_hours_and_only_with_money(catalog):
    account = day_flat(catalog, 2)
    for time, euros in (("02 12:00", 1), ("03 11:59:59", 1), ("03 12:00", 0)):
        charge = surf(account, 5, f"2026-03-{time}")
        assert (charge.cost, charge.via[0].opens, account.balance) == (0, "my-option", euros * EURO)
        assert charge.rule.match.kinds == {"data"}
    charge = surf(account, 5, "2026-03-05")
    assert (charge.reason, charge.blocked_kb, account.windows) == (Reason.BALANCE, 5, [])


@pytest.mark.parametrize(
    ("follows", "seconds", "flats"), [(True, 86400, 1), (True, 86401, 2), (False, 86401, 1)]
)
def test_a_day_flat_may_follow_the_connection(catalog, follows, seconds, flats):
    account = day_flat(catalog, 5, follows_connection=follows)
    surf(account, 5, seconds=seconds)
    assert costs(account) == [EURO] * flats
    assert [window.stops - account.now for window in account.windows] == [86400 * flats]


@pytest.mark.parametrize(
    ("written", "digits"),
    [("+49 (0)30 231-250", "030231250"), ("0049030123", "030123"), ("0033 1 23", "+33123"),
     ("01013 030123", "030123"), ("0171 39XX", "017139xx"), (" Oma ", "Oma")],
)  # fmt: skip
def test_a_number_is_normalized(written, digits):
    assert normalize(written) == digits


@pytest.mark.parametrize(
    ("number", "kind", "country", "assumed"),
    [
        ("1234567", "short", "DE", False), ("12345678", "unknown", "DE", False),
        ("030123", "landline", "DE", False), ("03012", "unknown", "DE", False),
        ("mobile:de", "mobile", "DE", False), ("mobile:fr", "foreign-mobile", "FR", False),
        ("a@example.org", "email", "DE", False), ("+33123456789", "foreign-landline", "FR", False),
        ("+12015550123", "foreign-landline", "US", True), ("+1999", "foreign-landline", "US", True),
        ("+447400123456", "foreign-mobile", "GB", False), ("+999123", "unknown", "", False),
        ("+19002345678", "foreign-premium", "US", False),
        ("+80012345678", "foreign-service", "", False),
        ("+18002345678", "foreign-service", "US", False),
    ],
)  # fmt: skip
def test_the_kind_of_line_and_whether_it_is_assumed(number, kind, country, assumed):
    found = classify(number)
    assert (found.type, found.country, found.line_assumed) == (kind, country, assumed)
