"""Numbers, money, times and countries as each language writes them: the templates' filters."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import Any

from babel import Locale

from engine.money import (
    CENT,
    EURO,
    Exact,
    as_lacking,
    as_vouchers,
    from_euros,
    round_half_up,
    to_euros,
)
from engine.tariffs.quantities import UNIT_SECONDS
from engine.tariffs.schema import Text
from engine.times import local

_BAR_CELLS = 10


@cache
def _locale(language: str) -> Locale:
    return Locale(language)


class Formats:
    def __init__(self, language: str) -> None:
        self._language = language
        self._marks = str.maketrans(",.", ".,") if language == "de" else {}

    def filters(self) -> dict[str, Callable[..., Any]]:
        names = (name for name in vars(Formats) if not name.startswith("_") and name != "filters")
        return {name: getattr(self, name) for name in names}

    def number(self, value: Decimal | int, places_min: int = 0, places_max: int = 0) -> str:
        if not places_max:
            return f"{round(value):,}".translate(self._marks)
        whole, _, part = f"{Decimal(value):,.{places_max}f}".partition(".")
        part = part.rstrip("0").ljust(places_min, "0")
        return (f"{whole}.{part}" if part else whole).translate(self._marks)

    def eur(self, amount: Exact | Decimal) -> str:
        """In cents, as totals and balances are shown."""
        units = from_euros(amount) if isinstance(amount, Decimal) else amount
        return f"{self.number(to_euros(round_half_up(units, CENT)), 2, 2)} €"

    def cents(self, amount: int) -> str:
        """One entry's cost: in cents, unless that would make it look free."""
        return self.exact(amount) if 0 < abs(amount) < CENT else self.eur(amount)

    def lacking(self, amount: int) -> str:
        """It says so where it is a cent more than the figures as shown come to."""
        shown = self.eur(as_lacking(amount))
        note = "aufgerundet" if self._language == "de" else "rounded up"
        return shown if amount <= 0 or shown == self.eur(amount) else f"{shown} ({note})"

    def voucher(self, amount: int) -> str:
        """A top-up of at least this much that can be bought."""
        return f"{self.number(as_vouchers(amount) // EURO)} €"

    def exact(self, amount: int | Decimal) -> str:
        """With every decimal that it has."""
        return f"{self.number(amount if isinstance(amount, Decimal) else to_euros(amount), 2, 6)} €"

    def volume(self, kb: Exact) -> str:
        megabytes = Decimal(int(kb)) / 1024
        if megabytes >= 1020:
            return f"{self.number(megabytes / 1024, 0, 2)} GB"
        if megabytes >= 1 or not kb:
            return f"{self.number(megabytes, 0, int(megabytes < 500))} MB"
        return f"{self.number(int(kb))} KB"

    def rough_volume(self, kb: int) -> str:
        """An estimate, without digits that it cannot vouch for."""
        step = 1024**2 / 10 if kb >= 1024**2 else 10 * 1024 if kb >= 10 * 1024 else 1024
        return self.volume(round(round(kb / step) * step))

    def duration(self, seconds: Exact) -> str:
        minutes, rest = divmod(int(seconds), 60)
        if not minutes and rest:
            return f"{rest} s"
        return f"{self.number(minutes)}:{rest:02d} min" if rest else f"{self.number(minutes)} min"

    def quantity(self, units: Exact, measure: str) -> str:
        if measure in ("seconds", "kb"):
            return self.duration(units) if measure == "seconds" else self.volume(units)
        return self.number(int(units) // (UNIT_SECONDS if measure == "units" else 1))

    def billed(self, units: Exact, measure: str) -> str:
        """Unrounded, so that a sum can be checked with a calculator."""
        if measure == "kb" and units % 1024 == 0 and units % 1024**2:
            return f"{self.number(int(units) // 1024)} MB"
        if measure == "kb" and units % 1024:
            return f"{self.number(Decimal(int(units * 100)) / 100, 0, 2)} KB"
        return self.quantity(units, measure)

    def per(self, units: int, measure: str) -> str:
        return "" if measure == "each" else self.quantity(units, measure).removeprefix("1 ")

    def bar(self, left: int, size: int) -> str:
        cells = min(_BAR_CELLS, -(-left * _BAR_CELLS // size)) if size else 0
        return "▰" * cells + "▱" * (_BAR_CELLS - cells)

    def day(self, time: int) -> str:
        return self.date(local(time))

    def month(self, time: int) -> str:
        return str(_locale(self._language).months["format"]["wide"][local(time).month])

    def last_day(self, end: int) -> str:
        """The last day of a period that ends just before this time."""
        return self.day(end - 1)

    def date(self, day: Any) -> str:
        if self._language == "de":
            return f"{day.day:02d}.{day.month:02d}.{day.year}"
        return f"{self.short_date(day)} {day.year}"

    def short_date(self, day: Any) -> str:
        if self._language == "de":
            return f"{day.day:02d}.{day.month:02d}."
        return f"{day.day} {_locale('en').months['format']['abbreviated'][day.month]}"

    def clock(self, time: int) -> str:
        return f"{local(time):%H:%M}"

    def moment(self, time: int) -> str:
        return f"{self.day(time)} {self.clock(time)}"

    def country(self, code: str) -> str:
        return str(_locale(self._language).territories.get(code, code))

    def words(self, text: Text) -> str:
        return text.de if self._language == "de" else text.en
