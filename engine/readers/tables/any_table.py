"""Any other table, such as an itemised bill or someone's own sheet, read by its column names."""

import re
from itertools import chain

from engine.readers.cells import terms
from engine.readers.cells.dates import Dates, is_day_only
from engine.readers.cells.figures import (
    BYTES,
    SECONDS,
    UNITS,
    CachedCells,
    Figures,
    decimal_mark,
    tidy,
)
from engine.readers.cells.phones import restored
from engine.readers.cells.sms_parts import sms_parts
from engine.readers.choices import NONE, Choices, Role
from engine.readers.collector import Collector
from engine.readers.errors import Problem, Question, UsageError
from engine.readers.tables.amounts import Amounts
from engine.readers.tables.headers import heading
from engine.readers.tables.roles import REMARKS, assign_roles, column_question, unused_columns
from engine.readers.tables.table import Columns, Table, select
from engine.readers.usage_file import Format, Note, Skip, UsageFile
from engine.records import TIMED_KINDS, Kind, Record

Row = dict[str, str]

# What a row is when this column is the first that it fills.
_KIND_BY_COLUMN = {
    Role.VOLUME: Kind.DATA,
    Role.DURATION: Kind.CALL,
    Role.COUNT: Kind.SMS,
    Role.TEXT: Kind.SMS,
}
_FIGURES = (Role.DURATION, Role.VOLUME, Role.COUNT, Role.QUANTITY, Role.CHARGED, Role.NET)
_BLANK = frozenset({"-", "--", "---", "–", "—", "null", "n/a", "k.a."})
_DIALLED = (
    r"ziel|gewaehlt|angerufen|calle[de]|diall?ed|destination|empfaenger|recipient|^(?:an|to)$"
)
_ZERO = r"[0:.,]*(?: ?[a-zA-Z.]+)?"


def read_any_table(table: Table, choices: Choices) -> UsageFile:
    positions = assign_roles(table, choices)
    collector = Collector(Format.TABLE, choices)
    columns = select(table, positions, Role.DATE, collector)
    # A bare "Land" may be where the phone was, or where the call went.
    vague = Role.COUNTRY not in choices.columns and heading(columns.header(Role.COUNTRY)).tier == 2
    if vague and not all(map(terms.at_home, set(columns.of(Role.COUNTRY)))):
        raise column_question(table, Role.COUNTRY, [positions[Role.COUNTRY]])
    rows = _Rows(table, positions, columns, collector)
    columns.feed(collector, rows.read)
    collector.result.charged_step = rows.amounts.step
    if rows.amounts.role in positions:
        position = positions[rows.amounts.role]
        collector.result.totals = rows.amounts.totals(collector.total_rows, position)
    return collector.finish()


def _lists_outgoing(columns: Columns) -> bool:
    """Whether a row that names no direction is surely outgoing.

    So it is on a bill, below a heading like "number dialled", and beside rows marked as incoming.
    """
    if columns.of(Role.CHARGED) or columns.of(Role.NET):
        return True
    if Role.DIRECTION in columns.cells:
        return False
    is_dialled = re.search(_DIALLED, heading(columns.header(Role.NUMBER)).name)
    directions = map(terms.direction, set(columns.of(Role.KIND)))
    return bool(is_dialled) or terms.Direction.IN in directions


