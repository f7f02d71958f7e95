"""Gathers what a reader finds, and applies the answers that every format shares."""

import re
from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from engine.readers.limits import PROBLEMS_KEPT, RECORDS_MAX
from engine.readers.reading import (
    ALL,
    NONE,
    UNKNOWN_COUNTRY,
    Choices,
    Question,
    UsageError,
    UsageFile,
)
from engine.records import TIMED_KINDS, Record

Row = TypeVar("Row")

_SIMS_OFFERED = 12
# A cell that slipped into the wrong column of these could be a name or a message.
_PRIVATE = ("sms_", "imazing_", "fritzbox")


class Collector:
    def __init__(self, format: str, choices: Choices) -> None:
        self.reading = UsageFile(format)
        self.choices = choices
        self.sims: list[str] = []
        # The SIM card of the row being read.
        self.sim = ""
        self._rows = 0

    def take(self, line: int, read: Callable[[Row], Record | str], row: Row) -> None:
        """`read` gives a record or the reason to skip the row, or raises its problem."""
        self._rows += 1
        if self._rows > RECORDS_MAX:
            raise UsageError("too-many-records")
        self.sim = ""
        try:
            found = read(row)
        except UsageError as error:
            self.problem(line, error)
            return
        if isinstance(found, str):
            self.skip(found)
            return
        if not found.number and found.kind in ("call", "video", "sms", "mms"):
            self.note("numbers-missing")
        self.reading.records.append(found)
        self.reading.lines.append(line)
        self.sims.append(self.sim)

    def skip(self, reason: str, count: int = 1) -> None:
        if count:
            self.reading.skipped[reason] = self.reading.skipped.get(reason, 0) + count

    def note(self, code: str) -> None:
        if code not in self.reading.notes:
            self.reading.notes.append(code)

    def problem(self, line: int, error: UsageError) -> None:
        """A Question is about the whole file, so it ends the reading."""
        error.line = line
        if isinstance(error, Question):
            raise error
        self.reading.problem_count += 1
        if len(self.reading.problems) < PROBLEMS_KEPT:
            details = dict(error.details)
            if "value" in details and self.reading.format.startswith(_PRIVATE):
                details["value"] = re.sub(r"[^0-9 .,:/+-]+", "…", details["value"])
            # A fresh error holds no traceback, and so none of the file.
            self.reading.problems.append(UsageError(error.code, line, **details))

    def finish(self, *, fixed_line: bool = False) -> UsageFile:
        self._choose_sim()
        # On a mobile, up to six digits are a short code; on a fixed line, a neighbour.
        self._add_area_code(r"[2-9][0-9x]{2,10}" if fixed_line else r"[2-9][0-9x]{6,7}")
        self._place_roaming()
        return self.reading

    def _choose_sim(self) -> None:
        reading, chosen = self.reading, self.choices.sim
        used = Counter(filter(None, self.sims))
        if chosen == ALL or not used:
            return
        offered = [*sorted(sim for sim, _ in used.most_common(_SIMS_OFFERED)), ALL]
        if not chosen:
            if len(used) > 1:
                counts = {f"count:{sim}": used[sim] for sim in offered[:-1]}
                reading.open_questions.append(Question("sim", offered, None, **counts))
            return
        if chosen not in used:
            raise UsageError("bad-choice", key="sim", value=chosen, expected=", ".join(offered))
        # A row that names no SIM card may belong to the chosen one.
        kept = [index for index, sim in enumerate(self.sims) if sim in ("", chosen)]
        self.skip("other-sim", len(self.sims) - len(kept))
        reading.records = [reading.records[index] for index in kept]
        reading.lines = [reading.lines[index] for index in kept]

    def _add_area_code(self, pattern: str) -> None:
        records, code = self.reading.records, self.choices.area_code
        local = set(filter(re.compile(pattern).fullmatch, {record.number for record in records}))
        if not local or code == NONE:
            return
        found = [i for i, r in enumerate(records) if r.number in local and r.kind in TIMED_KINDS]
        if code:
            for index in found:
                records[index] = records[index]._replace(number=code + records[index].number)
        elif found:
            self._ask("area_code", found, value=records[found[0]].number)

    def _place_roaming(self) -> None:
        records, country = self.reading.records, self.choices.roaming_country
        found = [index for index, r in enumerate(records) if r.country == UNKNOWN_COUNTRY]
        if country:
            for index in found:
                records[index] = records[index]._replace(country=country)
        elif found:
            self._ask("roaming_country", found)

    def _ask(self, key: str, found: list[int], **details: str) -> None:
        line = self.reading.lines[found[0]]
        self.reading.open_questions.append(Question(key, (), line, count=len(found), **details))
