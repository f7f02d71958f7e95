"""Reads the usage CSV: one record for each row."""

import re
from collections.abc import Callable
from itertools import chain, repeat
from typing import TypeVar

from engine.countries import COUNTRIES
from engine.money import EURO
from engine.usage.collector import Collector
from engine.usage.figures import Figures, Memo, decimal_mark, tidy
from engine.usage.headers import heading, words
from engine.usage.limits import TARIFF_BYTES_MAX
from engine.usage.phones import lost_prefix, whole_digits, with_prefix
from engine.usage.reading import UNKNOWN_COUNTRY, Choices, Reading, UsageError
from engine.usage.record import (
    AMOUNT_MAX,
    COUNT_MAX,
    EVENT_KINDS,
    HOME,
    TIMED_KINDS,
    USAGE_KINDS,
    Record,
)
from engine.usage.stamps import Stamps, has_day
from engine.usage.table import Columns, Table, select
from engine.usage.usage_csv import GUARD

Value = TypeVar("Value")

_NAMES = (*Record._fields, "chars")
_KINDS = {kind: kind for kind in USAGE_KINDS | EVENT_KINDS}
_FIGURES = ("seconds", "kb", "count", "chars", "amount", "charged")
_SMS_CHARS = 160
_TEXT_MAX = 200
_YES = ("yes", "ja", "true", "wahr", "1")
_NO = ("", "no", "nein", "false", "falsch", "0")


def _names(table: Table) -> list[str]:
    return ["_".join(words(cell.partition("(")[0])) for cell in table.header]


def is_usage_csv(table: Table) -> bool:
    """Someone's own sheet may have `Time` and `Kind` too, but not our other columns."""
    names = _names(table)
    if "time" not in names or "kind" not in names:
        return False
    roles = {heading(cell).role for cell in table.header}
    if "date" in roles:
        index = names.index("time")
        if not any(has_day(row[index]) for row in table.sample if index < len(row)):
            return False
    if "seconds" in names or "kb" in names:
        return True
    return roles.isdisjoint(("duration", "volume", "quantity", "direction"))


def read_usage_rows(table: Table, choices: Choices) -> Reading:
    names = _names(table)
    for name in _NAMES:
        if names.count(name) > 1:
            raise UsageError("repeated-column", table.line, column=name)
    collector = Collector("usage_csv", choices)
    positions = {name: names.index(name) for name in _NAMES if name in names}
    columns = select(table, positions, "time", collector)
    # Between commas the format's own decimal point holds, unless a figure has a comma.
    cells = set(chain.from_iterable(map(columns.of, _FIGURES)))
    mark = decimal_mark(cells)
    if not mark and table.separator == "," and not any("," in cell for cell in cells):
        mark = "."
    units = {"seconds": "seconds", "kb": "kb"}
    figures = {n: Figures.of(columns.of(n), mark, choices, units.get(n, "")) for n in _FIGURES}
    _read_rows(columns, figures, collector)
    collector.reading.charged_step = figures["charged"].step
    return collector.finish()


