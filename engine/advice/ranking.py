"""Ranks plans, each with its best options, by how they do on a log."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, cached_property
from math import ceil

from engine.advice.add_ons import NO_ADD_ONS, Buys
from engine.advice.choice import Choice, CostKind, Gap, Purchase, Shortage
from engine.advice.customer import Customer, assumed_setup, term_seconds
from engine.advice.search import Average, Options, Search
from engine.advice.trial import Tally
from engine.advice.usage.log import MONTH_DAYS, Family, Log, country_called
from engine.advice.usage.workload import Group, Workload
from engine.money import Exact, round_half_up
from engine.records import UNDIALLED_KINDS
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import DAY, YEAR

_MONTHS_A_YEAR = Fraction(YEAR, MONTH_DAYS * DAY)


def comparable_plans(catalog: Catalog, line: str, *, business: bool = False) -> list[Product]:
    """The plans of the price lists and the user's own for a kind of line, without the market."""
    return [
        plan
        for plan in catalog.plans
        if plan.line == line and plan.advise and (business or plan.audience == "everyone")
    ]


class Comparison:
    """Some plans on one log."""

    def __init__(
        self, catalog: Catalog, plans: Iterable[Product], log: Log, customer: Customer | None = None
    ) -> None:
        self.log, self._catalog, self._customer = log, catalog, customer or Customer()
        plans = list(plans)
        self._workload = Workload(catalog, plans, log)
        self._searches = {p: Search(catalog, p, self._customer, self._workload) for p in plans}
        self._stand_in = cache(self._dearest_price)

    def ranking(self) -> list[Choice]:
        """The best choice of each plan, in the order of `Choice.rank`."""
        choices = (self._choice(search, *found, None) for search, found in self._best.items())
        return sorted(choices, key=lambda choice: choice.rank)

    def cheapest_at_any_speed(self) -> Choice:
        """The best choice for someone who minds no throttling and buys no add-ons."""
        choices = (
            self._choice(search, *search.best(NO_ADD_ONS, at_any_speed=True), NO_ADD_ONS)
            for search in self._searches.values()
        )
        return min(choices, key=lambda c: (c.gap_share, c.shortage.missing, c.per_30_days, c.flaws))

    def choice(self, plan: Product, options: Iterable[Product], buys: Buys = None) -> Choice:
        """One given combination. `buys` limits the add-ons that are paid for."""
        search, chosen = self._searches[plan], tuple(options)
        return self._choice(search, chosen, search.with_options(chosen, buys), buys)

    @cached_property
    def _best(self) -> dict[Search, tuple[Options, Average]]:
        return {search: search.best(None) for search in self._searches.values()}

    @cached_property
    def _bare(self) -> list[Average]:
        return [search.without_options() for search in self._searches.values()]

    def _dearest_price(self, group: Group) -> Exact:
        """The stand-in for one record without a price: the highest mean price of any plan."""
        tallies = (average.tallies.get(group) for average in self._bare)
        priced = ((t.cost, len(group.records) - t.unpriced) for t in tallies if t and t.cost)
        return max((Fraction(cost) / count for cost, count in priced if count >= 1), default=0)

    @cached_property
    def _fewest_unpriced(self) -> dict[Group, Exact]:
        averages = [average for _, average in self._best.values()]
        return {
            group: min(a.tallies[group].unpriced if group in a.tallies else 0 for a in averages)
            for group in self._workload.groups
        }

    def _gap_share(self, average: Average) -> float:
        """Data is left out here, since its gaps count as a shortage."""
        gaps = sum(
            max(0, tally.unpriced - self._fewest_unpriced[group])
            for group, tally in average.tallies.items()
            if tally.unpriced and group.family != Family.DATA
        )
        dialled = (g for g in self._workload.groups if g.sample.kind not in UNDIALLED_KINDS)
        return float(gaps and gaps / max(1, sum(len(group.records) for group in dialled)))

    def _costs(self, average: Average) -> dict[CostKind, Exact]:
        """What the usage costs per 30 days."""
        costs: defaultdict[CostKind, Exact] = defaultdict(int, {CostKind.FEES: average.closing})
        for group, tally in average.tallies.items():
            costs[CostKind(group.family)] += tally.cost
            if tally.unpriced:
                costs[CostKind.ESTIMATED] += tally.unpriced * self._stand_in(group)
        months = Fraction(self.log.seconds, MONTH_DAYS * DAY)
        return {kind: cost / months for kind, cost in costs.items()}

    def _choice(self, search: Search, options: Options, average: Average, buys: Buys) -> Choice:
        catalog, customer, log = self._catalog, self._customer, self.log
        products, costs = search.products(options), self._costs(average)
        estimated = costs.get(CostKind.ESTIMATED, 0)
        usage_per_year = (sum(costs.values()) - estimated) * _MONTHS_A_YEAR
        costs[CostKind.FEES] += search.fees_per_year(products) / _MONTHS_A_YEAR
        known, is_new = sum(costs.values()) - estimated, customer.is_new_to(search.plan)

        def cost_over(seconds: int) -> int:
            fees = sum(customer.fees(catalog, product, seconds) for product in products)
            return round_half_up(fees + usage_per_year * seconds / YEAR)

        bill, usual = search.bill(options, buys, average), Tally.total(average.tallies.values())
        short_kb = usual.throttled_kb, usual.blocked_kb, usual.unpriced_kb
        # A short log fits into a period's volume by chance, so its share of the long run counts.
        slow_kb = bill.tally.throttled_kb + bill.tally.blocked_kb or sum(short_kb[:2])
        return Choice(
            plan=search.plan,
            options=tuple(option for option in options if option not in search.given),
            total=bill.total,
            throttled_kb=ceil(slow_kb),
            unpriced=int(bill.tally.unpriced),
            add_ons=bill.add_ons,
            per_30_days=round_half_up(sum(costs.values())),
            per_year=round_half_up(sum(costs.values()) * _MONTHS_A_YEAR),
            known_per_30_days=round_half_up(known),
            known_per_year=round_half_up(known * _MONTHS_A_YEAR),
            usage_per_year=round_half_up(usage_per_year),
            by_kind={kind: round_half_up(cost) for kind in CostKind if (cost := costs.get(kind))},
            shortage=Shortage(*(max(1, log.per_30_days(kb)) if kb else 0 for kb in short_kb)),
            gaps=_gaps(average),
            purchases=tuple(self._purchase(*pair) for pair in sorted(average.add_ons.items())),
            gap_share=self._gap_share(average),
            is_new_contract=is_new,
            assumed_setup=assumed_setup(catalog, search.plan) if is_new else 0,
            one_off=sum(customer.one_off(catalog, product) for product in products),
            first_year=cost_over(YEAR),
            over_term=cost_over(term_seconds(search.plan)),
        )

    def _purchase(self, name: str, count: Exact) -> Purchase:
        per_year = max(1, self.log.per_30_days(count * _MONTHS_A_YEAR))
        per_30_days = self.log.per_30_days(count) if per_year >= 12 else 0
        return Purchase(self._catalog.get(name), per_30_days, per_year)


def _gaps(average: Average) -> tuple[Gap, ...]:
    groups = (group for group, tally in average.tallies.items() if tally.unpriced)
    gaps = {Gap(g.family, g.sample.country, country_called(g.sample)) for g in groups}
    return tuple(sorted(gaps))
