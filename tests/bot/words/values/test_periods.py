import pytest

from bot.words.meaning import Period
from bot.words.values.periods import day_until, take_stay
from bot.words.values.spans import span_in
from bot.words.values.text import fold
from engine.times import local
from tests.support.logs import at

NOW = at("2026-12-18 15:00")  # a Friday


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        ("wie viel im November", "2026-11-01", "2026-12-01"),
        ("im März 2025", "2025-03-01", "2025-04-01"),
        ("von Oktober bis November", "2026-10-01", "2026-12-01"),
        ("last month", "2026-11-01", "2026-12-01"),
        ("vorletzten Monat", "2026-10-01", "2026-11-01"),
        ("diese Woche", "2026-12-14", "2026-12-21"),
        ("letzte Woche", "2026-12-07", "2026-12-14"),
        ("in den letzten 7 Tagen", "2026-12-12", "2026-12-19"),
        ("this year", "2026-01-01", "2027-01-01"),
        ("gestern", "2026-12-17", "2026-12-18"),
        ("am 20. November", "2026-11-20", "2026-11-21"),
        ("seit Oktober", "2026-10-01", "2026-12-19"),
        ("vom 1.12. bis 10.12.", "2026-12-01", "2026-12-11"),
        ("vom 1.12. bis 31.12.", "2026-12-01", "2027-01-01"),
        ("vom 1.1. bis 15.1.", "2026-01-01", "2026-01-16"),
        ("von November bis Januar", "2026-11-01", "2027-02-01"),
        ("bis Ende Februar", "2026-03-01", "2027-03-01"),
        ("das ganze Jahr 2027 bis Dezember", "2027-01-01", "2028-01-01"),
        ("2025 bis März", "2025-01-01", "2025-04-01"),
        ("no, this coming April, 2027", "2027-04-01", "2027-05-01"),
        ("im März letzten Jahres", "2025-03-01", "2025-04-01"),
        ("von November bis Januar 2026", "2025-11-01", "2026-02-01"),
        ("bis Ende März 2026", "2025-04-01", "2026-04-01"),
        ("Ostern 2027", "2027-03-28", "2027-03-29"),
        ("am 5. März 2025", "2025-03-05", "2025-03-06"),
    ],
)
def test_the_past(text, start, end):
    assert span_in(fold(text), NOW) == Period(at(start), at(end))


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        ("in April", "2027-04-01", "2027-05-01"),
        ("im Dezember", "2026-12-01", "2027-01-01"),
        ("in April 2026", "2026-04-01", "2026-05-01"),
        ("in the next 3 months", "2026-12-18", "2027-03-18"),
        ("in den nächsten 4 Wochen", "2026-12-18", "2027-01-15"),
        ("next year", "2027-01-01", "2028-01-01"),
        ("nächsten Monat", "2027-01-01", "2027-02-01"),
        ("von Januar bis März", "2027-01-01", "2027-04-01"),
        ("von November bis Februar", "2026-11-01", "2027-03-01"),
        ("vom 1. bis 15. März", "2027-03-01", "2027-03-16"),
        ("seit Oktober", "2026-10-01", "2026-12-19"),
    ],
)
def test_what_is_to_come(text, start, end):
    assert span_in(fold(text), NOW, ahead=True) == Period(at(start), at(end))


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("reicht das bis Ende März?", "2027-03-31"),
        ("will it last until February", "2027-02-01"),
        ("bis Ostern", "2027-03-28"),
        ("reicht das für 3 Monate", "2027-03-18"),
    ],
)
def test_the_day_to_last_until(text, day):
    assert f"{local(day_until(fold(text), NOW)):%Y-%m-%d}" == day


def test_a_stay_keeps_its_dates():
    text, stay = take_stay("spanien 6.1. bis 26.1.", NOW)
    assert text.split() == ["spanien", "21", "days"]
    assert stay == Period(at("2027-01-06"), at("2027-01-27"))
    over = take_stay("ich war vom 5. bis 12. dezember in spanien", NOW)[1]
    assert over == Period(at("2026-12-05"), at("2026-12-13"))
