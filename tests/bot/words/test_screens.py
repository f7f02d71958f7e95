"""Invented screens, as lines with | between their phrases."""

from datetime import date

import pytest

from bot.words.screens import Screen, read_screen

GB = 1024**2
SCREENS = {
    "a provider's app": (
        "9:41|87 %\nDein Guthaben\n12,34 €\nGuthaben aufladen\nDatenvolumen\n3,5 GB\n"
        "von 10 GB verfügbar\nNoch 12 Tage\nNächste Abbuchung|9,99 €\nNoch 5 GB für 4,99 € buchen",
        Screen((123_400,), (7 * GB // 2,)),
    ),
    "tiles": (
        "Guthaben|Nächste Abbuchung\n7,40€|9,99€\nVerbraucht|Verfügbar\n6GB|4GB",
        Screen((74_000,), (4 * GB,)),
    ),
    "labels below": ("6 GB\nverbraucht\n4 GB\nübrig", Screen(kb_left=(4 * GB,))),
    "used of a whole, without spaces": ("7,5GBvon1O GB verbraucht", Screen(kb_left=(5 * GB // 2,))),
    "abroad is another volume": (
        "Inland\n8 GB left\nEU-Roaming\n5 GB left\nBalance|€3.20",
        Screen((32_000,), (8 * GB,)),
    ),
    "a gauge without a word": ("Daten\n3 / 10 GB", Screen(kb_left=(3 * GB, 7 * GB))),
    "a balance reply": (
        "Ihr Guthaben beträgt\n4,05 EUR.\n1 Aufladen\n2 Optionen\nOK",
        Screen((40_500,)),
    ),
    "Android's page": (
        "Mobile Datennutzung\n1.–30. Nov.\n4,5 GB verwendet\nDatenwarnung bei 2 GB\nVideos|3 GB",
        Screen(kb_used=9 * GB // 2, days=30),
    ),
    # 10 to 19 December
    "a running period": (
        "Data usage\nDec 10 – Jan 9\n2 GB used\n21 days left",
        Screen(kb_used=2 * GB, days=10),
    ),
    "an iPhone's page": (
        "Mobile Daten\nAktueller Zeitraum|48 GB\nRoaming (aktueller Zeitraum)|1 GB\nKarten|2 GB",
        Screen(kb_used=48 * GB),
    ),
    # 30 days of September, 31, 30, and 19 of December
    "with its reset": (
        "Cellular Data\nCurrent Period|48 GB\nLast Reset: Sep 1, 2026 at 10:00",
        Screen(kb_used=48 * GB, days=110),
    ),
    "Wi-Fi": ("WLAN-Datennutzung\n1.–30. Nov.\n45 GB verwendet", Screen()),
    "an offer": ("Allnet M\n25 GB\n9,99 €\nalle 4 Wochen\nStartguthaben\n10 €", Screen()),
    "a page for topping up": ("Guthaben aufladen\n15 €|25 €|50 €", Screen()),
}


@pytest.mark.parametrize("name", SCREENS)
def test_a_screen_gives_its_figures(name):
    text, expected = SCREENS[name]
    lines = [line.split("|") for line in text.split("\n")]
    assert read_screen(lines, date(2026, 12, 19)) == expected
