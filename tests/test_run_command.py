import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from app.calculations import CALCULATIONS
from app.cli import cli
from app.cli.run import recognise_kind
from tests.helpers import answered

JOB = Path(__file__).parents[1] / "examples" / "san-antonio.json"


def run(*arguments):
    return CliRunner().invoke(cli, ["run", *map(str, arguments)])


@pytest.fixture
def saved(tmp_path):
    def save(body, encoding="utf-8"):
        (tmp_path / "request.json").write_text(body if isinstance(body, str) else json.dumps(body), encoding)
        return tmp_path / "request.json"

    return save


def test_the_main_job_is_the_routes_answer_as_json_and_as_tables(client):
    answer = answered(client.post("/v1/slab/design", json=json.loads(JOB.read_bytes())))
    assert json.loads(run(JOB, "--json").stdout) == answer
    tables = " ".join(run(JOB).stdout.split())
    assert "Center lift {e_m:.1f} {y_m:.2f}".format(**answer["site"]["center_lift"]) in tables
    assert all(words in tables for words in ("montmorillonite", "Slab checks", "Passes all"))
    assert all(warning["message"][:40] in tables for warning in answer["warnings"])
    assert "PL^1.17" not in tables
    assert "PL^1.17" in run(JOB, "--explain").stdout


@pytest.mark.parametrize("kind", CALCULATIONS)
def test_every_kind_prints_its_numbers(saved, kind):
    printed = run(saved(CALCULATIONS[kind].example), "--kind", kind)
    assert printed.exit_code == 0, printed.output
    assert sum(letter.isdigit() for letter in printed.stdout) > 20


def test_a_file_saved_on_windows_is_read_and_its_text_stays_text(saved):
    site = json.loads(JOB.read_bytes())["site"]
    site["layers"][0]["name"] = "[red]Argile é\x1b[2J"
    assert "[red]Argile é\ufffd[2J" in run(saved(json.dumps(site, ensure_ascii=False), "utf-16")).stdout


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('{"slab": {,}}', "line 1, column 11"),
        ([], "must hold a JSON object"),
        ({"mode": "edge_lift"}, "--kind: Name the calculation"),
        ({"thornthwaite_index": 0, "layers": [{"thickness": -1}]}, "layers.0.thickness: Must be"),
    ],
)
def test_bad_input_is_named_and_exits_with_2(saved, body, words):
    printed = run(saved(body))
    assert (printed.exit_code, printed.stdout) == (2, "")
    assert words in printed.stderr


CLAY = [{"thickness": 15, "liquid_limit": 55, "plastic_limit": 22}]


@pytest.mark.parametrize(
    ("body", "kind"),
    [
        ({"location": "Dallas, TX", "layers": CLAY, "wet_suction_pf": 3}, "soil/parameters"),
        ({"thornthwaite_index": 0, "layers": CLAY, "wet_suction_pf": 3, "dry_suction_pf": 4.2}, "soil/parameters"),
        ({"thornthwaite_index": 0, "borings": [{"name": "B", "layers": CLAY}], "wet_suction_pf": 3}, "soil/borings"),
        *((CALCULATIONS[kind].example, kind) for kind in ("soil/seasonal-movement", "slab/comparison", "slab/floor")),
        *((CALCULATIONS[kind].example, kind) for kind in ("slab/design", "study")),
    ],
)
def test_a_request_is_recognised_by_all_its_fields(body, kind):
    assert recognise_kind(body) == kind
