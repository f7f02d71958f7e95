"""Cost questions: a step on a copy of the account."""

import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import lru_cache
from string import digits

from bot.words import Usage, Vocabulary
from bot.words.values.rates import a_month
from engine.account.fold import advance, step
from engine.account.replay import open_account
from engine.account.state import USAGE_POSTINGS, Account, Posting
from engine.advice.usage.log import MONTH_DAYS, country_called
from engine.rating.charge import Charge
from engine.rating.numbers import classify
from engine.records import HOME, INCOMING_KINDS, TIMED_KINDS, Kind, Record
from engine.tariffs.catalog import Catalog
from engine.tariffs.model import Product, Rule
from engine.times import DAY, YEAR, add_days

_WEEK = 7 * DAY
_UNITS_MAX = 10_000
# Among the services, a short code that has a name stands as this and its digits.
_DIAL = "dial:"
_BARE_PREFIX = re.compile(r"0\d{3}")


@dataclass(frozen=True)
class Quote:
    record: Record
    charge: Charge
    fees: list[Posting]
    # It holds for landlines and mobiles alike.
    either_line: bool = False

    @property
    def total(self) -> int | None:
        cost = self.charge.cost
        return None if cost is None else cost + sum(fee.cost for fee in self.fees)

    def same_as(self, other: "Quote") -> bool:
        return (self.total, self.charge.status) == (other.total, other.charge.status)


def needs_number(kind: Kind) -> bool:
    return kind not in INCOMING_KINDS and kind not in (Kind.DATA, Kind.SERVICE)


def with_kind(usage: Usage) -> Usage:
    """A volume means data; a number, a kind of line or a duration means a call."""
    if usage.item and usage.item.startswith(_DIAL):
        return replace(usage, kind=Kind.CALL, number=usage.item.removeprefix(_DIAL), item=None)
    if usage.kind or not (usage.kb or usage.number or usage.line or usage.seconds or usage.network):
        return usage
    return replace(usage, kind=Kind.DATA if usage.kb else Kind.CALL)


def with_duration(account: Account, usage: Usage) -> tuple[Usage, bool]:
    """One minute where a duration is needed and was not given, and whether that was so."""
    missing = usage.seconds is None and is_timed(account, usage)
    return (replace(usage, seconds=60) if missing else usage), missing


def is_timed(account: Account, usage: Usage) -> bool:
    if usage.kind != Kind.SERVICE:
        return usage.kind in TIMED_KINDS
    rule = services(account).get(usage.item or "")
    return bool(rule and rule.measure == "seconds")


def as_record(usage: Usage, time: int) -> Record:
    """A kind of line, perhaps with a country, stands in for a number that was not given."""
    kind, number = usage.kind or Kind.CALL, usage.number or ""
    if not number and usage.line and needs_number(kind):
        foreign = usage.to_country and usage.to_country != HOME
        number = f"{usage.line}:{usage.to_country}" if foreign else usage.line
    return Record(
        usage.time or time,
        kind,
        number,
        usage.seconds or 0,
        usage.kb or 0,
        usage.count or 1,
        usage.in_country or HOME,
        usage.network or "",
        usage.item or "" if kind in (Kind.DATA, Kind.SERVICE) else "",
    )


