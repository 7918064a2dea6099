import json

import pytest
from typer.testing import CliRunner

from app.cli import cli
from app.core.errors import InputError
from tests.study.jobs import FAT, HOUSE, REPORTED, TOO_LIGHT, site, studied

DESIGN = {**HOUSE, "soil": REPORTED}
WITH_BARS = DESIGN | {"slab": HOUSE["slab"] | {"post_tensioned": False}}


def test_each_kind_is_what_a_study_of_that_kind_designs():
    with_tendons, with_bars = (studied(design=each, compare_slab_kinds=True) for each in (DESIGN, WITH_BARS))
    for kind, alone in zip(with_tendons.slab_kinds, (with_tendons.design, with_bars.design), strict=True):
        assert kind.passes and (kind.slab, kind.quantities) == (alone.slab, alone.quantities)
    assert [kind.post_tensioned for kind in with_bars.slab_kinds] == [False, True]
    assert with_bars.slab_kinds == with_tendons.slab_kinds[::-1] and studied(design=DESIGN).slab_kinds == []


def test_the_other_kind_is_sized_afresh_and_nothing_passes_outside_the_method():
    given, other = studied(design=DESIGN | {"slab": TOO_LIGHT}, compare_slab_kinds=True).slab_kinds
    assert (given.passes, given.slab.rib_depth, other.passes, other.quantities.tendons) == (False, 12, True, 0)
    soil = REPORTED | {"center_lift": {"e_m": 3, "y_m": 4.2}}
    kinds = studied(design=DESIGN | {"soil": soil}, compare_slab_kinds=True).slab_kinds
    assert [(kind.passes, kind.unchecked) for kind in kinds] == [(False, ["large_movement"])] * 2


def test_it_needs_a_slab():
    with pytest.raises((InputError, ValueError), match="Needs a slab"):
        studied(site=site(FAT), compare_slab_kinds=True)


def test_the_command_prints_both_costs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "job.json").write_text(json.dumps({"edition": "pti-1996", "design": DESIGN}))
    flags = ["--request", "job.json", "--no-plate-check", "--compare-slab-kinds", "--format", "xlsx"]
    printed = CliRunner().invoke(cli, ["study", *flags]).stdout
    costs = [f"{studied(design=each).design.quantities.cost:,.0f}" for each in (DESIGN, WITH_BARS)]
    assert all(said in printed for said in ("Bars alone", "placeholder prices", *costs))


def test_a_slab_whose_bars_are_too_light_comes_with_one_that_passes():
    bars = {"count": 2, "size": "#4"}
    light = WITH_BARS["slab"] | {"rib_depth": 24, "rib_bars": {"top": bars, "bottom": bars}}
    assert studied(design=DESIGN | {"slab": light}).passing_slab == studied(design=WITH_BARS).design.slab
