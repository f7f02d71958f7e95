"""Own plans from the words to the charge, below the chat."""

import pytest

from bot.words import read_offer
from engine.account.fold import advance
from engine.account.state import Account
from engine.offers.description import Gap, amended, gap_in
from engine.offers.offer import Offer
from engine.tariffs.own_file import PLAN, Edit, OwnFile, carried_over, read_own_file
from tests.support.logs import at
from tests.support.tariffs import EURO, GB, LANDLINE, MB, costs, enter

WORDS = {key: {"de": key, "en": key} for key in ("list", "plan", "offer", "refill", "day")}
START, LATER = "2026-03-01 10:00", "2026-03-05 10:00"
PACKAGE = "9,99 € 28 Tage Allnet 25 GB"
FRANCE, INDIA = "+33123456789", "+919812345678"


def said(text, *lines, product=PLAN, corrects=False):
    """The file `text` after these lines."""
    offers = tuple(read_offer(line) if isinstance(line, str) else line for line in lines)
    products = read_own_file(text).products
    edit = Edit(product, offers, is_new=product not in products, corrects=corrects)
    return OwnFile(products, WORDS).edited(edit).write()


@pytest.fixture
def start(catalog):
    def on(*lines, euros=200, since=None):
        account = Account(catalog, said("", *lines), balance=euros * EURO, keeps_notices=True)
        enter(account, START, "plan", item=PLAN, since=since and at(since))
        return account

    return on


def call(account, number, minutes=1, **more):
    return enter(account, LATER, "call", number=number, seconds=60 * minutes, **more).cost


def correct(account, line, time=LATER):
    enter(account, time, "tariff", item=said(account.own_text, line, corrects=True))


def test_landlines_and_mobiles_abroad_keep_their_own_prices(start):
    prices = ["to Turkey landline 9 cents a minute", "to Turkey mobile 19 cents a minute"]
    for lines in (prices, prices[::-1], [*prices, "to Turkey 29 cents a minute"]):
        account = start(PACKAGE, *lines)
        assert [call(account, to) for to in ("landline:TR", "mobile:TR")] == [900, 1900]


def test_an_included_country_counts_like_the_eu_and_survives_a_price_from_there(start):
    from_there = Offer(in_country="GB", to_country="IN", minute_price=4900)
    account = start(PACKAGE, "Schweiz inklusive", "UK included", from_there)
    assert call(account, FRANCE, country="CH") == 0
    assert call(account, "landline:GB", country="CH") == 0
    assert call(account, INDIA, country="CH") is None
    assert [call(account, to, country="GB") for to in (INDIA, LANDLINE)] == [4900, 0]


def test_minutes_abroad_hold_for_the_named_countries_only(start):
    account = start(PACKAGE, Offer(abroad_minutes=100, abroad_countries=("IN", "EU")))
    assert call(account, INDIA, 60) == 0
    assert call(account, "mobile:TR") is None
    # 40 minutes are left; the 41st costs the regulated 0.2261 €.
    assert call(account, FRANCE, 41) == 2261


def test_a_flat_to_one_network_includes_a_network_that_it_took_over(start):
    account = start(Offer(fee=EURO, flat_to_network="o2"))
    numbers = ("01763920001", "01773920001", "01713920001", LANDLINE)
    assert [call(account, number) for number in numbers] == [0, 0, 900, 900]


def test_a_package_without_data_has_none_and_a_bare_card_has_no_price(start):
    lines = ("4,99 € 28 Tage Allnet", "9 Cent pro Minute")
    statuses = [enter(start(line), LATER, "data", kb=MB).status for line in lines]
    assert statuses == ["blocked", "unpriced"]


def test_refills_that_buy_themselves_and_the_limit_in_the_eu(start):
    more = Offer(kb=GB, auto_refill_kb=200 * MB, auto_refill_price=2 * EURO, auto_refill_times=2)
    account = start(PACKAGE, more)
    assert enter(account, LATER, "data", kb=2 * GB).status == "throttled"
    assert costs(account) == [99_900, 20_000, 20_000]
    # One GB beyond the limit costs the wholesale cap of 2026, 1.309 €.
    abroad = enter(start(PACKAGE, Offer(eu_kb=5 * GB)), LATER, "data", kb=6 * GB, country="ES")
    assert abroad.cost == 13_090


