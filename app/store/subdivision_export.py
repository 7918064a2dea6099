"""A subdivision in a project's export: one record of what its lots share, and one for each of its steps."""

import hashlib
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field, Strict, StringConstraints

from app.core.errors import FieldError, InputError
from app.core.models import Model
from app.core.notices import Notice, word_warnings
from app.store.batches import ItemStatus, Selection, drop_worker_fault, read_items
from app.store.records import Records, When
from app.store.sent_json import FreeObject, Title, read_part
from app.store.tables import BatchRow, JsonObject, now
from app.store.warnings import SUBDIVISION_IMPORTED
from app.subdivision.request import Tract

_Text = Annotated[str, StringConstraints(pattern=r"^[^\x00]*$")]
_Count = Annotated[int, Strict(), Field(ge=0, le=10**9)]


class _Subdivision(Model):
    id: Title
    created_at: When
    name: _Text | None
    finished_at: When | None
    steps: Annotated[_Count, Field(ge=1)]
    tract: FreeObject
    warnings: list[Notice]


class _Step(Model):
    subdivision_id: Title
    position: _Count
    chunk: _Count
    kind: Literal["subdivision/soil", "subdivision/group", "subdivision/design", "subdivision/check"]
    name: _Text | None
    status: ItemStatus
    errors: list[FieldError]
    request: _Text
    answer: _Text | None
    sha256: str


def describe_subdivision(row: BatchRow) -> JsonObject:
    """Return a subdivision's own record."""
    return {
        "id": row.id,
        "created_at": row.created_at.isoformat(),
        "name": row.name,
        "finished_at": row.finished_at and row.finished_at.isoformat(),
        "steps": row.total,
        "tract": row.defaults,
        "warnings": drop_worker_fault(row.warnings),
    }


def describe_steps(records: Records, id: str) -> Iterator[JsonObject]:
    """Yield the record of each of a subdivision's steps, in order."""
    for step in read_items(records, id, Selection()):
        own = {name: value for name, value in step._asdict().items() if name in _Step.model_fields}
        yield {"subdivision_id": id, **own, "sha256": _hash_step(step.request, step.answer)}


def _hash_step(request: str, answer: str | None) -> str:
    return hashlib.sha256(f"{request}\n{answer or ''}".encode()).hexdigest()


def read_subdivision(value: Any, field: str) -> BatchRow:
    """Return an exported subdivision's row. One that was under way arrives cancelled, so an import starts no work."""
    sent = read_part(_Subdivision, value, field)
    read_part(Tract, sent.tract, f"{field}.tract")
    warnings = [each for each in sent.warnings if each.code != SUBDIVISION_IMPORTED.code]
    return BatchRow(
        id=sent.id,
        created_at=sent.created_at,
        name=sent.name,
        explain=False,
        total=sent.steps,
        warnings=[each.model_dump() for each in [*word_warnings([SUBDIVISION_IMPORTED.occurs()]), *warnings]],
        finished_at=sent.finished_at or now(),
        defaults=sent.tract,
    )


def read_step(value: Any, field: str) -> JsonObject:
    """Return an exported step's columns, under its subdivision's old id."""
    sent = read_part(_Step, value, field)
    if sent.sha256 != _hash_step(sent.request, sent.answer) or (sent.status == "succeeded") != bool(sent.answer):
        raise InputError(field, "Does not match its hash and status: it is damaged.")
    status = "cancelled" if sent.status == "waiting" else sent.status
    own = sent.model_dump(exclude={"subdivision_id", "status", "sha256"})
    return own | {"batch_id": sent.subdivision_id, "status": status}
