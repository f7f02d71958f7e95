"""The tariff file as it is written. docs/tariff-format.md explains each key."""

from datetime import date as Date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, StrictInt

from engine.tariffs.quantities import Increment, Size, parse_increment, parse_size, parse_span
from engine.times import Span

FORMAT = 1
# A user's own file can only add products with this prefix, so it never replaces a shared one.
OWN_PREFIX = "my-"

# Ids travel in buttons, whose payload is 64 bytes at most.
Id = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9-]{0,39}$")]
Provider = Annotated[str, Field(min_length=1, max_length=80)]
Count = Annotated[StrictInt, Field(ge=1, le=3650)]
Euros = Annotated[Decimal, Field(ge=0, le=100_000, decimal_places=6)]
Percent = Annotated[Decimal, Field(ge=0, le=100, decimal_places=4)]
Day = Annotated[Date, Field(strict=True, ge=Date(1990, 1, 1), le=Date(2100, 1, 1))]
Clock = Annotated[str, Field(pattern=r"^([01][0-9]|2[0-3]):[0-5][0-9]$|^24:00$")]
Prefix = Annotated[str, Field(pattern=r"^(\+?[0-9]{1,15}|[1-9][0-9]{0,14}\*)$")]
Number = Annotated[str, Field(pattern=r"^(\+?[0-9]{1,15}|[1-9][0-9]{0,14}\*|0[0-9]{1,15}\$)$")]
SizeText = Annotated[Size, PlainValidator(parse_size, json_schema_input_type=str)]
SpanText = Annotated[Span, PlainValidator(parse_span, json_schema_input_type=str)]
IncrementText = Annotated[Increment, PlainValidator(parse_increment, json_schema_input_type=str)]
Kind = Literal[
    "call", "call_in", "forward", "video", "video_in",
    "sms", "sms_in", "mms", "mms_in", "data", "service",
]  # fmt: skip
Target = Literal[
    "german", "landline", "mobile", "mailbox", "service", "short", "email",
    "foreign", "foreign-landline", "foreign-mobile", "foreign-premium", "foreign-service",
]  # fmt: skip
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def _shorthand(keys: tuple[str, ...], accepted: Any) -> BeforeValidator:
    """Let a bare value stand for a table that has it under each of `keys`."""
    return BeforeValidator(
        lambda value: value if isinstance(value, dict) else dict.fromkeys(keys, value),
        json_schema_input_type=accepted,
    )


class Text(Table):
    """Words for users, in both languages."""

    de: str = Field(min_length=1, max_length=600)
    en: str = Field(min_length=1, max_length=600)


class PriceTable(Table):
    """The gross price counts; the net price only cross-checks it."""

    gross: Euros
    net: Euros | None = None
    misprint: str | None = None


class AllowanceTable(Table):
    """An inclusive amount, or with `tier` a step in a price."""

    size: SizeText
    per: Literal["period", "day"] = "period"
    rollover: bool = False
    tier: bool = False


Words = Annotated[Text, _shorthand(("de", "en"), str | Text)]
Price = Annotated[PriceTable, _shorthand(("gross",), float | PriceTable)]
Allowance = Annotated[AllowanceTable, _shorthand(("size",), str | AllowanceTable)]


class Band(Table):
    """Hours of the week, German time. Nationwide holidays are outside unless `holidays`."""

    days: list[Weekday] = Field(min_length=1)
    start: Clock
    end: Clock
    holidays: bool = False


class BandPrice(Table):
    price: Price | None = None
    connection: Price | None = None


class Match(Table):
    """Which records something applies to. Every key that is given must fit."""

    kind: list[Kind] = Field(min_length=1)
    to: list[Target] = []
    numbers: list[Number] = []
    to_zone: list[str] = []
    in_: list[str] = Field(default=["home"], alias="in", min_length=1)
    network: list[Id] = []
    item: Id | None = None


class Rate(Match):
    """One row of the price list."""

    section: str = Field(min_length=1, max_length=80)
    name: Words | None = None
    words: list[str] = []
    note: Words | None = None
    since: Day | None = None
    until: Day | None = None
    first_days: Count | None = None
    max_size: SizeText | None = None
    status: Literal["ok", "throttled", "blocked", "unpriced"] = "ok"
    kbit: Annotated[StrictInt, Field(ge=1, le=1_000_000)] | None = None
    price: Price | None = None
    plus: Price | None = None
    per: SizeText | None = None
    increment: IncrementText | None = None
    block: SizeText | None = None
    first: Price | None = None
    connection: Price | None = None
    minimum: Price | None = None
    minimum_per_hour: Price | None = None
    day_fee: Price | None = None
    during: dict[Id, BandPrice] = {}
    allowance: Id | None = None
    cap: Id | None = None
    opens: Id | None = None
    as_at_home: bool = False
    at_most: bool = False
    vat_free: bool = False


