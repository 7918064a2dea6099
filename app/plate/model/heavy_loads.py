"""Posts and walls that need a rib under them: a design strip averages away the bending beneath such a load."""

from dataclasses import dataclass
from typing import Literal

import shapely

from app.core.equations import equation
from app.core.units import PLF, POUNDS, PSF, PSI, Inches, Pounds, Psf, Quantity
from app.plate.answer import Plan
from app.plate.model.counted import footprints
from app.plate.model.drawing import AnalysisLoads
from app.slab.checks.prestress import partition_length, partition_tension
from app.slab.editions import allowable_tension
from app.slab.inputs import Slab
from app.slab.shape.outline import Point

# That of the design's partition check, in pci. Under a wall, soft soil is the safe side.
_LONG_TERM_SUBGRADE = 4.0


@equation("f = 3 P / t²", PSI, "Statics of a load on an unsupported corner", "derived")
def stress_under_a_post(P: Pounds, t: Inches) -> float:
    """Bending stress that a post could cause in the slab alone."""
    return 3 * P / t**2


@equation("f = 6 × 0.168 w β² / (144 t²)", PSI, "A beam on springs, with the worst widths loaded", "derived", beta="β")
def stress_beside_an_area(w: Psf, beta: Inches, t: Inches) -> float:
    """Bending stress that an area load could cause in the slab alone."""
    return 6 * 0.168 * w * beta**2 / (144 * t**2)


@dataclass(frozen=True)
class HeavyLoad:
    kind: Literal["post", "wall", "load"]
    load: tuple[float, Quantity]
    field: str
    # A post's place, a wall's two ends, or an area's corners.
    points: list[Point]


def heavy_loads(loads: AnalysisLoads, slab: Slab, thickness: float, ribbed: bool) -> list[HeavyLoad]:
    """Those that could crack the slab by themselves. Without ribs, the strips across a wall do see it."""
    allowed = allowable_tension(slab.concrete_strength)
    beta = partition_length(slab.creep_modulus, thickness, _LONG_TERM_SUBGRADE)
    posts = [
        HeavyLoad("post", (post.force, POUNDS), f"loads.points.{index}", [post.at])
        for index, post in enumerate(loads.points)
        if stress_under_a_post(post.force, thickness) > allowed
    ]
    return posts + [
        HeavyLoad("wall", (load, PLF), f"loads.lines.{index}", [wall.start, wall.end])
        for index, wall in enumerate(loads.lines)
        for load in [max(wall.load, wall.end_load or 0)]
        if ribbed and partition_tension(load, beta, thickness, 0) > allowed
    ]


def heavy_areas(loads: AnalysisLoads, slab: Slab, thickness: float) -> list[HeavyLoad]:
    """Those, such as a fireplace, that could crack the slab between its ribs. No rib is moved under them."""
    beta = partition_length(slab.creep_modulus, thickness, _LONG_TERM_SUBGRADE)
    return [
        HeavyLoad("load", (area.pressure, PSF), f"loads.areas.{index}", area.outline)
        for index, area in enumerate(loads.areas)
        if min(
            stress_beside_an_area(area.pressure, beta, thickness),
            stress_under_a_post(area.pressure * shapely.Polygon(area.outline).area, thickness),
        )
        > allowable_tension(slab.concrete_strength)
    ]


def off_the_ribs(loads: list[HeavyLoad], plan: Plan) -> list[HeavyLoad]:
    ribs = shapely.union_all(footprints(plan.ribs, 0.01)) if plan.ribs and loads else shapely.Polygon()
    return [load for load in loads if not ribs.covers(shapely.MultiPoint(load.points).convex_hull)]
