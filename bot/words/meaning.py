"""What a line of text was understood to mean. `None` stands for "not said"."""

from dataclasses import dataclass, field
from typing import Literal

from engine.times import Span

Intent = Literal[
    "cost",  # what does `usage` cost?
    "log",  # `usage` happened
    "topup",  # `amount` was added
    "reading",  # the provider shows `amount` (summed) and/or `kb_left`
    "balance",
    "advise",  # perhaps with `profile`
    "trip",  # `usage.in_country`, perhaps `days`
    "forecast",
    "history",
    "statement",
    "options",
    "book",  # `usage.item`, if an option was named
    "cancel",
    "plan",
    "undo",
    "export",
    "delete",
    "settings",
    "help",
    "unknown",
]


@dataclass(frozen=True)
class Usage:
    kind: str | None = None  # one of the engine's usage kinds
    number: str | None = None  # normalised, or "mailbox"
    line: Literal["landline", "mobile"] | None = None
    to_country: str | None = None
    in_country: str | None = None  # where the phone is
    network: str | None = None
    seconds: int | None = None
    kb: int | None = None
    count: int | None = None
    item: str | None = None  # a service, option or plan id from the vocabulary, or "wap"
    time: int | None = None


@dataclass(frozen=True)
class Profile:
    """Usage per 30 days."""

    minutes: int | None = None
    sms: int | None = None
    kb: int | None = None


@dataclass(frozen=True)
class Meaning:
    intent: Intent
    usage: Usage = Usage()
    amount: int | None = None  # in 0.0001 €
    kb_left: int | None = None
    days: int | None = None
    profile: Profile = Profile()
    # Pieces that may change the price and were not understood: a second country or duration, a
    # number without its leading 0, a place that is no country. The bot asks rather than guesses.
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Vocabulary:
    """Names from the tariff files: id to the German and English words for it."""

    services: dict[str, tuple[str, ...]] = field(default_factory=dict)
    products: dict[str, tuple[str, ...]] = field(default_factory=dict)
    networks: dict[str, tuple[str, ...]] = field(default_factory=dict)


UNLIMITED = -1


@dataclass(frozen=True)
class Offer:
    """A plan, option or add-on as an advert words it. Money is in 0.0001 €."""

    name: str | None = None  # in quotes, or the brand that begins the line
    fee: int | None = None
    cycle: Span | None = None
    one_off: bool = False  # "einmalig", "Pass", "Nachbuchung": bought once, not renewed
    intro_fee: int | None = None
    intro_periods: int | None = None
    setup: int | None = None
    term_months: int | None = None
    postpaid: bool | None = None
    minutes: int | None = None  # or UNLIMITED, as for `sms` and `kb`
    sms: int | None = None
    units: int | None = None  # one pool for minutes and SMS
    kb: int | None = None
    rollover: bool | None = None
    refill_kb: int | None = None  # free refills of this size
    minute_price: int | None = None
    sms_price: int | None = None
    mb_price: int | None = None
    day_flat_price: int | None = None  # data on demand for 24 hours while the package is unpaid
    day_flat_kb: int | None = None
    auto_topup_amount: int | None = None
    auto_topup_below: int | None = None
    expires_months: int | None = None  # after the last top-up
    # With a country, the three unit prices hold for calls to it or for use in it.
    to_country: str | None = None
    in_country: str | None = None
    as_at_home: bool = False  # use in `in_country` is included
    # Pieces with digits that were not understood.
    doubts: tuple[str, ...] = ()
