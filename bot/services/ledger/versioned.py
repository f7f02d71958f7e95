"""An account and the tariff version it is on: the fold, carried across reloads."""

import json
from dataclasses import dataclass, field

from bot.services.tariffs.versions import Versions
from bot.store.facts import Checkpoint, Fact
from engine.account import snapshot
from engine.account.fold import advance, change_tariffs, step
from engine.account.state import Account, Posting
from engine.rating.charge import Charge
from engine.tariffs.changes import ProductChange, product_change

CHECKPOINT_EVERY = 50
# Raise this when a stored state gains a field or the fold's results change. Each account is then
# rebuilt from its facts when it is next used.
STATE_FORMAT = 11


class OutdatedError(Exception):
    """A stored state is of another format. Its time and balance are passed on, if it has them."""

    def __init__(self, now: int, balance: int | None) -> None:
        super().__init__(now, balance)
        self.now, self.balance = now, balance


@dataclass
class VersionedAccount:
    versions: Versions
    account: Account
    # The version the account has been carried up to, and the one that it is priced by.
    version: int = 1
    priced_by: int = 1
    last_fact: int = 0
    since_checkpoint: int = 0
    # What changed for the held products in versions passed since loading.
    repriced: list[tuple[int, ProductChange]] = field(default_factory=list)

    @classmethod
    def load(cls, versions: Versions, text: str | None) -> "VersionedAccount":
        if text is None:
            return cls(versions, Account(versions.catalog(1), keeps_notices=True))
        state = json.loads(text)
        state_format, *position = state["books"]
        if state_format != STATE_FORMAT:
            raise OutdatedError(state.get("now", 0), state.get("balance"))
        return cls(versions, snapshot.load(state, versions.catalog(position[1])), *position)

    def dump(self) -> str:
        position = [self.version, self.priced_by, self.last_fact, self.since_checkpoint]
        return snapshot.to_json(snapshot.dump(self.account) | {"books": [STATE_FORMAT, *position]})

    def due(self, newest: int) -> int:
        """When something next happens by itself, be it a newer version of the tariffs."""
        if self.version < newest:
            return min(self.account.due, self.versions.time_of(self.version + 1))
        return self.account.due

    def advance(self, until: int, newest: int) -> None:
        """Let time pass. A version takes effect after what falls due in its own second."""
        account, target = self.account, self.version
        if target < newest:
            target = self.versions.in_force(until, newest)
        if target > self.version and not (account.held or account.own_text):
            self.version = target - 1
        while self.version < target:
            self.version += 1
            advance(account, self.versions.time_of(self.version))
            before = {held: held.product for held in account.held}
            change_tariffs(account, catalog := self.versions.catalog(self.version))
            if account.shared is catalog:
                self.priced_by = self.version
            changes = (product_change(old, held.product) for held, old in before.items())
            self.repriced += ((self.version, change) for change in changes if change)
        advance(account, until)

    def apply(self, fact: Fact) -> Charge:
        """Apply a fact. It knows no version that was added after it, even within its own second."""
        self.advance(fact.record.time, fact.version)
        self.last_fact = fact.record.time
        self.since_checkpoint += 1
        return step(self.account, fact.record)

    def apply_with_postings(self, fact: Fact) -> tuple[Charge, list[Posting]]:
        """Like `apply`, and also return the postings that the fact itself brought about."""
        self.advance(fact.record.time, fact.version)
        before = len(self.account.postings)
        return self.apply(fact), self.account.postings[before:]

    def checkpoint_before(self, fact: Fact) -> Checkpoint | None:
        """A checkpoint, if it is time for one. None is made between facts of the same second."""
        if self.since_checkpoint < CHECKPOINT_EVERY or fact.record.time <= self.last_fact:
            return None
        self.since_checkpoint = 0
        return Checkpoint(fact.record.time, self.dump())
