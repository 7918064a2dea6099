"""Steps, supports, moments, varying loads and compressible soil, each beside its closed form.

Each function gives rows of (what, closed form, computed).
"""

import math

import numpy as np

from tests.plate.cases import LEVEL, NO_LOAD, E, analyse, box, circle, field_at, result, rigidity, section_at

NO_SOIL = {"soil": LEVEL, "soil_regions": [{"outline": box(-50, -50, 99, 99), "subgrade_modulus": 0}]}
# 1 psi of its own weight for each foot of thickness.
PLANK = {"length": 20, "width": 4, "thickness": 12, "unit_weight": 144, "poisson_ratio": 0}
SPAN = 240


def across(x, **more):
    return {"start": [x, 0], "end": [x, 4], **more}


def plank(slab=None, loads=None, **more):
    """A 20 ft span between two lines of supports, with no soil under it."""
    body = NO_SOIL | {"slab": PLANK | (slab or {}), "loads": NO_LOAD | (loads or {}), "friction_coefficient": 0}
    return analyse(body | {"supports": {"lines": [across(0), across(20)]}, "mesh_size": 1} | more)


def along(answer, distance, name):
    return section_at(result(answer).strips[0], distance, name)


def thicker_half():
    """By virtual work: each half bends under half of the unit load's moments, with its own stiffness."""
    wall = {"lines": [across(10, load=1200)]}
    slab = {"regions": [{"outline": box(10, -1, 21, 5), "thickness": 18}]}
    loaded, bare = plank(slab, wall), plank(slab)
    exact = 100 * SPAN**3 / 96 * (1 / rigidity(12, 0) + 1 / rigidity(18, 0))
    # The heavier half's reaction is 1.375 of an even plank's, and the section is 5 ft from it.
    moment = 1.375 * 120 * 60 - 1.5 * 60**2 / 2
    return [
        ("A span with one half 18 in thick: deflection, in", exact, field_at(loaded, 10, 0) - field_at(bare, 10, 0)),
        ("The same: bottom stress in that half, psi", 6 * moment / 18**2, along(bare, 15, "bottom_stress")),
    ]


def dropped_middle():
    """The rib is what is left under the drop. A tendon that follows the drop stays at the slab's mid-depth."""
    drop = {"regions": [{"outline": box(6, -1, 14, 5), "drop": 4}]}
    tendon = {"start": [0, 2], "end": [20, 2], "force": 57_600}
    stressed = plank(drop | {"tendons": [tendon]})
    ribbed = plank(drop | {"thickness": 4, "ribs": [{"start": [0, 2], "end": [20, 2], "depth": 24}]})
    centroid = (192 * 2 + 192 * 12) / 384
    inertia = 48 * 4**3 / 12 + 12 * 16**3 / 12 + 192 * ((centroid - 2) ** 2 + (12 - centroid) ** 2)
    moment = 32 * SPAN**2 / 8 + 4 * 72**2 / 2
    return [
        (
            "A tendon through a 4 in drop: top stress, psi",
            -100 - 6 * SPAN**2 / 8 / 144,
            along(stressed, 10, "top_stress"),
        ),
        (
            "A rib under that drop: bottom stress, psi",
            moment * (20 - centroid) / inertia,
            along(ribbed, 10, "bottom_stress"),
        ),
    ]


def supports():
    two_spans = result(plank(supports={"lines": [across(0), across(10), across(20)]}))
    sunk = result(plank(supports={"lines": [across(0), across(10, displacement=0.05), across(20)]}))
    relief = 48 * E * 48 * 12**3 / 12 * 0.05 / SPAN**3
    square = {"length": 20, "width": 20, "thickness": 12, "unit_weight": 144, "poisson_ratio": 0.3}
    corners = [{"at": at, "displacement": 0.1 * (at == [20, 20]), "tied": True} for at in box(0, 0, 20, 20)]
    twisted = result(plank(square, supports={"points": corners}))
    return [
        (
            "Two spans on three rigid lines: middle reaction, 5 w L / 8, lb",
            5 / 8 * 48 * SPAN,
            two_spans.supports[1].reaction,
        ),
        ("The middle line moved down 0.05 in: its reaction, lb", 5 / 8 * 48 * SPAN - relief, sunk.supports[1].reaction),
        (
            "A square on four corners, one moved 0.1 in: its reaction, lb",
            SPAN**2 / 4 - 2 * rigidity(12, 0.3) * 0.7 * 0.1 / SPAN**2,
            twisted.supports[2].reaction,
        ),
    ]


def moments():
    bare = plank()
    wall = plank(loads={"lines": [across(20, load=0, moment_y=-5)]})
    post = plank(loads={"points": [{"at": [7, 2], "force": 0, "moment_y": 20}]})
    return [
        (
            "A moment along one end: deflection, M L² / 16 D, in",
            5000 * SPAN**2 / (16 * rigidity(12, 0)),
            field_at(wall, 10, 0) - field_at(bare, 10, 0),
        ),
        ("A moment at a post: far reaction, W / 2 + M / L, lb", 24 * SPAN + 1000, result(post).supports[1].reaction),
    ]


def varying_loads():
    ramp = {"outline": box(0, 0, 20, 4), "pressure": 0, "start": [0, 0], "end": [20, 0], "end_pressure": 288}
    area = plank(loads={"areas": [ramp]})
    wall = plank(loads={"lines": [{"start": [0, 2], "end": [20, 2], "load": 0, "end_load": 1152}]})
    x = 60
    moment = (x * (SPAN - x) / 2 + 2 * x * (SPAN**2 - x**2) / (6 * SPAN)) / 1000
    return [
        ("An area load rising from zero: moment at the quarter span, kip·ft/ft", moment, along(area, 5, "moment")),
        ("A line load that does the same, kip·ft/ft", moment, along(wall, 5, "moment")),
    ]


def compressible_soil():
    """Under an even load, a rigid circle sinks π / 4 as far as the center of a limp one."""
    stiff = {"outline": circle(10), "thickness": 48, "creep_modulus": 8e6}
    coarse = {"soil_model": "half_space", "mesh_size": 2, "loads": NO_LOAD}
    punch = analyse(coarse | {"soil": {"settlement": 2}, "slab": stiff}).settlement
    return [
        ("A rigid circle on soil that would settle 2 in, π δ / 4, in", math.pi / 2, np.mean(punch.fields.deflection))
    ]


def slope():
    """The chord from a support to 8 ft along a simple span, and the tangent at the support."""
    found, x = result(plank()), 96
    tangent = SPAN**3 / (24 * rigidity(12, 0))
    chord = tangent * (1 - 2 * (x / SPAN) ** 2 + (x / SPAN) ** 3)
    return [
        ("Steepest slope of a simple span, w L³ / 24 D, as 1 in", 1 / tangent, 1 / found.steepest_slope),
        ("The same over 8 ft, as 1 in", 1 / chord, 1 / found.slope.ratio),
    ]


FEATURES = (thicker_half, dropped_middle, supports, moments, varying_loads, compressible_soil, slope)
