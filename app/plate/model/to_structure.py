"""From the plan and the loads, in the caller's coordinates, to the structure that the elements see."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.core.errors import InputError
from app.core.units import POUNDS
from app.core.working import Working
from app.plate import warnings
from app.plate.answer import Plan, PlanRib, PlanTendon
from app.plate.fem.elements import Concrete, Stems
from app.plate.fem.geometry import align_corners, list_segments, measure_lengths, split_at_edges
from app.plate.fem.quadrature import Floats, Indices
from app.plate.model.counted import footprints
from app.plate.model.drawing import AreaLoad, DrawnArea, LineLoad, PointLoad, Segment
from app.plate.model.frame import Frame, find_frame
from app.plate.model.plan import STRAY, compute_width_shares, divide_into_layers, exposed_edges, warn_of_doubled_ribs
from app.plate.model.structure import (
    Loading,
    RibSegments,
    RigidSupports,
    Structure,
    TendonSegments,
    ThicknessZone,
    find_layers,
)
from app.plate.request import AnalysisRequest


def _ends(lines: Sequence[Segment | PlanRib | PlanTendon]) -> Floats:
    return np.reshape([[line.start, line.end] for line in lines], (-1, 2, 2))


def find_plan_frame(request: AnalysisRequest, plan: Plan) -> Frame:
    """Find the mesh's axes for a plan and everything that is placed on it."""
    loads = request.loads
    regions: list[DrawnArea] = [*request.slab.openings, *request.slab.regions, *loads.areas, *request.soil_regions]
    places = [load.at for load in loads.points] + [corner for region in regions for corner in region.outline]
    features = np.concatenate([np.reshape(places, (-1, 2)), _ends([*plan.tendons, *loads.lines]).reshape(-1, 2)])
    return find_frame(np.array(plan.outline), _ends(plan.ribs), features)


def place_polygon(region: DrawnArea, frame: Frame) -> shapely.Polygon:
    """Return a region's outline in the mesh's axes."""
    return shapely.Polygon(frame.local(region.outline))


def build_structure(request: AnalysisRequest, plan: Plan, frame: Frame, working: Working) -> Structure:
    """Put a plan and its loads into the mesh's axes, cut to the concrete. Warn of whatever that leaves out."""
    slab = request.slab
    openings = [frame.local(opening) for opening in plan.openings]
    concrete = align_corners(shapely.Polygon(frame.local(plan.outline), openings))
    edge = shapely.MultiLineString(
        list(shapely.get_parts(shapely.transform(exposed_edges(slab), frame.local).boundary))
    )
    reach = concrete.buffer(12 * STRAY, join_style="mitre")
    shapely.prepare(reach)
    layers = [
        ThicknessZone(shapely.transform(area, frame.local), drop, thickness)
        for area, drop, thickness in (divide_into_layers(plan) if plan.regions or plan.infill else [])
        if not area.is_empty and (drop, thickness) != (0, plan.thickness)
    ]
    shares = compute_width_shares(plan)
    warn_of_doubled_ribs(plan, shares, working)
    ribs, tendons = _build_ribs(plan, shares, frame, reach, edge, layers), _build_tendons(plan, frame, reach, layers)
    for interrupted, kept, drawn in (
        (warnings.RIB_INTERRUPTED, ribs.segments, plan.ribs),
        (warnings.TENDON_INTERRUPTED, tendons.segments, plan.tendons),
    ):
        if plan.openings and measure_lengths(kept).sum() < 12 * measure_lengths(_ends(drawn)).sum() - 1:
            working.warn(interrupted)
    lines, intensities, tilts = _line_loads(request, frame, reach, working)
    perimeter, stem_weights = list_segments(edge), _stem_weights(plan, shares, ribs, slab.unit_weight / 1728)
    even = np.append(np.full(len(perimeter), request.loads.perimeter / 12), stem_weights)
    uniform = (request.loads.live + request.loads.dead + slab.unit_weight * plan.thickness / 12) / 144
    extra = [(layer.area, slab.unit_weight / 1728 * (layer.thickness - plan.thickness)) for layer in layers]
    loading = Loading(
        points=_point_loads(request, frame, reach),
        forces=np.array([load.force for load in request.loads.points]),
        point_tilts=12_000 * _convert_moments(request.loads.points, frame),
        lines=np.concatenate([lines, perimeter, ribs.segments]),
        intensities=np.concatenate([intensities, np.column_stack([even, even])]),
        line_tilts=np.concatenate([tilts, np.zeros((len(even), 2))]),
        areas=[(concrete, uniform), *extra, *_area_loads(request, frame, concrete, working)],
    )
    weight = slab.unit_weight / 1728 * plan.thickness * concrete.area + stem_weights @ measure_lengths(ribs.segments)
    weight += sum(area.area * pressure for area, pressure in extra)
    material = Concrete(plan.thickness, slab.creep_modulus, slab.poisson_ratio)
    return Structure(
        concrete, edge, material, ribs, tendons, loading, float(weight), layers, _build_supports(request, frame, reach)
    )


