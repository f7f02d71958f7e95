from datetime import datetime
from decimal import Decimal
from pathlib import Path
from random import Random

import pytest

from bot import words
from bot.words import Vocabulary, read_usage_words, understand
from engine.records import AMOUNT_MAX, COUNT_MAX, KB_MAX, SECONDS_MAX, TIME_MAX, TIME_MIN, Kind
from engine.times import instant, local

NOW = instant(datetime(2026, 12, 18, 15))
VOCABULARY = Vocabulary(
    services={
        "replacement-sim": ("Ersatz-SIM-Karte", "replacement SIM card", "Ersatzkarte"),
        "multi-sim": ("Multi-SIM-Karte", "multi SIM card"),
        "puk": ("PUK-Ermittlung", "PUK lookup"),
        "porting": ("Rufnummernmitnahme", "number porting"),
        "paper-bill": ("Papierrechnung", "paper bill"),
        "barring": ("Sperre der Karte", "barring the card"),
        "plan-change": ("Tarifwechsel", "change of plan"),
        "sms-alert": ("SMS-Benachrichtigung", "SMS alert"),
        "sms-fax": ("SMS an Fax", "SMS to fax"),
        "sms-abroad": ("SMS ins Ausland", "SMS abroad"),
        "wake-up": ("Weckruf per Anruf", "wake-up call"),
    },
    products={
        "surf-200": ("Surf Flat Option 200",),
        "surf-500": ("Surf Flat Option 500",),
        "minutes-100": ("100 Minuten Option",),
        "landline-flat": ("Festnetz Flat Option",),
        "smart-m": ("Prepaid Smart M",),
        "smart-s": ("Prepaid Smart S",),
    },
    plans=frozenset({"smart-m", "smart-s"}),
    networks={
        "telekom": ("Telekom", "D1", "T-Mobile"),
        "vodafone": ("Vodafone", "D2"),
        "eplus": ("E-Plus",),
        "o2": ("O2",),
        "congstar": ("congstar",),
        "group": ("VPN", "Gruppe"),
    },
)
LINES = Path(__file__).with_name("questions.txt").read_text(encoding="utf-8").splitlines()
QUESTIONS = [line.split(" => ") for line in LINES if not line.startswith("#")]


def summary(meaning):
    if meaning.intent in words.NO_REQUEST:
        return {"unknown"}
    usage, profile = meaning.usage, meaning.profile
    figures = (profile.minutes, profile.sms, profile.kb)
    fields = {
        "n": usage.number,
        "to": usage.to_country,
        "in": usage.in_country,
        "line": usage.line,
        "net": usage.network,
        "s": usage.seconds,
        "kb": usage.kb,
        "count": usage.count,
        "item": usage.item,
        "t": usage.time and f"{local(usage.time):%Y-%m-%dT%H:%M}",
        "eur": meaning.amount and Decimal(meaning.amount) / 10_000,
        "left": meaning.kb_left,
        "days": meaning.days,
        "times": meaning.times if meaning.times > 1 else None,
        "profile": ",".join(map(str, figures)) if figures != (None,) * 3 else None,
    }
    found = {f"{name}={value}" for name, value in fields.items() if value is not None}
    unclear = meaning.doubts or meaning.choices
    return found | {meaning.intent, usage.kind, "?" if unclear else None} - {None}


