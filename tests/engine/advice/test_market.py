"""Rankings worked out from the market table alone.

A year is 365 days: 13.0357 fees of 28 days, or 12 monthly ones. Half of the set-up fee, less the
start credit, falls on a year. An unknown one is 9.99 € for prepaid and 39.99 € for postpaid.
"""

import pytest

from engine.advice import verdict
from engine.advice.ranking import Comparison
from tests.support.advice import a_month_of, ids
from tests.support.tariffs import EURO, GB, account_on, package

PEOPLE = {
    "calls a little, and has no data": (
        (20, 0),
        # 20 × 0.09 × 365/30 + 4.995; 4.95 × 13.0357 + 4.995; 4.99 × 13.0357 + 4.995
        {"lidl-classic": 26.895, "telekom-prepaid-s": 69.522, "lidl-smart-xs": 70.043},
    ),
    "calls a lot, and chats": (
        (400, 1),
        # As above; then 12 × 6.99 without a set-up fee, the one without a term first
        {"lidl-smart-xs": 70.043, "simplytel-10": 83.88, "blau-s": 83.88},
    ),
    "needs more than ten gigabytes": (
        (100, 14),
        # 12 × 6.99; the same + 19.995; 100 + 4.995 for 240 GB a year
        {"blau-s": 83.88, "blau-s-flex": 103.875, "congstar-jahrespaket": 104.995},
    ),
    "watches video": (
        (100, 22),
        # 20.5 GB in 28 days. 12 × 8.99; 8.99 × 13.0357 + 4.975; 12 × 8.99 + 19.995
        {"simplytel-30": 107.88, "penny-smart": 122.166, "blau-m-flex": 127.875},
    ),
    "has no line at home": (
        (100, 130),
        # Free refills serve any volume. 9.99, 14.99 and 19.99 × 13.0357 + (9.99 - 10) / 2
        {"aldi-talk-s": 130.222, "aldi-talk-m": 195.4, "aldi-talk-l": 260.579},
    ),
}


@pytest.mark.parametrize(("usage", "expected"), PEOPLE.values(), ids=PEOPLE)
def test_the_top_three_for_someone_who(catalog, usage, expected):
    minutes, gigabytes = usage
    ranking = Comparison(
        catalog, catalog.market_plans(), a_month_of(minutes, gigabytes * GB)
    ).ranking()
    assert ids(ranking[:3]) == list(expected)
    euros = [choice.per_year / EURO for choice in ranking[:3]]
    assert euros == pytest.approx([*expected.values()], abs=0.001)
    assert {"telekom-basic", "callya-allnet-m"}.isdisjoint(ids(ranking))


def test_free_refills_are_counted_so_that_the_answer_can_name_them(catalog):
    (choice,) = Comparison(catalog, [catalog.get("aldi-talk-s")], a_month_of(kb=30 * GB)).ranking()
    # 28 GB in 28 days take three refills beyond the 25: 3.2 per 30 days.
    assert (choice.shortage.total, choice.purchases[0].per_30_days) == (0, 3)


@pytest.mark.parametrize("gigabytes", [1, 22, 70])
def test_the_quick_search_finds_the_winner_of_the_full_ranking(catalog, gigabytes):
    account = account_on(catalog, package(fee=40, data="100 GB"))
    plans, log = catalog.market_plans(), a_month_of(100, gigabytes * GB)
    full, _ = verdict.judge(account, plans, log)
    choice, saving = verdict.cheapest_alternative(account, plans, log, ())
    assert (choice.plan, saving) == (full.best.plan, full.saving_per_year)
