"""What a line of text was understood to mean. `None` stands for "not said"."""

from dataclasses import dataclass, field
from typing import Literal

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
