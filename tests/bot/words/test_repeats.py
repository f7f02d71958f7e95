"""Calls that are repeated, and what tells them from a trip."""

import pytest

from bot.words import Vocabulary, read_message, read_profile
from tests.support.logs import at


@pytest.mark.parametrize(
    ("text", "intent", "country", "times", "a_year"),
    [
        ("I call India 20 minutes every Sunday, what will that cost a month?", "cost", "IN", 1, 52),
        ("how much is it to call Nigeria twice a week for 15 minutes?", "cost", "NG", 1, 104),
        ("I'm going to call India every week for an hour, what does it cost", "cost", "IN", 1, 52),
        ("was kosten 100 Minuten im Monat nach Italien", "cost", "IT", 1, 12),
        ("was kostet es wenn ich täglich 5 Minuten nach Polen telefoniere", "cost", "PL", 1, 365),
        ("ich rufe eine Woche lang jeden Tag 9 min in Polen an, was kostets", "cost", "PL", 7, 0),
        ("meine Tochter ist 3 Wochen in den USA, was kostet es sie anzurufen?", "cost", "US", 1, 0),
        ("2 Wochen Türkei, täglich 5 Minuten", "trip", None, 1, 0),
        ("I'm in Turkey for a week and call home 10 minutes every day", "trip", None, 1, 0),
    ],
)
def test_a_call_abroad_is_no_trip(text, intent, country, times, a_year):
    (found,) = read_message(text, at("2026-12-19 10:00"), Vocabulary())
    best = found.best
    assert (best.intent, best.usage.to_country) == (intent, country)
    assert (best.times, best.a_year, best.doubts) == (times, a_year, ())


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("I call India 21 minutes every Sunday", 90),  # 21 × 30 / 7
        ("zweimal die Woche 14 Minuten nach Indien", 120),  # 2 × 14 × 30 / 7
        ("I call from Germany to India, 80 minutes a month", 80),
    ],
)
def test_a_habit_counts_for_30_days(text, minutes):
    assert read_profile(text).abroad == (("IN", minutes),)
