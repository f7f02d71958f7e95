"""The account tables. Times are Unix seconds and money is in 0.0001 €, both as 64-bit integers."""

from sqlalchemy import BigInteger, Index, Integer
from sqlmodel import Field, SQLModel

# SQLite numbers rows by itself only for a key declared as INTEGER, which has 64 bits there.
RowId = BigInteger().with_variant(Integer, "sqlite")


class User(SQLModel, table=True):
    """A person, their settings and the cached state of their account."""

    __tablename__ = "account"

    id: int = Field(primary_key=True, sa_type=BigInteger, sa_column_kwargs={"autoincrement": False})
    language: str
    # JSON: threshold, muted notices, area code, remembered networks.
    settings: str = "{}"
    # JSON: the question the bot is waiting on, and what its buttons stand for.
    dialog: str = "{}"
    # JSON: the fold over all facts. It can be rebuilt from them.
    state: str | None = None
    next_due: int | None = Field(default=None, sa_type=BigInteger, index=True)
    # Facts of later entries are invisible: an import being written, or one being removed.
    last_entry: int = 0
    has_hidden_facts: bool = False


class Fact(SQLModel, table=True):
    """One usage record or account event. Facts replay in the order (time, entry, position)."""

    __table_args__ = (
        Index("ix_fact_order", "user_id", "time", "entry", "position"),
        {"sqlite_with_rowid": False},
    )

    user_id: int = Field(primary_key=True, sa_type=BigInteger)
    # One message or import is one entry, which /undo removes whole.
    entry: int = Field(primary_key=True)
    position: int = Field(primary_key=True)
    # The message it came from, so that an edit finds it; 0 for a button or a file.
    message_id: int = Field(sa_type=BigInteger)
    imported: bool
    # The newest tariff version when it was entered.
    version: int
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
    settled: bool


class Checkpoint(SQLModel, table=True):
    """The state after every fact before `time`, so that a replay need not start at the first."""

    user_id: int = Field(primary_key=True, sa_type=BigInteger)
    time: int = Field(primary_key=True, sa_type=BigInteger)
    state: str


class SentNotice(SQLModel, table=True):
    """A cause that the user has been told about."""

    __tablename__ = "sent_notice"

    user_id: int = Field(primary_key=True, sa_type=BigInteger)
    cause: str = Field(primary_key=True)
    time: int = Field(sa_type=BigInteger)


class TariffVersion(SQLModel, table=True):
    """A set of tariff files and the time it took effect."""

    __tablename__ = "tariff_version"

    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    time: int = Field(sa_type=BigInteger)
    digest: str
    # JSON: file name to text.
    files: str


class Marker(SQLModel, table=True):
    """A small value that all workers share, such as the last download error."""

    key: str = Field(primary_key=True)
    value: str


ACCOUNTS, FACTS, CHECKPOINTS, NOTICES, VERSIONS, MARKERS = (
    SQLModel.metadata.tables[name]
    for name in ("account", "fact", "checkpoint", "sent_notice", "tariff_version", "marker")
)
