"""The ledger's tables. Times are Unix seconds and money is in 0.0001 €, both as 64-bit integers."""

from typing import Any

from sqlalchemy import BigInteger, Index, Integer, text
from sqlmodel import Field, SQLModel

# SQLite numbers rows by itself only for a key declared as INTEGER, which has 64 bits there.
RowId = BigInteger().with_variant(Integer, "sqlite")
# Written out, since SQLite uses a partial index only for a query with the very same condition.
IS_READING = text("kind = 'balance'")


def _given_id() -> Any:
    """A primary key that the database must not count up by itself."""
    return Field(primary_key=True, sa_type=BigInteger, sa_column_kwargs={"autoincrement": False})


class PersonTable(SQLModel, table=True):
    """A Telegram user, and what holds for all of their SIMs."""

    __tablename__ = "person"

    id: int = _given_id()
    # That of their Telegram client.
    language: str
    # JSON: chosen language, muted notices, area code, remembered networks, features' values.
    settings: str = "{}"
    last_sim_number: int = 1


class ChatTable(SQLModel, table=True):
    """Where the conversation with a person stands. Telegram gives a private chat its user's id."""

    __tablename__ = "chat"

    id: int = _given_id()
    # JSON: the question the bot is waiting on, and what its buttons stand for.
    dialog: str = "{}"
    # The number of the SIM that a message is about unless it names another.
    selected_sim: int = 1


class SimTable(SQLModel, table=True):
    """One of a person's SIMs, with the cached state of its account."""

    __tablename__ = "sim"

    id: int = _given_id()
    person_id: int = Field(sa_type=BigInteger, index=True)
    # Counted per person. Buttons carry it, which is why a removed SIM's is not used again soon.
    number: int = 1
    name: str = ""
    # JSON: the warning level, stated usage, features' values.
    settings: str = "{}"
    # JSON: the fold over all facts. It can be rebuilt from them.
    state: str | None = None
    # When a feature next wants to look at this SIM.
    wake_at: int | None = Field(default=None, sa_type=BigInteger)
    # The earlier of that and the account's next event. The sweep asks for nothing else.
    next_due: int | None = Field(default=None, sa_type=BigInteger, index=True)
    # Facts of later entries are invisible: an import being written, or one being removed.
    last_entry: int = 0
    has_hidden_facts: bool = False


class MessageTable(SQLModel, table=True):
    """A message that was handled: enough to tell whether an edit changed it, without its text."""

    __tablename__ = "message"
    __table_args__ = ({"sqlite_with_rowid": False},)

    chat_id: int = Field(primary_key=True, sa_type=BigInteger)
    message_id: int = Field(primary_key=True, sa_type=BigInteger)
    checksum: int = Field(sa_type=BigInteger)
    sim_number: int


class FactTable(SQLModel, table=True):
    """One usage record or account event. Facts replay in the order (time, entry, position)."""

    __tablename__ = "fact"
    __table_args__ = (
        Index("ix_fact_order", "sim_id", "time", "entry", "position"),
        Index(
            "ix_fact_reading",
            "sim_id",
            "time",
            sqlite_where=IS_READING,
            postgresql_where=IS_READING,
        ),
        {"sqlite_with_rowid": False},
    )

    sim_id: int = Field(primary_key=True, sa_type=BigInteger)
    # One message or import is one entry, which /undo removes whole.
    entry: int = Field(primary_key=True)
    position: int = Field(primary_key=True)
    # The message it came from, so that an edit finds it; 0 for a button or a file.
    message_id: int = Field(sa_type=BigInteger)
    imported: bool
    # The newest tariff version when it was entered.
    version: int
    # The entry whose figures stand in for this fact, such as a bill's for a phone's; else 0.
    replaced_by: int = 0
    # The rest is an engine.records.Record.
    time: int = Field(sa_type=BigInteger)
    kind: str
    number: str
    seconds: int
    kb: int = Field(sa_type=BigInteger)
    count: int
    country: str
    network: str
    item: str
    amount: int | None = Field(sa_type=BigInteger)
    charged: int | None = Field(sa_type=BigInteger)
    since: int | None = Field(sa_type=BigInteger)
    # Only where an import says so. What a stored reading settles is worked out on each replay.
    settled: bool
    fee_paid: bool = False


class CheckpointTable(SQLModel, table=True):
    """The state after every fact before `time`, so that a replay need not start at the first."""

    __tablename__ = "checkpoint"

    sim_id: int = Field(primary_key=True, sa_type=BigInteger)
    time: int = Field(primary_key=True, sa_type=BigInteger)
    state: str


class SentNoticeTable(SQLModel, table=True):
    """A cause that a SIM's owner has been told about."""

    __tablename__ = "sent_notice"

    sim_id: int = Field(primary_key=True, sa_type=BigInteger)
    cause: str = Field(primary_key=True)
    time: int = Field(sa_type=BigInteger)


class TariffVersionTable(SQLModel, table=True):
    """A set of tariff files and the time it took effect."""

    __tablename__ = "tariff_version"

    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    time: int = Field(sa_type=BigInteger)
    digest: str
    # JSON: file name to text.
    files: str


class MarkerTable(SQLModel, table=True):
    """A small value that all workers share, such as the last download error."""

    __tablename__ = "marker"

    key: str = Field(primary_key=True)
    value: str


_TABLES = SQLModel.metadata.tables
PERSONS, CHATS, SIMS, MESSAGES = (_TABLES[name] for name in ("person", "chat", "sim", "message"))
FACTS, CHECKPOINTS, NOTICES = (_TABLES[name] for name in ("fact", "checkpoint", "sent_notice"))
VERSIONS, MARKERS = _TABLES["tariff_version"], _TABLES["marker"]
