import inspect
import pickle
import pydoc
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.lines import Line2D
from pydantic import BaseModel
from pytest import approx

import claymound
from app.calculations import CALCULATIONS
from tests.helpers import answered
from tests.python import stub

ROOT = Path(__file__).parents[2]
SITE = {"location": {"place": "San Antonio, TX"}, "edition": "pti-2008"}
CLAY = {"liquid_limit": 66, "plastic_limit": 25}


def attributes(value):
    if isinstance(value, BaseModel):
        return {name: attributes(getattr(value, name)) for name in value.model_dump()}
    if isinstance(value, dict):
        return {key: attributes(each) for key, each in value.items()}
    return [attributes(each) for each in value] if isinstance(value, list | tuple) else value


@pytest.mark.parametrize("kind", CALCULATIONS)
def test_each_calculation_is_a_function_whose_answer_shows_as_tables(kind):
    entry = CALCULATIONS[kind]
    answer = getattr(claymound, kind.replace("/", "_").replace("-", "_"))(**entry.example)
    assert isinstance(answer, entry.answer_model)
    assert ">Value</th>" in answer._repr_html_()


def test_the_stub_has_every_function_and_is_current():
    assert {name for name, *_ in stub.signatures()} == set(claymound.__all__) - {"InputError", "__version__", "report"}
    is_current = stub.PATH.read_text(encoding="utf-8") == stub.render()
    assert is_current, "run `make generated`"


def test_an_si_answer_holds_the_routes_own_numbers_and_can_be_passed_on(client):
    request = SITE | {"units": "si", "layers": [{"thickness": 3, **CLAY}]}
    soil, sent = claymound.soil_parameters(**request), answered(client.post("/v1/soil/parameters", json=request))
    assert attributes(soil) == soil.model_dump(mode="json") == sent
    assert pickle.loads(pickle.dumps(soil)).model_dump(mode="json") == sent
    assert f"{soil.center_lift.y_m:.4g}</td>" in soil._repr_html_()
    job = {"units": "si", "method": "pti-1996", "slab": {"length": 15, "width": 10}, "loads": {"perimeter": 12}}
    design = claymound.slab_design(soil=soil, **job)
    assert attributes(design) == answered(client.post("/v1/slab/design", json=job | {"soil": sent}))
    again = claymound.slab_design(soil=soil, **job | {"slab": design.slab})
    assert [check.ratio for check in again.checks] == approx([check.ratio for check in design.checks])


def test_numpy_values_and_paths_are_taken():
    assert claymound.soil_equilibrium_suction(thornthwaite_index=np.int64(0)).suction_pf == approx(3.4)
    file = ROOT / "examples" / "borings.csv"
    by_file = claymound.lab_parameters(file, place="San Antonio, TX", edition="pti-2008")
    assert claymound.study(lab=str(file), site=SITE, edition="pti-2008").site.edge_lift == by_file.edge_lift
    assert claymound.lab_import(file.read_bytes()).samples == by_file.lab.samples


def test_the_manuals_example_runs_and_a_report_is_its_files_bytes(capsys):
    exec((ROOT / "docs" / "python.md").read_text(encoding="utf-8").split("```")[1].removeprefix("python"), {})
    assert capsys.readouterr().out.splitlines()[1].startswith("True ")
    floor = {"subgrade_modulus": 100, "storage": {"load": 900}}
    assert claymound.report(project={"name": "Lot 7"}, floor=floor, format="xlsx").startswith(b"PK")


def test_an_error_names_each_field():
    with pytest.raises(claymound.InputError) as caught:
        claymound.soil_parameters(**SITE, layers=[{"thickness": -1, **CLAY}], depht=7)
    assert [fault.field for fault in caught.value.errors] == ["layers.0.thickness", "depht"]
    assert str(caught.value).startswith("layers.0.thickness: Must be at least")
    with pytest.raises(claymound.InputError, match=r"^location\.place"):
        claymound.soil_parameters(location={"place": "Nowhere at all, TX"}, layers=[{"thickness": 9, **CLAY}])


def test_a_users_text_stays_text_in_a_notebook():
    answer = claymound.soil_borings(**SITE, borings=[{"name": "<b>B-1", "layers": [{"thickness": 10, **CLAY}]}])
    assert "<b>" not in answer._repr_html_()
    assert "&lt;b&gt;B-1" in answer._repr_html_()


@pytest.mark.parametrize("first", ["", "import app; "])
def test_a_hosts_own_app_is_named_as_the_trouble(tmp_path, first):
    (tmp_path / "app.py").write_text("")
    code = f"import sys; sys.path.insert(1, {str(ROOT)!r}); {first}import claymound"
    ran = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "ImportError: Your program has its own module named 'app', at " in ran.stderr


def test_help_shows_each_keyword_with_its_unit():
    shown = pydoc.render_doc(claymound.soil_mound, renderer=pydoc.plaintext)
    for expected in ("e_m (ft or m)", "velocity (in/month or mm/month)", "suction_pf (pF)", "'center_lift'"):
        assert expected in shown
    assert "thickness (ft or m)" in " ".join(claymound.soil_parameters.__doc__.split())
    for name, takes_file, fields, _ in stub.signatures():
        keywords = inspect.signature(getattr(claymound, name)).parameters
        assert list(keywords) == ["file"] * takes_file + [*fields, "explain"]
    assert set(claymound.__all__) <= set(dir(claymound))


def test_an_answer_draws_its_own_figures_in_its_own_units():
    soil = claymound.soil_parameters(**SITE, units="si", layers=[{"thickness": 3, **CLAY}])
    assert repr(soil).startswith("SiteAnswer(center_lift=Lift(e_m=")
    assert "mounds" in soil.list_figures()
    [axes, *_] = pickle.loads(pickle.dumps(soil)).draw("mounds").axes
    assert "mm" in axes.get_ylabel()
    highest = max(abs(y) for line in axes.figure.findobj(Line2D) for y in line.get_ydata())
    assert highest == approx(max(soil.edge_lift.y_m, soil.center_lift.y_m))
    with pytest.raises(claymound.InputError, match=r"can draw .*mounds"):
        soil.draw("deflection")


def test_a_soil_call_does_not_load_the_slab():
    code = "import sys, claymound; claymound.soil_parameters; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "app.site.parameters" in loaded.split()
    assert not {"app.slab", "app.plate", "scipy", "shapely", "matplotlib"} & set(loaded.split())
