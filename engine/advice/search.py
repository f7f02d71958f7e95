"""Finds the best options for one plan, and prices a log with them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from engine.account import debits
from engine.account.fold import advance, step
from engine.account.replay import open_account
from engine.account.state import CLOSING_POSTINGS, USAGE_POSTINGS, Account, PostingKind
from engine.account.subscription import Standing
from engine.advice.add_ons import Buys, add_ons_of, volume_of
from engine.advice.combinations import (
    Segment,
    allowed_sets,
    families_served,
    families_spent_on,
    independent_segments,
)
from engine.advice.customer import Customer
from engine.advice.trial import Tally, Trial
from engine.advice.usage.log import MONTH_DAYS, Family
from engine.advice.usage.workload import Group, Layout, Periods, Workload
from engine.money import Exact
from engine.rating.routes import PriceRoute, RouteRow
from engine.records import HOME
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import DAY, YEAR, Span

Options = tuple[Product, ...]
_YEAR_DAYS, _QUARTER_DAYS = 12 * MONTH_DAYS, 3 * MONTH_DAYS
_BILLS_SHARE = Fraction(_YEAR_DAYS * DAY, YEAR)


@dataclass(frozen=True)
class Average:
    """What a log's usage comes to in the long run, scaled to the length of that log."""

    tallies: dict[Group, Tally]
    # For the bill: the tallies and add-ons of the real log, and the groups for which these still
    # take a replay of their own.
    billed: dict[Group, Tally]
    billed_add_ons: Counter[str] = field(default_factory=Counter)
    unbilled: frozenset[Group] = frozenset()
    add_ons: dict[str, Exact] = field(default_factory=dict)
    # What is missing to a minimum spend, less any discount.
    closing: Exact = 0

    @classmethod
    def joined(cls, parts: list["Average"]) -> "Average":
        return cls(
            {group: tally for part in parts for group, tally in part.tallies.items()},
            {group: tally for part in parts for group, tally in part.billed.items()},
            sum((part.billed_add_ons for part in parts), Counter[str]()),
            frozenset().union(*(part.unbilled for part in parts)),
            {name: count for part in parts for name, count in part.add_ons.items()},
            sum(part.closing for part in parts),
        )


class Bill(NamedTuple):
    """The log's own period, as the provider would have billed it."""

    total: int
    tally: Tally
    add_ons: Counter[str]


