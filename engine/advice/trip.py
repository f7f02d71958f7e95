"""What a stay abroad costs at the usual usage, and the cheapest way to have data there."""

from collections import Counter
from dataclasses import dataclass

from engine.account.fold import advance, step
from engine.account.state import Account
from engine.advice.add_ons import NO_ADD_ONS, Buys, add_ons_of, forms, volume_of
from engine.advice.combinations import recurring_options
from engine.advice.forecast import rehearsal
from engine.advice.log import Family, Log, family
from engine.advice.pace import continued
from engine.advice.trial import Tally, Trial
from engine.money import Exact
from engine.records import HOME, Kind, Record
from engine.tariffs.model import Product, Status
from engine.times import HOUR, add_days


@dataclass(frozen=True)
class Way:
    """One way to make the trip: with an option booked for it, or as things are."""

    option: Product | None
    # The option's fees are part of the data's cost.
    by_family: dict[Family, Tally]
    add_ons: Counter[str]

    @property
    def total(self) -> Tally:
        return Tally.total(self.by_family.values())

    @property
    def data(self) -> Tally:
        return self.by_family[Family.DATA]


@dataclass(frozen=True)
class Trip:
    country: str
    start: int
    days: int
    as_is: Way
    # Only if it is cheaper, or gives data where there would be none.
    better: Way | None
    # The passes that the plan has for data in this country.
    passes: list[Product]


def plan_trip(
    account: Account, usual: Log, country: str, days: int, start: int | None = None
) -> Trip:
    """Price the usual usage in another country. Until it starts, the usage at home goes on.

    Without a date it starts tomorrow, which leaves time for an option that must be booked ahead.
    """
    now = account.now
    start = add_days(now, 1) + HOUR if start is None else max(start, now)
    end = add_days(start, days)
    records = [record._replace(country=country) for record in continued(usual, start, end)]
    eve = rehearsal(account)
    booking_time = max(now, add_days(start, -1) - HOUR)
    at_home = continued(usual, now + 1, start)
    for record in (record for record in at_home if record.time <= booking_time):
        step(eve, record)
    advance(eve, booking_time)

    def travel(option: Product | None, buys: Buys) -> Way | None:
        copy = eve.copy()
        if option and step(copy, Record(copy.now, Kind.BOOK, item=option.id)).status != Status.OK:
            return None
        for record in (record for record in at_home if record.time > booking_time):
            step(copy, record)
        trial = Trial(copy, records, lambda record: family(record.kind), buys).run()
        advance(copy, end - 1)
        by_family = {each: trial.tallies[each] for each in Family}
        fees = (p.cost for p in copy.postings if option and p.product.id == option.id)
        by_family[Family.DATA].cost += sum(fees)
        return Way(option, by_family, trial.add_ons)

    def rank(way: Way) -> tuple[Exact, ...]:
        return way.data.missing_kb, way.data.throttled_kb, way.total.cost

    as_is = travel(None, NO_ADD_ONS)
    assert as_is
    options = recurring_options(account.catalog, account.plan.product)
    best = min((way for option in (None, *options) if (way := travel(option, None))), key=rank)
    better = best if rank(best) < rank(as_is) else None
    return Trip(country, start, days, as_is, better, _passes(account, country))


def _passes(account: Account, country: str) -> list[Product]:
    return [
        add_on
        for add_on in add_ons_of(account.catalog, account.plan.product)
        if any(volume_of(form, country) and not volume_of(form, HOME) for form in forms(add_on))
    ]
