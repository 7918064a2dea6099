"""Segments and polygons on the plan, as arrays. Inches."""

from typing import Any, cast

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from app.plate.fem.quadrature import Floats, Indices

Polygons = NDArray[Any]

# Closer than this, two places are the same: drawings are not kept to finer than a sixteenth of an inch.
TOLERANCE = 0.06
ROUND_OFF = 1e-6


def merge_close_values(values: Floats, within: float) -> Floats:
    """Each run of values that are `within` of the next becomes its middle."""
    ordered = np.sort(values)
    if not len(ordered):
        return values
    breaks = np.diff(ordered) > within
    middles: Floats = (ordered[np.append(True, breaks)] + ordered[np.append(breaks, True)]) / 2
    return middles


def align_corners(plan: shapely.Polygon) -> shapely.Polygon:
    """Give corners that are nearly in line along x or y the same coordinate.

    Rounded corners leave a turned plan's edge a hair across its mesh line. The sliver would be checked as a section.
    """

    def align(values: Floats) -> Floats:
        levels = merge_close_values(values, TOLERANCE)
        nearest = levels[np.abs(values[:, None] - levels).argmin(axis=1)]
        return np.where(np.abs(nearest - values) <= TOLERANCE / 2, nearest, values)

    aligned = shapely.transform(plan, lambda xy: np.column_stack([align(values) for values in xy.T]))
    return aligned if aligned.is_valid else plan


def list_segments(lines: BaseGeometry) -> Floats:
    """Return the straight pieces of a line or several, as (segment, end, 2)."""
    parts = shapely.get_geometry(lines, np.arange(shapely.get_num_geometries(lines)))
    xy, part = shapely.get_coordinates(parts, return_index=True)
    segments: Floats = np.stack([xy[:-1], xy[1:]], axis=1)[part[:-1] == part[1:]]
    return segments[measure_lengths(segments) > ROUND_OFF]


def measure_lengths(segments: Floats) -> Floats:
    """Return the length of each (segment, end, 2)."""
    lengths: Floats = np.hypot(*(segments[:, 1] - segments[:, 0]).T)
    return lengths


def split_at_edges(segments: Floats, edges: Floats) -> tuple[Indices, Floats]:
    """Cut segments where edges cross them. Return each piece's segment, and its (from, to) as fractions of that."""
    (start, end), (first, last) = (segments @ [1, 1j]).T[..., None], (edges @ [1, 1j]).T
    # Each edge's ends, along the segment and square to it, in lengths of the segment.
    one, other = (first - start) / (end - start), (last - start) / (end - start)
    crosses = (one.imag * other.imag <= ROUND_OFF**2) & (np.abs(one.imag - other.imag) > ROUND_OFF)
    cuts = np.where(crosses, one.real + (other - one).real * one.imag / np.where(crosses, (one - other).imag, 1), 0)
    cuts = np.sort(np.hstack([np.tile([0.0, 1.0], (len(segments), 1)), cuts.clip(0, 1)]))
    segment, place = np.nonzero(np.diff(cuts) * measure_lengths(segments)[:, None] > ROUND_OFF)
    return segment, np.column_stack([cuts[segment, place], cuts[segment, place + 1]])


def keep_polygons(shape: BaseGeometry) -> shapely.MultiPolygon:
    """Return a shape less the stray lines and points that clipping leaves."""
    parts = np.array([shape]) if isinstance(shape, shapely.Polygon) else shapely.get_parts(shapely.get_parts(shape))
    solid = parts[shapely.area(parts) > ROUND_OFF]
    return cast(shapely.MultiPolygon, shapely.multipolygons(solid)) if len(solid) else shapely.MultiPolygon()


def convex_parts(polygons: Polygons) -> tuple[Polygons, Indices]:
    """Each polygon as it is if it is convex, and as triangles if not, with the polygon that each came from."""
    convex = shapely.area(polygons) > (1 - 1e-9) * shapely.area(shapely.convex_hull(polygons))
    triangles, parent = triangulate(polygons[~convex])
    return np.append(polygons[convex], triangles), np.append(np.flatnonzero(convex), np.flatnonzero(~convex)[parent])


def triangulate(polygons: Polygons) -> tuple[Polygons, Indices]:
    """Triangles that cover the polygons, and the polygon that each came from."""
    triangles, parent = shapely.get_parts(shapely.constrained_delaunay_triangles(polygons), return_index=True)
    return triangles, parent


def clip_polygons(polygons: Polygons, region: BaseGeometry) -> tuple[Polygons, Indices]:
    """Return the pieces of polygons that lie in a region, and the polygon that each came from."""
    parts, parent = shapely.get_parts(shapely.intersection(polygons, region), return_index=True)
    solid = shapely.area(parts) > ROUND_OFF
    return parts[solid], parent[solid]