@pytest.mark.parametrize(("text", "expected"), QUESTIONS)
def test_free_text(text, expected):
    assert summary(understand(text, NOW, VOCABULARY)) == set(expected.split())


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("call", "030 23125001 5:30", "call n=03023125001 s=330"),
        ("call", "030 23125001 1:05:30", "call n=03023125001 s=3930"),
        ("call", "030 23125001 5", "call n=03023125001 s=300"),
        ("call", "030 23125001 2,5", "call n=03023125001 s=150"),
        ("call", "030 23125001 2.5", "call n=03023125001 s=150"),
        ("call", "030 23125001 0", "call n=03023125001 s=0"),
        ("call", "030 23125001 0:45", "call n=03023125001 s=45"),
        ("call", "030 23125001 05:30", "call n=03023125001 s=330"),
        ("call", "030 23125001 5:99", "call n=03023125001 ?"),
        ("call", "030 23125001 -5", "call n=03023125001 s=300 ?"),
        ("call", "030 23 12 50 11", "call n=03023125011"),
        ("call", "0171 392 00 12", "call n=01713920012"),
        ("call", "+33 6 12 34 56 78", "call n=+33612345678"),
        ("call", "+33 6 12 34 56 78 12", "call n=+33612345678 s=720"),
        ("call", "+49 171 3920001 90s", "call n=01713920001 s=90"),
        ("call", "01805 123456 2", "call n=01805123456 s=120"),
        ("call", "01805 2", "call n=01805 s=120"),
        ("call", "01805 2 min", "call n=01805 s=120"),
        ("call", "11833 2", "call n=11833 s=120"),
        ("call", "11833 1:30", "call n=11833 s=90"),
        ("call", "110 1", "call n=110 s=60"),
        ("call", "5", "call s=300"),
        ("call", "", "call"),
        ("call", "23125001 5", "call s=300 ?"),
        ("call", "5 min 030 23125001", "call n=03023125001 s=300"),
        ("call", "mailbox 2 min", "call n=mailbox s=120"),
        ("call", "eingehend 5 min in Spanien", "call_in in=ES s=300"),
        ("call", "030 23125001 5 Spanien", "call n=03023125001 in=ES s=300"),
        ("call", "030 23125001 5 in ES", "call n=03023125001 in=ES s=300"),
        ("call", "030 23125001 5 gestern", "call n=03023125001 s=300 t=2026-12-17T15:00"),
        ("call", "030 23125001 5:30 14:00", "call n=03023125001 s=330 t=2026-12-18T14:00"),
        ("call", "030 23125001 5 3.12.", "call n=03023125001 s=300 t=2026-12-03T15:00"),
        (
            "call",
            "0171 3920001 3 min vodafone gestern 18:30",
            "call n=01713920001 net=vodafone s=180 t=2026-12-17T18:30",
        ),
        ("call", "5 min am 3.12. um 14 Uhr", "call s=300 t=2026-12-03T14:00"),
        ("call", "5 min am 24.12.", "call s=300 t=2025-12-24T15:00"),
        ("call", "5 min 2026-12-01 14:00", "call s=300 t=2026-12-01T14:00"),
        ("call", "5 min 31.2.", "call s=300 ?"),
        ("sms", "0171 3920001 2", "sms n=01713920001 count=2"),
        ("sms", "0171 3920001 1000", "sms n=01713920001 count=1000"),
        ("sms", "0171 392 1000", "sms n=01713921000"),
        ("sms", "0171 3920001", "sms n=01713920001"),
        ("sms", "0171 3920001 3x", "sms n=01713920001 count=3"),
        ("sms", "0171 3920001 0", "sms n=01713920001 ?"),
        ("sms", "0171 3920001 5 min", "sms n=01713920001 ?"),
        ("sms", "44844 2", "sms n=44844 count=2"),
        ("data", "120 MB", "data kb=122880"),
        ("data", "120", "data kb=122880"),
        ("data", "1,5 GB gestern in Spanien", "data in=ES kb=1572864 t=2026-12-17T15:00"),
        ("data", "200 kb wap", "data kb=200 item=wap"),
        ("data", "1.234 GB", "data ?"),
        ("data", "99999 GB", "data ?"),
        (None, "10 min Türkei", "call to=TR s=600"),
        (None, "Schweiz 7 Tage", "in=CH days=7"),
        (None, "Schweiz 7", "in=CH days=7"),
        (None, "Italien zwei Wochen", "in=IT days=14"),
        (None, "nach Italien zwei Wochen", "in=IT days=14"),
        (None, "CH 7 Tage", "in=CH days=7"),
        (None, "Ersatz-SIM", "service item=replacement-sim"),
    ],
)
def test_command_arguments(kind, text, expected):
    found = summary(read_usage_words(text, NOW, VOCABULARY, kind and Kind(kind)))
    assert found == {"log" if kind else "cost", *expected.split()}


def test_doubts_are_quoted_as_typed():
    assert understand("Anruf nach Mördor", NOW, VOCABULARY).doubts == ("Mördor",)


def odd_texts():
    random = Random(4)
    pieces = [word for text, _ in QUESTIONS for word in text.split()]
    pieces += ["9" * 30, "0", "1e9", "nan", "٣", "²", "½", "ﷺ", "\0", "\ud800", "😀", "İ", ":", "-"]
    pieces += ["ab dem 0. monat", "die ersten", "auto", "unter", "99.99.", "in 999999999 jahren"]
    pieces += ["€", "0 tage", "25:61", "um", "9999-12-31", "laufzeit", "danach", "E1", '"'] * 9
    for _ in range(150):
        yield random.choice([" ", " ", ""]).join(random.choices(pieces, k=random.randint(1, 9)))
    for piece in ["9", "1 ", "0 ", "1,", "01-", "ﷺ", "a", "hundert", "1 € ", "guthaben ", "am "]:
        yield from ((piece * 4096)[:size] for size in (190, 590, 4096))
    for size in (590, 4096):
        yield " ".join(random.choices(pieces, k=1000))[:size]
        yield "".join(chr(random.randrange(0x3000)) for _ in range(size))


def test_any_text_is_read_within_bounds():
    understand("sms nach Östereich +43 1 234567 5", NOW, VOCABULARY)
    for text in odd_texts():
        meanings = [
            read_usage_words(text, NOW, VOCABULARY, kind) for kind in (Kind.CALL, Kind.DATA)
        ]
        for meaning in [understand(text, NOW, VOCABULARY), *meanings]:
            usage = meaning.usage
            assert 0 <= (usage.seconds or 0) <= SECONDS_MAX
            assert 0 <= (usage.kb or meaning.kb_left or 0) <= KB_MAX
            assert 0 <= (usage.count or 0) <= COUNT_MAX
            assert abs(meaning.amount or 0) <= AMOUNT_MAX
            assert TIME_MIN <= (usage.time or NOW) <= TIME_MAX
        for name in ("amount", "duration", "volume", "count", "country", "profile", "offer"):
            getattr(words, f"read_{name}")(text)
        for name in ("time", "month", "amount_and_time"):
            getattr(words, f"read_{name}")(text, NOW)
        words.find_names(text, VOCABULARY.products)
        assert understand(f"was kostet {text}", NOW, VOCABULARY).intent not in ("log", "topup")
