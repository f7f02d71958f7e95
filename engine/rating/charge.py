"""What a record cost, and the sum behind it."""

from enum import StrEnum, auto
from typing import NamedTuple

from engine.money import Exact
from engine.tariffs.model import SUBUNITS, Price, Rule, Source, Status


def rounded(subunits: Exact) -> int:
    """The one rounding of a record's cost: half up, to 0.0001 €."""
    return int((2 * subunits + SUBUNITS) // (2 * SUBUNITS))


class Reason(StrEnum):
    """Why a record came out as it did, where no row says so. Comments name fields of `Detail`."""

    NONE = ""  # nothing to add
    ADD_ON = auto()  # within the fold only: one was bought, and `slow_kb` are still to be priced
    KEPT = auto()  # a cancellation was taken back
    BEFORE_START = auto()
    OUTSIDE = auto()  # the replayed time
    NUMBER = auto()  # it cannot be told what was dialled
    DURATION = auto()  # the price is by time, and the record has none
    NO_ROW = auto()
    CAP = auto()  # the monthly limit is reached
    BALANCE = auto()  # `money` is missing
    POSTPAID = auto()
    NO_PLAN = auto()
    UNKNOWN_PLAN = auto()
    SAME_PLAN = auto()
    NO_CHANGE = auto()
    TOO_EARLY = auto()  # possible from `time`
    UNKNOWN_OPTION = auto()
    BOOKED = auto()
    NOT_FOR_PLAN = auto()
    CONFLICT = auto()  # with the option `name`
    REQUIRES = auto()
    NOT_YET = auto()  # it waits for the option `name`
    COUNTRY = auto()
    NOT_USED_UP = auto()  # `kb` are left
    NOT_BOOKED = auto()
    IS_PLAN = auto()
    ENDS_BY_ITSELF = auto()  # at `time`
    CANCELLED = auto()  # already, and it ends at `time`
    NO_VOLUME = auto()
    UNKNOWN_SETTING = auto()  # `name`
    SETTING_VALUE = auto()  # it must be from 1 to `maximum`
    BAD_TARIFF = auto()  # `problem` says why
    IN_USE = auto()  # the product `name`


class Detail(NamedTuple):
    """What a reason or an event is about. Each fills the field that it needs."""

    name: str = ""  # the id of a product or setting
    time: int = 0
    money: int = 0
    kb: int = 0
    maximum: int = 0
    problem: str = ""


_NO_DETAIL = Detail()


class Role(StrEnum):
    """What a part adds to a record's cost."""

    UNITS = auto()  # the price by time, volume or piece
    ALLOWANCE = auto()  # units that are included
    FIRST = auto()  # the first increment, at a price of its own
    PLUS = auto()
    CONNECTION = auto()
    MINIMUM = auto()  # what was missing to a minimum price
    SURCHARGE = auto()
    CAP = auto()  # what a monthly limit took off
    BLOCKED = auto()


class CostPart(NamedTuple):
    """One term of the sum that gives a record's cost, not yet rounded."""

    role: Role
    rule: Rule
    units: Exact  # in the rule's measure
    price: Price | None
    subunits: Exact

    @classmethod
    def of(cls, role: Role, rule: Rule, units: Exact, price: Price) -> "CostPart":
        return cls(role, rule, units, price, units * price.subunits_per_unit)

    @property
    def cost(self) -> int:
        return rounded(self.subunits)


class Charge(NamedTuple):
    """The outcome of one record. The cost is in 0.0001 €, and None if it has no price."""

    cost: int | None
    status: Status = Status.OK
    rule: Rule | None = None
    parts: tuple[CostPart, ...] = ()
    # The rows that sent it on: to the prices at home, or to an on-demand option.
    via: tuple[Rule, ...] = ()
    # How much of the data did not get full speed: `throttled_kb` or `blocked_kb`.
    slow_kb: int = 0
    reason: Reason = Reason.NONE
    detail: Detail = _NO_DETAIL

    @property
    def throttled_kb(self) -> int:
        return self.slow_kb if self.status == Status.THROTTLED else 0

    @property
    def blocked_kb(self) -> int:
        return self.slow_kb if self.status == Status.BLOCKED else 0

    @property
    def sources(self) -> list[Source]:
        rules = (*self.via, *(part.rule for part in self.parts), self.rule)
        return list(dict.fromkeys(rule.source for rule in rules if rule))


DONE = Charge(0)


def refused(reason: Reason, detail: Detail = _NO_DETAIL) -> Charge:
    return Charge(0, Status.REFUSED, reason=reason, detail=detail)
