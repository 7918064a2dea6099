from concurrent.futures import ThreadPoolExecutor

from pytest import approx

from app.store.library import local_library
from tests.helpers import answered, refused, warning_codes
from tests.store.services import SITE, suction_chart


def suction(firm, reference):
    return firm.post(
        "/v1/soil/equilibrium-suction?explain=true", json={"thornthwaite_index": 10, "charts": [reference]}
    )


def test_a_name_reads_the_newest_version_and_steps_show_given(firm):
    uploads = [answered(firm.post("/v1/charts", json=suction_chart("Peña 1997", pf))) for pf in (3.5, 3.8)]
    newest = answered(suction(firm, "Peña 1997"))
    assert [upload["reference"] for upload in uploads] == ["Peña 1997@1", "Peña 1997@2"]
    assert (newest["suction_pf"], newest["versions"]["chart:Peña 1997"]) == (approx(3.7), "2")
    assert {step["basis"] for step in newest["steps"] if step["field"] == "suction_pf"} == {"given"}
    assert suction(firm, "Peña 1997@1").json()["suction_pf"] == approx(3.4)
    for path in (uploads[1]["id"], "Peña 1997", "Peña 1997@2"):
        assert firm.get(f"/v1/charts/{path}").json() == uploads[1]


def test_a_withdrawn_versions_number_is_never_used_again(firm):
    for pf in (3.5, 3.6, 3.7):
        firm.post("/v1/charts", json=suction_chart("ours", pf))
    assert firm.delete("/v1/charts/ours@3").status_code == 204
    assert [item["version"] for item in firm.get("/v1/charts?name=ours").json()["items"]] == [2, 1]
    firm.delete("/v1/charts/ours")
    assert "charts.0" in refused(suction(firm, "ours"))
    assert firm.post("/v1/charts", json=suction_chart("ours", 4)).json()["version"] == 4


def test_simultaneous_uploads_each_get_a_version(firm):
    with ThreadPoolExecutor(6) as pool:
        made = pool.map(lambda _: answered(firm.post("/v1/regions", json={"name": "north"})), range(6))
        assert sorted(region["version"] for region in made) == [1, 2, 3, 4, 5, 6]


def test_a_bad_chart_is_refused_by_field(firm):
    good = suction_chart("ours", 3.5)
    faults = {
        "points.0.suction_pf": suction_chart("ours", 35),
        "name": good | {"name": "ours@2"},
        "kind": good | {"kind": "swell"},
        "colour": good | {"colour": "red"},
    }
    for field, chart in faults.items():
        assert field in refused(firm.post("/v1/charts", json=chart))
    assert "name" in refused(firm.post("/v1/charts", content="index,suction\n0,3\n9,3"))
    assert "units" in refused(firm.post("/v1/charts?units=us", json=good | {"units": "si"}))
    assert firm.get("/v1/charts").json()["items"] == []


def test_the_computed_table_uploads_again_and_gives_its_own_numbers(firm):
    query = "mode=center_lift&mineral=montmorillonite&clay_percent=60&units=si&active_depth=1,2&e_m=1,2"
    table = firm.get(f"/v1/soil/ym-table?{query}").json()
    sheet = firm.get(f"/v1/soil/ym-table?{query}&format=csv").content
    chart = answered(firm.post("/v1/charts", files={"file": sheet}, data={"name": "tables", "kind": ""}))
    row = table["rows"][-1]
    site = {name: row[name] for name in ("active_depth", "suction_pf", "velocity")} | {
        "units": "si",
        "charts": ["tables"],
        "layers": [{"thickness": 3, "mineral": "montmorillonite", "fine_clay_percent": 60}],
        "center_lift": {"e_m": 1.5},
        "edge_lift": {"e_m": 1, "y_m": 10},
    }
    answer = answered(firm.post("/v1/soil/parameters", json=site))
    assert answer["center_lift"]["y_m"] == approx(sum(row["y_m"]) / 2, abs=1e-6)
    assert warning_codes(chart) == {"not_printed"}


def test_a_region_keeps_its_units_and_applies_to_a_request(firm):
    region = {"units": "si", "minimum_effective_swell": 127, "sac": [{"to_depth": 1.5, "value": 0.1}]}
    assert answered(firm.post("/v1/regions", json={"name": "north", **region}))["content"] == region
    request = {**SITE, "layers": [SITE["layers"][0] | {"swell_percent": 0.1}], "region": "north"}
    assert answered(firm.post("/v1/soil/parameters", json=request))["effective_swell"]["effective_swell"] == 5
    assert "charts.0" in refused(suction(firm, "north"))
    assert "sac" in refused(firm.post("/v1/regions", json={"name": "x", "sac": region["sac"] * 2}))


def test_the_command_line_reads_the_library_of_its_team(firm, monkeypatch):
    firm.post("/v1/charts", json=suction_chart("ours", 3.5))
    monkeypatch.setenv("CLAYMOUND_DATABASE_URL", firm.app.state.settings.database_url)
    assert local_library()("chart", "ours") is None
    monkeypatch.setenv("CLAYMOUND_TEAM", firm.team)
    assert local_library()("chart", "ours").version == 1
