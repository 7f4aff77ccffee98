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

_log = logging.getLogger(__name__)


class Database:
    """Opens the database at a URL, or the SQLite file at a path, and sets it up if new.

    Writers take turns, so a transaction can check and then write without a race. Readers never
    wait, and see one moment's state throughout.
    """

    def __init__(
        self, place: str | Path, now: Callable[[], datetime] = lambda: datetime.now(UTC)
    ) -> None:
        self.now = now
        self._engine = _sqlite_engine(place) if isinstance(place, Path) else _engine(place)
        self._sqlite = self._engine.dialect.name == "sqlite"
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
                yield connection
        except SQLAlchemyError as error:
            # The driver's words name hosts and users, so they go to the log and not the screen.
            _log.error("Database error: %s", getattr(error, "orig", error))
            raise StoreError(
                "The database cannot be used. Check that it is running, that its disk has room "
                "and that WEARLINE_DATABASE_URL is right. The server's log has the reason."
            ) from error

    def _set_up(self) -> None:
        with self.reading() as connection:
            version = _stored_version(connection)
        if version is None:
            with self.writing() as connection:
                version = _stored_version(connection)  # another replica may have come first
                if version is None:
                    version = schema.VERSION
                    schema.metadata.create_all(connection)
                    connection.execute(schema.format_version.insert().values(version=version))
        refuse_newer("The database", version, schema.VERSION)


def plain_line(text: str) -> str:
    """A name or title as both databases can hold it: PostgreSQL refuses the NUL character."""
    return " ".join(text.replace("\0", " ").split())


def _stored_version(connection: sql.Connection) -> int | None:
    if not sql.inspect(connection).has_table(schema.format_version.name):
        return None
    return connection.scalar(sql.select(schema.format_version.c.version))


def _engine(address: str) -> sql.Engine:
    try:
        url = sql.make_url(address)
    except (ArgumentError, ValueError):
        url = sql.URL.create("unknown")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return _sqlite_engine(Path(str(url.database)).expanduser())
    if url.get_backend_name() in ("postgres", "postgresql"):
        return _postgres_engine(url)
    raise StoreError(
        "WEARLINE_DATABASE_URL must look like postgresql://user:password@host/database "
        "or sqlite:////folder/wearline.db."
    )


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
        return sql.create_engine(url, pool_pre_ping=True, hide_parameters=True)
    except ImportError as error:
        raise StoreError('PostgreSQL needs its driver: pip install "psycopg[binary]".') from error
