"""Gathers what a reader finds, and applies the answers that every format shares."""

import re
from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from engine.readers.cells.terms import Direction, directed
from engine.readers.choices import ALL, MIXED, NONE, OPTIONS, UNKNOWN_COUNTRY, Choices
from engine.readers.errors import Problem, Question, UsageError
from engine.readers.limits import PROBLEMS_KEPT, RECORDS_MAX
from engine.readers.usage_file import Format, Note, Skip, UsageFile
from engine.records import TIMED_KINDS, Kind, Record

Row = TypeVar("Row")

_SIMS_OFFERED = 12
# A cell that slipped into the wrong column of these could be a name or a message.
_PRIVATE = ("sms_", "phone_", "imazing_", "fritzbox")


class Collector:
    """Takes a file's rows one by one; `finish` gives the result."""

    def __init__(self, format: Format, choices: Choices) -> None:
        self.result = UsageFile(format)
        self.choices = choices
        # The cells of the rows that give a sum.
        self.total_rows: list[list[str]] = []
        self.sims: list[str] = []
        # The SIM card of the row being read.
        self.sim = ""
        # Whether the row being read does not tell who called whom.
        self.lacks_direction = False
        self._undirected: list[int] = []
        self._rows = 0

    def take(self, line: int, read: Callable[[Row], Record | Skip], row: Row) -> None:
        """`read` gives a record or the reason to skip the row, or raises its problem."""
        self._rows += 1
        if self._rows > RECORDS_MAX:
            raise UsageError(Problem.TOO_MANY_RECORDS)
        self.sim, self.lacks_direction = "", False
        try:
            found = read(row)
        except UsageError as error:
            self.problem(line, error)
            return
        if isinstance(found, Skip):
            self.skip(found)
            return
        if not found.number and found.kind in (Kind.CALL, Kind.VIDEO, Kind.SMS, Kind.MMS):
            self.note(Note.NUMBERS_MISSING)
        if self.lacks_direction:
            self._undirected.append(len(self.result.records))
        self.result.records.append(found)
        self.result.lines.append(line)
        self.sims.append(self.sim)

    def skip(self, reason: Skip, count: int = 1) -> None:
        if count:
            self.result.skipped[reason] = self.result.skipped.get(reason, 0) + count

    def note(self, note: Note) -> None:
        if note not in self.result.notes:
            self.result.notes.append(note)

    def problem(self, line: int, error: UsageError) -> None:
        """A Question is about the whole file, so it stops the reader."""
        error.line = line
        if isinstance(error, Question):
            raise error
        self.result.problem_count += 1
        if len(self.result.problems) < PROBLEMS_KEPT:
            details = dict(error.details)
            if "value" in details and self.result.format.startswith(_PRIVATE):
                details["value"] = re.sub(r"[^0-9 .,:/+-]+", "…", details["value"])
            # A fresh error holds no traceback, and so none of the file.
            self.result.problems.append(UsageError(error.problem, line, **details))

    def finish(self, *, fixed_line: bool = False, needs_direction: bool = False) -> UsageFile:
        """`needs_direction` is for a log that surely holds both directions: no guess will do."""
        self._direct(needs_direction)
        self._choose_sim()
        # On a mobile, up to six digits are a short code; on a fixed line, a neighbour.
        self._add_area_code(r"[2-9][0-9x]{2,10}" if fixed_line else r"[2-9][0-9x]{6,7}")
        self._place_roaming()
        return self.result

    def _direct(self, is_needed: bool) -> None:
        records, chosen = self.result.records, self.choices.direction
        if not self._undirected:
            return
        if chosen == MIXED:
            raise UsageError(Problem.NO_DIRECTION)
        if chosen:
            for index in self._undirected:
                kind = directed(records[index].kind, Direction(chosen))
                records[index] = records[index]._replace(kind=kind)
            return
        question = Question("direction", OPTIONS["direction"], None, count=len(self._undirected))
        if is_needed:
            raise question
        self.result.open_questions.append(question)
        self.note(Note.COUNTED_AS_OUTGOING)

    def _choose_sim(self) -> None:
        result, chosen = self.result, self.choices.sim
        used = Counter(filter(None, self.sims))
        if chosen == ALL or not used:
            return
        offered = [*sorted(sim for sim, _ in used.most_common(_SIMS_OFFERED)), ALL]
        if not chosen:
            if len(used) > 1:
                counts = {f"count:{sim}": used[sim] for sim in offered[:-1]}
                result.open_questions.append(Question("sim", offered, None, **counts))
            return
        if chosen not in used:
            raise UsageError(
                Problem.BAD_CHOICE, key="sim", value=chosen, expected=", ".join(offered)
            )
        # A row that names no SIM card may belong to the chosen one.
        kept = [index for index, sim in enumerate(self.sims) if sim in ("", chosen)]
        self.skip(Skip.OTHER_SIM, len(self.sims) - len(kept))
        result.records = [result.records[index] for index in kept]
        result.lines = [result.lines[index] for index in kept]

    def _add_area_code(self, pattern: str) -> None:
        records, code = self.result.records, self.choices.area_code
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
        records, country = self.result.records, self.choices.roaming_country
        found = [index for index, r in enumerate(records) if r.country == UNKNOWN_COUNTRY]
        if country:
            for index in found:
                records[index] = records[index]._replace(country=country)
        elif found:
            self._ask("roaming_country", found)

    def _ask(self, key: str, found: list[int], **details: str) -> None:
        line = self.result.lines[found[0]]
        self.result.open_questions.append(Question(key, (), line, count=len(found), **details))
