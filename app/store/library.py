"""A firm's own charts and regions. Each upload under a name is a new version, and no version ever changes."""

import io
import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StringConstraints, ValidationError
from sqlalchemy import ColumnElement, func

from app.core.errors import InputError
from app.core.models import Model, Text
from app.core.notices import Notice, word_warnings
from app.core.units import Units
from app.core.working import Library, Stored, Working
from app.files.limits import check_limit
from app.sent import RefusedError
from app.settings import Settings
from app.soil.charts.curves import read_chart
from app.soil.charts.from_sheet import chart_from_sheet
from app.soil.charts.plausibility import warn_if_implausible
from app.store.database import Database
from app.store.records import ID_PATTERN, NotFoundError, Page, Paging, Records, View
from app.store.sent_json import check_storable, is_json, read_members, read_part
from app.store.tables import JsonObject, LibraryRow, now

Kind = Literal["chart", "region"]
# "@" starts a version, and a name must fit in one segment of a path.
_NAME = r"\w[\w .()+-]{0,99}(?<! )"
_REFERENCE = re.compile(rf"(?P<name>{_NAME})(?:@(?P<version>[0-9]{{1,9}}))?")


def _check_name(name: str) -> str:
    if not re.fullmatch(_NAME, name) or re.fullmatch(ID_PATTERN, name):
        raise ValueError("Use up to 100 letters, digits, spaces and . ( ) + - _, starting with a letter or a digit.")
    return name


EntryName = Annotated[str, StringConstraints(min_length=1, max_length=100), AfterValidator(_check_name)]


class Named(Model):
    name: EntryName = Field(description="What requests will call it. A name in use gets a new version.")


class EntrySummary(View):
    name: str = Field(description="Names its newest version in a request.")
    version: int = Field(description="Counts the uploads under this name.")
    reference: str = Field(description="`name@version`, which names exactly this version in a request.")
    kind: str = Field(description="The kind of chart, or `region`.")


class Entry(EntrySummary):
    content: JsonObject = Field(description="The chart or region. With a `name`, it can be sent again as it is.")
    warnings: list[Notice] = Field(description="What was assumed or left out in reading its file.")


def add_entry(records: Records, kind: Kind, name: str, content: JsonObject, warnings: list[Notice]) -> str:
    """Store a chart or region as the next version of its name, and return its id."""
    records.take_turn(kind, name)
    same_name = records.select(LibraryRow, LibraryRow.kind == kind, LibraryRow.name == name)
    newest = records.session.scalar(same_name.with_only_columns(func.max(LibraryRow.version))) or 0
    row = LibraryRow(kind=kind, name=name, version=newest + 1, chart_kind=content.get("kind"), content=content)
    row.warnings = [warning.model_dump() for warning in warnings]
    return records.add(row).id


def get_entry(records: Records, kind: Kind, id_or_reference: str) -> Entry:
    """Return the chart or region that an id, a name or `name@version` refers to."""
    row = _get_entry_row(records, kind, id_or_reference)
    return Entry.model_validate({**dict(_summarise_entry(row)), "content": row.content, "warnings": row.warnings})


def list_entries(records: Records, kind: Kind, paging: Paging, name: str | None) -> Page[EntrySummary]:
    """Return a page of the team's charts or regions, or of one name's versions."""
    rows, after = records.page(LibraryRow, paging, *_not_deleted(kind), *([LibraryRow.name == name] if name else []))
    return Page(items=[_summarise_entry(row) for row in rows], next=after)


def delete_entry(records: Records, kind: Kind, id_or_reference: str) -> None:
    """Withdraw one version, or all for a plain name: were one left, requests would quietly go back to it."""
    row = _get_entry_row(records, kind, id_or_reference)
    named = LibraryRow.name == row.name if id_or_reference == row.name else LibraryRow.id == row.id
    for version in records.session.scalars(records.select(LibraryRow, *_not_deleted(kind), named)):
        version.deleted_at = now()


