"""The connection to SQLite or PostgreSQL, and transactions that behave the same on both."""

import logging
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import sqlalchemy as sql
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from . import schema
from .errors import StoreError, refuse_newer

_WRITE_LOCK = int.from_bytes(b"wearline")
_SQLITE_WAIT_SECONDS = 60
_ERASE_WAIT_SECONDS = 5
_MOST_BYTES_REBUILT = 2**30  # other writers wait meanwhile
_ERASED = "wearline_erased"

URL_FORM = (
    "must look like postgresql://user:password@host/database or sqlite:////folder/wearline.db."
)

_log = logging.getLogger(__name__)


class Database:
    """Opens the database at a URL, or the SQLite file at a path, and sets it up if new or old.

    Writers take turns, so a transaction can check and then write without a race. Readers never
    wait, and see one moment's state throughout.
    """

    def __init__(
        self, place: str | Path, now: Callable[[], datetime] = lambda: datetime.now(UTC)
    ) -> None:
        self.now = now
        self._engine = _sqlite_engine(place) if isinstance(place, Path) else _engine(place)
        self._sqlite = self._engine.dialect.name == "sqlite"
        self._log_holds_erased = self._sqlite  # a process may have died before emptying it
        try:
            self._set_up()
        except StoreError:
            self.close()
            raise

    @contextmanager
    def reading(self) -> Iterator[sql.Connection]:
        first = "BEGIN" if self._sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
        with self._transaction(first) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sql.Connection]:
        lock = f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})"
        with self._transaction("BEGIN IMMEDIATE" if self._sqlite else lock) as connection:
            yield connection

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _transaction(self, first_statement: str) -> Iterator[sql.Connection]:
        try:
            with self._engine.begin() as connection:
                connection.exec_driver_sql(first_statement)
                if not self._sqlite:  # pg_dump empties it, and a pooler passes that connection on
                    connection.exec_driver_sql("SET LOCAL search_path TO DEFAULT")
                yield connection
                erased = connection.info.pop(_ERASED, False) and self._sqlite
            if erased:
                self._rebuild()
            if erased or self._log_holds_erased:
                self._empty_log(_ERASE_WAIT_SECONDS if erased else 0)
        except SQLAlchemyError as error:
            # The driver's words name hosts and users, so they go to the log and not the screen.
            _log.error("Database error: %s", getattr(error, "orig", error))
            raise StoreError(
                "The database cannot be used. Check that it is running, that its disk has room "
                "and that WEARLINE_DATABASE_URL is right. The server's log has the reason."
            ) from error

    def _rebuild(self) -> None:
        """`secure_delete` misses the scraps that SQLite leaves when it moves rows between pages."""
        try:
            with self._engine.connect() as connection:
                run = connection.exec_driver_sql
                pages = run("PRAGMA page_count").one()[0] - run("PRAGMA freelist_count").one()[0]
                if pages * run("PRAGMA page_size").one()[0] <= _MOST_BYTES_REBUILT:
                    run("VACUUM")
        except SQLAlchemyError as error:  # the transaction itself has been committed
            _log.error("The database was not rebuilt: %s", getattr(error, "orig", error))

    def _empty_log(self, wait_seconds: float) -> None:
        """SQLite's write-ahead log keeps old pages. While a long reader, such as a backup, still
        needs them, every later transaction tries again."""
        self._log_holds_erased = False
        try:
            with self._engine.connect() as connection:
                run = connection.exec_driver_sql
                run(f"PRAGMA busy_timeout = {wait_seconds * 1000}")
                try:
                    is_busy = run("PRAGMA wal_checkpoint(TRUNCATE)").one()[0]
                finally:
                    run(f"PRAGMA busy_timeout = {_SQLITE_WAIT_SECONDS * 1000}")
        except SQLAlchemyError as error:
            _log.error("The write-ahead log was not emptied: %s", getattr(error, "orig", error))
            is_busy = True
        if is_busy:
            self._log_holds_erased = True

    def _set_up(self) -> None:
        with self.reading() as connection:
            version = _stored_version(connection)
        if (version or 0) < schema.VERSION:
            with self.writing() as connection:
                version = _stored_version(connection)  # another replica may have come first
                if (version or 0) < schema.VERSION:
                    # Version 2 only adds a table, so one step serves an old database and a new one.
                    version = schema.VERSION
                    schema.metadata.create_all(connection)
                    connection.execute(schema.format_version.delete())
                    connection.execute(schema.format_version.insert().values(version=version))
        refuse_newer("The database", version or 0, schema.VERSION)


def erase(connection: sql.Connection, statement: sql.Delete | sql.Update) -> None:
    """Run a statement that removes users' data, of which SQLite's files must keep no copy."""
    if connection.execute(statement).rowcount:
        connection.info[_ERASED] = True


def plain_line(text: str) -> str:
    """A name or title as both databases can hold it: PostgreSQL refuses the NUL character."""
    return " ".join(text.replace("\0", " ").split())


def _stored_version(connection: sql.Connection) -> int | None:
    if not sql.inspect(connection).has_table(schema.format_version.name):
        return None
    return connection.scalar(sql.select(schema.format_version.c.version))


def parse_url(address: str) -> sql.URL | None:
    """None unless it names an SQLite file or a PostgreSQL."""
    try:
        url = sql.make_url(address)
    except (ArgumentError, ValueError):
        return None
    is_file = url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:")
    return url if is_file or url.get_backend_name() in ("postgres", "postgresql") else None


def _engine(address: str) -> sql.Engine:
    url = parse_url(address)
    if url is None:
        raise StoreError(f"WEARLINE_DATABASE_URL {URL_FORM}")
    if url.get_backend_name() == "sqlite":
        return _sqlite_engine(Path(str(url.database)).expanduser())
    return _postgres_engine(url)


def _sqlite_engine(path: Path) -> sql.Engine:
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not path.exists():
            path.touch(mode=0o600)
    except OSError as error:
        raise StoreError(
            f"The database file cannot be made ({error.strerror}). Set WEARLINE_DATA_DIR to "
            "a folder that the server may write to."
        ) from error
    engine = sql.create_engine(
        sql.URL.create("sqlite", database=str(path)),
        # The driver would begin a transaction only at the first write; `Database` begins its own.
        connect_args={"timeout": _SQLITE_WAIT_SECONDS, "isolation_level": None},
        hide_parameters=True,
    )
    sql.event.listen(engine, "connect", _prepare_sqlite)
    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA secure_delete = ON")  # some builds of SQLite leave it off
    connection.execute("PRAGMA journal_size_limit = 16000000")
    try:
        connection.execute("PRAGMA journal_mode = WAL")
    except sqlite3.OperationalError as error:
        # The mode belongs to the file, and SQLite does not wait while another opener sets it.
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise


def _postgres_engine(url: sql.URL) -> sql.Engine:
    url = url.set(drivername="postgresql+psycopg", query={"connect_timeout": "10", **url.query})
    try:
        # A pooler in transaction mode would carry prepared statements from one client to another.
        return sql.create_engine(
            url, connect_args={"prepare_threshold": None}, pool_pre_ping=True, hide_parameters=True
        )
    except ImportError as error:
        raise StoreError('PostgreSQL needs its driver: pip install "psycopg[binary]".') from error
