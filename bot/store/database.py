"""Connections and transactions, alike on SQLite and PostgreSQL."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url

from bot.settings import SetupError
from bot.store import ahead, migrations, writes
from bot.store.file_lock import FileLock, create_private

WAIT_SECONDS = 5.0
_MIGRATION_LOCK = (0x74617269, 0)
_SCRUB = "tarifbot.scrub"
_SQLITE_OUTAGES = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_CORRUPT,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_LOCKED,
    sqlite3.SQLITE_NOMEM,
    sqlite3.SQLITE_NOTADB,
    sqlite3.SQLITE_PROTOCOL,
    sqlite3.SQLITE_READONLY,
}
_SQLITE_PRAGMAS = (
    # NORMAL could lose a commit in a power cut.
    "PRAGMA synchronous = FULL",
    "PRAGMA foreign_keys = ON",
    "PRAGMA secure_delete = ON",
    "PRAGMA temp_store = MEMORY",
    "PRAGMA journal_size_limit = 16777216",
)
# The server frees the locks of a worker whose machine has vanished within half a minute.
_POSTGRES_KEEPALIVE = (
    "SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"
)


class StorageError(SetupError):
    """The database is locked, full or out of reach. The same work may succeed later."""


def is_outage(error: BaseException) -> bool:
    """Tell a failure of the database from a fault in the statement or its data."""
    cause = error.orig if isinstance(error, exc.DBAPIError) else error
    if isinstance(cause, sqlite3.Error):
        return getattr(cause, "sqlite_errorcode", 0) & 0xFF in _SQLITE_OUTAGES
    if not isinstance(error, exc.DBAPIError):
        return isinstance(error, exc.TimeoutError | StorageError)
    state = getattr(cause, "sqlstate", None) or ""
    read_only, over_limit = state == "25006", state.startswith("54")
    operational = isinstance(error, exc.OperationalError) and not over_limit
    return operational or read_only or error.connection_invalidated


@contextmanager
def reporting_outages() -> Iterator[None]:
    try:
        yield
    except (exc.SQLAlchemyError, sqlite3.Error) as error:
        if not is_outage(error):
            raise
        # Later lines can quote the statement's values.
        cause = str(getattr(error, "orig", error)).partition("\n")[0]
        raise StorageError(f"The database is not available: {cause}") from error


@contextmanager
def savepoint(connection: Connection) -> Iterator[None]:
    """Undo the block's writes if it raises. `begin_nested` would compile its statements anew."""
    connection.exec_driver_sql("SAVEPOINT block")
    try:
        yield
        writes.send_waiting(connection)
    except Exception as error:
        # After an outage the whole transaction may be gone.
        if not is_outage(error):
            writes.drop_waiting(connection)
            connection.exec_driver_sql("ROLLBACK TO block")
            connection.exec_driver_sql("RELEASE block")
        raise
    connection.exec_driver_sql("RELEASE block")


def scrub_after_commit(connection: Connection) -> None:
    """Empty SQLite's write-ahead log after this transaction, since it keeps erased rows."""
    connection.info[_SCRUB] = True


def parse_url(text: str) -> URL:
    expected = "TARIFBOT_DATABASE_URL: expected sqlite:///FILE or postgresql://USER@HOST/NAME"
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        raise SetupError(expected) from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise SetupError(expected)
    return sqlite_url(Path(str(url.database)))


def sqlite_url(path: Path) -> URL:
    return URL.create("sqlite", database=str(path.expanduser().resolve()))


