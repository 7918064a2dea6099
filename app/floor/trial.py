"""The request's floor at one thickness. The search tries many; only the last keeps its working."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise

from app.core.equations import Line
from app.core.working import Working
from app.floor import equations
from app.floor.request import FloorRequest, PostTensioning

WESTERGAARD_MODULUS = 3e6


@dataclass(frozen=True)
class FloorLimit:
    """One demand against one capacity, before it is put in the answer."""

    name: str
    demand: Line
    capacity: Line
    # False where no thickness would mend it, so that it does not drive the search.
    sizes: bool = True

    @property
    def passes(self) -> bool:
        return bool(self.capacity.value > 0 and self.demand.value <= self.capacity.value)


@dataclass
class TrialFloor:
    """The floor at one thickness, with the limits that it has been checked against."""

    request: FloorRequest
    subgrade_modulus: float
    modulus_of_rupture: float
    thickness: float
    working: Working = field(default_factory=Working)
    limits: list[FloorLimit] = field(default_factory=list)
    # The pressure that each load puts on the ground, in psi.
    live_pressures: dict[str, float] = field(default_factory=dict)
    wall_pressure: float = 0.0

    def check(self, name: str, demand: Line, capacity: Line, sizes: bool = True) -> None:
        self.limits.append(FloorLimit(name, demand, capacity, sizes))

    def write(self, line: Line, field: str | None = None) -> float:
        return float(self.working.write(line, field))

    @property
    def elastic_modulus(self) -> float:
        return self.request.elastic_modulus or WESTERGAARD_MODULUS

    @cached_property
    def radius(self) -> Line:
        return equations.stiffness_radius.line(self.elastic_modulus, self.thickness, self.subgrade_modulus)

    def drag(self, tendons: PostTensioning, sliding: float) -> Line:
        return equations.subgrade_drag.line(
            tendons.friction_coefficient, sliding, self.request.unit_weight, self.thickness
        )

    @cached_property
    def prestress(self) -> float:
        tendons = self.request.post_tensioning
        if tendons is None or tendons.tendon_spacing is None:
            return tendons.residual_prestress if tendons else 0.0
        drag = self.drag(tendons, max(sliding_lengths(tendons))).value
        return equations.residual_prestress(tendons.effective_force, tendons.tendon_spacing, self.thickness, drag)

    @cached_property
    def working_stress(self) -> Line:
        fibers, safety = self.request.fibers, self.request.safety_factor
        if fibers:
            return equations.working_stress_with_fibers.line(self.modulus_of_rupture, fibers.residual_strength, safety)
        return equations.working_stress.line(self.modulus_of_rupture, safety)

    @cached_property
    def allowable(self) -> Line:
        return equations.allowable_stress.line(self.working_stress.value, self.prestress)


def sliding_lengths(tendons: PostTensioning) -> list[float]:
    """For each placement, the farthest that any of it lies from the nearer end of the whole. ACI 360R-06 A4.2."""
    ends = list(accumulate(tendons.placements or [tendons.length or 0], initial=0.0))
    return [min(end, ends[-1] - start, ends[-1] / 2) for start, end in pairwise(ends)]