def _read_rows(columns: Columns, figures: dict[str, Figures], collector: Collector) -> None:
    """The hot loop of `rate`: look-ups only, since most cells repeat."""
    utc = heading(columns.header("time")).unit == "utc"
    stamps = Stamps(columns.of("time"), collector.choices.date_order, utc=utc)
    time_of = stamps.time
    kinds = Memo("kind", _kind)
    numbers = Memo("number", lambda text: _number(text, collector))
    durations = _optional("seconds", figures["seconds"].seconds)
    sizes = _optional("kb", figures["kb"].kb)
    counts = _optional("count", figures["count"].count)
    parts = _optional("chars", lambda text: _parts(text, figures["chars"]))
    countries = Memo("country", _country)
    networks = Memo("network", lambda text: _text(text).lower())
    amounts = _optional("amount", figures["amount"].money)
    charges = _optional("charged", figures["charged"].money)
    starts = _optional("since", stamps.time)
    flags = Memo("settled", _flag)
    items = Memo("item", lambda text: _text(text).lower())
    records, lines, new = collector.reading.records, collector.reading.lines, tuple.__new__
    rows = zip(columns.lines, *(columns.of(name) or repeat("") for name in _NAMES), strict=False)
    for row in rows:
        line, time, kind, number, seconds, kb, count, country, network, item = row[:10]
        try:
            moment, kind, duration = time_of(time), kinds[kind], durations[seconds]
            if kind in EVENT_KINDS:
                item = _event_item(kind, item, amounts[row[10]], sizes[kb])
            elif duration is None and kind in TIMED_KINDS:
                raise UsageError("missing-value", column="seconds")
            else:
                item = items[item]
            fields = (
                moment,
                kind,
                numbers[number],
                duration or 0,
                sizes[kb] or 0,
                counts[count] or parts[row[14]] or 1,
                countries[country],
                networks[network],
                item,
                amounts[row[10]],
                charges[row[11]],
                starts[row[12]],
                flags[row[13]],
            )
        except UsageError as error:
            error.details.setdefault("column", "time")
            collector.problem(line, error)
        else:
            records.append(new(Record, fields))
            lines.append(line)


def _optional(column: str, read: Callable[[str], Value]) -> Memo[Value | None]:
    return Memo(column, lambda text: read(text) if text.strip() else None)


def _kind(text: str) -> str:
    if kind := _KINDS.get(tidy(text)):
        return kind
    if not text.strip():
        raise UsageError("missing-value")
    raise UsageError("unknown-kind", value=text, expected=", ".join(sorted(_KINDS)))


def _text(cell: str) -> str:
    text = cell[1:] if cell.startswith(GUARD) else cell.strip()
    if len(text) > _TEXT_MAX or (not text.isprintable() and re.search("[\0-\x1f\x7f-\x9f]", text)):
        raise UsageError("bad-text")
    return text


def _number(cell: str, collector: Collector) -> str:
    number = _text(cell)
    if cell.startswith(GUARD) or number[:1] in "0+":
        return number
    if number.startswith('="'):
        return number[1:].strip('"')
    number = whole_digits(number)
    if lost_prefix(number) and (restored := with_prefix(number)) != number:
        collector.note("leading-zeros-restored")
        return restored
    return number


def _parts(text: str, figures: Figures) -> int:
    return -(-figures.count(text, 0, COUNT_MAX * _SMS_CHARS) // _SMS_CHARS)


def _country(text: str) -> str:
    code = text.strip().upper() or HOME
    if code not in COUNTRIES and code != UNKNOWN_COUNTRY:
        raise UsageError("unknown-country", value=text)
    return code


def _flag(text: str) -> bool:
    if tidy(text) not in _YES + _NO:
        raise UsageError("bad-flag", value=text)
    return tidy(text) in _YES


def _event_item(kind: str, cell: str, amount: int | None, kb: int | None) -> str:
    """Checks that an account event has what it needs, and gives its item."""
    if kind in ("topup", "balance"):
        if amount is None:
            raise UsageError("missing-value", column="amount")
        if kind == "topup" and amount < 0:
            value, high = f"{amount / EURO:.2f}", AMOUNT_MAX // EURO
            raise UsageError("out-of-range", column="amount", value=value, low=0, high=high)
    elif kind == "data_left":
        if kb is None:
            raise UsageError("missing-value", column="kb")
    elif not cell.strip():
        raise UsageError("missing-value", column="item")
    if kind == "tariff":
        text = cell.removeprefix(GUARD)
        if len(text.encode()) > TARIFF_BYTES_MAX or re.search("[\0-\x08\v\f\x0e-\x1f\x7f]", text):
            raise UsageError("bad-text", column="item")
        return text
    try:
        return _text(cell) if kind == "set" else _text(cell).lower()
    except UsageError:
        raise UsageError("bad-text", column="item") from None
