"""Books passes and refills during a replay, as a careful customer would."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from engine.account import booking
from engine.account.fold import step
from engine.account.state import Account
from engine.advice.usage.log import MONTH_DAYS
from engine.rating.routes import RouteRow
from engine.records import Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import SUBUNITS, Product, Status
from engine.tariffs.quantities import Measure
from engine.times import DAY, NEVER, Span

# Nobody books more than this; beyond it the data counts as throttled.
_PER_DAY_MAX = 60

# The ids of the add-ons that may be paid for, each with how often in 30 days. None sets no limit.
Buys = tuple[tuple[str, int], ...] | None
NO_ADD_ONS: Buys = ()


def add_ons_of(catalog: Catalog, plan: Product) -> list[Product]:
    """The passes and refills that advice may buy on a plan."""
    return [o for o in catalog.options_for(plan) if o.lasts is not None and o.advise]


def forms(option: Product) -> list[Product]:
    """The variants in which an option can be had, or else the option itself."""
    return [variant for _, variant in option.variants] or [option]


def volume_of(product: Product, country: str) -> int:
    """The KB at full speed that a product includes in a country; NEVER if there is no limit."""
    for rule in product.paid + product.rates:
        here = Kind.DATA in rule.match.kinds and any(a.hosts(country) for a in rule.match.in_areas)
        if here and rule.free and rule.status == Status.OK and rule.measure == Measure.KB:
            return product.allowances[rule.allowance].size.amount if rule.allowance else NEVER
    return 0


def is_free(option: Product) -> bool:
    return not any(form.fee and form.fee.amount for form in forms(option))


class Buyer:
    """Buys when data would be slow or blocked, or when a pass costs less than what it replaces.

    It looks ahead in the log for the add-on's lifetime, and takes the cheapest for that need.
    """

    def __init__(self, account: Account, records: Sequence[Record], buys: Buys) -> None:
        """Add-ons that cost nothing are taken whatever `buys` says."""
        self._limits, self._start = dict(buys or ()), account.now
        held = {held.product.id for held in account.held}
        self.options = [
            option
            for option in add_ons_of(account.catalog, account.plan.product)
            if not option.requires or held & {*option.requires}
            if buys is None or option.id in self._limits or is_free(option)
        ]
        self._records = records
        self._offers: dict[str, list[tuple[Product, Product, int]]] = {}
        self._data: dict[str, tuple[list[int], list[int]]] = {}
        # Its time, and the KB that were still to be priced. The caller clears it for each record.
        self.last_purchase: tuple[int, int] | None = None
        # The time of the latest record that has borne on a decision.
        self.looked_until = 0
        # The ids of the free add-ons that it took. They leave no posting to count.
        self.taken_free = Counter[str]()
        self._by_day = Counter[int]()
        self._by_month = Counter[tuple[int, str]]()

    def __call__(self, account: Account, at: RouteRow, record: Record, kb: int) -> bool:
        """Rating asks this before the row `at` takes `kb` of a record. True if it bought."""
        rule = at.rule
        if rule.free and rule.status == Status.OK:
            return False
        offers = self._offers.get(record.country)
        if offers is None:
            offers = self._offers[record.country] = [
                (option, product, size)
                for option in self.options
                if (product := booking.variant_for(account, option, record.country))
                if (size := volume_of(product, record.country))
            ]
        day = (record.time - self._start) // DAY
        is_monthly = account.plan.cycle == Span(1, "months")
        month = account.plan.index if is_monthly else day // MONTH_DAYS
        # The same question twice means that the last purchase did not help.
        if (
            not offers
            or self.last_purchase == (record.time, kb)
            or self._by_day[day] >= _PER_DAY_MAX
        ):
            return False
        choices = []
        for option, product, size in offers:
            has_choice = len(offers) > 1 or rule.status == Status.OK
            need, fee = kb + (has_choice and self._coming(account, product, record)), product.fee
            cost = fee.amount if fee else 0
            if rule.status == Status.OK:
                price = (
                    rule.price.subunits_per_unit if rule.price and rule.measure == Measure.KB else 0
                )
                day_fee = rule.day_fee.amount if rule.day_fee else 0
                if cost * SUBUNITS >= min(need, size) * price + day_fee * SUBUNITS:
                    continue
            allowed = self._by_month[month, option.id] < self._limits.get(option.id, NEVER)
            if allowed and not booking.obstacle(account, option, record.country):
                choices.append((cost * max(1, -(-need // size)), option.id))
        if not choices:
            return False
        self.last_purchase = record.time, kb
        cost, chosen = min(choices)
        self.taken_free[chosen] += not cost
        self._by_day[day] += 1
        self._by_month[month, chosen] += 1
        order = Record(record.time, Kind.BOOK, country=record.country, item=chosen)
        return step(account, order).status == Status.OK

    def _coming(self, account: Account, product: Product, record: Record) -> int:
        """The KB of later records in this country while the add-on would last."""
        if record.country not in self._data:
            data = [r for r in self._records if r.kind == Kind.DATA and r.country == record.country]
            sums = list(accumulate((r.kb for r in data), initial=0))
            self._data[record.country] = [r.time for r in data], sums
        times, sums = self._data[record.country]
        if isinstance(product.lasts, Span):
            end = product.lasts.after(record.time)
        else:
            end = min((h.end for h in account.held if h.product.id in product.requires), default=0)
        first, stop = (
            bisect_right(times, record.time),
            bisect_right(times, max(record.time, end - 1)),
        )
        self.looked_until = max(self.looked_until, times[stop - 1])
        return sums[stop] - sums[first]
