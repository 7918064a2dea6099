"""The connection to SQLite or PostgreSQL, its transactions and its migrations."""

import json
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, make_url, select
from sqlalchemy.orm import Session

from app import MIGRATIONS
from app.store.records import DatabaseUnavailableError, Records
from app.store.tables import JsonText

_BUSY_SECONDS = 30
_CONNECT_SECONDS = 3
_MIGRATION_LOCK = 0x636C61796D
# Without these, a network that drops packets holds a request for a quarter of an hour.
_POSTGRESQL_DEFAULTS: dict[str, Any] = {
    "connect_timeout": _CONNECT_SECONDS,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "tcp_user_timeout": 10_000,
    "application_name": "claymound",
}
# Alembic keeps the migration under way in a module of its own.
_migrating = threading.Lock()


def open_engine(url: URL) -> Engine:
    """Return an engine for SQLite or PostgreSQL, set up to commit durably and to notice a lost connection."""
    # Parameters are users' data, so they stay out of errors and logs.
    common: dict[str, Any] = {"hide_parameters": True, "pool_size": 5, "max_overflow": 10, "pool_timeout": 10}
    common["json_serializer"] = lambda value: value.text if isinstance(value, JsonText) else json.dumps(value)
    if url.get_backend_name() == "postgresql":
        defaults = {name: value for name, value in _POSTGRESQL_DEFAULTS.items() if name not in url.query}
        # PgBouncer gives each transaction any of its connections, which may lack a statement prepared on another.
        defaults["prepare_threshold"] = None
        return create_engine(url, connect_args=defaults, pool_pre_ping=True, **common)
    engine = create_engine(url, connect_args={"timeout": _BUSY_SECONDS}, **common)
    event.listen(engine, "connect", _prepare_sqlite)
    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            break
        except sqlite3.OperationalError as error:
            # SQLite does not wait here when two processes meet a new file together.
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
    # FULL puts a commit on the disk before it is acknowledged.
    connection.executescript("PRAGMA synchronous=FULL; PRAGMA foreign_keys=ON; PRAGMA journal_size_limit=67108864")


class Database:
    """Connects and migrates on first use, and again after a failure. Raises `DatabaseUnavailableError` meanwhile."""

    def __init__(self, url: str) -> None:
        self.url = make_url(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = open_engine(self.url)
        self._migrated = False
        self._file: os.stat_result | None = None
        self._next_attempt = 0.0
        self._failure = ""
        # SQLite's own waiting is by polling, which starves some of many writers.
        self._writer = threading.Lock() if self.is_sqlite else nullcontext()

    @contextmanager
    def reading(self, team: str) -> Iterator[Records]:
        with self.transaction(write=False) as session:
            yield Records(session, team)

    @contextmanager
    def writing(self, team: str) -> Iterator[Records]:
        with self.transaction(write=True) as session:
            yield Records(session, team)

    @contextmanager
    def transaction(self, write: bool) -> Iterator[Session]:
        """Across all teams. A reader sees one moment throughout; a writer commits on leaving."""
        try:
            with self._writer if write else nullcontext(), self._connect() as connection:
                self._begin(connection, write)
                with Session(connection) as session:
                    yield session
                    session.flush()
                connection.commit()
        except (exc.OperationalError, exc.InterfaceError, exc.TimeoutError) as error:
            raise DatabaseUnavailableError(f"The database failed: {_describe_error(error)}") from error

    def check(self) -> None:
        with self.transaction(write=False) as session:
            session.execute(select(1))

    def close(self) -> None:
        self.engine.dispose()

    def _begin(self, connection: Connection, write: bool) -> None:
        if self.is_sqlite:
            connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
        else:
            connection.execution_options(isolation_level="READ COMMITTED" if write else "REPEATABLE READ").begin()

    def _connect(self) -> Connection:
        """While the database is down, one caller at a time tries it and the rest fail at once."""
        if self._failure:
            if time.monotonic() < self._next_attempt:
                raise DatabaseUnavailableError(self._failure)
            self._next_attempt = time.monotonic() + _CONNECT_SECONDS
        try:
            self._migrate_once()
            self._check_file()
            connection = self.engine.connect()
        except (exc.DBAPIError, OSError) as error:
            self._next_attempt = time.monotonic() + 0.2
            self._failure = f"The database cannot be opened: {_describe_error(error)}"
            raise DatabaseUnavailableError(self._failure) from error
        self._failure = ""
        return connection

    def _check_file(self) -> None:
        """SQLite would go on committing to a file that has been removed or replaced, and all of that would be lost."""
        if self._file and not os.path.samestat(self._file, Path(str(self.url.database)).stat()):
            raise OSError("its file was replaced. Start Claymound again.")

    def _migrate_once(self) -> None:
        if self._migrated:
            return
        if self.is_sqlite:
            Path(str(self.url.database)).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with self.engine.connect() as connection, _migrating:
            if not self._migrated:
                self._migrate(connection)
                self._file = Path(str(self.url.database)).stat() if self.is_sqlite else None
                self._migrated = True

    def _migrate(self, connection: Connection) -> None:
        """One transaction under one lock: replicas may start together, and a killed migration leaves nothing."""
        from alembic import command, config, util

        settings = config.Config(attributes={"connection": connection})
        settings.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        if self.is_sqlite:
            # SQLite alters a table by copying it and dropping the old one, which must not cascade.
            connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
        try:
            command.upgrade(settings, "head")
            connection.commit()
        except util.CommandError as error:
            raise DatabaseUnavailableError(f"a later release of Claymound wrote it. Upgrade. ({error})") from error
        finally:
            connection.invalidate()


def _describe_error(error: Exception) -> str:
    return " ".join(str(getattr(error, "orig", error)).split())