class Database:
    """An open database. It is created and migrated unless `migrate` is false."""

    def __init__(self, url: str | URL, *, migrate: bool = True) -> None:
        self.url = parse_url(url) if isinstance(url, str) else url
        # The SQLite file, or None on PostgreSQL.
        self.path = Path(str(self.url.database)) if self.url.drivername == "sqlite" else None
        self._turn = threading.Lock()
        self._file_lock: FileLock | None = None
        if self.path is None:
            self._readers = self._writers = _postgres_engine(self.url)
        else:
            _require_sqlite_version()
            _prepare_file(self.path, create=migrate)
            # A reader drops its cache after every write, so a large one would only take memory.
            reading = "PRAGMA query_only = ON", "PRAGMA cache_size = -256"
            self._readers = _sqlite_engine(self.url, *reading, size=12)
            self._writers = _sqlite_engine(self.url, "PRAGMA cache_size = -2048", size=1)
        if migrate:
            try:
                self._migrate()
            except BaseException:
                self.close()
                raise

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent snapshot, beside the writers."""
        with reporting_outages(), self._readers.connect() as connection:
            connection.exec_driver_sql(
                "BEGIN"
                if self.path
                else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"
            )
            yield connection
            # After a rollback, psycopg would discard its prepared statements.
            connection.commit()

    @contextmanager
    def glancing(self) -> Iterator[Connection]:
        """For queries that need no common snapshot, which saves PostgreSQL three round trips."""
        with (
            reporting_outages(),
            self._readers.connect() if self.path else self.session() as connection,
        ):
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One transaction: durable when the block ends, rolled back if it raises."""
        if self.path is None:
            with (
                reporting_outages(),
                self._writers.begin() as connection,
                writes.gathered(connection),
            ):
                yield connection
            return
        with self._sole_writer(self.path) as connection:
            # A deferred transaction would fail at once on its first write after another's commit.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
            connection.commit()
            if connection.info.get(_SCRUB):
                connection.info[_SCRUB] = not _empty_log(connection)

    def session(self) -> Connection:
        """A connection outside any transaction, to hold PostgreSQL's session locks."""
        return self._writers.connect().execution_options(isolation_level="AUTOCOMMIT")

    def close(self) -> None:
        self._readers.dispose()
        self._writers.dispose()
        if self._file_lock:
            self._file_lock.close()
            self._file_lock = None

    @contextmanager
    def _sole_writer(self, path: Path) -> Iterator[Connection]:
        with reporting_outages(), self._turn, ExitStack() as stack:
            # Older versions can corrupt the file if one process writes while another checkpoints.
            if sqlite3.sqlite_version_info < (3, 51, 3):
                if self._file_lock is None:
                    self._file_lock = FileLock(Path(f"{path}-write"), WAIT_SECONDS)
                stack.enter_context(self._file_lock.held())
            yield stack.enter_context(self._writers.connect())

    def _migrate(self) -> None:
        with self.reading() as connection:
            current = migrations.is_current(connection)
        if self.path:
            try:
                for suffix in ("", "-wal", "-shm"):
                    file = Path(f"{self.path}{suffix}")
                    if file.exists() and file.stat().st_mode & 0o077:
                        file.chmod(0o600)
            except OSError as error:
                raise SetupError(f"{self.path} cannot be made private: {error.strerror}") from None
            with self._sole_writer(self.path) as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        if current:
            return
        with self.writing() as connection:
            if self.path is None:
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock{_MIGRATION_LOCK}")
            migrations.upgrade(connection)


def _empty_log(connection: Connection) -> bool:
    """Fails without waiting while someone reads; the next commit then tries again."""
    connection.exec_driver_sql("PRAGMA busy_timeout = 0")
    try:
        return not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar()
    except exc.OperationalError:
        return False
    finally:
        connection.exec_driver_sql(f"PRAGMA busy_timeout = {int(WAIT_SECONDS * 1000)}")


def _require_sqlite_version() -> None:
    # Older versions lack RETURNING.
    if sqlite3.sqlite_version_info < (3, 35):
        found = ".".join(map(str, sqlite3.sqlite_version_info))
        raise SetupError(
            f"tarifbot needs SQLite 3.35 or later, and this Python has {found}. "
            "Use a newer Python, or PostgreSQL through TARIFBOT_DATABASE_URL."
        )


def _prepare_file(path: Path, *, create: bool) -> None:
    try:
        if create:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            create_private(path)
        if not path.is_file():
            raise SetupError(f"There is no database at {path}.")
        if create and not (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)):
            raise SetupError(f"The database {path} and its folder must be writable.")
    except OSError as error:
        raise SetupError(f"The database {path} cannot be opened: {error.strerror}") from None


def _sqlite_engine(url: URL, *pragmas: str, size: int) -> Engine:
    engine = create_engine(
        url,
        # The driver would begin transactions too late, so we do it.
        connect_args={"isolation_level": None, "timeout": WAIT_SECONDS, "check_same_thread": False},
        hide_parameters=True,
        pool_size=size,
        pool_use_lifo=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        for statement in (*_SQLITE_PRAGMAS, *pragmas):
            connection.execute(statement)

    return engine


def _postgres_engine(url: URL) -> Engine:
    defaults = {"connect_timeout": "10", "keepalives_idle": "15", "tcp_user_timeout": "30000"}
    try:
        engine = create_engine(
            url,
            connect_args={key: value for key, value in defaults.items() if key not in url.query},
            hide_parameters=True,
            pool_size=20,
            max_overflow=2,
            pool_use_lifo=True,
        )
    except ImportError:
        raise SetupError('PostgreSQL needs its driver: pip install "tarifbot[postgres]"') from None

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        connection.execute(_POSTGRES_KEEPALIVE)
        connection.commit()

    event.listen(engine, "before_cursor_execute", writes.send_waiting)
    event.listen(engine, "before_cursor_execute", ahead.notice)
    return engine