class _Rows:
    """Turns each row into a record, with what the whole columns tell about their units."""

    def __init__(
        self, table: Table, positions: dict[str, int], columns: Columns, collector: Collector
    ) -> None:
        self._table, self._positions, self._columns = table, positions, columns
        self._collector = collector
        self._asked: set[str] = set()
        self._is_outgoing = _lists_outgoing(columns)
        self._choices = choices = collector.choices
        units = {role: heading(header).unit for role, header in columns.headers.items()}
        utc = "utc" in (units.get(Role.DATE), units.get(Role.TIME))
        self._dates = Dates(columns.of(Role.DATE), choices.date_order, utc=utc)
        self._quantity_unit = units.get(Role.QUANTITY, "")
        mark = decimal_mark(chain.from_iterable(map(columns.of, _FIGURES)))

        def figures(role: str, unit: str = "") -> Figures:
            return Figures.of(columns.of(role) + columns.of(Role.QUANTITY), mark, choices, unit)

        unit = choices.duration_unit or units.get(Role.DURATION, "")
        timed = columns.of(Role.DURATION) or columns.of(Role.QUANTITY)
        self._clock_is_clear = unit in ("minutes", "hours", "clock")
        # Beside 1:05, a bare 45 is seconds.
        if unit not in SECONDS:
            unit = "seconds" if any(":" in cell for cell in timed) else ""
        self._seconds = CachedCells(
            self._header(Role.DURATION), figures(Role.DURATION, unit).seconds
        )
        unit = choices.volume_unit or units.get(Role.VOLUME, "")
        self._kb = CachedCells(
            self._header(Role.VOLUME), figures(Role.VOLUME, unit * (unit in BYTES)).kb
        )
        self._count = CachedCells(self._header(Role.COUNT), figures(Role.COUNT).count)
        self._number = CachedCells(
            columns.header(Role.NUMBER), lambda text: restored(text, collector)
        )
        self._country = CachedCells(columns.header(Role.COUNTRY), terms.country)
        role = Role.NET if Role.NET in positions and Role.CHARGED not in positions else Role.CHARGED
        money = Figures.of(columns.of(role), mark, choices, units.get(role, ""))
        self.amounts = Amounts(role, columns, money)
        if role == Role.NET:
            collector.note(Note.AMOUNTS_ARE_NET)

    def _header(self, role: str) -> str:
        return self._columns.header(role if role in self._positions else Role.QUANTITY)

    def read(self, row: Row) -> Record | Skip:
        row = {role: "" if cell in _BLANK else cell for role, cell in row.items()}
        found = self._record(row)
        self.amounts.add(row)
        return found

    def _record(self, row: Row) -> Record | Skip:
        said, way = row.get(Role.KIND, ""), row.get(Role.DIRECTION, "")
        words = [said, way, *(row[role] for role in REMARKS if role in row)]
        if reason := next(filter(None, map(terms.skip_reason, words)), None):
            return reason
        time = self._time(row)
        kind = next(filter(None, map(terms.usage_kind, words)), None)
        self._sort_quantity(row, kind)
        kind = kind or self._kind(row)
        if kind is None:
            return Skip.NOT_USAGE
        if way and not terms.direction(way):
            raise UsageError(
                Problem.UNKNOWN_DIRECTION, column=self._header(Role.DIRECTION), value=way
            )
        direction = next(filter(None, map(terms.direction, [way, *words])), None)
        incoming = direction is terms.Direction.IN
        charged = self.amounts.gross(row, time)
        seconds = kb = 0
        if kind in TIMED_KINDS:
            seconds = self._duration(self._needed(row, Role.DURATION))
            if not seconds and not charged:
                return Skip.MISSED if incoming else Skip.UNANSWERED
        elif kind is Kind.DATA:
            kb = self._kb[self._needed(row, Role.VOLUME)]
            seconds = self._duration(row[Role.DURATION]) if row.get(Role.DURATION) else 0
        elif kind is Kind.MMS and row.get(Role.VOLUME):
            kb = self._kb[row[Role.VOLUME]]
        if kind is not Kind.DATA and not incoming:
            self._ask_for(Role.NUMBER)
        is_open = direction is None and kind not in (Kind.DATA, Kind.FORWARD)
        self._collector.lacks_direction = is_open and not self._is_outgoing
        self._collector.sim = row.get(Role.SIM, "")[:40]
        return Record(
            time,
            terms.directed(kind, direction),
            "" if kind is Kind.DATA else self._number[row.get(Role.NUMBER, "")],
            seconds,
            kb,
            self._parts(row, kind),
            self._country[
                row.get(Role.COUNTRY) or ("roaming" if "roaming" in said.lower() else "")
            ],
            charged=charged,
        )

    def _time(self, row: Row) -> int:
        clock = row.get(Role.TIME, "")
        if not clock and is_day_only(row[Role.DATE]):
            self._collector.note(Note.TIMES_MISSING)
            clock = "12:00"
        try:
            return self._dates.time(row[Role.DATE], clock)
        except UsageError as error:
            error.details["column"] = self._header(Role.DATE)
            raise

    def _sort_quantity(self, row: Row, kind: Kind | None) -> None:
        """One column may hold durations, volumes and counts; its unit or the kind tells which."""
        unit = row.get(Role.UNIT, "")
        role = next(filter(row.get, (Role.QUANTITY, Role.VOLUME, Role.DURATION)), None)
        if not role:
            return
        cell = row[role]
        own = UNITS.get(tidy(cell).lstrip("0123456789.,: ").rstrip("."), "")
        if not own and unit:
            cell, own = f"{cell} {unit}", UNITS.get(tidy(unit).rstrip("."), "")
        if role != Role.QUANTITY and not own:
            return
        if not own and ":" not in cell and self._quantity_unit in SECONDS and kind in TIMED_KINDS:
            cell = f"{cell} {self._quantity_unit}"
        if own in BYTES or (not own and kind is Kind.DATA and ":" not in cell):
            target = Role.VOLUME
        elif own in SECONDS or (not own and (":" in cell or kind in TIMED_KINDS)):
            target = Role.DURATION
        else:
            target = Role.COUNT if own == "pieces" or kind in (Kind.SMS, Kind.MMS) else role
        row[role] = ""
        row[target] = row.get(target) or cell

    def _kind(self, row: Row) -> Kind | None:
        """The kind of a row that does not name it; None if the user leaves such rows out."""
        said = row.get(Role.KIND, "")
        given = [r for r in _KIND_BY_COLUMN if row.get(r)]
        filled = [role for role in given if not re.fullmatch(_ZERO, row[role]) or role == Role.TEXT]
        found = filled or sorted(given, key=Role.DURATION.__ne__)
        kind = _KIND_BY_COLUMN[found[0]] if found else None
        unknown = said and not terms.direction(said)
        if unknown and (not kind or not re.search("[a-zA-Z]", said)) and not self._choices.kind:
            expected = "call, SMS, MMS, data"
            raise UsageError(
                Problem.UNKNOWN_KIND, column=self._header(Role.KIND), value=said, expected=expected
            )
        if kind:
            if unknown:
                self._collector.note(Note.KINDS_INFERRED)
            return kind
        if self._choices.kind:
            return None if self._choices.kind == NONE else Kind(self._choices.kind)
        if row.get(Role.QUANTITY):
            raise Question("kind", ("call", "sms", "mms", "data", NONE))
        self._ask_for(Role.DURATION)
        # Without a number either, it is a damaged row rather than a message.
        if Role.DURATION in row and len(self._number[row.get(Role.NUMBER, "")]) < 3:
            raise UsageError(Problem.MISSING_VALUE, column=self._header(Role.DURATION))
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
        if cell := row.get(role) or row.get(Role.QUANTITY):
            return cell
        self._ask_for(role)
        raise UsageError(Problem.MISSING_VALUE, column=self._columns.header(role))

    def _duration(self, cell: str) -> int:
        if not self._clock_is_clear and cell.count(":") == 1 and cell[-1].isdigit():
            self._collector.note(Note.DURATIONS_READ_AS_MINUTES_AND_SECONDS)
        return self._seconds[cell]

    def _parts(self, row: Row, kind: Kind) -> int:
        if kind not in (Kind.SMS, Kind.MMS):
            return 1
        if cell := row.get(Role.COUNT) or row.get(Role.QUANTITY):
            return self._count[cell]
        if kind is Kind.SMS and Role.TEXT not in row and not self._columns.of(self.amounts.role):
            self._collector.note(Note.EACH_SMS_COUNTS_AS_ONE)
        return sms_parts(row.get(Role.TEXT, "")) if kind is Kind.SMS else 1
