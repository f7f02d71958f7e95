"""Small typed values that a feature keeps for a SIM or a person, without a column of their own.

REMINDERS = Kept("reminders", list[Reminder], [])
REMINDERS.set(sim, [*REMINDERS.get(sim), reminder])
"""

from collections.abc import Hashable
from copy import deepcopy
from functools import cached_property
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from bot.services.ledger.person import Person
from bot.services.ledger.preferences import SimPreferences
from bot.services.ledger.sim import Sim

T = TypeVar("T")
_TOLD_FIELDS = ("threshold", "minutes", "sms", "kb", "calls_to")
_USUAL = {name: getattr(SimPreferences(), name) for name in _TOLD_FIELDS}
_DERIVED: set[str] = set()


class Kept(Generic[T]):
    """A value of a type that pydantic can write as JSON. Name and type are a stored format."""

    def __init__(
        self, name: str, value_type: type[T] | Any, default: T, *, derived: bool = False
    ) -> None:
        """A `derived` value is the bot's own bookkeeping, and nothing that undo takes back."""
        self._name, self._type, self._default = name, value_type, default
        if derived:
            _DERIVED.add(name)
        # A hashable default cannot be changed, and watchers ask for many on every turn.
        self._is_shared = isinstance(default, Hashable)

    @cached_property
    def _adapter(self) -> TypeAdapter[T]:
        return TypeAdapter(self._type)

    def get(self, owner: Sim | Person) -> T:
        """A copy of the value: a change is stored only by `set`."""
        if self._name not in owner.preferences.kept:
            return self._default if self._is_shared else deepcopy(self._default)
        return self._adapter.validate_python(owner.preferences.kept[self._name])

    def set(self, owner: Sim | Person, value: T) -> None:
        if value == self._default:
            owner.preferences.kept.pop(self._name, None)
        else:
            owner.preferences.kept[self._name] = self._adapter.dump_python(value, mode="json")


def told(sim: Sim) -> dict[str, Any]:
    """What the user has said of a SIM outside the ledger, by name."""
    values = vars(sim.preferences)
    fields = {name: values[name] for name, usual in _USUAL.items() if values[name] != usual}
    return fields | {name: v for name, v in sim.preferences.kept.items() if name not in _DERIVED}


def restore(sim: Sim, values: dict[str, Any]) -> None:
    """Set values as `told` gave them. None is the default."""
    for name, value in values.items():
        if name in _USUAL:
            setattr(sim.preferences, name, _USUAL[name] if value is None else value)
        elif value is None:
            sim.preferences.kept.pop(name, None)
        else:
            sim.preferences.kept[name] = value