def _clip_to_slab(segments: Floats, reach: shapely.Polygon) -> tuple[Indices, Floats]:
    """The stretches of segments that lie on the slab: the segment of each, and its (from, to) as fractions."""
    lines = np.asarray(shapely.linestrings(segments))
    whole = shapely.covers(reach, lines)
    parts, parent = shapely.get_parts(shapely.intersection(lines[~whole], reach), return_index=True)
    real = shapely.length(parts) > 24 * STRAY
    parts, parent = parts[real], np.flatnonzero(~whole)[parent[real]]
    ends = [shapely.line_locate_point(lines[parent], shapely.get_point(parts, end), normalized=True) for end in (0, -1)]
    spans = np.concatenate([np.tile([0.0, 1.0], (whole.sum(), 1)), np.column_stack(ends)])
    return np.append(np.flatnonzero(whole), parent), spans


def _interpolate_ends(pairs: Floats, parent: Indices, spans: Floats) -> Floats:
    """Whatever is given at each segment's two ends, at the ends of its stretches."""
    fractions = spans.reshape(*spans.shape, *[1] * (pairs.ndim - 2))
    return pairs[parent, :1] * (1 - fractions) + pairs[parent, 1:] * fractions


def _cut_at_regions(
    segments: Floats, layers: list[ThicknessZone], thickness: float
) -> tuple[Indices, Floats, Floats, Floats]:
    """Cut segments where the concrete changes. Return each piece's segment, (from, to), drop and thickness."""
    parent, spans = np.arange(len(segments)), np.tile([0.0, 1.0], (len(segments), 1))
    if layers and len(segments):
        parent, spans = split_at_edges(segments, np.concatenate([list_segments(each.area.boundary) for each in layers]))
    return parent, spans, *find_layers(layers, thickness, _interpolate_ends(segments, parent, spans).mean(axis=1))


def _build_ribs(
    plan: Plan,
    width_shares: Floats,
    frame: Frame,
    reach: shapely.Polygon,
    edge: shapely.MultiLineString,
    layers: list[ThicknessZone],
) -> RibSegments:
    segments = frame.local(_ends(plan.ribs))
    rib, spans = _clip_to_slab(segments, reach)
    segments = _interpolate_ends(segments, rib, spans)
    piece, spans, drop, thickness = _cut_at_regions(segments, layers, plan.thickness)
    width, depth = np.reshape([[rib.width, rib.depth] for rib in plan.ribs], (-1, 2))[rib[piece]].T
    soffit = drop + thickness
    stems = Stems(width * width_shares[rib[piece]], np.maximum(depth, soffit), drop, soffit, plan.thickness)
    return RibSegments(_interpolate_ends(segments, piece, spans), stems, list_segments(edge))


def _stem_weights(plan: Plan, width_shares: Floats, ribs: RibSegments, unit_weight: float) -> Floats:
    """Per inch of rib, scaled so that the concrete where ribs cross is weighed once."""
    if not plan.ribs:
        return np.zeros(0)
    areas, stems = footprints(plan.ribs), np.array([rib.depth - plan.thickness for rib in plan.ribs])
    levels, volume = np.unique(np.append(stems, 0))[::-1], 0.0
    covered: BaseGeometry = shapely.Polygon()
    for lower, upper in itertools.pairwise(levels):
        covered = shapely.union_all([covered, *areas[stems == lower]])
        volume += covered.area * (lower - upper)
    weights: Floats = unit_weight * ribs.stems.area * volume / ((shapely.area(areas) * width_shares) @ stems)
    return weights


def _build_tendons(plan: Plan, frame: Frame, reach: shapely.Polygon, layers: list[ThicknessZone]) -> TendonSegments:
    chords = [
        (
            index,
            start.distance / tendon.profile[-1].distance,
            end.distance / tendon.profile[-1].distance,
            start.depth,
            end.depth,
        )
        for index, tendon in enumerate(plan.tendons)
        for start, end in itertools.pairwise(tendon.profile)
        if end.distance - start.distance > 1e-6
    ]
    table = np.reshape(chords, (-1, 5))
    tendon, depths = table[:, 0].astype(int), table[:, 3:]
    segments = _interpolate_ends(frame.local(_ends(plan.tendons)), tendon, table[:, 1:3])
    parent, spans = _clip_to_slab(segments, reach)
    forces = np.array([tendon.force for tendon in plan.tendons])[tendon[parent]]
    segments, depths = _interpolate_ends(segments, parent, spans), _interpolate_ends(depths, parent, spans)
    piece, spans, drop, thickness = _cut_at_regions(segments, [each for each in layers if each.drop], plan.thickness)
    depths = _interpolate_ends(depths, piece, spans)
    # Under a lowered top, a tendon keeps its cover, up to half of the thickness there.
    depths = np.maximum(depths, drop[:, None] + np.minimum(depths, thickness[:, None] / 2))
    return TendonSegments(_interpolate_ends(segments, piece, spans), forces[piece], depths - plan.thickness / 2)


