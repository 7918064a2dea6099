"""A vertical section through the slab's edge, with what stands beside it, laid out as a diffusion problem."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from app.core.display.formatting import format_number
from app.core.errors import InputError
from app.core.models import Model
from app.core.units import FEET, NUMBER, PCF, PF, PSF
from app.soil.active_depth import MAX_ACTIVE_DEPTH
from app.soil.index_tests.minerals import Array
from app.soil.seasonal import diffusion
from app.soil.seasonal.diffusion import Domain, Suction, graded_edges, middles

MOST_CELLS = 60_000
USUAL_SLAB_WIDTH = 40
# Open ground is modelled for this many equilibrium depths past the last feature.
_MARGIN = 2


class Barrier(Model):
    depth: Annotated[float, FEET("Depth of the barrier below the surface.", 0, MAX_ACTIVE_DEPTH)] = 0
    distance: Annotated[float, FEET("Its distance outside the slab's edge.", 0, 50)] = 0


class Apron(Model):
    width: Annotated[float, FEET("Width of the impermeable paving or membrane, sealed to the slab.", 0, 50)]


class Tree(Model):
    distance: Annotated[float, FEET("From the edge to the near side of the roots; negative under the slab.", -20, 200)]
    depth: Annotated[float, FEET("Depth of the root zone.", 0.5, MAX_ACTIVE_DEPTH)]
    suction_pf: Annotated[float, PF("Suction in the root zone in the dry season.", 0, 7)]
    width: Annotated[float, FEET("Width of the root zone, away from the slab.", 0.5, 200)] = 20


class Bed(Model):
    distance: Annotated[float, FEET("From the slab's edge to the near side of the bed.", 0, 200)] = 0
    width: Annotated[float, FEET("Width of the bed.", 0.5, 200)]
    suction_pf: Annotated[float | None, PF("Its surface suction all year; by default, the wet value.", 0, 7)] = None


class Surcharge(Model):
    pressure: Annotated[float, PSF("Pressure on a strip just inside the edge, over that on the interior.", 0, 20_000)]
    width: Annotated[float, FEET("Width of the strip.", 0.1, 20)]
    unit_weight: Annotated[float, PCF("Unit weight of the soil, for the overburden.", 30, 200)] = 120


class SoilSection(Model):
    wet_suction_pf: Annotated[float, PF("Surface suction of open ground at the height of the wet season.", 0, 7)]
    dry_suction_pf: Annotated[float, PF("The same at the height of the dry season.", 0, 7)]
    suction_pf: Annotated[float | None, PF("Equilibrium suction; by default as measured, or midway.", 0, 7)] = None
    equilibrium_depth: Annotated[
        float | None,
        FEET("Where suction is constant; by default 20 ft, or where the cycle is down to 5 %.", 1, MAX_ACTIVE_DEPTH),
    ] = None
    slab_width: Annotated[float, FEET("Width of the slab across the section; both sides are alike.", 4, 200)] = (
        USUAL_SLAB_WIDTH
    )
    barrier: Barrier = Field(Barrier(), description="A vertical moisture barrier.")
    apron: Apron = Field(Apron(width=0), description="A horizontal moisture barrier.")
    trees: list[Tree] = Field([], max_length=10, description="Root zones, each a long row beside the slab.")
    beds: list[Bed] = Field([], max_length=10, description="Watered beds or lawn.")
    surcharge: Surcharge | None = Field(None, description="A load near the edge, for Wray's Eq. 4-18.")
    refinement: Annotated[float, NUMBER("2 halves the size of every cell.", 0.5, 8)] = 1

    @property
    def equilibrium(self) -> float:
        """The equilibrium suction in pF: as given, or midway between the wet and the dry."""
        return (self.wet_suction_pf + self.dry_suction_pf) / 2 if self.suction_pf is None else self.suction_pf

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.wet_suction_pf > self.dry_suction_pf:
            raise InputError("wet_suction_pf", "Is above the dry season's suction. Suction is lower in wet ground.")
        require_possible_features(self.trees, self.beds, self.apron, self.equilibrium, self.slab_width)
        return self


def require_possible_features(
    trees: Sequence[Tree], beds: Sequence[Bed], apron: Apron, equilibrium: float, slab_width: float
) -> None:
    """Refuse trees, beds or an apron that cannot be as they are described."""
    for number, tree in enumerate(trees):
        if tree.suction_pf is not None and tree.suction_pf < equilibrium:
            raise InputError(
                f"trees.{number}.suction_pf", f"Is wetter than equilibrium, pF {format_number(equilibrium)}."
            )
        if -tree.distance >= slab_width / 2:
            raise InputError(f"trees.{number}.distance", "The roots reach the slab's middle, the model's datum.")
    for number, bed in enumerate(beds):
        if bed.distance + bed.width <= apron.width:
            raise InputError(f"beds.{number}.distance", "The apron covers this bed. Measure from the slab's edge.")


@dataclass(frozen=True)
class SoilColumn:
    """The layers down to the equilibrium depth, which is the last bottom."""

    bottoms: Sequence[float]
    diffusivity: Sequence[float]
    gamma_h: Sequence[float]

    @property
    def changes(self) -> list[float]:
        """Depths where the soil differs above and below. A layer split in two must not change the grid."""
        kinds = list(zip(self.diffusivity, self.gamma_h, strict=True))
        return [bottom for bottom, (above, below) in zip(self.bottoms, pairwise(kinds), strict=False) if above != below]

    def by_row(self, values: Sequence[float], z_edges: Array) -> Array:
        """Spread the layers' values over the rows of cells."""
        return np.array(values)[np.searchsorted(self.bottoms[:-1], middles(z_edges))]


