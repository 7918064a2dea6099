import json

import pytest
from pytest import approx
from typer.testing import CliRunner

from app.cli import cli
from app.site.from_lab.parameters import LabParameters
from tests.helpers import answered, refused, warning_codes
from tests.lab.helpers import EXAMPLE

SHEET = EXAMPLE.read_bytes()
NO_CLAY = b"Boring,Depth (ft),LL,PL,P200,2um\nB-1,0-8,80,28,95,\n"


def test_the_raw_body_and_the_form_give_the_same_answer(client):
    options = {"units": "si", "mapping": json.dumps({"USCS": "ignore"})}
    raw = answered(client.post("/v1/lab/import", params=options, content=SHEET))
    form = answered(client.post("/v1/lab/import", data={**options, "sheet": ""}, files={"file": ("x.pdf", SHEET)}))
    assert raw == form
    assert (raw["samples"][1]["top"], raw["samples"][1]["uscs"], raw["legend"]["samples.top"]) == (0.6096, None, "m")


@pytest.mark.parametrize(
    ("route", "query", "field"),
    [
        ("import", "unit=si", "unit"),
        ("import", "reach=nan", "reach"),
        ("import", "mapping=[", "mapping"),
        ("import", "units=si&units=us", "units"),
        ("parameters", "", "location"),
        ("parameters", "site=3", "site"),
        ("parameters", "latitude=29", "location.longitude"),
        ("parameters", "place=Nowhere, TX", "location.place"),
        ("parameters", "thornthwaite_index=0&active_depth=-1", "active_depth"),
        ("parameters", 'thornthwaite_index=0&site={"velocity":-1}', "velocity"),
        ("parameters", 'thornthwaite_index=0&mapping={"X":"cec"}', "mapping.X"),
    ],
)
def test_a_bad_option_is_named(client, route, query, field):
    assert list(refused(client.post(f"/v1/lab/{route}?{query}", content=SHEET))) == [field]


def test_too_many_rows_are_a_413(client):
    assert "lines" in refused(client.post("/v1/lab/import", content=b"1\n" * 2_100_000), 413)["file"]


@pytest.mark.parametrize("units", ["us", "si"])
def test_one_call_equals_an_import_and_a_call_for_each_profile(client, units):
    site = {"location": {"place": "San Antonio, TX"}, "units": units}
    answer = answered(client.post("/v1/lab/parameters", data={"site": json.dumps(site)}, files={"file": SHEET}))
    profiles = answered(client.post(f"/v1/lab/import?units={units}", content=SHEET))["profiles"]
    assert answer["lab"]["profiles"] == profiles
    for profile, boring in zip(profiles, answer["borings"], strict=True):
        alone = answered(client.post("/v1/soil/parameters", json={**site, "layers": profile["layers"]}))
        assert boring["parameters"]["center_lift"] == approx(alone["center_lift"])
    assert answer["edge_lift"]["y_m"] == max(boring["parameters"]["edge_lift"]["y_m"] for boring in answer["borings"])
    assert LabParameters.model_validate(answer).complete


def test_limits_alone_are_enough_unless_the_caller_is_strict(client):
    url, both = "/v1/lab/parameters?thornthwaite_index=-16", NO_CLAY + b"B-2,0-8,45,19,81,31\n"
    estimated = answered(client.post(url, content=both))
    assert (estimated["complete"], estimated["governing"]["center_lift"]) == (True, "B-1")
    assert "clay" in refused(client.post(f"{url}&strict=true", content=NO_CLAY))["file"]
    strict = answered(client.post(f"{url}&strict=true", content=both))
    assert (strict["complete"], "borings_not_computed" in warning_codes(strict)) == (False, True)
    assumed = answered(client.post(f"{url}&strict=true&assumed_fine_clay_percent=60", content=both))
    assert (assumed["complete"], "assumed_values" in warning_codes(assumed)) == (True, True)


def test_a_doubt_is_settled_by_the_flag_that_the_command_prints(tmp_path):
    (tmp_path / "lab.csv").write_text("Boring,Depth (ft),LL,PL,200\nB-1,0-8,60,2l,28")
    arguments = ["import", str(tmp_path / "lab.csv")]
    shown = CliRunner().invoke(cli, arguments).stdout
    assert "retained on No. 200: --map @E=percent_coarser" in shown
    assert "--correct D2=VALUE" in shown
    settled = CliRunner().invoke(cli, [*arguments, "--map", "@E=percent_coarser", "--correct", "D2=21", "--json"])
    layer = json.loads(settled.stdout)["profiles"][0]["layers"][0]
    assert (layer["plastic_limit"], layer["percent_passing_200"]) == (21, 72)


def test_the_command_prints_tables_or_the_services_answer(client):
    shown = CliRunner().invoke(cli, ["import", str(EXAMPLE), "--thornthwaite-index", "-16"])
    assert "CSV: 15 samples from 3 boreholes" in shown.stdout
    assert "center lift from B-1" in shown.stdout
    assert "warning: active_depth_default" in shown.stderr
    as_json = CliRunner().invoke(cli, ["import", str(EXAMPLE), "--json", "--units", "si", "--map", "PI=ignore"])
    served = client.post('/v1/lab/import?units=si&mapping={"PI":"ignore"}', content=SHEET)
    assert json.loads(as_json.stdout) == answered(served)


@pytest.mark.parametrize("arguments", [["absent.csv"], [str(EXAMPLE), "--map", "LL"], [str(EXAMPLE), "--zip", "x"]])
def test_the_command_reports_bad_input(arguments):
    result = CliRunner().invoke(cli, ["import", *arguments])
    assert (result.exit_code, result.stderr[:7]) == (2, "error: ")
