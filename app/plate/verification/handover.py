"""One design request, as the equations take it and as the plate does."""

import math
from typing import Any

import shapely
from pydantic import ValidationError

from app.core.errors import InputError, field_errors, join_path
from app.core.models import hand_over, list_given
from app.core.units import INCHES, PSF
from app.core.working import Working
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab
from app.plate.model.squaring import find_grid_angle, straighten_edges
from app.plate.request import AnalysisRequest, PlateOptions
from app.plate.verification.fitting import simplify_for_equations
from app.plate.verification.request import DesignRequest
from app.plate.warnings import OUTLINE_STRAIGHTENED
from app.slab.inputs import DesignSoil
from app.slab.shape.outline import DIRECTIONS, Axis, Point

_SHARED = {"soil_modulus", "superstructure", "allowable_bearing", "friction_coefficient"}


def align_to_grid(request: DesignRequest, working: Working) -> DesignRequest:
    """Return the request with its ribs along the edges of a plan drawn at an angle, unless they are placed."""
    slab = request.slab
    if slab.outline is None or any("_positions_" in name and value is not None for name, value in slab):
        return request
    if slab.grid_angle is None and (angle := find_grid_angle(slab.outline)):
        slab = slab.model_copy(update={"grid_angle": angle})
    drawn = slab.on_grid(slab.true_corners)
    # A sliver between an edge and its rib would be checked as a section of its own.
    if (square := straighten_edges(drawn)) != drawn:
        working.warn(OUTLINE_STRAIGHTENED, distance=(12 * max(map(math.dist, drawn, square)), INCHES, 2))
        slab = _replace_outline(slab, square)
    try:
        # Its counts were checked against the outline as it was drawn.
        AnalysisSlab.model_validate(dict(slab))
    except ValidationError as error:
        first = field_errors(error)[0]
        raise InputError(join_path("slab", first.field), first.message) from error
    return request.model_copy(update={"slab": slab})


def _replace_outline(slab: AnalysisSlab, on_grid: list[Point]) -> AnalysisSlab:
    """Keep each pin in place, though the grid's pivot moves and a square slab may become longer the other way."""
    outline, drawn = slab.off_grid(on_grid), slab.on_grid(slab.true_corners)
    pins = {Axis.from_corners(drawn, way).along_x: slab.members(way).pinned_ribs for way in DIRECTIONS}
    changes: dict[str, Any] = {"outline": outline}
    for way in DIRECTIONS if any(pins.values()) else ():
        along_x = Axis.from_corners(on_grid, way).along_x
        across = int(along_x)
        shift = outline[0][across] - on_grid[0][across]
        changes[f"pinned_ribs_{way}"] = [pin + shift for pin in pins[along_x] or ()] or None
    return slab.model_copy(update=changes)


def equations_request(request: DesignRequest, working: Working) -> DesignRequest:
    """Return the request as the equations take it: a plain slab, and placed loads only as weight on the soil."""
    loads = request.loads
    if placed := loads.placed_force:
        dead = working.step(
            "w_d",
            "Dead load for the bearing check",
            loads.dead + placed / shapely.Polygon(request.slab.true_corners).area,
            PSF,
            equation="the uniform dead load, and every placed load spread over the slab",
            source="The request's loads",
            basis="derived",
            kind="numerical",
        )
        loads = loads.model_copy(update={"dead": dead})
    return request.model_copy(update={"slab": simplify_for_equations(request.slab), "loads": loads})


def plate_request(request: DesignRequest, slab: AnalysisSlab, soil: DesignSoil) -> AnalysisRequest:
    """Return the request that analyses a design's slab, with the design's loads and limits."""
    fields = list_given(request, _SHARED)
    if "subgrade_modulus" in request.model_fields_set and request.plate.soil_model == "springs":
        fields["subgrade_modulus"] = max(request.subgrade_modulus, 1.0)
    # The equations check settlement and frost, but know nothing of supports or of a limit on the slope.
    if not (request.plate.supports or request.plate.slope_limit):
        soil = soil.model_copy(update={"settlement": None, "frost_heave": None})
    return AnalysisRequest.model_construct(
        units=request.units,
        edition=request.edition,
        # The design has the soil's warnings already.
        soil=soil.model_copy(update={"warnings": []}),
        slab=slab,
        loads=hand_over(request.loads, AnalysisLoads),
        rules=request.rules,
        **(fields | list_given(request.plate, PlateOptions.model_fields)),
    )


def find_design_field(field: str) -> str:
    """Return the path, in a design's request, of a field of its plate analysis."""
    return join_path("plate", field) if field.partition(".")[0] in PlateOptions.model_fields else field
