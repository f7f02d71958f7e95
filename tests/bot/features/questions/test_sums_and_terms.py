"""Sums over named days and kinds, and the terms of congstar Smart M. A minute costs 0.09 €."""

import pytest

from tests.support.logs import at

ENTRIES = [
    "/call 030 23125001 10 min 15.11.",
    "/sms 0171 3920001 3 22.11.",
    "/call 0171 3920001 5 min 5.12.",
    "/data 10 MB 12.12.",
]


async def test_periods_and_kinds_narrow_a_sum(world, user):
    world.now = at("2026-12-19 12:00")
    await user.say(*ENTRIES)
    for question, wanted in {
        "was habe ich am fünfzehnten November ausgegeben?": "0,90 €",
        "what was I charged on the twenty-second of November?": "0,27 €",
        "was hat der Anruf am Tag vor Nikolaus gekostet?": "0,45 €",
        "was habe ich in der ersten Dezemberwoche ausgegeben?": "0,45 €",
        "was habe ich zwischen dem 14. und 23. November ausgegeben?": "1,17 €",
        "was habe ich vor dem 20.11. ausgegeben?": "0,90 €",
        "was haben Anrufe und SMS bisher gekostet?": "1,62 €",
        # December has no SMS, so the answer goes further back.
        "wie viel habe ich für SMS ausgegeben?": "0,27 €",
        "war der Dezember teurer als der November?": "November 1,17 €",
        "wie lang ging das Gespräch mit der Berliner Nummer?": "10 min",
        "was habe ich an meinem Geburtstag ausgegeben?": "„Geburtstag“",
    }.items():
        assert wanted in await user.say(question), question


async def test_top_ups_are_summed(user):
    await user.say("/topup 20")
    assert "35,00 €" in await user.say("wie viel habe ich bisher aufgeladen?")


@pytest.mark.parametrize(
    ("question", "wanted"),
    [
        ("geht mein Paket nach Kalendermonat?", "30 Tage"),
        ("gelten meine Freiminuten auch für Sondernummern?", "0,42 €"),
        ("ist telefonieren abends billiger?", "zu jeder Tageszeit gleich"),
        ("darf ich Tethering nutzen?", "steht nicht in meinen Angaben"),
        ("was kostet SpeedOn?", "erst, wenn dein Volumen aufgebraucht ist"),
    ],
)
async def test_terms(user, question, wanted):
    await user.say("/plan congstar-smart-m")
    assert wanted in await user.say(question)
