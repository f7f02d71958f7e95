"""Shuffled pieces of notices, screens and bills give a result or a named error."""

import random
import re
from contextlib import suppress
from datetime import date

from bot.words.notices import read_notice
from bot.words.screens import read_screen
from engine.readers.choices import Choices
from engine.readers.errors import UsageError
from engine.readers.pages.bill_table import bill_table
from engine.readers.pages.layout import Word, page_lines
from engine.readers.tables.any_table import read_any_table
from tests.support.pdfs import BILL_PAGES

PIECES = re.split(
    r"\|",
    "Du hast|dein Guthaben|80 %|999%|Datenvolumen|verbraucht|verfügbar|von|/|10 GB|0 MB|1.2,5 GB"
    "|12,34 €|-5 EUR|99999999999 €|aufgeladen|nicht|verlängert|beträgt|.|,|?|noch|Mobile Daten"
    "|31.02.|1.–30.|Nov.|Dec 99|-|bis|0.0.|2026|seit|Reset|²|٣|½|Summe|SMS|Roaming|Datum",
)
CELLS = [cell for page in BILL_PAGES for line in page for cell in line.split("|")] + PIECES


def fuzz(seed, rounds):
    chance = random.Random(seed)

    def phrase():
        return " ".join(chance.choices(PIECES, k=chance.randint(1, 5)))

    for _ in range(rounds):
        if notice := read_notice(f"Du hast {phrase()} {phrase()}"):
            assert 0 <= (notice.percent or 0) < 100
        lines = [[phrase() for _ in range(chance.randint(1, 2))] for _ in range(5)]
        screen = read_screen(lines, date(2026, 12, 19))
        assert min(screen.kb_left, default=0) >= 0 and (screen.days or 1) > 0
        words = [
            Word(left, left + 5 * len(text), 12 * row + chance.choice((0, 0, 0, 3)), 10, text)
            for row, line in enumerate(BILL_PAGES[0] + BILL_PAGES[1])
            for column, cell in enumerate(line.split("|"))
            for left in [105 * column + chance.choice((0, 0, 0, 0, 0, 30))]
            if (text := chance.choice(CELLS) if chance.random() < 0.15 else cell)
        ]
        with suppress(UsageError):
            if table := bill_table(page_lines(words), Choices()):
                assert all(map(str, read_any_table(table, Choices()).problems))


def test_shuffled_pieces_give_results_or_named_errors():
    fuzz(0, 80)
