"""The tables. A change here needs a migration, and a test holds the two equal. To make one:

1. Point CLAYMOUND_DATABASE_URL at a scratch database that is up to date, and edit this file.
2. Run `alembic -c migrations/alembic.ini revision --autogenerate -m "What it does."`.
3. Run `python -m tests.store.release`, which keeps a database that every later release must open.

The storage tests also run on PostgreSQL, in schemas of their own, when CLAYMOUND_TEST_POSTGRES_URL is set.
"""

import secrets
import threading
import time
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    MetaData,
    Text,
    TypeDecorator,
    UniqueConstraint,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

JsonObject = dict[str, Any]


@dataclass(frozen=True)
class JsonText:
    """JSON that goes into a column as it is. Parsing a large answer would hold up the whole service."""

    text: str


_last_tick = 0
_ticking = threading.Lock()


def new_id() -> str:
    """Return 32 hex digits that sort by age. A counter would tell one team how much the others store."""
    global _last_tick
    with _ticking:
        _last_tick = max(time.time_ns() // 1000, _last_tick + 1)
        return f"{_last_tick:014x}{secrets.token_hex(9)}"


def now() -> datetime:
    """Return the time in UTC."""
    return datetime.now(UTC)


class Moment(TypeDecorator[datetime]):
    """UTC on both databases: SQLite keeps no zone."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class StoredRow(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar = {
        str: Text,
        float: Double,
        datetime: Moment,
        JsonObject: JSON,
        list[JsonObject]: JSON,
        list[str]: JSON,
    }


class Owned(StoredRow):
    """A record of one team's. `Records` is the way to it."""

    __abstract__ = True
    noun: ClassVar[str]

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id, sort_order=-3)
    team: Mapped[str] = mapped_column(sort_order=-2)
    created_at: Mapped[datetime] = mapped_column(default=now, sort_order=-1)


class Revised:
    revision: Mapped[int] = mapped_column(default=1)
    updated_at: Mapped[datetime] = mapped_column(default=now)


class ProjectRow(Owned, Revised):
    __tablename__ = "projects"
    __table_args__ = (Index(None, "team", "id"),)
    noun = "project"

    name: Mapped[str]
    number: Mapped[str | None]
    client: Mapped[str | None]
    address: Mapped[str | None]
    engineer: Mapped[str | None]
    notes: Mapped[str | None]
    inputs: Mapped[JsonObject] = mapped_column(deferred=True)


class InProject(Owned):
    __abstract__ = True

    project_id: Mapped[str] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"), index=True)


class FileRow(InProject):
    __tablename__ = "files"
    noun = "file"

    name: Mapped[str]
    size: Mapped[int]
    sha256: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)


class BoringRow(InProject, Revised):
    __tablename__ = "borings"
    noun = "boring"

    name: Mapped[str]
    units: Mapped[str]
    notes: Mapped[str | None]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    file_id: Mapped[str | None]
    layers: Mapped[list[JsonObject]] = mapped_column(deferred=True, deferred_group="profile")
    samples: Mapped[list[JsonObject]] = mapped_column(deferred=True, deferred_group="profile")


class RunRow(InProject):
    __tablename__ = "runs"
    noun = "run"

    name: Mapped[str | None]
    kind: Mapped[str]
    versions: Mapped[JsonObject]
    rerun_of: Mapped[str | None]
    imported_at: Mapped[datetime | None]
    request: Mapped[JsonObject] = mapped_column(deferred=True, deferred_group="record")
    library: Mapped[list[JsonObject]] = mapped_column(deferred=True, deferred_group="record")
    answer: Mapped[JsonObject] = mapped_column(deferred=True, deferred_group="record")


class LibraryRow(Owned):
    """One version of a chart or region. A deleted one stays, so that its number is never given to another."""

    __tablename__ = "library"
    __table_args__ = (UniqueConstraint("team", "kind", "name", "version"),)
    noun = "chart or region"

    kind: Mapped[str]
    name: Mapped[str]
    version: Mapped[int]
    deleted_at: Mapped[datetime | None]
    # A chart's own kind, kept apart so that a list need not load its content.
    chart_kind: Mapped[str | None]
    warnings: Mapped[list[JsonObject]]
    content: Mapped[JsonObject] = mapped_column(deferred=True)


class BatchRow(Owned):
    __tablename__ = "batches"
    __table_args__ = (Index(None, "team", "id"),)
    noun = "batch"

    name: Mapped[str | None]
    explain: Mapped[bool]
    total: Mapped[int]
    warnings: Mapped[list[JsonObject]]
    finished_at: Mapped[datetime | None] = mapped_column(index=True)
    defaults: Mapped[JsonObject] = mapped_column(deferred=True)
    # The team's charts and regions when the batch was sent, so that every item reads the same versions.
    library_ids: Mapped[list[str]] = mapped_column(deferred=True)
    # Only a subdivision can belong to a project.
    project_id: Mapped[str | None] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"), index=True)


class ItemRow(StoredRow):
    __tablename__ = "batch_items"
    __table_args__ = (Index(None, "batch_id", "status", "chunk"),)

    batch_id: Mapped[str] = mapped_column(ForeignKey("batches.id", ondelete="CASCADE"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    chunk: Mapped[int]
    status: Mapped[str]
    attempts: Mapped[int] = mapped_column(default=0)
    name: Mapped[str | None]
    kind: Mapped[str]
    errors: Mapped[list[JsonObject]]
    # JSON as text: a large batch is held and sent on without being parsed.
    request: Mapped[str]
    answer: Mapped[str | None]


class WorkerRow(StoredRow):
    __tablename__ = "workers"

    id: Mapped[str] = mapped_column(primary_key=True)
    alive_until: Mapped[datetime]


class KeyRow(Owned):
    __tablename__ = "keys"
    noun = "key"

    name: Mapped[str]
    sha256: Mapped[str] = mapped_column(unique=True)
    last_four: Mapped[str]
    revoked_at: Mapped[datetime | None]


class ReceiptRow(StoredRow):
    """The record that a POST with an `Idempotency-Key` made."""

    __tablename__ = "receipts"

    team: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    request_sha256: Mapped[str]
    record_id: Mapped[str]
