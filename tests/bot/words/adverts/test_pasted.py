"""Adverts as people paste them. Those in pasted.json are model-written and model-labelled."""

import json
import re
from pathlib import Path
from random import Random

import pytest

from bot.words import read_offer
from bot.words.values.numerals import with_digits
from bot.words.values.text import fold
from engine.offers.offer import UNLIMITED
from engine.times import Span
from tests.bot.words.adverts.score import mistakes
from tests.support.logs import at

PASTED = json.loads(Path(__file__).with_name("pasted.json").read_text("utf-8"))
GB = 1024**2
MONTH = Span(1, "months")

DETAILS = {
    "19,99 € 20 GB Allnet 24 Monate": {"cycle": MONTH, "term_months": 24, "assumed": ()},
    "9,99 € 20 GB Allnet 3 Monate Kündigungsfrist": {"cycle": MONTH, "notice_months": 3},
    "Jahres-Paket 99,99 € 250 GB Allnet": {"fee": 999_900, "cycle": Span(12, "months")},
    "5,99 € im Monat 17 GB 1 Monat Laufzeit einmalig 9,99 €": {"fee": 59_900, "setup": 99_900},
    "Tagesflat 0,99 €": {"day_flat_price": 9900, "day_flat_kb": None},
    "to Turkey landline 9 cents a minute": {"to_country": "TR", "to_line": "landline"},
    "9,99 € im Monat einmalig 50 € Wechselbonus": {"bonus": 500_000, "setup": None},
    "9,99 € im Monat Anschlusspreis 19,99 € entfällt": {"fee": 99_900, "setup": 0, "doubts": ()},
    "9,99 € im Monat 39,99 € Anschlusspreis entfällt": {"fee": 99_900, "setup": 0, "doubts": ()},
    "10 € Bonus 40 € Anschlusspreis 9 € mtl.": {"bonus": 100_000, "setup": 400_000, "fee": 90_000},
    "Bonus 10 € Anschlusspreis 40 € 9 € mtl.": {"bonus": 100_000, "setup": 400_000, "fee": 90_000},
    "4,99 € 28 Tage Flat ins Vodafone-Netz": {"flat_to_network": "vodafone", "minutes": None},
    # 20 € × 1.19
    "20 € zzgl. MwSt. im Monat 10 GB": {"fee": 238_000},
    "25 € netto (29,75 € brutto) pro Monat": {"fee": 297_500, "doubts": ()},
    "25 € mtl. 24 Monate seit 15.03.2025": {"since": at("2025-03-15 00:00"), "doubts": ()},
    "14,99 € 28 Tage 20 GB Allnet 300 min nach Indien und Türkei": {
        "minutes": UNLIMITED,
        "abroad_minutes": 300,
        "abroad_countries": ("IN", "TR"),
    },
    "5 € 30 Tage 100 min Türkei": {"minutes": 100, "to_country": "TR"},
    "iPhone 16 128 GB mit o2 Mobile M 30 GB, 39,99 € mtl., einmalig 49 €": {
        "provider": "o2",
        "name": "Mobile M",
        "kb": 30 * GB,
        "device_price": 490_000,
        "setup": None,
    },
    "Tarif | Daten | Preis | Laufzeit\nSmart M | 20 GB | 9,99 € mtl. | 24 Monate": {
        "name": "Smart M",
        "fee": 99_900,
        "term_months": 24,
    },
    "Allnet M\n25 GB\nDatenvolumen\n8,99 €\npro Monat\n29,99 €\nAnschlusspreis": {
        "fee": 89_900,
        "setup": 299_900,
    },
    "Smart Flat 10\n12,99 € mtl.": {"name": "Smart Flat 10", "doubts": ()},
    "Monat 1–12: 14,99 €\nMonat 13–24: 24,99 €": {"intro_fee": 149_900, "intro_periods": 12},
    "9,99 €/4 Wochen, die ersten 12 Wochen geschenkt": {"intro_fee": 0, "intro_periods": 3},
    "5 GB 4,99 € mtl., Datenautomatik: bis zu 3x 300 MB für je 2 €": {
        "auto_refill_kb": 300 * 1024,
        "auto_refill_price": 20_000,
        "auto_refill_times": 3,
    },
    "6-Monats-Paket: 6 GB pro Monat, einmalig 50 €": {"kb": 36 * GB, "cycle": Span(6, "months")},
    "effektiv 5,82 € mtl., 25 GB": {"fee": 58_200, "assumed": ("fee",)},
    "8 €* im Monat\n*Gilt in den ersten 6 Monaten, dann 16 €": {
        "intro_fee": 80_000,
        "fee": 160_000,
    },
    "9 € mtl., 10 GB, Telefon und SMS sowieso": {"sms": UNLIMITED, "assumed": ("minutes", "sms")},
    "9 € mtl., 10 GB, Telefonieren kostet extra": {"minutes": None},
    "Alter Preis: 30 € mtl., neuer Preis: 21 € mtl.": {"fee": 210_000, "doubts": ("30 €",)},
    "Tarif | Daten | Preis\nS | 10 GB | 7 € mtl.\nM | 20 GB | 9 € mtl.": {
        "fee": 70_000,
        "kb": 10 * GB,
    },
    "7 € oder 9 €, 25 GB": {"assumed": ("fee",), "doubts": ("9 €",)},
}

