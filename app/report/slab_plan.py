"""The slab that the figures and the foundation plan draw. Feet."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from app.core.errors import InputError
from app.core.units import INCHES
from app.plate.answer import Plan, PlanRegion, PlanTendon
from app.plate.model.counted import footprints
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab, Supports
from app.plate.model.squaring import turn_points
from app.plate.verification.answer import DesignAnswer
from app.plate.verification.request import DesignRequest
from app.report.cells import show_input
from app.slab.inputs import Slab
from app.slab.shape.layout import Layout, Tendon
from app.slab.shape.outline import Point
from app.study.parts import Study

Ring = list[Point]


@dataclass(frozen=True)
class SlabPlan:
    study: Study
    members: Layout | Plan
    status: str
    openings: list[Ring] = field(default_factory=list)
    rectangles: list[Ring] = field(default_factory=list)
    # With their places on the plan, where they have any.
    loads: AnalysisLoads | None = None
    # The design's slab; None for one that was only drawn.
    slab: Slab | None = None
    grid_angle: float = 0
    supports: Supports = field(default_factory=Supports)
    # Where one plan serves many lots: the depth of select fill under each of those that count on any.
    fill_by_lot: Sequence[float] = ()

    @property
    def posts(self) -> list[Point]:
        return [load.at for load in self.loads.points] if self.loads else []

    @property
    def infill(self) -> list[Ring]:
        """Where two trenches are dug as one."""
        if isinstance(self.members, Plan):
            return [each.outline for each in self.members.infill]
        return [_box(each.corners) for each in self.members.infill]

    @property
    def regions(self) -> list[PlanRegion]:
        """The drops and pads."""
        return self.members.regions if isinstance(self.members, Plan) else []

    def on_grid(self, points: Sequence[Point]) -> list[Point]:
        """Turn points into the axes that the ribs follow."""
        return turn_points(points, -self.grid_angle, self.members.outline[0])

    @cached_property
    def concrete(self) -> shapely.Polygon:
        """The slab less its openings, in the axes that the ribs follow."""
        return shapely.Polygon(self.on_grid(self.members.outline), [self.on_grid(ring) for ring in self.openings])

    def rib_faces(self) -> list[list[Ring]]:
        """Return the ribs as cast, run together where they cross: each piece's outer ring, then its bays."""
        concrete = shapely.Polygon(self.members.outline, self.openings)
        # Closed by a hair, so that ribs that only touch after rounding leave no sliver between them.
        dug = [*footprints(self.members.ribs), *map(shapely.Polygon, self.infill)]
        ribs = shapely.union_all(dug).buffer(1e-5, join_style="mitre")
        pieces = shapely.get_parts(ribs.buffer(-1e-5, join_style="mitre").intersection(concrete).simplify(1e-6))
        return [
            [[(x, y) for x, y in ring.coords[:-1]] for ring in (face.exterior, *face.interiors)]
            for face in (orient(piece) for piece in pieces if piece.area > 0)
        ]

    def is_in_rib(self, tendon: Tendon | PlanTendon) -> bool:
        """Tell whether a tendon goes below the slab."""
        return max(point.depth for point in tendon.profile) > self.members.thickness

    def tendons(self, in_ribs: bool) -> list[tuple[Point, Point]]:
        """Return the ends of each tendon in the ribs, or of each in the slab."""
        return [(tendon.start, tendon.end) for tendon in self.members.tendons if self.is_in_rib(tendon) == in_ribs]

    def description(self) -> str:
        """Describe the slab in one sentence."""

        def size(inches: float) -> str:
            return show_input(inches, INCHES)

        ribs = sorted({(rib.width, rib.depth) for rib in self.members.ribs})
        sizes = " or ".join(f"{size(width)} wide by {size(depth)} deep" for width, depth in ribs)
        said = "no ribs" if not ribs else f"ribs {sizes}" if len(ribs) <= 3 else f"ribs of {len(ribs)} sizes"
        return f"Slab {size(self.members.thickness)} thick; {said}; {len(self.members.tendons) or 'no'} tendons."

    @property
    def extent(self) -> tuple[float, float]:
        width, height = np.ptp(self.members.outline, axis=0)
        return float(width), float(height)


def designed_plan(study: Study) -> SlabPlan:
    """Return the plan of the design's slab or, without a design, of the one that is analysed."""
    if study.design is None:
        return analysed_plan(study)
    answer = study.design.answer
    verified = answer.verification if isinstance(answer, DesignAnswer) else None
    angle = (answer.slab.grid_angle or 0) if isinstance(answer.slab, AnalysisSlab) else 0
    pivot, loads = answer.layout.outline[0], study.design.request.loads
    fails = not answer.passes or (study.findings is not None and study.findings.verdict.outcome == "fails")
    return SlabPlan(
        study,
        verified.plan if verified else answer.layout,
        ("THIS SLAB FAILS ITS CHECKS. " if fails else "") + "Derived layout; not for construction.",
        verified.plan.openings if verified else [],
        [turn_points(_box(rectangle.corners), angle, pivot) for rectangle in answer.rectangles],
        loads if isinstance(loads, AnalysisLoads) else None,
        answer.slab,
        angle,
        _supports_under_design(study),
    )


def _supports_under_design(study: Study) -> Supports:
    request = study.design.request if study.design else None
    if isinstance(request, DesignRequest) and request.plate.supports:
        return request.plate.supports
    return study.analysis.request.supports if study.analysis and analyses_the_design(study) else Supports()


def analysed_plan(study: Study) -> SlabPlan:
    """Return the plan of the slab that the plate analysis takes."""
    if study.drawn is None:
        raise InputError("design", "The plan needs a slab design, or a plate analysis with a slab of its own.")
    loads = study.analysis.request.loads if study.analysis else study.drawn_loads
    supports = study.analysis.request.supports if study.analysis else study.drawn_supports
    status = "As given for analysis; not for construction."
    return SlabPlan(study, study.drawn, status, study.drawn.openings, loads=loads, supports=supports)


def analyses_the_design(study: Study) -> bool:
    """Tell whether the plate analysis is of the very slab that was designed."""
    if not (study.design and study.analysis):
        return False
    slab = study.analysis.request.slab
    designed = AnalysisSlab.model_construct(**dict(study.design.answer.slab))
    return all(getattr(slab, name) == value for name, value in designed)


def _box(corners: list[Point]) -> Ring:
    (x0, y0), (x1, y1) = corners
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
