"""Requests whose answers are known, and ways of reading an answer."""

import copy
import json
from pathlib import Path

import numpy as np

from app.core.calculation import run
from app.plate.analysis import AnalysisRequest, slab_analysis

EXAMPLE = json.loads((Path(__file__).parents[2] / "examples" / "plate.json").read_text(encoding="utf-8"))
LEVEL = {"center_lift": {"e_m": 0, "y_m": 0}}
BOTH_MODES = {"center_lift": {"e_m": 4, "y_m": 1.5}, "edge_lift": {"e_m": 4, "y_m": 0.8}}
NO_LOAD = {"perimeter": 0, "live": 0}
E = 1.5e6


def analyse(body, explain=False):
    return run(slab_analysis, AnalysisRequest.model_validate(body), explain)


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def circle(radius, sides=64):
    """A polygon of the circle's own area, about the origin."""
    angles = np.arange(sides) * 2 * np.pi / sides
    reach = radius * np.sqrt(2 * np.pi / sides / np.sin(2 * np.pi / sides))
    return (reach * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()


def result(answer):
    return answer.center_lift or answer.edge_lift


def field_at(answer, x, y, name="deflection", mode=None):
    """At a point of the mesh, which there must be."""
    distance = np.hypot(np.subtract(answer.mesh.x, x), np.subtract(answer.mesh.y, y))
    assert distance.min() < 1e-5, f"no point at ({x}, {y})"
    return getattr((getattr(answer, mode) if mode else result(answer)).fields, name)[distance.argmin()]


def section_at(strip, distance, name):
    return float(np.interp(distance, strip.sections.distance, getattr(strip.sections, name)))


def strips_of(mode, direction):
    return [strip for strip in mode.strips if strip.direction == direction]


def rigidity(thickness, poisson=0.15):
    return E * thickness**3 / (12 * (1 - poisson**2))


def simply_supported(outline, thickness=8, **more):
    """Raised clear of the soil by its edges, under 144 psf, which is 1 psi."""
    return {
        "procedure": "enhanced-pti",
        "soil": {"edge_lift": {"e_m": 5, "y_m": 1}},
        "enhanced_pti": {"edge_displacement": 10},
        "slab": {"outline": outline, "thickness": thickness, "unit_weight": 144},
        "loads": {"perimeter": 0, "live": 144 - 12 * thickness},
        **more,
    }


def tee_beam(**slab):
    """A 12 × 24 in rib under 3 ft of 4 in slab, spanning 41.5 ft between pads of stiff soil 6 in wide."""
    rib = {"start": [0, 1.5], "end": [42, 1.5], "width": 12, "depth": 24}
    return {
        "soil": LEVEL,
        "slab": {"length": 42, "width": 3, "thickness": 4, "ribs": [rib], **slab},
        "loads": NO_LOAD,
        "subgrade_modulus": 2000,
        "soil_regions": [{"outline": box(0.5, -1, 41.5, 4), "subgrade_modulus": 0}],
        "friction_coefficient": 0,
        "mesh_size": 0.5,
    }


def moved(body, angle=0.0, shift=(0, 0), mirror=False):
    """The same request with every place on the plan turned, mirrored and shifted."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    matrix = np.array([[c, s], [-s, c]]) * ([[1], [-1]] if mirror else 1)

    def move(value, key=""):
        if key in ("outline", "start", "end", "at"):
            return (np.array(value) @ matrix + shift).tolist()
        if isinstance(value, dict):
            return {name: move(inner, name) for name, inner in value.items()}
        return [move(inner) for inner in value] if isinstance(value, list) else value

    return move(body)


# One of everything: sloping edges, an opening, ribs of several sizes and ways, a draped and a skew tendon.
HOUSE = {
    "soil": BOTH_MODES,
    "subgrade_modulus": 30,
    "soil_regions": [{"outline": [[35, -5], [50, -5], [50, 20]], "subgrade_modulus": 60}],
    "mesh_size": 2,
    "slab": {
        "outline": [[0, 0], [40, 0], [46, 9], [46, 26], [22, 26], [22, 17], [0, 17]],
        "openings": [{"outline": [[29.7, 14.2], [34.1, 15.1], [33.2, 19.3], [28.8, 18.1]]}],
        "thickness": 5,
        "edge_rib": {"depth": 24},
        "ribs": [
            {"start": [12, 0], "end": [12, 17], "depth": 20},
            {"start": [22.5, 0], "end": [22.5, 17], "depth": 24},
            {"start": [0, 8.5], "end": [45.5, 8.5], "depth": 22, "width": 10},
            {"start": [36, 0], "end": [36, 26], "depth": 20},
        ],
        "tendons": [
            *({"start": [0, y], "end": [40, y]} for y in (2, 5, 12)),
            {"start": [12, 0], "end": [12, 17], "depth": 4, "middle_depth": 15},
            {"start": [24, 26], "end": [30, 0]},
        ],
    },
    "loads": {
        "perimeter": 900,
        "points": [{"at": [7, 4], "force": 4000}],
        "lines": [{"start": [25, 3], "end": [38, 11], "load": 400, "end_load": 900}],
        "areas": [{"outline": box(3.3, 10, 7.1, 14.2), "pressure": 300}],
    },
}
RIBBED = {
    "soil": BOTH_MODES,
    "subgrade_modulus": 74,
    "mesh_size": 2,
    "slab": {
        "length": 42,
        "width": 30,
        "thickness": 4,
        "rib_depth": 24,
        "ribs_long": 3,
        "ribs_short": 4,
        "tendons_long": 7,
        "tendons_short": 10,
    },
    "loads": {"perimeter": 1000},
}


def changed(body, **changes):
    """A copy with some fields replaced, where `slab__thickness` is that field of the slab. None leaves one out."""
    body = copy.deepcopy(body)
    for path, value in changes.items():
        *parents, name = path.split("__")
        target = body
        for parent in parents:
            target = target.setdefault(parent, {})
        target[name] = value
        if value is None:
            del target[name]
    return body


def figures(answer):
    """What an engineer takes from an answer, whatever the plan's place."""
    modes = [mode for mode in (answer.center_lift, answer.edge_lift) if mode]
    own = [(m.max_deflection, m.total_load, m.long.moment, m.short.moment, m.long.shear, m.short.shear) for m in modes]
    return [*np.ravel(own), *(check.demand for check in answer.checks)]
