"""Tariffs as the engine uses them: inheritance resolved, references checked, prices exact."""

from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from enum import Flag, StrEnum, auto
from fractions import Fraction
from functools import cache, lru_cache
from typing import Annotated, NamedTuple, get_args

from engine.money import EURO, Exact, from_euros
from engine.offers.rows import ASSUMED_SECTION
from engine.records import Kind
from engine.tariffs import schema
from engine.tariffs.quantities import Increment, Measure, Size
from engine.tariffs.schema import Text
from engine.tariffs.zones import Area
from engine.times import NEVER, Span

# A cost is added up in subunits, this many to 0.0001 €, and rounded once at the end. The number
# makes nearly every price per second or per KB whole; where it does not, a Fraction stays exact.
SUBUNITS = 30_000 * 2**20


def simplest(value: Fraction) -> Exact:
    return value.numerator if value.denominator == 1 else value


class Status(StrEnum):
    """How a record came out. A row of a price list can name any of these but `refused`."""

    OK = auto()
    THROTTLED = auto()  # some of the data was slow
    BLOCKED = auto()  # the network did not let it through
    UNPRICED = auto()  # the list names no price, which is never the same as free
    REFUSED = auto()  # an event that the tariff does not allow; it changes nothing


@dataclass(frozen=True, eq=False)
class ListInfo:
    id: str
    file: str
    name: Text
    date: date | None
    date_note: Text | None
    historic: bool
    vat: Decimal
    note: Text | None


class Source(NamedTuple):
    """Where a figure is printed."""

    price_list: ListInfo
    section: str

    @property
    def is_assumed(self) -> bool:
        return self.section == ASSUMED_SECTION

    def __str__(self) -> str:
        return f"{self.price_list.name.en} {self.section}".strip()


@dataclass(eq=False, slots=True)
class Price:
    """A printed price for `per` seconds, KB or pieces."""

    euros: Decimal
    source: Source
    place: str
    per: int = 1
    net: Decimal | None = None
    misprint: str | None = None
    amount: int = field(init=False)
    subunits_per_unit: Exact = field(init=False)

    def __post_init__(self) -> None:
        self.amount, self.subunits_per_unit = _exact_price(self.euros, self.per)


@lru_cache(maxsize=1024)
def _exact_price(euros: Decimal, per: int) -> tuple[int, Exact]:
    """Fractions are slow, and most rows share a few prices."""
    return from_euros(euros), simplest(Fraction(euros) * EURO * SUBUNITS / per)


class Band(NamedTuple):
    weekdays: frozenset[int]
    start_minute: int
    end_minute: int
    holidays: bool


class BandPrice(NamedTuple):
    band: Band
    price: Price | None
    connection: Price | None


@dataclass(frozen=True, slots=True)
class Match:
    kinds: frozenset[Kind]
    types: frozenset[str]
    numbers: tuple[str, ...]
    to_areas: tuple[Area, ...]
    in_areas: tuple[Area, ...]
    networks: frozenset[str]
    item: str | None


class Effect(Flag):
    """What a mechanism of a row does. Every shortcut in rating and advice goes by this."""

    CONDITION = auto()  # the row may pass a record by
    EXTRA = auto()  # the cost is more than units times one price
    COUNTER = auto()  # the cost depends on earlier records


@dataclass(eq=False, slots=True)
class Rule:
    """One row of a price list: which records it is for, and what they cost."""

    match: Match
    source: Source
    place: str
    measure: Measure
    status: Status
    name: Text | None
    words: tuple[str, ...]
    note: Text | None
    increment: Increment | None
    as_at_home: bool
    at_most: bool
    vat_free: bool
    kbit: int | None = None  # the download speed per second while throttled
    price: Price | None = None
    minimum: Price | None = None
    ceiling: Price | None = None
    since: Annotated[int, Effect.CONDITION] = 0
    until: Annotated[int, Effect.CONDITION] = NEVER
    first_days: Annotated[int | None, Effect.CONDITION] = None
    kb_max: Annotated[int, Effect.CONDITION] = NEVER
    during: Annotated[tuple[BandPrice, ...], Effect.EXTRA] = ()
    plus: Annotated[Price | None, Effect.EXTRA] = None
    first: Annotated[Price | None, Effect.EXTRA] = None
    connection: Annotated[Price | None, Effect.EXTRA] = None
    minimum_per_hour: Annotated[Price | None, Effect.EXTRA] = None
    day_fee: Annotated[Price | None, Effect.EXTRA | Effect.COUNTER] = None
    allowance: Annotated[str | None, Effect.COUNTER] = None
    cap: Annotated[str | None, Effect.COUNTER] = None
    opens: Annotated[str | None, Effect.COUNTER] = None
    beyond_fair_use: Annotated[bool, Effect.COUNTER] = False

    conditional: bool = field(init=False)
    # Nothing but one price per unit.
    plain: bool = field(init=False)
    free: bool = field(init=False)
    # What it counts on, as (mechanism, name). Rows of a product that share one affect each other.
    counters: frozenset[tuple[str, str]] = field(init=False)

    def __post_init__(self) -> None:
        self.conditional = bool(self._using(Effect.CONDITION))
        self.plain = self.price is not None and not self._using(Effect.EXTRA)
        self.free = self.plain and self.price is not None and not self.price.euros
        counters = self._using(Effect.COUNTER).items()
        self.counters = frozenset((key, v if isinstance(v, str) else "") for key, v in counters)

    def holds_at(self, time: int) -> bool:
        return self.since <= time < self.until

    def _using(self, effect: Effect) -> dict[str, object]:
        return {
            key: value
            for key, unused in _mechanisms(effect)
            if (value := getattr(self, key)) != unused
        }


