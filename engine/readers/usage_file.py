"""What a reader found in a file: its records, and what it left out, assumed or must ask."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

from engine.money import CENT
from engine.readers.errors import Question, UsageError
from engine.records import Record


class Format(StrEnum):
    """What wrote the file. An app is named only where the file proves it."""

    USAGE_CSV = auto()
    TABLE = auto()
    PDF_BILL = auto()
    PHONE_LOG = auto()
    SMS_BACKUP_RESTORE_CALLS = auto()
    SMS_BACKUP_RESTORE_SMS = auto()
    SMS_IE_CALLS = auto()
    SMS_IE_MESSAGES = auto()
    FRITZBOX = auto()
    IMAZING_CALLS = auto()
    IMAZING_MESSAGES = auto()
    CALLMETER3G = auto()


class _Code(StrEnum):
    """Its value is its name with hyphens. Callers of the public API see and print that text."""

    __repr__ = str.__repr__

    @staticmethod
    def _generate_next_value_(name: str, *_: object) -> str:
        return name.lower().replace("_", "-")


class Skip(_Code):
    """Why a row that was understood gives no record."""

    MISSED = auto()
    REJECTED = auto()
    BLOCKED = auto()
    VOICEMAIL = auto()
    UNANSWERED = auto()
    ANSWERED_ELSEWHERE = auto()
    IN_PROGRESS = auto()
    INTERNAL = auto()
    APP_CALL = auto()
    APP_MESSAGE = auto()
    IMESSAGE = auto()
    RCS = auto()
    DRAFT = auto()
    NOT_SENT = auto()
    NOTIFICATION = auto()
    OTHER_SIM = auto()
    TOTAL_ROW = auto()
    TEXT_ROW = auto()
    NOT_USAGE = auto()


class Note(_Code):
    """An assumption that can change a price, so the user is told of it."""

    DURATIONS_ROUNDED_TO_MINUTES = auto()
    DURATIONS_READ_AS_MINUTES_AND_SECONDS = auto()
    AMOUNTS_ARE_APP_ESTIMATES = auto()
    AMOUNTS_ARE_NET = auto()
    LEADING_ZEROS_RESTORED = auto()
    NUMBERS_MISSING = auto()
    TIMES_MISSING = auto()
    KINDS_INFERRED = auto()
    OLD_FRITZBOX_TYPES = auto()
    WIFI_CALLS_ASSUMED = auto()
    COUNTED_AS_OUTGOING = auto()
    PAGES_WITHOUT_TEXT_LEFT_OUT = auto()
    TYPE_2_READ_AS_OUTGOING = auto()
    ALL_COUNTS_AS_MADE_IN_GERMANY = auto()
    GROUP_MESSAGES_COUNT_ONCE = auto()
    EACH_SMS_COUNTS_AS_ONE = auto()


class Totals(NamedTuple):
    """The sum that a bill prints, and that of the rows that were understood, in 0.0001 €."""

    printed: int
    added: int

    @property
    def agree(self) -> bool:
        return abs(self.printed - self.added) < CENT


@dataclass
class UsageFile:
    format: Format
    records: list[Record] = field(default_factory=list)
    # The line of each record; in a workbook, its row.
    lines: list[int] = field(default_factory=list)
    skipped: dict[Skip, int] = field(default_factory=dict)
    # The first of `problem_count` rows that were not understood.
    problems: list[UsageError] = field(default_factory=list)
    problem_count: int = 0
    notes: list[Note] = field(default_factory=list)
    # The bill's own rounding in 0.0001 €; None without amounts.
    charged_step: int | None = None
    totals: Totals | None = None
    # The records are usable without these answers, and better with them.
    open_questions: list[Question] = field(default_factory=list)

    @property
    def is_bill(self) -> bool:
        """Whether it has amounts that the provider charged."""
        return bool(self.charged_step) and Note.AMOUNTS_ARE_APP_ESTIMATES not in self.notes
