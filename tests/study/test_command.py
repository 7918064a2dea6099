import json
import re
import subprocess
import sys

import ezdxf
import pytest
import typer
from typer.testing import CliRunner

from app import __version__
from app.cli import cli
from app.lab.options import ImportOptions
from tests.helpers import answered
from tests.report.documents import docx_rows
from tests.study.jobs import LAB, PLAN, REPORTED


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(cli, ["study", *map(str, arguments)])


def test_with_no_plan_it_stops_at_the_soil_in_the_newest_edition(study, tmp_path):
    answer = json.loads(study(LAB, "--place", "San Antonio, TX", "--json").stdout)
    assert (answer["edition"], answer["passes"], answer["design"]) == ("pti-2008", None, None)
    assert not list(tmp_path.iterdir())
    printed = " ".join(study(LAB, "--place", "San Antonio, TX", "--format", "docx").stdout.split())
    critical = [each["message"] for each in answer["warnings"] if each["severity"] == "critical"]
    assert critical and all(said in printed for said in (answer["verdict"]["headline"], *critical, "Wrote lab.docx"))
    assert ["Contents"] not in docx_rows((tmp_path / "lab.docx").read_bytes())


def test_it_starts_from_another_engineers_values_and_keeps_the_files_edition(study, tmp_path):
    design = {"method": "wray-1978", "loads": {"perimeter": 500}, "plate": {"mesh_size": 5, "most_analyses": 1}}
    (tmp_path / "job.json").write_text(json.dumps({"design": design}))
    given = ["--center-lift", 4, 0.8, "--edge-lift", 4.5, 0.5, "--size", 50, 36, "--perimeter-load", 900]
    answer = json.loads(study(*given, "--request", "job.json", "--json").stdout)
    assert (answer["design_soil"]["edge_lift"], answer["edition"]) == ({"e_m": 4.5, "y_m": 0.5}, "wray-1978")
    assert answer["design"]["verification"]["analyses"] == 1
    assert any(each["detail"].startswith("900 lb/ft") for each in answer["inputs"])


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([LAB], "error: --place: "),
        ([LAB, "--place", "Nowhere, TX"], "error: --place: "),
        ([PLAN, "--zip", "78201"], "house.dxf: "),
        ([LAB, "--zip", "78201", "--boring", "B-7"], "error: --boring: The file has no boring named 'B-7'"),
        ([LAB, "--zip", "78201", "--plan", PLAN, "--plan-layer", "ROOF"], "error: --plan-layer: "),
        ([LAB, "--zip", "78201", "--plan-layer", "SLAB"], "error: --plan: "),
        ([LAB, "--zip", "78201", "--section", "soil"], "error: --section: "),
        (["absent.csv"], "absent.csv"),
    ],
)
def test_bad_input_names_the_option_and_writes_nothing(study, tmp_path, arguments, said):
    outcome = study(*arguments)
    assert outcome.exit_code == 2 and said in outcome.stderr
    assert not list(tmp_path.iterdir())


def test_a_workbook_is_never_written_over_the_laboratorys(study, tmp_path):
    (tmp_path / "lab.xlsx").write_bytes(LAB.read_bytes())
    assert "error: --output: " in study("lab.xlsx", "--zip", "78201", "--format", "xlsx").stderr
    assert (tmp_path / "lab.xlsx").read_bytes() == LAB.read_bytes()


def test_a_request_that_is_not_utf8_says_where(study, tmp_path):
    request = '{"site":\n {"location": "Cañon City, CO"}}'
    (tmp_path / "job.json").write_bytes(request.encode("cp1252"))
    outcome = study(LAB, "--request", "job.json", "--json")
    assert "must be UTF-8, and is not at line 2, column 18" in outcome.stderr
    assert json.loads(outcome.stdout)["site"]["location"]["place"].endswith("City, CO")


def test_the_version():
    assert CliRunner().invoke(cli, ["--version"]).stdout == f"claymound {__version__}\n"


def printed_request(study, *arguments):
    outcome = study(*arguments, "--print-request")
    assert outcome.exit_code == 0, outcome.stderr
    return json.loads(outcome.stdout)


def test_the_printed_request_gives_the_commands_answer_over_http_and_from_a_file(study, tmp_path, client):
    job = [LAB, "--place", "Houston, TX", "--boring", "B-2", "--size", 40, 30, "--no-plate-check"]
    request = printed_request(study, *job)
    assert not list(tmp_path.iterdir())
    (tmp_path / "job.json").write_text(json.dumps(request))
    assert printed_request(study, "--request", "job.json") == request
    assert answered(client.post("/v1/study", json=request)) == json.loads(study(*job, "--json").stdout)


