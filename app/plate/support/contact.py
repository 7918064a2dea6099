"""Finding where the slab rests on soil that takes compression only."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.core.errors import InputError
from app.plate.fem.assembly import Plate, add_rows
from app.plate.fem.blocks import Blocks
from app.plate.fem.quadrature import Floats, Indices, Mask
from app.plate.results.surface import Surface

MOST_ITERATIONS = 80
MOST_SECONDS = 60
# As shares of the total load: the force left in the wrong state, and the reactions' miss.
_SETTLED = 1e-7
EQUILIBRIUM = 1e-6


# How far the unloaded ground has dropped, in inches, at each distance from the edge; negative where it has risen.
Profile = Callable[[Floats], Floats]
# The displacements with these points tied to the soil, and the force that each point has or would have.
Respond = Callable[[Mask], tuple[Floats, Floats]]


class NotConvergedError(InputError):
    """No field is ever given from a search that has not ended."""


def refuse_unconverged(why: str) -> NotConvergedError:
    """Return the error for a search that did not end."""
    return NotConvergedError("", f"The analysis did not converge, so there is no answer: {why}")


@dataclass
class Clock:
    """Bounds one request's processor time, which other requests do not use up."""

    started: float = field(default_factory=time.thread_time)

    def check(self) -> None:
        """Refuse the request if its time is used up."""
        if time.thread_time() - self.started > MOST_SECONDS:
            raise refuse_unconverged(
                f"it reached the limit of {MOST_SECONDS} s. Use larger elements, or analyse one mode at a time."
            )


@dataclass(frozen=True)
class PlateSystem:
    """The plate's own equations, K u = f, with the edge raised if it is held."""

    plate: Plate
    stiffness: list[Blocks]
    loads: Floats
    edge_lift: float | None
    clock: Clock
    # Of each rigid support: whether the slab is on it.
    bearing: Mask

    def resistance(self, displacements: Floats) -> Floats:
        """Return K u."""
        return np.asarray(sum(part.resistance(displacements) for part in self.stiffness))


def build_system(
    plate: Plate, clock: Clock, edge_lift: float | None = None, bearing: Mask | None = None
) -> PlateSystem:
    """Set up the equations, with the slab on all of its rigid supports unless `bearing` says which."""
    stiffness, loads = list(plate.stiffness), plate.loads
    bearing = np.ones(len(plate.structure.supports.tied), dtype=bool) if bearing is None else bearing
    if edge_lift is not None:
        edge = plate.held_edge
        stiffness.append(edge.matrices)
        loads = loads - edge_lift * edge.shapes.nodal(edge.points.weight)
    if (supports := plate.supports) and bearing.any():
        springs = supports.points.weight * bearing[supports.owner, None]
        stiffness.append(supports.shapes.on_springs(springs))
        loads = loads + supports.shapes.nodal(springs * supports.level)
    return PlateSystem(plate, stiffness, loads, edge_lift, clock, bearing)


class SoilBed(Protocol):
    """Soil under some of the slab, as (patch, point) arrays."""

    extent: BaseGeometry
    element: Indices
    xy: Floats
    area: Floats
    shapes: Blocks

    @property
    def edge_distance(self) -> Floats:
        """From each point to the nearest exposed edge."""

    def rest(self, system: PlateSystem, start: "Solution | None") -> "Solution":
        """The slab on this soil, with nothing in tension and nothing sunk in unresisted."""

    def pressure_on(self, surface: Surface, solution: "Solution") -> Floats:
        """The pressure at each point of the surface."""


