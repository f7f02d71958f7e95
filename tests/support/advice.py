"""Logs and rankings for the tests of advice."""

from engine.advice.ranking import Comparison
from engine.advice.usage import stated
from engine.advice.usage.log import usage_log
from engine.records import Kind, Record
from engine.times import HOUR, add_days
from tests.support.logs import at
from tests.support.tariffs import LANDLINE, own_file

JUNE = at("2026-06-01")
NETWORKS = ("telekom", "vodafone", "eplus", "o2")


def call(minutes, **more):
    return Record(0, Kind.CALL, **{"number": LANDLINE, "seconds": minutes * 60} | more)


def data(kb, **more):
    return Record(0, Kind.DATA, kb=kb, **more)


def on_days(days, *records, start=JUNE):
    """These records at noon of each of these days, counted from 0."""
    return [r._replace(time=add_days(start + 12 * HOUR, day)) for day in days for r in records]


def every_day(days, *records, start=JUNE):
    return usage_log(on_days(range(days), *records, start=start), start, add_days(start, days))


def a_month_of(minutes=0, kb=0):
    log = stated.with_calls(stated.blank_month(JUNE), minutes, NETWORKS, stated.CallsTo.BOTH)
    return stated.with_data(log, kb)


def ranking_of(catalog, log, *tables):
    """The ranking of the plans that these tables of a tariff file describe."""
    catalog = catalog.with_own(own_file(*tables))
    plans = [plan for plan in catalog.plans if plan.id.startswith("my-")]
    return Comparison(catalog, plans, log).ranking()


def ids(ranking):
    return [choice.plan.id for choice in ranking]
