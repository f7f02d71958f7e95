"""Usage over a period, and the ways of stretching it that advice needs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from operator import attrgetter

from engine.records import HOME, TIMED_KINDS, USAGE_KINDS, Record
from engine.times import DAY, HOUR, add_days, started_days

MONTH_DAYS = 30
CALL_MINUTES = 3
# Spread data is cut to whole blocks, so that rounding adds nothing to what the user said.
_BLOCK_KB = 100
_RECORDS_PER_MONTH_MAX = 600
_BY_TIME = attrgetter("time")


def family(kind: str) -> str:
    return "calls" if kind in TIMED_KINDS else "data" if kind == "data" else "messages"


@dataclass(frozen=True)
class Log:
    """Calls, messages and data in time order, from `start` up to but without `end`."""

    records: Sequence[Record]
    start: int
    end: int

    @property
    def days(self) -> int:
        return max(1, started_days(self.start, self.end))

    @property
    def seconds(self) -> int:
        """Its length by the wall clock, so that a clock change does not tilt a comparison."""
        whole = add_days(self.start, self.days) == self.end
        return self.days * DAY if whole else self.end - self.start

    def per_month(self, families: str) -> int:
        """Outgoing minutes, messages or KB per 30 days."""
        amounts = {
            "calls": (-(-r.seconds // 60) for r in self.records if r.kind == "call"),
            "messages": (r.count for r in self.records if r.kind == "sms"),
            "data": (r.kb for r in self.records if r.kind == "data"),
        }
        return sum(amounts[families]) * MONTH_DAYS // self.days

    def repeated(self, times: int) -> "Log":
        if times <= 1:
            return self
        shift = self.days * DAY
        records = [r._replace(time=r.time + n * shift) for n in range(times) for r in self.records]
        return Log(
            records, self.start, max(add_days(self.start, self.days * times), _after(records))
        )

    def continued(self, start: int, end: int) -> Iterator[Record]:
        """The same days over and over, between two later times."""
        shift = self.days * DAY
        for offset in range((start - self.start) // shift * shift, end - self.start, shift):
            for record in self.records:
                if start <= record.time + offset < end:
                    yield record._replace(time=record.time + offset)

    def doubled(self) -> "Log":
        return replace(self, records=[record for record in self.records for _ in range(2)])

    def halved(self) -> "Log":
        seen: Counter[str] = Counter()
        records = []
        for record in self.records:
            seen[record.kind] += 1
            if record.kind == "data":
                records.append(record._replace(kb=-(-record.kb // 2), seconds=record.seconds // 2))
            elif record.count > 1:
                records.append(record._replace(count=record.count // 2))
            elif seen[record.kind] % 2:
                records.append(record)
        return replace(self, records=records)

    def with_data(self, kb_per_month: int) -> "Log":
        """With this volume, spread evenly, instead of its data at home."""
        records = [r for r in self.records if r.kind != "data" or r.country != HOME]
        blocks = kb_per_month * self.days // MONTH_DAYS // _BLOCK_KB
        records += [
            Record(min(self.start + day * DAY + 12 * HOUR, self.end - 1), "data", kb=n * _BLOCK_KB)
            for day, n in enumerate(_spread(blocks, self.days))
            if n
        ]
        return replace(self, records=sorted(records, key=_BY_TIME))


def _after(records: Sequence[Record]) -> int:
    return records[-1].time + 1 if records else 0


def _spread(total: int, parts: int) -> list[int]:
    return [total * (n + 1) // parts - total * n // parts for n in range(parts)]


def usage_log(records: Iterable[Record], start: int | None = None, end: int | None = None) -> Log:
    """Services and account events say nothing about usage. By default it spans whole days."""
    usage = [
        record._replace(settled=False, fee_paid=False)
        if record.settled or record.fee_paid
        else record
        for record in records
        if record.kind in USAGE_KINDS and record.kind != "service"
        if (start is None or record.time >= start) and (end is None or record.time < end)
    ]
    usage.sort(key=_BY_TIME)
    if start is None:
        start = usage[0].time if usage else (end or 0) - MONTH_DAYS * DAY
    if end is None:
        end = add_days(start, max(1, started_days(start, _after(usage) or start)))
    return Log(usage, start, max(end, _after(usage)))


def profile_log(
    start: int, minutes: int, sms: int, kb: int, networks: Sequence[str], calls_to: str = "both"
) -> Log:
    """Thirty even days from totals, in three-minute calls.

    Four calls in five go to the kind of line named in `calls_to`; networks take turns.
    """
    mobiles = [("mobile", network) for network in networks] or [("mobile", "")]
    shares = {"landline": 4 * len(mobiles), "both": len(mobiles), "mobile": len(mobiles) // 4}
    landlines = [("landline", "")] * shares[calls_to]
    records = []
    for kind, total, each, targets in (
        ("call", minutes, CALL_MINUTES, landlines + mobiles),
        ("sms", sms, 1, mobiles),
    ):
        parts = min(_RECORDS_PER_MONTH_MAX, -(-total // each))
        for n, (amount, (number, network)) in enumerate(
            zip(_spread(total, parts), cycle(targets), strict=False)
        ):
            time = start + n * MONTH_DAYS // parts * DAY + (9 + n % 12) * HOUR
            seconds, count = (amount * 60, 1) if kind == "call" else (0, amount)
            records.append(Record(time, kind, number, seconds, count=count, network=network))
    return Log(records, start, add_days(start, MONTH_DAYS)).with_data(kb)
