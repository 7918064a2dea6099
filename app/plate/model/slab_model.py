"""Everything about one request that no mode or trial changes."""

from dataclasses import dataclass
from functools import cached_property

from app.core.errors import InputError
from app.core.working import Working
from app.plate.answer import Plan
from app.plate.fem.assembly import Plate
from app.plate.fem.mesh import Mesh
from app.plate.model.element_size import choose_mesh_lines
from app.plate.model.frame import Frame
from app.plate.model.plan import check_bars_are_given, lay_out_plan
from app.plate.model.to_structure import build_structure, find_plan_frame, place_polygon
from app.plate.request import AnalysisRequest
from app.plate.results.deflection import SagLines
from app.plate.results.strips import Strips
from app.plate.results.surface import Surface
from app.plate.support.contact import Clock
from app.plate.support.half_space import HalfSpace
from app.plate.support.springs import Springs
from app.slab.editions import EDITIONS


@dataclass(frozen=True)
class SlabModel:
    request: AnalysisRequest
    plan: Plan
    frame: Frame
    mesh_size: float
    plate: Plate
    soil: Springs | HalfSpace
    surface: Surface
    # The long way, then the short.
    strips: tuple[Strips, Strips]
    clock: Clock

    @cached_property
    def sag_lines(self) -> list[SagLines]:
        modulus = EDITIONS[self.request.edition].soil_modulus(self.request.soil_modulus)
        return [SagLines(strips, self.surface, modulus) for strips in self.strips]


def build_model(request: AnalysisRequest, working: Working) -> SlabModel:
    """Lay out, mesh and assemble a request's slab, and set up its soil."""
    check_bars_are_given(request.slab)
    clock, plan = Clock(), lay_out_plan(request.slab, working)
    frame = find_plan_frame(request, plan)
    structure = build_structure(request, plan, frame, working)
    lines, size = choose_mesh_lines(structure, request.mesh_size and 12 * request.mesh_size, request.soil_model)
    plate = Plate(structure, Mesh(structure.plan, lines))
    soil: Springs | HalfSpace = HalfSpace(request.soil_modulus, request.soil_poisson_ratio)
    if request.soil_model == "springs":
        regions = [(place_polygon(region, frame), region.subgrade_modulus) for region in request.soil_regions]
        for index, (region, _) in enumerate(regions):
            if not region.intersection(structure.plan).area:
                raise InputError(f"soil_regions.{index}", "Is not under the slab.")
        soil = Springs(request.subgrade_modulus, regions)
    return SlabModel(
        request, plan, frame, size, plate, soil, Surface(plate), (Strips(plate, 0), Strips(plate, 1)), clock
    )
