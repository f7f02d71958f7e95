"""Replays a usage log on one plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from engine.account.fold import advance, step
from engine.account.state import Account, Posting
from engine.rating.charge import DONE, Charge, refused
from engine.tariffs.catalog import Catalog
from engine.tariffs.problems import did_you_mean
from engine.usage.record import USAGE_KINDS, Record

_OUTSIDE = Charge(None, "unpriced", reason="outside")


class PlanError(ValueError):
    """A plan, option or setting that the tariffs do not allow."""


@dataclass(frozen=True)
class Replay:
    charges: list[Charge]  # one for each record, in the records' order
    account: Account

    @property
    def fees(self) -> list[Posting]:
        return [posting for posting in self.account.postings if posting.kind != "auto_topup"]

    @property
    def total(self) -> int:
        return sum(charge.cost or 0 for charge in self.charges) + sum(f.cost for f in self.fees)

    @property
    def balance(self) -> int | None:
        return self.account.balance if self.account.can_run_short else None


def open_account(
    catalog: Catalog,
    plan: str,
    start: int,
    options: Iterable[str] = (),
    settings: Mapping[str, int | str] | None = None,
    balance: int | None = None,
    own_text: str = "",
) -> Account:
    """An account that starts a plan with options. Without a balance it never runs short."""
    account = Account(catalog, own_text, balance=balance or 0, unlimited=balance is None)
    catalog = account.catalog
    product = account.offered(plan)
    if not product or not product.is_plan:
        hint = did_you_mean(plan, [known.id for known in catalog.plans])
        raise PlanError(f'there is no plan "{plan}"; {hint}')
    for key, value in (settings or {}).items():
        if key not in product.settings:
            hint = did_you_mean(key, list(product.settings))
            raise PlanError(f'{plan} has no setting "{key}"; {hint}')
        if step(account, Record(start, "set", item=f"{key}={value}")).status != "ok":
            limit = product.settings[key].maximum
            raise PlanError(f'{key} must be a whole number from 1 to {limit}, not "{value}"')
    step(account, Record(start, "plan", item=plan))
    for option in options:
        outcome = step(account, Record(start, "book", item=option))
        if outcome.status != "ok" and outcome.reason != "booked":
            raise PlanError(_booking_problem(account, option, outcome))
    return account


def _booking_problem(account: Account, option: str, outcome: Charge) -> str:
    plan = account.plan.product
    if outcome.reason in ("unknown_option", "not_for_plan"):
        offered = [product.id for product in account.catalog.options_for(plan)]
        return f'{plan.id} has no option "{option}"; it has: {", ".join(offered) or "none"}'
    if outcome.reason == "conflict":
        return f"{option} cannot be had together with {outcome.detail}; choose one"
    if outcome.reason == "requires":
        needs = " or ".join(account.catalog.get(option).requires)
        return f"{option} needs {needs}; name that option before it"
    return f"{option} cannot be booked at the start; book it with a `book` row when it is needed"


def replay(account: Account, records: Sequence[Record], until: int) -> Replay:
    """Apply records in time order. Those before the account's start or after `until` stay out."""
    start = account.now
    charges = [DONE] * len(records)
    times = [record.time for record in records]
    for index in sorted(range(len(records)), key=times.__getitem__):
        record = records[index]
        if start <= record.time <= until:
            charges[index] = step(account, record)
        else:
            charges[index] = _OUTSIDE if record.kind in USAGE_KINDS else refused("outside")
    advance(account, until)
    return Replay(charges, account)
