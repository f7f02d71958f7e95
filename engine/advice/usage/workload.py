"""A log prepared for many plans: its records in groups that every plan treats alike."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from enum import Enum, auto
from fractions import Fraction
from functools import cache, cached_property
from math import ceil
from typing import NamedTuple

from engine.account.state import Account
from engine.advice.trial import Tally
from engine.advice.usage.days import filled, filled_by_month, has_clock_change
from engine.advice.usage.log import MONTH_DAYS, Family, Log, country_called, family, size_of
from engine.advice.usage.pace import continued
from engine.rating.numbers import normalize
from engine.rating.pricing import billed_units, price_record
from engine.rating.routes import Layer, PriceRoute, RouteRow, Stack
from engine.records import HOME, Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import DAY, HOUR, Span, started_days

# A very dense log gets no more records than this for the sake of `days_min`,
_RECORDS_WANTED_MAX = 20_000
# and no more than this for the sake of a long period.
_RECORDS_MAX = 200_000
_DENSE_RECORDS_PER_DAY = 200


class Layout(Enum):
    """How the records are laid out for the long run."""

    AS_LOGGED = auto()
    # For 24-hour flats: one would serve two days of a clock change, which a short log overrates.
    EVEN_DAYS = auto()
    # For data that only counts against a volume: a dense log's sessions are added up by the hour.
    DATA_BY_HOUR = auto()


class Periods(NamedTuple):
    """The billing periods that a log has to fill."""

    cycle: Span
    # The time from which they count.
    anchor: int
    # Where the same usage costs more in one period than in another, short and long logs have to
    # meet the same periods: all those within so many days.
    days_min: int


class Group:
    """Records that take the same route through any plan, such as calls to French mobiles."""

    def __init__(self, sample: Record) -> None:
        self.sample = sample
        self.family: Family = family(sample.kind)
        self.records: list[Record] = []
        self._busiest: dict[object, int] = {}

    def busiest_day(self, row: RouteRow) -> int:
        """The most units that a row would bill for the records of any one day."""
        if (key := (row.rule.measure, row.increment)) not in self._busiest:
            days = Counter[int]()
            for record in self.records:
                days[record.time // DAY] += billed_units(record, row)
            self._busiest[key] = max(days.values())
        return self._busiest[key]


class Filled(NamedTuple):
    """The records of some groups over whole billing periods."""

    log: Log
    # What a group's figures are multiplied by to give those of the real log.
    scales: dict[Group, Fraction]
    # It begins with the real log, whose records are so many; None if they were laid out anew.
    real_count: int | None


class Workload:
    """What the searches of one comparison share, so that it is worked out once."""

    def __init__(self, catalog: Catalog, plans: Iterable[Product], log: Log) -> None:
        offered = {p: None for plan in plans for p in (plan, *catalog.options_for(plan))}
        products = [*offered, *(variant for p in offered for _, variant in p.variants)]
        # A stack of everything tells apart all numbers that any one plan tells apart.
        everything = Stack(catalog, tuple(Layer(product, True) for product in products))
        mailboxes = {number for product in products for number in product.mailbox}
        groups: dict[object, Group] = {}
        self._groups: dict[object, Group] = {}
        records = []
        for record in log.records:
            if not (group := self._groups.get(key := _key(record))):
                mailbox = mailboxes & {normalize(record.number)}
                alike = everything.situation(record), *mailbox
                group = self._groups[key] = groups.setdefault(alike, Group(record))
            # With one number for each group, an account looks up few routes.
            time, kind, _, seconds, kb, count, country, _, item = record[:9]
            number, network = group.sample.number, group.sample.network
            records.append(Record(time, kind, number, seconds, kb, count, country, network, item))
            group.records.append(records[-1])
        self.log = replace(log, records=records)
        self.groups = list(groups.values())
        self._priced: dict[object, Tally] = {}
        self.only, self._filled = cache(self._only), cache(self._fill)
        self._all_filled = cache(self._fill_all)

    def group_of(self, record: Record) -> Group:
        return self._groups[_key(record)]

    def priced(self, group: Group, route: PriceRoute, account: Account) -> Tally:
        """A group on a route without counters, where each record has its price by itself."""
        key = group, route.steps, route.surcharges, route.cut_seconds
        if key not in self._priced:
            tally = self._priced[key] = Tally()
            for record in group.records:
                tally.add(record, price_record(record, route, account))
        return self._priced[key]

    def filled(self, groups: frozenset[Group], periods: Periods, layout: Layout) -> Filled:
        """The groups' records from the log's start up to the end of one of the periods."""
        is_needed = {
            Layout.EVEN_DAYS: self._has_clock_change,
            Layout.DATA_BY_HOUR: len(self.log.records) > _DENSE_RECORDS_PER_DAY * self.log.days,
        }
        layout = layout if is_needed.get(layout) else Layout.AS_LOGGED
        log, (cycle, anchor, days_min) = self._source(layout), periods
        per_day = Fraction(max(1, len(log.records)), log.days)
        wanted = max(log.days, min(days_min, ceil(_RECORDS_WANTED_MAX / per_day)))
        count = max(1, wanted * DAY // cycle.mean_seconds - 1)
        while (days := started_days(log.start, cycle.after(anchor, count))) < wanted:
            count += 1
        days = max(wanted, min(days, ceil(_RECORDS_MAX / per_day)))
        return self._filled(groups, days, cycle if log.by_month else None, layout)

    @cached_property
    def _has_clock_change(self) -> bool:
        return has_clock_change(self.log)

    @cached_property
    def _data_by_hour(self) -> Log:
        hours: dict[tuple[Group, int], Record] = {}
        for record in (record for record in self.log.records if record.kind == Kind.DATA):
            key = self.group_of(record), record.time // HOUR
            first = hours.get(key)
            hours[key] = first._replace(kb=first.kb + record.kb) if first else record
        return replace(self.log, records=list(hours.values()))

    def _source(self, layout: Layout) -> Log:
        return self._data_by_hour if layout == Layout.DATA_BY_HOUR else self.log

    def _only(self, groups: frozenset[Group]) -> Log:
        records = self.log.records if groups else []
        return replace(self.log, records=[r for r in records if self.group_of(r) in groups])

    def _fill_all(self, days: int, cycle: Span | None, layout: Layout) -> tuple[Log, list[Group]]:
        """`cycle` is the plan's, if the usage was stated by the month."""
        fill = filled_by_month if cycle and cycle.unit == "months" else filled
        log = fill(self._source(layout), days, evenly=layout == Layout.EVEN_DAYS)
        if cycle and _is_by_weeks(cycle, self.log):
            log = _with_even_calls_abroad(log, self.log, cycle)
        return log, list(map(self.group_of, log.records))

    def _fill(
        self, groups: frozenset[Group], days: int, cycle: Span | None, layout: Layout
    ) -> Filled:
        log, groups_in_turn = self._all_filled(days, cycle, layout)
        records, sizes = [], dict.fromkeys(groups, 0)
        for record, group in zip(log.records, groups_in_turn, strict=True):
            if group in sizes:
                records.append(record)
                sizes[group] += size_of(record) or 1
        real = {group: sum(size_of(record) or 1 for record in group.records) for group in groups}
        scales = {group: Fraction(real[group], size) for group, size in sizes.items()}
        real_count = None
        is_as_logged = not (cycle and (cycle.unit == "months" or _is_by_weeks(cycle, self.log)))
        if is_as_logged and layout != Layout.EVEN_DAYS:
            real_count = sum(len(group.records) for group in groups)
            if layout == Layout.DATA_BY_HOUR:
                real_count = sum(self.group_of(r) in groups for r in self._data_by_hour.records)
        return Filled(replace(log, records=records), scales, real_count)


def _is_by_weeks(cycle: Span, log: Log) -> bool:
    return cycle == Span(28, "days") and log.days == MONTH_DAYS and bool(log.monthly.abroad)


def _with_even_calls_abroad(long: Log, month: Log, cycle: Span) -> Log:
    """Each period gets the same whole minutes, so that four weekly calls fit what they fit."""
    calls = month.holding(r for r in month.records if country_called(r) != HOME)
    starts = (cycle.after(long.start, n) for n in range(long.days // cycle.length + 1))
    even = (r for start in starts for r in continued(calls, start, cycle.after(start)))
    at_home = (r for r in long.records if country_called(r) == HOME)
    return long.holding([*at_home, *(r for r in even if r.time < long.end)])


def _key(record: Record) -> object:
    return record.kind, record.number, record.country, record.network, record.item
