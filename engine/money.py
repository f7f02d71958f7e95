"""Money as whole numbers of 0.0001 €."""

from decimal import Decimal
from fractions import Fraction

EURO = 10_000
CENT = 100

Exact = int | Fraction


def round_half_up(value: Exact, step: int = 1) -> int:
    """Round to a multiple of `step`; halves go away from zero."""
    magnitude = int((2 * (-value if value < 0 else value) + step) // (2 * step)) * step
    return -magnitude if value < 0 else magnitude


def from_euros(euros: Decimal) -> int:
    return round_half_up(Fraction(euros) * EURO)


def to_euros(amount: int) -> Decimal:
    return Decimal(amount).scaleb(-4)


def money_text(amount: int) -> str:
    """Four decimals and a point, as in JSON and CSV."""
    whole, part = divmod(abs(amount), EURO)
    return f"{'-' if amount < 0 else ''}{whole}.{part:04d}"


def as_vouchers(amount: int) -> int:
    """Rounded up to vouchers of 15 €, the size that providers have in common."""
    return -(-amount // (15 * EURO)) * 15 * EURO


def as_lacking(amount: int) -> int:
    """A sum to pay in, in whole cents. Rounded down, it would not be enough."""
    return max(0, -(-amount // CENT) * CENT)
