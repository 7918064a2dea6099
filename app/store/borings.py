"""A project's borings, in the units that they were sent in. OpenAPI's name for `Boring` includes this module's."""

from pydantic import ConfigDict, Field, ValidationError

from app.core.errors import InputError
from app.core.models import Document, Model, Text
from app.core.units import Units
from app.sent import RefusedError
from app.site.methods.seasonal import SectionLayer
from app.store.projects import add_part, get_part, list_parts
from app.store.records import (
    NotFoundError,
    Page,
    Paging,
    Records,
    RevisedView,
    check_revision,
    revise,
)
from app.store.sent_json import FreeObject, Title
from app.store.tables import BoringRow, FileRow, JsonObject


class NewBoring(Model):
    name: Title = Field(description="The boring's name on the log, such as B-1.")
    units: Units = Field("us", description="The unit system of its layers and samples.")
    latitude: float | None = Field(None, ge=-90, le=90, description="Where it was drilled, in degrees north.")
    longitude: float | None = Field(None, ge=-180, le=180, description="Where it was drilled, in degrees east.")
    notes: Text | None = Field(None, description="Anything else worth keeping.")
    file_id: Title | None = Field(None, description="The project's file that it was read from.")
    layers: list[FreeObject] = Field([], max_length=1000, description="As `/v1/soil/parameters` takes them.")
    samples: list[FreeObject] = Field([], max_length=10_000, description="As `/v1/lab/import` gives them.")


class BoringChanges(NewBoring):
    """Only the fields that are sent change. Null clears one; a list is replaced whole."""

    name: Title = Field(default_factory=str, description="The boring's name on the log.")


class _Profile(Document):
    layers: list[SectionLayer]


class BoringSummary(RevisedView):
    project_id: str = Field(description="The project that holds it.")
    name: str = Field(description="The boring's name on the log.")
    units: Units = Field(description="The unit system of its layers and samples.")
    latitude: float | None = Field(description="Where it was drilled, in degrees north.")
    longitude: float | None = Field(description="Where it was drilled, in degrees east.")
    notes: str | None = Field(description="Anything else worth keeping.")
    file_id: str | None = Field(description="The project's file that it was read from.")


class Boring(BoringSummary):
    model_config = ConfigDict(title="StoredBoring")

    layers: list[JsonObject] = Field(description="Its layers, as they were sent.")
    samples: list[JsonObject] = Field(description="Its samples, as they were sent.")


def add_boring(records: Records, project_id: str, boring: NewBoring) -> str:
    """Check a boring's layers, store it in a project and return its id."""
    _check_layers(boring.units, boring.layers)
    id = add_part(records, project_id, BoringRow(**boring.model_dump()))
    _check_file(records, project_id, boring.file_id)
    return id


def get_boring(records: Records, project_id: str, id: str) -> Boring:
    """Return a project's boring, with its layers and samples."""
    return Boring.from_row(get_part(records, BoringRow, project_id, id))


def list_borings(records: Records, project_id: str, paging: Paging) -> Page[BoringSummary]:
    """Return a page of a project's borings, newest first."""
    rows, after = list_parts(records, BoringRow, project_id, paging)
    return Page(items=[BoringSummary.from_row(row) for row in rows], next=after)


def change_boring(records: Records, project_id: str, id: str, changes: JsonObject, if_match: str | None) -> Boring:
    """Change the given fields of a boring, unless `if_match` names an earlier revision."""
    row = get_part(records, BoringRow, project_id, id, lock=True)
    _check_units(row, changes)
    revise(row, changes, if_match)
    if "layers" in changes:
        _check_layers(row.units, row.layers)
    _check_file(records, project_id, row.file_id)
    return Boring.from_row(row)


def delete_boring(records: Records, project_id: str, id: str, if_match: str | None) -> None:
    """Delete a boring, unless `if_match` names an earlier revision."""
    row = get_part(records, BoringRow, project_id, id, lock=True)
    check_revision(row, if_match)
    records.session.delete(row)


def _check_layers(units: str, layers: list[JsonObject]) -> None:
    try:
        _Profile.model_validate({"units": units, "layers": layers})
    except ValidationError as error:
        raise RefusedError.from_validation(error) from error


def _check_units(row: BoringRow, changes: JsonObject) -> None:
    """Stored feet must never come to be read as metres."""
    if changes.get("units", row.units) != row.units:
        for name in ("layers", "samples"):
            if getattr(row, name) and name not in changes:
                raise InputError(name, f"Stored values are not converted. Send the {name} again in the new units.")


def _check_file(records: Records, project_id: str, file_id: str | None) -> None:
    if file_id is not None:
        try:
            get_part(records, FileRow, project_id, file_id)
        except NotFoundError as error:
            raise InputError("file_id", "The project has no such file.") from error
