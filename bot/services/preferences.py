"""What a user has chosen, and what the bot remembers for them beside the account."""

import json
from dataclasses import dataclass, field, fields

from engine.money import EURO

NETWORKS_MAX = 500


@dataclass
class Preferences:
    # None follows the Telegram client.
    language: str | None = None
    threshold: int = EURO
    muted: list[str] = field(default_factory=list)
    area_code: str | None = None
    networks: dict[str, str] = field(default_factory=dict)
    # Usage per 30 days as the user stated it, for where the log says too little.
    minutes: int | None = None
    sms: int | None = None
    kb: int | None = None
    calls_to: str = "both"
    below_threshold: bool = True
    knows_it_is_a_mirror: bool = False

    @classmethod
    def load(cls, text: str) -> "Preferences":
        stored = json.loads(text)
        return cls(**{f.name: stored[f.name] for f in fields(cls) if f.name in stored})

    def dump(self) -> str:
        """Only what differs from the defaults, so that an untouched user needs no row."""
        changed = {key: value for key, value in vars(self).items() if value != _DEFAULTS[key]}
        return json.dumps(changed, separators=(",", ":"))

    def remember_network(self, number: str, network: str) -> None:
        self.networks.pop(number, None)
        self.networks = dict(list(self.networks.items())[1 - NETWORKS_MAX :]) | {number: network}


_DEFAULTS = vars(Preferences())
