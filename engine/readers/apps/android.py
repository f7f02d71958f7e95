"""Calls and messages from a phone's log, whichever app has exported them.

Android's apps all copy the same few fields of the system's log. `fields.py` knows their names, and
the modules named `…_entries` unwrap JSON, XML and lines of key=value.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import filterfalse
from math import ceil

from engine.readers.apps.fields import JOINT, Entry, Field, folded, is_entry, layout
from engine.readers.cells import terms
from engine.readers.cells.dates import Dates, in_range, is_day_only
from engine.readers.cells.figures import CachedCells, Figures, bounded
from engine.readers.cells.phones import dialled, restored
from engine.readers.cells.sms_parts import sms_parts
from engine.readers.cells.terms import Direction
from engine.readers.choices import Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.usage_file import Format, Note, Skip, UsageFile
from engine.records import COUNT_MAX, SECONDS_MAX, Kind, Record

_CALL_CODES: dict[str, Direction | Skip] = {
    "1": Direction.IN,
    "2": Direction.OUT,
    "3": Skip.MISSED,
    "4": Skip.VOICEMAIL,
    "5": Skip.REJECTED,
    "6": Skip.BLOCKED,
    "7": Skip.ANSWERED_ELSEWHERE,
    "100": Direction.IN,
    "101": Direction.OUT,
}
_MESSAGE_CODES: dict[str, Direction | Skip] = {
    "1": Direction.IN,
    "2": Direction.OUT,
    "3": Skip.DRAFT,
    **dict.fromkeys("456", Skip.NOT_SENT),
}
_LOG_WORDS = {"voicemail": Skip.VOICEMAIL, "externally": Skip.ANSWERED_ELSEWHERE}
_KINDS = {"call": Kind.CALL, "calls": Kind.CALL, "sms": Kind.SMS, "mms": Kind.MMS}
_FLAGS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
_EMPTY = ("", "null", "NULL", "None")
# A file with so many entries, and none of them a call or message, is something else.
_STRANGERS_MAX = 10_000
_RCS_CLASS = "135"
# The m_type of an MMS that was sent or fetched; the others are notices and receipts.
_MMS_TYPES = ("", "0", "128", "132")
# Seconds, milliseconds or microseconds since 1970. Nine digits could count from Apple's 2001.
EPOCH = re.compile(r"([0-9]{10})(?:[0-9]{3}){0,2}(?:\.[0-9]+)?")
_SECONDS_FROM_1601 = 11_644_473_600


class _Fields:
    """An entry's values by field."""

    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.names = layout(tuple(entry.values))
        self._cells: dict[Field, list[str]] = {}
        for field, names in self.names.items():
            # Tools that keep every figure as a fraction write the type 2 as 2.0.
            cells = [entry.values[name].strip().removesuffix(".0") for name in names]
            self._cells[field] = [cell for cell in cells if cell not in _EMPTY]

    def all(self, *fields: Field) -> list[str]:
        return [cell for field in fields for cell in self._cells.get(field, ())]

    def first(self, *fields: Field) -> str:
        for field in fields:
            if cells := self._cells.get(field):
                return cells[0]
        return ""

    def name(self, field: Field) -> str:
        return self.names.get(field, [field])[0]


def read_phone_log(
    entries: Callable[[], Iterable[Entry]], choices: Choices, type: str
) -> UsageFile:
    """`entries` is called a second time only if the order of day and month must be found out."""

    def all_dates() -> Iterator[str]:
        for entry in entries():
            yield from _Fields(entry).all(Field.TIME)

    log = PhoneLog(Collector(Format.PHONE_LOG, choices), all_dates())
    for entry in entries():
        log.collector.take(entry.line, log.read, entry)
        if log.entries > _STRANGERS_MAX and not log.is_certain:
            break
    if not log.entries and type != "XML":
        raise UsageError(Problem.EMPTY)
    if log.entries and not log.is_certain:
        raise UsageError(Problem.UNSUPPORTED, type=type)
    return log.finish()


