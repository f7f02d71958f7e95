"""Which rows of which products apply to a record, and in what order."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from engine.rating.charge import Reason
from engine.rating.numbers import LINES, Destination, classify
from engine.records import HOME, TIMED_KINDS, UNDIALLED_KINDS, Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Match, Price, Product, Rule, Status
from engine.tariffs.quantities import Increment, Measure

_NOBODY = Destination("unknown")
_ROUTES_MAX = 2000
# Longer than any prefix.
_FIRST = 99
_PRICED = (Status.OK, Status.THROTTLED)


class Layer(NamedTuple):
    """A plan or option that an account holds. Whether it is paid decides which rows it offers."""

    product: Product
    paid: bool


class Situation(NamedTuple):
    """All that decides which rows fit a record. The digits are cut to the part that matters."""

    kind: Kind
    to: Destination
    country: str
    networks: frozenset[str]
    item: str


class RouteRow(NamedTuple):
    """A row of a price list on a route, with the defaults of the plan filled in."""

    rule: Rule
    # The position of the product that it belongs to.
    layer: int
    # The on-demand option that has to be open for this row.
    window: Product | None
    increment: Increment
    minimum: Price | None


class PriceRoute(NamedTuple):
    """The rows that are asked, one after the other, to price a record."""

    steps: tuple[RouteRow, ...]
    # The rows that sent the record on: to the prices at home, or to an on-demand option.
    via: tuple[Rule, ...]
    surcharges: tuple[Rule, ...]
    counts_as_spend: bool
    cut_seconds: int
    # Why the record has no price if no row takes it.
    gap: Reason
    # The leading rows whose price depends on nothing but the billed units.
    simple: tuple[RouteRow, ...]
    # The row that sent the record home, if all that it costs there counts towards a cap.
    capped_by: RouteRow | None
    # The route for records to which the row that sends them home does not apply, as before a date.
    otherwise: "PriceRoute | None"

    @property
    def direct(self) -> RouteRow | None:
        """The first row, if it is simple, does not throttle, and holds on every date."""
        first = () if self.otherwise else self.simple[:1]
        return next((row for row in first if row.rule.status == Status.OK), None)


def specificity(match: Match, situation: Situation) -> int | None:
    """None if the match does not fit; else the length of the number prefix that fits, or 0."""
    to = situation.to
    if (
        situation.kind not in match.kinds
        or (match.types and to.type not in match.types)
        or (match.item and match.item != situation.item)
        or (match.networks and match.networks.isdisjoint(situation.networks))
        or not any(area.hosts(situation.country) for area in match.in_areas)
        or (match.to_areas and not any(a.reaches(to.country, to.digits) for a in match.to_areas))
    ):
        return None
    if not match.numbers:
        return 0
    patterns = (_pattern(number) for number in match.numbers)
    return max((len(p) for p in patterns if to.digits.startswith(p)), default=None)


def _pattern(number: str) -> str:
    """Ends with "$" where the number must fit whole, as a short code must."""
    if number[0] in "0+":
        return number
    return number[:-1] if number.endswith("*") else number + "$"


class Stack:
    """The products of an account, the plan first, and the routes through their rows."""

    def __init__(self, catalog: Catalog, layers: tuple[Layer, ...]) -> None:
        self._catalog = catalog
        self._layers = layers
        self._routes: dict[Situation, PriceRoute] = {}
        self._plan = layers[0].product
        # Options come before the plan, in booking order.
        self._order = [*range(1, len(layers)), 0]
        products = [layers[index].product for index in self._order]
        self._increment = next((p.increment for p in products if p.increment), Increment(60, 60))
        self._minimum = next((p.minimum for p in products if p.minimum), None)
        self._network_of = {p: name for name, n in catalog.networks.items() for p in n.prefixes}
        self._prefixes = frozenset(self._network_of).union(*map(_prefixes, products))
        self._prefixes |= {_pattern(n) for rule in catalog.every_plan for n in rule.match.numbers}
        self._lengths = sorted({len(prefix) for prefix in self._prefixes}, reverse=True)

    def route(self, record: Record) -> PriceRoute:
        situation = self.situation(record)
        if not (route := self._routes.get(situation)):
            if len(self._routes) >= _ROUTES_MAX:
                self._routes.clear()
            route = self._routes[situation] = self._build(situation)
        return route

    def situation(self, record: Record) -> Situation:
        if record.kind in UNDIALLED_KINDS:
            return Situation(record.kind, _NOBODY, record.country, frozenset(), record.item)
        to = classify(record.number)
        if to.digits in self._plan.mailbox:
            to = Destination("mailbox")
        digits, prefix = to.digits + "$", ""
        for length in self._lengths:
            if digits[:length] in self._prefixes:
                prefix = digits[:length]
                break
        if to.type in LINES and prefix.endswith("$"):
            # A number that a list singles out is a service, whatever range it lies in.
            to = Destination("service")
        networks = self._networks(record.network, to)
        to = Destination(to.type, to.country, prefix)
        return Situation(record.kind, to, record.country, networks, record.item)

    def _networks(self, stated: str, to: Destination) -> frozenset[str]:
        """Numbers are portable, so the user's word wins over the prefix."""
        network = self._catalog.networks.get(stated)
        names = [stated, network.on] if network else []
        if to.type == "mobile" and (not network or network.keeps_prefix):
            names += (self._network_of.get(to.digits[:length]) for length in (4, 5, 6))
        return frozenset(name for name in names if name)

    def _build(self, situation: Situation, without: tuple[Rule, ...] = ()) -> PriceRoute:
        rows = self._rows(situation, without)
        via = [rule for _, rule in rows if rule.as_at_home]
        otherwise = self._build(situation, (*without, *via)) if via and via[0].conditional else None
        steps = [
            found for row in rows if row[1] not in via for found in self._expand(*row, situation)
        ]
        capped = (RouteRow(rule, i, None, self._increment, None) for i, rule in rows if rule in via)
        capped_by = next((row for row in capped if row.rule.cap), None)
        if via:
            home = situation._replace(country=HOME)
            if home.to.country != HOME:
                home = home._replace(to=Destination("mobile"), networks=frozenset())
            rows = self._rows(home)
            steps += (found for row in rows for found in self._expand(*row, home))
        via += (rule for _, rule in rows if rule.opens)
        products = [self._layers[i].product for i in self._order if self._layers[i].paid]
        surcharges = tuple(
            rule
            for product in sorted(products, key=lambda product: -product.priority)
            for rule in product.surcharges
            if specificity(rule.match, situation) is not None
        )
        spend = any(specificity(match, situation) is not None for match in self._plan.spend)
        timed = situation.kind != Kind.DATA and any(
            row.rule.measure == Measure.SECONDS for row in steps
        )
        cut = self._plan.cut.amount if self._plan.cut and timed else 0
        unknown = situation.to.type == "unknown" and situation.kind not in UNDIALLED_KINDS
        gap = Reason.NUMBER if unknown else Reason.NO_ROW
        simple = () if surcharges or capped_by else tuple(takewhile(self._is_simple, steps))
        return PriceRoute(
            tuple(steps), tuple(via), surcharges, spend, cut, gap, simple, capped_by, otherwise
        )

    def _is_simple(self, row: RouteRow) -> bool:
        """The shortcut knows one price per unit and an allowance in the same unit, nothing else."""
        rule = row.rule
        if not rule.plain or rule.conditional or row.window or rule.status not in _PRICED:
            return False
        allowance = self._layers[row.layer].product.allowances.get(rule.allowance or "")
        known = allowance and allowance.size.measure == rule.measure
        return len(rule.counters) == (1 if known else 0)

    def _rows(self, situation: Situation, without: tuple[Rule, ...] = ()) -> list[tuple[int, Rule]]:
        """Rows for a number come first; then, by priority: flats, allowances, prices."""
        ranked: list[tuple[tuple[int, int, int], int, Rule]] = []
        for index in self._order:
            product, paid = self._layers[index]
            fitting = _matching(product, paid, situation)
            if index == 0:
                fitting += _fitting(self._catalog.every_plan, situation)
            rank = 0
            for length, rule in fitting:
                flat = rule.free and rule.status == Status.OK
                own_rank = 1 if rule.allowance else 0 if flat else 2
                # Within a product, rows keep their order.
                rank = rank if length else max(rank, own_rank)
                ranked.append(((-length, -product.priority, 0 if length else rank), index, rule))
        rows = []
        for _, index, rule in sorted(ranked, key=lambda entry: entry[0]):
            if rule in without:
                continue
            rows.append((index, rule))
            if rule.as_at_home or not (rule.allowance or rule.conditional):
                break
        return rows

    def _expand(self, layer: int, rule: Rule, situation: Situation) -> Iterator[RouteRow]:
        window = self._catalog.get(rule.opens) if rule.opens else None
        for row in window.paid + window.rates if window else (rule,):
            if window and specificity(row.match, situation) is None:
                continue
            default = self._increment if row.measure == Measure.SECONDS else Increment(1, 1)
            first, step = row.increment or default
            minimum = row.minimum or (self._minimum if situation.kind in TIMED_KINDS else None)
            yield RouteRow(row, layer, window, Increment(first, step or default.step), minimum)


@lru_cache(maxsize=8192)
def _matching(product: Product, paid: bool, situation: Situation) -> tuple[tuple[int, Rule], ...]:
    return _fitting((product.paid if paid else product.unpaid) + product.rates, situation)


def _fitting(rules: tuple[Rule, ...], situation: Situation) -> tuple[tuple[int, Rule], ...]:
    # A bar on new cards holds whichever row would price the number.
    return tuple(
        (_FIRST if rule.first_days else length, rule)
        for rule in rules
        if situation.kind in rule.match.kinds
        if (length := specificity(rule.match, situation)) is not None
    )


@lru_cache(maxsize=1024)
def _prefixes(product: Product) -> frozenset[str]:
    matches = [rule.match for rule in product.rules + product.surcharges] + list(product.spend)
    systems = {area.system for match in matches for area in match.to_areas if area.system}
    numbers = frozenset(_pattern(number) for match in matches for number in match.numbers)
    return numbers.union(*(system.prefixes for system in systems))


@lru_cache(maxsize=512)
def stack_of(catalog: Catalog, layers: tuple[Layer, ...]) -> Stack:
    return Stack(catalog, layers)
