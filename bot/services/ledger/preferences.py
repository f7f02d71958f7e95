"""What the bot remembers beside the account: some of it for a person, some for one SIM."""

import json
from dataclasses import dataclass, field
from typing import Any, Self

from engine.money import EURO

NETWORKS_MAX = 500

compact_json = json.JSONEncoder(separators=(",", ":")).encode


@dataclass
class _Stored:
    """Values kept as JSON. A new field needs a default, and no migration."""

    # Features' own values, which they read and write through `kept.Kept`.
    kept: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def load(cls, text: str) -> Self:
        known = cls.__dataclass_fields__
        return cls(**{name: value for name, value in json.loads(text).items() if name in known})

    def dump(self) -> str:
        """The values that differ from the defaults, so that an untouched user needs no row."""
        defaults = vars(type(self)())
        return compact_json({k: value for k, value in vars(self).items() if value != defaults[k]})


@dataclass
class PersonPreferences(_Stored):
    # None follows the Telegram client.
    language: str | None = None
    muted: list[str] = field(default_factory=list)
    area_code: str | None = None
    networks: dict[str, str] = field(default_factory=dict)
    knows_it_is_a_mirror: bool = False

    def remember_network(self, number: str, network: str) -> None:
        self.networks.pop(number, None)
        self.networks = dict(list(self.networks.items())[1 - NETWORKS_MAX :]) | {number: network}


@dataclass
class SimPreferences(_Stored):
    threshold: int = EURO
    below_threshold: bool = True
    # The dialogue's count of changes when this SIM last changed, which its undo buttons carry.
    revision: int = 0
    # Usage per 30 days as the user stated it, for where the log says too little.
    minutes: int | None = None
    sms: int | None = None
    kb: int | None = None
    calls_to: str = "both"