class PhoneLog:
    """Turns entries into records. In a table, a spreadsheet may have changed the numbers."""

    def __init__(self, collector: Collector, dates: Iterable[str], *, in_table: bool = False):
        self.collector = collector
        self.entries = 0
        # Whether an entry had a phone number or Android's type; a chat app's export has neither.
        self.is_certain = False
        self._has_directions = False
        self._dates = Dates(dates, collector.choices.date_order)
        self._number = (
            (lambda text: restored(text, collector)) if in_table else lru_cache(4096)(dialled)
        )
        unit = collector.choices.duration_unit or "seconds"
        self._seconds = CachedCells("duration", Figures(".", unit).seconds)

    def finish(self) -> UsageFile:
        if self.collector.result.records:
            self.collector.note(Note.ALL_COUNTS_AS_MADE_IN_GERMANY)
        return self.collector.finish(needs_direction=True)

    def read(self, entry: Entry) -> Record | Skip:
        self.entries += 1
        fields = _Fields(entry)
        named = _KINDS.get(entry.container.lower())
        if not named and not is_entry(entry.values):
            if fields.names.keys().isdisjoint((Field.TIME, Field.DURATION, Field.BODY)):
                return Skip.NOT_USAGE
            missing = fields.name(Field.NUMBER if Field.TIME in fields.names else Field.TIME)
            raise UsageError(Problem.MISSING_VALUE, column=missing)
        kind = _kind(fields, named)
        self._recognise(fields, kind)
        found = _left_out(fields, kind) or self._direction(fields, kind)
        if isinstance(found, Skip):
            return found
        seconds = self._duration(fields) if kind is Kind.CALL else 0
        if kind is Kind.CALL and not seconds:
            return Skip.MISSED if found is Direction.IN else Skip.UNANSWERED
        sim = fields.first(Field.SIM)[:40]
        self.collector.sim = sim if sim != "-1" and sim.isprintable() else ""
        self.collector.lacks_direction = found is None
        return Record(
            self._time(fields),
            terms.directed(kind, found),
            self._party(fields, found),
            seconds,
            count=self._parts(fields, found) if kind is Kind.SMS else 1,
        )

    def _recognise(self, fields: _Fields, kind: Kind) -> None:
        result, names = self.collector.result, fields.entry.values
        self.is_certain = self.is_certain or (
            fields.first(Field.TYPE) in _CALL_CODES
            or any(map(dialled, fields.all(Field.NUMBER, Field.SENDER, Field.RECIPIENT)))
        )
        if result.format is not Format.PHONE_LOG or not EPOCH.fullmatch(names.get("date", "")):
            return
        is_call = kind is Kind.CALL
        if (
            "readable_date" in names
            and "contact_name" in names
            and fields.entry.container in _KINDS
        ):
            result.format = (
                Format.SMS_BACKUP_RESTORE_CALLS if is_call else Format.SMS_BACKUP_RESTORE_SMS
            )
        elif ("display_name" if is_call else "__display_name") in names and "type" in names:
            result.format = Format.SMS_IE_CALLS if is_call else Format.SMS_IE_MESSAGES

    def _direction(self, fields: _Fields, kind: Kind) -> Direction | Skip | None:
        """None only where the file has no direction at all, so that the user is asked."""
        found = _stated_direction(fields) or self._coded_direction(fields, kind)
        if found:
            self._has_directions = True
            return found
        said = [word for word in fields.all(Field.TYPE) if not terms.usage_kind(word)]
        if said or self._has_directions:
            expected = "1–7, 100, 101" if kind is Kind.CALL else "1–6"
            problem = Problem.UNKNOWN_KIND if said else Problem.MISSING_VALUE
            details = {"value": said[0], "expected": expected} if said else {}
            raise UsageError(problem, None, column=fields.name(Field.TYPE), **details)
        return None

    def _coded_direction(self, fields: _Fields, kind: Kind) -> Direction | Skip | None:
        codes = _CALL_CODES if kind is Kind.CALL else _MESSAGE_CODES
        if not (code := next(filter(codes.get, fields.all(Field.TYPE)), "")):
            return None
        if len(code) == 3:
            self.collector.note(Note.WIFI_CALLS_ASSUMED)
        if not any(map(EPOCH.fullmatch, fields.all(Field.TIME))):
            self.collector.note(Note.TYPE_2_READ_AS_OUTGOING)
        return codes[code]

    def _duration(self, fields: _Fields) -> int:
        if not (text := fields.first(Field.DURATION)):
            if not re.fullmatch(r"[0-9]{1,12}", text := fields.first(Field.MILLISECONDS)):
                raise UsageError(Problem.BAD_DURATION, column="duration", value=text)
            return bounded(ceil(int(text) / 1000), text, 0, SECONDS_MAX)
        if text.count(":") == 1 and not self.collector.choices.duration_unit:
            self.collector.note(Note.DURATIONS_READ_AS_MINUTES_AND_SECONDS)
        return self._seconds[text]

    def _time(self, fields: _Fields) -> int:
        cells = fields.all(Field.TIME) or [""]
        if epoch := next(filter(None, map(EPOCH.fullmatch, cells[:3])), None):
            return in_range(int(epoch[1]), epoch[0])
        if re.fullmatch(r"1[0-9]{17}", cells[0]):
            # Windows phones count tenths of a microsecond.
            return in_range(int(cells[0][:11]) - _SECONDS_FROM_1601, cells[0])
        clock = ""
        if is_day_only(cells[0]) and not (clock := next((c for c in cells if ":" in c), "")):
            self.collector.note(Note.TIMES_MISSING)
            clock = "12:00"
        try:
            return self._dates.time(cells[0], clock)
        except UsageError as error:
            error.details["column"] = fields.name(Field.TIME)
            raise

    def _party(self, fields: _Fields, direction: Direction | None) -> str:
        other = Field.SENDER if direction is Direction.IN else Field.RECIPIENT
        number, *group = re.split(
            f"{JOINT}|[;,] ?(?=[+0][0-9]{{8}})", fields.first(Field.NUMBER, other)
        )
        if group and direction is not Direction.IN:
            self.collector.note(Note.GROUP_MESSAGES_COUNT_ONCE)
        return self._number(number)

    def _parts(self, fields: _Fields, direction: Direction | None) -> int:
        if Field.BODY not in fields.names and direction is not Direction.IN:
            self.collector.note(Note.EACH_SMS_COUNTS_AS_ONE)
        parts = sms_parts(fields.entry.values.get(fields.name(Field.BODY), ""))
        return bounded(parts, str(parts), 1, COUNT_MAX)


