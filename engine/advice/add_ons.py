"""Books passes and refills during a replay, as a careful customer would."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

from engine.account import booking
from engine.account.fold import step
from engine.account.state import Account
from engine.rating.routes import RouteRow
from engine.records import Record
from engine.tariffs.model import SUBUNITS, Product
from engine.times import NEVER, Span

# Nobody books more than this; beyond it the data counts as throttled.
_PER_DAY_MAX = 60


def add_ons_of(account: Account) -> list[Product]:
    offered = account.catalog.options_for(account.plan.product)
    return [option for option in offered if option.lasts is not None and option.advise]


def forms(option: Product) -> list[Product]:
    return [variant for _, variant in option.variants] or [option]


def _volume(product: Product, country: str) -> int:
    """The full-speed KB that it gives in a country."""
    for rule in product.paid + product.rates:
        here = "data" in rule.match.kinds and any(a.hosts(country) for a in rule.match.in_areas)
        if here and rule.free and rule.status == "ok" and rule.measure == "kb":
            return product.allowances[rule.allowance].size.amount if rule.allowance else NEVER
    return 0


class Buyer:
    """Buys when data would be slow or blocked, or when a pass costs less than what it replaces.

    It looks ahead in the log for the add-on's lifetime, and takes the cheapest for that need.
    """

    def __init__(self, account: Account, records: Sequence[Record]) -> None:
        held = {held.product.id for held in account.held}
        self.options = [o for o in add_ons_of(account) if not o.requires or held & {*o.requires}]
        self._records = records
        self._offers: dict[str, list[tuple[Product, Product, int]]] = {}
        self._data: dict[str, tuple[list[int], list[int]]] = {}
        self._last = (0, 0)
        self._bought: defaultdict[int, int] = defaultdict(int)

    def __call__(self, account: Account, at: RouteRow, record: Record, kb: int) -> bool:
        rule = at.rule
        if rule.free and rule.status == "ok":
            return False
        offers = self._offers.get(record.country)
        if offers is None:
            offers = self._offers[record.country] = [
                (option, product, size)
                for option in self.options
                if (product := booking.variant_for(account, option, record.country))
                if (size := _volume(product, record.country))
            ]
        day = record.time // 86_400
        # The same question twice means that the last purchase did not help.
        if not offers or self._last == (record.time, kb) or self._bought[day] >= _PER_DAY_MAX:
            return False
        choices = []
        for option, product, size in offers:
            need, fee = kb + self._coming(account, product, record), product.fee
            cost = fee.amount if fee else 0
            if rule.status == "ok":
                price = rule.price.subunits_per_unit if rule.price and rule.measure == "kb" else 0
                day_fee = rule.day_fee.amount if rule.day_fee else 0
                if cost * SUBUNITS >= min(need, size) * price + day_fee * SUBUNITS:
                    continue
            if not booking.obstacle(account, option, record.country):
                choices.append((cost * max(1, -(-need // size)), option.id))
        if not choices:
            return False
        self._last = record.time, kb
        self._bought[day] += 1
        order = Record(record.time, "book", country=record.country, item=min(choices)[1])
        return step(account, order).status == "ok"

    def settled(self) -> None:
        """The record is done; the next one may ask the same question anew."""
        self._last = (0, 0)

    def _coming(self, account: Account, product: Product, record: Record) -> int:
        """The KB of later records in this country while the add-on would last."""
        if record.country not in self._data:
            data = [r for r in self._records if r.kind == "data" and r.country == record.country]
            sums = list(accumulate((r.kb for r in data), initial=0))
            self._data[record.country] = [r.time for r in data], sums
        times, sums = self._data[record.country]
        if isinstance(product.lasts, Span):
            end = product.lasts.after(record.time)
        else:
            end = min((h.end for h in account.held if h.product.id in product.requires), default=0)
        first = bisect_right(times, record.time)
        return sums[max(first, bisect_right(times, end - 1))] - sums[first]
