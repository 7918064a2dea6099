"""Choosing the grid: its size, the lines that it must have, and the limits on it."""

import itertools
import math

import numpy as np

from app.core.errors import InputError
from app.core.units import FEET
from app.plate.grid import Grid, grid_lines, lengths_of, merged, segments_of
from app.plate.quadrature import Floats
from app.plate.request import SoilModel
from app.plate.structure import Structure

# Nodes of the grid over the enclosing rectangle. The half-space couples every element to every other.
NODE_LIMITS: dict[SoilModel, int] = {"springs": 15_000, "half_space": 3_500}
_USUAL_CELLS: dict[SoilModel, int] = {"springs": 2400, "half_space": 1500}
# ADAPT 2020 §3.8, in inches: a lone rib's tributary, and the widest strip.
_TRIBUTARY, _WIDEST_STRIP = 144.0, 180.1
# Ribs nearer each other than this share a strip.
_ONE_LINE = 24.1


def usual_size(structure: Structure, soil_model: SoilModel) -> float:
    """In inches: 1 ft, finer for a small slab and coarser for a large one, to the next 3 in."""
    length, width = structure.extent
    size = max(math.sqrt(length * width / _USUAL_CELLS[soil_model]), min(12, width / 12))
    return 3.0 * math.ceil(size / 3 - 0.001)


def rib_lines(structure: Structure, axis: int) -> Floats:
    """Where the ribs that run along an axis are, measured across it."""
    ribs = structure.ribs
    return merged(ribs.segments[ribs.along(axis), :, 1 - axis].mean(axis=1), _ONE_LINE)


def strip_bounds(structure: Structure, axis: int) -> Floats:
    """The sides of the strips that run along an axis: halfway between ribs, and at most 15 ft apart elsewhere."""
    low, high = structure.plan.bounds[1 - axis :: 2]
    lines, bounds = [low, *rib_lines(structure, axis), high], [low, high]
    for bay, (start, end) in enumerate(itertools.pairwise(lines)):
        rib_before, rib_after = bay > 0, bay < len(lines) - 2
        if end - start > _WIDEST_STRIP * (rib_before + rib_after):
            start, end = start + _TRIBUTARY * rib_before, end - _TRIBUTARY * rib_after
            bounds += list(np.linspace(start, end, math.ceil((end - start) / _WIDEST_STRIP) + 1))
        elif rib_before and rib_after:
            bounds.append((start + end) / 2)
    return np.unique(bounds)


def grid_for(structure: Structure, size: float, soil_model: SoilModel) -> Grid:
    """Lines run along the strips' sides and, where there is room, along edges, ribs and loads."""
    grid = Grid(*(_lines(structure, axis, size) for axis in (0, 1)))
    if grid.node_count > (limit := NODE_LIMITS[soil_model]):
        raise InputError(
            "mesh_size",
            f"A mesh of {FEET.show(size / 12)} needs {grid.node_count:,} nodes, and the limit with `{soil_model}` is "
            f"{limit:,}. Send {FEET.show(1.1 * size / 12 * math.sqrt(grid.node_count / limit), 2)} or more.",
        )
    return grid


def _lines(structure: Structure, axis: int, size: float) -> Floats:
    def across(segments: Floats) -> Floats:
        square = np.abs(segments[:, 1, axis] - segments[:, 0, axis]) < 2e-3 * lengths_of(segments)
        places: Floats = segments[square, :, axis].mean(axis=1)
        return places

    loading, ribs = structure.loading, structure.ribs
    wanted = [
        across(segments_of(structure.plan.boundary)),
        across(ribs.segments),
        ribs.segments[ribs.along(axis), :, axis].ravel(),
        np.append(across(loading.lines), loading.points[:, axis]),
    ]
    return grid_lines(strip_bounds(structure, 1 - axis), wanted, size)
