"""What was used and spent in a period, narrowed to the kind of usage that was asked about."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple, TypeVar

from bot.services.advice import told_bills
from bot.services.estimating import spending
from bot.services.ledger import history
from bot.services.ledger.history import Line
from bot.services.ledger.replaying import replay_or_restart
from bot.services.ledger.sim import Sim
from bot.words import Usage
from bot.words.meaning import Period
from engine.account.state import CLOSING_POSTINGS, USAGE_POSTINGS, Posting, PostingKind
from engine.advice.add_ons import volume_of
from engine.money import CENT, EURO, round_half_up
from engine.rating.numbers import classify, normalize
from engine.records import HOME, USAGE_KINDS, Kind, Record
from engine.tariffs.model import Product
from engine.tariffs.quantities import Measure
from engine.times import DAY, local, midnight, month_start

# The country of a record that says only "abroad".
_ABROAD = "ZZ"
_CALLS = frozenset({Kind.CALL, Kind.VIDEO, Kind.FORWARD})
# Sums of money, each with its time.
_Sums = list[tuple[int, int]]
_TOP_UP_MIN = 3 * EURO
_FACTS_MAX = 600
_Key = TypeVar("_Key")


class Totals(NamedTuple):
    """Outgoing usage, added up."""

    calls: int
    seconds: int
    messages: int
    kb: int


class Called(NamedTuple):
    """One number, with the calls or messages that went to it."""

    record: Record
    times: int
    seconds: int
    cost: int


@dataclass(frozen=True)
class Review:
    """The usage and fees of a period that fit a question, oldest first."""

    period: Period
    lines: list[Line]
    # What readings show to have gone without an entry. The money is shared out by days.
    unlogged: list[tuple[int, int]]
    unlogged_kb: int
    # By how much readings rose without an entry.
    untold_top_ups: int = 0
    by_card: int = 0  # for packs, which is in neither balance nor bill

    @property
    def unlogged_money(self) -> int:
        return sum(money for _, money in self.unlogged)

    @property
    def records(self) -> list[Record]:
        return [line.record for line in self.lines if line.record]

    @property
    def cost(self) -> int:
        return sum(line.cost for line in self.lines)

    @property
    def cost_with_card(self) -> int:
        return self.cost + self.by_card

    @property
    def usage_cost(self) -> int:
        """Without the fees."""
        return sum(line.cost for line in self.lines if line.record)

    @property
    def unpriced(self) -> int:
        return sum(1 for line in self.lines if line.charge and line.charge.cost is None)

    @property
    def fees_by_provider(self) -> dict[str, int]:
        fees: defaultdict[str, int] = defaultdict(int)
        for line in self.lines:
            if line.posting and line.posting.kind not in CLOSING_POSTINGS:
                fees[line.posting.product.provider] += line.cost
        return {provider: cost for provider, cost in fees.items() if cost}

    def by_month(self, *, with_unlogged: bool = False) -> dict[int, int]:
        """The cost of each calendar month that has any, by the month's start."""
        months: defaultdict[int, int] = defaultdict(int)
        for line in self.lines:
            closing = bool(line.posting and line.posting.kind in CLOSING_POSTINGS)
            months[month_start(line.time - closing)] += line.cost
        for time, money in self.unlogged if with_unlogged else ():
            months[month_start(time)] += money
        return {month: cost for month, cost in sorted(months.items()) if cost}

    def only(self, *kinds: Kind) -> "Review":
        fitting = (x for x in self.lines if any(_fits(x, Usage(kind)) for kind in kinds))
        return replace(self, lines=list(fitting))

    def totals(self, *, incoming: bool = False) -> Totals:
        timed = {Kind.CALL_IN, Kind.VIDEO_IN} if incoming else _CALLS
        texts = {Kind.SMS_IN, Kind.MMS_IN} if incoming else {Kind.SMS, Kind.MMS}
        records = self.records
        calls = [record.seconds for record in records if record.kind in timed]
        messages = sum(record.count for record in records if record.kind in texts)
        kb = sum(record.kb for record in records if record.kind == Kind.DATA)
        return Totals(len(calls), sum(calls), messages, kb)

    def dearest(self, count: int) -> list[Line]:
        return sorted((line for line in self.lines if line.cost > 0), key=lambda x: -x.cost)[:count]

    def longest(self, count: int) -> list[Line]:
        timed = [(line.record.seconds, line) for line in self.lines if line.record]
        return [line for seconds, line in sorted(timed, key=lambda x: -x[0])[:count] if seconds]

    def debits(self, amount: int | None = None) -> list[Line]:
        """What cost money, newest first; with `amount`, only what cost that much in cents."""
        found = [line for line in reversed(self.lines) if line.cost > 0]
        if amount is None:
            return found
        cents = round_half_up(amount, CENT)
        return [line for line in found if round_half_up(line.cost, CENT) == cents]

    def debits_together(self, amount: int) -> list[Line]:
        """The latest debits of one moment that add up to `amount`, as a fee and its set-up do."""
        moments: defaultdict[int, list[Line]] = defaultdict(list)
        for line in self.debits():
            moments[line.time].append(line)
        cents = round_half_up(amount, CENT)
        sums = ((sum(line.cost for line in lines), lines) for lines in moments.values())
        return next((lines for cost, lines in sums if round_half_up(cost, CENT) == cents), [])

    def most_called(self) -> list[Called]:
        """Numbers by how often they were reached, then by how long."""
        by_number: dict[str, Called] = {}
        for line in self.lines:
            if (record := line.record) and (number := classify(record.number).digits):
                so_far = by_number.get(number, Called(record, 0, 0, 0))
                times, seconds = so_far.times + record.count, so_far.seconds + record.seconds
                by_number[number] = Called(record, times, seconds, so_far.cost + line.cost)
        return sorted(by_number.values(), key=lambda called: (-called.times, -called.seconds))


