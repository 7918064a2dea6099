"""A whole project as one JSON file, written and read a record at a time so that its size does not matter."""

import base64
import json
from collections.abc import Callable
from datetime import UTC, datetime
from typing import IO, Annotated, Any, Literal

from pydantic import AfterValidator, AwareDatetime, Field, Strict

from app import __version__
from app.core.errors import InputError, join_path
from app.core.models import Model, Name
from app.store.borings import Boring, NewBoring
from app.store.fields import FreeObject, Title, read_part
from app.store.files import ProjectFile, file_row
from app.store.json_stream import members
from app.store.projects import NewProject, get_project
from app.store.records import Records
from app.store.runs import KeptCopy, Run
from app.store.tables import BoringRow, FileRow, InProject, JsonObject, ProjectRow, RunRow, new_id, now

FORMAT = "claymound-project"
FORMAT_VERSION = 1
_TABLES: dict[str, type[InProject]] = {"files": FileRow, "borings": BoringRow, "runs": RunRow}


def _plausible(moment: datetime) -> datetime:
    if not 1970 <= moment.year <= 9000:
        raise ValueError("The year must be from 1970 to 9000.")
    return moment.astimezone(UTC)


When = Annotated[AwareDatetime, AfterValidator(_plausible)]


class _Exported(Model):
    id: Title
    created_at: When


class _Revised(_Exported):
    revision: Annotated[int, Strict(), Field(ge=1, le=10**9)]
    updated_at: When


class _Project(NewProject, _Revised):
    pass


class _Boring(NewBoring, _Revised):
    pass


class _File(_Exported):
    name: Title
    size: int
    sha256: str
    content_base64: str


class _Run(_Exported):
    name: Name | None
    kind: Title
    versions: FreeObject
    rerun_of: Title | None
    imported_at: When | None
    request: FreeObject
    answer: FreeObject
    library: list[KeptCopy]


class _Heading(Model):
    format: Literal["claymound-project"]
    format_version: Literal[1]
    claymound: Name
    exported_at: When
    counts: dict[str, int]
    project: _Project


def write_export(records: Records, project_id: str, file: IO[bytes]) -> str:
    """Gives the project's name."""
    project = get_project(records, project_id)
    ids = {name: _ids(records, table, project_id) for name, table in _TABLES.items()}
    heading = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "claymound": __version__,
        "exported_at": now().isoformat(),
        "counts": {name: len(listed) for name, listed in ids.items()},
        "project": project.model_dump(mode="json"),
    }
    file.write(json.dumps(heading).removesuffix("}").encode())
    for name, table in _TABLES.items():
        file.write(f',\n"{name}": ['.encode())
        for position, id in enumerate(ids[name]):
            file.write(b",\n" if position else b"\n")
            file.write(json.dumps(_exported(records.get(table, id))).encode())
        file.write(b"\n]")
    file.write(b"}\n")
    return project.name


def _ids(records: Records, table: type[InProject], project_id: str) -> list[str]:
    query = records.select(table, table.project_id == project_id).with_only_columns(table.id).order_by(table.id)
    return list(records.session.scalars(query))


def _exported(row: InProject) -> JsonObject:
    view = ProjectFile if isinstance(row, FileRow) else Boring if isinstance(row, BoringRow) else Run
    content = {"content_base64": base64.b64encode(row.content).decode()} if isinstance(row, FileRow) else {}
    return view.of(row).model_dump(mode="json", exclude={"project_id"}) | content


def read_export(records: Records, file: IO[bytes], most_record_bytes: int) -> str:
    """Store an export as a new project, with new ids, and give its id. A fault rolls all of it back."""
    project = ProjectRow(name="", inputs={})
    records.add(project)
    heading: JsonObject = {}
    parts = _Parts()
    for name, position, value in members(file, _TABLES, most_record_bytes):
        if position is None:
            _check_heading(name, value)
            heading[name] = value
        else:
            row = parts.read(name, value, join_path(name, position))
            row.project_id = project.id
            records.add(row)
    _check_heading("format", heading.get("format"))
    whole = read_part(_Heading, heading, "")
    parts.check(whole.counts)
    for name, value in whole.project.model_dump(exclude={"id"}).items():
        setattr(project, name, value)
    return project.id


def _check_heading(name: str, value: Any) -> None:
    if name == "format" and value != FORMAT:
        raise InputError(name, "This is not a project's export. `GET /v1/projects/{id}/export` writes one.")
    if name == "format_version" and value != FORMAT_VERSION:
        raise InputError(name, f"This release reads version {FORMAT_VERSION}. Upgrade to read a later one.")
    if name not in _Heading.model_fields:
        raise InputError(name, "Unknown field: a project's export has no such part.")


class _Parts:
    """Turns an export's records into rows, keeping the links between them under their new ids."""

    def __init__(self) -> None:
        self._new_ids: dict[tuple[str, str], str] = {}
        self._read: dict[str, set[str]] = {name: set() for name in _TABLES}
        self._links: list[tuple[str, str, str]] = []

    def read(self, name: str, value: Any, field: str) -> InProject:
        readers: dict[str, Callable[[Any, str], InProject]] = {
            "files": self._file,
            "borings": self._boring,
            "runs": self._run,
        }
        row = readers[name](value, field)
        if row.id in self._read[name]:
            raise InputError(f"{field}.id", "An earlier record has this id.")
        self._read[name].add(row.id)
        row.id = self._new_id(name, row.id)
        return row

    def check(self, counts: dict[str, int]) -> None:
        for name, ids in self._read.items():
            if counts.get(name) != len(ids):
                raise InputError(name, f"The file has {len(ids)}, but `counts` says {counts.get(name)}.")
        for field, name, id in self._links:
            if id not in self._read[name]:
                raise InputError(field, f"None of the export's {name} has this id.")

    def _new_id(self, name: str, id: str) -> str:
        return self._new_ids.setdefault((name, id), new_id())

    def _link(self, field: str, name: str, id: str | None) -> str | None:
        if id is None:
            return None
        self._links.append((field, name, id))
        return self._new_id(name, id)

    def _file(self, value: Any, field: str) -> FileRow:
        file = read_part(_File, value, field)
        try:
            row = file_row(file.name, base64.b64decode(file.content_base64, validate=True))
        except ValueError as error:
            raise InputError(f"{field}.content_base64", "Is not valid base64.") from error
        if (row.size, row.sha256) != (file.size, file.sha256):
            raise InputError(f"{field}.content_base64", "Does not match the file's `size` and `sha256`: it is damaged.")
        row.id, row.created_at = file.id, file.created_at
        return row

    def _boring(self, value: Any, field: str) -> BoringRow:
        boring = read_part(_Boring, value, field)
        return BoringRow(**boring.model_dump() | {"file_id": self._link(f"{field}.file_id", "files", boring.file_id)})

    def _run(self, value: Any, field: str) -> RunRow:
        run = read_part(_Run, value, field)
        rerun_of = self._link(f"{field}.rerun_of", "runs", run.rerun_of)
        return RunRow(**run.model_dump() | {"rerun_of": rerun_of, "imported_at": run.imported_at or now()})
