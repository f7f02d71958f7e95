"""Figures that templates show beside the engine's values, so that no template does arithmetic."""

from collections.abc import Callable
from typing import Any

from engine.account.state import Notice
from engine.account.subscription import Subscription
from engine.money import Exact
from engine.rating.charge import Charge
from engine.rating.numbers import classify
from engine.records import Kind
from engine.tariffs.model import Product, Rule


def missing(notice: Notice) -> int:
    """What the balance lacked for the debit that a notice tells of."""
    return notice.amount - notice.balance


def minimum_spend_left(plan: Subscription) -> Exact:
    minimum = plan.product.minimum_spend
    return max(0, minimum.amount * plan.share - plan.spent) if minimum else 0


def kinds_that_count(plan: Subscription) -> set[Kind]:
    """The kinds of usage that count towards the minimum spend."""
    return {kind for match in plan.product.spend for kind in match.kinds}


def rows_used(charge: Charge) -> list[Rule]:
    return [*charge.via, *([charge.rule] if charge.rule else [])]


def rows_while_unpaid(product: Product) -> tuple[Rule, ...]:
    return product.unpaid + product.rates


FILTERS: dict[str, Callable[..., Any]] = {
    "destination": classify,
    "missing": missing,
    "rows_used": rows_used,
    "rows_while_unpaid": rows_while_unpaid,
    "minimum_spend_left": minimum_spend_left,
    "kinds_that_count": kinds_that_count,
}