@pytest.mark.parametrize("house", [["--size", 18, 12], ["--plan", PLAN]])
def test_it_asks_for_the_newest_edition_the_plate_check_and_round_metric_sizes(study, house):
    us, si = (printed_request(study, LAB, "--zip", "78201", *house, "--units", units) for units in ("us", "si"))
    assert (us["edition"], us["design"]["verify_by_plate"]) == ("pti-2008", True)
    assert si["design"] == us["design"] | {"round_millimetres": True}


@pytest.mark.parametrize(
    ("design", "on_plate"),
    [
        ({"soil": REPORTED}, True),
        ({"soil": REPORTED, "verify_by_plate": False}, False),
        ({"soil": {"settlement": 20}}, False),
        ({"soil": {"effective_swell": 20, "unsupported_length": 1}, "method": "sogad"}, False),
    ],
)
def test_a_files_slab_keeps_its_sizes_and_is_checked_as_a_plate_where_it_can_be(study, tmp_path, design, on_plate):
    design = design | {"slab": {"length": 18, "width": 12}}
    (tmp_path / "job.json").write_text(json.dumps({"units": "si", "design": design}))
    assert printed_request(study, "--request", "job.json")["design"] == design | {"verify_by_plate": on_plate}


def test_it_prints_the_flag_that_accepts_a_warning_and_that_flag_works(study):
    job = ["--center-lift", 4, 0.8, "--edge-lift", 4.5, 0.5, "--size", 40, 30, "--no-plate-check", "--format", "xlsx"]
    printed = study(*job).stdout
    assert "loads_assumed: --perimeter-load, --allowable-bearing, or --accept 'loads_assumed=your reason'" in printed
    answer = json.loads(study(*job, "--accept", "loads_assumed=One storey; load = 900.", "--json").stdout)
    assert (answer["verdict"]["outcome"], answer["accepted"][0]["reason"]) == ("passes", "One storey; load = 900.")
    assert "error: --accept: Say why" in study(*job, "--accept", "loads_assumed").stderr


def test_it_takes_every_option_of_the_import(study):
    flags = {each.name for each in typer.main.get_command(cli).commands["study"].params}
    assert flags >= ImportOptions.model_fields.keys()
    lab = printed_request(study, LAB, "--zip", "78201", "--correct", "F3=60", "--ground-level", 0)["lab"]
    assert (lab["corrections"], lab["ground_level"]) == ({"F3": "60"}, 0) and "trust_tests" not in lab


def test_a_drawing_with_two_slabs_lists_them_with_a_flag_that_works(study, tmp_path):
    drawing = ezdxf.new(units=2)
    for left, length in ((0, 50), (80, 46)):
        corners = [(left, 0), (left + length, 0), (left + length, 36), (left, 36)]
        drawing.modelspace().add_lwpolyline(corners, close=True)
    drawing.saveas(tmp_path / "two.dxf")
    job = ["--center-lift", 4, 0.8, "--edge-lift", 4.5, 0.5, "--plan", "two.dxf", "--no-plate-check", "--json"]
    offered = re.findall(r"^  --candidate (\S+) ", study(*job).stderr, re.MULTILINE)
    areas = [json.loads(study(*job, "--candidate", each.strip("'")).stdout)["plan"]["area"] for each in offered[:2]]
    assert sorted(areas) == [46 * 36, 50 * 36]


def test_a_refused_file_lists_a_flag_that_gets_it_read(study, tmp_path):
    (tmp_path / "pi.csv").write_text("Boring,Depth (ft),PI\nB-1,0-15,22\n")
    job = ["pi.csv", "--zip", "78201", "--json"]
    assert "\n  --assumed-plastic-limit " in study(*job).stderr
    assert json.loads(study(*job, "--assumed-plastic-limit", 20).stdout)["design_soil"]["edge_lift"]["y_m"] > 0


@pytest.mark.slow
def test_the_command_does_not_load_the_database_unless_a_stored_chart_is_named():
    code = "import sys; from app.cli import cli; cli(sys.argv[1:], standalone_mode=False); print(*sys.modules)"
    job = ["study", str(LAB), "--zip", "78201", "--json"]
    loaded = subprocess.check_output([sys.executable, "-c", code, *job], text=True).splitlines()[-1]
    assert not {"sqlalchemy", "fastapi", "matplotlib", "typst"} & set(loaded.split())
