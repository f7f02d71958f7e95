"""What is said of a contract's start, and of its phone."""

import pytest

from bot.words.own import starts
from bot.words.own.phone import PhoneNews, read_phone
from engine.money import EURO
from engine.times import add_months
from tests.support.logs import at

NOW = at("2026-12-19 14:00")


@pytest.mark.parametrize(
    ("text", "shows"),
    [
        ("oh years ago, 2019 I think", "over"),
        ("seit Juni 2022", "over"),
        ("vor ein paar Jahren", "over"),
        ("my minimum term ran out last year", "over"),
        ("die Laufzeit ist am 14. März abgelaufen", "over"),
        ("vor 2 Jahren", "too little"),
        ("2024", "too little"),
        ("last year", "too little"),
        ("6 months ago", "too little"),
        ("wenn die Laufzeit vorbei ist", "no rough start"),
        ("letztes jahr am 10. mai, 2 jahre laufzeit", "no rough start"),
        ("15.03.2025", "no rough start"),
        ("2025-03-15", "no rough start"),
        ("gestern", "no rough start"),
    ],
)
def test_a_rough_start_shows_at_most_that_the_term_is_over(text, shows):
    is_rough = starts.is_rough(text, NOW)
    is_old = is_rough and add_months(starts.latest_start(text, NOW), 24) <= NOW
    found = "too little" if is_rough else "no rough start"
    assert ("over" if is_old or starts.term_is_over(text) else found) == shows


@pytest.mark.parametrize(
    ("text", "news"),
    [
        ("In den 39,99 sind übrigens 10 Euro fürs iPhone drin", PhoneNews(10 * EURO)),
        ("muss ich weiter abzahlen? die raten gehen 36 monate", PhoneNews(months=36)),
        ("sind doch 36 raten insgesamt, müssten noch 14 sein", PhoneNews(months=36)),
        ("no the phone is on 36 months", PhoneNews(months=36)),
        ("das Handy geht über drei Jahre", PhoneNews(months=36)),
        ("I got the phone 6 months ago", None),
        ("mein Handy ist 2 Jahre alt", None),
        ("noch 14 Raten", PhoneNews(months=14, is_rest=True)),
        ("die letzte handyrate ist am 10.4.2028", PhoneNews(until=at("2028-04-10 14:00"))),
        ("das Handy ist abbezahlt", PhoneNews(is_over=True)),
        ("das Handy ist noch nicht abbezahlt", None),
        ("wann ist das Handy abbezahlt?", None),
        ("Vertrag mit Handy über 24 Monate", None),
        ("I paid 10 for the phone case", None),
        ("hab 15 Euro fürs Handy aufgeladen", None),
    ],
)
def test_instalments(text, news):
    assert read_phone(text, NOW, 399_900) == news
