"""The files that a study can start from: the laboratory's results and the house's plan."""

import base64
from pathlib import Path
from typing import Any

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import Document, Model, Name
from app.core.notices import Notice
from app.lab.findings import MOST_DOUBTS
from app.lab.models import Doubt
from app.lab.options import ImportOptions
from app.plate.dxf.outline import CANDIDATE, DrawingUnits
from app.site.borings import MOST_BORINGS


class _Attachment(Model):
    name: Name | None = Field(None, description="The file's name, for the report.")
    content: str = Field(
        min_length=1, repr=False, description="The file's bytes, as base64. A form sends the file itself instead."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_a_path(cls, data: Any) -> Any:
        """Only Python can send a `Path`, so no request over HTTP can name a file of the server's."""
        return encode_attachment(data.name, data.read_bytes()) if isinstance(data, Path) else data

    def decoded(self) -> bytes:
        """Return the file's bytes."""
        try:
            return base64.b64decode("".join(self.content.split()), validate=True)
        except ValueError as error:
            raise InputError("content", "Is not base64. Send the bytes of the file, encoded.") from error


def encode_attachment(name: str | None, content: bytes) -> dict[str, Any]:
    """Return a file as a request holds it."""
    return {"name": name, "content": base64.b64encode(content).decode()}


class StudyLabFile(_Attachment, ImportOptions):
    """A laboratory file, with any option of /v1/lab/import."""

    borings: list[Name] | None = Field(
        None, min_length=1, max_length=MOST_BORINGS, description="The borings to use, by name; all if left out."
    )


class StudyPlanFile(_Attachment):
    """A DXF drawing, with the options of /v1/slab/outline."""

    layers: list[Name] = Field([], max_length=20, description="The layers that hold the outline and its openings.")
    drawing_units: DrawingUnits | None = Field(None, description="Wins over the units that the drawing declares.")
    candidate: Name | None = Field(None, description=CANDIDATE)


class EarlierImport(Document):
    """A laboratory file that was read before, and whose layers are now in `site`."""

    name: Name = Field(description="The file's name.")
    edited: bool = Field(False, description="Whether its layers have been changed since.")
    unused_borings: int = Field(0, ge=0, le=1_000_000, description="How many of its borings are not in `site`.")
    warnings: list[Notice] = Field([], max_length=100, description="The import's warnings, which join the study's.")
    doubts: list[Doubt] = Field(
        [], max_length=MOST_DOUBTS, description="The import's doubts. One that cannot raise y_m here is not critical."
    )