def _convert_moments(loads: Sequence[PointLoad | LineLoad], frame: Frame) -> Floats:
    """Each moment as a vector toward the side that it presses down, which turns and mirrors as the plan does."""
    return np.asarray(np.reshape([[load.moment_y, -load.moment_x] for load in loads], (-1, 2)) @ frame.axes)


def _build_supports(request: AnalysisRequest, frame: Frame, reach: shapely.Polygon) -> RigidSupports:
    points, lines = request.supports.points, request.supports.lines
    ends = [(point.at, point.at) for point in points] + [(line.start, line.end) for line in lines]
    segments = frame.local(np.reshape(ends, (-1, 2, 2)))
    fields = [f"points.{index}.at" for index in range(len(points))] + [f"lines.{index}" for index in range(len(lines))]
    for field, segment in zip(fields, segments, strict=True):
        if not reach.covers(shapely.MultiPoint(segment).convex_hull):
            raise InputError(f"supports.{field}", "Must lie wholly under the slab.")
    moved = [(point.displacement, point.displacement) for point in points] + [
        (line.displacement, line.displacement if line.end_displacement is None else line.end_displacement)
        for line in lines
    ]
    tied = np.array([point.tied for point in points] + [True] * len(lines), dtype=bool)
    return RigidSupports(segments, np.reshape(moved, (-1, 2)), tied)


def _point_loads(request: AnalysisRequest, frame: Frame, reach: shapely.Polygon) -> Floats:
    points = frame.local(np.reshape([load.at for load in request.loads.points], (-1, 2)))
    for index in np.flatnonzero(~shapely.contains_xy(reach, *points.T)):
        raise InputError(f"loads.points.{index}.at", "Is not on the slab.")
    return points


def _line_loads(
    request: AnalysisRequest, frame: Frame, reach: shapely.Polygon, working: Working
) -> tuple[Floats, Floats, Floats]:
    loads = request.loads.lines
    segments = frame.local(_ends(loads))
    given = np.reshape([line.end_loads for line in loads], (-1, 2)) / 12
    parent, spans = _clip_to_slab(segments, reach)
    kept, intensities = _interpolate_ends(segments, parent, spans), _interpolate_ends(given, parent, spans)
    carried = np.bincount(parent, measure_lengths(kept) * intensities.mean(axis=1), len(loads))
    for index, whole in enumerate(measure_lengths(segments) * given.mean(axis=1)):
        _warn_of_load_off_slab("line", index, whole, carried[index], working)
    for index, line in enumerate(loads):
        if (line.moment_x or line.moment_y) and measure_lengths(kept[parent == index]).sum() < 0.999 * 12 * line.length:
            raise InputError(f"loads.lines.{index}", "A line with a moment must lie wholly on the slab.")
    return kept, intensities, 1000 * _convert_moments(loads, frame)[parent]


def _area_loads(
    request: AnalysisRequest, frame: Frame, concrete: shapely.Polygon, working: Working
) -> list[tuple[shapely.Polygon, Callable[[Floats], Floats]]]:
    def in_psi(load: AreaLoad) -> Callable[[Floats], Floats]:
        return lambda xy: load.pressures_at(frame.callers(xy)) / 144

    areas = [(place_polygon(load, frame), in_psi(load)) for load in request.loads.areas]
    for index, (region, pressures) in enumerate(areas):
        on_slab = region.intersection(concrete)
        carried = on_slab.area * pressures(shapely.get_coordinates(on_slab.centroid)).sum()
        _warn_of_load_off_slab("area", index, request.loads.areas[index].force, carried, working)
    return areas


def _warn_of_load_off_slab(kind: str, index: int, whole: float, carried: float, working: Working) -> None:
    field = f"loads.{kind}s.{index}"
    if carried < 1e-6 * whole:
        raise InputError(field, "Is not on the slab.")
    if carried < 0.999 * whole:
        lost = (whole - carried, POUNDS)
        working.warn(warnings.LOAD_OFF_SLAB, fields=[field], force=lost, what=kind, number=index + 1)