class Search:
    """One plan on one workload."""

    def __init__(
        self, catalog: Catalog, plan: Product, customer: Customer, workload: Workload
    ) -> None:
        self._catalog, self._customer, self._workload = catalog, customer, workload
        self.plan = plan
        self.given = tuple(option for option in customer.keeps if option.offered_with(plan))
        samples = [group.sample for group in workload.groups]
        self._segments = independent_segments(catalog, plan, self.given, samples)
        self._with_add_ons = set[Family]().union(*map(families_served, add_ons_of(catalog, plan)))
        # One segment bears the minimum spend, or each of them would be charged it.
        self._closed_with = min(families_spent_on(plan), default=Family.CALLS)
        self._opened, self._average = cache(self._open), cache(self._work_out)

    def best(self, buys: Buys, *, at_any_speed: bool = False) -> tuple[Options, Average]:
        """The options with the fewest gaps, then the least data short, then the lowest cost."""
        found = [self._best_of(segment, buys, at_any_speed) for segment in self._segments]
        options = tuple(option for chosen, _ in found for option in chosen)
        return options, Average.joined([average for _, average in found])

    def without_options(self) -> Average:
        return Average.joined([self._average(s.families, (), None) for s in self._segments])

    def with_options(self, options: Options, buys: Buys) -> Average:
        """All families together, without any search."""
        return self._average(frozenset(Family), options, buys)

    def products(self, options: Options) -> list[Product]:
        """All that is held with these options, each in the variant that applies."""
        return [held.product for held in self._opened(options).held]

    def fees_per_year(self, products: Iterable[Product]) -> Exact:
        return sum(self._customer.fees_per_year(self._catalog, p, self.plan) for p in products)

    def bill(self, options: Options, buys: Buys, average: Average) -> Bill:
        account = self._opened(options).copy()
        account.postings = list(self._opened(options).postings)
        log = self._workload.only(average.unbilled)
        trial = Trial(account, log.records, self._workload.group_of, buys).run()
        _close(account, log.end)
        tally = Tally.total([*trial.tallies.values(), *average.billed.values()])
        fees = sum(
            posting.cost
            for posting in account.postings
            if posting.kind not in USAGE_POSTINGS
            if posting.kind != PostingKind.SETUP or posting.product.id not in self._customer.periods
        )
        return Bill(int(tally.cost) + fees, tally, trial.add_ons + average.billed_add_ons)

    def _best_of(self, segment: Segment, buys: Buys, at_any_speed: bool) -> tuple[Options, Average]:
        share_of_year = Fraction(self._workload.log.seconds, YEAR)
        sets = [
            (self.fees_per_year(self._variants(chosen)) * share_of_year, chosen)
            for chosen in allowed_sets(segment.options, self.plan, self.given)
        ]
        best: tuple[tuple[Exact, ...], Options, Average] | None = None
        for fees, chosen in sorted(sets, key=lambda entry: entry[0]):
            # Usage never costs less than nothing, so sets with higher fees cannot win.
            if best and (0, 0, 0, fees) >= best[0]:
                break
            average = self._average(segment.families, chosen, buys)
            total = Tally.total(average.tallies.values())
            gaps = sum(t.unpriced for g, t in average.tallies.items() if g.family != Family.DATA)
            short_kb = 0 if at_any_speed else total.short_kb
            key = gaps, short_kb, total.missing_kb, fees + total.cost + average.closing
            if not best or key < best[0]:
                best = key, chosen, average
        assert best, "the empty set is always allowed"
        return best[1], best[2]

    def _variants(self, options: Options) -> list[Product]:
        held = {self.plan.id, *(option.id for option in options)}
        return [option.variant(HOME, held, {}) or option for option in options]

    def _open(self, options: Options) -> Account:
        """The account at the log's start. It is kept, so callers work on a copy."""
        ids = [option.id for option in dict.fromkeys(self.given + options)]
        settings = {k: v for k, v in self._customer.settings.items() if k in self.plan.settings}
        return open_account(self._catalog, self.plan.id, self._workload.log.start, ids, settings)

    def _work_out(self, families: frozenset[Family], options: Options, buys: Buys) -> Average:
        """Records that meet no counter are priced as they are; the others over whole periods."""
        workload, opened = self._workload, self._opened(options)
        account = opened.copy()
        waiting = [held.start for held in account.held if held.status == Standing.PENDING]
        later = account.copy() if waiting else account
        advance(later, max(waiting, default=later.now))
        tallies, counted = {}, set()
        for group in (group for group in workload.groups if group.family in families):
            route = account.route(group.sample)
            if route.steps != later.route(group.sample).steps or self._has_memory(group, route):
                counted.add(group)
            elif not is_flat(route):
                tallies[group] = workload.priced(group, route, account)
        counted -= set() if waiting else _never_short(account, counted)
        has_spend = self.plan.minimum_spend or self.plan.discount
        closes = bool(has_spend and self._closed_with in families)
        priced = Average(tallies, tallies)
        if not (counted or closes):
            return priced
        return Average.joined([priced, self._replayed(account, frozenset(counted), buys, closes)])

    def _replayed(
        self, account: Account, groups: frozenset[Group], buys: Buys, closes: bool
    ) -> Average:
        """Replay some groups over whole periods, noting on the way what the real log came to."""
        workload = self._workload
        periods, layout = _periods(account, workload.groups), _layout(account, groups)
        log, scales, real_count = workload.filled(groups, periods, layout)
        trial = Trial(account, log.records, workload.group_of, buys).run(real_count or 0)
        # An add-on that was chosen for the days after the log would be wrong on its bill.
        if real_count is None or closes or trial.buyer.looked_until >= workload.log.end:
            real = Average({}, {}, unbilled=groups)
        else:
            tallies = {group: replace(tally) for group, tally in trial.tallies.items()}
            real = Average({}, tallies, billed_add_ons=trial.add_ons)
        trial.run()
        by_month = workload.log.by_month and periods.cycle.unit == "months"
        used_up = account.copy() if by_month else None
        _close(account, log.end)
        share = Fraction(workload.log.seconds, log.seconds)
        closing = sum(p.cost for p in account.postings if closes and p.kind in CLOSING_POSTINGS)
        usual = {group: tally.scaled(scales[group]) for group, tally in trial.tallies.items()}
        for group, tally in usual.items() if used_up else ():
            # What a billing month brings or needs comes twelve times a year, not 365 / 30.
            if group.family == Family.DATA:
                tally.cost *= _BILLS_SHARE if trial.add_ons else 1
            elif used_up and tally.cost and used_up.route(group.sample).steps[0].rule.allowance:
                in_full = sum(step(used_up, each).cost or 0 for each in group.records)
                tally.cost += max(0, in_full - tally.cost) * (1 - _BILLS_SHARE)
        return replace(
            real,
            tallies=usual,
            add_ons={name: count * share for name, count in trial.add_ons.items()},
            closing=closing * share,
        )

    def _has_memory(self, group: Group, route: PriceRoute) -> bool:
        """Whether a record's cost can depend on earlier records, or bear on later ones."""
        rules = (*(row.rule for row in route.steps), *route.surcharges)
        if any(rule.counters or rule.first_days for rule in rules):
            return True
        opens = any(row.window for row in route.steps)
        helped = group.family in self._with_add_ons
        return not is_flat(route) and (opens or helped or route.counts_as_spend)


