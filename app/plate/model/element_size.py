"""Choosing the mesh: its size, the lines that it must have, and the limits on it."""

import itertools
import math

import numpy as np

from app.core.errors import InputError
from app.core.units import FEET
from app.plate.fem.geometry import list_segments, measure_lengths, merge_close_values
from app.plate.fem.mesh_lines import MeshLines, spaced_lines
from app.plate.fem.quadrature import Floats
from app.plate.model.structure import Structure
from app.plate.request import LARGEST_MESH, SoilModel
from app.slab.shape.outline import SAME
from app.slab.shape.rib_lines import LEAST_BAY

# Nodes of the mesh over the enclosing rectangle. The half-space couples every element to every other.
NODE_LIMITS: dict[SoilModel, int] = {"springs": 15_000, "half_space": 3_500}
_USUAL_CELLS: dict[SoilModel, int] = {"springs": 2400, "half_space": 1500}
# ADAPT 2020 §3.8, in inches: a lone rib's tributary, and the widest strip.
_TRIBUTARY, _WIDEST_STRIP = 144.0, 180.1
# Ribs nearer each other than this share a strip.
_ONE_LINE = 24.1
_MOST_LAPPED = 3
# The share of the mesh size that a mesh line keeps clear of others. No round dimension sits on these limits.
_ROOM_FOR_CONCRETE, _ROOM_FOR_LOADS = 0.097, 0.47


def choose_element_size(structure: Structure, soil_model: SoilModel) -> float:
    """Return the default size in inches: 1 ft, finer for a small slab and coarser for a large one, to the next 3 in."""
    length, width = structure.extent
    size = max(math.sqrt(length * width / _USUAL_CELLS[soil_model]), min(12, width / 12))
    return min(3.0 * math.ceil(size / 3 - 0.001), 12 * LARGEST_MESH)


def rib_lines(structure: Structure, axis: int) -> Floats:
    """Where the ribs that run along an axis are, measured across it."""
    ribs = structure.ribs
    lines = merge_close_values(ribs.segments[ribs.along(axis), :, 1 - axis].mean(axis=1), _ONE_LINE)
    # Ribs that lap at a jog hand their moment on to each other, so they share a strip. A waffle's close ribs do not.
    groups = np.split(lines, np.flatnonzero(np.diff(lines) > 12 * (LEAST_BAY - SAME)) + 1) if len(lines) else []
    return np.array([at for own in groups for at in ([(own[0] + own[-1]) / 2] if len(own) <= _MOST_LAPPED else own)])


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


def choose_mesh_lines(structure: Structure, size: float | None, soil_model: SoilModel) -> tuple[MeshLines, float]:
    """Return the mesh's lines and size. They follow the strips and, where there is room, edges, ribs and loads."""
    limit, trial = NODE_LIMITS[soil_model], size or choose_element_size(structure, soil_model)
    lines = asked = MeshLines(_place_mesh_lines(structure, 0, trial), _place_mesh_lines(structure, 1, trial))
    while lines.node_count > limit and trial < 12 * LARGEST_MESH:
        trial = min(3.0 * math.ceil(1.1 * trial / 3), 12 * LARGEST_MESH)
        lines = MeshLines(_place_mesh_lines(structure, 0, trial), _place_mesh_lines(structure, 1, trial))
    if lines.node_count > limit or (size and lines is not asked):
        advice = f"Send {FEET.show(trial / 12)} or more." if lines.node_count <= limit else "Analyse the slab in parts."
        needs = f"This mesh needs {asked.node_count:,} nodes, and the limit on this soil is {limit:,}."
        raise InputError("mesh_size", f"{needs} {advice}")
    return lines, trial


def _place_mesh_lines(structure: Structure, axis: int, size: float) -> Floats:
    def across(segments: Floats) -> Floats:
        square = np.abs(segments[:, 1, axis] - segments[:, 0, axis]) < 2e-3 * measure_lengths(segments)
        places: Floats = segments[square, :, axis].mean(axis=1)
        return places

    loading, ribs = structure.loading, structure.ribs
    wanted = [
        (across(list_segments(structure.plan.boundary)), _ROOM_FOR_CONCRETE),
        (across(ribs.segments), _ROOM_FOR_CONCRETE),
        (ribs.segments[ribs.along(axis), :, axis].ravel(), _ROOM_FOR_CONCRETE),
        *((across(list_segments(layer.area.boundary)), _ROOM_FOR_CONCRETE) for layer in structure.layers),
        (structure.supports.segments[..., axis].ravel(), _ROOM_FOR_CONCRETE),
        (np.append(across(loading.lines), loading.points[:, axis]), _ROOM_FOR_LOADS),
    ]
    return spaced_lines(strip_bounds(structure, 1 - axis), wanted, size)