def build_domain(section: SoilSection, soil: SoilColumn) -> Domain:
    """x is 0 at the slab's edge, and negative outside it."""
    x_edges, z_edges = _grid(section, soil)
    x, z = middles(x_edges), middles(z_edges)
    wet, dry = np.full(len(x), section.wet_suction_pf), np.full(len(x), section.dry_suction_pf)
    for bed in section.beds:
        watered = (bed.distance < -x) & (-x < bed.distance + bed.width)
        wet[watered] = dry[watered] = section.wet_suction_pf if bed.suction_pf is None else bed.suction_pf
    at_barrier = np.abs(x_edges[1:-1] + section.barrier.distance) < 1e-6
    nothing = np.zeros((len(x), len(z)))
    domain = Domain(
        x_edges=x_edges,
        z_edges=z_edges,
        diffusivity=soil.by_row(soil.diffusivity, z_edges) * diffusion.FT2_PER_YEAR_IN_A_CM2_PER_S,
        equilibrium=section.equilibrium,
        exposed=x < -section.apron.width,
        surface=Suction.between(wet, dry),
        blocked=np.outer(at_barrier, z < section.barrier.depth),
        held=nothing > 0,
        imposed=Suction.between(nothing, nothing),
    )
    return _with_roots(domain, section) if section.trees else domain


def _with_roots(domain: Domain, section: SoilSection) -> Domain:
    """Roots dry their zone to their own suction each year. It wets again as open ground does at that depth."""
    x, z = middles(domain.x_edges), middles(domain.z_edges)
    roots = np.full(domain.held.shape, -np.inf)
    for tree in section.trees:
        zone = np.outer((tree.distance < -x) & (-x < tree.distance + tree.width), z < tree.depth)
        roots[zone] = np.maximum(roots[zone], tree.suction_pf)
    # The outermost two columns are open ground, past every feature.
    far = Suction(domain.surface.mean[:2], domain.surface.cycle[:2])
    open_ground = diffusion.solve(
        replace(
            domain,
            x_edges=domain.x_edges[:3],
            exposed=domain.exposed[:2],
            surface=far,
            blocked=domain.blocked[:1],
            held=domain.held[:2],
            imposed=Suction(domain.imposed.mean[:2], domain.imposed.cycle[:2]),
        )
    )
    imposed = Suction.between(open_ground.wettest[0], np.maximum(roots, open_ground.driest[0]))
    return replace(domain, held=np.isfinite(roots), imposed=imposed)


def _grid(section: SoilSection, soil: SoilColumn) -> tuple[Array, Array]:
    depth, barrier = soil.bottoms[-1], section.barrier
    tips = {"barrier.depth": barrier.depth} | {f"trees.{n}.depth": tree.depth for n, tree in enumerate(section.trees)}
    for field, tip in tips.items():
        if tip > depth:
            raise InputError(field, f"Is below the equilibrium depth, {FEET.show(depth)}. Deepen that.")
    features: list[Tree | Bed] = [*section.trees, *section.beds]
    sharp_x = [0, -section.apron.width, -barrier.distance, *(-feature.distance for feature in features)]
    breaks_x = [*sharp_x, *(-feature.distance - feature.width for feature in features)]
    x_edges = graded_edges(
        [min(breaks_x) - _MARGIN * depth, *breaks_x, section.slab_width / 2], sharp_x, section.refinement
    )
    sharp_z = [0, *tips.values()]
    z_edges = graded_edges([*sharp_z, *soil.changes, depth], sharp_z, section.refinement)
    cells = (len(x_edges) - 1) * (len(z_edges) - 1)
    if cells > MOST_CELLS:
        raise InputError("refinement", f"The section would have {cells:,} cells; the limit is {MOST_CELLS:,}.")
    return x_edges, z_edges
