"""The ribbed rectangle that the design equations would see in place of the slab as drawn, and their values."""

from functools import cache

import numpy as np

from app.core.models import Mode
from app.core.notices import Severity
from app.core.units import FEET, INCHES, INCHES_TO_FOURTH
from app.core.working import Working
from app.plate import warnings
from app.plate.answer import DesignValues
from app.plate.fem.geometry import measure_lengths
from app.plate.fem.quadrature import Floats
from app.plate.model.element_size import rib_lines
from app.plate.model.slab_model import SlabModel
from app.plate.request import AnalysisRequest
from app.slab.editions import EDITIONS
from app.slab.methods.pti.effects import RibLayout, effects
from app.slab.methods.pti.regressions import edge_lift_deflection
from app.slab.shape.outline import DIRECTIONS
from app.slab.shape.ribs_and_tendons import design_spacing
from app.slab.shape.section import ribbed_section
from app.soil.lift import Lift

# The ribbed slab that stands in for a uniform one, in inches. ADAPT 2020 §4.3.2.2.
_DEPTH, _WEB, _FLANGE = 24.0, 10.0, 3.0
# A very thin slab has no equivalent; ribs this far apart, in inches, stand for none.
_WIDEST = 12_000.0


@cache
def _tabulate_ribbed_slab() -> tuple[Floats, Floats, Floats]:
    """Spacings of those ribs, with the inertia and the area per inch that each gives."""
    spacings = np.geomspace(_WIDEST, _WEB, 2000)
    ribbed = ribbed_section(spacings, _FLANGE, _WEB, _DEPTH)
    return spacings, ribbed.inertia / spacings, ribbed.area / spacings


def equivalent_spacing(inertia: float, area: float, k_factor: float) -> float:
    """In inches, for a slab with this inertia and area per inch. The straight line between K = 0 and 1 is derived."""
    spacings, inertias, areas = _tabulate_ribbed_slab()
    same_stiffness, same_area = np.interp(inertia, inertias, spacings), np.interp(area, areas, spacings)
    return float(k_factor * same_stiffness + (1 - k_factor) * same_area)


def find_rib_layouts(model: SlabModel, working: Working) -> list[RibLayout]:
    """Return the ribs that the design equations would see, the long way and then the short."""
    structure = model.plate.structure
    # On the mound, these values stand beside the answer and change nothing in it.
    severity: Severity = "note" if model.request.procedure == "mound" else "caution"
    if structure.plan.area < 0.98 * np.prod(structure.extent):
        working.warn(warnings.ENCLOSING_RECTANGLE, severity=severity)
    return [_rib_layout(model, axis, severity, working) for axis in (0, 1)]


def _rib_layout(model: SlabModel, axis: int, severity: Severity, working: Working) -> RibLayout:
    structure, slab = model.plate.structure, model.request.slab
    length, lines = structure.extent[axis] / 12, rib_lines(structure, axis)
    if len(lines) >= 2 and (slab.ribbed or slab.ribs):
        along, (low, high) = structure.ribs.along(axis), structure.plan.bounds[1 - axis :: 2]
        # The spacing is measured to the slab's edges, not to the edge ribs' center lines.
        inner = lines[(lines > low + 24) & (lines < high - 24)]
        spacing = design_spacing(np.diff([low, *inner, high]).tolist())
        depth = np.average(structure.ribs.stems.depth[along], weights=measure_lengths(structure.ribs.segments[along]))
        return RibLayout(length, spacing / 12, float(depth))
    section, k_factor = model.strips[axis].whole_section, model.request.enhanced_pti.k_factor
    inertia, area = (float(np.median(value / section.width)) for value in (section.inertia, section.area))
    spacing = working.step(
        "S",
        f"Spacing of the equivalent ribs, {DIRECTIONS[axis]}",
        equivalent_spacing(inertia, area, k_factor) / 12,
        FEET,
        equation="K S_I + (1 − K) S_A, for 10 × 24 in ribs under a 3 in slab of the same inertia or area",
        inputs={"K": k_factor, "I per ft": (12 * inertia, INCHES_TO_FOURTH), "mean thickness": (area, INCHES)},
        source="ADAPT 2020 §4.3.2.2",
        basis="derived",
        kind="search",
    )
    if not 6 <= spacing <= 20:
        working.warn(warnings.EQUIVALENT_RIBS, severity=severity)
    return RibLayout(length, spacing, _DEPTH)


def formula_displacement(layouts: list[RibLayout], lift: Lift, perimeter_load: float, working: Working) -> float:
    """Δ of the worse direction, with L at most 50 ft and four times the edge. ADAPT 2020 §3.3 and §4.3.2."""
    # P^0.01 hardly matters, but it cannot be zero.
    soil = (max(perimeter_load, 1.0), lift.e_m, lift.y_m)
    return max(
        float(working.apply(edge_lift_deflection, length, ribs.spacing, ribs.depth, *soil, name=name))
        for direction, ribs, other in zip(DIRECTIONS, layouts, layouts[::-1], strict=True)
        for length, name in [(min(ribs.length, 50, 4 * other.length), f"Edge displacement by the formula, {direction}")]
    )


def equation_values(
    layouts: list[RibLayout], mode: Mode, request: AnalysisRequest, working: Working
) -> list[DesignValues] | None:
    """Return the design equations' values for the long and the short way; None without e_m, y_m and a wall."""
    lift, load = request.soil.lift(mode), request.loads.perimeter
    if not (lift and load):
        return None
    values = []
    for direction, found in zip(DIRECTIONS, effects(mode, layouts, lift, load, EDITIONS[request.edition]), strict=True):
        place, own = f"{mode.replace('_', ' ')}, {direction}", {}
        for line in found.leading:
            working.write(line, name=f"{line.name}, {place}")
        for name, line in found.by_name.items():
            field, title = f"{mode}.{direction}.equations.{name}", f"Design equation's {name}, {place}"
            own[name] = float(working.write(line, field, title))
        values.append(DesignValues(**own))
    return values