@cache
def _mechanisms(effect: Effect) -> list[tuple[str, object]]:
    """The fields of `Rule` with this effect, each with the value at which it is not in use."""
    marked = (
        (f, mark) for f in fields(Rule) for mark in get_args(f.type) if isinstance(mark, Effect)
    )
    return [(f.name, f.default) for f, mark in marked if effect in mark]


class Change(NamedTuple):
    to: tuple[str, ...]
    fee: Price | None
    after: Span | None
    allowed: bool


class AutoRefill(NamedTuple):
    allowance: str
    size: Size
    fee: Price
    times: int


class Presence(NamedTuple):
    areas: tuple[Area, ...]
    months: int


class Condition(NamedTuple):
    in_areas: tuple[Area, ...]
    with_any: tuple[str, ...]
    at_least: dict[str, int]


@dataclass(frozen=True, eq=False)
class Product:
    """A plan or an option. Its variants are products with the same `id` and another `key`."""

    id: str
    key: str
    is_plan: bool
    place: str
    price_list: ListInfo
    name: Text
    section: str = ""
    note: Text | None = None
    who: Text | None = None
    provider: str = ""
    line: str = "mobile"
    billing: str = "prepaid"
    audience: str = "everyone"
    mailbox: tuple[str, ...] = ()
    fee: Price | None = None
    # The part of each fee that pays off a phone. Only a user's own plan has one.
    instalment: int = 0
    intro_fee: Price | None = None
    intro_periods: int = 0
    # If set, a holder pays the regular fee from this time on, however many periods lie behind.
    intro_ends: int = 0
    setup: Price | None = None
    start_credit: Price | None = None
    bonus: Price | None = None
    cycle: Span | None = None
    align: str = "booking"
    lasts: Span | str | None = None
    starts_after: Span | None = None
    term: schema.Term | None = None
    retry: schema.Retry | None = None
    increment: Increment | None = None
    minimum: Price | None = None
    cut: Size | None = None
    minimum_spend: Price | None = None
    spend: tuple[Match, ...] = ()
    discount: Price | None = None  # its `euros` are the percentage
    for_: tuple[str, ...] = ()
    requires: tuple[str, ...] = ()
    group: str | None = None
    priority: int = 0
    advise: bool = True
    on_demand: bool = False
    follows_connection: bool = False
    starts_with: tuple[str, ...] = ()
    refill: schema.Refill | None = None
    auto_refill: AutoRefill | None = None
    auto_topup: schema.AutoTopup | None = None
    expires: Span | None = None
    presence: Presence | None = None
    allowances: dict[str, schema.AllowanceTable] = field(default_factory=dict)
    eu_data: Size | None = None
    caps: dict[str, Price] = field(default_factory=dict)
    settings: dict[str, schema.Setting] = field(default_factory=dict)
    change: tuple[Change, ...] = ()
    paid: tuple[Rule, ...] = ()
    unpaid: tuple[Rule, ...] = ()
    rates: tuple[Rule, ...] = ()
    surcharges: tuple[Rule, ...] = ()
    variants: tuple[tuple[Condition, "Product"], ...] = ()

    @property
    def source(self) -> Source:
        return Source(self.price_list, self.section)

    @property
    def role(self) -> str:
        """What an id must stay for as long as someone may hold it."""
        return "a plan" if self.is_plan else "an option" if self.lasts is None else "a one-off"

    @property
    def postpaid(self) -> bool:
        return self.billing == "postpaid"

    @property
    def rules(self) -> tuple[Rule, ...]:
        return self.paid + self.unpaid + self.rates

    def pays_off_phone_of(self, old: "Product") -> bool:
        return bool(self.instalment) and self.instalment == old.instalment

    def fee_of_period(self, number: int, start: int = 0) -> Price | None:
        """The fee of the period that has this number, counted from 0, and begins at `start`."""
        is_early = start < self.intro_ends if self.intro_ends else number < self.intro_periods
        return self.intro_fee if is_early else self.fee

    @property
    def one_offs(self) -> list[tuple[Price, int]]:
        """What a newcomer pays or gets once, each with its cost. A credit's is negative."""
        signed = (self.setup, 1), (self.start_credit, -1), (self.bonus, -1)
        return [(price, sign * price.amount) for price, sign in signed if price]

    @property
    def one_off_cost(self) -> int:
        return sum(cost for _, cost in self.one_offs)

    def fees_over(self, periods: Exact, *, new: bool) -> Exact:
        """The fees of so many periods. Only a newcomer has one-off and introductory prices."""
        regular = self.fee.amount if self.fee and self.cycle else 0
        saved = regular - self.intro_fee.amount if self.intro_fee else 0
        at_first = self.one_off_cost - min(periods, self.intro_periods) * saved
        return periods * regular + (at_first if new else 0)

    def offered_with(self, plan: "Product") -> bool:
        return not self.on_demand and (plan.id in self.for_ or plan.line in self.for_)

    def variant(self, country: str, held: set[str], settings: dict[str, int]) -> "Product | None":
        """The first variant whose conditions hold; the product itself if it has none."""
        for condition, product in self.variants:
            if condition.in_areas and not any(area.hosts(country) for area in condition.in_areas):
                continue
            if condition.with_any and held.isdisjoint(condition.with_any):
                continue
            if all(self.setting(key, settings) >= n for key, n in condition.at_least.items()):
                return product
        return None if self.variants and not self.is_plan else self

    def setting(self, key: str, settings: dict[str, int]) -> int:
        return settings.get(key, self.settings[key].default)
