from datetime import datetime

import pytest
from babel import Locale

from bot import words
from bot.words import Profile
from bot.words.values.countries import codes
from engine.times import instant

NOW = instant(datetime(2026, 12, 18, 15))


def at(text):
    return text and instant(datetime.fromisoformat(text))


def test_amounts():
    cases = {"15": 150_000, "12,34": 123_400, "12.34 €": 123_400, "-0,50": -5000, "50 Cent": 5000}
    cases |= {"fünfzehn Euro": 150_000, "€5": 50_000, "15,-": 150_000, "1.234,50": 12_345_000}
    cases |= {"0,039": 390, "3 Euro 50": 35_000, "0": 0, "+15": 150_000, "ein euro": 10_000}
    cases |= dict.fromkeys(["nan", "1e9", "1.234", "100001", "", "5 6", "15 $", "5²", "1,2,3"])
    assert {text: words.read_amount(text) for text in cases} == cases


def test_amount_and_time():
    cases = {"15": (150_000, None), "15 gestern": (150_000, at("2026-12-17 15:00"))}
    cases |= {"15 € am 3.12.": (150_000, at("2026-12-03 15:00")), "12.10": (121_000, None)}
    cases |= {"gestern": None, "15 bald": None, "15 31.2.": None}
    assert {text: words.read_amount_and_time(text, NOW) for text in cases} == cases


@pytest.mark.parametrize(
    ("text", "future", "expected"),
    [
        ("heute", False, "2026-12-18 15:00"),
        ("vor 12 Tagen", False, "2026-12-06 15:00"),
        ("seit 12 Tagen", False, "2026-12-06 15:00"),
        ("two weeks ago", False, "2026-12-04 15:00"),
        ("vor einer Woche", False, "2026-12-11 15:00"),
        ("3.12.", False, "2026-12-03 15:00"),
        ("3.12", True, "2027-12-03 15:00"),
        ("29.2.", False, "2024-02-29 15:00"),
        ("03.12.25", False, "2025-12-03 15:00"),
        ("1. März 2026", False, "2026-03-01 15:00"),
        ("March 1st", True, "2027-03-01 15:00"),
        ("Montag", False, "2026-12-14 15:00"),
        ("Montag", True, "2026-12-21 15:00"),
        ("letzten Freitag", False, "2026-12-11 15:00"),
        # This week began on Monday, 14 December.
        ("Tuesday last week", False, "2026-12-08 15:00"),
        ("letzte Woche Montag", False, "2026-12-07 15:00"),
        ("nächste Woche Sonntag", True, "2026-12-27 15:00"),
        ("bis Ende März", True, "2027-03-31 15:00"),
        ("Ende Dezember 2027", True, "2027-12-31 15:00"),
        ("Monatsende", True, "2026-12-31 15:00"),
        ("end of the year", True, "2026-12-31 15:00"),
        ("bis März", True, "2027-03-01 15:00"),
        ("in 3 Monaten", True, "2027-03-18 15:00"),
        ("3 Monate", True, "2027-03-18 15:00"),
        ("2026-12-01T14:00", False, "2026-12-01 14:00"),
        ("2026-12-01T14:00:00Z", False, "2026-12-01 15:00"),
        ("yesterday at 6pm", False, "2026-12-17 18:00"),
        ("gestern Abend um 8", False, "2026-12-17 20:00"),
        ("18:30", False, "2026-12-17 18:30"),
        ("31.2.", False, None),
        ("1.1.1900", False, None),
        ("gestern vielleicht", False, None),
        ("", False, None),
    ],
)
def test_times(text, future, expected):
    assert words.read_time(text, NOW, future=future) == at(expected)


def test_months():
    cases = dict.fromkeys(["März", "03/2026", "2026-03", "march 2026", "3"], "2026-03-01")
    cases |= {"letzter Monat": "2026-11-01", "this month": "2026-12-01", "13/2026": None}
    assert {text: words.read_month(text, NOW) for text in cases} == {
        text: at(day) for text, day in cases.items()
    }


def test_durations_volumes_and_counts():
    cases = {"5": 300, "5:30": 330, "90s": 90, "1h30": 5400, "half an hour": 1800, "x": None}
    cases |= {"zweieinhalb Minuten": 150, "1½ Std": 5400, "-5": None, "99999999": None}
    assert {text: words.read_duration(text) for text in cases} == cases
    cases = {"120": 122_880, "1,5 GB": 1_572_864, "1.000 MB": 1_024_000, "5 min": None, "0": 0}
    assert {text: words.read_volume(text) for text in cases} == cases
    cases = {"3": 3, "drei": 3, "eine": 1, "keine": 0, "2 SMS": 2, "1,5": None, "100001": None}
    assert {text: words.read_count(text) for text in cases} == cases


def test_countries():
    cases = {"ch": "CH", "UK": "GB", "in die Türkei": "TR", "Tuerkei": "TR", "Mallorca": "ES"}
    cases |= {"Spanein": "ES", "Kroazien": "HR", "Slovakei": "SK", "Slovenien": "SI"}
    cases |= dict.fromkeys(["EU", "Ausland", "Inland", "ungern", "Iram", "Kongo", "xx", "Serien"])
    assert {text: words.read_country(text) for text in cases} == cases


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_official_name_gives_its_own_country(language):
    names = Locale(language).territories
    assert {code: words.read_country(names[code]) for code in codes()} == {c: c for c in codes()}


def test_profiles():
    assert words.read_profile("120 min 30 sms 1,5 GB") == Profile(120, 30, 1_572_864)
    assert words.read_profile("keine SMS") == Profile(sms=0)
    assert words.read_profile("2 Stunden, no data") == Profile(120, None, 0)
    assert words.read_profile("10 min am Tag und 5 SMS") == Profile(300, 5, None)


def test_names():
    names = {"surf-200": ("Surf Flat Option 200",), "surf-500": ("Surf Flat Option 500",)}
    names |= {"smart-m": ("Smart M",), "smart-s": ("Smart S",)}
    assert words.find_names("surf-500", names) == ["surf-500"]
    assert words.find_names("SMART m", names) == ["smart-m"]
    assert words.find_names("surf flat 500", names) == ["surf-500"]
    assert set(words.find_names("surf", names)) == {"surf-200", "surf-500"}
    assert words.find_names("smrat m", names)[0] == "smart-m"
    assert words.find_names("Kaffee", names) == []
