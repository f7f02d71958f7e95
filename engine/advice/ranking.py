"""Ranks plans, each with its cheapest options, by what a log costs on them per 30 days."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property
from math import ceil

from engine.advice.combinations import (
    Part,
    allowed_sets,
    data_terms,
    independent_parts,
    recurring_options,
)
from engine.advice.log import MONTH_DAYS, Log, family
from engine.advice.trial import Trial, Usage, contract, fee_for, run_trial
from engine.money import Exact, round_half_up
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product
from engine.times import DAY, YEAR

# A log shorter than this part of a cycle is repeated, or it would enjoy a whole period's volume.
_COVERAGE = Fraction(9, 10)
_REPEATED_RECORDS_MAX = 200_000


@dataclass(frozen=True)
class Choice:
    plan: Product
    options: tuple[Product, ...]
    # What the period would have cost, fees in full.
    total: int
    # The fair comparison: fees by the day, and a stand-in for records without a price.
    per_30_days: int
    per_year: int
    # Per 30 days: fees, calls, messages, data, estimated.
    by_kind: dict[str, int]
    throttled_kb: int
    unpriced: int
    add_ons: Counter[str]

    @property
    def over_contract(self) -> int:
        return round_half_up(Fraction(self.per_year * contract(self.plan).mean_seconds, YEAR))


@dataclass(frozen=True)
class Customer:
    """What is given: products the user has, options that stay whatever the plan, settings."""

    held: frozenset[str] = frozenset()
    keeps: tuple[Product, ...] = ()
    settings: dict[str, int] = field(default_factory=dict)


def comparable_plans(catalog: Catalog, line: str, *, business: bool = False) -> list[Product]:
    return [
        plan
        for plan in catalog.plans
        if plan.line == line and plan.advise and (business or plan.audience == "everyone")
    ]


class Comparison:
    """Some plans on one log. A record without a price counts at the dearest plan's price."""

    def __init__(
        self, catalog: Catalog, plans: Iterable[Product], log: Log, customer: Customer | None = None
    ) -> None:
        self.log = log
        shared = _Shared(log, self._stand_in)
        self._searches = {
            plan: _Search(catalog, plan, customer or Customer(), shared) for plan in plans
        }
        self._stand_ins: dict[int, int] = {}

    def ranking(self, *, add_ons: bool = True) -> list[Choice]:
        """Plans that keep full speed come first."""
        choices = [search.best(add_ons) for search in self._searches.values()]
        return sorted(choices, key=lambda c: (c.throttled_kb > 0, c.per_30_days, c.unpriced))

    def cheapest_at_any_speed(self) -> Choice:
        choices = (search.best(False, any_speed=True) for search in self._searches.values())
        return min(choices, key=lambda choice: (choice.per_30_days, choice.throttled_kb))

    def choice(self, plan: Product, options: Iterable[Product]) -> Choice:
        """One combination by plain replay, without any search."""
        return self._searches[plan].whole(tuple(options))

    def _stand_in(self, position: int) -> int:
        if position not in self._stand_ins:
            costs = (search.base_costs[position] for search in self._searches.values())
            self._stand_ins[position] = max((cost for cost in costs if cost), default=0)
        return self._stand_ins[position]


@dataclass(frozen=True, eq=False)
class _Slice:
    """The records of one independent part, and their positions in the log."""

    log: Log
    positions: Sequence[int]
    is_data: bool = False


class _Shared:
    """What the searches of one comparison have in common."""

    def __init__(self, log: Log, stand_in: Callable[[int], int]) -> None:
        self.log, self.stand_in = log, stand_in
        keyed = {(r.kind, r.number, r.country, r.network, r.item): r for r in log.records}
        self.samples = list(keyed.values())
        self.data_samples = [record for record in self.samples if record.kind == "data"]
        self.data_usage: dict[object, Usage] = {}
        self.repeated = cache(log.repeated)
        self.slice = cache(self._slice)

    def _slice(self, times: int, families: frozenset[str]) -> _Slice:
        log, size = self.repeated(times), len(self.log.records)
        indexes = [n for n, record in enumerate(log.records) if family(record.kind) in families]
        part = replace(log, records=[log.records[index] for index in indexes])
        return _Slice(part, [index % size for index in indexes], families == {"data"})


