"""The tables behind delivery. Times are Unix seconds."""

from sqlalchemy import BigInteger, Index, LargeBinary, Table
from sqlmodel import Field, SQLModel

from bot.store.tables import RowId

# A worker may still hold the id of an erased row, so SQLite must never hand one out again.
_FRESH_IDS = {"sqlite_autoincrement": True}


class InboxRow(SQLModel, table=True):
    """An update that is stored and not yet handled."""

    __tablename__ = "inbox"
    __table_args__ = (Index("ix_inbox_user", "user_id", "id"), _FRESH_IDS)

    id: int | None = Field(default=None, primary_key=True, sa_type=RowId)
    user_id: int = Field(sa_type=BigInteger)
    received: int = Field(sa_type=BigInteger)
    # How often it was taken up again after a restart.
    attempts: int
    # JSON, as Telegram sent it.
    payload: str


class SeenUpdate(SQLModel, table=True):
    """The digest of a stored update, by which a redelivery is recognised."""

    __tablename__ = "seen_update"
    __table_args__ = ({"sqlite_with_rowid": False},)

    digest: bytes = Field(primary_key=True, sa_type=LargeBinary)
    time: int = Field(sa_type=BigInteger, index=True)


class OutboxRow(SQLModel, table=True):
    """A Bot API call that Telegram has not yet accepted."""

    __tablename__ = "outbox"
    __table_args__ = (
        Index("ix_outbox_chat", "chat_id", "id"),
        Index("ix_outbox_turn", "bulk", "id", "chat_id"),
        _FRESH_IDS,
    )

    id: int | None = Field(default=None, primary_key=True, sa_type=RowId)
    chat_id: int = Field(sa_type=BigInteger)
    bulk: bool
    method: str
    # JSON, without the chat id.
    payload: str
    file_name: str | None = None
    file: bytes | None = Field(default=None, sa_type=LargeBinary)


class SuspendedChat(SQLModel, table=True):
    """A user who has blocked the bot."""

    __tablename__ = "suspended_chat"

    chat_id: int = Field(
        primary_key=True, sa_type=BigInteger, sa_column_kwargs={"autoincrement": False}
    )


class Heartbeat(SQLModel, table=True):
    """What a running worker last said about itself."""

    worker: str = Field(primary_key=True)
    time: int = Field(sa_type=BigInteger)
    problem: str | None = None


METADATA = SQLModel.metadata
INBOX: Table = METADATA.tables["inbox"]
SEEN: Table = METADATA.tables["seen_update"]
OUTBOX: Table = METADATA.tables["outbox"]
SUSPENDED: Table = METADATA.tables["suspended_chat"]
HEARTBEAT: Table = METADATA.tables["heartbeat"]
