"""What rating needs from an account: its counters, and the add-ons it can open."""

from typing import Protocol

from engine.money import Exact
from engine.rating.routes import RouteRow
from engine.records import Record
from engine.tariffs.model import Price, Product


class Meter(Protocol):
    """The counters of one booked product."""

    product: Product

    def left(self, allowance: str, time: int) -> Exact: ...

    def take(self, allowance: str, units: Exact, time: int) -> None: ...

    def counted(self, counter: str, stamp: int = 0) -> int: ...

    def tally(self, counter: str, amount: int, stamp: int = 0) -> int:
        """Add to a counter that restarts when `stamp` changes; return its value before."""

    def period_fee(self) -> Exact:
        """The recurring fee of the running period; 0 if there is none, or it is unpaid."""


class Meters(Protocol):
    """An account, as far as pricing a record needs it."""

    # When the contract began.
    started: int

    @property
    def buyer(self) -> object:
        """Set if add-ons are bought as they are needed."""

    def meter(self, row: RouteRow) -> Meter:
        """The counters of the booked product that a row belongs to."""

    def open_window(self, product: Product, record: Record) -> Meter | None:
        """The running on-demand option, bought if need be. None if it cannot be paid."""

    def prolong_window(self, product: Product, record: Record) -> None:
        """Buy a running on-demand option again for as long as the record's connection lasts."""

    def buy_refill(self, meter: Meter, allowance: str, record: Record) -> bool:
        """Enlarge a used-up allowance if its product does so by itself, and say whether it did."""

    def charge_day_fee(self, price: Price, product: Product, record: Record) -> None: ...

    def buy_add_on(self, row: RouteRow, record: Record, kb: int) -> bool:
        """Asked before data is throttled, blocked or charged. True if an add-on was booked."""
