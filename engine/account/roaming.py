"""What EU roaming means on an account's plan: where it holds, and for how much data."""

from collections.abc import Iterable
from math import floor
from typing import NamedTuple

from engine.account.state import Account
from engine.countries import COUNTRIES
from engine.rating.surcharges import FAIR_USE_COUNTER, fair_use_kb, open_packages
from engine.records import Kind, Record
from engine.tariffs.catalog import BASE_LIST, Catalog
from engine.tariffs.model import Price, Rule, Status
from engine.tariffs.quantities import Measure
from engine.times import NEVER

_EU_ZONE = "europe.eu"


class FairUse(NamedTuple):
    """The data of one period that bears no surcharge, in KB."""

    size: int
    left: int
    surcharge: Price
    # The plan states the size. Otherwise it is the legal minimum, and the provider may give more.
    stated: bool


class RoamingData(NamedTuple):
    # The KB of one period at full speed: 0 if none is included, NEVER if there is no limit.
    volume: int
    # None if the whole volume can be used without a surcharge.
    fair_use: FairUse | None


def regulated_countries(catalog: Catalog, time: int) -> frozenset[str]:
    """Where the law gives every plan its prices at home."""
    return _like_home(catalog.lists[BASE_LIST].rules, time)


def included_countries(account: Account) -> frozenset[str]:
    """Where the plan and its options have their prices at home."""
    return _like_home((rule for held in account.held for rule in held.product.rules), account.now)


def outside_eu(catalog: Catalog, countries: Iterable[str]) -> list[str]:
    zone = catalog.lists[BASE_LIST].areas.get(_EU_ZONE)
    return sorted(country for country in countries if not (zone and zone.hosts(country)))


def roaming_data(account: Account, country: str, time: int | None = None) -> RoamingData:
    """The data that the paid plan and its options give in one of the included countries.

    The law's limit is that which holds at `time`.
    """
    paid, volume = account.unused_copy(), 0
    route = paid.route(Record(paid.now, Kind.DATA, country=country))
    for row in route.steps:
        rule = row.rule
        if rule.free and rule.status == Status.OK and rule.measure == Measure.KB and not row.window:
            volume += floor(paid.meter(row).size(rule.allowance)) if rule.allowance else NEVER
    volume = min(volume, NEVER)
    surcharge = next((rule for rule in route.surcharges if rule.holds_at(time or paid.now)), None)
    if not (surcharge and surcharge.beyond_fair_use and (price := surcharge.price)):
        return RoamingData(volume, None)
    packages = open_packages(route.steps, paid, price)
    size = sum(floor(fair_use_kb(package, price)) for package in packages)
    if not packages or size >= volume:
        return RoamingData(volume, None)
    left = max(0, size - sum(held.counted(FAIR_USE_COUNTER) for held in account.held))
    stated = all(package.product.eu_data for package in packages)
    return RoamingData(volume, FairUse(size, left, price, stated))


def _like_home(rules: Iterable[Rule], time: int) -> frozenset[str]:
    rows = (r for r in rules if r.as_at_home and Kind.DATA in r.match.kinds and r.holds_at(time))
    areas = {area for rule in rows for area in rule.match.in_areas}
    return frozenset(country for country in COUNTRIES if any(a.hosts(country) for a in areas))
