"""A choice: one plan with a set of options, and how it does on a log."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple

from engine.advice.add_ons import is_free, volume_of
from engine.advice.customer import has_term, term_seconds
from engine.advice.usage.log import Family
from engine.records import HOME
from engine.tariffs.model import Product

# Up to this share of calls and messages without a price is a few odd numbers, not a habit.
_SMALL_GAP = 0.05


class CostKind(StrEnum):
    """What money goes to: fees, the three families of usage, and records without a price."""

    FEES = auto()
    CALLS = auto()
    MESSAGES = auto()
    DATA = auto()
    ESTIMATED = auto()


class Gap(NamedTuple):
    """Usage for which a plan has no price."""

    family: Family
    # Where the phone was, and where the other party is.
    country: str
    to_country: str


class Shortage(NamedTuple):
    """KB per 30 days that are slow, that do not flow at all, and that have no price."""

    throttled: int
    blocked: int
    unpriced: int

    @property
    def missing(self) -> int:
        return self.blocked + self.unpriced

    @property
    def total(self) -> int:
        return self.throttled + self.missing


class Purchase(NamedTuple):
    """How often an add-on is needed. Less than once a month gives a `per_30_days` of 0."""

    product: Product
    per_30_days: int
    per_year: int

    @property
    def is_free(self) -> bool:
        return is_free(self.product)


@dataclass(frozen=True)
class Choice:
    plan: Product
    options: tuple[Product, ...]

    # The log's own period: what it would have cost with fees in full, the KB that were throttled
    # or blocked, the records without a price, and the add-ons bought, by id.
    total: int
    throttled_kb: int
    unpriced: int
    add_ons: Counter[str]

    # The long run: fees by the day, one-off fees spread, and a stand-in for what has no price.
    per_30_days: int
    per_year: int
    # The same without the stand-in, for an answer that names the gaps instead.
    known_per_30_days: int
    known_per_year: int
    usage_per_year: int
    by_kind: dict[CostKind, int]  # per 30 days
    shortage: Shortage
    gaps: tuple[Gap, ...]
    purchases: tuple[Purchase, ...]
    # The share of calls and messages that has no price here, and has one on another plan.
    gap_share: float

    is_new_contract: bool
    # What is paid once, less any start credit, and the part of it that is an unknown set-up fee.
    one_off: int
    assumed_setup: int
    # The known cost from today on, with `one_off` in full.
    first_year: int
    over_term: int

    @property
    def products(self) -> tuple[Product, ...]:
        return self.plan, *self.options

    @property
    def has_term(self) -> bool:
        return has_term(self.plan)

    @property
    def flaws(self) -> tuple[float, int, int, bool]:
        """What counts before the price, the worst first; less is better.

        Much calling at an unknown price is worse than slow data, and one odd number is not.
        """
        large_gap = self.gap_share if self.gap_share > _SMALL_GAP else 0
        return large_gap, self.shortage.total, self.shortage.missing, self.gap_share > 0

    @property
    def rank(self) -> tuple[object, ...]:
        """The order of a ranking. At the same price a shorter term wins, and then more data."""
        volume = volume_of(self.plan, HOME)
        return self.flaws, self.per_30_days, self.unpriced, term_seconds(self.plan), -volume

    def is_worse_than(self, other: "Choice") -> bool:
        """Whether it serves the usage less well in any respect, whatever the price."""
        return any(mine > theirs for mine, theirs in zip(self.flaws, other.flaws, strict=True))

    def knows_less_than(self, other: "Choice") -> bool:
        """Whether it lacks prices that the other has, so that their costs cannot be compared."""
        return self.gap_share > other.gap_share or self.shortage.missing > other.shortage.missing

    def is_same(self, other: "Choice") -> bool:
        """Whether both have the same plan and the same options that are up for advice."""
        return self.plan.id == other.plan.id and self._extras() == other._extras()

    def _extras(self) -> set[str]:
        return {option.id for option in self.options if option.advise} - {*self.plan.starts_with}