class Surcharge(Rate):
    """Added to a record's price, up to a ceiling on both together."""

    ceiling: Price | None = None
    ceiling_per: SizeText | None = None
    beyond_fair_use: bool = False


class Intro(Table):
    periods: Count
    fee: Price
    ends: Day | None = None


class Term(Table):
    """When a cancellation takes effect."""

    minimum: SpanText | None = None
    renews: SpanText | None = None
    notice: SpanText | None = None
    ends: Literal["period", "next-workday"] = "period"


class Retry(Table):
    """What follows a debit that the balance does not cover."""

    days: Count = 180
    first_attempts: Count | None = None
    grace_days: Count | None = None
    pro_rata: bool = False


class Change(Table):
    """A change from this plan to another of the same provider."""

    section: str
    to: list[Id] = []
    fee: Price | None = None
    after: SpanText | None = None
    allowed: bool = True


class Setting(Table):
    name: Words
    default: Count = 1
    maximum: Count = 999


class Refill(Table):
    """Bookable only once this allowance is used up, or down to `below`."""

    allowance: Id
    below: SizeText | None = None


class AutoRefill(Table):
    """Bought by itself when the allowance is used up, at most so many `times` in a period."""

    allowance: Id
    size: SizeText
    fee: Price
    times: Count


class AutoTopup(Table):
    below: Euros
    amount: Annotated[Euros, Field(ge=1)]


class Presence(Table):
    """Warn when use and days in a zone have outweighed all others for some months."""

    in_: list[str] = Field(alias="in", min_length=1)
    months: Annotated[StrictInt, Field(ge=1, le=12)]


class Terms(Table):
    """What a plan, an option or a variant of one consists of."""

    name: Words | None = None
    section: str | None = None
    note: Words | None = None
    who: Words | None = None
    provider: Provider | None = None
    line: Literal["mobile", "fixed"] | None = None
    billing: Literal["prepaid", "postpaid"] | None = None
    audience: Literal["everyone", "business", "second-card"] | None = None
    mailbox: list[Prefix] | None = None
    fee: Price | None = None
    intro: Intro | None = None
    setup: Price | None = None
    start_credit: Price | None = None
    bonus: Price | None = None
    cycle: SpanText | None = None
    align: Literal["booking", "calendar", "plan"] | None = None
    lasts: Literal["period"] | SpanText | None = None
    starts_after: SpanText | None = None
    term: Term | None = None
    retry: Retry | None = None
    increment: IncrementText | None = None
    minimum: Price | None = None
    cut: SizeText | None = None
    minimum_spend: Price | None = None
    spend: list[Match] | None = None
    discount: Percent | None = None
    for_: list[Id] | None = Field(default=None, alias="for")
    requires: list[Id] | None = None
    group: Id | None = None
    priority: StrictInt | None = None
    advise: bool | None = None
    on_demand: bool | None = None
    follows_connection: bool | None = None
    starts_with: list[Id] | None = None
    refill: Refill | None = None
    auto_refill: AutoRefill | None = None
    auto_topup: AutoTopup | None = None
    expires: SpanText | None = None
    presence: Presence | None = None
    allowances: dict[Id, Allowance] | None = None
    eu_data: SizeText | None = None
    caps: dict[Id, Price] | None = None
    settings: dict[Id, Setting] | None = None
    change: list[Change] | None = None
    paid: list[Rate] | None = None
    unpaid: list[Rate] | None = None
    rates: list[Rate] | None = None
    surcharges: list[Surcharge] | None = None


class Variant(Terms):
    """Terms that replace the product's own where the conditions hold."""

    when_in: list[str] = []
    when_with: list[Id] = []
    when_at_least: dict[Id, Count] = {}


class Product(Terms):
    extends: list[str] = []
    variant: list[Variant] = []


class Network(Table):
    name: Words
    words: list[str] = []
    prefixes: list[Prefix] = []
    on: Id | None = None
    merged_into: Id | None = None
    keeps_prefix: bool = False


class PriceList(Table):
    """One printed price list."""

    format: Literal[1]
    id: Id
    name: Words
    date: Day | None = None
    date_note: Words | None = None
    historic: bool = False
    vat: Percent = Decimal(19)
    note: Words | None = None
    zones: dict[Id, dict[Id, list[str]]] = {}
    bands: dict[Id, Band] = {}
    network: dict[Id, Network] = {}
    every_plan: list[Rate] = []
    template: dict[Id, Product] = {}
    plan: dict[Id, Product] = {}
    option: dict[Id, Product] = {}
    extra: dict[str, Any] = {}
