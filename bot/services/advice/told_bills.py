"""What a user has said of their provider's bills."""

from dataclasses import dataclass

from bot.services.ledger import history
from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.times import add_months, month_start

_BILLS_MAX = 24


@dataclass(frozen=True)
class ToldBill:
    start: int  # of its period
    amount: int


_BILLS: Kept[tuple[ToldBill, ...]] = Kept("told bills", tuple[ToldBill, ...], ())


def period_of(sim: Sim, month: int | None, amount: int) -> tuple[int, int, int]:
    """The start, the end and the entries' sum of the period that a bill has arrived for.

    "The January bill" began or ended in January. A closed period goes before the running one, and
    then the one whose entries come nearer to the amount.
    """
    start, end = history.billing_period(sim, month)
    periods = [(start, end)]
    if start > max(sim.account.started, sim.account.opened):
        periods.append(history.billing_period(sim, month_start(start, -1)))
    found = [(a, b, history.statement(sim, a, b).gross) for a, b in periods]
    return min(found, key=lambda each: (each[1] > sim.now, abs(amount - each[2])))


def note(sim: Sim, start: int, amount: int) -> None:
    others = [bill for bill in _BILLS.get(sim) if bill.start != start]
    _BILLS.set(sim, (*others, ToldBill(start, amount))[-_BILLS_MAX:])


def amount_of(sim: Sim, start: int) -> int | None:
    return next((bill.amount for bill in _BILLS.get(sim) if bill.start == start), None)


def extras(sim: Sim, start: int, end: int) -> list[tuple[int, int]]:
    """The start of each told bill in this time, and by how much it exceeds what is entered."""
    bills = [bill for bill in _BILLS.get(sim) if start <= bill.start < end]
    entered = (history.statement(sim, b.start, add_months(b.start, 1)).gross for b in bills)
    return [(b.start, max(b.amount - gross, 0)) for b, gross in zip(bills, entered, strict=True)]


def holds(sim: Sim, charge: int, day: int | None) -> bool:
    """Whether a charge is in what a told bill leaves open: by its day, or else by its sum."""
    if day:
        return any(charge <= extra for _, extra in extras(sim, add_months(day, -1) + 1, day + 1))
    return any(charge == extra for _, extra in extras(sim, add_months(sim.now, -3), sim.now))


def beyond_entries(sim: Sim, start: int, end: int) -> int:
    return sum(extra for _, extra in extras(sim, start, end))
