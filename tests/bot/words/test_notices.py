"""Invented notices, worded after the kinds that providers send."""

import pytest

from bot.words.notices import ProviderNotice, read_notice

GB, EURO = 1024**2, 10_000
OFFER = " Um weitere 2 GB für 4,99 € zu buchen, antworte mit JA. Dein Team"
NOTICES = {
    "Hallo, du hast 80% deines Highspeed-Datenvolumens verbraucht." + OFFER: ("partly_used", 80),
    "Sie haben bereits 90 Prozent Ihres Inklusivvolumens genutzt.": ("partly_used", 90),
    "Dir bleiben noch 20 % deines Datenvolumens.": ("partly_used", 80),
    "You've used 80% of your 10 GB. Get 1 GB extra for €3.": (
        "partly_used",
        80,
        None,
        None,
        2 * GB,
    ),
    "80 % deines Datenvolumens sind verbraucht. Du hast noch 3 GB übrig." + OFFER: (
        *("partly_used", 80, None, None, 3 * GB),
    ),
    "Du hast 80 % deines Volumens verbraucht, sichere dir 5 GB für 5 €": ("partly_used", 80),
    "80% des Volumens verbraucht um weitere 2 GB zu holen antworte": ("partly_used", 80),
    "Du hast 80% deiner Daten genutzt. Noch 2 GB gibt es für 3 €.": ("partly_used", 80),
    "Du hast 80% deines Volumens (Inland und EU) verbraucht.": ("partly_used", 80),
    "Leider reicht dein Guthaben nicht aus, um dein Paket zu verlängern.": ("not_renewed",),
    "Dein Datenvolumen ist fast aufgebraucht." + OFFER: ("partly_used",),
    "Du hast dein Datenvolumen verbraucht. Du surfst mit max. 64 kbit/s. Noch 1 GB? Sende JA": (
        *("used_up", None, None, None, 0),
    ),
    "Sie haben Ihr Volumen von 5 GB verbraucht." + OFFER: ("used_up", None, None, None, 0),
    "Deine 10 GB sind aufgebraucht." + OFFER: ("used_up", None, None, None, 0),
    "You have used up your data. Buy 2 GB for €5.": ("used_up", None, None, None, 0),
    "Du hast 80 % deines EU-Datenvolumens verbraucht." + OFFER: ("other_allowance",),
    "Ihre Freiminuten sind aufgebraucht.": ("other_allowance",),
    "Dein Paket wurde für 9,99 € um 4 Wochen verlängert. Dein Guthaben beträgt 5,01 €.": (
        *("renewed", None, 99_900, 50_100),
    ),
    "Your plan has been renewed. Enjoy 25 GB!": ("renewed",),
    "Deine Option konnte nicht verlängert werden, da dein Guthaben nicht ausreicht. "
    "Lade mindestens 9,99 € auf.": ("not_renewed",),
    "We couldn't renew your plan. Your balance is €2.10.": ("not_renewed", None, None, 21_000),
    "Ihr Guthaben wurde um 15,00 EUR aufgeladen. Neues Guthaben: 17,30 EUR." + OFFER: (
        *("topped_up", None, 15 * EURO, 173_000),
    ),
    "Vielen Dank für deine Aufladung von 25 €!": ("topped_up", None, 25 * EURO),
    "Ein Guthaben von 15 € wurde erfolgreich aufgeladen.": ("topped_up", None, 15 * EURO),
    "Aufladung erfolgreich. Betrag: 10 €. Guthaben: 12 €": (
        "topped_up",
        None,
        10 * EURO,
        12 * EURO,
    ),
}


@pytest.mark.parametrize("text", NOTICES, ids=lambda text: text[:30])
def test_a_notice_gives_its_own_figures_and_none_of_its_offer(text):
    assert read_notice(text) == ProviderNotice(*NOTICES[text])


@pytest.mark.parametrize(
    "text",
    [
        "hab 15 € aufgeladen",
        "Ich habe erfolgreich 15 € aufgeladen",
        "Wir haben 15 € aufgeladen",
        "Meine Tochter hat ihr Datenvolumen aufgebraucht",
        "Lena hat ihr Guthaben mit 15 € aufgeladen",
        "Was passiert, wenn dein Datenvolumen aufgebraucht ist",
        "Dir wurden 2 GB gutgeschrieben. Dein Team",
        "Dein Paket wird nicht verlängert, wenn du nicht auflädst.",
        "Hast du die 15 € aufgeladen?",
        "Ihr Guthaben beträgt 12,34 €.",
        "Sie haben 3,2 GB von 10 GB verbraucht.",
        "Du hast bisher 3 GB verbraucht.",
        "Dein Paket wird morgen für 9,99 € verlängert.",
        "Dein Guthaben konnte nicht aufgeladen werden.",
        "Dein Tarif: 10 GB für 9,99 €, danach gedrosselt auf 64 kbit/s",
    ],
)
def test_what_is_no_notice(text):
    assert read_notice(text) is None