def adding_up(parts: Mapping[_Key, int], total: int) -> dict[_Key, int]:
    """The parts of a total that was rounded to cents. The largest takes what rounding leaves."""
    rounded = {key: round_half_up(cost, CENT) for key, cost in parts.items()}
    if rounded:
        rounded[max(rounded, key=rounded.__getitem__)] += total - sum(rounded.values())
    return rounded


def is_narrowed(wanted: Usage) -> bool:
    return any(
        (wanted.kind, wanted.number, wanted.line, wanted.to_country, wanted.in_country, wanted.item)
    )


def review(sim: Sim, period: Period, wanted: Usage) -> Review:
    read_at = [fact.record.time for fact in sim.facts.readings()]
    # The first reading after the period shows what went in its last days.
    end = next((time + DAY for time in read_at if time >= period.end), period.end)
    up_to_reading = list(history.lines(sim, period.start, end))
    lines = [line for line in up_to_reading if _is_within(line, period)]
    packs = [x.record for x in lines if x.record and x.record.kind == Kind.BOOK]
    packs = [each for each in packs if wanted in (Usage(), Usage(in_country=each.country))]
    there = {each.item for each in packs if each.country != HOME}
    fitting = [
        x for x in lines if _fits(x, wanted) or (x.posting and x.posting.product.id in there)
    ]
    readings = (x.charge for x in lines if x.record and x.record.kind == Kind.DATA_LEFT)
    kb = sum(max(0, charge.detail.kb) for charge in readings if charge)
    gone, came = _unlogged_money(up_to_reading, read_at)
    shares = [share for each in gone for share in _shared_out(sim, *each, read_at, period)]
    risen = sum(money for time, money in came if time < period.end)
    return Review(period, fitting, shares, kb, risen, sum(each.amount or 0 for each in packs))


def total(sim: Sim, period: Period) -> int:
    """The statement's sum, and what readings and told bills show to have gone without an entry."""
    found = review(sim, period, Usage())
    unlogged = found.unlogged_money + found.by_card + told_bills.beyond_entries(sim, *period)
    return round_half_up(history.statement(sim, *period).gross + unlogged, CENT)


def spent(sim: Sim, period: Period) -> int:
    return replay_or_restart(sim, period.start - 1, total, period)


def _shared_out(sim: Sim, time: int, gone: int, read_at: list[int], period: Period) -> _Sums:
    """What a reading shows to have gone, over the period's months since the reading before it.

    The first reading reaches back to the start of the ledger.
    """
    earlier = [each for each in read_at if each <= time - DAY]
    since = max(earlier, default=sim.account.opened if sim.account.opened <= time - DAY else time)
    if since == time:
        return [(time, gone)] if time < period.end else []

    def gone_by(cut: int) -> int:
        return gone if cut >= time else spending.gone_by(sim, gone, since, time, cut)

    shares, start, end = [], max(since, period.start), min(time, period.end)
    while start < end:
        stop = min(end, month_start(start, 1))
        shares.append((start, gone_by(stop) - gone_by(start)))
        start = stop
    return shares


def _is_within(line: Line, period: Period) -> bool:
    """What is posted when a period closes belongs to that period, as in a statement."""
    closing = line.posting and line.posting.kind in CLOSING_POSTINGS
    return period.start <= line.time - bool(closing) < period.end


