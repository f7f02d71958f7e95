"""Writes the usage CSV."""

import re
from collections.abc import Iterable

from engine.money import CENT, money_text
from engine.readers.cells.phones import lost_prefix
from engine.records import TIMED_KINDS, Kind, Record
from engine.times import local

# Marks a cell as text. The reader drops it and takes the rest exactly as it stands.
GUARD = "'"

_COLUMNS = Record._fields[: Record._fields.index("since")]


def write_usage(records: Iterable[Record], *, for_spreadsheet: bool) -> str:
    """`for_spreadsheet` adds a byte-order mark and keeps every number a text."""
    records = list(records)
    since = any(record.since is not None for record in records)
    settled = any(record.settled for record in records)
    paid = any(record.fee_paid for record in records)
    guard = _for_spreadsheet if for_spreadsheet else _for_scripts
    lines = [
        ",".join([*_COLUMNS, *["since"] * since, *["settled"] * settled, *["fee_paid"] * paid])
    ]
    for record in records:
        kind = record.kind
        cells = [
            local(record.time).isoformat(),
            kind,
            _quoted(guard(record.number)),
            str(record.seconds) if record.seconds or kind in TIMED_KINDS else "",
            str(record.kb) if record.kb or kind in (Kind.DATA, Kind.DATA_LEFT) else "",
            str(record.count) if record.count != 1 or kind == Kind.SMS else "",
            record.country,
            _quoted(guard(record.network)),
            _quoted(guard(record.item)),
            _euros(record.amount, for_spreadsheet),
            _euros(record.charged, for_spreadsheet),
        ]
        if since:
            cells.append("" if record.since is None else local(record.since).isoformat())
        if settled:
            cells.append("yes" if record.settled else "")
        if paid:
            cells.append("yes" if record.fee_paid else "")
        lines.append(",".join(cells))
    if for_spreadsheet:
        return "\ufeff" + "\r\n".join(lines) + "\r\n"
    return "\n".join(lines) + "\n"


def _for_spreadsheet(text: str) -> str:
    return text if not text or (text[0].isalpha() and text[-1] != " ") else GUARD + text


def _for_scripts(text: str) -> str:
    if not text or (text[0] == "+" and text[1:].isdigit()):
        return text
    risky = text[0] in "=+-@'" or text[0].isspace() or text[-1] == " " or lost_prefix(text)
    # The reader would take these for a number that a spreadsheet has changed.
    risky = risky or bool(re.fullmatch(r"[1-9]\d*[.,eE][\d.eE+]+", text))
    return GUARD + text if risky else text


def _quoted(text: str) -> str:
    if text.isalnum() or not re.search('[",;\t\r\n]', text):
        return text
    return '"' + text.replace('"', '""') + '"'


def _euros(amount: int | None, for_spreadsheet: bool) -> str:
    """Two decimals or four: a German spreadsheet would take three for thousands."""
    if amount is None:
        return ""
    text = money_text(amount) if amount % CENT else money_text(amount)[:-2]
    return GUARD + text if for_spreadsheet and (amount < 0 or amount % CENT) else text
