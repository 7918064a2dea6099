"""A whole project as one JSON file, written and read a record at a time so that its size does not matter."""

import base64
import json
import pickle
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Annotated, Any, Literal

from pydantic import Field, Strict

from app import __version__
from app.core.errors import InputError, join_path
from app.core.models import Model, Name
from app.store.batches import insert_items
from app.store.borings import Boring, NewBoring
from app.store.library import list_live_ids
from app.store.projects import NewProject, ProjectFile, build_file_row, get_project
from app.store.records import Records, When
from app.store.runs import KeptCopy, get_run
from app.store.sent_json import FreeObject, Title, read_members, read_part
from app.store.subdivision_export import describe_steps, describe_subdivision, read_step, read_subdivision
from app.store.tables import (
    BatchRow,
    BoringRow,
    FileRow,
    InProject,
    JsonObject,
    JsonText,
    ProjectRow,
    RunRow,
    new_id,
    now,
)

FORMAT = "claymound-project"
FORMAT_VERSION = 1
_Part = InProject | BatchRow
_SUBDIVISIONS, _STEPS = "subdivisions", "subdivision_steps"
_TABLES: dict[str, type[_Part]] = {"files": FileRow, "borings": BoringRow, "runs": RunRow, _SUBDIVISIONS: BatchRow}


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


class _ExportHeading(Model):
    format: Literal["claymound-project"]
    format_version: Literal[1]
    claymound: Name
    exported_at: When
    counts: dict[str, int]
    project: _Project


def write_export(records: Records, project_id: str, file: IO[bytes]) -> str:
    """Write a whole project to `file`, and return the project's name."""
    project = get_project(records, project_id)
    ids = {name: _list_ids(records, table, project_id) for name, table in _TABLES.items()}
    if not ids[_SUBDIVISIONS]:
        # Earlier releases refuse a part that they do not know.
        del ids[_SUBDIVISIONS]
    heading = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "claymound": __version__,
        "exported_at": now().isoformat(),
        "counts": {name: len(listed) for name, listed in ids.items()},
        "project": project.model_dump(mode="json"),
    }
    file.write(json.dumps(heading).removesuffix("}").encode())
    for name, listed in ids.items():
        _write_list(file, name, (_write_record(records, records.get(_TABLES[name], id)) for id in listed))
    if _SUBDIVISIONS in ids:
        steps = (step for id in ids[_SUBDIVISIONS] for step in describe_steps(records, id))
        _write_list(file, _STEPS, (json.dumps(step).encode() for step in steps))
    file.write(b"}\n")
    return project.name


def _write_list(file: IO[bytes], name: str, members: Iterable[bytes]) -> None:
    file.write(f',\n"{name}": ['.encode())
    separator = b"\n"
    for member in members:
        file.writelines([separator, member])
        separator = b",\n"
        # Or two large records would be in memory together.
        del member
    file.write(b"\n]")


def _list_ids(records: Records, table: type[_Part], project_id: str) -> list[str]:
    query = records.select(table, table.project_id == project_id).with_only_columns(table.id).order_by(table.id)
    return list(records.session.scalars(query))


def _write_record(records: Records, row: _Part) -> bytes:
    if isinstance(row, BatchRow):
        return json.dumps(describe_subdivision(row)).encode()
    if isinstance(row, RunRow):
        return get_run(records, row.project_id, row.id).to_json(leave_out={"project_id"})
    view = ProjectFile if isinstance(row, FileRow) else Boring
    content = {"content_base64": base64.b64encode(row.content).decode()} if isinstance(row, FileRow) else {}
    return json.dumps(view.from_row(row).model_dump(mode="json", exclude={"project_id"}) | content).encode()


def check_export(export: Path, rows: Path) -> JsonObject:
    """Parse an export into `rows` for `store_export`, with new ids, and give the project's own fields.

    A record has no limit of its own, since whatever was stored must come back. Run this under a memory cap.
    """
    heading: JsonObject = {}
    parts = _RowBuilder()
    with export.open("rb") as file, rows.open("wb") as checked, _name_steps_file(rows).open("wb") as steps:
        for name, position, value in read_members(file, [*_TABLES, _STEPS], export.stat().st_size):
            if position is None:
                _check_heading(name, value)
                heading[name] = value
            elif name == _STEPS:
                pickle.dump(parts.read_step(value, join_path(name, position)), steps)
            else:
                pickle.dump(parts.read(name, value, join_path(name, position)), checked)
            # Or two large records would be in memory together.
            del value
    _check_heading("format", heading.get("format"))
    whole = read_part(_ExportHeading, heading, "")
    parts.check(whole.counts)
    return whole.project.model_dump(exclude={"id"})


