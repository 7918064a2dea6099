import numpy as np

from app.calculations import CALCULATIONS
from app.floor.request import FloorRequest
from app.floor.stresses.spread_loads import storage_stress, wall_stress
from app.floor.trial import TrialFloor

# Four 12 in plates, in an uneven group.
GROUP = [(0, 0, 9000), (2, 0, 6000), (2, 2.5, 9000), (-1.5, 2, 4000)]


def floor(**request):
    return CALCULATIONS["slab/floor"].answer(request)


def severities(answer):
    return {warning.code: warning.severity for warning in answer.warnings}


def group_by_closed_forms():
    """The stress under each load of the group."""
    loads = [{"x": x, "y": y, "load": load, "contact_area": 144} for x, y, load in GROUP]
    answer = floor(thickness=5, subgrade_modulus=300, elastic_modulus=3e6, method="wri", loads=loads)
    return [each.interior_stress for each in answer.loads.loads]


def group_by_finite_elements():
    """The same from the plate analysis, whose deflections give the curvatures."""
    square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    request = {
        "soil": {"center_lift": {"e_m": 1, "y_m": 0}},
        "subgrade_modulus": 300,
        "mesh_size": 0.25,
        "slab": {"outline": (7.5 * square + [0, 1]).tolist(), "thickness": 5, "creep_modulus": 3e6},
        "loads": {
            "perimeter": 0,
            # Holds the slab down, since the closed forms' springs take tension too.
            "live": 200,
            "areas": [{"outline": (square / 2 + [x, y]).tolist(), "pressure": load} for x, y, load in GROUP],
        },
    }
    answer = CALCULATIONS["slab/analysis"].answer(request)
    points = zip(answer.mesh.x, answer.mesh.y, answer.center_lift.fields.deflection, strict=True)
    w = {(round(4 * x, 3), round(4 * y, 3)): deflection for x, y, deflection in points}
    stresses = []
    for x, y, _ in GROUP:
        near = np.array([[w[4 * x + i, 4 * y + j] for j in (-1, 0, 1)] for i in (-1, 0, 1)]) / 3**2
        xx, yy, xy = np.diff(near[:, 1], 2)[0], np.diff(near[1], 2)[0], np.diff(np.diff(near[::2, ::2]).T)[0, 0] / 4
        curvature = -(1 + 0.15) * (xx + yy) / 2 + (1 - 0.15) * np.hypot((xx - yy) / 2, xy)
        stresses.append(3e6 * 5 / (2 * (1 - 0.15**2)) * curvature)
    return stresses


def _at(thickness, subgrade_modulus, rupture, **loads):
    request = FloorRequest(thickness=thickness, subgrade_modulus=subgrade_modulus, modulus_of_rupture=rupture, **loads)
    return TrialFloor(request, subgrade_modulus, rupture, thickness)


def allowable_storage(*floor):
    """Without the search for a thickness, since whole tables are made of these."""
    trial = _at(*floor, storage={"load": 1000})
    return storage_stress(trial.request.storage, trial)["allowable_load"]


def allowable_wall(thickness, rupture):
    trial = _at(thickness, 100, rupture, wall={"load": 1000})
    return wall_stress(trial.request.wall, trial)["allowable_load"]
