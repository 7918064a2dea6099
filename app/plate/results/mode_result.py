"""From a mode's solution to its answer, in the caller's coordinates."""

import math
from itertools import pairwise

import numpy as np
import shapely

from app.core.notices import word_warnings
from app.core.units import INCHES, KIP_FEET_PER_FOOT, KIPS_PER_FOOT, PERCENT, POUNDS, PSF, Quantity
from app.core.working import Working
from app.plate.answer import (
    DesignValues,
    DirectionResult,
    FieldMesh,
    Fields,
    ModeResult,
    ObliqueRib,
    Sections,
    Slope,
    Strip,
    SupportReaction,
)
from app.plate.fem.quadrature import Floats
from app.plate.model.slab_model import SlabModel
from app.plate.procedures import ProcedureResult
from app.plate.results.checks import Assessment, Finding
from app.plate.results.forces import sum_whole_width
from app.plate.results.ties import find_greatest
from app.slab.shape.outline import DIRECTIONS

# From pounds and inches.
_KIP_FEET_PER_FOOT, _KIPS_PER_FOOT, _PSF = 1e-3, 12e-3, 144


def _round_to_list(values: Floats, decimals: int) -> list[float]:
    """Digits far beyond the method's accuracy would only double the answer's size."""
    listed: list[float] = (values.round(decimals) + 0.0).tolist()
    return listed


def describe_mesh(model: SlabModel) -> FieldMesh:
    """Return the points and triangles that the fields are given on."""
    x, y = model.frame.callers(model.surface.xy).T.tolist()
    triangles = list(zip(*model.surface.triangles.T.tolist(), strict=True))
    nodes = model.plate.mesh.node_count
    return FieldMesh.model_construct(size=model.mesh_size / 12, nodes=nodes, x=x, y=y, triangles=triangles)


def mode_result(
    outcome: ProcedureResult, findings: list[Finding], equations: list[DesignValues] | None, working: Working
) -> ModeResult:
    """Return one mode's answer, with its working written down."""
    found = outcome.assessment
    model, solution, deflection = found.model, found.solution, found.deflection
    bed, largest = solution.bed, find_greatest(np.abs(deflection))
    pressure = _PSF * bed.pressure_on(model.surface, solution)
    most_pressure = max(pressure.max(), _PSF * solution.element_pressures.max())
    contact = 100 * bed.area[solution.touching].sum() / model.plate.structure.plan.area

    def noted(field: str, symbol: str, value: float, quantity: Quantity, equation: str) -> float:
        return working.step(
            symbol,
            f"{field.replace('.', ' ').capitalize()}, {found.mode}".replace("_", " "),
            float(value),
            quantity,
            equation=equation,
            source="finite elements",
            basis="derived",
            kind="numerical",
            field=f"{found.mode}.{field}",
        )

    def direction(axis: int) -> DirectionResult:
        name, (moment, shear) = DIRECTIONS[axis], sum_whole_width(model.strips[axis], solution)
        moment = moment * (-1 if found.mode == "center_lift" else 1) * _KIP_FEET_PER_FOOT
        whole, sag = "of the loads and reactions on one side of a cut, over its width", found.sags[axis].differential
        return DirectionResult(
            moment=noted(f"{name}.moment", "M", moment.max(initial=0), KIP_FEET_PER_FOOT, f"the moment {whole}"),
            shear=noted(f"{name}.shear", "V", np.abs(shear).max() * _KIPS_PER_FOOT, KIPS_PER_FOOT, f"the sum {whole}"),
            deflection=noted(
                f"{name}.deflection", "Δ", sag.max(), INCHES, "the largest difference in w within L or 6 β"
            ),
            equations=equations[axis] if equations else None,
        )

    return ModeResult(
        max_deflection=noted("max_deflection", "w", abs(deflection[largest]), INCHES, "the largest |w| of K w = f − p"),
        max_deflection_at=model.frame.callers(model.surface.xy[largest]).tolist(),
        differential_deflection=noted("differential_deflection", "Δw", np.ptp(deflection), INCHES, "max w − min w"),
        deflection_ratio=max((sag.differential / sag.span).max() for sag in found.sags),
        steepest_slope=found.slopes.max(),
        slope=_describe_slope(found),
        supports=[
            SupportReaction(start=start, end=end, reaction=reaction + 0.0)
            for (start, end), reaction in zip(
                model.frame.callers(model.plate.structure.supports.segments).tolist(),
                solution.support_reactions,
                strict=True,
            )
        ],
        max_pressure=noted("max_pressure", "p", most_pressure, PSF, "the soil's largest reaction per unit area"),
        edge_pressure=noted(
            "edge_pressure", "p_e", found.edge_pressure, PSF, "the reaction under the edges / their area"
        )
        if found.mode == "edge_lift"
        else None,
        contact_percent=noted(
            "contact_percent", "A_c", min(contact, 100), PERCENT, "100 × area in contact / plan area"
        ),
        total_load=noted("total_load", "W", model.plate.total_load, POUNDS, "slab + ribs + every load"),
        total_reaction=noted(
            "total_reaction",
            "R",
            solution.total_reaction,
            POUNDS,
            "∫ p dA + the reactions of a raised edge and of supports",
        ),
        equilibrium_residual=solution.residual,
        iterations=solution.iterations,
        gap=None if outcome.gap is None else outcome.gap / 12,
        edge_displacement=outcome.edge_displacement,
        adjustments=word_warnings(outcome.adjustments),
        long=direction(0),
        short=direction(1),
        checks=found.write_checks(findings, working),
        strips=[*_describe_strips(found, 0), *_describe_strips(found, 1)],
        oblique_ribs=_oblique_ribs(found),
        fields=Fields.model_construct(
            deflection=_round_to_list(deflection, 7),
            pressure=_round_to_list(pressure, 3),
            contact=(pressure.round(3) > 0).tolist(),
        ),
    )


