"""Any other table, such as an itemised bill or someone's own sheet, read by its column names."""

import re
from fractions import Fraction
from itertools import chain

from engine.money import round_half_up
from engine.readers import terms
from engine.readers.collector import Collector
from engine.readers.figures import BYTES, SECONDS, UNITS, Figures, Memo, decimal_mark, tidy
from engine.readers.phones import restored
from engine.readers.reading import NONE, Choices, Question, UsageError, UsageFile
from engine.readers.sms_parts import sms_parts
from engine.readers.stamps import Stamps, is_day_only
from engine.readers.tables.headers import heading
from engine.readers.tables.roles import REMARKS, assign_roles, column_question, unused_columns
from engine.readers.tables.table import Columns, Table, select
from engine.records import AMOUNT_MAX, TIMED_KINDS, Record
from engine.times import local

Row = dict[str, str]

_FIGURES = ("duration", "volume", "count", "quantity", "charged", "net")
_BLANK = frozenset({"-", "--", "---", "–", "—", "null", "n/a", "k.a."})
_FREE = r"kostenlos|kostenfrei|gratis|frei|free|in[ck]l.*|flat.*"
_ZERO = r"[0:.,]*(?: ?[a-zA-Z.]+)?"


def read_any_table(table: Table, choices: Choices) -> UsageFile:
    positions = assign_roles(table, choices)
    collector = Collector("table", choices)
    columns = select(table, positions, "date", collector)
    # A bare "Land" may be where the phone was, or where the call went.
    vague = "country" not in choices.columns and heading(columns.header("country")).tier == 2
    if vague and not all(map(terms.at_home, set(columns.of("country")))):
        raise column_question(table, "country", [positions["country"]])
    rows = _Rows(table, positions, columns, collector)
    columns.feed(collector, rows.read)
    collector.reading.charged_step = rows.amounts.step
    return collector.finish()


class _Amounts:
    """Gross amounts, from a gross or a net column."""

    def __init__(self, role: str, columns: Columns, figures: Figures) -> None:
        self.role = role
        self._figures = figures
        self._money = Memo(columns.header(role), self._read)
        # A prepaid statement lists every charge as a debit.
        cells = [tidy(cell) for cell in set(columns.of(role)) if re.search("[1-9]", cell)]
        debits = sum(cell.lstrip("€ ").startswith("-") for cell in cells)
        self._sign = -1 if debits * 2 > len(cells) else 1

    def _read(self, text: str) -> int:
        return 0 if re.fullmatch(_FREE, tidy(text)) else self._figures.money(text)

    def gross(self, row: Row, time: int) -> int | None:
        if not row.get(self.role):
            return None
        amount = self._sign * self._money[row[self.role]]
        if self.role == "net":
            day = local(time)
            reduced = day.year < 2007 or (day.year == 2020 and day.month >= 7)
            amount = round_half_up(Fraction(amount * (116 if reduced else 119), 100))
        return max(-AMOUNT_MAX, min(amount, AMOUNT_MAX))

    @property
    def step(self) -> int | None:
        step = self._figures.step
        # A net amount was rounded once by the bill and once more here.
        return step and max(step, 2) if self.role == "net" else step


