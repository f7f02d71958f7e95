from itertools import chain, combinations
from random import Random

import pytest

from engine import PlanError, rate
from engine.account.replay import open_account
from engine.advice.ranking import Comparison, comparable_plans
from engine.advice.usage.log import usage_log
from engine.records import Record
from engine.times import DAY, HOUR
from tests.support.logs import at, usage

MAY = at("2014-05-01")
MB = 1024


def daily(days, hour=12, **values):
    return [Record(MAY + day * DAY + hour * HOUR, **values) for day in range(days)]


def ranked(catalog, records, days=30, line="mobile", business=False):
    plans = comparable_plans(catalog, line, business=business)
    return Comparison(catalog, plans, usage_log(records, MAY, MAY + days * DAY)).ranking()


def names(choice):
    return [product.id for product in (choice.plan, *choice.options)]


def test_full_speed_beats_a_cheaper_throttled_plan(catalog):
    calls = daily(2, kind="call", number="03023125001", seconds=600)
    ranking = ranked(catalog, daily(30, kind="data", kb=15 * MB) + calls)
    assert (names(ranking[0]), ranking[0].total) == (["congstar-prepaid", "surf-500"], 117_000)
    smart_s = next(choice for choice in ranking if choice.plan.id == "congstar-smart-s")
    assert (smart_s.total, smart_s.add_ons) == (69_900 + 4 * 49_000, {"speedon": 4})
    assert ranking[-1].plan.id == "xtra-triple"
    assert ranking[-1].throttled_kb > 0


def test_long_landline_calls_suit_the_first_minute_price(catalog):
    best = ranked(catalog, daily(10, kind="call", number="03023125001", seconds=3600))[0]
    assert (names(best), best.total) == (["xtra-nonstop"], 43_900)


def test_35_days_are_not_punished_with_two_full_fees(catalog):
    best = ranked(catalog, daily(35, kind="data", kb=15 * MB), 35)[0]
    assert (names(best), best.total) == (["congstar-prepaid", "surf-500"], 198_000)
    assert best.per_30_days == 99_000


def test_a_short_log_does_not_enjoy_a_whole_periods_volume(catalog):
    best = ranked(catalog, daily(6, kind="data", kb=30 * MB), 6)[0]
    assert (names(best), best.per_30_days) == (["congstar-prepaid", "surf-1000"], 129_000)


def test_a_plan_never_wins_by_lacking_prices(catalog):
    home = daily(1, kind="call", number="03023125001", seconds=60)
    away = daily(20, 15, kind="call", number="03023125001", seconds=600, country="TR")
    ranking = ranked(catalog, home + away)
    assert (ranking[0].plan.id, ranking[0].unpriced) == ("congstar-prepaid", 0)
    xtra = next(choice for choice in ranking if choice.plan.id == "xtra-call")
    assert (xtra.total, xtra.unpriced, xtra.per_30_days) == (900, 20, 900 + 200 * 14_900)


def test_like_is_compared_with_like(catalog):
    calls = daily(30, kind="call", number="01713920001", seconds=600)
    assert {c.plan.id.split("-")[0] for c in ranked(catalog, calls)} == {"congstar", "xtra"}
    assert len(ranked(catalog, calls, business=True)) == 21
    assert names(ranked(catalog, calls, line="fixed")[0]) == ["duo-clever", "mobile-flat"]


def test_passes_are_bought_only_on_days_when_they_pay(catalog):
    heavy = [Record(MAY + 5 * DAY + n * HOUR, "data", kb=10 * MB, country="FR") for n in range(4)]
    light = [Record(MAY + 9 * DAY, "data", kb=MB, country="FR")]
    best = ranked(catalog, heavy + light)[0]
    assert (names(best), best.total) == (["congstar-prepaid", "travel-surf"], 29_000 + 5300)


def every_allowed_set(catalog, plan):
    options = [o for o in catalog.options_for(plan) if o.advise and o.lasts is None]
    options = [option for option in options if option.id not in plan.starts_with]
    groups = {}
    for option in options:
        groups.setdefault(option.group or option.id, []).append(option)
    for chosen in chain.from_iterable(combinations(options, n) for n in range(len(groups) + 1)):
        if len({option.group or option.id for option in chosen}) == len(chosen):
            try:
                open_account(catalog, plan.id, MAY, [option.id for option in chosen])
            except PlanError:
                continue
            yield chosen


@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_what_replaying_every_combination_finds(catalog, seed):
    random = Random(seed)
    days = random.choice((12, 30, 35, 64))
    records = [usage(random, MAY + random.randrange(days * DAY)) for _ in range(16)]
    if seed % 2:
        records = [record._replace(country="DE") for record in records]
    log = usage_log(records, MAY, MAY + days * DAY)
    plans = comparable_plans(catalog, "fixed" if seed == 5 else "mobile", business=seed == 1)
    comparison = Comparison(catalog, plans, log)
    for found in comparison.ranking():
        plain = [comparison.choice(found.plan, o) for o in every_allowed_set(catalog, found.plan)]
        assert found == comparison.choice(found.plan, found.options)
        assert (found.flaws, found.per_30_days) == min((c.flaws, c.per_30_days) for c in plain)
        if not (found.plan.postpaid or any(c.endswith(("speedon", "pass")) for c in found.add_ons)):
            replayed = rate(
                catalog, log.records, found.plan.id, options=names(found)[1:], start=MAY,
                until=log.end - 1,
            )  # fmt: skip
            assert found.total == replayed.total