def _describe_slope(found: Assessment) -> Slope | None:
    if (chord := found.chord) is None:
        return None
    start, end = found.model.frame.callers([chord.low, chord.high]).tolist()
    return Slope(ratio=chord.slope, length=math.dist(start, end), start=start, end=end)


def _describe_strips(found: Assessment, axis: int) -> list[Strip]:
    strips, forces, frame = found.model.strips[axis], found.forces[axis], found.model.frame
    stresses, width, ends = forces.stresses, forces.section.width, shapely.bounds(strips.outlines)[:, axis::2]
    lines = frame.callers(strips.place(ends.ravel(), np.repeat(strips.lines, 2))).reshape(-1, 2, 2).tolist()
    values = {
        "distance": _round_to_list((stresses.station - ends[stresses.member, 0]) / 12, 7),
        "width": _round_to_list(width / 12, 7),
        "moment": _round_to_list(forces.moment / width * _KIP_FEET_PER_FOOT, 6),
        "shear": _round_to_list(forces.shear / width * _KIPS_PER_FOOT, 6),
        "axial_force": _round_to_list(forces.axial / width * _KIPS_PER_FOOT, 6),
        "top_stress": _round_to_list(stresses.top, 4),
        "bottom_stress": _round_to_list(stresses.bottom, 4),
        "shear_stress": _round_to_list(stresses.shear, 4),
    }
    # The sections come strip by strip.
    spans = pairwise(np.searchsorted(stresses.member, range(len(lines) + 1)).tolist())
    return [
        Strip(
            direction=DIRECTIONS[axis],
            start=start,
            end=end,
            outline=frame.callers(shapely.get_coordinates(outline.exterior)[:-1]).tolist(),
            sections=Sections.model_construct(None, **{name: own[first:last] for name, own in values.items()}),
        )
        for outline, (start, end), (first, last) in zip(strips.outlines, lines, spans, strict=True)
        if last > first
    ]


def _oblique_ribs(found: Assessment) -> list[ObliqueRib]:
    ribs, stresses = found.model.plate.structure.ribs, found.oblique
    if stresses is None:
        return []
    return [
        ObliqueRib(
            start=start,
            end=end,
            distance=_round_to_list(stresses.station[own] / 12, 7),
            top_stress=_round_to_list(stresses.top[own], 4),
            bottom_stress=_round_to_list(stresses.bottom[own], 4),
            shear_stress=_round_to_list(stresses.shear[own], 4),
        )
        for number, (start, end) in enumerate(found.model.frame.callers(ribs.segments[ribs.oblique]).tolist())
        for own in [stresses.member == number]
    ]
