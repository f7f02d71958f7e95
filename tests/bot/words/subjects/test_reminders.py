from datetime import date

import pytest

from bot.words.subjects.reminders import Wish, read_reminder
from engine.times import Span, local
from tests.support.logs import at

NOW = at("2026-12-19 15:00")  # a Saturday
WEEK, MONTH = Span(7, "days"), Span(1, "months")

WISHES = {
    "in 3 Tagen 15 € aufladen": ("2026-12-22 10:00", None, "15 € aufladen"),
    "Erinnere mich bitte am 15.1. an die Kündigung": ("2027-01-15 10:00", None, "die Kündigung"),
    "morgen um 18 Uhr Oma anrufen": ("2026-12-20 18:00", None, "Oma anrufen"),
    "alle 4 Wochen aufladen": ("2027-01-16 10:00", Span(28, "days"), "aufladen"),
    "erinner mich alle drei Monate ans Aufladen": (
        "2027-03-19 10:00",
        Span(3, "months"),
        "Aufladen",
    ),
    "jeden Montag Guthaben prüfen": ("2026-12-21 10:00", WEEK, "Guthaben prüfen"),
    "jeden 1. des Monats aufladen": ("2027-01-01 10:00", MONTH, "aufladen"),
    "remind me to top up every month": ("2027-01-19 10:00", MONTH, "top up"),
    "remind me on 3 March to cancel": ("2027-03-03 10:00", None, "cancel"),
    "every other week check data": ("2027-01-02 10:00", Span(14, "days"), "check data"),
    "alle 30 Tage ab 1.1. aufladen": ("2027-01-01 10:00", Span(30, "days"), "aufladen"),
    "Eine App habe ich nicht. Erinnern Sie mich bitte am 1. Februar ans Aufladen": (
        "2027-02-01 10:00",
        None,
        "Aufladen",
    ),
    "vom 8. bis 18. januar in Rom, erinner mich vorher": (
        "2027-01-06 10:00",
        None,
        "vom 8. bis 18. januar in Rom",
    ),
    "remind me a month before 14 March": ("2027-02-14 10:00", None, "14 March"),
    "remind me the day before 3 Feb": ("2027-02-02 10:00", None, "3 Feb"),
    "erinner mich zwei Tage vor Ostern": ("2027-03-26 10:00", None, "Ostern"),  # on 28 March
    "immer am Monatsanfang aufladen": ("2027-01-01 10:00", MONTH, "aufladen"),
    "3 Tage nach dem 20. Februar": (None, None, "3 Tage nach dem 20. Februar"),
    "cancel by 20 January": (None, None, "cancel by 20 January"),
    "it ends on 14 March on 1 Feb": (None, None, "it ends on 14 March on 1 Feb"),
    "Guthaben aufladen": (None, None, "Guthaben aufladen"),
}


@pytest.mark.parametrize("text", WISHES)
def test_time_interval_and_text(text):
    time, repeat, about = WISHES[text]
    assert read_reminder(text, NOW) == Wish(time and at(time), repeat, about)


def test_a_repeating_one_may_have_a_first_and_a_last_day():
    weekly = read_reminder("every week until March", NOW)
    assert weekly[:3] == (at("2026-12-26 10:00"), WEEK, "until March")
    assert local(weekly.until).date() == date(2027, 3, 1)
    daily = read_reminder("vom 8. bis 18. Januar jeden Tag Roaming prüfen", NOW)
    assert (daily.time, local(daily.until).date()) == (at("2027-01-08 10:00"), date(2027, 1, 18))
