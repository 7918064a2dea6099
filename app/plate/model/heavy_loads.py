"""Posts and walls that need a rib under them: a design strip averages away the bending beneath such a load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from app.core.equations import equation
from app.core.units import PLF, POUNDS, PSF, PSI, Inches, Pounds, Psf, Quantity
from app.plate.answer import Plan, PlanRegion
from app.plate.model.counted import footprints
from app.plate.model.drawing import AnalysisLoads, LineLoad, PointLoad, SlabRegion
from app.plate.model.plan import STRAY
from app.slab.checks.prestress import partition_length, partition_tension
from app.slab.editions import allowable_tension
from app.slab.inputs import Slab
from app.slab.shape.outline import SAME, Point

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


def post_force(post: PointLoad, posts: list[PointLoad], thickness: float) -> float:
    """Return the force in pounds of all the posts within two thicknesses of this one, which crack the slab as one.

    A moment is added as the couple that it makes across its post's base.
    """
    return sum(
        each.force + 12_000 * math.hypot(each.moment_x, each.moment_y) / each.width
        for each in posts
        if 12 * math.dist(each.at, post.at) <= (each.width + post.width) / 2 + 2 * thickness
    )


def _list_walls_along(wall: LineLoad, walls: list[LineLoad], thickness: float) -> list[LineLoad]:
    """The wall, and those that run within a slab's thickness of it. One that only meets or crosses it is left out."""
    reach = shapely.LineString([wall.start, wall.end]).buffer(thickness / 12, cap_style="flat")
    shared = shapely.length(shapely.intersection(shapely.linestrings([[at.start, at.end] for at in walls]), reach))
    return [each for each, length in zip(walls, shared, strict=True) if each is wall or 12 * length > 4 * thickness]


def find_thickness_at(place: Point, regions: Sequence[PlanRegion | SlabRegion], thickness: float) -> float:
    """Return the thickness of the concrete there, in inches, whatever ribs lie under it."""
    over = (region for region in reversed(regions) if shapely.intersects_xy(shapely.Polygon(region.outline), *place))
    return next((region.thickness for region in over), None) or thickness


def heavy_loads(
    loads: AnalysisLoads, slab: Slab, regions: list[SlabRegion], thickness: float, ribbed: bool
) -> list[HeavyLoad]:
    """List the posts and walls that could crack the slab by themselves.

    A post on a pad has checks of its own. Without ribs, the strips across a wall do see it.
    """
    allowed = allowable_tension(slab.concrete_strength)

    def cracks(wall: LineLoad) -> bool:
        line = shapely.LineString([wall.start, wall.end])
        crossed = [each.thickness or thickness for each in regions if line.intersects(shapely.Polygon(each.outline))]
        least = min([thickness, *crossed])
        beta = partition_length(slab.creep_modulus, least, _LONG_TERM_SUBGRADE)
        # A moment along a wall is shared by the slab on its two sides.
        together = _list_walls_along(wall, loads.lines, least)
        turning = 6 * 1000 * sum(math.hypot(each.moment_x, each.moment_y) for each in together) / 2 / least**2
        return bool(
            partition_tension(sum(max(each.end_loads) for each in together), beta, least, 0) + turning > allowed
        )

    posts = [
        HeavyLoad("post", (post.force, POUNDS), f"loads.points.{index}", [post.at])
        for index, post in enumerate(loads.points)
        if (under := find_thickness_at(post.at, regions, thickness)) <= thickness
        and stress_under_a_post(post_force(post, loads.points, under), under) > allowed
    ]
    return posts + [
        HeavyLoad("wall", (max(wall.end_loads), PLF), f"loads.lines.{index}", [wall.start, wall.end])
        for index, wall in enumerate(loads.lines)
        if ribbed and cracks(wall)
    ]


def list_heavy_areas(loads: AnalysisLoads, slab: Slab, thickness: float) -> list[HeavyLoad]:
    """Those, such as a fireplace, that could crack the slab between its ribs. No rib is moved under them."""
    beta = partition_length(slab.creep_modulus, thickness, _LONG_TERM_SUBGRADE)
    shapes, heavy = [shapely.Polygon(area.outline) for area in loads.areas], []
    for index, area in enumerate(loads.areas):
        overlapping = shapely.area(shapely.intersection(shapes, shapes[index])) > SAME
        together = list(compress(loads.areas, overlapping))
        peak = sum(float(each.pressures_at(each.outline).max()) for each in together)
        force = min(sum(each.force for each in together), peak * shapes[index].area)
        stress = min(stress_beside_an_area(peak, beta, thickness), stress_under_a_post(force, thickness))
        if stress > allowable_tension(slab.concrete_strength):
            heavy.append(HeavyLoad("load", (peak, PSF), f"loads.areas.{index}", area.outline))
    return heavy


def find_area_on_ribs(plan: Plan) -> BaseGeometry:
    """Return the part of the plan that has a rib under it."""
    return shapely.union_all(footprints(plan.ribs, 0.01)) if plan.ribs else shapely.Polygon()


def list_loads_off_ribs(loads: list[HeavyLoad], plan: Plan) -> list[HeavyLoad]:
    """Keep the loads that stand on the slab between its ribs. What overhangs an edge or an opening bends nothing."""
    if not loads:
        return []
    concrete = shapely.Polygon(plan.outline, plan.openings).buffer(STRAY, join_style="mitre")
    between_ribs = concrete.difference(find_area_on_ribs(plan))
    return [load for load in loads if between_ribs.intersects(shapely.MultiPoint(load.points).convex_hull)]
