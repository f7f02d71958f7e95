"""Figures that templates show beside the engine's values, so that no template does arithmetic."""

from collections.abc import Callable, Iterable
from typing import Any

from engine.account.state import Notice
from engine.account.subscription import Subscription
from engine.money import Exact
from engine.rating.charge import Charge
from engine.rating.numbers import classify
from engine.records import Kind
from engine.tariffs.model import ListInfo, Product, Rule, Source
from engine.tariffs.schema import Text


def missing(notice: Notice) -> int:
    """What the balance lacked for the debit that a notice tells of."""
    return notice.amount - notice.balance


def minimum_spend_left(plan: Subscription) -> Exact:
    minimum = plan.product.minimum_spend
    return max(0, minimum.amount * plan.share - plan.spent) if minimum else 0


def kinds_that_count(plan: Subscription) -> set[Kind]:
    """The kinds of usage that count towards the minimum spend."""
    return {kind for match in plan.product.spend for kind in match.kinds}


def notes(charge: Charge) -> list[Text]:
    """The remarks on the rows that priced it, each once."""
    rows = [*charge.via, *([charge.rule] if charge.rule else [])]
    return list(dict.fromkeys(row.note for row in rows if row.note))


def is_ceiling(charge: Charge) -> bool:
    """Whether a part of the price is only known to be at most so much."""
    return any(part.rule.at_most and part.subunits for part in charge.parts)


def sections(sources: Iterable[Source]) -> list[str]:
    return list(dict.fromkeys(source.section for source in sources if source.section))


def historic_list(sources: Iterable[Source]) -> ListInfo | None:
    return next((each.price_list for each in sources if each.price_list.historic), None)


def rows_while_unpaid(product: Product) -> tuple[Rule, ...]:
    return product.unpaid + product.rates


FILTERS: dict[str, Callable[..., Any]] = {
    "destination": classify,
    "missing": missing,
    "notes": notes,
    "is_ceiling": is_ceiling,
    "sections": sections,
    "historic_list": historic_list,
    "rows_while_unpaid": rows_while_unpaid,
    "minimum_spend_left": minimum_spend_left,
    "kinds_that_count": kinds_that_count,
}
