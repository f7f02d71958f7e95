"""What a stay abroad costs at some usage, and the cheapest way to have data there."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from engine.account import booking
from engine.account.fold import advance, step
from engine.account.state import Account
from engine.advice.add_ons import NO_ADD_ONS, Buys, add_ons_of, volume_of
from engine.advice.combinations import recurring_options
from engine.advice.forecast import rehearsal
from engine.advice.trial import Tally, Trial
from engine.advice.usage.log import Family, Log, country_called, family, size_of
from engine.advice.usage.pace import continued
from engine.advice.usage.stated import BLOCK_KB, spread
from engine.money import EURO, Exact
from engine.records import HOME, TIMED_KINDS, UNDIALLED_KINDS, Kind, Record
from engine.tariffs.model import Product, Status
from engine.times import HOUR, add_days

# At more than this a day, people turn mobile data off instead of using it as they do at home.
_DEAR_DATA_PER_DAY = 5 * EURO


class Planned(NamedTuple):
    """So many seconds, messages or KB on a trip. Calls and messages go to a German mobile."""

    kind: Kind
    amount: int
    is_daily: bool


class Pass(NamedTuple):
    """A data pass as it is sold in one country."""

    product: Product
    kb: int
    # The options that have to be booked first.
    needs: list[Product]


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

    @property
    def without_data(self) -> Tally:
        return Tally.total(t for each, t in self.by_family.items() if each != Family.DATA)


@dataclass(frozen=True)
class Trip:
    country: str
    start: int
    days: int
    as_is: Way
    # Only if it is cheaper, or gives data where there would be none.
    better: Way | None
    # The passes that the plan has for data in this country.
    passes: list[Pass]
    # The seconds, messages or KB of each kind that were priced.
    used: Counter[Kind]
    is_planned: bool

    @property
    def best(self) -> Way:
        return self.better or self.as_is

    @property
    def leaves_data_out(self) -> bool:
        """Whether the usual data would cost so much that it is no fair part of the verdict."""
        return not self.is_planned and self.best.data.cost > _DEAR_DATA_PER_DAY * self.days


def plan_trip(
    account: Account,
    usual: Log,
    country: str,
    days: int,
    start: int | None = None,
    planned: tuple[Planned, ...] = (),
    not_called: Collection[str] = (),
) -> Trip:
    """Price what is planned, or else the usual usage without the calls to `not_called`, abroad.

    Until the trip starts, the usage at home goes on.
    Without a date it starts tomorrow, which leaves time for an option that must be booked ahead.
    """
    now = account.now
    start = add_days(now, 1) + HOUR if start is None else max(start, now)
    end = add_days(start, days)
    there = _laid_out(planned, start, days) if planned else continued(usual, start, end)
    records = [
        record._replace(country=country)
        for record in there
        if country_called(record) not in not_called
    ]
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
    used = Counter[Kind]()
    for record in records:
        used[record.kind] += size_of(record)
    passes = list(_passes(account, country))
    return Trip(country, start, days, as_is, better, passes, used, bool(planned))


def _laid_out(planned: tuple[Planned, ...], start: int, days: int) -> Iterator[Record]:
    """One record a day for each figure, in time order."""
    shares = [(each.kind, _by_day(each, days)) for each in planned]
    for day in range(days):
        for kind, amounts in shares:
            record = Record(add_days(start, day), kind, "" if kind in UNDIALLED_KINDS else "mobile")
            field = "seconds" if kind in TIMED_KINDS else "kb" if kind == Kind.DATA else "count"
            if amounts[day]:
                yield record._replace(**{field: amounts[day]})  # type: ignore[arg-type]


def _by_day(planned: Planned, days: int) -> list[int]:
    """A total is split into whole minutes or blocks, so that rounding adds nothing to it."""
    if planned.is_daily:
        return [planned.amount] * days
    unit = 60 if planned.kind in TIMED_KINDS else BLOCK_KB if planned.kind == Kind.DATA else 1
    whole, rest = divmod(planned.amount, unit)
    *earlier, last = (unit * count for count in spread(whole, days))
    return [*earlier, last + rest]


def _passes(account: Account, country: str) -> Iterator[Pass]:
    for add_on in add_ons_of(account.catalog, account.plan.product):
        form = booking.variant_for(account, add_on, country)
        if form and (kb := volume_of(form, country)) and not volume_of(form, HOME):
            is_ready = any(map(account.holding, add_on.requires))
            required = [] if is_ready else map(account.catalog.get, add_on.requires)
            yield Pass(form, kb, [option for option in required if not option.is_plan])