def _close(account: Account, end: int) -> None:
    """Charge all that is due before `end`, and a minimum spend for the days up to it."""
    advance(account, end - 1)
    if account.plan.product.postpaid:
        debits.close_period(
            account, account.plan, account.plan.share - account.plan.share_left(end)
        )


def is_flat(route: PriceRoute) -> bool:
    """Whether records on this route are free without any limit."""
    return bool(route.direct and route.direct.rule.free and not route.direct.rule.counters)


def _never_short(account: Account, groups: set[Group]) -> set[Group]:
    """The groups that are free, since their allowance would last were each day the busiest.

    Most plans of today have far more volume than is needed, and this saves replaying them.
    """
    routes = {group: account.route(group.sample) for group in groups}
    users: defaultdict[tuple[int, str], list[tuple[Group, RouteRow]]] = defaultdict(list)
    for group, route in routes.items():
        for row in route.steps:
            if row.rule.allowance and not row.window:
                users[row.layer, row.rule.allowance].append((group, row))
    free: set[Group] = set()
    for (layer, name), pairs in users.items():
        held = account.held[layer]
        allowance = held.product.allowances[name]
        if not held.cycle or any(row.rule.measure != allowance.size.measure for _, row in pairs):
            continue
        # A period touches a day more at each end, and a long month has one more than the mean.
        days = held.cycle.mean_seconds // DAY + 3
        if days * sum(group.busiest_day(row) for group, row in pairs) <= held.size(name):
            direct = ((group, row) for group, row in pairs if routes[group].direct is row)
            free |= {
                group for group, row in direct if row.rule.free and not routes[group].cut_seconds
            }
    return free


def _layout(account: Account, groups: frozenset[Group]) -> Layout:
    routes = [account.route(group.sample) for group in groups]
    if any(row.window for route in routes for row in route.steps):
        return Layout.EVEN_DAYS
    is_data = all(group.family == Family.DATA for group in groups)
    return Layout.DATA_BY_HOUR if is_data and all(map(_only_counts, routes)) else Layout.AS_LOGGED


def _only_counts(route: PriceRoute) -> bool:
    """Whether data on this route is free by the KB, so that two sessions equal their sum."""
    free = (r.rule.free and not r.rule.conditional and r.increment == (1, 1) for r in route.steps)
    return bool(route.steps) and all(free) and not (route.surcharges or route.cut_seconds)


def _periods(account: Account, groups: Iterable[Group]) -> Periods:
    """The longest cycle after which an allowance or a minimum spend starts afresh."""
    counting = (h for h in account.held if h.product.allowances or h.product.minimum_spend)
    anchors = {
        held.cycle: held.anchor for held in counting if held.cycle and held.cycle.mean_seconds > DAY
    }
    anchors = anchors or {Span(MONTH_DAYS, "days"): account.now}
    cycle = max(anchors, key=lambda span: span.mean_seconds)
    add_ons = add_ons_of(account.catalog, account.plan.product)
    # Passes and limits abroad keep times of their own.
    differ = (
        len(anchors) > 1
        or any(isinstance(add_on.lasts, Span) and volume_of(add_on, HOME) for add_on in add_ons)
        or any(group.sample.country != HOME for group in groups)
    )
    days_min = _YEAR_DAYS if cycle.unit == "months" else _QUARTER_DAYS if differ else 0
    return Periods(cycle, anchors[cycle], days_min)
