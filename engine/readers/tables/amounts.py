"""The column of a bill's amounts, and the sums that the bill prints."""

import re
from contextlib import suppress
from fractions import Fraction

from engine.money import round_half_up
from engine.readers.cells.figures import CachedCells, Figures, tidy
from engine.readers.choices import Role
from engine.readers.errors import UsageError
from engine.readers.tables.table import Columns
from engine.readers.usage_file import Totals
from engine.records import AMOUNT_MAX
from engine.times import local

_FREE = r"kostenlos|kostenfrei|gratis|frei|free|in[ck]l.*|flat.*"
# Sums that repeat others, or add up something else than the rows.
_NO_SUM_OF_ROWS = r"übertrag|uebertrag|carried|^\W*(?:\w+ )?(?:mwst|ust|vat)\b"


class Amounts:
    """Gross amounts, from a gross or a net column."""

    def __init__(self, role: str, columns: Columns, figures: Figures) -> None:
        self.role = role
        self._figures = figures
        self._added = 0
        self._money = CachedCells(columns.header(role), self._read)
        # A prepaid statement lists every charge as a debit.
        cells = [tidy(cell) for cell in set(columns.of(role)) if re.search("[1-9]", cell)]
        debits = sum(cell.lstrip("€ ").startswith("-") for cell in cells)
        self._sign = -1 if debits * 2 > len(cells) else 1

    def _read(self, text: str) -> int:
        return 0 if re.fullmatch(_FREE, tidy(text)) else self._figures.money(text)

    def gross(self, row: dict[str, str], time: int) -> int | None:
        if not row.get(self.role):
            return None
        amount = self._sign * self._money[row[self.role]]
        if self.role == Role.NET:
            day = local(time)
            reduced = day.year < 2007 or (day.year == 2020 and day.month >= 7)
            amount = round_half_up(Fraction(amount * (116 if reduced else 119), 100))
        return max(-AMOUNT_MAX, min(amount, AMOUNT_MAX))

    @property
    def step(self) -> int | None:
        step = self._figures.step
        # A net amount was rounded once by the bill and once more here.
        return step and max(step, 2) if self.role == Role.NET else step

    def add(self, row: dict[str, str]) -> None:
        """Counts a row that was understood, as usage or as a fee, towards the bill's sum."""
        with suppress(UsageError):
            self._added += self._sign * self._money[row.get(self.role) or "0"]

    def totals(self, rows: list[list[str]], position: int) -> Totals | None:
        """Compares with the rows that give a sum: one for all, or one for each section."""
        sums, figures = [], Figures(self._figures.mark, self._figures.unit)
        for row in rows:
            if position < len(row) and not re.search(_NO_SUM_OF_ROWS, " ".join(row).lower()):
                with suppress(UsageError):
                    sums.append(abs(figures.money(row[position])))
        if not sums:
            return None
        candidates = [
            Totals(printed, self._added) for printed in (max(sums), sum(sums), *sums[-2:])
        ]
        is_grand_total = 2 * max(sums) >= sum(sums)
        return next((c for c in candidates if c.agree), candidates[not is_grand_total])
