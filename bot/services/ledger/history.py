"""History and statements. They are replayed from checkpoints, at the prices of their time."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from bot.services.ledger.replaying import resume
from bot.services.ledger.settling import for_replay
from bot.services.ledger.sim import Sim
from engine.account.state import CLOSING_POSTINGS, Posting, PostingKind
from engine.advice.usage.log import family
from engine.money import CENT, round_half_up
from engine.rating.charge import Charge, Reason
from engine.records import USAGE_KINDS, Kind, Record
from engine.tariffs.model import ListInfo, Status
from engine.times import NEVER, add_months, month_start

# The lines of a statement's summary, in their order.
_HEADINGS = ("fees", "calls", "messages", "data", "services", "shortfall", "discount")


class Line(NamedTuple):
    """A fact with its outcome, or a posting."""

    time: int
    record: Record | None = None
    charge: Charge | None = None
    posting: Posting | None = None

    @property
    def cost(self) -> int:
        return self.posting.cost if self.posting else (self.charge and self.charge.cost) or 0


def lines(sim: Sim, start: int, end: int = NEVER) -> Iterator[Line]:
    """The facts and postings from `start` to `end`, both included."""
    resumed_at, versioned = resume(sim, start - 1)
    account = versioned.account

    def postings() -> list[Line]:
        found = [Line(p.time, posting=p) for p in account.postings if p.time >= start]
        account.postings.clear()
        return found

    for fact in for_replay(sim.facts, resumed_at, min(end + 1, NEVER)):
        versioned.advance(fact.record.time, fact.version)
        yield from postings()
        charge = versioned.apply(fact)
        if fact.record.time >= start:
            yield Line(fact.record.time, fact.record, charge)
        yield from postings()
    versioned.advance(min(end, sim.account.now), sim.newest)
    yield from postings()


def page(sim: Sim, number: int, size: int) -> tuple[list[Line], bool]:
    """Lines of a page, counted back from the newest, and whether older ones exist."""
    wanted = number * size + 1
    latest = sim.facts.latest(wanted)
    found = list(lines(sim, latest[-1].record.time if len(latest) == wanted else 0))
    stop = max(0, len(found) - (number - 1) * size)
    return found[max(0, stop - size) : stop], stop > size


@dataclass(frozen=True)
class Statement:
    """What a period cost, from `start` up to but without `end`."""

    start: int
    end: int
    lines: list[Line]
    by_kind: dict[str, int]
    gross: int
    net: int
    topups: int
    unpriced: int
    # Usage from before the first plan, which no tariff prices.
    before_start: int

    @property
    def vat(self) -> int:
        return self.gross - self.net


def billing_period(sim: Sim, month: int | None) -> tuple[int, int]:
    """A calendar month, or on a postpaid plan the period that begins in it."""
    account = sim.account
    plan = account.plan
    if not (plan.product.postpaid and plan.cycle):
        start = month_start(account.now) if month is None else month
        return start, add_months(start, 1)
    index = plan.index
    while month is not None and plan.cycle.after(plan.anchor, index - 1) >= month:
        index -= 1
    start, end = (plan.cycle.after(plan.anchor, n) for n in (index, index + 1))
    if month is None or start > account.started or account.opened >= account.started:
        return start, end
    # The days before this contract were an earlier plan's, and have no part in its periods.
    following = add_months(month, 1)
    return month, end if account.started < following else following


def statement(sim: Sim, start: int, end: int) -> Statement:
    items, topups, before_start = [], 0, 0
    sums: Counter[str] = Counter()
    vat = Fraction(0)
    for line in lines(sim, start, end):
        # Postings made when a period closes belong to that period, not to the next.
        closing = line.posting and line.posting.kind in CLOSING_POSTINGS
        if line.time == (start if closing else end):
            continue
        if line.posting and line.posting.kind == PostingKind.AUTO_TOPUP:
            topups -= line.cost
        elif line.record and line.record.kind not in USAGE_KINDS:
            if line.record.kind == Kind.TOPUP and line.charge and line.charge.status == Status.OK:
                topups += line.record.amount or 0
        elif line.charge and line.charge.reason == Reason.BEFORE_START and not line.cost:
            before_start += 1
        else:
            items.append(line)
            sums[_heading(line)] += line.cost
            if line.cost and (taxed := _taxed_by(line, sim)):
                vat += line.cost * Fraction(taxed.vat) / Fraction(100 + taxed.vat)
    vat_share = vat / (sum(sums.values()) or 1)
    # Providers round a period's data to cents; every other kind is rounded only in the total.
    if "data" in sums:
        sums["data"] = round_half_up(sums["data"], CENT)
    gross = round_half_up(sum(sums.values()), CENT)
    unpriced = sum(1 for line in items if line.charge and line.charge.cost is None)
    by_kind = {kind: sums[kind] for kind in _HEADINGS if kind in sums}
    net = gross - round_half_up(gross * vat_share, CENT)
    return Statement(start, end, items, by_kind, gross, net, topups, unpriced, before_start)


def _heading(line: Line) -> str:
    if line.record:
        return "services" if line.record.kind == Kind.SERVICE else family(line.record.kind)
    return line.posting.kind if line.posting and line.posting.kind in CLOSING_POSTINGS else "fees"


def _taxed_by(line: Line, sim: Sim) -> ListInfo | None:
    """The price list whose VAT rate is in this line's cost; None if it is free of VAT."""
    if line.posting:
        return line.posting.product.price_list
    if not (line.charge and (rule := line.charge.rule)):
        return sim.account.plan.product.price_list
    return None if rule.vat_free else rule.source.price_list
