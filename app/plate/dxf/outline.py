"""A slab's outline and openings, read from a DXF drawing."""

from typing import Annotated

from pydantic import Field

from app.core.errors import SlabCandidate
from app.core.models import Answer, Model, Name, Request
from app.core.units import SQUARE_FEET
from app.core.working import Working
from app.files.limits import collector_paused
from app.plate.answer import Spot
from app.plate.dxf import warnings
from app.plate.dxf.choice import CREDIBLE, MOST_CANDIDATES, Search, describe_candidate, has_size
from app.plate.dxf.doubts import warn_about_other_layers, warn_about_shape, warn_about_units
from app.plate.dxf.flatwork import find_flatwork, list_readings
from app.plate.dxf.layers import quote_layers
from app.plate.dxf.lines import Drawing
from app.plate.dxf.lines import DrawingUnits as DrawingUnits
from app.plate.dxf.loops import list_corners

CANDIDATE = "The `id` of one of the `candidates` that an answer or a refusal gave. It wins over layers and units."


class OutlineRequest(Request):
    content: bytes = Field(description="The file.")
    layers: list[str] = Field([], description="The layers to read; all that show if empty.")
    drawing_units: DrawingUnits | None = Field(None, description="Wins over the units that the drawing declares.")
    candidate: Name | None = Field(None, description=CANDIDATE)


class DrawnOpening(Model):
    outline: list[Spot] = Field(description="Its corners, in order.")


class DrawnSlab(Model):
    outline: list[Spot] = Field(description="The corners, in order, in the drawing's own coordinates.")
    openings: list[DrawnOpening] = Field(description="Each closed shape inside the outline that is not a beam's face.")


class OutlineAnswer(Answer):
    slab: DrawnSlab = Field(description="Add a thickness and send it as the `slab` of /v1/slab/analysis.")
    area: Annotated[float, SQUARE_FEET("Inside the outline, less the openings.")]
    drawing_units: DrawingUnits = Field(description="The units that the drawing was read in.")
    layers: list[str] = Field(description="The layers that the outline and the openings came from.")
    candidate: str | None = Field(None, description="The `id` of this shape.")
    candidates: list[SlabCandidate] = Field([], description="Every shape that could be the slab, likeliest first.")


@collector_paused()
def slab_outline(request: OutlineRequest, working: Working) -> OutlineAnswer:
    """Find the slab in a DXF drawing. Where no shape is clearly the slab, the refusal lists the candidates."""
    asked_for = {name.strip().casefold() for name in request.layers}
    drawing = Drawing(request.content, asked_for)
    search = Search(drawing, request.drawing_units)
    if request.candidate:
        shape = search.find(request.candidate.strip())
    elif missing := asked_for - {layer.casefold() for layer in drawing.asked}:
        layers = quote_layers(drawing.seen + drawing.unseen) or "no layer"
        raise search.refuse(
            "layer", "no_such_layer", f"Nothing is drawn on '{min(missing)}'. There are lines on {layers}."
        )
    else:
        shape = search.choose()
    was_picked = bool(request.candidate)
    warn_about_units(shape, search, request.drawing_units is not None, was_picked, working)
    warn_about_shape(shape, was_picked, working)
    warn_about_other_layers(shape, search, was_picked, working)
    offered = search.offered if any(each.id == shape.id for each in search.offered) else [shape, *search.offered]
    # A shape that was chosen for its units or its layer may still have a driveway.
    if not shape.is_confirmed and has_size(shape, CREDIBLE) and (flatwork := find_flatwork(shape, drawing)):
        readings = list_readings(shape, flatwork)
        # The commands show the warning, but not the answer's candidates.
        named = [f"{each.id} ({SQUARE_FEET.show(each.concrete.area, 4)})" for each in readings]
        working.warn(warnings.FLATWORK_JOINED, evidence=[each.evidence for each in flatwork], readings=named)
        offered = [*readings, *offered][:MOST_CANDIDATES]
    return OutlineAnswer(
        slab=DrawnSlab(
            outline=list_corners(shape.outline),
            openings=[DrawnOpening(outline=list_corners(opening)) for opening in shape.openings],
        ),
        area=shape.concrete.area,
        drawing_units=shape.units,
        layers=shape.layers,
        candidate=shape.id,
        candidates=[describe_candidate(each) for each in offered],
    )
