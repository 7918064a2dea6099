"""Everything on the plan in one list, whether a design counted it or the caller drew it. Feet."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.core.errors import InputError
from app.core.working import Working
from app.plate import warnings
from app.plate.answer import Plan, PlanRegion, PlanRib, PlanTendon
from app.plate.fem.geometry import TOLERANCE, keep_polygons
from app.plate.fem.quadrature import Floats
from app.plate.model.counted import footprints, lay_out_counted_members
from app.plate.model.drawing import AnalysisSlab, DrawnTendon
from app.slab.shape.layout import ProfilePoint
from app.slab.shape.outline import SAME, Point, show_point

MOST_RIBS, MOST_TENDON_CHORDS = 1000, 6000
_CHORDS_IN_A_PARABOLA = 32
# The share of its width that a rib keeps when it lies wholly inside another.
_TRACE = 1e-3
# How far, in feet, a line may stray past an edge and still be on it.
STRAY = 0.9 * TOLERANCE / 12


def exposed_edges(slab: AnalysisSlab) -> shapely.Polygon:
    """The slab with only its courtyards cut out, so that its boundary is what the weather reaches."""
    return shapely.Polygon(slab.true_corners, [opening.outline for opening in slab.openings if opening.exposed])


def lay_out_plan(slab: AnalysisSlab, working: Working) -> Plan:
    """List a slab's counted and drawn parts together, and refuse any that cannot be built."""
    check_openings(slab)
    counted = lay_out_counted_members(slab)
    outline = shapely.Polygon(slab.true_corners).buffer(STRAY, join_style="mitre")
    for name, lines in (("ribs", slab.ribs), ("tendons", slab.tendons)):
        for index, line in enumerate(lines):
            if not outline.covers(shapely.LineString([line.start, line.end])):
                raise InputError(f"slab.{name}.{index}", "Runs outside the outline. End it on the edge or inside.")
    ribs = [PlanRib(start=r.start, end=r.end, width=r.width, depth=r.depth) for r in counted.ribs]
    # Drawn ribs come after counted ones, and before the edge ribs of a slab that has none counted.
    place = len(ribs) if slab.rib_depth else 0
    ribs[place:place] = [PlanRib(**dict(rib)) for rib in slab.ribs]
    drawn = [_build_plan_tendon(tendon, slab.strand.force, counted.thickness) for tendon in slab.tendons]
    tendons = [PlanTendon(start=t.start, end=t.end, force=t.force, profile=t.profile) for t in counted.tendons] + drawn
    if len(ribs) > MOST_RIBS or sum(len(tendon.profile) - 1 for tendon in tendons) > MOST_TENDON_CHORDS:
        raise InputError(
            "slab", f"An analysis takes at most {MOST_RIBS} ribs and {MOST_TENDON_CHORDS} straight lengths of tendon."
        )
    openings = [opening.outline for opening in slab.openings]
    plan = Plan(
        outline=slab.true_corners,
        openings=openings,
        thickness=counted.thickness,
        ribs=ribs,
        tendons=tendons,
        regions=[
            PlanRegion(outline=region.outline, thickness=region.thickness or counted.thickness, drop=region.drop)
            for region in slab.regions
        ],
        infill=[PlanRegion(outline=_box_corners(each.corners, slab), thickness=each.depth) for each in counted.infill],
    )
    _check_regions(plan, [tendon.profile[0].depth for tendon in counted.tendons if not tendon.in_rib])
    if any(region.drop for region in plan.regions):
        working.warn(warnings.STEP_ASSUMED)
    _check_cover(plan, drawn)
    return plan


def check_bars_are_given(slab: AnalysisSlab) -> None:
    """Refuse a slab without tendons that the plate could not check."""
    if slab.post_tensioned:
        return
    if slab.tendons:
        raise InputError("slab.tendons", "This slab is not post-tensioned: leave this out, or make it post-tensioned.")
    if not (slab.rib_bars and slab.rib_bars.top_area and slab.rib_bars.bottom_area):
        raise InputError(
            "slab.rib_bars", "A slab without tendons needs its top and bottom bars. A design can size them."
        )


def _box_corners(opposite: list[Point], slab: AnalysisSlab) -> list[Point]:
    (x0, y0), (x1, y1) = slab.on_grid(opposite)
    return slab.off_grid([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])


def _check_regions(plan: Plan, tendon_depths: list[float]) -> None:
    for index, region in enumerate(plan.regions):
        if shapely.Polygon(region.outline).intersection(shapely.Polygon(plan.outline, plan.openings)).area < SAME:
            raise InputError(f"slab.regions.{index}", "Is not on the slab.")
        if region.drop + region.thickness <= max(tendon_depths, default=0):
            raise InputError(f"slab.regions.{index}.thickness", "Leaves the slab's tendons below the concrete.")


