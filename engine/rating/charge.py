"""What a record cost, and the sum behind it."""

from typing import NamedTuple

from engine.money import Exact
from engine.tariffs.model import FINE, Price, Rule, Source


def rounded(fine: Exact) -> int:
    """The one rounding of a record's cost: half up, to 0.0001 €."""
    return int((2 * fine + FINE) // (2 * FINE))


class Part(NamedTuple):
    """One term of the sum."""

    # units, allowance, first, plus, connection, minimum, surcharge, cap or blocked
    role: str
    rule: Rule
    units: Exact  # in the rule's measure
    price: Price | None
    fine: Exact

    @property
    def cost(self) -> int:
        return rounded(self.fine)


class Charge(NamedTuple):
    """The outcome of one record. The cost is in 0.0001 €, and None if it has no price."""

    cost: int | None
    status: str = "ok"  # or throttled, blocked, unpriced, refused
    rule: Rule | None = None
    parts: tuple[Part, ...] = ()
    # The rows that sent it on: to the prices at home, or to an on-demand option.
    via: tuple[Rule, ...] = ()
    # How much of the data did not get full speed.
    slow_kb: int = 0
    # Why it was not `ok` where no row says so, and the id, time or amount that this is about.
    reason: str = ""
    detail: str | int = ""

    @property
    def sources(self) -> list[Source]:
        rules = (*self.via, *(part.rule for part in self.parts), self.rule)
        return list(dict.fromkeys(rule.source for rule in rules if rule))


DONE = Charge(0)


def refused(reason: str, detail: str | int = "") -> Charge:
    return Charge(0, "refused", reason=reason, detail=detail)