def store_export(records: Records, project: JsonObject, rows: Path) -> str:
    """Store what `check_export` read as a new project, and return its id."""
    id = records.add(ProjectRow(**project)).id
    for row in _load_rows(rows):
        row.project_id = id
        if isinstance(row, BatchRow):
            row.library_ids = list_live_ids(records)
        records.add(row)
    insert_items(records.session, _load_rows(_name_steps_file(rows)))
    return id


def _name_steps_file(rows: Path) -> Path:
    """Steps are stored after their subdivisions, whichever the export lists first."""
    return rows.with_suffix(".steps")


def _load_rows(file: Path) -> Iterator[Any]:
    with file.open("rb") as checked:
        while checked.peek(1):
            yield pickle.load(checked)


def _check_heading(name: str, value: Any) -> None:
    if name == "format" and value != FORMAT:
        raise InputError(name, "This file is not a project's export. Export the project, and send that file.")
    if name == "format_version" and value != FORMAT_VERSION:
        raise InputError(name, f"This release reads version {FORMAT_VERSION}. Upgrade to read a later one.")
    if name not in _ExportHeading.model_fields:
        raise InputError(name, "Unknown field: a project's export has no such part.")


class _RowBuilder:
    """Turns an export's records into rows, keeping the links between them under their new ids."""

    def __init__(self) -> None:
        self._new_ids: dict[tuple[str, str], str] = {}
        self._read: dict[str, set[str]] = {name: set() for name in _TABLES}
        self._links: list[tuple[str, str, str]] = []
        # By each subdivision's old id.
        self._steps_due, self._steps_read = Counter[str](), Counter[str]()

    def read(self, name: str, value: Any, field: str) -> _Part:
        readers: dict[str, Callable[[Any, str], _Part]] = {
            "files": self._file,
            "borings": self._boring,
            "runs": self._run,
            _SUBDIVISIONS: self._subdivision,
        }
        row = readers[name](value, field)
        if row.id in self._read[name]:
            raise InputError(f"{field}.id", "An earlier record has this id.")
        self._read[name].add(row.id)
        row.id = self._new_id(name, row.id)
        return row

    def read_step(self, value: Any, field: str) -> JsonObject:
        step = read_step(value, field)
        id = step["batch_id"]
        if step["position"] != self._steps_read[id]:
            raise InputError(f"{field}.position", "The step before it is missing, or is given twice.")
        self._steps_read[id] += 1
        return step | {"batch_id": self._new_id(_SUBDIVISIONS, id)}

    def check(self, counts: dict[str, int]) -> None:
        counts = {_SUBDIVISIONS: 0} | counts
        for name, ids in self._read.items():
            if counts.get(name) != len(ids):
                raise InputError(name, f"The file has {len(ids)}, but its heading says {counts.get(name)}.")
        if self._steps_read != self._steps_due:
            raise InputError(_STEPS, "These are not all the steps of the export's subdivisions, and no others.")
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
            row = build_file_row(file.name, base64.b64decode(file.content_base64, validate=True))
        except ValueError as error:
            raise InputError(f"{field}.content_base64", "Is not valid base64.") from error
        if (row.size, row.sha256) != (file.size, file.sha256):
            raise InputError(f"{field}.content_base64", "Does not match the file's size and hash: it is damaged.")
        row.id, row.created_at = file.id, file.created_at
        return row

    def _boring(self, value: Any, field: str) -> BoringRow:
        boring = read_part(_Boring, value, field)
        return BoringRow(**boring.model_dump() | {"file_id": self._link(f"{field}.file_id", "files", boring.file_id)})

    def _run(self, value: Any, field: str) -> RunRow:
        run = read_part(_Run, value, field)
        rerun_of = self._link(f"{field}.rerun_of", "runs", run.rerun_of)
        changed = {"rerun_of": rerun_of, "imported_at": run.imported_at or now()}
        return RunRow(**run.model_dump(exclude={"answer"}) | changed, answer=JsonText(json.dumps(run.answer)))

    def _subdivision(self, value: Any, field: str) -> BatchRow:
        row = read_subdivision(value, field)
        self._steps_due[row.id] = row.total
        return row