def _fits(line: Line, wanted: Usage) -> bool:
    if line.posting:
        return _fee_fits(line.posting, wanted)
    record = line.record
    if record and wanted.kind == Kind.TOPUP:
        return record.kind == Kind.TOPUP
    if not record or record.kind not in USAGE_KINDS:
        return False
    kinds = _CALLS if wanted.kind == Kind.CALL else {wanted.kind or record.kind}
    to = classify(record.number)
    return (
        record.kind in kinds
        and wanted.item in (None, record.item)
        and (not wanted.number or normalize(wanted.number) == normalize(record.number))
        and (not wanted.line or to.type.endswith(wanted.line))
        and (
            not wanted.to_country or _is_in(to.country if record.number else "", wanted.to_country)
        )
        and (not wanted.in_country or _is_in(record.country, wanted.in_country))
    )


def _is_in(country: str, wanted: str) -> bool:
    return country not in (HOME, "") if wanted == _ABROAD else country == wanted


def _fee_fits(posting: Posting, wanted: Usage) -> bool:
    """A fee counts for its own product, a travel pack for its country, and a refill for data."""
    if not posting.cost or posting.kind == PostingKind.AUTO_TOPUP:
        return False
    if not is_narrowed(wanted):
        # Refunds and discounts count too, as in a statement.
        return True
    if wanted.item:
        return posting.product.id == wanted.item
    if wanted.kind not in (Kind.DATA, None) or not (wanted.kind or wanted.in_country):
        return False
    if wanted.in_country:
        is_there = volume_of(posting.product, wanted.in_country)
        return bool(is_there) and not (posting.product.is_plan or volume_of(posting.product, HOME))
    measures = {rule.measure for rule in posting.product.rules}
    return measures == {Measure.KB} or (posting.kind in USAGE_POSTINGS and Measure.KB in measures)


def _differences(lines: Iterable[Line]) -> Iterator[tuple[int, int]]:
    """By how much each reading fell short of the ledger, less what was entered for it later."""
    explained = 0
    for line in lines:
        if not (line.record and line.charge):
            continue
        if line.record.settled:
            explained += -(line.record.amount or 0) if line.record.kind == Kind.TOPUP else line.cost
        elif line.record.kind == Kind.BALANCE:
            yield line.time, -line.charge.detail.money - explained
            explained = 0


def _unlogged_money(lines: list[Line], read_at: list[int]) -> tuple[_Sums, _Sums]:
    """What went without an entry, by the time of its reading, and what came without one.

    Readings within a day correct each other. So does a rise that is too small for a top-up.
    """
    days: list[tuple[int, int]] = []
    for time, gone in _differences(lines):
        earlier = days.pop()[1] if days and time - days[-1][0] < DAY else 0
        days.append((time, earlier + gone))
    kept, came, back = [], [], 0
    for time, gone in reversed(days):
        if gone <= -_TOP_UP_MIN:
            # The very first reading only tells where the account began.
            came += [(time, -gone)] if time - read_at[0] >= DAY else []
        elif (back := back + gone) > 0:
            kept.append((time, back))
            back = 0
    return kept[::-1], came


def counted_since(sim: Sim, period: Period) -> int | None:
    """The ledger's first day, if the period reaches back to it and no entry lies before it."""
    account = sim.account
    first = midnight(local(account.opened).date())
    if account.prepaid and not account.plan.cycle and (readings := sim.facts.readings()):
        # A card without periods is dated back only to make room for options.
        read = midnight(local(readings[0].record.time).date())
        earlier = sim.facts.latest(10, first, read - 1)
        first = first if any(f.record.kind in (*USAGE_KINDS, Kind.TOPUP) for f in earlier) else read
        if first == read:
            return first if period.start <= first else None
    # The bill that was running then is in the ledger whole.
    held = account.plan.copy()
    if not account.prepaid and held.cycle:
        held.anchor_at(held.anchor, account.opened)
    is_whole = (
        not account.prepaid and held.cycle and held.cycle.after(held.start, -1) < period.start
    )
    if period.start > first or is_whole or sim.facts.latest(1, period.start, first - 1):
        return None
    return first


def paid_before_entry(sim: Sim, period: Period) -> list[Product]:
    """The prepaid plans that were entered in this time as running, so that no fee was debited."""
    facts = (fact.record for fact in reversed(sim.facts.latest(_FACTS_MAX, 0, sim.now + 1)))
    plans = groupby((r for r in facts if r.kind == Kind.PLAN), key=lambda record: record.item)
    # A further record of the same plan only corrects its day.
    entered = (next(records) for _, records in plans)
    running = (each.item for each in entered if period.start <= (each.since or 0) < period.end)
    found = map(sim.account.catalog.find, running)
    return [plan for plan in found if plan and plan.fee and plan.fee.amount and not plan.postpaid]