def test_what_is_paid_or_credited_once_is_not_repeated(start):
    once = Offer(fee=30 * EURO, one_off=True), Offer(bonus=50 * EURO, device_price=EURO)
    account = start("5 € im Monat 17 GB 24 Monate Laufzeit", *once)
    advance(account, at("2026-04-02"))
    assert not account.prepaid
    assert costs(account) == [31 * EURO, -50 * EURO, 5 * EURO, 5 * EURO]


@pytest.mark.parametrize(
    ("statement", "gap"),
    [
        (Offer(kb=GB), Gap.PRICE),
        (Offer(fee=EURO, abroad_minutes=50), Gap.COUNTRIES),
        (Offer(in_country="CH", kb=GB), Gap.PRICE_ABROAD),
        (Offer(fee=EURO, to_country="TR", minutes=50), None),
        (Offer(minute_price=900), None),
    ],
)
def test_what_a_description_lacks_is_named(statement, gap):
    assert gap_in(amended(None, statement)) == gap


def test_a_correction_charges_the_running_period_anew(start):
    year = "99,99 € 365 Tage Allnet 250 GB"
    rich, poor, joined = start(PACKAGE), start(PACKAGE, euros=15), start(PACKAGE, since=START)
    for account in (rich, poor, joined):
        correct(account, year)
    assert (rich.balance, rich.plan.end) == (1_000_100, at("2027-03-01 10:00"))
    assert (poor.balance, poor.plan.in_force) == (15 * EURO, False)
    assert (joined.balance, joined.plan.end) == (200 * EURO, at("2027-03-01 10:00"))


def test_a_correction_leaves_a_balance_alone_that_the_provider_showed_since(start):
    account = start(PACKAGE)
    enter(account, "2026-03-02", "balance", amount=7 * EURO)
    correct(account, "14,99 €")
    assert (account.balance, account.plan.in_force, account.bill) == (7 * EURO, True, 149_900)


def test_a_shorter_cycle_is_charged_for_each_period_that_has_begun(start):
    account = start("99 € im Jahr 200 GB")
    correct(account, "10 € im Monat 20 GB", "2026-05-10")
    assert (account.balance, account.plan.end) == (170 * EURO, at("2026-06-01 10:00"))


@pytest.mark.parametrize("how", [{}, {"euros": 0}, {"since": START}])
def test_the_bill_holds_the_fee_once_after_a_change_to_postpaid(start, how):
    account = start("19,99 € im Monat Allnet 10 GB", **how)
    correct(account, "auf Rechnung")
    assert (account.prepaid, account.plan.in_force, account.running_bill) == (False, True, 199_900)


def test_a_later_edit_is_made_again_on_top_of_a_corrected_one():
    first = said("", PACKAGE)
    second = said(first, "30 GB")
    third = said(second, "14,99 €")
    assert carried_over(third, second) is third
    offer = read_own_file(carried_over(third, said(first, "40 GB"))).products[PLAN].offer
    assert (offer.fee, offer.kb) == (149_900, 40 * GB)
    assert read_own_file(carried_over(third, "")).products[PLAN].offer.kb == 30 * GB


def test_no_debit_fails_and_nothing_warns_while_the_balance_is_unknown(start):
    account = start(PACKAGE, euros=0, since=START)
    enter(account, START, "balance_unknown")
    advance(account, at("2026-06-01"))
    assert {notice.kind for notice in account.notices} == {"renewed"}
    enter(account, "2026-06-01", "balance", amount=EURO)
    advance(account, at("2026-06-22"))
    assert (account.balance, account.plan.in_force) == (EURO, False)


@pytest.mark.parametrize(
    ("provider", "name", "title"),
    [
        ("Lidl Connect", "Lidl Unlimited", "Lidl Unlimited"),
        ("K Classic", "Komplett", "K Classic Komplett"),
        (None, "Komplett", "Komplett"),
    ],
)
def test_a_title_names_the_brand_once(provider, name, title):
    assert Offer(provider=provider, name=name).title == title