def _kind(fields: _Fields, named: Kind | None) -> Kind:
    words = (word.lower() for word in fields.all(Field.REMARK, Field.TYPE))
    if kind := next(filter(None, map(_KINDS.get, words)), None):
        return kind
    has_box = any(folded(name).endswith("box") for name in fields.names.get(Field.TYPE, ()))
    if named is not Kind.CALL and fields.first(Field.MMS_TYPE):
        return Kind.MMS
    if named:
        return named
    if has_box and not fields.first(Field.BODY):
        return Kind.MMS
    if (
        fields.first(Field.DURATION, Field.MILLISECONDS).strip("0")
        or Field.BODY not in fields.names
    ):
        is_timed = Field.DURATION in fields.names or Field.MILLISECONDS in fields.names
        return Kind.CALL if is_timed or folded(fields.name(Field.NUMBER)) != "address" else Kind.SMS
    # In a log of both kinds, a call that nobody answered has an empty text.
    is_unanswered = fields.first(Field.DURATION) and not fields.first(Field.BODY)
    return Kind.CALL if is_unanswered else Kind.SMS


def _left_out(fields: _Fields, kind: Kind) -> Skip | None:
    """Why the entry never used the phone network, apart from what its type's code says."""
    component = fields.first(Field.COMPONENT).lower()
    if component and not re.search(r"telephony|^com\.android\.phone/", component):
        return Skip.APP_CALL
    words = fields.all(Field.TYPE, Field.REMARK)
    if kind is Kind.MMS:
        parties = " ".join(fields.all(Field.NUMBER, Field.SENDER, Field.RECIPIENT))
        if fields.first(Field.MMS_CLASS) == _RCS_CLASS or re.search(r"@(rcs|rbm)\.", parties):
            return Skip.RCS
        listed = next((word for word in words if re.fullmatch("1[2-5][0-9]", word)), "")
        if (fields.first(Field.MMS_TYPE) or listed) not in _MMS_TYPES:
            return Skip.NOTIFICATION
    for word in filterfalse(str.isdecimal, words):
        own = next((skip for key, skip in _LOG_WORDS.items() if key in folded(word)), None)
        if reason := own or terms.skip_reason(word):
            return Skip.APP_CALL if reason is Skip.APP_MESSAGE and kind is Kind.CALL else reason
    return None


def _stated_direction(fields: _Fields) -> Direction | None:
    """The direction where a word or a flag gives it, which is surer than any code."""
    for word in filterfalse(str.isdecimal, fields.all(Field.TYPE, Field.REMARK)):
        if found := terms.direction(word):
            return found
    for field in Field.IS_INCOMING, Field.IS_OUTGOING:
        if (flag := _FLAGS.get(fields.first(field).lower())) is not None:
            return Direction.IN if flag == (field is Field.IS_INCOMING) else Direction.OUT
    return None
