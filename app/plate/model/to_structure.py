"""From the plan and the loads, in the caller's coordinates, to the structure that the elements see."""

import itertools
from collections.abc import Sequence

import numpy as np
import shapely

from app.core.errors import InputError
from app.core.units import POUNDS
from app.core.working import Working
from app.plate import warnings
from app.plate.answer import Plan, PlanRib, PlanTendon
from app.plate.fem.elements import Concrete, Stems
from app.plate.fem.geometry import lengths_of, segments_of
from app.plate.fem.quadrature import Floats, Indices
from app.plate.model.counted import footprints
from app.plate.model.drawing import Line, Region
from app.plate.model.frame import Frame, frame_of
from app.plate.model.plan import STRAY, exposed_edges, own_shares
from app.plate.model.structure import Loading, Ribs, Structure, Tendons
from app.plate.request import AnalysisRequest


def _ends(lines: Sequence[Line | PlanRib | PlanTendon]) -> Floats:
    return np.reshape([[line.start, line.end] for line in lines], (-1, 2, 2))


def frame_for(request: AnalysisRequest, plan: Plan) -> Frame:
    loads = request.loads
    regions: list[Region] = [*request.slab.openings, *loads.areas, *request.soil_regions]
    places = [load.at for load in loads.points] + [corner for region in regions for corner in region.outline]
    features = np.concatenate([np.reshape(places, (-1, 2)), _ends([*plan.tendons, *loads.lines]).reshape(-1, 2)])
    return frame_of(np.array(plan.outline), _ends(plan.ribs), features)


def polygon_of(region: Region, frame: Frame) -> shapely.Polygon:
    return shapely.Polygon(frame.local(region.outline))


def structure_of(request: AnalysisRequest, plan: Plan, frame: Frame, working: Working) -> Structure:
    slab = request.slab
    concrete = shapely.Polygon(frame.local(plan.outline), [frame.local(opening) for opening in plan.openings])
    edge = shapely.MultiLineString(
        list(shapely.get_parts(shapely.transform(exposed_edges(slab), frame.local).boundary))
    )
    reach = concrete.buffer(12 * STRAY, join_style="mitre")
    shapely.prepare(reach)
    ribs, tendons = _ribs(plan, frame, reach, edge), _tendons(plan, frame, reach)
    for interrupted, kept, drawn in (
        (warnings.RIB_INTERRUPTED, ribs.segments, plan.ribs),
        (warnings.TENDON_INTERRUPTED, tendons.segments, plan.tendons),
    ):
        if plan.openings and lengths_of(kept).sum() < 12 * lengths_of(_ends(drawn)).sum() - 1:
            working.warn(interrupted)
    lines, intensities = _line_loads(request, frame, reach, working)
    perimeter, stem_weights = segments_of(edge), _stem_weights(plan, ribs, slab.unit_weight / 1728)
    even = np.append(np.full(len(perimeter), request.loads.perimeter / 12), stem_weights)
    uniform = (request.loads.live + request.loads.dead + slab.unit_weight * plan.thickness / 12) / 144
    loading = Loading(
        points=_point_loads(request, frame, reach),
        forces=np.array([load.force for load in request.loads.points]),
        lines=np.concatenate([lines, perimeter, ribs.segments]),
        intensities=np.concatenate([intensities, np.column_stack([even, even])]),
        areas=[(concrete, uniform), *_area_loads(request, frame, concrete, working)],
    )
    weight = slab.unit_weight / 1728 * plan.thickness * concrete.area + stem_weights @ lengths_of(ribs.segments)
    material = Concrete(plan.thickness, slab.creep_modulus, slab.poisson_ratio)
    return Structure(concrete, edge, material, ribs, tendons, loading, float(weight))


def _on_slab(segments: Floats, reach: shapely.Polygon) -> tuple[Indices, Floats]:
    """The stretches of segments that lie on the slab: the segment of each, and its (from, to) as fractions."""
    lines = np.asarray(shapely.linestrings(segments))
    whole = shapely.covers(reach, lines)
    parts, parent = shapely.get_parts(shapely.intersection(lines[~whole], reach), return_index=True)
    real = shapely.length(parts) > 24 * STRAY
    parts, parent = parts[real], np.flatnonzero(~whole)[parent[real]]
    ends = [shapely.line_locate_point(lines[parent], shapely.get_point(parts, end), normalized=True) for end in (0, -1)]
    spans = np.concatenate([np.tile([0.0, 1.0], (whole.sum(), 1)), np.column_stack(ends)])
    return np.append(np.flatnonzero(whole), parent), spans


