"""A log: one person's calls, messages and data over a period. Advice prices logs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from engine.money import Exact, round_half_up
from engine.rating.numbers import classify
from engine.records import HOME, TIMED_KINDS, USAGE_KINDS, Kind, Record
from engine.times import DAY, add_days, started_days

MONTH_DAYS = 30
BY_TIME = attrgetter("time")


class Family(StrEnum):
    """The three sorts of usage that people think in."""

    CALLS = auto()
    MESSAGES = auto()
    DATA = auto()


def family(kind: Kind) -> Family:
    if kind in TIMED_KINDS:
        return Family.CALLS
    return Family.DATA if kind == Kind.DATA else Family.MESSAGES


def size_of(record: Record) -> int:
    """How much a record holds: seconds, KB or pieces, by its family."""
    if record.kind in TIMED_KINDS:
        return record.seconds
    return record.kb if record.kind == Kind.DATA else record.count


def minutes_of(record: Record) -> int:
    """A call's length in started minutes."""
    return -(-record.seconds // 60)


def country_called(record: Record) -> str:
    """Where the other party is. Germany also stands for "nobody" and "not known"."""
    return classify(record.number).country or HOME


class Monthly(NamedTuple):
    """What a log holds per 30 days. Calls and SMS are the outgoing ones."""

    minutes: int
    sms: int
    kb: int
    # Countries, each with its part of `minutes`, the most called first.
    abroad: list[tuple[str, int]]

    @property
    def minutes_abroad(self) -> int:
        return sum(minutes for _, minutes in self.abroad)

    @property
    def home_minutes(self) -> int:
        return max(0, self.minutes - self.minutes_abroad)


@dataclass(frozen=True)
class Log:
    """Calls, messages and data in time order, from `start` up to but without `end`."""

    records: Sequence[Record]
    start: int
    end: int
    # Made from "so much a month": any 30 days of it stand for a month of whatever length.
    by_month: bool = False

    @property
    def days(self) -> int:
        return max(1, started_days(self.start, self.end))

    @property
    def seconds(self) -> int:
        """Its length by the wall clock, so that a clock change does not tilt a comparison."""
        whole = add_days(self.start, self.days) == self.end
        return self.days * DAY if whole else self.end - self.start

    @property
    def monthly(self) -> Monthly:
        minutes: Counter[str] = Counter()
        for record in self.records:
            if record.kind == Kind.CALL:
                minutes[country_called(record)] += minutes_of(record)
        abroad = ((country, self.per_30_days(n)) for country, n in minutes.most_common())
        return Monthly(
            self.per_30_days(minutes.total()),
            self.per_30_days(sum(r.count for r in self.records if r.kind == Kind.SMS)),
            self.per_30_days(sum(r.kb for r in self.records if r.kind == Kind.DATA)),
            [(country, n) for country, n in abroad if n and country != HOME],
        )

    def per_30_days(self, amount: Exact) -> int:
        """An amount that belongs to the whole log, scaled to 30 days."""
        return round_half_up(Fraction(amount) * MONTH_DAYS * DAY / self.seconds)

    def holding(self, records: Iterable[Record]) -> "Log":
        """The same period with other records."""
        return replace(self, records=sorted(records, key=BY_TIME))

    def doubled(self) -> "Log":
        return self.holding(record for record in self.records for _ in range(2))

    def halved(self) -> "Log":
        """Half of each data session and batch of messages, and every second other record."""
        seen: Counter[tuple[Kind, str]] = Counter()
        records = []
        for record in self.records:
            seen[sort := (record.kind, country_called(record))] += 1
            if record.kind == Kind.DATA:
                records.append(record._replace(kb=-(-record.kb // 2), seconds=record.seconds // 2))
            elif record.count > 1:
                records.append(record._replace(count=record.count // 2))
            elif seen[sort] % 2:
                records.append(record)
        return self.holding(records)


def usage_log(records: Iterable[Record], start: int | None = None, end: int | None = None) -> Log:
    """The usage among some records, by default over whole days from the first to the last.

    Services and account events say nothing about usage, and are left out.
    """
    usage = [
        record._replace(settled=False, fee_paid=False)
        if record.settled or record.fee_paid
        else record
        for record in records
        if record.kind in USAGE_KINDS and record.kind != Kind.SERVICE
        if (start is None or record.time >= start) and (end is None or record.time < end)
    ]
    usage.sort(key=BY_TIME)
    after_last = usage[-1].time + 1 if usage else 0
    if start is None:
        start = usage[0].time if usage else (end or 0) - MONTH_DAYS * DAY
    if end is None:
        end = add_days(start, max(1, started_days(start, after_last or start)))
    return Log(usage, start, max(end, after_last))