def _get_entry_row(records: Records, kind: Kind, id_or_reference: str) -> LibraryRow:
    if re.fullmatch(ID_PATTERN, id_or_reference):
        return records.get(LibraryRow, id_or_reference, *_not_deleted(kind))
    row = _find_entry_row(records, kind, id_or_reference)
    if row is None:
        raise NotFoundError("", f"There is no such {LibraryRow.noun}.")
    return row


def _summarise_entry(row: LibraryRow) -> EntrySummary:
    return EntrySummary(
        id=row.id,
        created_at=row.created_at,
        name=row.name,
        version=row.version,
        reference=f"{row.name}@{row.version}",
        kind=row.chart_kind or row.kind,
    )


def list_live_ids(records: Records) -> list[str]:
    """Return the ids of the team's charts and regions that have not been withdrawn."""
    query = records.select(LibraryRow, LibraryRow.deleted_at.is_(None)).with_only_columns(LibraryRow.id)
    return list(records.session.scalars(query))


def team_library(database: Database, team: str, among: Collection[str] | None = None) -> Library:
    """Return a team's library, which reads the database only for a look-up. `among` limits it to these ids."""

    def look_up(kind: Kind, reference: str) -> Stored | None:
        with database.reading(team) as records:
            row = _find_entry_row(records, kind, reference, among)
            return Stored(row.name, row.version, row.content) if row else None

    return look_up


def local_library() -> Library:
    """Return the command line's library: that of `CLAYMOUND_TEAM` in the database of `CLAYMOUND_DATABASE_URL`."""

    @cache
    def look_up(kind: Kind, reference: str) -> Stored | None:
        settings = Settings()
        database = Database(settings.database_url)
        try:
            return team_library(database, settings.team)(kind, reference)
        finally:
            database.close()

    return look_up


def _not_deleted(kind: Kind) -> list[ColumnElement[bool]]:
    return [LibraryRow.kind == kind, LibraryRow.deleted_at.is_(None)]


def _find_entry_row(
    records: Records, kind: Kind, reference: str, among: Collection[str] | None = None
) -> LibraryRow | None:
    named = _REFERENCE.fullmatch(reference)
    if named is None:
        return None
    query = records.select(LibraryRow, LibraryRow.kind == kind, LibraryRow.name == named["name"])
    if named["version"]:
        query = query.where(LibraryRow.version == int(named["version"]))
    query = query.where(LibraryRow.deleted_at.is_(None) if among is None else LibraryRow.id.in_(among))
    return records.session.scalar(query.order_by(LibraryRow.version.desc()).limit(1))


ChartKind = Literal["suction", "center_e_m", "edge_e_m", "mineral_regions", "ym_table"]


class ChartOptions(Model):
    name: EntryName | None = Field(None, description="What requests will call it. A name in use gets a new version.")
    kind: ChartKind | None = Field(None, description="Needed only where a sheet's columns do not tell.")
    units: Units | None = Field(None, description="For values whose unit the file does not state; `us` by default.")
    source: Text | None = Field(None, description="Where the values come from; shown in the working.")


@dataclass(frozen=True)
class NewEntry:
    name: str
    content: JsonObject
    warnings: list[Notice]


def read_uploaded_chart(file: bytes, options: ChartOptions, most_bytes: int) -> NewEntry:
    """Read a chart from JSON or a sheet, and check that the calculations can use it."""
    check_limit(len(file), most_bytes, "bytes")
    working = Working()
    given = options.model_dump(exclude_none=True)
    if is_json(file):
        content = {name: value for name, _, value in read_members(io.BytesIO(file), (), most_bytes)}
        for name in given.keys() & content.keys() & {"kind", "units"}:
            if given[name] != content[name]:
                raise InputError(name, "The file says otherwise. Leave this out, or correct the file.")
    else:
        content = chart_from_sheet(file, options.kind, options.units or "us", working)
        if options.source and "source" in content:
            given["source"] = f"{options.source} ({content['source']})"
    content = check_storable(content | given)
    name = read_part(Named, {"name": content.pop("name")} if "name" in content else {}, "").name
    try:
        warn_if_implausible(read_chart(content), working)
    except ValidationError as error:
        raise RefusedError.from_validation(error) from error
    return NewEntry(name, content, word_warnings(working.warnings))
