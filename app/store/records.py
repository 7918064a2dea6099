"""One team's view of the database, and why it refuses. Every query starts here, so none can forget the team."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field
from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import Session

from app.core.errors import InputError
from app.store.tables import BoringRow, Owned, ProjectRow, ReceiptRow, now


class NotFoundError(InputError):
    status = 404


class ConflictError(InputError):
    status = 409


class StaleError(InputError):
    status = 412


class BusyError(InputError):
    """The request is sound, and can be sent again later."""

    status = 429


class DatabaseUnavailableError(ConnectionError):
    pass


ID_PATTERN = r"^[0-9a-f]{32}$"
Row = TypeVar("Row", bound=Owned)


def _check_year(moment: datetime) -> datetime:
    if not 1970 <= moment.year <= 9000:
        raise ValueError("The year must be from 1970 to 9000.")
    return moment.astimezone(UTC)


When = Annotated[AwareDatetime, AfterValidator(_check_year)]


class View(BaseModel):
    """A stored record as callers see it. It has no bounds, so that whatever was once stored always opens."""

    id: str = Field(description="Names this record in its routes.")
    created_at: datetime = Field(description="When it was stored, in UTC.")

    @classmethod
    def from_row(cls, row: Owned) -> Self:
        # Reading an attribute can query the database, and Pydantic would report its failure as bad data.
        return cls.model_validate({name: getattr(row, name) for name in cls.model_fields})


class RevisedView(View):
    revision: int = Field(description="Counts the changes. In quotes, it is the `ETag` to send as `If-Match`.")
    updated_at: datetime = Field(description="When it last changed, in UTC.")


Shown = TypeVar("Shown", bound=BaseModel)


class Page(BaseModel, Generic[Shown]):
    items: list[Shown] = Field(description="The newest first.")
    next: str | None = Field(description="Send this as `after` for the next page; null on the last.")


@dataclass(frozen=True)
class Paging:
    limit: int = 50
    after: str | None = None


@dataclass(frozen=True)
class Records:
    session: Session
    team: str

    def select(self, table: type[Row], *conditions: ColumnElement[bool]) -> Select[Row]:
        return select(table).where(table.team == self.team, *conditions)

    def get(self, table: type[Row], id: str, *conditions: ColumnElement[bool], lock: bool = False) -> Row:
        """Another team's record is refused in the same words as one that never existed."""
        query = self.select(table, table.id == id, *conditions)
        row = self.session.scalar(query.with_for_update() if lock else query) if re.fullmatch(ID_PATTERN, id) else None
        if row is None:
            raise NotFoundError("", f"There is no such {table.noun}.")
        return row

    def add(self, row: Row) -> Row:
        row.team = self.team
        self.session.add(row)
        self.session.flush()
        return row

    def page(self, table: type[Row], paging: Paging, *conditions: ColumnElement[bool]) -> tuple[list[Row], str | None]:
        query = self.select(table, *conditions).order_by(table.id.desc()).limit(paging.limit + 1)
        rows = list(self.session.scalars(query.where(table.id < paging.after) if paging.after else query))
        return rows[: paging.limit], rows[paging.limit - 1].id if len(rows) > paging.limit else None

    def take_turn(self, *name: str) -> None:
        """Wait for this team's other transactions that gave the same name. SQLite's writers take turns anyway."""
        if self.session.get_bind().dialect.name == "postgresql":
            digest = hashlib.sha256(repr((self.team, name)).encode()).digest()
            self.session.execute(select(func.pg_advisory_xact_lock(int.from_bytes(digest[:8], signed=True))))


def check_revision(row: ProjectRow | BoringRow, if_match: str | None) -> None:
    """Refuse with 412 if an `If-Match` header names none but earlier revisions of the row."""
    # A compressing proxy marks a tag as weak, and people leave the quotes off.
    tags = {tag.strip().removeprefix("W/").strip('"') for tag in ("*" if if_match is None else if_match).split(",")}
    if not tags & {"*", str(row.revision)}:
        message = f"This {row.noun} has changed since you read it: it is at revision {row.revision}. Read it again."
        raise StaleError("If-Match", message)


def revise(row: ProjectRow | BoringRow, changes: dict[str, Any], if_match: str | None) -> None:
    """Change a row that was fetched with `lock`."""
    check_revision(row, if_match)
    for name, value in changes.items():
        setattr(row, name, value)
    row.revision += 1
    row.updated_at = now()


@dataclass(frozen=True)
class Attempt:
    key: str
    request_sha256: str


def find_receipt(records: Records, attempt: Attempt | None) -> str | None:
    """Return the id of the record that an earlier attempt made."""
    if attempt is None:
        return None
    receipt = records.session.get(ReceiptRow, (records.team, attempt.key))
    if receipt and receipt.request_sha256 != attempt.request_sha256:
        raise InputError("Idempotency-Key", "This key was used for a different request. Use a new key for each.")
    return receipt.record_id if receipt else None


def make_once(records: Records, attempt: Attempt | None, make: Callable[[], str]) -> str:
    """Store one record however often a POST is retried: its receipt is written in the same transaction."""
    if attempt is None:
        return make()
    records.take_turn("receipt", attempt.key)
    if id := find_receipt(records, attempt):
        return id
    id = make()
    records.session.add(
        ReceiptRow(team=records.team, key=attempt.key, request_sha256=attempt.request_sha256, record_id=id)
    )
    return id