class _Rows:
    def __init__(
        self, table: Table, positions: dict[str, int], columns: Columns, collector: Collector
    ) -> None:
        self._table, self._positions, self._columns = table, positions, columns
        self._collector = collector
        self._asked: set[str] = set()
        self._choices = choices = collector.choices
        units = {role: heading(header).unit for role, header in columns.headers.items()}
        utc = "utc" in (units.get("date"), units.get("time"))
        self._stamps = Stamps(columns.of("date"), choices.date_order, utc=utc)
        self._quantity_unit = units.get("quantity", "")
        mark = decimal_mark(chain.from_iterable(map(columns.of, _FIGURES)))

        def figures(role: str, unit: str = "") -> Figures:
            return Figures.of(columns.of(role) + columns.of("quantity"), mark, choices, unit)

        unit = choices.duration_unit or units.get("duration", "")
        timed = columns.of("duration") or columns.of("quantity")
        self._clock_is_clear = unit in ("minutes", "hours", "clock")
        # Beside 1:05, a bare 45 is seconds.
        if unit not in SECONDS:
            unit = "seconds" if any(":" in cell for cell in timed) else ""
        self._seconds = Memo(self._header("duration"), figures("duration", unit).seconds)
        unit = choices.volume_unit or units.get("volume", "")
        self._kb = Memo(self._header("volume"), figures("volume", unit * (unit in BYTES)).kb)
        self._count = Memo(self._header("count"), figures("count").count)
        self._number = Memo(columns.header("number"), lambda text: restored(text, collector))
        self._country = Memo(columns.header("country"), terms.country)
        role = "net" if "net" in positions and "charged" not in positions else "charged"
        money = Figures.of(columns.of(role), mark, choices, units.get(role, ""))
        self.amounts = _Amounts(role, columns, money)
        if role == "net":
            collector.note("amounts-are-net")

    def _header(self, role: str) -> str:
        return self._columns.header(role if role in self._positions else "quantity")

    def read(self, row: Row) -> Record | str:
        row = {role: "" if cell in _BLANK else cell for role, cell in row.items()}
        said, way = row.get("kind", ""), row.get("direction", "")
        words = [said, way, *(row[role] for role in REMARKS if role in row)]
        if reason := next(filter(None, map(terms.skip_reason, words)), ""):
            return reason
        time = self._time(row)
        kind = next(filter(None, map(terms.usage_kind, words)), "")
        self._sort_quantity(row, kind)
        kind = kind or self._kind(row)
        if kind == NONE:
            return "not-usage"
        if way and not terms.direction(way):
            raise UsageError("unknown-direction", column=self._header("direction"), value=way)
        incoming = next(filter(None, map(terms.direction, [way, *words])), "") == "in"
        charged = self.amounts.gross(row, time)
        seconds = kb = 0
        if kind in TIMED_KINDS:
            seconds = self._duration(self._needed(row, "duration"))
            if not seconds and not charged:
                return "missed" if incoming else "unanswered"
        elif kind == "data":
            kb = self._kb[self._needed(row, "volume")]
            seconds = self._duration(row["duration"]) if row.get("duration") else 0
        elif kind == "mms" and row.get("volume"):
            kb = self._kb[row["volume"]]
        if kind != "data" and not incoming:
            self._ask_for("number")
        self._collector.sim = row.get("sim", "")[:40]
        return Record(
            time,
            f"{kind}_in" if incoming and kind not in ("data", "forward") else kind,
            "" if kind == "data" else self._number[row.get("number", "")],
            seconds,
            kb,
            self._parts(row, kind),
            self._country[row.get("country") or ("roaming" if "roaming" in said.lower() else "")],
            charged=charged,
        )

    def _time(self, row: Row) -> int:
        clock = row.get("time", "")
        if not clock and is_day_only(row["date"]):
            self._collector.note("times-missing")
            clock = "12:00"
        try:
            return self._stamps.time(row["date"], clock)
        except UsageError as error:
            error.details["column"] = self._header("date")
            raise

    def _sort_quantity(self, row: Row, kind: str) -> None:
        """One column may hold durations, volumes and counts; its unit or the kind tells which."""
        unit = row.get("unit", "")
        role = next((r for r in ("quantity", "volume", "duration") if row.get(r)), "")
        if not role:
            return
        cell = row[role]
        own = UNITS.get(tidy(cell).lstrip("0123456789.,: ").rstrip("."), "")
        if not own and unit:
            cell, own = f"{cell} {unit}", UNITS.get(tidy(unit).rstrip("."), "")
        if role != "quantity" and not own:
            return
        if not own and ":" not in cell and self._quantity_unit in SECONDS and kind in TIMED_KINDS:
            cell = f"{cell} {self._quantity_unit}"
        if own in BYTES or (not own and kind == "data" and ":" not in cell):
            target = "volume"
        elif own in SECONDS or (not own and (":" in cell or kind in TIMED_KINDS)):
            target = "duration"
        else:
            target = "count" if own == "pieces" or kind in ("sms", "mms") else role
        row[role] = ""
        row[target] = row.get(target) or cell

    def _kind(self, row: Row) -> str:
        """For a row that does not name its kind."""
        said = row.get("kind", "")
        given = [r for r in ("volume", "duration", "count", "text") if row.get(r)]
        filled = [role for role in given if not re.fullmatch(_ZERO, row[role]) or role == "text"]
        found = (filled or sorted(given, key="duration".__ne__) or [""])[0]
        kind = {"volume": "data", "duration": "call", "count": "sms", "text": "sms"}.get(found)
        unknown = said and not terms.direction(said)
        if unknown and (not kind or not re.search("[a-zA-Z]", said)) and not self._choices.kind:
            expected = "call, SMS, MMS, data"
            raise UsageError(
                "unknown-kind", column=self._header("kind"), value=said, expected=expected
            )
        if kind:
            if unknown:
                self._collector.note("kinds-inferred")
            return kind
        if self._choices.kind:
            return self._choices.kind
        if row.get("quantity"):
            raise Question("kind", ("call", "sms", "mms", "data", NONE))
        self._ask_for("duration")
        raise Question("kind", ("sms", "mms", NONE))

    def _ask_for(self, role: str) -> None:
        """Asks if no column has the role and an unknown one might."""
        if role in self._positions or role in self._choices.columns:
            return
        if role not in self._asked:
            self._asked.add(role)
            if unused := unused_columns(self._table, self._positions):
                raise column_question(self._table, role, unused)

    def _needed(self, row: Row, role: str) -> str:
        if cell := row.get(role) or row.get("quantity"):
            return cell
        self._ask_for(role)
        raise UsageError("missing-value", column=self._columns.header(role))

    def _duration(self, cell: str) -> int:
        if not self._clock_is_clear and cell.count(":") == 1 and cell[-1].isdigit():
            self._collector.note("durations-read-as-minutes-and-seconds")
        return self._seconds[cell]

    def _parts(self, row: Row, kind: str) -> int:
        if kind not in ("sms", "mms"):
            return 1
        if cell := row.get("count") or row.get("quantity"):
            return self._count[cell]
        return sms_parts(row.get("text", "")) if kind == "sms" else 1
