"""A symmetric slab names the same one of its twin places, whatever the solver's noise."""

import numpy as np
import pytest

from app.plate.results.deflection import find_steepest_chord
from app.plate.results.ties import find_greatest, find_worst_case
from app.plate.support import two_meshes
from tests.plate.cases import RIBBED, analyse, changed

SQUARE = changed(RIBBED, slab__length=30, slab__ribs_short=3, slab__tendons_short=7, mesh_size=1, slope_limit=300)
BARS = {"post_tensioned": False, "rib_bars": {"top_area": 0.88, "bottom_area": 1.32}}
WITH_BARS = changed(SQUARE, slab__tendons_long=None, slab__tendons_short=None)
WITH_BARS["slab"] |= BARS


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([0.2, 0.7 - 1e-7, 0.7], 1),
        ([0.2, 0.7 - 1e-5, 0.7], 2),
        ([0, 1e-14, 0], 0),
        ([-3, -2 - 1e-7, -2], 1),
        ([0.2, np.nan, 0.7], 1),
    ],
)
def test_only_noise_makes_a_tie(values, expected):
    assert find_greatest(values) == expected


@pytest.mark.parametrize(
    ("full", "light", "expected"),
    [([0.99999, 0.9], [1.00001, 0.2], 1), ([1.3, 0.4], [1.3, 0.9], 1), ([4.6, 4.51143], [4.6, 4.51148], 0)],
)
def test_the_light_wall_is_answered_if_it_governs_or_ties_and_is_clearly_worse(full, light, expected):
    assert find_worst_case([full, light]) == expected


def test_noise_does_not_move_the_steepest_chord_of_a_dome():
    xy = np.stack(np.meshgrid(*[np.linspace(-240, 240, 21)] * 2), axis=2).reshape(-1, 2)
    dome, random = (xy**2).sum(axis=1) / 1e5, np.random.default_rng(0)
    chords = [find_steepest_chord(xy, dome + random.normal(0, 2e-8, len(xy)), 96) for _ in range(8)]
    assert {(*chord.low, *chord.high) for chord in chords} == {(-240, -240, -168, -168)}


def list_places(answer):
    modes = [(m.max_deflection_at, m.slope.start, m.slope.end) for m in (answer.center_lift, answer.edge_lift)]
    return modes, [(check.name, check.direction, check.at) for check in (answer.governing, *answer.checks)]


@pytest.mark.parametrize("body", [SQUARE, WITH_BARS], ids=["tendons", "bars"])
def test_both_solvers_name_the_same_places(body, monkeypatch):
    monkeypatch.setattr(two_meshes, "SMALL", 0)
    on_two_meshes = analyse(body)
    monkeypatch.setattr(two_meshes, "SMALL", np.inf)
    assert list_places(analyse(body)) == list_places(on_two_meshes)


@pytest.mark.parametrize(("y_m", "worse_wall"), [(0.6, 1000), (1.0, 300)])
def test_low_prestress_does_not_hide_the_worse_wall(y_m, worse_wall):
    body = changed(RIBBED, soil={"edge_lift": {"e_m": 4, "y_m": y_m}}, slab__tendons_long=3, subgrade_modulus=None)
    alone = {wall: analyse(changed(body, loads__perimeter=wall)).edge_lift.long.deflection for wall in (300, 1000)}
    both = analyse(changed(body, loads__least_perimeter=300))
    assert both.governing.name == "minimum_prestress"
    assert both.edge_lift.long.deflection == pytest.approx(alone[worse_wall]) == max(alone.values())


@pytest.mark.parametrize("y_m", [0.6, 1.0])
def test_each_check_of_edge_lift_is_that_of_its_worse_wall(y_m):
    body = changed(RIBBED, soil={"edge_lift": {"e_m": 4, "y_m": y_m}}, subgrade_modulus=None, allowable_bearing=400)
    alone = [analyse(changed(body, loads__perimeter=wall)) for wall in (300, 1000)]
    both = analyse(changed(body, loads__least_perimeter=300))
    light, heavy = (np.array([check.ratio for check in each.checks]) for each in alone)
    assert (light > 1.001 * heavy).any() and (heavy > 1.001 * light).any()
    assert [check.ratio for check in both.checks] == pytest.approx(np.maximum(light, heavy), rel=1e-5)
    assert {each.code for one in alone for each in one.warnings} == {each.code for each in both.warnings}
    assert "lifted_edges_overloaded" in {each.code for each in both.warnings}