def _between(pairs: Floats, parent: Indices, spans: Floats) -> Floats:
    """Whatever is given at each segment's two ends, at the ends of its stretches."""
    fractions = spans.reshape(*spans.shape, *[1] * (pairs.ndim - 2))
    return pairs[parent, :1] * (1 - fractions) + pairs[parent, 1:] * fractions


def _ribs(plan: Plan, frame: Frame, reach: shapely.Polygon, edge: shapely.MultiLineString) -> Ribs:
    segments = frame.local(_ends(plan.ribs))
    parent, spans = _on_slab(segments, reach)
    width, depth = np.reshape([[rib.width, rib.depth] for rib in plan.ribs], (-1, 2))[parent].T
    return Ribs(
        _between(segments, parent, spans),
        Stems(width * own_shares(plan)[parent], depth, plan.thickness),
        segments_of(edge),
    )


def _stem_weights(plan: Plan, ribs: Ribs, unit_weight: float) -> Floats:
    """Per inch of rib, scaled so that the concrete where ribs cross is weighed once."""
    if not plan.ribs:
        return np.zeros(0)
    areas, stems = footprints(plan.ribs), np.array([rib.depth - plan.thickness for rib in plan.ribs])
    levels, volume = np.unique(np.append(stems, 0))[::-1], 0.0
    covered: shapely.geometry.base.BaseGeometry = shapely.Polygon()
    for lower, upper in itertools.pairwise(levels):
        covered = shapely.union_all([covered, *areas[stems == lower]])
        volume += covered.area * (lower - upper)
    weights: Floats = unit_weight * ribs.stems.area * volume / ((shapely.area(areas) * own_shares(plan)) @ stems)
    return weights


def _tendons(plan: Plan, frame: Frame, reach: shapely.Polygon) -> Tendons:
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
    tendon, depths = table[:, 0].astype(int), table[:, 3:] - plan.thickness / 2
    segments = _between(frame.local(_ends(plan.tendons)), tendon, table[:, 1:3])
    parent, spans = _on_slab(segments, reach)
    forces = np.array([tendon.force for tendon in plan.tendons])[tendon[parent]]
    return Tendons(_between(segments, parent, spans), forces, _between(depths, parent, spans))


def _point_loads(request: AnalysisRequest, frame: Frame, reach: shapely.Polygon) -> Floats:
    points = frame.local(np.reshape([load.at for load in request.loads.points], (-1, 2)))
    for index in np.flatnonzero(~shapely.contains_xy(reach, *points.T)):
        raise InputError(f"loads.points.{index}.at", "Is not on the slab.")
    return points


def _line_loads(
    request: AnalysisRequest, frame: Frame, reach: shapely.Polygon, working: Working
) -> tuple[Floats, Floats]:
    loads = request.loads.lines
    segments = frame.local(_ends(loads))
    given = (
        np.reshape([[line.load, line.load if line.end_load is None else line.end_load] for line in loads], (-1, 2)) / 12
    )
    parent, spans = _on_slab(segments, reach)
    kept, intensities = _between(segments, parent, spans), _between(given, parent, spans)
    carried = np.bincount(parent, lengths_of(kept) * intensities.mean(axis=1), len(loads))
    for index, whole in enumerate(lengths_of(segments) * given.mean(axis=1)):
        _account_for("line", index, whole, carried[index], working)
    return kept, intensities


def _area_loads(
    request: AnalysisRequest, frame: Frame, concrete: shapely.Polygon, working: Working
) -> list[tuple[shapely.Polygon, float]]:
    areas = [(polygon_of(load, frame), load.pressure / 144) for load in request.loads.areas]
    for index, (region, pressure) in enumerate(areas):
        carried = pressure * region.intersection(concrete).area
        _account_for("area", index, pressure * region.area, carried, working)
    return areas


def _account_for(kind: str, index: int, whole: float, carried: float, working: Working) -> None:
    field = f"loads.{kind}s.{index}"
    if carried < 1e-6 * whole:
        raise InputError(field, "Is not on the slab.")
    if carried < 0.999 * whole:
        lost = (whole - carried, POUNDS)
        working.warn(warnings.LOAD_OFF_SLAB, fields=[field], force=lost, kind=kind, number=index + 1)