SHEET = """Beispiel Mobil GmbH, Hauptweg 151, 53227 Bonn
Klar {name} (Mobilfunk)
Produktinformationsblatt gem. § 1 TK-Transparenzverordnung
Internet Telefonie Vermarktet seit 01.08.2024
Geschätzter Maximalwert 300 MBit/s 50 MBit/s
{rows}
Stand: 06/2026"""
SHEETS = {
    "Ab Verbrauchvon 8 GB 64 KBit/s\nVertragslaufzeiten\nMindestvertragslaufzeit 24 Monate, "
    "Kündigungsfrist ein Monat\nEntgelt\nohne\nHandy\nmit\nHandy\npro Monat 21,95 31,95": {
        "fee": 219_500,
        "kb": 8 * GB,
        "term_months": 24,
        "notice_months": 1,
        "since": None,
    },
    "Keine Mindestlaufzeit, mit einer Frist von 1 Monat kündbar. Vertragslaufzeiten\n"
    "34,99 € Entgelt": {"fee": 349_900, "cycle": MONTH, "kb": UNLIMITED, "term_months": 0},
    "Prepaid\nAb Verbrauch von 12 GB\nVertragslaufszeiten 4 Wochen, Kündigungsfrist 1 Monat\n"
    "Listenpreis 11,99 €": {"fee": 119_900, "cycle": Span(28, "days"), "postpaid": False},
    "Nach Verbrauch von 60 GB\nVertragslaufzeiten 24 Monate\nListenpreis Monat 1-6 ab Monat 7\n"
    "19,95 € 29,95 €": {"fee": 299_500, "intro_fee": 199_500, "intro_periods": 6},
}


def said(offer, expected):
    return {name: getattr(offer, name) for name in expected}


def test_every_pasted_advert_gives_its_figures():
    assert {advert["text"]: wrong for advert in PASTED if (wrong := mistakes(advert))} == {}


@pytest.mark.parametrize("text", DETAILS)
def test_each_figure_gets_its_role(text):
    assert said(read_offer(text), DETAILS[text]) == DETAILS[text]


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Deine Auswahl\nElbtel Einsteiger", "Elbtel Einsteiger"),
        ("Startseite > Tarife\nKundenliebling\nNordfunk Komfort", "Nordfunk Komfort"),
        ("Kostenübersicht Taunus Mini", "Taunus Mini"),
        ("kiwi mobil Prepaid Mittel", "kiwi mobil Prepaid Mittel"),
        ("Apple iPhone 17 256 GB\nmit Stern Allnet L", "Stern Allnet L"),
        ("Warenkorb (1)", None),
    ],
)
def test_a_heading_is_no_name(heading, name):
    assert read_offer(f"{heading}\n6 GB\n5,55 € monatlich").name == name


def test_a_pasted_page_is_never_saved_unseen():
    offers = [read_offer(each["text"]) for each in PASTED if each["text"].strip().count("\n") > 1]
    assert all(offer.doubts or offer.assumed for offer in offers if offer.fee)


@pytest.mark.parametrize("rows", SHEETS)
def test_a_sheet_is_read_in_any_order_and_always_shown_first(rows):
    offer = read_offer(SHEET.format(name="M 25", rows=rows))
    assert said(offer, SHEETS[rows]) == SHEETS[rows]
    assert (offer.name, offer.doubts, bool(offer.assumed)) == ("Klar M 25", (), True)


def test_shuffled_pieces_of_adverts_never_invent_a_price():
    random = Random(1)
    pieces = " ".join([*(advert["text"] for advert in PASTED), *DETAILS]).split(" ")
    for _ in range(300):
        text = " ".join(random.choices(pieces, k=random.randint(1, 25)))
        fee = read_offer(text).fee
        if fee and not re.search("MwSt|netto|Rabatt", text):
            assert str(fee // 10_000 or fee // 100) in f"{text} {with_digits(fold(text))}"
