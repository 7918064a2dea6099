"""A firm's own charts and regions. Each upload under a name is a new version, and no version ever changes."""

import re
from collections.abc import Collection
from functools import cache
from typing import Annotated, Literal

from pydantic import Field, StringConstraints
from sqlalchemy import ColumnElement, func

from app.core.working import Library, Stored
from app.settings import Settings
from app.store.database import Database
from app.store.errors import NotFoundError
from app.store.records import ID_PATTERN, Paging, Records, View
from app.store.tables import JsonObject, LibraryRow, now

Kind = Literal["chart", "region"]
# "@" starts a version, and a name must fit in one segment of a path.
_NAME = r"\w(?:[\w .()+-]{0,98}[\w)])?"
_REFERENCE = re.compile(rf"(?P<name>{_NAME})(?:@(?P<version>[0-9]{{1,9}}))?")
EntryName = Annotated[str, StringConstraints(pattern=rf"^{_NAME}$")]


class EntrySummary(View):
    name: str = Field(description="Names its newest version in a request.")
    version: int = Field(description="Counts the uploads under this name.")
    reference: str = Field(description="`name@version`, which names exactly this version in a request.")


def add_entry(records: Records, kind: Kind, name: str, content: JsonObject) -> str:
    records.take_turn(kind, name)
    same_name = records.select(LibraryRow, LibraryRow.kind == kind, LibraryRow.name == name)
    newest = records.session.scalar(same_name.with_only_columns(func.max(LibraryRow.version))) or 0
    return records.add(LibraryRow(kind=kind, name=name, version=newest + 1, content=content)).id


def get_entry(records: Records, kind: Kind, id_or_reference: str) -> LibraryRow:
    if re.fullmatch(ID_PATTERN, id_or_reference):
        return records.get(LibraryRow, id_or_reference, *_live(kind))
    row = _find(records, kind, id_or_reference)
    if row is None:
        raise NotFoundError("", f"There is no such {LibraryRow.noun}.")
    return row


def list_entries(records: Records, kind: Kind, paging: Paging, name: str | None) -> tuple[list[LibraryRow], str | None]:
    return records.page(LibraryRow, paging, *_live(kind), *([LibraryRow.name == name] if name else []))


def delete_entry(records: Records, kind: Kind, id_or_reference: str) -> None:
    get_entry(records, kind, id_or_reference).deleted_at = now()


def live_ids(records: Records) -> list[str]:
    query = records.select(LibraryRow, LibraryRow.deleted_at.is_(None)).with_only_columns(LibraryRow.id)
    return list(records.session.scalars(query))


def team_library(database: Database, team: str, among: Collection[str] | None = None) -> Library:
    """Touches the database only when a name is looked up. `among` holds it to the `live_ids` of an earlier time."""

    def look_up(kind: Kind, reference: str) -> Stored | None:
        with database.reading(team) as records:
            row = _find(records, kind, reference, among)
            return Stored(row.name, row.version, row.content) if row else None

    return look_up


def local_library() -> Library:
    """For the command line: the library of `CLAYMOUND_TEAM` in the database of `CLAYMOUND_DATABASE_URL`."""

    @cache
    def look_up(kind: Kind, reference: str) -> Stored | None:
        settings = Settings()
        database = Database(settings.database_url)
        try:
            return team_library(database, settings.team)(kind, reference)
        finally:
            database.close()

    return look_up


def _live(kind: Kind) -> list[ColumnElement[bool]]:
    return [LibraryRow.kind == kind, LibraryRow.deleted_at.is_(None)]


def _find(records: Records, kind: Kind, reference: str, among: Collection[str] | None = None) -> LibraryRow | None:
    named = _REFERENCE.fullmatch(reference)
    if named is None:
        return None
    query = records.select(LibraryRow, LibraryRow.kind == kind, LibraryRow.name == named["name"])
    if named["version"]:
        query = query.where(LibraryRow.version == int(named["version"]))
    query = query.where(LibraryRow.deleted_at.is_(None) if among is None else LibraryRow.id.in_(among))
    return records.session.scalar(query.order_by(LibraryRow.version.desc()).limit(1))