@dataclass(frozen=True)
class Solution:
    system: PlateSystem
    bed: SoilBed
    displacements: Floats
    # Negative where there is a gap: the force that would close it.
    push: Floats
    iterations: int

    @property
    def touching(self) -> Mask:
        return self.push > 0

    @cached_property
    def soil_forces(self) -> Floats:
        return self.push.clip(0)

    @property
    def element_pressures(self) -> Floats:
        """The mean over the part of each element that has soil under it."""
        count, element = self.system.plate.mesh.count, self.bed.element
        force, area = (np.bincount(element, values.sum(axis=1), count) for values in (self.soil_forces, self.bed.area))
        return force / np.where(area > 0, area, 1)

    @property
    def edge_forces(self) -> Floats:
        """Upward, at the Gauss points of a held edge."""
        plate, lift = self.system.plate, self.system.edge_lift
        if lift is None:
            return np.zeros((0, 0))
        edge = plate.held_edge
        return edge.points.weight * (edge.shapes.times(self.displacements) + lift)

    @cached_property
    def support_push(self) -> Floats:
        """Upward, at the points of the rigid supports: the force that each has, or would have if it were tied."""
        if (supports := self.system.plate.supports) is None:
            return np.zeros((0, 0))
        return supports.points.weight * (supports.shapes.times(self.displacements) - supports.level)

    def sum_by_support(self, forces: Floats) -> Floats:
        """Add up forces at the supports' points, support by support."""
        supports = self.system.plate.supports
        return np.bincount(supports.owner, forces.sum(axis=1)).astype(float) if supports else np.zeros(0)

    @property
    def support_reactions(self) -> Floats:
        return self.sum_by_support(self.support_push) * self.system.bearing

    @property
    def total_reaction(self) -> float:
        return float(self.soil_forces.sum() + self.edge_forces.sum() + self.support_reactions.sum())

    @property
    def residual(self) -> float:
        return abs(self.total_reaction / self.system.plate.total_load - 1)

    @cached_property
    def resisted_forces(self) -> list[Floats]:
        """For each axis, (element, freedom): the forces in the slab and in the ribs along it."""
        return self.system.plate.resistance(self.displacements)

    @cached_property
    def applied_forces(self) -> Floats:
        """(element, 16): the loads less the reactions."""
        plate, forces = self.system.plate, self.system.plate.gravity.copy()
        add_rows(forces, self.bed.element, -self.bed.shapes.element_forces(self.soil_forces))
        if self.system.edge_lift is not None:
            edge = plate.held_edge
            add_rows(forces, edge.points.element, -edge.shapes.element_forces(self.edge_forces))
        if supports := plate.supports:
            reactions = self.support_push * self.system.bearing[supports.owner, None]
            add_rows(forces, supports.points.element, -supports.shapes.element_forces(reactions))
        return forces


def can_stand(plate: Plate, bed: SoilBed) -> bool:
    """Whether the loads' resultant is well inside the soil and supports, without which nothing can balance it."""
    plan = plate.structure.plan
    supports = shapely.MultiPoint(plate.structure.supports.segments.reshape(-1, 2))
    inside = bed.extent.convex_hull.union(supports).convex_hull.buffer(
        -min(plate.mesh.typical_size / 2, plan.area / plan.length / 4)
    )
    return bool(shapely.contains_xy(inside, *plate.centre_of_load))


def settle(system: PlateSystem, bed: SoilBed, start: Solution | None = None) -> Solution:
    """The slab at rest on the soil. `start` is a like case, which saves time and does not change the answer."""
    if system.edge_lift is None and not can_stand(system.plate, bed):
        raise refuse_unconverged("the loads' resultant falls outside the soil that supports the slab, which overturns.")
    for _ in range(MOST_ITERATIONS):
        solution = start = bed.rest(system, start)
        # The slab leaves a pier that it would have to pull on, and comes down on one that it has sunk past.
        bearing = system.plate.structure.supports.tied | (solution.sum_by_support(solution.support_push) > 0)
        if (bearing == system.bearing).all():
            return require_equilibrium(solution)
        system = build_system(system.plate, system.clock, system.edge_lift, bearing)
    raise refuse_unconverged(f"the slab was still settling on its piers after {MOST_ITERATIONS} iterations.")


def release_and_tie(
    system: PlateSystem, respond: Respond, touching: Mask, tolerance: float = _SETTLED
) -> tuple[Floats, Floats, int]:
    """Release the points in tension and tie those that sink in, until there are none of either.

    Gives the displacements, each point's force, and the number of trials.
    """
    for iteration in range(1, MOST_ITERATIONS + 1):
        system.clock.check()
        try:
            displacements, push = respond(touching)
        except np.linalg.LinAlgError as error:
            raise refuse_unconverged("too little of the slab rests on the soil to hold it steady.") from error
        if np.abs(push[(push > 0) != touching]).sum() <= tolerance * system.plate.total_load:
            return displacements, push, iteration
        touching = push > 0
    raise refuse_unconverged(f"the area of contact was still changing after {MOST_ITERATIONS} iterations.")


def first_guess(bed: SoilBed, start: Solution | None) -> Mask:
    """Everything touches, but for elements that had lifted clear in a like case."""
    if start is None:
        return np.ones(bed.area.shape, dtype=bool)
    if start.bed is bed:
        return start.touching
    lifted = np.setdiff1d(start.bed.element, start.bed.element[start.touching.any(axis=1)])
    return np.broadcast_to(~np.isin(bed.element, lifted)[:, None], bed.area.shape)


def require_equilibrium(solution: Solution) -> Solution:
    """Return the solution, or refuse it if its reactions miss its loads."""
    if not solution.residual <= EQUILIBRIUM:
        raise refuse_unconverged(
            f"the reactions miss the loads by {solution.residual:.1e} of their sum. "
            "Larger elements lessen the rounding in a very stiff slab on very soft soil."
        )
    return solution
