import base64
import json

import pytest
from typer.testing import CliRunner

from app.cli import cli
from tests.report.documents import EXAMPLE, JOB, SOIL, docx_rows, image, pdf_pages


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Runs the command in an empty folder, on a file that holds the body."""
    monkeypatch.chdir(tmp_path)

    def run(body, *options):
        (tmp_path / "lot.json").write_text(json.dumps(body))
        return CliRunner().invoke(cli, ["report", "lot.json", *options])

    return run


def test_the_main_jobs_file_becomes_a_pdf(report, tmp_path):
    assert CliRunner().invoke(cli, ["report", str(EXAMPLE), "--section", "slab"]).stdout == "Wrote san-antonio.pdf\n"
    (first,) = pdf_pages((tmp_path / "san-antonio.pdf").read_bytes(), 1)
    assert all(said in first for said in ("Project san-antonio", "San Antonio, TX", "Ribs 12 in wide"))


def test_options_win_over_a_report_request(report, tmp_path):
    (tmp_path / "logo.png").write_bytes(base64.b64decode(image()))
    body = {"project": {"name": "Old", "client": "Kept"}, "firm": {"name": "Old"}, "site": SOIL}
    assert report(body, "-o", "out.docx", "--project", "New", "--firm", "Ours", "--logo", "logo.png").exit_code == 0
    rows = docx_rows((tmp_path / "out.docx").read_bytes())
    assert ["Project", "New"] in rows and ["Client", "Kept"] in rows and ["   Ours"] in rows


@pytest.mark.parametrize(
    ("body", "options", "said"),
    [
        ({**JOB, "loads": {}}, [], "error: loads.perimeter: "),
        ({"site": {"layers": [{}]}}, [], "error: site.layers.0.thickness: "),
        ([], [], "JSON object"),
        (JOB, ["-o", "out.txt"], "error: --format"),
        (JOB, ["-o", "out.pdf", "--format", "xlsx"], "error: --format"),
        (JOB, ["-o", "lot.json", "--format", "pdf"], "error: --output"),
        (JOB, ["--logo", "absent.png"], "absent.png"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(report, tmp_path, body, options, said):
    outcome = report(body, *options)
    assert outcome.exit_code == 2 and said in outcome.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["lot.json"]