def quote(account: Account, record: Record) -> Quote:
    """A time that is past, or over a year ahead, stands for that hour of the coming week.

    What renews or pauses until then does not count for a time that is past.
    """
    if not -YEAR < (behind := account.now - record.time) <= 0:
        record = record._replace(time=add_days(record.time, -(-behind // _WEEK) * 7))
    copy = account.copy()
    copy.keeps_notices = False
    advance(copy, account.now if behind > 0 else record.time)
    copy.postings.clear()
    charge = step(copy, record)
    return Quote(record, charge, [p for p in copy.postings if p.kind in USAGE_POSTINGS])


def by_next_digit(account: Account, asked: Quote) -> list[Quote]:
    """The prices under a bare prefix such as 0180, which has none of its own."""
    record = asked.record
    if asked.charge.reason != "no_row" or not _BARE_PREFIX.fullmatch(record.number):
        return []
    longer = (quote(account, record._replace(number=record.number + digit)) for digit in digits)
    return [each for each in longer if each.total is not None]


def total_of_several(account: Account, record: Record, times: int) -> int | None:
    """The same use so many times in a row, each rounded by itself, with the fees that it starts."""
    copy = account.copy()
    copy.keeps_notices = False
    copy.postings.clear()
    costs = [step(copy, record._replace(time=account.now)).cost for _ in range(times)]
    fees = sum(posting.cost for posting in copy.postings if posting.kind in USAGE_POSTINGS)
    return None if None in costs else fees + sum(filter(None, costs))


def most_for(account: Account, record: Record, money: int, more: int = 0) -> Record | None:
    """The most minutes, messages or MB of this sort for the money; None if none or no end."""

    def sized(units: int) -> Record:
        if record.kind == Kind.DATA:
            return record._replace(kb=units * 1024)
        is_timed = record.kind in TIMED_KINDS
        return record._replace(seconds=units * 60) if is_timed else record._replace(count=units)

    def is_too_dear(units: int) -> bool:
        return (quote(account, sized(units)).total or 0) > money

    units = bisect_left(range(1, _UNITS_MAX), True, key=is_too_dear)
    return sized(units + more) if 0 < units < _UNITS_MAX - 1 else None


def first_fee(option: Product) -> int | None:
    """What booking it debits at once; None where that depends on more than the option."""
    is_plain = not (option.intro_fee or option.setup or option.starts_after)
    return option.fee.amount if option.fee and option.fee.amount and is_plain else None


def quotes(account: Account, usage: Usage) -> list[Quote]:
    """One quote, or one for each kind of line and network where the question left it open."""
    record = as_record(usage, account.now)
    if usage.number or not needs_number(record.kind):
        found = [quote(account, record)]
        if (to := classify(record.number)).line_assumed:
            mobile = quote(account, record._replace(number=f"mobile:{to.country}"))
            found += [] if mobile.same_as(found[0]) else [mobile]
        return found
    foreign = usage.to_country and usage.to_country != HOME
    lines = [usage.line] if usage.line else ["landline", "mobile"]
    if not usage.line and (usage.network or record.kind in (Kind.SMS, Kind.MMS, Kind.VIDEO)):
        lines = ["mobile"]
    found = []
    for line in lines:
        number = f"{line}:{usage.to_country}" if foreign else line
        found.append(base := quote(account, record._replace(number=number)))
        if line == "mobile" and not foreign and not usage.network:
            others = (
                quote(account, base.record._replace(network=n)) for n in account.catalog.networks
            )
            found += (other for other in others if not other.same_as(base))
    if len(lines) == len(found) == 2 and found[0].same_as(found[1]):
        return [replace(found[0], either_line=True)]
    return found


def per_month(account: Account, record: Record, times_a_year: int) -> int | None:
    """What a call or message that is so frequent costs in 30 days, beyond the fees."""
    copy, gap, total = account.unused_copy(), YEAR // times_a_year, 0
    copy.unlimited, cycle = True, account.plan.cycle
    is_included = any(row.rule.allowance for row in copy.route(record).steps)
    is_included = is_included and country_called(record) != HOME
    if record.seconds and is_included and cycle and cycle.unit == "days":
        # A period of 28 days holds only its share of a month's minutes.
        minutes = round(a_month(record.seconds / 60, times_a_year) * cycle.length / MONTH_DAYS)
        cost = step(copy, record._replace(seconds=60 * minutes, time=account.now)).cost
        return cost and cost * MONTH_DAYS // cycle.length
    for count in range(times_a_year):
        cost = step(copy, record._replace(time=account.now + count * gap)).cost
        if cost is None:
            return None
        total += cost
    size = record.seconds / 60 or record.count
    return round(total * a_month(size, times_a_year) / (size * times_a_year))


def headline_prices(catalog: Catalog, plan: Product, now: int) -> dict[str, list[Quote]]:
    """A minute, an SMS and a megabyte on a new contract."""
    account = open_account(catalog, plan.id, now)
    questions = {
        "landline": Usage(Kind.CALL, line="landline", seconds=60),
        "mobile": Usage(Kind.CALL, line="mobile", seconds=60),
        "sms": Usage(Kind.SMS),
        "data": Usage(Kind.DATA, kb=1024),
    }
    return {name: quotes(account, usage) for name, usage in questions.items()}


def services(account: Account) -> dict[str, Rule]:
    return _services(tuple(held.product for held in account.held))


def _services(products: tuple[Product, ...]) -> dict[str, Rule]:
    rules = (rule for product in reversed(products) for rule in reversed(product.rules))
    return {r.match.item: r for r in rules if Kind.SERVICE in r.match.kinds and r.match.item}


def vocabulary(account: Account, *, all_lists: bool = False) -> Vocabulary:
    catalog = account.catalog
    held = tuple(held.product for held in account.held)
    return _vocabulary(catalog, (*held, *catalog.products.values()) if all_lists else held)


@lru_cache(maxsize=256)
def _vocabulary(catalog: Catalog, products: tuple[Product, ...]) -> Vocabulary:
    named = {
        _DIAL + rule.match.numbers[0]: rule
        for product in products[:1]
        for rule in product.rules
        if Kind.CALL in rule.match.kinds and rule.match.numbers[:1] and rule.words
        if classify(rule.match.numbers[0]).type == "short"
    }
    return Vocabulary(
        {
            item: (rule.name.de, rule.name.en, *rule.words)
            for item, rule in (_services(products) | named).items()
            if rule.name
        },
        {p.id: (p.name.de, p.name.en) for p in catalog.products.values() if not p.on_demand},
        {key: (n.name.de, n.name.en, *n.words) for key, n in catalog.networks.items()},
    )