def divide_into_layers(plan: Plan) -> list[tuple[BaseGeometry, float, float]]:
    """Cut the slab into parts that do not overlap, each as (area, drop, thickness). The plain slab comes first."""
    rest: BaseGeometry = shapely.Polygon(plan.outline, plan.openings)
    layers: list[tuple[BaseGeometry, float, float]] = []
    for region in reversed(plan.regions):
        area = shapely.Polygon(region.outline)
        layers.append((keep_polygons(rest.intersection(area)), region.drop, region.thickness))
        rest = keep_polygons(rest.difference(area))
    layers.insert(0, (rest, 0.0, plan.thickness))
    if not plan.infill:
        return layers
    dug, depth = shapely.union_all([shapely.Polygon(each.outline) for each in plan.infill]), plan.infill[0].thickness
    filled = [(keep_polygons(area.intersection(dug)), drop, max(depth - drop, own)) for area, drop, own in layers]
    return [*((keep_polygons(area.difference(dug)), drop, own) for area, drop, own in layers), *filled]


def measure_concrete(plan: Plan) -> float:
    """Return the volume in ft³. Where ribs cross each other or a pad, the concrete counts once."""
    volume = 0.0
    for area, drop, thickness in divide_into_layers(plan):
        volume, level = volume + area.area * thickness, drop + thickness
        for depth in sorted({rib.depth for rib in plan.ribs if rib.depth > level}):
            deep_enough = shapely.union_all(footprints([rib for rib in plan.ribs if rib.depth >= depth]))
            volume, level = volume + deep_enough.intersection(area).area * (depth - level), depth
    return float(volume / 12)


def check_openings(slab: AnalysisSlab) -> None:
    """Refuse an opening that is not clear inside the slab."""
    concrete: BaseGeometry = shapely.Polygon(slab.true_corners)
    for index, opening in enumerate(slab.openings):
        hole = shapely.Polygon(opening.outline)
        if not concrete.contains(hole.buffer(10 * SAME)):
            raise InputError(
                f"slab.openings.{index}",
                "Must lie inside the outline and clear of other openings. Draw a notch as part of the outline.",
            )
        concrete = concrete.difference(hole)


def _build_plan_tendon(tendon: DrawnTendon, strand_force: float, thickness: float) -> PlanTendon:
    if tendon.profile:
        distances, depths = np.array([[point.distance, point.depth] for point in tendon.profile]).T
        fractions = distances / distances[-1]
    else:
        anchor = tendon.depth or thickness / 2
        sag = (tendon.middle_depth or anchor) - anchor
        fractions = np.linspace(0, 1, 1 + (_CHORDS_IN_A_PARABOLA if sag else 1))
        depths = anchor + 4 * sag * fractions * (1 - fractions)
    profile = [ProfilePoint(distance=at, depth=z) for at, z in zip(fractions * tendon.length, depths, strict=True)]
    return PlanTendon(start=tendon.start, end=tendon.end, force=tendon.force or strand_force, profile=profile)


def _check_cover(plan: Plan, tendons: list[PlanTendon]) -> None:
    """A tendon below the slab must be in a rib."""
    ribs, rib_depths = shapely.STRtree(footprints(plan.ribs, STRAY)), np.array([rib.depth for rib in plan.ribs])
    for index, tendon in enumerate(tendons):
        distances, depths = np.array([[point.distance, point.depth] for point in tendon.profile]).T
        samples = np.union1d(distances, np.linspace(0, distances[-1], 50))
        xy = tendon.start + np.outer(samples / distances[-1], np.subtract(tendon.end, tendon.start))
        point, rib = ribs.query(shapely.points(xy), "intersects")
        concrete = np.full(len(xy), plan.thickness)
        for region in plan.regions:
            concrete[shapely.intersects_xy(shapely.Polygon(region.outline), *xy.T)] = region.drop + region.thickness
        np.maximum.at(concrete, point, rib_depths[rib])
        if (below := np.interp(samples, distances, depths) >= concrete).any():
            raise InputError(
                f"slab.tendons.{index}",
                f"Is below the concrete at {show_point(xy[below][0])}. Raise it, or draw a deep enough rib there.",
            )


def compute_width_shares(plan: Plan) -> Floats:
    """Return the share of its width that each rib counts with. Where two overlap, the larger keeps what they share."""
    if not plan.ribs:
        return np.ones(0)
    areas, shares = footprints(plan.ribs), np.ones(len(plan.ribs))
    widths, depths = np.reshape([[rib.width / 12, rib.depth] for rib in plan.ribs], (-1, 2)).T
    rank = np.argsort(np.argsort((shapely.area(areas) * depths).round(6), kind="stable"))
    lesser, greater = shapely.STRtree(areas).query(areas, "intersects")
    once = rank[lesser] < rank[greater]
    lesser, greater = lesser[once], greater[once]
    shared = shapely.intersection(areas[lesser], areas[greater])
    doubled = (shapely.length(shared) > 8 * (widths[lesser] + widths[greater])) & (shapely.area(shared) > SAME)
    for rib in np.unique(lesser[doubled]):
        shares[rib] -= shapely.area(shapely.union_all(shared[doubled & (lesser == rib)])) / shapely.area(areas[rib])
    return shares.clip(_TRACE)


def warn_of_doubled_ribs(plan: Plan, width_shares: Floats, working: Working) -> None:
    """Warn at the rib that lies most within another."""
    if width_shares.min(initial=1) < 1:
        rib = plan.ribs[width_shares.argmin()]
        where = show_point(tuple(np.mean([rib.start, rib.end], axis=0).round(1)))
        working.warn(warnings.RIBS_OVERLAP, place=where)
