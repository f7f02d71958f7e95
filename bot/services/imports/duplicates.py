"""Finds the records of a file that are known already, and those that a bill corrects."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from engine.rating.numbers import classify, normalize
from engine.readers.choices import UNKNOWN_COUNTRY
from engine.records import HOME, USAGE_KINDS, Kind, Record
from engine.times import HOUR, local

# People type a call some time after it, and "yesterday" without an hour.
_TYPED_WITHIN = 16 * HOUR
# A phone notes when a call was dialled, and a bill when it was answered.
_BILLED_WITHIN = 120
_MASKED_DIGITS = 3
# Bounds the search where one number has very many records close together.
_NEIGHBOURS_MAX = 200


class Overlap(NamedTuple):
    # The positions of the records that are not known.
    new: list[int]
    # For each known record that is just one of the file's: the position of that one.
    pairs: dict[int, int]


def find_overlap(
    records: Sequence[Record], known: Sequence[Record], typed: Collection[int] = ()
) -> Overlap:
    """Compares a file's records with known ones, of which those at `typed` were entered by hand.

    Each known record accounts for one of the file, so two identical rows in a file stay two.
    """
    twins: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    for position, record in enumerate(known):
        twins[_key(record)].append(position)
    rest, pairs = [], {}
    for index, record in enumerate(records):
        if twins and (positions := twins.get(_key(record))):
            pairs[positions.pop()] = index
        else:
            rest.append(index)
    others = [p for positions in twins.values() for p in positions if known[p].kind in USAGE_KINDS]
    if not others:
        return Overlap(rest, pairs)
    taken: Counter[int] = Counter()
    matched = set()
    # The closest pairs are taken first.
    for _, index, position in sorted(_similar(records, rest, known, others, typed)):
        record, old = records[index], known[position]
        # "/sms … 3" may stand for three single messages.
        if index not in matched and taken[position] < old.count:
            taken[position] += record.count if position in typed else old.count
            matched.add(index)
            if position not in typed or record.count >= old.count:
                pairs[position] = index
    return Overlap([index for index in rest if index not in matched], pairs)


def _key(record: Record) -> tuple[object, ...]:
    time, kind, number, seconds, kb, count, _, _, item, amount, *_ = record
    return time, kind, normalize(number), seconds, kb, count, item, amount


def _stem(record: Record) -> tuple[str, str]:
    number = normalize(record.number)
    return record.kind, number[:-_MASKED_DIGITS] if len(number) > 7 else number


def _similar(
    records: Sequence[Record],
    indexes: list[int],
    known: Sequence[Record],
    positions: list[int],
    typed: Collection[int],
) -> Iterator[tuple[int, int, int]]:
    """Pairs of a record and a known one that may be the same, each after their distance."""
    by_stem: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for position in sorted(positions, key=lambda position: known[position].time):
        by_stem[_stem(known[position])].append(position)
    for index in indexes:
        record = records[index]
        to = classify(record.number)
        line = to.type.removeprefix("foreign-") + (f":{to.country}" if "-" in to.type else "")
        # A typed entry may name only the kind of line.
        for stem in {_stem(record), _stem(record._replace(number=line))} & by_stem.keys():
            near = by_stem[stem]
            middle = bisect_left(near, record.time, key=lambda position: known[position].time)
            for position in near[max(0, middle - _NEIGHBOURS_MAX) : middle + _NEIGHBOURS_MAX]:
                old = known[position]
                distance = abs(old.time - record.time)
                if distance <= _TYPED_WITHIN and _is_same(old, record, line, position in typed):
                    yield distance + abs(old.seconds - record.seconds), index, position


def _is_same(old: Record, record: Record, line: str, is_typed: bool) -> bool:
    numbers = normalize(old.number), normalize(record.number)
    is_masked = any(number.endswith("x") for number in numbers)
    if not (numbers[0] in (numbers[1], line) or is_masked):
        return False
    if abs(old.kb - record.kb) * 50 > record.kb and record.kind == Kind.DATA:
        return False
    difference = abs(old.seconds - record.seconds)
    is_about_as_long = difference <= max(60, record.seconds // 10)
    if is_typed:
        return is_about_as_long
    if old.charged is not None or record.charged is not None:
        is_close = abs(old.time - record.time) <= _BILLED_WITHIN
        is_bill_and_log = None in (old.charged, record.charged)
        return (is_close and is_bill_and_log) or (
            is_about_as_long and (is_close or _is_on_day_of(old, record))
        )
    # Some files know only the minute, and round durations up to minutes.
    is_coarse = is_masked or old.time % 60 == 0 or record.time % 60 == 0
    return is_coarse and old.time // 60 == record.time // 60 and difference < 60


def _is_on_day_of(one: Record, other: Record) -> bool:
    """A bill without times of day has its rows at noon."""
    moments = local(one.time), local(other.time)
    is_at_noon = any(f"{moment:%T}" == "12:00:00" for moment in moments)
    return is_at_noon and moments[0].date() == moments[1].date()


def as_billed(old: Record, billed: Record) -> Record:
    """The known record with the bill's figures.

    Time and number stay, since a bill may round the one and mask the other.
    """
    knows_place = billed.country not in (HOME, UNKNOWN_COUNTRY)
    return old._replace(
        seconds=billed.seconds,
        kb=billed.kb or old.kb,
        count=billed.count,
        country=billed.country if knows_place else old.country,
        charged=billed.charged,
    )


def figures_differ(old: Record, billed: Record) -> bool:
    return as_billed(old, billed)._replace(charged=old.charged) != old
