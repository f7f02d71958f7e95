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
from bot.services.ledger.sim import Sim

T = TypeVar("T")


class Kept(Generic[T]):
    """A value of a type that pydantic can write as JSON. Name and type are a stored format."""

    def __init__(self, name: str, value_type: type[T] | Any, default: T) -> None:
        self._name, self._type, self._default = name, value_type, default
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
