"""Replays a usage log on one plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from engine.account.fold import advance, step
from engine.account.state import Account, Posting, PostingKind
from engine.rating.charge import DONE, Charge, Reason, refused
from engine.records import USAGE_KINDS, Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Status
from engine.tariffs.problems import did_you_mean
from engine.tariffs.schema import OWN_PREFIX
from engine.times import local

_OUTSIDE = Charge(None, Status.UNPRICED, reason=Reason.OUTSIDE)


class PlanError(ValueError):
    """A plan, option or setting that the tariffs do not allow."""


@dataclass(frozen=True)
class Replay:
    charges: list[Charge]  # one for each record, in the records' order
    account: Account

    @property
    def fees(self) -> list[Posting]:
        return [
            posting for posting in self.account.postings if posting.kind != PostingKind.AUTO_TOPUP
        ]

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
        hint = did_you_mean(plan, [*(p.id for p in catalog.plans), *catalog.market.offers])
        raise PlanError(f'there is no plan "{plan}"; {hint}')
    for key, value in (settings or {}).items():
        if key not in product.settings:
            hint = did_you_mean(key, list(product.settings))
            raise PlanError(f'{plan} has no setting "{key}"; {hint}')
        if step(account, Record(start, Kind.SET, item=f"{key}={value}")).status != Status.OK:
            limit = product.settings[key].maximum
            raise PlanError(f'{key} must be a whole number from 1 to {limit}, not "{value}"')
    step(account, Record(start, Kind.PLAN, item=plan))
    for option in options:
        outcome = step(account, Record(start, Kind.BOOK, item=option))
        if outcome.status != Status.OK and outcome.reason != Reason.BOOKED:
            raise PlanError(_booking_problem(account, option, outcome))
    return account


def _booking_problem(account: Account, option: str, outcome: Charge) -> str:
    plan = account.plan.product
    if outcome.reason in (Reason.UNKNOWN_OPTION, Reason.NOT_FOR_PLAN):
        offered = [product.id for product in account.catalog.options_for(plan)]
        return f'{plan.id} has no option "{option}"; it has: {", ".join(offered) or "none"}'
    if outcome.reason == Reason.CONFLICT:
        return f"{option} cannot be had together with {outcome.detail.name}; choose one"
    if outcome.reason == Reason.REQUIRES:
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
            charges[index] = _OUTSIDE if record.kind in USAGE_KINDS else refused(Reason.OUTSIDE)
    advance(account, until)
    return Replay(charges, account)


def rate(
    catalog: Catalog,
    records: Sequence[Record],
    plan: str,
    *,
    options: Iterable[str] = (),
    settings: Mapping[str, int | str] | None = None,
    balance: int | None = None,
    start: int | None = None,
    until: int | None = None,
) -> Replay:
    """Replay records on one plan, by default from the first record to the last.

    Money is in 0.0001 €, and times are Unix seconds. Without a balance no debit fails.
    """
    times = [record.time for record in records]
    if start is None:
        if not times:
            raise PlanError("there are no records; to see the fees alone, give a start")
        start = min(times)
    if until is None:
        until = max(start, max(times, default=start))
    if until < start:
        raise PlanError(f"the end is before the start, {local(start):%Y-%m-%d %H:%M}")
    own = ""
    if plan.startswith(OWN_PREFIX):
        # An export carries the user's own plan.
        files = (record.item for record in records if record.kind == Kind.TARIFF)
        own = next((text for text in files if plan in catalog.with_own(text).products), "")
    account = open_account(catalog, plan, start, options, settings, balance, own)
    return replay(account, records, until)
