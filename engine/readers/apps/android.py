"""Rows of Android's call log and message store, which both backup apps copy."""

import re
from collections.abc import Mapping

from engine.readers.cells.dates import in_range
from engine.readers.cells.figures import bounded
from engine.readers.cells.phones import dialled
from engine.readers.cells.sms_parts import sms_parts
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.usage_file import Note, Skip
from engine.records import COUNT_MAX, SECONDS_MAX, Record

Fields = Mapping[str, str]

_CALLS = {"1": "call_in", "2": "call", "100": "call_in", "101": "call"}
_NO_CALLS = {
    "3": Skip.MISSED,
    "4": Skip.VOICEMAIL,
    "5": Skip.REJECTED,
    "6": Skip.BLOCKED,
    "7": Skip.ANSWERED_ELSEWHERE,
}
_NO_MESSAGES = {"3": Skip.DRAFT, "4": Skip.NOT_SENT, "5": Skip.NOT_SENT, "6": Skip.NOT_SENT}
_RCS_CLASS = "135"
# The m_type of an MMS that was sent or fetched; the others are notices and receipts.
_MMS_TYPES = ("", "0", "128", "132")
# Times before this are in seconds, later ones in milliseconds.
_MILLISECONDS_MIN = 10**11


class AndroidRows:
    def __init__(self, collector: Collector) -> None:
        self._collector = collector

    def call(self, row: Fields) -> Record | Skip:
        component = _value(row, "subscription_component_name").lower()
        if component and not re.search(r"telephony|^com\.android\.phone/", component):
            return Skip.APP_CALL
        code = _value(row, "type")
        if code in _NO_CALLS:
            return _NO_CALLS[code]
        if code not in _CALLS:
            raise UsageError(
                Problem.UNKNOWN_KIND, column="type", value=code, expected="1–7, 100, 101"
            )
        text = _value(row, "duration")
        if not re.fullmatch(r"[0-9]{1,12}", text):
            raise UsageError(Problem.BAD_DURATION, column="duration", value=text)
        seconds = bounded(int(text), text, 0, SECONDS_MAX)
        if not seconds:
            return Skip.UNANSWERED if _CALLS[code] == "call" else Skip.MISSED
        if len(code) == 3:
            self._collector.note(Note.WIFI_CALLS_ASSUMED)
        self._use_sim(row, "subscription_id")
        return Record(_time(row), _CALLS[code], dialled(_value(row, "number")), seconds)

    def sms(self, row: Fields) -> Record | Skip:
        return self._message(row, "sms", "type", sms_parts(row.get("body", "")))

    def mms(self, row: Fields) -> Record | Skip:
        if _value(row, "ct_cls") == _RCS_CLASS or re.search(
            r"@(rcs|rbm)\.", _value(row, "address")
        ):
            return Skip.RCS
        if _value(row, "m_type") not in _MMS_TYPES:
            return Skip.NOTIFICATION
        return self._message(row, "mms", "msg_box", 1)

    def _message(self, row: Fields, kind: str, box: str, parts: int) -> Record | Skip:
        code = _value(row, box)
        if code in _NO_MESSAGES:
            return _NO_MESSAGES[code]
        if code not in ("1", "2"):
            raise UsageError(Problem.UNKNOWN_KIND, column=box, value=code, expected="1–6")
        self._use_sim(row, "sub_id")
        number = dialled(_value(row, "address").partition("~")[0])
        count = bounded(parts, str(parts), 1, COUNT_MAX)
        return Record(_time(row), kind if code == "2" else f"{kind}_in", number, count=count)

    def _use_sim(self, row: Fields, key: str) -> None:
        sim = _value(row, key)[:40]
        self._collector.sim = sim if sim != "-1" and sim.isprintable() else ""


def _value(row: Fields, key: str) -> str:
    value = row.get(key, "").strip()
    return "" if value == "null" else value


def _time(row: Fields) -> int:
    text = _value(row, "date")
    if not re.fullmatch(r"[0-9]{1,16}", text):
        raise UsageError(Problem.BAD_TIME, column="date", value=text)
    time = int(text)
    return in_range(time // 1000 if time >= _MILLISECONDS_MIN else time, text)
