"""When one request is acted on, and which buttons it gets otherwise."""

import pytest

from bot.services.vocabulary import vocabulary_of
from bot.words import Vocabulary, is_change, read_message
from engine.account.fold import step
from engine.account.replay import open_account
from engine.records import Record
from tests.support.logs import at

NOW = at("2026-12-18 15:00")


@pytest.fixture(scope="module")
def read(catalog):
    account = open_account(catalog, "congstar-prepaid", NOW)
    step(account, Record(NOW, "book", item="surf-500"))
    vocabulary = vocabulary_of(account, ["Lena"])
    return lambda text: read_message(text, NOW, vocabulary)


@pytest.mark.parametrize(
    ("text", "intent"),
    [
        ("Hiermit bestelle ich die Festnetz Flat zum sofortigen Beginn.", "book"),
        ("tagesflat an", "book"),
        ("switch on travel & surf", "book"),
        ("festnetz flat aktiviren", "book"),
        ("I no longer require the Surf Flat, see that it is not renewed", "cancel"),
        ("hab die surf flat gekündigt", "cancel"),
        ("hab heute gekündigt", "contract_cancelled"),
        ("tel 0171/3920004 2:05 min", "log"),
        ("ich telefonier so 70 min im monat und 300 mb, was soll ich nehmen", "advise"),
        ("Lena telefoniert 80 Minuten im Monat", "usual_usage"),
        ("Guthaben Lena", "balance"),
        ("hab ich noch über 25 euro drauf?", "balance"),
        ("reicht mein Datenvolumen", "left"),
        ("mal angenommen ich schick 12 sms", "cost"),
    ],
)
def test_clear_wording_is_acted_on_at_once(read, text, intent):
    assert [(request.sure, request.best.intent) for request in read(text)] == [(True, intent)]


@pytest.mark.parametrize("text", ["Datenvolumen leer", "0 gb", "I'm out of data"])
def test_no_data_left_is_a_reading(read, text):
    [request] = read(text)
    assert (request.sure, request.best.intent, request.best.kb_left) == (True, "reading", 0)


@pytest.mark.parametrize("text", ["wann komm ich da raus", "schreib mir die Kündigung"])
def test_getting_out_is_about_the_contract(text):
    [request] = read_message(text, NOW, Vocabulary(has_term=True))
    assert (request.sure, request.best.intent) == (True, "contract")


def test_a_bare_sum_is_offered_as_balance_and_as_top_up(read):
    [request] = read("8,42")
    offers = [(meaning.intent, meaning.amount) for meaning in request.meanings]
    assert (request.sure, offers) == (False, [("reading", 84_200), ("topup", 84_200)])


@pytest.mark.parametrize(
    "text",
    [
        "ist mein Datenvolumen leer?",
        "wenn das Datenvolumen leer ist",
        "mein Datenvolumen ist ständig leer",
        "hab noch nicht gekündigt",
        "I may cancel the surf flat",
        "the surf flat was not renewed",
        "auf die Surf Flat will ich nicht verzichten",
        "deadline fürs kündigen der surf flat",
        "lass mich nicht vergessen zu kündigen",
        "festnetz flat an?",
        "was on my sister's hotspot for 2 gb",
        "do they warn me before taking the 9.99",
        "who nicked 5 euros off my credit",
    ],
)
def test_what_only_resembles_a_change_is_not_made(read, text):
    changes = [r.best.intent for r in read(text) if r.sure and is_change(r.best)]
    # To keep what one has changes nothing.
    assert changes in ([], ["keep"])
