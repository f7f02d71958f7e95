"""What a stay abroad costs at the usual usage, and the cheapest way to have data there."""

from collections import Counter
from dataclasses import dataclass

from engine.account.fold import advance, step
from engine.account.state import Account
from engine.advice.combinations import recurring_options
from engine.advice.forecast import rehearsal
from engine.advice.log import Log, family
from engine.advice.trial import use
from engine.records import Record
from engine.tariffs.model import Product
from engine.times import add_days


@dataclass(frozen=True)
class Way:
    """One way to make the trip: with an option booked for it, or as things are."""

    option: Product | None
    by_family: Counter[str]
    add_ons: Counter[str]
    slow_kb: int
    # Records without a price, by family.
    unpriced: Counter[str]

    @property
    def total(self) -> int:
        return sum(self.by_family.values())


@dataclass(frozen=True)
class Trip:
    as_is: Way
    # Only if it is cheaper, or gives data where there would be none.
    better: Way | None


def plan_trip(account: Account, usual: Log, country: str, days: int) -> Trip:
    """The trip starts tomorrow, which leaves time for an option that must be booked ahead."""
    start = add_days(account.now, 1) + 3600
    end = add_days(start, days)
    records = [record._replace(country=country) for record in usual.continued(start, end)]

    def travel(option: Product | None, add_ons: bool) -> Way | None:
        copy = rehearsal(account)
        if option and step(copy, Record(copy.now, "book", item=option.id)).status != "ok":
            return None
        usage = use(copy, records, add_ons=add_ons)
        advance(copy, end - 1)
        usage.by_family["data"] += sum(
            p.cost for p in copy.postings if option and p.product.id == option.id
        )
        pairs = zip(records, usage.costs, strict=True)
        unpriced = Counter(family(record.kind) for record, cost in pairs if cost is None)
        return Way(option, +usage.by_family, +usage.add_ons, usage.slow_kb, unpriced)

    def rank(way: Way) -> tuple[int, bool, int]:
        return way.unpriced["data"], way.slow_kb > 0, way.total

    as_is = travel(None, False)
    assert as_is
    options = recurring_options(account.catalog, account.plan.product)
    ways = [way for option in (None, *options) if (way := travel(option, True))]
    best = min(ways, key=rank)
    return Trip(as_is, best if rank(best) < rank(as_is) else None)