class _Search:
    def __init__(
        self, catalog: Catalog, plan: Product, customer: Customer, shared: _Shared
    ) -> None:
        self._catalog, self._plan, self._customer, self._shared = catalog, plan, customer, shared
        self._real = log = shared.log
        self._given = tuple(option for option in customer.keeps if option.offered_with(plan))
        self._always = (plan, *map(catalog.get, plan.starts_with), *self._given)
        products = (*self._always, *recurring_options(catalog, plan))
        cycle = max([MONTH_DAYS * DAY, *(p.cycle.mean_seconds for p in products if p.cycle)])
        size = max(1, len(log.records))
        times = min(ceil(cycle * _COVERAGE / log.seconds), _REPEATED_RECORDS_MAX // size)
        self._log = shared.repeated(times)
        self._parts = [
            (part, shared.slice(times, part.families))
            for part in independent_parts(catalog, plan, self._given, shared.samples)
        ]
        self._trials: dict[tuple[_Slice, tuple[Product, ...], bool], Trial] = {}

    def _run(self, log: Log, options: tuple[Product, ...], add_ons: bool) -> Trial:
        ids = [option.id for option in dict.fromkeys(self._given + options)]
        held, settings = self._customer.held, self._customer.settings
        return run_trial(
            self._catalog, self._plan.id, ids, log, add_ons=add_ons, held=held, settings=settings
        )

    def _trial(self, piece: _Slice, options: tuple[Product, ...], add_ons: bool) -> Trial:
        if (piece, options, add_ons) not in self._trials:
            trial = self._trials.get((piece, options, True))
            if not trial or any(trial.usage.add_ons.values()):
                run = self._data_trial if piece.is_data else self._plain_trial
                trial = run(piece, options, add_ons)
            self._trials[piece, options, add_ons] = trial
        return self._trials[piece, options, add_ons]

    def _plain_trial(self, piece: _Slice, options: tuple[Product, ...], add_ons: bool) -> Trial:
        return self._run(piece.log, options, add_ons)

    def _data_trial(self, piece: _Slice, options: tuple[Product, ...], add_ons: bool) -> Trial:
        """Plans of one list often price data alike; it is then replayed for the first only."""
        terms = data_terms(self._catalog, (*self._always, *options), self._shared.data_samples)
        key = piece, terms, options, add_ons
        if usage := self._shared.data_usage.get(key):
            idle = self._run(replace(piece.log, records=[]), options, add_ons)
            return Trial(usage, idle.total + sum(usage.by_family.values()), idle.fees)
        trial = self._plain_trial(piece, options, add_ons)
        self._shared.data_usage[key] = trial.usage
        return trial

    @cached_property
    def _idle(self) -> Trial:
        """The plan's cost without any usage, which every part's trial contains once."""
        return self._run(replace(self._log, records=[]), (), False)

    @cached_property
    def base_costs(self) -> dict[int, int | None]:
        costs: dict[int, int | None] = {}
        for _, piece in self._parts:
            pairs = zip(piece.positions, self._trial(piece, (), True).usage.costs, strict=True)
            costs.update(reversed(list(pairs)))
        return costs

    def _estimate(self, piece: _Slice, trial: Trial) -> int:
        costs = trial.usage.costs
        if None not in costs:
            return 0
        pairs = zip(piece.positions, costs, strict=True)
        return sum(self._shared.stand_in(position) for position, cost in pairs if cost is None)

    def best(self, add_ons: bool, any_speed: bool = False) -> Choice:
        found = [self._best_of(part, piece, add_ons, any_speed) for part, piece in self._parts]
        options = tuple(option for chosen, _ in found for option in chosen)
        trials = [(piece, trial) for (_, piece), (_, trial) in zip(self._parts, found, strict=True)]
        return self._choice(options, trials, add_ons)

    def _best_of(
        self, part: Part, piece: _Slice, add_ons: bool, any_speed: bool
    ) -> tuple[tuple[Product, ...], Trial]:
        sets = [
            (self._fees(chosen), chosen)
            for chosen in allowed_sets(part.options, self._plan, self._given)
        ]
        best: tuple[tuple[bool, Exact], tuple[Product, ...], Trial] | None = None
        for fees, chosen in sorted(sets, key=lambda entry: entry[0]):
            # No usage makes a plan cheaper than no usage at all, so dearer sets cannot win.
            if best and (False, self._idle.fair_cost + fees) >= best[0]:
                break
            trial = self._trial(piece, chosen, add_ons)
            slow = trial.usage.slow_kb > 0 and not any_speed
            key = slow, trial.fair_cost + self._estimate(piece, trial)
            if not best or key < best[0]:
                best = key, chosen, trial
        assert best, "the empty set is always allowed"
        return best[1], best[2]

    def _fees(self, options: tuple[Product, ...]) -> Exact:
        held = {self._plan.id, *(option.id for option in options)}
        forms = (option.variant("DE", held, {}) or option for option in options)
        seconds, has = self._log.seconds, self._customer.held
        return sum(fee_for(form, self._plan, seconds, new=form.id not in has) for form in forms)

    def whole(self, options: tuple[Product, ...]) -> Choice:
        size = max(1, len(self._real.records))
        piece = _Slice(self._log, [index % size for index in range(len(self._log.records))])
        return self._choice(options, [(piece, self._run(self._log, options, True))], True)

    def _choice(
        self, options: tuple[Product, ...], trials: list[tuple[_Slice, Trial]], add_ons: bool
    ) -> Choice:
        twice = len(trials) - 1
        costs: dict[str, Exact] = {
            "fees": sum(trial.fees for _, trial in trials) - twice * self._idle.fees,
            **sum((trial.usage.by_family for _, trial in trials), Counter[str]()),
            "estimated": sum(self._estimate(piece, trial) for piece, trial in trials),
        }
        per_second = Fraction(sum(costs.values())) / self._log.seconds
        month = Fraction(MONTH_DAYS * DAY, self._log.seconds)
        real = [trial for _, trial in trials]
        total = sum(trial.total for trial in real) - twice * self._idle.total
        slow_kb = sum(trial.usage.slow_kb for trial in real)
        if self._log is not self._real:
            slow_kb = -(-slow_kb * self._real.seconds // self._log.seconds)
            real = [self._run(self._real, options, add_ons)]
            total = real[0].total
        return Choice(
            self._plan,
            tuple(option for option in options if option not in self._given),
            total,
            round_half_up(per_second * MONTH_DAYS * DAY),
            round_half_up(per_second * YEAR),
            {kind: round_half_up(cost * month) for kind, cost in costs.items() if cost},
            slow_kb,
            sum(trial.usage.costs.count(None) for trial in real),
            sum((trial.usage.add_ons for trial in real), Counter[str]()),
        )
