import pytest

from bot.services.tariffs.statements import read_sentences
from bot.words import read_offer
from bot.words.own.told import describes_plan, read_told
from engine.offers.offer import UNLIMITED, stated
from tests.support.logs import at

NOW = at("2026-12-19 14:00")


def understood(text):
    told = read_told(text)
    offer = read_sentences(told, NOW)
    return stated(offer) if describes_plan(told, offer, of_someone=False) else None


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        ("it's not prepaid", {"postpaid": True}),
        ("ist kein Prepaid", {"postpaid": True}),
        ("calls are unlimited on my plan", {"minutes": UNLIMITED}),
        ("it's called Red S", {"name": "Red S"}),
        ("der heißt Basis M und hat 50 GB", {"name": "Basis M", "kb": 50 * 1024**2}),
        ("davon sind 20 Euro fürs Handy", {"device_instalment": 200_000}),
        ("12.50 € of that is for the phone", {"device_instalment": 125_000}),
        ("calls to the Philippines cost 19 cents", {"minute_price": 1900, "to_country": "PH"}),
        ("I pay 9 cents a minute and 7 cents for a text.", {"minute_price": 900, "sms_price": 700}),
        ("Preis stimmt nicht, ich zahle 64,99 insgesamt", {"fee": 649_900}),
        ("Ich habe 15 Euro aufgeladen", None),
        ("hab noch 2 GB", None),
        ("ich brauche 40 GB im Monat", None),
        ("Kosten Anrufe nach Polen 19 Cent?", None),
        ("kein Bock mehr auf die Surf Flat", None),
        ("only telekom network pls", None),
    ],
)
def test_only_a_sentence_about_the_plan_gives_its_figures(text, fields):
    assert understood(text) == fields


def test_a_date_is_no_price_and_only_a_contract_is_cancelled_monthly():
    assert read_offer("15.12.").fee is None
    assert read_offer("10 € 25 GB monatlich kündbar").postpaid
    assert read_offer("Prepaid 10 € 25 GB monatlich kündbar").postpaid is False


def test_a_price_after_that_belongs_to_the_minutes_that_it_follows():
    abroad = read_offer("9,99 € 28 Tage 5 GB Allnet, 100 Minuten nach Indien, danach 19 Cent")
    at_home = read_offer("9,99 € 28 Tage 5 GB, 100 Minuten, danach 19 Cent")
    assert (abroad.abroad_minute_price, abroad.minute_price) == (1900, None)
    assert (at_home.abroad_minute_price, at_home.minute_price) == (None, 1900)
