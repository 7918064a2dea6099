"""A solution's stresses and deflections against what the edition allows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.core.equations import WRAY, Line, given
from app.core.units import INCHES, PERCENT, PSF, PSI, Quantity
from app.core.working import Working
from app.plate.answer import PlateCheck
from app.plate.fem.assembly import Plate
from app.plate.fem.geometry import TOLERANCE
from app.plate.fem.quadrature import Floats
from app.plate.model.slab_model import SlabModel
from app.plate.results.deflection import Chord, Sag, find_steepest_chord
from app.plate.results.forces import (
    Stresses,
    StripForces,
    central_prestress,
    oblique_rib_stresses,
    strip_forces,
)
from app.plate.results.punching import check_posts_and_piers
from app.plate.results.ribs_with_bars import (
    RibSections,
    check_bending,
    check_factored_shear,
    compute_section_stirrup_stress,
    compute_stiffness_left,
)
from app.plate.results.ties import TRACE_OF_SLOPE, find_greatest, find_least_alike
from app.plate.support.contact import Solution, build_system, settle
from app.slab.checks.deflection import allowable_deflection
from app.slab.checks.ratio import Case, compute_ratio, find_mode
from app.slab.checks.reinforced import shear_with_stirrups
from app.slab.editions import EDITIONS, MINIMUM_PRESTRESS
from app.slab.shape.outline import DIRECTIONS, Direction

ON_MOUND = "_on_mound"
# In feet: the length that ADAPT 2020 §5.5.5.2.1 takes its example's slope over.
USUAL_SLOPE_LENGTH = 8.0


@dataclass(frozen=True)
class Finding:
    """A check at the place where it governs."""

    name: str
    direction: Direction | None
    demand: Line
    capacity: Line
    xy: Floats | None = None

    @property
    def ratio(self) -> float:
        return float(compute_ratio(self.demand.value, self.capacity.value))

    @property
    def passes(self) -> bool:
        return self.ratio <= 1


def envelop_findings(shown: Sequence[Finding], other: Sequence[Finding]) -> list[Finding]:
    """Return each check under the wall that is worse for it. A tie goes to the wall whose results are shown."""
    worst = {(each.name, each.direction): each for each in shown}
    for each in other:
        rival = worst.get((each.name, each.direction))
        if rival is None or rival.ratio < find_least_alike(each.ratio) or (rival.passes and not each.passes):
            demand = replace(each.demand, name=f"{each.demand.name} under the other wall")
            worst[each.name, each.direction] = replace(each, demand=demand)
    return list(worst.values())


def _find_worst_place(demand: Floats, capacity: Floats | float) -> int:
    return find_greatest(compute_ratio(demand, capacity))


def _plate_result_line(symbol: str, name: str, value: float, how: str, quantity: Quantity = PSI) -> Line:
    return Line(symbol, name, float(value), quantity, how, {}, "ADAPT 2020 §5.4.4", "derived", "numerical")


class Assessment:
    """What follows from one solution."""

    def __init__(self, model: SlabModel, mode: Case, solution: Solution) -> None:
        self.model, self.mode, self.solution = model, mode, solution

    @cached_property
    def stiffness_left(self) -> float:
        """I_e / I of a slab without tendons, in the direction that cracks more. A post-tensioned one is uncracked."""
        request = self.model.request
        if request.slab.post_tensioned:
            return 1.0
        cracking = EDITIONS[request.edition].cracking(request.slab.concrete_strength).value
        return min(
            compute_stiffness_left(RibSections.along_strips(forces), request.slab, self.model.plan.thickness, cracking)
            for forces in self.forces
        )

    @cached_property
    def _displacements(self) -> Floats:
        """Cracks ease the forces and add to the movement, so a softer slab is solved for the movement alone."""
        system = self.solution.system
        if self.stiffness_left > 1 - 1e-9:
            return self.solution.displacements
        structure = system.plate.structure
        concrete = replace(structure.concrete, modulus=self.stiffness_left * structure.concrete.modulus)
        cracked = Plate(replace(structure, concrete=concrete), system.plate.mesh)
        return settle(
            build_system(cracked, system.clock, system.edge_lift), self.solution.bed, self.solution
        ).displacements

    @cached_property
    def deflection(self) -> Floats:
        """At each point of the surface."""
        return self.model.surface.deflection(self._displacements)

    @cached_property
    def forces(self) -> list[StripForces]:
        request = self.model.request
        friction = request.friction_coefficient if request.rules.deduct_friction else 0
        return [strip_forces(strips, self.solution, friction) for strips in self.model.strips]

    @cached_property
    def oblique(self) -> Stresses | None:
        return oblique_rib_stresses(self.solution) if self.model.plate.structure.ribs.oblique.any() else None

    @cached_property
    def sags(self) -> list[Sag]:
        return [lines.measure_sag(self.deflection) for lines in self.model.sag_lines]

    @cached_property
    def bending_findings(self) -> list[Finding]:
        """The stress and deflection checks: those that ADAPT 2020 §4.2 accepts a solution on."""
        found = []
        for direction, forces, sag in zip(DIRECTIONS, self.forces, self.sags, strict=True):
            found += [
                *self._check_sections(direction, RibSections.along_strips(forces)),
                self._deflection(direction, sag),
            ]
        if self.oblique:
            ribs = self.model.plate.structure.ribs
            found += self._check_sections(None, RibSections.along_oblique_ribs(self.oblique, ribs.stems[ribs.oblique]))
        return found

    def _check_sections(self, direction: Direction | None, sections: RibSections) -> list[Finding]:
        slab = self.model.request.slab
        if slab.post_tensioned:
            return [*self._fiber_stresses(direction, sections.stresses), self._shear_stress(direction, sections)]
        return [
            Finding(name, direction, demand, capacity, sections.stresses.xy[at])
            for name, check in (("bending_strength", check_bending), ("shear", check_factored_shear))
            for demand, capacity, at in [check(sections, slab)]
        ]

    def _fiber_stresses(self, direction: Direction | None, stresses: Stresses) -> list[Finding]:
        request = self.model.request
        rules, strength = EDITIONS[request.edition], request.slab.concrete_strength
        fibers = np.array([stresses.top, stresses.bottom])
        found = []
        for name, demand, allowed, how in (
            ("tension", fibers.max(axis=0).clip(0), rules.tension(find_mode(self.mode), strength), "N / A + M c / I"),
            ("compression", (-fibers.min(axis=0)).clip(0), rules.compression(strength), "−N / A + M c / I"),
        ):
            at = _find_worst_place(demand, allowed.value)
            line = _plate_result_line("f", f"Greatest {name}", demand[at], f"the greatest {how} among the sections")
            found.append(Finding(f"moment_{name}", direction, line, allowed, stresses.xy[at]))
        return found

    def _shear_stress(self, direction: Direction | None, sections: RibSections) -> Finding:
        request, stresses, height = self.model.request, sections.stresses, sections.height
        rules, slab = EDITIONS[request.rules.allowable_shear or request.edition], request.slab
        prestress, carried = (-stresses.axial).clip(0), compute_section_stirrup_stress(sections, slab)

        def allowed(at: int | slice) -> Line:
            concrete = rules.shear(slab.concrete_strength, prestress[at])
            if not slab.stirrups:
                return concrete
            return shear_with_stirrups.line(concrete.value, carried[at], slab.find_bar_depth(height[at]), height[at])

        at = _find_worst_place(stresses.shear, allowed(slice(None)).value)
        line = _plate_result_line("v", "Shear stress", stresses.shear[at], "V over the ribs' area, or else the slab's")
        return Finding("shear", direction, line, allowed(at), stresses.xy[at])

    def _deflection(self, direction: Direction, sag: Sag) -> Finding:
        request, at = self.model.request, _find_worst_place(sag.differential, sag.span / 1000)
        coefficient = EDITIONS[request.edition].c_delta(request.superstructure or "brick_veneer", find_mode(self.mode))
        if sent := request.given_c_delta(find_mode(self.mode)):
            coefficient = given("C_Δ", coefficient.name, sent)
        allowed = allowable_deflection.line(sag.span[at] / 12, coefficient.value)
        how = "the largest difference between two points of a line, at most L or 6 β apart"
        line = _plate_result_line("Δ", "Differential deflection", sag.differential[at], how, INCHES)
        cited = replace(allowed, source=f"{allowed.source}; C_Δ from {coefficient.source}", basis=coefficient.basis)
        return Finding("deflection", direction, line, cited, sag.xy[at])

    @cached_property
    def slopes(self) -> Floats:
        """At each point of the surface. No chord, of whatever length, is steeper than the steepest of these."""
        return self.model.surface.slope(self._displacements)

    @cached_property
    def chord(self) -> Chord | None:
        """The steepest slope over the request's length."""
        length = self.model.request.slope_length or USUAL_SLOPE_LENGTH
        return find_steepest_chord(self.model.surface.xy, self.deflection, 12 * length)

    def _slope(self, limit: float) -> Finding:
        steepest = find_greatest(self.slopes, TRACE_OF_SLOPE)
        slope, xy, how = self.slopes[steepest], self.model.surface.xy[steepest], "over any length"
        if self.model.request.slope_length and self.chord:
            slope, xy, how = self.chord.slope, self.chord.low, "over the given length or more"
        line = _plate_result_line("s", "Steepest slope", 100 * slope, f"the greatest rise over run, {how}", PERCENT)
        return Finding("slope", None, line, given("s_allow", "Allowable slope", 100 / limit, PERCENT), xy)

    def _posts_and_piers(self) -> list[Finding]:
        """Each kind of check where it is worst."""
        found = [
            Finding(name, None, demand, capacity, xy)
            for name, demand, capacity, xy in check_posts_and_piers(self.model, self.solution)
        ]
        names = dict.fromkeys(each.name for each in sorted(found, key=lambda each: round(each.ratio, 9)))
        kinds = [[each for each in reversed(found) if each.name == name] for name in names]
        return [kind[find_greatest([each.ratio for each in kind])] for kind in kinds]

    def _bearing(self, allowable: float) -> Finding:
        solution = self.solution
        pressure = 144 * solution.soil_forces.sum() / solution.bed.area[solution.touching].sum()
        line = _plate_result_line(
            "q", "Bearing pressure", pressure, "the soil's reaction over the area in contact", PSF
        )
        return Finding("bearing", None, line, given("q_allow", "Allowable bearing", allowable, PSF))

    @cached_property
    def edge_pressure(self) -> float:
        """In psf: the mean on a band as wide as a rib under the exposed edges, with a raised edge's reaction."""
        solution, structure, slab = self.solution, self.model.plate.structure, self.model.request.slab
        width = slab.edge_rib.width if slab.edge_rib else slab.rib_width
        distance = solution.bed.edge_distance
        # A coarse mesh may have no point so near an edge.
        band = distance <= max(width, distance.min(initial=np.inf) + TOLERANCE)
        on_soil = solution.soil_forces[band].sum() / solution.bed.area[band].sum() if band.any() else 0
        return float(144 * (on_soil + solution.edge_forces.sum() / (structure.edge.length * width)))

    def _minimum_prestress(self) -> list[Finding]:
        """Without tendons there is no such check: the warning `low_prestress` speaks for that slab."""
        source, how = f"{WRAY} chapter VII", "N / A over the whole width at mid-length, after friction"
        least = Line("f_min", "Minimum prestress", MINIMUM_PRESTRESS, PSI, "the usual least", {}, source, kind="choice")
        request = self.model.request
        if request.rules.minimum_prestress != MINIMUM_PRESTRESS:
            least = given("f_min", least.name, request.rules.minimum_prestress, PSI)
        return [
            Finding("minimum_prestress", direction, least, _plate_result_line("f_p", "Average prestress", found, how))
            for direction, strips, forces in zip(DIRECTIONS, self.model.strips, self.forces, strict=True)
            if strips.is_prestressed
            for found in [central_prestress(strips, forces, request.friction_coefficient)]
        ]

    def list_findings(self, more: Sequence[Finding] = ()) -> list[Finding]:
        """Return every check of this mode, and `more`."""
        findings = [*self.bending_findings, *more, *self._minimum_prestress(), *self._posts_and_piers()]
        if limit := self.model.request.slope_limit:
            findings.append(self._slope(limit))
        # Swelling soil that is overloaded yields, which lets the slab back down and eases it. Shrunken soil cannot.
        if (
            (allowable := self.model.request.allowable_bearing)
            and self.mode != "edge_lift"
            and self.solution.touching.any()
        ):
            findings.append(self._bearing(allowable))
        return findings

    def write_checks(self, findings: Sequence[Finding], working: Working) -> list[PlateCheck]:
        """Return the findings as the answer's checks, with their working written down."""
        return [self._check(index, finding, working) for index, finding in enumerate(findings)]

    def _check(self, index: int, found: Finding, working: Working) -> PlateCheck:
        place = [self.mode.replace("_", " "), found.direction, "on the mound" * found.name.endswith(ON_MOUND)]
        demand, capacity = (
            working.write(line, f"{self.mode}.checks.{index}.{field}", ", ".join(filter(None, [line.name, *place])))
            for field, line in (("demand", found.demand), ("capacity", found.capacity))
        )
        at = None if found.xy is None else self.model.frame.callers(found.xy).tolist()
        return PlateCheck.of(found.name, self.mode, found.direction, demand, capacity, found.demand.quantity, at=at)
