"""Finds the records of a file that the account has already."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from bot.store.facts import Fact
from engine.rating.numbers import classify, normalize
from engine.records import USAGE_KINDS, Record
from engine.times import HOUR

# People type a call some time after it, and "yesterday" without an hour.
_TYPED_WITHIN = 16 * HOUR
_MASKED_DIGITS = 3
# Bounds the search where one number has very many records close together.
_NEIGHBOURS_MAX = 200


def _key(record: Record) -> tuple[object, ...]:
    time, kind, number, seconds, kb, count, _, _, item, amount, *_ = record
    return time, kind, normalize(number), seconds, kb, count, item, amount


def _stem(record: Record) -> tuple[str, str]:
    number = normalize(record.number)
    return record.kind, number[:-_MASKED_DIGITS] if len(number) > 7 else number


def new_records(records: Sequence[Record], stored: Iterable[Fact]) -> list[Record]:
    """Each stored fact accounts for one record, so two identical rows in a file stay two."""
    facts = list(stored)
    exact = Counter(_key(fact.record) for fact in facts)
    rest = []
    for record in records:
        if exact and exact[key := _key(record)]:
            exact[key] -= 1
        else:
            rest.append(record)
    similar = _Similar()
    for fact in facts:
        if exact[key := _key(fact.record)] and fact.record.kind in USAGE_KINDS:
            exact[key] -= 1
            similar.add(fact)
    return similar.without_matches(rest) if similar.facts else rest


class _Similar:
    """Stored usage without an exact twin: typed by hand, or read from a file of another kind."""

    def __init__(self) -> None:
        self.facts: defaultdict[tuple[str, str], list[Fact]] = defaultdict(list)

    def add(self, fact: Fact) -> None:
        self.facts[_stem(fact.record)].append(fact)

    def without_matches(self, records: list[Record]) -> list[Record]:
        """The closest pairs are taken first."""
        pairs = []
        for index, record in enumerate(records):
            to = classify(record.number)
            line = to.type.removeprefix("foreign-") + (f":{to.country}" if "-" in to.type else "")
            # A typed entry may name only the kind of line.
            for stem in {_stem(record), _stem(record._replace(number=line))} & self.facts.keys():
                facts = self.facts[stem]
                middle = bisect_left(facts, record.time, key=lambda fact: fact.record.time)
                for fact in facts[max(0, middle - _NEIGHBOURS_MAX) : middle + _NEIGHBOURS_MAX]:
                    distance = abs(fact.record.time - record.time)
                    if distance <= _TYPED_WITHIN and _same(fact, record, line):
                        pairs.append((distance, index, fact))
        taken: Counter[tuple[int, int]] = Counter()
        matched = set()
        for _, index, fact in sorted(pairs, key=lambda pair: pair[:2]):
            # "/sms … 3" may stand for three single messages.
            if index not in matched and taken[fact.entry, fact.position] < fact.record.count:
                taken[fact.entry, fact.position] += records[index].count
                matched.add(index)
        return [record for index, record in enumerate(records) if index not in matched]


def _same(fact: Fact, record: Record, line: str) -> bool:
    stored = fact.record
    numbers = normalize(stored.number), normalize(record.number)
    masked = any(number.endswith("x") for number in numbers)
    if not (numbers[0] in (numbers[1], line) or masked):
        return False
    if abs(stored.kb - record.kb) * 50 > record.kb and record.kind == "data":
        return False
    if not fact.imported:
        return abs(stored.seconds - record.seconds) <= max(60, record.seconds // 10)
    # Some files know only the minute, and round durations up to minutes.
    coarse = masked or stored.time % 60 == 0 or record.time % 60 == 0
    same_minute = stored.time // 60 == record.time // 60
    return coarse and same_minute and abs(stored.seconds - record.seconds) < 60
