"""Compares what a provider billed with what the price list gives."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.rating.charge import Charge
from engine.records import Record


class Difference(NamedTuple):
    position: int
    record: Record
    charge: Charge
    charged: int
    cost: int

    @property
    def excess(self) -> int:
        return self.charged - self.cost


def check_bill(
    records: Sequence[Record], charges: Sequence[Charge], step: int | None
) -> list[Difference]:
    """Records that differ by a whole `step` of the bill or more; less is the bill's rounding."""
    if not step:
        return []
    return [
        Difference(position, record, charge, record.charged, charge.cost)
        for position, (record, charge) in enumerate(zip(records, charges, strict=True))
        if record.charged is not None and charge.cost is not None
        if abs(record.charged - charge.cost) >= step
    ]
